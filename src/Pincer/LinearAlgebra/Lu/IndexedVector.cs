using System.Runtime.CompilerServices;

namespace Pincer.LinearAlgebra.Lu;

/// <summary>A dense vector with a list of its nonzeros. An entry is listed, once, exactly when it is not zero.</summary>
internal sealed class IndexedVector
{
    /// <summary>Stands for an entry that cancelled, so that it is not listed a second time.</summary>
    private const double Cancelled = 1e-100;

    /// <summary>Has a spare entry past the size, which is always zero.</summary>
    public double[] Values { get; private set; } = [];

    public int[] Indices { get; private set; } = [];

    public int Count { get; set; }

    /// <summary>A running mean of the count after a solve, which predicts the next.</summary>
    public double UsualCount { get; set; }

    public ReadOnlySpan<int> Nonzeros => Indices.AsSpan(0, Count);

    /// <summary>Makes this the zero vector, with room for <paramref name="size"/> entries.</summary>
    public void Reset(int size)
    {
        if (size >= Values.Length)
        {
            Values = new double[size + size / 2 + 1];
            Indices = new int[Values.Length];
        }
        else if (Count > size / 8 && Count > Values.Length / 32)
        {
            Array.Clear(Values);
        }
        else
        {
            double[] values = Values;
            foreach (int index in Nonzeros)
                values[index] = 0;
        }
        Count = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int index, double amount)
    {
        double old = Values[index];
        if (old == 0)
            Indices[Count++] = index;
        double sum = old + amount;
        Values[index] = sum == 0 ? Cancelled : sum;
    }

    /// <summary>Adds a multiple of a sparse vector, whose indices must be within the size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe void AddMultiple(double factor, ReadOnlySpan<int> indices, ReadOnlySpan<double> entries)
    {
        int count = Count;
        fixed (double* values = Values, entry = entries)
        fixed (int* listed = Indices)
        {
            for (int k = 0; k < indices.Length; k++)
            {
                int index = indices[k];
                double old = values[index];

                // Written without a branch, which could not be predicted.
                listed[count] = index;
                count += BitConverter.DoubleToInt64Bits(old) == 0 ? 1 : 0;
                double sum = old + factor * entry[k];
                values[index] = sum == 0 ? Cancelled : sum;
            }
        }
        Count = count;
    }

    public void CopyFrom(IndexedVector source, int size)
    {
        Reset(size);
        double[] values = Values, sourceValues = source.Values;
        foreach (int index in source.Nonzeros)
            values[index] = sourceValues[index];
        source.Nonzeros.CopyTo(Indices);
        Count = source.Count;
    }

    public double SquaredNorm()
    {
        double[] values = Values;
        double sum = 0;
        foreach (int index in Nonzeros)
            sum += values[index] * values[index];
        return sum;
    }
}
