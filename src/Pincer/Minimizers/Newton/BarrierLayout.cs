using Pincer.Common;
using Pincer.Derivatives;
using Pincer.Presolve.Lifting;

namespace Pincer.Minimizers.Newton;

/// <summary>
/// The unknowns of the smooth problem <c>min f + C t^q</c> subject to <c>row + s &lt;= t</c>. The variables are the free
/// ones and then the excesses <c>t</c>: one, or in the sum form one a row. The rows are the penalized ones, the lifted
/// ones, and the equalities. A <em>pair</em> is a slack that must stay positive with its multiplier: first the bounds, then
/// the inequality rows. Multipliers are kept in one array: the pairs' and then the equalities'.
/// </summary>
internal sealed class BarrierLayout
{
    // A bound this far out stands in for infinity.
    private const double Farthest = 1e20;

    public BarrierLayout(PenaltyProblem problem, SmoothForm form)
    {
        CompiledFunctions functions = form.Functions;
        int ownVariables = problem.Lower.Length, ownRows = problem.Model.RowCount;
        var rows = new GrowingArray<int>(functions.Count);
        for (int row = 0; row < ownRows; row++)
        {
            if (problem.PenaltyScales[row] > 0)
                rows.Add(row);
        }

        PenalizedCount = rows.Count;
        for (int row = ownRows; row < functions.Count - 1; row++)
            rows.Add(row);
        InequalityCount = rows.Count;
        for (int row = 0; row < ownRows; row++)
        {
            if (problem.Model.IsEquality[row] && problem.Scaling.Rows[row] > 0)
                rows.Add(row);
        }

        Rows = rows.ToArray();
        var free = new GrowingArray<int>(functions.VariableCount);
        var bounds = new GrowingArray<Bound>();
        Columns = Scratch.Rent<int>(functions.VariableCount);

        // A variable that no formula holds stays at its start.
        SparsePattern gradients = functions.Jacobian.Pattern;
        var used = Scratch.Rent<bool>(Columns.Length);
        for (int entry = gradients.Starts[functions.GateOf(0)]; entry < gradients.EntryCount; entry++)
            used[gradients.Indices[entry]] = true;
        for (int variable = 0; variable < Columns.Length; variable++)
        {
            double unit = problem.Scaling.Units[variable];
            double lower = (variable < ownVariables ? problem.Lower[variable] : form.LiftedLower[variable - ownVariables]) / unit;
            double upper = variable < ownVariables ? problem.Upper[variable] / unit : double.PositiveInfinity;
            Columns[variable] = lower < upper && used[variable] ? free.Count : -1;
            if (Columns[variable] < 0)
                continue;
            if (lower > -Farthest)
                bounds.Add(new(free.Count, 1, lower));
            if (upper < Farthest)
                bounds.Add(new(free.Count, -1, upper));
            free.Add(variable);
        }

        Free = free.ToArray();
        VariableCount = Free.Length + (problem.Form == PenaltyForm.Sum ? PenalizedCount : Math.Min(PenalizedCount, 1));

        // The square is least at zero of itself; other powers need t >= 0.
        for (int excess = Free.Length; problem.Power != 2 && excess < VariableCount; excess++)
            bounds.Add(new(excess, 1, 0));
        Bounds = bounds.ToArray();
    }

    /// <summary>The smooth form's variable for each free one.</summary>
    public int[] Free { get; }

    /// <summary>For each variable of the smooth form, its place among the free ones; -1 when it is fixed.</summary>
    public int[] Columns { get; }

    /// <summary>The smooth form's row for each row.</summary>
    public int[] Rows { get; }

    public Bound[] Bounds { get; }

    public int VariableCount { get; }

    public int PenalizedCount { get; }

    public int InequalityCount { get; }

    public int PairCount => Bounds.Length + InequalityCount;

    public int MultiplierCount => Bounds.Length + Rows.Length;

    /// <summary>The variable <c>t</c> of a penalized row.</summary>
    public int ExcessOf(int row) => Math.Min(Free.Length + row, VariableCount - 1);

    /// <summary>A bound, whose slack is <c>Side * (x - Value)</c>.</summary>
    internal readonly record struct Bound(int Variable, int Side, double Value);
}
