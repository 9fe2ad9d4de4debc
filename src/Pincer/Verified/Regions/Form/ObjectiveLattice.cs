using Pincer.Expressions;
using Pincer.Intervals;
using Pincer.Verified.Forms;

namespace Pincer.Verified.Regions.Form;

/// <summary>An objective that moves in whole steps: at an optimum it is <c>Step · (k + Rest)</c> for some whole k.</summary>
internal sealed record ObjectiveLattice(Interval Step, Interval Rest)
{
    /// <summary>Past this many steps, neighbouring whole numbers are too close to tell apart.</summary>
    private const double MostSteps = 1e14;

    /// <summary>A cutoff stays this share of a step above the next value down, clear of rounding.</summary>
    private const double StepMargin = 1e-3;

    /// <summary>A bound on the least value that is at least <paramref name="bound"/>.</summary>
    public double RoundUp(double bound)
    {
        double steps = Math.Ceiling(((bound / Step) - Rest).Lower);
        return Math.Abs(steps) < MostSteps ? Math.Max(bound, (Step * (steps + Rest)).Lower) : bound;
    }

    /// <summary>A cutoff that keeps every value a whole step below this one, with a margin. Only a hint.</summary>
    public double StepBelow(double value) => value - (Step.Lower * (1 - StepMargin - (2 * Rest.Width)));

    /// <summary>Null if the objective is not known to move in steps.</summary>
    /// <param name="objective">The sum to minimize.</param>
    /// <param name="rows">Every row, as <c>sum &lt;= 0</c> or <c>sum == 0</c>.</param>
    /// <param name="table">The columns.</param>
    /// <param name="model">Says which rows are equalities, and has the bounds as written.</param>
    public static ObjectiveLattice? Find(LinearSum objective, LinearSum[] rows, ColumnTable table, Model model)
    {
        if (objective.Items is [var only] && table[only.Term] is { Kind: ColumnKind.Variable, IsInteger: false })
            objective = Substitute(objective, only, rows, table, model);
        return IntegerRows.AsWhole(objective, table) is (_, Interval step, Interval rest) ? new(step, rest) : null;
    }

    /// <summary>
    /// An objective that is one variable equals the formula in an equality for it, or in the only row that holds it up.
    /// </summary>
    private static LinearSum Substitute(LinearSum objective, Weighted variable, LinearSum[] rows, ColumnTable table, Model model)
    {
        int[] holders = [.. Enumerable.Range(0, rows.Length).Where(row => Array.Exists(rows[row].Items, IsVariable))];
        bool isArgument = Enumerable.Range(0, table.Count).Any(column => table[column].Arguments.Contains(variable.Term));
        if (holders is not [int holder] || isArgument || variable.Weight.Mignitude == 0)
            return objective;
        Interval ratio = variable.Weight / Array.Find(rows[holder].Items, IsVariable).Weight;
        double bound = variable.Weight.Lower > 0 ? model.Variables.Lower[variable.Term] : model.Variables.Upper[variable.Term];
        if (!model.IsEquality[holder] && !(ratio.Upper < 0 && double.IsInfinity(bound)))
            return objective;
        LinearSum others = rows[holder] with { Items = Array.FindAll(rows[holder].Items, item => !IsVariable(item)) };
        return new SumCollector().AddConstant(objective.Constant).Add(others, -ratio).ToSum();

        bool IsVariable(Weighted item) => item.Term == variable.Term;
    }
}
