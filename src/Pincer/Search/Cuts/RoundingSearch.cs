using System.Runtime.InteropServices;
using Pincer.Common;
using Pincer.Intervals;
using Pincer.Verified.Regions;
using Pincer.Verified.Regions.Form;
using Pincer.Verified.Regions.Relaxations;

namespace Pincer.Search.Cuts;

/// <summary>
/// Looks for the divisor and the bounds that give a combination of rows its deepest rounding cut at a point, as Marchand and
/// Wolsey (2001) do, and has that cut derived. A continuous column may be measured from its switch, which yields the flow covers.
/// </summary>
internal sealed class RoundingSearch(Region region, Switches switches)
{
    /// <summary>A right side this near a whole number gives a cut that is weak, or ill-conditioned.</summary>
    private const double SmallestFraction = 0.01;

    /// <summary>The same from below, for rows of the model, where a small demand often faces a large capacity.</summary>
    private const double SmallestShortfall = 1e-4;

    private const double SmallestDepth = 1e-4, InsideTolerance = 1e-6, LargestSide = 1e9;
    private const int MostDivisors = 8, MostHalvings = 3;

    private readonly MixedIntegerRounding rounding = new(region);
    private readonly bool[] isFromUpper = new bool[region.Ranges.Length];
    private readonly GrowingArray<Item> wholes = new(), others = new();
    private readonly List<Flow> flows = [];
    private readonly GrowingArray<double> divisors = new();
    private readonly List<RowMultiple> rows = [];
    private double side;

    public long Work { get; private set; }

    private Span<Flow> Flows => CollectionsMarshal.AsSpan(flows);

    /// <summary>The cut of a combination as it stands, such as a row of the tableau; null if none cuts the point off.</summary>
    public LinearRow? Plain(Combination combination, ReadOnlySpan<double> point) =>
        Measure(combination, point, usesSwitches: false) && Depth(1, SmallestFraction) > SmallestDepth
            ? Derive(combination, 1)
            : null;

    /// <summary>
    /// The best cut of a combination or its negative; null unless it is deeper than the given depth, and raises that.
    /// </summary>
    public LinearRow? Best(Combination combination, ReadOnlySpan<double> point, ref double depth)
    {
        if (!Measure(combination, point, usesSwitches: true))
            return null;
        ListDivisors();
        (double Divisor, double Depth) best = (0, SmallestDepth);
        foreach (double divisor in divisors.Span)
            best = Deeper(Deeper(best, divisor), -divisor);
        if (best.Divisor == 0)
            return null;
        double first = best.Divisor;
        for (int halvings = 1; halvings <= MostHalvings; halvings++)
            best = Deeper(best, Math.ScaleB(first, -halvings));
        foreach (ref Item item in wholes.Span)
            best.Depth = TryFlip(ref item, best);
        foreach (ref Flow flow in Flows)
        {
            (Flow before, flow.HasChoice) = (flow, false);
            if (flow.IsTight && TryFlip(ref flow.Integer, best) is double flipped && flipped > best.Depth)
                best.Depth = flipped;
            else
                flow = before;
        }

        if (!(best.Depth > Math.Max(depth, SmallestDepth)))
            return null;
        depth = best.Depth;
        return Derive(combination, best.Divisor);
    }

    private (double Divisor, double Depth) Deeper((double Divisor, double Depth) best, double divisor) =>
        Depth(divisor, SmallestShortfall) is double depth && depth > best.Depth ? (divisor, depth) : best;

    /// <summary>Measures an integer from its other bound if that deepens the cut, and returns the depth.</summary>
    private double TryFlip(ref Item item, (double Divisor, double Depth) best)
    {
        if (item.Column < 0 || item.Value <= InsideTolerance || !region.Ranges[item.Column].IsFinite)
            return best.Depth;
        Flip(ref item);
        if (Depth(best.Divisor, SmallestShortfall) is double depth && depth > best.Depth)
            return depth;
        Flip(ref item);
        return best.Depth;
    }

    private LinearRow? Derive(Combination combination, double divisor)
    {
        const int CostOfIntervals = 12;
        var function = new RoundingFunction(side, divisor);
        rows.Clear();
        rows.AddRange(combination.Rows);
        foreach (ref Flow flow in Flows)
        {
            if (UsesSwitch(flow, function))
                rows.Add(flow.Row);
        }

        Span<RowMultiple> multiples = CollectionsMarshal.AsSpan(rows);
        foreach (ref RowMultiple row in multiples)
        {
            row = row with { Multiplier = row.Multiplier / divisor };
            Work += CostOfIntervals * row.Row.Length;
        }

        return rounding.Derive(multiples, isFromUpper);
    }

    /// <summary>Measures each column from its nearer bound. False if one has none.</summary>
    private bool Measure(Combination combination, ReadOnlySpan<double> point, bool usesSwitches)
    {
        wholes.Count = others.Count = 0;
        flows.Clear();
        side = combination.Side;
        foreach (int column in combination.Columns)
        {
            (Item item, double shift) = FromBound(column, combination[column], point);
            if (item.Coefficient == 0 || (usesSwitches && TryAddFlow(item, shift, combination[column], point)))
                continue;
            side -= shift;
            if (!region.Ranges[column].IsPoint)
                (region.IsInteger[column] ? wholes : others).Add(item);
        }

        for (int index = 0; index < combination.Rows.Length; index++)
        {
            (LinearRow row, double multiplier, bool isRowFromUpper) = combination.Rows[index];
            if (row.Upper - row.Lower <= 2 * row.SideError)
                continue;
            var slack =
                new Item(-1, isRowFromUpper ? multiplier : -multiplier, combination.Slacks[index], row.Values[0] * row.Values[0]);
            (rounding.HasWholeSlack(row, isRowFromUpper) ? wholes : others).Add(slack);
        }

        Work += 3 * combination.Columns.Length;
        return double.IsFinite(side) && wholes.Count + flows.Count > 0;
    }

    /// <summary>A term measured from its column's nearer bound, and its value at that bound.</summary>
    private (Item Item, double Shift) FromBound(int column, double coefficient, ReadOnlySpan<double> point)
    {
        (double value, Interval range) = (point[column], region.Ranges[column]);
        bool isUpper = isFromUpper[column] = range.Upper - value < value - range.Lower;
        double bound = isUpper ? range.Upper : range.Lower;
        return (new(column, isUpper ? -coefficient : coefficient, Math.Abs(value - bound), 1), coefficient * bound);
    }

    /// <summary>
    /// Writes a continuous term by its switch's integer and slack, unless the column's own bound serves better.
    /// </summary>
    private bool TryAddFlow(Item own, double ownShift, double coefficient, ReadOnlySpan<double> point)
    {
        if (switches.Nearest(own.Column) is not { } by || region.Ranges[own.Column].IsPoint || region.Ranges[by.Integer].IsPoint)
            return false;
        double multiplier = -coefficient / by.Own, activity = by.Row.Activity(point);
        bool isRowFromUpper = by.Row.Upper - activity <= activity - by.Row.Lower;
        double rowSide = isRowFromUpper ? by.Row.Upper : by.Row.Lower;
        (Item integer, double shift) = FromBound(by.Integer, multiplier * by.Other, point);
        shift -= multiplier * rowSide;
        var slack = new Item(-1, isRowFromUpper ? multiplier : -multiplier, Math.Abs(rowSide - activity), by.Own * by.Own);
        bool isTight = switches.DistanceFromSwitch(own.Column) <= own.Value + InsideTolerance;
        bool hasChoice = Math.Abs(shift - ownShift) <= InsideTolerance * Math.Abs(coefficient);
        if (!isTight && !hasChoice)
            return false;
        side -= shift;
        RowMultiple row = new(by.Row, multiplier, isRowFromUpper);
        flows.Add(new() { Row = row, Integer = integer, Slack = slack, Own = own, IsTight = isTight, HasChoice = hasChoice });
        return true;
    }

    private void ListDivisors()
    {
        divisors.Count = 0;
        double largest = 0;
        foreach (Item item in wholes.Span)
            Consider(item);
        foreach (ref Flow flow in Flows)
            Consider(flow.Integer);
        if (divisors.Count > 0 && !divisors.Span.Contains(largest))
            divisors.Add(largest);

        void Consider(Item item)
        {
            double size = Math.Abs(item.Coefficient);
            largest = Math.Max(largest, size);
            bool isInside = item.Value > InsideTolerance && item.Column >= 0;
            if (isInside && divisors.Count < MostDivisors && !divisors.Span.Contains(size))
                divisors.Add(size);
        }
    }

    private void Flip(ref Item item)
    {
        double width = region.Ranges[item.Column].Upper - region.Ranges[item.Column].Lower;
        side -= item.Coefficient * width;
        item = item with { Coefficient = -item.Coefficient, Value = width - item.Value };
        isFromUpper[item.Column] = !isFromUpper[item.Column];
    }

    /// <summary>Whether the switch gives the deeper cut. In a tie it does, unless the column would else drop out.</summary>
    private static bool UsesSwitch(in Flow flow, in RoundingFunction function)
    {
        const double Tie = 1e-9;
        if (!flow.HasChoice)
            return true;
        double own = function.OfOther(flow.Own.Coefficient);
        double gain = (function.OfWhole(flow.Integer.Coefficient) * flow.Integer.Value)
            + (function.OfOther(flow.Slack.Coefficient) * flow.Slack.Value) - (own * flow.Own.Value);
        return Math.Abs(gain) > Tie ? gain > 0 : own < 0;
    }

    /// <summary>About how far the cut with this divisor lies from the point.</summary>
    private double Depth(double divisor, double smallestShortfall)
    {
        var function = new RoundingFunction(side, divisor);
        if (function.Fraction < SmallestFraction || function.Fraction > 1 - smallestShortfall
            || Math.Abs(function.Side) > LargestSide)
            return double.NegativeInfinity;
        double excess = -function.Side, norm = 0;
        foreach (ref Item item in wholes.Span)
            Add(item, function.OfWhole(item.Coefficient));
        foreach (ref Item item in others.Span)
            Add(item, function.OfOther(item.Coefficient));
        foreach (ref Flow flow in Flows)
        {
            if (!UsesSwitch(flow, function))
            {
                Add(flow.Own, function.OfOther(flow.Own.Coefficient));
                continue;
            }

            Add(flow.Integer, function.OfWhole(flow.Integer.Coefficient));
            Add(flow.Slack, function.OfOther(flow.Slack.Coefficient));
        }

        Work += 2 * (wholes.Count + others.Count + (3 * flows.Count));
        return norm > 0 ? excess / Math.Sqrt(norm) : double.NegativeInfinity;

        void Add(in Item item, double rounded)
        {
            excess += rounded * item.Value;
            norm += rounded * rounded * item.SquaredLength;
        }
    }

    /// <summary>A column, or -1 for a slack, measured from its bound.</summary>
    private readonly record struct Item(int Column, double Coefficient, double Value, double SquaredLength);

    /// <summary>A continuous column that has a switch: the same term as <c>Integer + Slack</c>, or as its <c>Own</c>.</summary>
    private struct Flow
    {
        /// <summary>The multiple of the switch's row that cancels the column.</summary>
        public RowMultiple Row;
        public Item Integer, Slack, Own;
        public bool IsTight;

        /// <summary>
        /// Whether the column is on its own bound where the integer is on its, so that either leaves the same side.
        /// </summary>
        public bool HasChoice;
    }
}
