using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Pincer.LinearAlgebra;

/// <summary>Dense kernels. The second vector is at least as long as the first.</summary>
internal static class Vectors
{
    /// <summary>Sums in four lanes on every machine, so that the result does not depend on it.</summary>
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ReadOnlySpan<Vector256<double>> lefts = MemoryMarshal.Cast<double, Vector256<double>>(left);
        ReadOnlySpan<Vector256<double>> rights = MemoryMarshal.Cast<double, Vector256<double>>(right)[..lefts.Length];
        Vector256<double> even = default, odd = default;
        for (int block = 0; block < lefts.Length; block++)
            (even, odd) = (odd, even + (lefts[block] * rights[block]));
        double total = Vector256.Sum(even + odd);
        for (int index = lefts.Length * Vector256<double>.Count; index < left.Length; index++)
            total += left[index] * right[index];
        return total;
    }

    public static double Norm(ReadOnlySpan<double> vector) => Math.Sqrt(Dot(vector, vector));

    /// <summary>The largest absolute value, leaving NaN aside.</summary>
    public static double Largest(ReadOnlySpan<double> vector)
    {
        double largest = 0;
        foreach (double entry in vector)
            largest = Lanes.Larger(Math.Abs(entry), largest);
        return largest;
    }

    /// <summary>The multiple of a step at which the first of some positive numbers reaches zero.</summary>
    public static double Room(ReadOnlySpan<double> values, ReadOnlySpan<double> steps)
    {
        double rate = 0;
        for (int index = 0; index < values.Length; index++)
            rate = Lanes.Larger(-steps[index] / values[index], rate);
        return 1 / rate;
    }

    public static void AddMultiple(double factor, ReadOnlySpan<double> source, Span<double> target)
    {
        ReadOnlySpan<Vector<double>> sources = MemoryMarshal.Cast<double, Vector<double>>(source);
        Span<Vector<double>> targets = MemoryMarshal.Cast<double, Vector<double>>(target)[..sources.Length];
        for (int block = 0; block < sources.Length; block++)
            targets[block] += factor * sources[block];
        for (int index = sources.Length * Vector<double>.Count; index < source.Length; index++)
            target[index] += factor * source[index];
    }

    public static void Rotate(Span<double> first, Span<double> second, double cosine, double sine)
    {
        Span<Vector<double>> firsts = MemoryMarshal.Cast<double, Vector<double>>(first);
        Span<Vector<double>> seconds = MemoryMarshal.Cast<double, Vector<double>>(second)[..firsts.Length];
        for (int block = 0; block < firsts.Length; block++)
            (firsts[block], seconds[block]) =
                ((cosine * firsts[block]) + (sine * seconds[block]), (cosine * seconds[block]) - (sine * firsts[block]));
        for (int index = firsts.Length * Vector<double>.Count; index < first.Length; index++)
            (first[index], second[index]) =
                ((cosine * first[index]) + (sine * second[index]), (cosine * second[index]) - (sine * first[index]));
    }

    public static void Scale(double factor, Span<double> vector)
    {
        foreach (ref double entry in vector)
            entry *= factor;
    }

    /// <summary>Takes out of a vector its parts along orthonormal ones, and adds them to <paramref name="parts"/>.</summary>
    public static void Orthogonalize(List<double[]> basis, Span<double> vector, Span<double> parts)
    {
        // One sweep leaves rounding errors of the size of what it removed; the second removes those.
        for (int sweep = 0; sweep < 2; sweep++)
        {
            for (int index = 0; index < basis.Count; index++)
            {
                double part = Dot(basis[index], vector);
                if (part == 0)
                    continue;
                AddMultiple(-part, basis[index], vector);
                if (!parts.IsEmpty)
                    parts[index] += part;
            }
        }
    }
}
