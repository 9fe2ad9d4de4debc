using Pincer.Functions;
using Pincer.Intervals;

namespace Pincer.Verified.Choices;

/// <summary>
/// States comparisons, rounding, tables and catalogues with integer variables. Where a side is strict, <c>gap</c> is how far
/// past the jump it begins. A gap of 0 gives a relaxation, in which a point on the jump may count for either side.
/// </summary>
internal sealed class Jumps(ModelWriter writer)
{
    private readonly Dictionary<(int Left, int Right), int> comparisons = [];

    /// <summary>Whether a strict side of a continuous formula was met, so that the gap matters.</summary>
    public bool HasStrictSides { get; private set; }

    /// <summary>Whether the variables' bounds settled a comparison or limited a rounding, which no row then shows.</summary>
    public bool LeansOnBounds { get; private set; }

    /// <summary>The truth of <c>left &gt; right</c>.</summary>
    public int Exceeds(int left, int right, double gap)
    {
        if (comparisons.TryGetValue((left, right), out int known))
            return known;
        int lead = writer.Sum(left, ~right);
        Interval range = writer.Range(lead);
        if (range.Lower > 0 || range.Upper <= 0)
        {
            LeansOnBounds |= !writer.IsWhole(lead) || range.Magnitude > 1;
            return writer.Constant(range.Lower > 0 ? 1 : 0);
        }

        if (writer.IsWhole(lead) && range is { Lower: 0, Upper: 1 })
            return lead;
        HasStrictSides |= !writer.IsWhole(lead);
        gap = writer.IsWhole(lead) ? 1 : gap;
        int truth = comparisons[(left, right)] = writer.NewBinary();
        writer.Require(writer.Multiply(writer.Not(truth), lead));
        if (range.Lower < gap)
            writer.Require(writer.Multiply(truth, writer.Sum(writer.Constant(gap), ~lead)));
        return truth;
    }

    /// <summary>The truths of <c>left &lt; right</c> and <c>left &gt; right</c>.</summary>
    public (int Below, int Above) Compare(int left, int right, double gap)
    {
        (int below, int above) = (Exceeds(right, left, gap), Exceeds(left, right, gap));
        if (!writer.IsConstant(below) && !writer.IsConstant(above))
            writer.Require(writer.Sum(below, above, ~writer.One));
        return (below, above);
    }

    /// <summary><c>floor</c>, <c>ceil</c> or <c>round</c>.</summary>
    public int Round(UnaryFunction function, int argument, double gap, bool isGapExact)
    {
        if (writer.IsWhole(argument))
            return argument;
        HasStrictSides |= !isGapExact;
        LeansOnBounds |= double.IsFinite(writer.Range(argument).Lower) || double.IsFinite(writer.Range(argument).Upper);
        int whole = writer.NewVariable(function.Range(writer.Range(argument)), isInteger: true);
        int rest = writer.Sum(argument, ~whole);
        double top = function == ChoiceFunctions.Floor ? 1 : function == ChoiceFunctions.Ceiling ? 0 : 0.5;

        // The truth that the upper end of a step belongs to the next one. Halves are rounded away from zero.
        int opensAbove = function != ChoiceFunctions.Round ? writer.Constant(top)
            : gap == 0 ? writer.One
            : Exceeds(argument, writer.Constant(0), 0);
        writer.Require(writer.Sum(rest, writer.Scale(gap, opensAbove), ~writer.Constant(top)));
        writer.Require(writer.Sum(writer.Constant(top - 1), writer.Scale(gap, writer.Not(opensAbove)), ~rest));
        return whole;
    }

    /// <summary>
    /// <c>interp</c> where only its lower side matters (<paramref name="sign"/> 1) and it is convex, or its upper side (-1) and
    /// it is concave: a variable on that side of every line.
    /// </summary>
    public int Envelope(Polyline table, int argument, int sign)
    {
        writer.Require(writer.Sum(writer.Constant(table.Xs[0]), ~argument));
        writer.Require(writer.Sum(argument, ~writer.Constant(table.Xs[^1])));
        int level = writer.NewVariable(table.Range, isInteger: false);
        for (int segment = 0; segment < table.Segments; segment++)
        {
            // The slope is rounded so that the line does not cut off the next point.
            double slope = sign > 0 ? table.Slope(segment).Lower : table.Slope(segment).Upper;
            int rise = writer.Scale(slope, writer.Sum(argument, ~writer.Constant(table.Xs[segment])));
            int line = writer.Sum(writer.Constant(table.Ys[segment]), rise);
            writer.Require(sign > 0 ? writer.Sum(line, ~level) : writer.Sum(level, ~line));
        }

        return level;
    }

    /// <summary>Any <c>interp</c>, by the incremental method: a segment is entered only when those before it are full.</summary>
    public int Interpolate(Polyline table, int argument)
    {
        List<int> position = [writer.Constant(table.Xs[0]), ~argument], value = [writer.Constant(table.Ys[0])];
        int previous = -1;
        for (int segment = 0; segment < table.Segments; segment++)
        {
            double width = table.Width(segment).Upper;
            int used = writer.NewVariable(new(0, width), isInteger: false);
            if (segment > 0)
            {
                int entered = writer.NewBinary();
                writer.Require(writer.Sum(writer.Scale(table.Width(segment - 1).Upper, entered), ~previous));
                writer.Require(writer.Sum(used, ~writer.Scale(width, entered)));
            }

            position.Add(used);
            value.Add(writer.Scale(table.Slope(segment).Middle, used));
            previous = used;
        }

        writer.RequireZero(writer.Sum([.. position]));
        return writer.Sum([.. value]);
    }

    /// <summary>Ties a variable to exactly one of the given values.</summary>
    public void Select(int variable, double[] values)
    {
        int[] picks = Array.ConvertAll(values, _ => writer.NewBinary());
        writer.RequireZero(writer.Sum([.. picks, ~writer.One]));
        writer.RequireZero(writer.Sum([.. picks.Select((pick, place) => writer.Scale(values[place], pick)), ~variable]));
    }
}
