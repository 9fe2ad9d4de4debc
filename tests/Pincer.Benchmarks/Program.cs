using BenchmarkDotNet.Running;
using Pincer.Benchmarks;

if (args is ["endurance"])
    return Endurance.Run() ? 0 : 1;
BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
return 0;
