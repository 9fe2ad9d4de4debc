using System.Numerics;
using System.Runtime.Intrinsics;
using Pincer.LinearAlgebra;
using Pincer.LinearAlgebra.Lu;

namespace Pincer.Simplex;

/// <summary>A basis with its primal and dual values: the state that both algorithms move.</summary>
internal sealed class Vertex
{
    public Vertex(ScaledProgram program)
    {
        Program = program;
        Basis = new Basis(program);
        Primal = new PrimalValues(program, Basis);
        Dual = new DualValues(program, Basis);
    }

    public ScaledProgram Program { get; }

    public Basis Basis { get; }

    public PrimalValues Primal { get; }

    public DualValues Dual { get; }

    public long Work => Basis.Work + Primal.Work + Dual.Work;

    /// <summary>Puts each nonbasic variable on a bound that it has, and computes the basic values.</summary>
    /// <param name="mayFlip">Whether the reduced cost chooses the bound, over the status.</param>
    /// <returns>How many reduced costs are left with the wrong sign.</returns>
    public unsafe int Place(bool mayFlip)
    {
        int count = Program.VariableCount, wrongSigns = 0, first = 0;
        Vector256<double> tolerance = Vector256.Create(Dual.Tolerance);
        Primal.Nonbasic.AsSpan(count, PanelMatrix.Padded(count) - count).Clear();
        fixed (double* lower = Primal.Lower, upper = Primal.Upper, values = Primal.Nonbasic, reduced = Dual.Reduced)
        fixed (BasisStatus* statuses = Basis.Statuses)
        {
            // Most are where they should be.
            for (; first + 4 <= count; first += 4)
            {
                var group = new StatusLanes(statuses + first);
                Vector256<double> side = (group.Is(BasisStatus.AtLower) & Vector256.Load(lower + first))
                    | (group.Is(BasisStatus.AtUpper) & Vector256.Load(upper + first));
                side.Store(values + first);
                Vector256<double> isAstray = group.Is(BasisStatus.Free) | ~Vector256.Equals(side - side, default)
                    | group.IsWrongSign(Vector256.Load(reduced + first), tolerance);
                for (uint set = isAstray.ExtractMostSignificantBits(); set != 0; set &= set - 1)
                    wrongSigns += Place(first + BitOperations.TrailingZeroCount(set), mayFlip) ? 0 : 1;
            }
        }
        for (; first < count; first++)
            wrongSigns += Place(first, mayFlip) ? 0 : 1;
        Primal.Compute();
        return wrongSigns;
    }

    /// <summary>Whether a nonbasic variable that is not fixed would improve the objective by moving.</summary>
    public static bool IsWrongSign(BasisStatus status, double reducedCost, double tolerance) =>
        (reducedCost > tolerance && status != BasisStatus.AtLower) || (reducedCost < -tolerance && status != BasisStatus.AtUpper);

    /// <summary>The objective under the costs as they are shifted.</summary>
    public double Objective() => Vectors.Dot(Dual.Reduced.AsSpan(0, Program.VariableCount), Primal.Nonbasic);

    /// <summary>Leaves out the primal values, which each solve computes from its own bounds.</summary>
    public void CopyFrom(Vertex source)
    {
        Basis.CopyFrom(source.Basis);
        Dual.CopyFrom(source.Dual);
    }

    /// <summary>Returns false if the variable's reduced cost is left with the wrong sign.</summary>
    private bool Place(int variable, bool mayFlip)
    {
        BasisStatus status = Basis.Statuses[variable];
        if (status == BasisStatus.Basic)
        {
            Primal.Nonbasic[variable] = 0;
            return true;
        }
        double lower = Primal.Lower[variable], upper = Primal.Upper[variable];
        double cost = Dual.Reduced[variable], tolerance = Dual.Tolerance;
        if (mayFlip || lower == upper)
            status = cost > tolerance ? BasisStatus.AtLower : cost < -tolerance ? BasisStatus.AtUpper : status;
        double value = status == BasisStatus.AtLower ? lower : upper;
        if (status == BasisStatus.Free || double.IsInfinity(value))
            (status, value) = NearestBound(lower, upper);
        Basis.Statuses[variable] = status;
        Primal.Nonbasic[variable] = value;
        return !IsWrongSign(status, cost, tolerance);
    }

    private static (BasisStatus Status, double Value) NearestBound(double lower, double upper)
    {
        if (double.IsInfinity(lower) && double.IsInfinity(upper))
            return (BasisStatus.Free, 0);
        return Math.Abs(lower) <= Math.Abs(upper) ? (BasisStatus.AtLower, lower) : (BasisStatus.AtUpper, upper);
    }
}
