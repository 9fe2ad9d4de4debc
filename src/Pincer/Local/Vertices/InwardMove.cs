using Pincer.Intervals;
using Pincer.Simplex;
using Pincer.Verified;

namespace Pincer.Local.Vertices;

/// <summary>
/// Moves a vertex by a few roundings, until intervals show that every inequality holds as it was written. The move is the answer
/// to the same program, magnified round the vertex and with its rows drawn in (after Gleixner, Steffy and Wolter, 2016), so
/// variables that can stay on their bounds do.
/// </summary>
internal sealed class InwardMove(LoadedProgram loaded, FeasibilityCheck check)
{
    private const double Epsilon = 2.220446049250313e-16;
    private const int MostRounds = 6;

    /// <summary>For so many rounds, a row that holds with equality in exact arithmetic is left there.</summary>
    private const int SparingRounds = 2;

    private const int MostRaysPerRound = 30;

    /// <summary>An equality that misses by more than this share of its terms is mended too.</summary>
    private const double RoundingOfEquality = 1e-13;

    /// <summary>The largest and the smallest miss that are mended in one round differ by at most this factor.</summary>
    private const double WidestMisses = 1e5;

    /// <summary>A bound that is further than this, magnified, is out of reach.</summary>
    private const double Horizon = 1e13;

    private readonly int columnCount = loaded.ColumnCount;
    private readonly bool[] hasMissed = new bool[loaded.Program.RowCount];

    // Rows that hold with equality at every feasible point.
    private readonly bool[] hasNoRoom = new bool[loaded.Program.RowCount];

    /// <summary>
    /// The vertex, moved if that makes it feasible. The solver must be at its basis, and is left with other bounds.
    /// </summary>
    public EvaluatedPoint From(ReadOnlySpan<double> vertex)
    {
        double[] point = vertex.ToArray();
        for (int column = 0; column < columnCount; column++)
            point[column] = Math.Clamp(point[column], loaded.Program.Box[column].Lower, loaded.Program.Box[column].Upper) + 0.0;
        EvaluatedPoint first = check.Evaluate(point), at = first;
        for (int round = 0; round < MostRounds && !at.IsInside; round++)
        {
            if (Move(at, round) is not { } moved)
                break;
            at = check.Evaluate(moved);
        }
        return at.IsInside || !first.IsNearlyFeasible ? at : first;
    }

    private double[]? Move(EvaluatedPoint at, int round)
    {
        Interval[] rows = check.RowRanges(at.Point, at.Point);
        var changes = new Interval[rows.Length];
        double smallestMiss = double.PositiveInfinity, largestMiss = 0;
        for (int row = 0; row < rows.Length; row++)
        {
            changes[row] = AllowedChange(row, rows[row], TermSize(row, at.Point), round);
            if (changes[row].Contains(0))
                continue;
            double miss = changes[row].Mignitude / loaded.Solver.UnitOf(columnCount + row);
            smallestMiss = Math.Min(smallestMiss, miss);
            largestMiss = Math.Max(largestMiss, miss);
        }
        double unit = Math.Max(smallestMiss, largestMiss / WidestMisses);
        if (!double.IsNormal(unit))
            return null;
        for (int column = 0; column < columnCount; column++)
        {
            Interval bounds = loaded.Program.Box[column];
            SetBounds(column, new(bounds.Lower - at.Point[column], bounds.Upper - at.Point[column]), unit);
        }
        for (int row = 0; row < rows.Length; row++)
            SetBounds(columnCount + row, changes[row], unit);
        return TrySolve(changes) ? Moved(at.Point, unit) : null;
    }

    private Interval AllowedChange(int row, Interval value, double termSize, int round)
    {
        if (double.IsFinite(loaded.Program.Sides[row].Lower))
            return value.Mignitude > RoundingOfEquality * termSize ? -value.Middle : 0;
        hasMissed[row] |= value.Upper > 0;
        bool isSpared = hasNoRoom[row] || (value.IsZero && !hasMissed[row] && round < SparingRounds);
        if (isSpared)
            return new(double.NegativeInfinity, Math.Max(-value.Upper, 0));
        double margin = (value.Upper - value.Lower) / 2 + Epsilon * termSize * (1 << round) / 2;
        double room = -value.Upper - margin;

        // A row that binds must not follow its side outward.
        bool binds = loaded.Solver.RowStatus(row) != BasisStatus.Basic;
        return new(double.NegativeInfinity, binds ? Math.Min(room, 0) : room);
    }

    /// <summary>Rows that cannot all be drawn in have no room, and are let out again.</summary>
    private bool TrySolve(Interval[] changes)
    {
        for (int rays = 0; rays < MostRaysPerRound; rays++)
        {
            LinearStatus status = loaded.Solver.Solve();
            if (status != LinearStatus.Infeasible)
                return status == LinearStatus.Optimal;
            bool isLetOut = false;
            for (int row = 0; row < changes.Length; row++)
            {
                bool isDrawnIn = changes[row] is { Lower: double.NegativeInfinity, Upper: < 0 } && !hasNoRoom[row];
                if (!isDrawnIn || loaded.Solver.InfeasibilityRay[row] == 0)
                    continue;
                hasNoRoom[row] = isLetOut = true;
                loaded.SetBounds(columnCount + row, double.NegativeInfinity, 0);
            }
            if (!isLetOut)
                return false;
        }
        return false;
    }

    private double[] Moved(double[] point, double unit)
    {
        SimplexSolver solver = loaded.Solver;
        double[] moved = new double[columnCount];
        for (int column = 0; column < columnCount; column++)
        {
            Interval bounds = loaded.Program.Box[column];
            double step = solver.Values[column];
            bool isNoise = Math.Abs(step) < solver.FeasibilityTolerance * solver.UnitOf(column);
            moved[column] = solver.ColumnStatus(column) switch
            {
                BasisStatus.AtLower => bounds.Lower,
                BasisStatus.AtUpper => bounds.Upper,
                _ => Math.Clamp(point[column] + (isNoise ? 0 : unit * step), bounds.Lower, bounds.Upper),
            };
        }
        return moved;
    }

    private void SetBounds(int variable, Interval change, double unit)
    {
        double lower = change.Lower / unit, upper = change.Upper / unit, horizon = Horizon * loaded.Solver.UnitOf(variable);
        loaded.SetBounds(
            variable, lower < -horizon ? double.NegativeInfinity : lower, upper > horizon ? double.PositiveInfinity : upper);
    }

    private double TermSize(int row, double[] point)
    {
        ReadOnlySpan<int> columns = loaded.Program.Rows[row];
        ReadOnlySpan<double> entries = loaded.EntriesOf(row);
        double size = 0;
        for (int k = 0; k < columns.Length; k++)
            size += Math.Abs(entries[k] * point[columns[k]]);
        return size;
    }
}
