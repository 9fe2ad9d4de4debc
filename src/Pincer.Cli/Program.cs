using Pincer.Cli;
using Pincer.Cli.Commands;

// Calls that follow another program's conventions (AMPL mode, -v) return here, before any flag is parsed.
return CommandLine.Run(args, Terminal.OfProcess());
