using BenchmarkDotNet.Running;
using Pincer.Benchmarks;

if (args is ["endurance"])
    return Endurance.Run() ? 0 : 1;
if (args is ["sweep"])
    SweepRatios.Run();
else
    BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
return 0;
