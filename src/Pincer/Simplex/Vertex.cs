using Pincer.LinearAlgebra;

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
    public int Place(bool mayFlip)
    {
        Span<BasisStatus> statuses = Basis.Statuses.AsSpan(0, Program.VariableCount);
        double[] lowers = Primal.Lower, uppers = Primal.Upper, values = Primal.Nonbasic, reduced = Dual.Reduced;
        double tolerance = Dual.Tolerance;
        int wrongSigns = 0;
        for (int variable = 0; variable < statuses.Length; variable++)
        {
            BasisStatus status = statuses[variable];
            if (status == BasisStatus.Basic)
                continue;
            double lower = lowers[variable], upper = uppers[variable], cost = reduced[variable];

            // Most are where they should be.
            double side = status == BasisStatus.AtLower ? lower : upper, pressure = status == BasisStatus.AtLower ? cost : -cost;
            values[variable] = side;
            if ((pressure >= -tolerance) & (status != BasisStatus.Free) & double.IsFinite(side))
                continue;
            if (mayFlip || lower == upper)
                status = cost > tolerance ? BasisStatus.AtLower : cost < -tolerance ? BasisStatus.AtUpper : status;
            double value = status == BasisStatus.AtLower ? lower : upper;
            if (status == BasisStatus.Free || double.IsInfinity(value))
                (status, value) = NearestBound(lower, upper);
            statuses[variable] = status;
            values[variable] = value;
            if (IsWrongSign(status, cost, tolerance))
                wrongSigns++;
        }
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
        Basis.CopyFrom(source.Basis, Program.VariableCount);
        Dual.CopyFrom(source.Dual);
    }

    private static (BasisStatus Status, double Value) NearestBound(double lower, double upper)
    {
        if (double.IsInfinity(lower) && double.IsInfinity(upper))
            return (BasisStatus.Free, 0);
        return Math.Abs(lower) <= Math.Abs(upper) ? (BasisStatus.AtLower, lower) : (BasisStatus.AtUpper, upper);
    }
}
