using Pincer.Intervals;
using Pincer.Verified.Regions.Form;

namespace Pincer.Verified.Regions;

/// <summary>
/// The monotonicity test, which for a linear model is dual fixing. If all over a box of variables, moving one of them one way
/// breaks no row, leaves no domain and does not raise the objective, then its end that way is as good as any other value.
/// </summary>
/// <remarks>
/// This drops feasible points in favour of others in the same box of variables. So it must not be used below a split of any other
/// column: the better point might lie in the other part, which could drop it in its turn.
/// </remarks>
internal sealed class Monotonicity(ExtendedProblem problem, Region region, Contractor contractor)
{
    /// <summary>What the variables' ranges alone imply, since the moves are not confined to the region's other ranges.</summary>
    private readonly Interval[] ranges = new Interval[problem.Columns.Length];
    private readonly Interval[] adjoints = new Interval[problem.Columns.Length];

    /// <summary>By column: <see cref="Sides.Below"/> if a row may break when it rises, and above if when it falls.</summary>
    private readonly Sides[] locks = new Sides[problem.Columns.Length];

    public long Work { get; private set; }

    /// <summary>Fixes what it can, and returns how many variables that was.</summary>
    public int FixVariables()
    {
        if (problem.HasUnderestimates)
            return 0;
        Array.Copy(region.Ranges, ranges, problem.VariableCount);
        problem.Enclose(ranges);
        Array.Clear(locks);
        Array.Clear(adjoints);
        foreach (LinearRow row in problem.Rows)
        {
            if (row.Source >= 0)
                Lock(row);
        }

        LinearRow objective = problem.Objective;
        for (int entry = 0; entry < objective.Length; entry++)
            adjoints[objective.Columns[entry]] = objective.Values[entry] * (1 + (objective.Uncertainty * Interval.Unit));
        for (int column = ranges.Length - 1; column >= problem.VariableCount; column--)
            PassDown(column);
        int count = 0;
        for (int variable = 0; variable < problem.VariableCount; variable++)
            count += TryFix(variable) ? 1 : 0;
        return count;
    }

    private bool TryFix(int variable)
    {
        Interval range = region.Ranges[variable];
        bool mayFall = adjoints[variable].Lower >= 0 && !locks[variable].HasFlag(Sides.Above);
        bool mayRise = adjoints[variable].Upper <= 0 && !locks[variable].HasFlag(Sides.Below);
        double end = mayFall && mayRise ? Math.Clamp(0, range.Lower, range.Upper) : mayFall ? range.Lower : range.Upper;
        return (mayFall || mayRise) && !range.IsPoint && double.IsFinite(end) && problem.Ranges[variable].Contains(end)
            && contractor.Restrict(variable, end);
    }

    private void Lock(LinearRow row)
    {
        const int WorkOfEntry = 4;
        Interval activity = row.SideError * Interval.Unit, doubt = 1 + (row.Uncertainty * Interval.Unit);
        for (int entry = 0; entry < row.Length; entry++)
            activity += Interval.Weigh(Interval.Weigh(doubt, row.Values[entry]), ranges[row.Columns[entry]]);
        Sides breakable = (activity.Upper <= row.Upper ? 0 : Sides.Below) | (activity.Lower >= row.Lower ? 0 : Sides.Above);
        for (int entry = 0; entry < row.Length; entry++)
            locks[row.Columns[entry]] |= Column.Through(breakable, row.Values[entry]);
        Work += WorkOfEntry * row.Length;
    }

    private void PassDown(int column)
    {
        const int WorkOfSlope = 30;
        Column operation = problem.Columns[column];
        bool isDefined = operation.IsDefinedOn(ranges);
        for (int position = 0; position < operation.Arguments.Length; position++)
        {
            int argument = operation.Arguments[position];
            Interval slope = operation.Slope(position, ranges);
            locks[argument] |= isDefined ? Column.Through(locks[column], slope) : Sides.Both;
            adjoints[argument] += adjoints[column] * slope;
            Work += WorkOfSlope;
        }
    }
}
