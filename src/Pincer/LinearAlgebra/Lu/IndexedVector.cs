using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Pincer.LinearAlgebra.Lu;

/// <summary>A dense vector with a list of its nonzeros. An entry is listed, once, exactly when it is not zero.</summary>
internal sealed class IndexedVector
{
    /// <summary>Stands for an entry that cancelled, so that it is not listed a second time.</summary>
    private const double Cancelled = 1e-100;

    /// <summary>Has a panel of spare entries past the size, which are always zero.</summary>
    public double[] Values { get; private set; } = [];

    public int[] Indices { get; private set; } = [];

    public int Count { get; set; }

    /// <summary>A running mean of the count after a solve, which predicts the next.</summary>
    public double UsualCount { get; set; }

    public ReadOnlySpan<int> Nonzeros => Indices.AsSpan(0, Count);

    /// <summary>For each set of four lanes, as bits, those that are in it.</summary>
    private static ReadOnlySpan<int> LanesOfSet =>
    [
        0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 2, 0, 0, 0, 0, 2, 0, 0, 1, 2, 0, 0, 0, 1, 2, 0,
        3, 0, 0, 0, 0, 3, 0, 0, 1, 3, 0, 0, 0, 1, 3, 0, 2, 3, 0, 0, 0, 2, 3, 0, 1, 2, 3, 0, 0, 1, 2, 3,
    ];

    /// <summary>Whether a pass in vector lanes over all of so many entries beats one over the list.</summary>
    public bool IsDenseIn(int size) => 5 * Count > size;

    /// <summary>Makes this the zero vector, with room for <paramref name="size"/> entries.</summary>
    public void Reset(int size)
    {
        if (size + PanelMatrix.PanelHeight > Values.Length)
        {
            Values = new double[size + (size / 2) + PanelMatrix.PanelHeight];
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

    /// <summary>After the values were written directly: drops the negligible ones, and lists the others.</summary>
    public unsafe void ListNonzeros(int size)
    {
        nint count = 0;
        fixed (double* values = Values.AsSpan(0, PanelMatrix.Padded(size)))
        fixed (int* listed = Indices, lanesOfSet = LanesOfSet)
        {
            for (int first = 0; first < size; first += 4)
            {
                Vector256<double> group = Vector256.Load(values + first);
                Vector256<double> isKept = Vector256.GreaterThan(Vector256.Abs(group), Vector256.Create(SparseLu.Negligible));
                (group & isKept).Store(values + first);
                uint set = isKept.ExtractMostSignificantBits();
                (Vector128.Load(lanesOfSet + (4 * set)) + Vector128.Create(first)).Store(listed + count);
                count += BitOperations.PopCount(set);
            }
        }
        Count = (int)count;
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
