using Pincer.Cli;
using Pincer.Cli.Commands;

WarmUp.Begin(args);
return CommandLine.Run(args, Terminal.OfProcess());
