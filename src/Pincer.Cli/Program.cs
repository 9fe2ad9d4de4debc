using Pincer.Cli;
using Pincer.Cli.Commands;

return CommandLine.Run(args, Terminal.OfProcess());
