using Pincer.Common;
using Pincer.Intervals;
using Pincer.Presolve;
using Pincer.Verified;

namespace Pincer.Local.Polishing;

/// <summary>
/// A solution of the optimality conditions lies on its active rows, so rounding may leave it just outside. These are the
/// points beside it that intervals may show feasible, the nearest first.
/// </summary>
internal sealed class FeasibleRounding(Workspace workspace, OptimalityConditions conditions, ActiveSetNewton newton)
{
    private const int MostShifts = 6;

    /// <summary>So many shifts of a small model move only the rows that fail. Later ones move every active row.</summary>
    private const int SparingShifts = 3;

    private const int MostSweeps = 4;

    /// <summary>The first and last share of the way back to the unpolished answer, and the factor between them.</summary>
    private const double FirstRetreat = 1e-8, LastRetreat = 2e-4, RetreatGrowth = 100;

    // A move below this share of a variable's rounding is only a trace.
    private const double TraceShare = 1e-3;

    // A variable's grid lies so many bits below the size of its row's terms, so that their sums are exact.
    private const int GridBits = 51;

    private readonly double[] solved = conditions.CopyPoint();

    /// <summary>A point that meets the constraints as well as the unpolished answer does; null if none is found.</summary>
    public EvaluatedPoint? Find(EvaluatedPoint unpolished, double[]? rowScales)
    {
        EvaluatedPoint Judge(double[] point) => workspace.Check.Evaluate(point, rowScales);

        EvaluatedPoint plain = Judge(solved), inside = plain;
        var shifts = Scratch.Rent<double>(conditions.Rows.Length);
        for (int count = 0; count < MostShifts && inside.Violation > 0; count++)
        {
            if (Shift(inside.Point, shifts, count) is not { } point)
                break;
            inside = Judge(point);
        }

        for (double share = FirstRetreat; share < LastRetreat && inside.Violation > unpolished.Violation; share *= RetreatGrowth)
            inside = Judge(Retreat(unpolished.Point, share));
        if (inside.Violation > 0 && plain.Violation <= unpolished.Violation)
            inside = plain;
        if (unpolished.IsExact && inside is { Violation: 0, Residual: > 0 })
            inside = Judge(OnGrid(inside.Point));
        bool isAsFeasible = inside.Violation <= unpolished.Violation && (inside.IsExact || !unpolished.IsExact);
        return inside.IsNearlyFeasible && isAsFeasible ? inside : null;
    }

    /// <summary>Widens the margins by which active rows are to hold, and takes the least step that gives them those.</summary>
    private double[]? Shift(double[] failed, double[] shifts, int count)
    {
        Interval[] ranges = workspace.Check.RowRangesAt(failed);
        bool isSparing = conditions.IsSmall && count < SparingShifts;
        for (int row = 0; row < ranges.Length; row++)
        {
            if (conditions.IsEquality(row) || !conditions.IsActive[row])
                continue;
            double width = ranges[row].Upper - ranges[row].Lower;
            bool isPlainBound = width == 0 && conditions.VariablesOf(row).Length == 1;
            if (ranges[row].Upper > 0)
                shifts[row] = (2 * shifts[row]) + ranges[row].Upper;
            if (!isSparing && !(isPlainBound && shifts[row] == 0))
                shifts[row] = (2 * shifts[row]) + width + (2 * Numbers.UnitRoundoff * conditions.RowTerms[row]);
        }

        if (newton.Factors() is not { } system || !system.Solve([], shifts))
            return null;
        var point = Scratch.Rent<double>(solved.Length);
        for (int variable = 0; variable < point.Length; variable++)
        {
            // The regularization leaks a trace of the step into every variable, which would spoil a zero.
            bool isTrace = Math.Abs(system.Move[variable]) <= TraceShare * Numbers.UnitRoundoff * conditions.Sizes[variable];
            bool stays = solved[variable] == 0 && isTrace;
            point[variable] = stays ? 0 : conditions.Clamp(variable, solved[variable] + system.Move[variable]);
        }

        return point;
    }

    /// <summary>Where the active rows depend on each other no step suits them all, but the way to an inside point does.</summary>
    private double[] Retreat(double[] inside, double share)
    {
        var point = Scratch.Rent<double>(solved.Length);
        for (int variable = 0; variable < point.Length; variable++)
            point[variable] = conditions.Clamp(variable, solved[variable] + (share * (inside[variable] - solved[variable])));
        return point;
    }

    /// <summary>
    /// Sums such as <c>x + y = 1</c> are exact when their variables are multiples of one power of two. So the variables of
    /// each equality go on such a grid, and then one of them takes up what is left.
    /// </summary>
    private double[] OnGrid(double[] near)
    {
        double[] point = Scratch.Copy(near), grids = Scratch.Rent<double>(conditions.Point.Length);
        int rowCount = workspace.Model.RowCount;
        for (int row = 0; row < rowCount; row++)
        {
            ReadOnlySpan<int> variables = conditions.VariablesOf(row);
            for (int entry = 0; conditions.IsEquality(row) && entry < variables.Length; entry++)
            {
                double reach = conditions.RowTerms[row] / Math.Abs(conditions.SlopesOf(row)[entry]);
                if (double.IsNormal(reach) && conditions.IsFree[variables[entry]])
                    grids[variables[entry]] = Math.Max(grids[variables[entry]], Math.ScaleB(1, Math.ILogB(reach) - GridBits));
            }
        }

        for (int variable = 0; variable < point.Length; variable++)
        {
            if (grids[variable] > 0)
                point[variable] = conditions.Clamp(variable, Math.Round(point[variable] / grids[variable]) * grids[variable]);
        }

        for (int sweep = 0; sweep < MostSweeps && conditions.IsSmall; sweep++)
        {
            for (int row = 0; row < rowCount; row++)
            {
                if (conditions.IsEquality(row))
                    Balance(point, row, sweep);
            }
        }

        return point;
    }

    // Each sweep prefers another of the row's variables, in case the last choice upset a second row.
    private void Balance(double[] point, int row, int sweep)
    {
        double miss = workspace.Check.ValuesAt(point).Cells[workspace.Model.RowCells[row]];
        ReadOnlySpan<int> variables = conditions.VariablesOf(row);
        for (int rank = 0; miss != 0 && rank < variables.Length; rank++)
        {
            int entry = (rank + sweep) % variables.Length, variable = variables[entry];
            double slope = conditions.SlopesOf(row)[entry];
            bool canMove = variable < point.Length && conditions.IsFree[variable] && point[variable] != 0;
            if (!canMove || !double.IsPow2(Math.Abs(slope)))
                continue;
            point[variable] = conditions.Clamp(variable, point[variable] - (miss / slope));
            return;
        }
    }
}
