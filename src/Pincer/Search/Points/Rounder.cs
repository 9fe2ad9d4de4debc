using Pincer.Intervals;
using Pincer.Verified.Regions.Form;

namespace Pincer.Search.Points;

/// <summary>
/// Makes a point of a relaxation's solution at little cost: rounds the integers, and shifts variables that only one row resists.
/// </summary>
internal sealed class Rounder
{
    /// <summary>A point that misses a row by more than this, beside the row's side or 1, is not worth checking.</summary>
    private const double PlainMiss = 1e-7;

    /// <summary>Nor is one that gains less than this share of the tolerance.</summary>
    private const double SmallestShareOfTolerance = 0.01;

    /// <summary>An inequality is met with this much to spare, since the formulas as written round in their own way.</summary>
    private const double SpareShare = 4e-15;

    private readonly Workbench bench;
    private readonly ExtendedProblem problem;
    private readonly double[] values;

    /// <summary>By variable, how many rows may break when it rises and when it falls. An argument counts as many.</summary>
    private readonly int[] upLocks, downLocks;

    public Rounder(Workbench bench)
    {
        (this.bench, problem) = (bench, bench.Problem);
        values = new double[problem.Columns.Length];
        (upLocks, downLocks) = (new int[values.Length], new int[values.Length]);
        foreach (LinearRow row in problem.Rows.Where(row => row.Length > 1))
        {
            for (int entry = 0; entry < row.Length; entry++)
            {
                (bool hasUpper, bool hasLower) = (double.IsFinite(row.Upper), double.IsFinite(row.Lower));
                int weight = row.Source < 0 ? 2 : 1;
                upLocks[row.Columns[entry]] += (row.Values[entry] > 0 ? hasUpper : hasLower) ? weight : 0;
                downLocks[row.Columns[entry]] += (row.Values[entry] > 0 ? hasLower : hasUpper) ? weight : 0;
            }
        }

        for (int column = 0; column < values.Length; column++)
        {
            int asArgument = 2 * problem.ReadersOf[column].Length;
            (upLocks[column], downLocks[column]) = (upLocks[column] + asArgument, downLocks[column] + asArgument);
        }
    }

    /// <summary>The variables of the last point made.</summary>
    public ReadOnlySpan<double> Point => values.AsSpan(0, problem.VariableCount);

    /// <summary>Its objective, in floating point.</summary>
    public double Objective { get; private set; }

    /// <summary>The sum of its rows' misses, each beside the row's side or 1.</summary>
    public double Infeasibility { get; private set; }

    public int Locks(int variable, bool isUp) => isUp ? upLocks[variable] : downLocks[variable];

    /// <summary>Makes a point, and offers it if it looks feasible and better. Returns whether it looked so.</summary>
    public bool TryRound(ReadOnlySpan<double> solution)
    {
        Round(solution);
        double level = bench.Incumbent.Value - (SmallestShareOfTolerance * bench.Incumbent.Tolerance);
        if (!(Infeasibility <= PlainMiss && Objective < level))
            return false;
        _ = bench.Incumbent.Offer(Point);
        bench.Effort.Charge(10 * problem.Form.Size);
        return true;
    }

    /// <summary>Makes a point and measures it.</summary>
    public void Round(ReadOnlySpan<double> solution)
    {
        for (int variable = 0; variable < problem.VariableCount; variable++)
        {
            double value = solution[variable];
            if (problem.Columns[variable].IsInteger)
                value = !Branching.IntegerBranching.IsFractional(value) ? Math.Round(value) : RoundFraction(variable, value);
            values[variable] = Within(variable, value) + 0.0;
        }

        problem.Evaluate(values);
        Infeasibility = 0;
        foreach (LinearRow row in problem.Rows)
        {
            if (row.Source >= 0 && !(row.Violation(values) <= 0))
                Infeasibility += Shift(row) ? 0 : row.Violation(values) / (1 + Math.Abs(row.Upper));
        }

        Objective = problem.Objective.Activity(values) + problem.ObjectiveOffset;
        bench.Effort.Charge(problem.ValuesOf.Length + (5L * values.Length));
    }

    private double RoundFraction(int variable, double value) =>
        upLocks[variable] == 0 ? Math.Ceiling(value) : downLocks[variable] == 0 ? Math.Floor(value) : Math.Round(value);

    private double Within(int variable, double value)
    {
        Interval range = problem.Ranges[variable];
        return Math.Clamp(value, range.Lower, range.Upper);
    }

    /// <summary>
    /// Mends a row by a continuous variable that no other row resists, such as one that stands for the objective.
    /// </summary>
    private bool Shift(LinearRow row)
    {
        double activity = row.Activity(values), change = (activity > row.Upper ? row.Upper : row.Lower) - activity;
        bool isEquality = double.IsFinite(row.Lower);
        for (int entry = 0; entry < row.Length && row.Columns[entry] < problem.VariableCount && double.IsFinite(change); entry++)
        {
            int variable = row.Columns[entry];
            double move = change / row.Values[entry], moved = values[variable] + move;
            moved += isEquality ? 0 : Math.CopySign(SpareShare * (Math.Abs(moved) + Math.Abs(move)), move);
            if (!problem.Columns[variable].IsInteger && Locks(variable, move > 0) == (isEquality ? 1 : 0)
                && bench.Context.WrittenBox[variable].Contains(moved))
            {
                values[variable] = moved;
                return true;
            }
        }

        return false;
    }
}
