using System.Runtime.CompilerServices;
using Pincer.Common;

namespace Pincer.LinearAlgebra;

/// <summary>Powers of two that bring the largest entry of each row and column near 1, so that entries can be compared.</summary>
internal sealed unsafe class Equilibration(SymmetricPattern pattern)
{
    private readonly double[] reached = Scratch.Rent<double>(pattern.Size);

    public double[] Scales { get; } = Scratch.Rent<double>(pattern.Size);

    /// <summary>The largest absolute value in each row, before scaling.</summary>
    public double[] RowNorms { get; } = Scratch.Rent<double>(pattern.Size);

    /// <summary>False if a value is not finite.</summary>
    public bool Compute(double[] matrix)
    {
        RowNorms.AsSpan().Clear();
        reached.AsSpan().Clear();
        fixed (int* starts = pattern.Starts, rows = pattern.Rows)
        fixed (double* values = matrix, scales = Scales, norms = RowNorms, scaledNorms = reached)
        {
            if (!FindNorms(pattern.Size, starts, rows, values, norms, scales))
                return false;
            RaiseSmallRows(pattern.Size, starts, rows, values, scales, scaledNorms);
            return true;
        }
    }

    private static bool FindNorms(int size, int* starts, int* rows, double* values, double* norms, double* scales)
    {
        for (nint column = 0, entry = 0; column < size; column++)
        {
            double largest = norms[column], sum = 0;
            for (nint end = starts[column + 1]; entry < end; entry++)
            {
                double magnitude = Math.Abs(values[entry]);
                norms[rows[entry]] = Lanes.Larger(norms[rows[entry]], magnitude);
                largest = Lanes.Larger(largest, magnitude);
                sum += magnitude;
            }
            if (!double.IsFinite(sum))
                return false;
            norms[column] = largest;
            scales[column] = InverseRoot(largest);
        }
        return true;
    }

    // Dividing by the roots of the norms leaves a row small if its neighbours are huge. Each row in turn takes up its slack.
    private static void RaiseSmallRows(int size, int* starts, int* rows, double* values, double* scales, double* reached)
    {
        for (nint column = 0; column < size; column++)
        {
            nint first = starts[column], end = starts[column + 1];
            double largest = reached[column];
            for (nint entry = first + 1; entry < end; entry++)
                largest = Lanes.Larger(largest, Math.Abs(values[entry]) * scales[rows[entry]]);
            double scale = InverseRoot(Lanes.Larger(largest * largest, Math.Abs(values[first])));
            scales[column] = scale;
            for (nint entry = first + 1; entry < end; entry++)
                reached[rows[entry]] = Lanes.Larger(reached[rows[entry]], Math.Abs(values[entry]) * scale);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double InverseRoot(double value)
    {
        long exponent = BitConverter.DoubleToInt64Bits(value) >> 52;
        return exponent == 0 ? 1 : BitConverter.Int64BitsToDouble((1535 - ((exponent + 1) >> 1)) << 52);
    }
}
