using BenchmarkDotNet.Running;
using Pincer.Benchmarks;
using Pincer.Benchmarks.Embedding;
using Pincer.Benchmarks.Modeling;

if (args is ["endurance"])
    return Endurance.Run() ? 0 : 1;
if (args is ["endurance", "session"])
    return Endurance.SessionStaysLevel() ? 0 : 1;
if (args is ["growth"])
    return Growth.Run() ? 0 : 1;
if (args is ["building"])
    return Building.Run() ? 0 : 1;
if (args is ["controller"])
    return Controller.Run() ? 0 : 1;
if (args is ["limits"])
    return StrangersModels.Run() ? 0 : 1;
if (args is ["sweep"])
    SweepRatios.Run();
else if (args is ["warm"])
    WarmSolveRatios.Run();
else
    BenchmarkSwitcher.FromAssembly(typeof(Endurance).Assembly).Run(args);
return 0;
