using System.Runtime.Intrinsics;
using BenchmarkDotNet.Attributes;
using Pincer.LinearAlgebra;

namespace Pincer.Benchmarks.LinearAlgebra;

/// <summary>The dense update against the processor's peak. Both report the time of a thousand multiply-adds.</summary>
public unsafe class KernelBenchmarks
{
    private const int Height = 400, Thousands = Height * (Height + 1) / 2 * Front.BlockSize / 1000;

    private readonly double[] cells = GC.AllocateArray<double>(Front.StrideOf(Height) * 2 * Height, pinned: true);

    [Benchmark(Baseline = true, OperationsPerInvoke = Thousands)]
    public double Peak() => Vector512.IsHardwareAccelerated ? InRegisters<WideLanes>() : InRegisters<NativeLanes>();

    [Benchmark(OperationsPerInvoke = Thousands)]
    public void Update()
    {
        fixed (double* start = cells)
        {
            nint stride = Front.StrideOf(Height);
            double* l = (double*)(((nint)start + 63) & ~63), w = l + Front.BlockSize * stride;
            RankUpdate.Triangle(w + Front.BlockSize * stride, l, w, Front.BlockSize, 0, Height, stride);
        }
    }

    // Twelve independent sums hide the latency of each.
    private double InRegisters<T>()
        where T : struct, ILanes<T>
    {
        fixed (double* start = cells)
        {
            T x = T.Load(start), a = x, b = T.Load(start + 1), c = T.Load(start + 2), d = T.Load(start + 3);
            T e = T.Load(start + 4), f = T.Load(start + 5), g = T.Load(start + 6), h = T.Load(start + 7);
            T i = T.Load(start + 8), j = T.Load(start + 9), k = T.Load(start + 10), l = T.Load(start + 11);
            for (int left = Thousands * 1000 / (12 * T.Count); left > 0; left--)
            {
                (a, b, c, d) = (T.AddProduct(a, x, x), T.AddProduct(b, x, x), T.AddProduct(c, x, x), T.AddProduct(d, x, x));
                (e, f, g, h) = (T.AddProduct(e, x, x), T.AddProduct(f, x, x), T.AddProduct(g, x, x), T.AddProduct(h, x, x));
                (i, j, k, l) = (T.AddProduct(i, x, x), T.AddProduct(j, x, x), T.AddProduct(k, x, x), T.AddProduct(l, x, x));
            }
            T first = T.AddProduct(T.AddProduct(a, b, c), d, e), second = T.AddProduct(T.AddProduct(f, g, h), i, j);
            T.SubtractFrom(start, T.AddProduct(first, second, T.AddProduct(k, l, l)));
            return *start;
        }
    }
}
