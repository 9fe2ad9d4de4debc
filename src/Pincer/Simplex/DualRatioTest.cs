using Pincer.LinearAlgebra.Lu;

namespace Pincer.Simplex;

/// <summary>
/// Chooses the entering variable of a dual step. The step passes breakpoints for as long as flipping their variables to the other
/// bound leaves the leaving variable infeasible (Fourer, 1994). Breakpoints within the tolerance of each other form a group, of
/// which the largest pivot is taken (Harris, 1973).
/// </summary>
internal sealed class DualRatioTest(Vertex vertex)
{
    /// <summary>An earlier group is taken if the last one's pivot is below this share of the best pivot passed.</summary>
    private const double AcceptablePivotShare = 0.05;

    /// <summary>More breakpoints than this are first halved, since forming groups takes quadratic time.</summary>
    private const int ManyBreakpoints = 24;

    // The breakpoints that are passed come first, then those still in question.
    private Breakpoint[] breakpoints = [];
    private int[] groupStarts = [];
    private int[] groupLeaders = [];
    private int count;

    public int Entering { get; private set; }

    /// <summary>The entering variable's entry in the row.</summary>
    public double Pivot { get; private set; }

    public int FlipCount { get; private set; }

    public long Work { get; private set; }

    public int Flipped(int index) => breakpoints[index].Variable;

    /// <param name="row">The row of the leaving variable.</param>
    /// <param name="violation">How far that is above its upper bound, or, if negative, below its lower one.</param>
    /// <param name="tolerance">How much of the violation may stay.</param>
    /// <param name="smallestPivot">Smaller entries are taken for zeros.</param>
    /// <returns>False if no move of the nonbasic variables removes the violation.</returns>
    public bool TryChoose(TableauRow row, double violation, double tolerance, double smallestPivot)
    {
        double slope = Math.Abs(violation) - tolerance;
        Collect(row, Math.Sign(violation), slope, smallestPivot);
        int passed = PassInBulk(ref slope);
        int groups = 0;
        double largestPivot = 0;
        while (slope > 0)
        {
            if (passed == count)
                return false;
            int end = Partition(passed, HarrisBound(passed), out double drop);
            if (end == passed)
                return false;
            int leader = LargestPivot(passed, end);
            largestPivot = double.MaxNative(largestPivot, breakpoints[leader].Size);
            groupStarts[groups] = passed;
            groupLeaders[groups++] = leader;
            passed = end;
            slope -= drop;
        }
        if (groups == 0)
            return false;
        int group = groups - 1;
        while (breakpoints[groupLeaders[group]].Size < AcceptablePivotShare * double.MinNative(largestPivot, 1))
            group--;
        Breakpoint chosen = breakpoints[groupLeaders[group]];
        Entering = chosen.Variable;
        Pivot = row.Entries[chosen.Place];
        FlipCount = groupStarts[group];
        return true;
    }

    /// <summary>Lists the breakpoints, but for those behind one that no step can pass.</summary>
    private void Collect(TableauRow row, double sign, double slope, double smallestPivot)
    {
        ReadOnlySpan<int> variables = row.Variables;
        ReadOnlySpan<double> entries = row.Entries;
        Arrays.Reserve(ref breakpoints, vertex.Program.VariableCount);
        Arrays.Reserve(ref groupStarts, vertex.Program.VariableCount);
        Arrays.Reserve(ref groupLeaders, vertex.Program.VariableCount);
        BasisStatus[] statuses = vertex.Basis.Statuses;
        double[] reduced = vertex.Dual.Reduced, lower = vertex.Primal.Lower, upper = vertex.Primal.Upper;
        ReadOnlySpan<double> directionOfStatus = [0, 1, -1, 0];
        double tolerance = vertex.Dual.Tolerance, longestStep = double.PositiveInfinity;
        int found = 0;
        for (int k = 0; k < variables.Length; k++)
        {
            int variable = variables[k];
            double entry = sign * entries[k];
            BasisStatus status = statuses[variable];
            double direction = status == BasisStatus.Free ? Math.CopySign(1, entry) : directionOfStatus[(int)status & 3];
            double size = direction * entry, room = direction * reduced[variable];
            double drop = size * (upper[variable] - lower[variable]);
            if (!((size > smallestPivot) & (drop > 0) & (room <= longestStep * size)))
                continue;
            if (drop >= slope)
                longestStep = double.MinNative(longestStep, (double.MaxNative(room, 0) + tolerance) / size);
            breakpoints[found++] = new Breakpoint(variable, k, size, room / size, drop);
        }
        count = found;
        count = Partition(0, longestStep, out _);
        Work += 2 * variables.Length;
    }

    /// <summary>
    /// Splits the breakpoints at their mean, and passes the near half or forgets the far one, while they are many.
    /// </summary>
    private int PassInBulk(ref double slope)
    {
        int passed = 0;
        while (count - passed > ManyBreakpoints)
        {
            double sum = 0;
            for (int k = passed; k < count; k++)
                sum += breakpoints[k].Step;
            double middle = Math.Max(sum / (count - passed), HarrisBound(passed));
            int end = Partition(passed, middle, out double drop);
            if (end == count || end == passed)
                break;
            if (drop >= slope)
            {
                count = end;
                continue;
            }
            passed = end;
            slope -= drop;
        }
        return passed;
    }

    /// <summary>The longest step that leaves no reduced cost wrong by more than the tolerance.</summary>
    private double HarrisBound(int start)
    {
        double bound = double.PositiveInfinity, tolerance = vertex.Dual.Tolerance / 2;
        foreach (ref readonly Breakpoint point in breakpoints.AsSpan(start, count - start))
            bound = double.MinNative(bound, point.Step + tolerance / point.Size);
        return double.MaxNative(bound, 0);
    }

    /// <summary>Moves the breakpoints within a step to the front, and returns where they end.</summary>
    private int Partition(int start, double step, out double drop)
    {
        Span<Breakpoint> points = breakpoints.AsSpan(0, count);
        int end = start;
        drop = 0;
        for (int k = start; k < points.Length; k++)
        {
            if (!(points[k].Step <= step))
                continue;
            drop += points[k].Drop;
            (points[end], points[k]) = (points[k], points[end]);
            end++;
        }
        Work += count - start;
        return end;
    }

    private int LargestPivot(int start, int end)
    {
        int best = start;
        for (int k = start + 1; k < end; k++)
        {
            if (breakpoints[k].Size > breakpoints[best].Size)
                best = k;
        }
        return best;
    }

    /// <summary>
    /// At this step the variable's reduced cost changes sign, and flipping it takes the drop off the violation.
    /// </summary>
    private readonly record struct Breakpoint(int Variable, int Place, double Size, double Step, double Drop);
}
