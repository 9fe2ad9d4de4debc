using System.Numerics;
using System.Runtime.Intrinsics;
using Pincer.LinearAlgebra.Lu;

namespace Pincer.Simplex;

/// <summary>
/// Chooses the entering variable of a primal step by its reduced cost for the length of its edge. A dense inverse has those
/// lengths; otherwise they are Devex estimates (Harris, 1973).
/// </summary>
internal sealed class PrimalPricing(Vertex vertex)
{
    public const int NoVariable = -1;

    /// <summary>An estimate past this has lost its meaning, and all start again from 1.</summary>
    private const double LargestEstimate = 1e6;

    private double[] weights = [];

    public long Work { get; private set; }

    public void Reset()
    {
        Arrays.Reserve(ref weights, vertex.Program.VariableCount);
        weights.AsSpan(0, vertex.Program.VariableCount).Fill(1);
    }

    /// <summary>Lets the other variables go first.</summary>
    public void Shun(int variable) => weights[variable] = Pivots.LargestWeight;

    /// <summary><see cref="NoVariable"/> if no move improves the objective.</summary>
    public unsafe int Choose()
    {
        int count = vertex.Program.VariableCount, first = 0;
        (int Variable, double Merit) best = (NoVariable, 0);
        double tolerance = vertex.Dual.Tolerance;
        fixed (double* reduced = vertex.Dual.Reduced, weight = weights)
        fixed (BasisStatus* statuses = vertex.Basis.Statuses)
        {
            for (; first + 4 <= count; first += 4)
            {
                Vector256<double> costs = Vector256.Load(reduced + first);
                Vector256<double> mayWin = new StatusLanes(statuses + first).IsWrongSign(costs, Vector256.Create(tolerance))
                    & Vector256.GreaterThan(costs * costs, best.Merit * Vector256.Load(weight + first));
                for (uint set = mayWin.ExtractMostSignificantBits(); set != 0; set &= set - 1)
                    best = Better(best, first + BitOperations.TrailingZeroCount(set));
            }
            for (; first < count; first++)
                best = Vertex.IsWrongSign(statuses[first], reduced[first], tolerance) ? Better(best, first) : best;
        }
        Work += count / 8;
        return best.Variable;
    }

    /// <summary>To be called before an exchange on this row.</summary>
    public void Update(TableauRow row, int entering, int leaving, double pivot)
    {
        if (vertex.Basis.Inverse is DenseInverse)
            return;
        if (weights[entering] > LargestEstimate)
            Reset();
        double weight = weights[entering] / (pivot * pivot);
        ReadOnlySpan<int> variables = row.Variables;
        ReadOnlySpan<double> entries = row.Entries;
        for (int k = 0; k < variables.Length; k++)
            weights[variables[k]] = double.MaxNative(weights[variables[k]], weight * entries[k] * entries[k]);
        weights[leaving] = Math.Max(weight, 1);
        Work += variables.Length;
    }

    private (int Variable, double Merit) Better((int Variable, double Merit) best, int variable)
    {
        if (!(vertex.Primal.Lower[variable] < vertex.Primal.Upper[variable]))
            return best;
        double cost = vertex.Dual.Reduced[variable];
        double length = vertex.Basis.Inverse is DenseInverse dense ? dense.ColumnWeight(variable) : 1;
        double merit = cost * cost / (weights[variable] * length);
        return merit > best.Merit ? (variable, merit) : best;
    }
}
