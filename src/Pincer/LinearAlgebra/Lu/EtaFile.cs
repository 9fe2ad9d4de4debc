namespace Pincer.LinearAlgebra.Lu;

/// <summary>A product of elementary matrices, each the identity but for one row or column, that of its pivot.</summary>
internal sealed class EtaFile
{
    private int[] pivots = [];

    public SparseLines Etas { get; } = new();

    public int Count => Etas.Count;

    public int Pivot(int eta) => pivots[eta];

    public void Clear() => Etas.Reset(0);

    /// <summary>Starts an eta, for the caller to fill.</summary>
    public int Add(int pivot, int room)
    {
        Arrays.Reserve(ref pivots, Count + 1);
        pivots[Count] = pivot;
        return Etas.AddLine(room);
    }

    /// <summary>Applies the etas as columns, first to last. Like the other products, it returns the entries touched.</summary>
    public int ScatterForward(IndexedVector vector) => Scatter(vector, 0, Count, step: 1);

    /// <summary>Applies the etas as columns, last to first.</summary>
    public int ScatterBackward(IndexedVector vector) => Scatter(vector, Count - 1, -1, step: -1);

    /// <summary>Applies the etas as rows, first to last.</summary>
    public unsafe int GatherForward(IndexedVector vector)
    {
        int work = Count;
        SparseLines.View etas = Etas.AsView();
        fixed (double* values = vector.Values)
        {
            for (int eta = 0; eta < Count; eta++)
            {
                double sum = etas.Dot(eta, values);
                if (sum != 0)
                    vector.Add(pivots[eta], sum);
                work += Etas.Length(eta);
            }
        }
        return work;
    }

    public void CopyFrom(EtaFile source)
    {
        Etas.CopyFrom(source.Etas);
        Arrays.Copy(source.pivots, ref pivots, Count);
    }

    private int Scatter(IndexedVector vector, int first, int end, int step)
    {
        (double[] values, int[] etaPivots, int work) = (vector.Values, pivots, Count);
        for (int eta = first; eta != end; eta += step)
        {
            double factor = values[etaPivots[eta]];
            if (Math.Abs(factor) > SparseLu.Negligible)
            {
                vector.AddMultiple(factor, Etas.Indices(eta), Etas.Values(eta));
                work += Etas.Length(eta);
            }
        }
        return work;
    }
}
