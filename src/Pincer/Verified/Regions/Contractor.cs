using Pincer.Intervals;
using Pincer.Verified.Regions.Form;

namespace Pincer.Verified.Regions;

/// <summary>
/// Narrows a region by forward-backward propagation from a worklist. It loses no point that meets the rows, has whole integers,
/// lies in every domain, and has an objective of at most the cutoff.
/// </summary>
internal sealed class Contractor
{
    /// <summary>A range that loses less than this share of its width keeps it, unless the change is a decision.</summary>
    private const double SmallestGain = 1e-3;

    /// <summary>A range that loses less than this share does not wake the rows that read it.</summary>
    private const double WakingGain = 0.03;

    /// <summary>
    /// A term this large is taken for unbounded when a row is added up, or its rounding would swamp the others.
    /// </summary>
    private const double HugeTerm = 1e25;

    /// <summary>One run revises each row and column about this often at most, since rows can trade tiny gains for ever.</summary>
    private const int MostVisits = 12;

    private readonly ExtendedProblem problem;
    private readonly Region region;
    private readonly Interval[] ranges;

    /// <summary>The problem's rows, and then the objective's, whose upper side is the cutoff.</summary>
    private readonly LinearRow[] rows;

    /// <summary>A task is a row's index, or the number of rows plus a nonlinear column's.</summary>
    private readonly Worklist worklist;
    private double cutoff = double.PositiveInfinity;

    public Contractor(ExtendedProblem problem, Region region)
    {
        (this.problem, this.region, ranges) = (problem, region, region.Ranges);
        LinearRow objective = problem.Objective;
        rows = [.. problem.Rows,
            new(objective.Columns, objective.Values, double.NegativeInfinity, cutoff, objective.Uncertainty)];
        worklist = new(rows.Length + ranges.Length);
    }

    /// <summary>A count of the entries read.</summary>
    public long Work { get; private set; }

    /// <summary>Points whose objective is above this are given up. Setting it wakes the objective's row.</summary>
    public double Cutoff
    {
        get => cutoff;
        set
        {
            cutoff = value;
            rows[^1].Upper = Region.Representable(Rounding.AddUp(value, -problem.ObjectiveOffset)).Upper;
            WakeObjective();
        }
    }

    /// <summary>The objective as a row whose upper side is the cutoff.</summary>
    public LinearRow CutoffRow => rows[^1];

    public void WakeObjective() => worklist.Wake(rows.Length - 1);

    public void WakeAll()
    {
        for (int row = 0; row < rows.Length; row++)
            worklist.Wake(row);
        foreach (int column in problem.Nonlinear)
            worklist.Wake(rows.Length + column);
    }

    /// <summary>
    /// Keeps only the part of a column's range that is allowed, however little that gains. False if nothing is left.
    /// </summary>
    public bool Restrict(int column, Interval allowed) => Narrow(column, allowed, isDecision: true) || Fail();

    /// <summary>The same, but a slight gain may be passed over.</summary>
    public bool Tighten(int column, Interval allowed) => Narrow(column, allowed, isDecision: false) || Fail();

    /// <summary>Revises all that has been woken. False if no point is left, and the ranges then mean nothing.</summary>
    public bool Propagate()
    {
        for (long visits = MostVisits * (long)worklist.Capacity; worklist.Count > 0 && visits > 0; visits--)
        {
            int task = worklist.Take();
            if (!(task < rows.Length ? ReviseRow(rows[task]) : ReviseColumn(task - rows.Length)))
                return Fail();
        }

        worklist.Clear();
        return true;
    }

    /// <summary>Narrows by a row that is not the problem's, such as a cut.</summary>
    public bool Impose(LinearRow row) => ReviseRow(row) || Fail();

    /// <summary>The share of its width that a range loses. Where it stays open, the move beside the size of its end.</summary>
    private static double Gain(Interval before, double lower, double upper)
    {
        double width = before.Upper - before.Lower;
        if (double.IsFinite(width))
            return 1 - ((upper - lower) / width);
        return Math.Max(Move(before.Lower, lower), Move(before.Upper, upper));

        static double Move(double from, double to) =>
            from == to ? 0 : double.IsInfinity(from) ? 1 : Math.Abs(to - from) / Math.Max(Math.Abs(from), Math.Abs(to));
    }

    private bool Fail()
    {
        worklist.Clear();
        return false;
    }

    private bool Narrow(int column, Interval allowed, bool isDecision)
    {
        Interval before = ranges[column];
        if (allowed.Contains(before))
            return true;
        Interval after = before.Intersect(region.IsInteger[column] ? Region.Whole(allowed) : allowed);
        if (after.IsEmpty)
            return false;
        after = Region.Representable(after);
        double gain = Gain(before, after.Lower, after.Upper);

        // Reaching zero settles a sign, which a product or a quotient can use however short the move.
        bool settlesSign = (after.Lower >= 0 && before.Lower < 0) || (after.Upper <= 0 && before.Upper > 0);
        bool counts = isDecision || settlesSign || (region.IsInteger[column] && gain > 0);
        if (!counts && !(gain >= SmallestGain))
            return true;
        if (after.Contains(before))
            return true;
        region.Set(column, after);
        if (counts || gain >= WakingGain)
            WakeReaders(column, after.Lower > before.Lower, after.Upper < before.Upper);
        return true;
    }

    private void WakeReaders(int column, bool lowerRose, bool upperFell)
    {
        int[] rowsOf = problem.RowsOf.Indices;
        for (int entry = problem.RowsOf.Starts[column], end = problem.RowsOf.Starts[column + 1]; entry < end; entry++)
        {
            LinearRow row = rows[rowsOf[entry]];
            (bool leastRose, bool mostFell) = problem.ValuesOf[entry] > 0 ? (lowerRose, upperFell) : (upperFell, lowerRose);
            if ((leastRose && row.Upper < double.PositiveInfinity) || (mostFell && row.Lower > double.NegativeInfinity))
                worklist.Wake(rowsOf[entry]);
        }

        foreach (int reader in problem.ReadersOf[column])
            worklist.Wake(rows.Length + reader);
        if (problem.Columns[column].IsNonlinear)
            worklist.Wake(rows.Length + column);
    }

    private bool ReviseRow(LinearRow row)
    {
        // A bound that was typed as a row stays as exact as it was.
        if (row is { Length: 1, Uncertainty: 0 })
            return Narrow(row.Columns[0], new Interval(row.Lower, row.Upper) / row.Values[0], isDecision: true);
        return (row.Upper == double.PositiveInfinity || ReviseSide(row, 1, row.Upper))
            && (row.Lower == double.NegativeInfinity || ReviseSide(row, -1, -row.Lower));
    }

    /// <summary>
    /// Imposes <c>Σ sign·a·x &lt;= side</c>. The sums are in ordinary doubles, and one allowance in proportion to the sizes of
    /// their terms covers both their rounding and the row's uncertainty.
    /// </summary>
    private bool ReviseSide(LinearRow row, double sign, double side)
    {
        (int[] columns, double[] values) = (row.Columns, row.Values);
        double least = 0, size = Math.Abs(side), widest = 0;
        int open = -1;
        Work += columns.Length;
        for (int entry = 0; entry < columns.Length; entry++)
        {
            double value = sign * values[entry];
            Interval range = ranges[columns[entry]];
            double term = value * (value > 0 ? range.Lower : range.Upper);
            if (term > -HugeTerm)
            {
                least += term;
                size += Math.Abs(term);
                double swing = Math.Abs(value) * (range.Upper - range.Lower);
                widest = swing > widest ? swing : widest;
            }
            else if (open >= 0)
            {
                return true;
            }
            else
            {
                open = entry;
            }
        }

        const int OperationsAfterSum = 8;
        double allowance = (2 * row.Uncertainty) + ((columns.Length + OperationsAfterSum) * LinearRow.Roundoff);
        double room = side - least + (allowance * size);
        if (open >= 0)
            return Limit(columns[open], sign * values[open], room, allowance);
        if (room < 0)
            return false;
        for (int entry = 0; entry < columns.Length && widest > room; entry++)
        {
            double value = sign * values[entry];
            Interval range = ranges[columns[entry]];
            bool canOverrun = Math.Abs(value) * (range.Upper - range.Lower) > room;
            if (canOverrun && !Limit(columns[entry], value, room + (value * (value > 0 ? range.Lower : range.Upper)), allowance))
                return false;
        }

        return true;
    }

    /// <summary>Imposes <c>value·x &lt;= most</c>, where the value is known only to the allowance.</summary>
    private bool Limit(int column, double value, double most, double allowance)
    {
        double limit = most / Math.Abs(value);
        limit += Math.Abs(limit) * allowance;
        if (!double.IsFinite(limit))
            return true;
        if (most != 0 && Math.Abs(limit) < LinearRow.SmallestNumber)
            limit = LinearRow.SmallestNumber;
        return Narrow(column, value > 0 ? new(double.NegativeInfinity, limit) : new(-limit, double.PositiveInfinity), false);
    }

    private bool ReviseColumn(int column)
    {
        const int WorkOfOperation = 12;
        Column operation = problem.Columns[column];
        Work += WorkOfOperation * operation.Arguments.Length;

        // Its own changes must not wake it.
        worklist.Mute(rows.Length + column, isMuted: true);
        Interval reach = operation.Enclose(ranges);
        bool holds = Narrow(column, reach, isDecision: false)
            && ((ranges[column].Contains(reach) && operation.IsDefinedOn(ranges)) || NarrowArguments(operation, ranges[column]));
        worklist.Mute(rows.Length + column, isMuted: false);
        return holds;
    }

    private bool NarrowArguments(Column operation, Interval range)
    {
        (int left, int right) = (operation.Arguments[0], operation.Arguments[^1]);
        return operation.Kind switch
        {
            ColumnKind.Product => Narrow(left, Preimages.Factor(range, ranges[right], ranges[left]), isDecision: false)
                && Narrow(right, Preimages.Factor(range, ranges[left], ranges[right]), isDecision: false),
            ColumnKind.Curve => Narrow(left, operation.Curve!.Inverse(range, ranges[left]), isDecision: false),
            ColumnKind.Max => NarrowArgumentsOfMax(operation.Arguments, range),
            _ => true,
        };
    }

    private bool NarrowArgumentsOfMax(int[] arguments, Interval range)
    {
        int reaching = 0, last = -1;
        foreach (int argument in arguments)
        {
            if (!Narrow(argument, new(double.NegativeInfinity, range.Upper), isDecision: false))
                return false;
            if (ranges[argument].Upper >= range.Lower)
                (reaching, last) = (reaching + 1, argument);
        }

        return reaching != 1 || Narrow(last, range, isDecision: false);
    }
}
