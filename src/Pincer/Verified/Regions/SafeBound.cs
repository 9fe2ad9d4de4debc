using Pincer.Intervals;
using Pincer.Verified.Regions.Form;
using Pincer.Verified.Regions.Relaxations;

namespace Pincer.Verified.Regions;

/// <summary>
/// Turns any multipliers into a true lower bound on a linear objective over a region, after Neumaier and Shcherbina (2004):
/// <c>c·x = Σ y·(A·x) + (c - Aᵀy)·x</c>, where the rows bound the first part and the ranges the second. The multipliers may be
/// as wrong as they like; that only weakens the bound.
/// </summary>
internal sealed class SafeBound(int columnCount)
{
    /// <summary>A reduced cost below this share of the terms that it is made of is taken for rounding.</summary>
    private const double RoundingShare = 1e-9;

    /// <summary>
    /// Multipliers beyond these sizes are taken for zero, so that their products neither overflow nor underflow.
    /// </summary>
    private const double SmallestMultiplier = 1e-100, LargestMultiplier = 1e100;

    private readonly double[] reducedCosts = new double[columnCount], sizes = new double[columnCount];
    private readonly double[] errors = new double[columnCount];

    /// <summary>A lower bound on <c>Σ y·(A·x)</c>.</summary>
    private double rowsPart;

    /// <summary>The bound; minus infinity if the reduced cost of some column may point to an open end.</summary>
    public double Bound { get; private set; }

    /// <summary>
    /// What the bound would be if reduced costs as small as rounding were zero on the columns where they cost most. It is not
    /// proved.
    /// </summary>
    public double Estimate { get; private set; }

    /// <summary>A count of the entries read.</summary>
    public long Work { get; private set; }

    /// <summary>Encloses a column's reduced cost.</summary>
    public Interval ReducedCost(int column) => new(reducedCosts[column] - errors[column], reducedCosts[column] + errors[column]);

    /// <param name="objective">Null for the objective 0; then a positive bound shows that no point meets the rows.</param>
    /// <param name="rows">Each holds at every point of interest in the region.</param>
    /// <param name="multipliers">By row. A positive one uses the row's lower side.</param>
    /// <param name="ranges">The region.</param>
    public void Compute(LinearRow? objective, ReadOnlySpan<LinearRow> rows, ReadOnlySpan<double> multipliers, Interval[] ranges)
    {
        Array.Clear(reducedCosts);
        Array.Clear(sizes);
        Array.Clear(errors);
        if (objective is not null)
            AddRow(objective, 1);
        double total = 0;
        for (int row = 0; row < rows.Length; row++)
        {
            double multiplier = multipliers[row];
            if (!(Math.Abs(multiplier) is > SmallestMultiplier and < LargestMultiplier))
                continue;
            double side = multiplier > 0 ? rows[row].Lower : rows[row].Upper;
            if (!double.IsFinite(side))
                continue;
            AddRow(rows[row], -multiplier);
            total = Rounding.AddDown(total, Rounding.MultiplyDown(multiplier, side));
        }

        Work += rows.Length + ranges.Length;
        rowsPart = total;
        AddColumns(total, ranges);
    }

    /// <summary>The bound with the terms of some columns left out, for a caller that can bound their sum better.</summary>
    public double Without(bool[] isLeftOut, Interval[] ranges)
    {
        double total = rowsPart;
        for (int column = 0; column < ranges.Length; column++)
            total = isLeftOut[column] ? total : Rounding.AddDown(total, LeastTerm(column, ranges[column]));
        return double.IsNaN(total) ? double.NegativeInfinity : total;
    }

    /// <summary>
    /// The part of a column's range where the objective can be at most <paramref name="cutoff"/>: moving off the end that the
    /// bound assumed costs at least the reduced cost for each unit.
    /// </summary>
    public Interval Allowed(int column, Interval range, double cutoff)
    {
        Interval cost = ReducedCost(column);
        double room = Rounding.AddUp(cutoff, -Bound), reach = Rounding.DivideUp(room, cost.Mignitude);
        if (!(cost.Mignitude > 0 && room >= 0 && double.IsFinite(reach)))
            return range;
        return cost.Lower > 0 ? new(range.Lower, Rounding.AddUp(range.Lower, reach))
            : new(Rounding.AddDown(range.Upper, -reach), range.Upper);
    }

    /// <summary>
    /// Where open columns leave no bound, the same multipliers still give a row: the objective, less the reduced costs' terms on
    /// those columns, is at least the rest of the bound. Null if even that says nothing.
    /// </summary>
    public LinearRow? WithOpenColumns(LinearRow objective, Interval[] ranges, RowWriter writer)
    {
        for (int entry = 0; entry < objective.Length; entry++)
            writer.Add(objective.Columns[entry], objective.Values[entry] * (1 + (objective.Uncertainty * Interval.Unit)));
        for (int column = 0; column < ranges.Length; column++)
        {
            Interval term = ReducedCost(column) * ranges[column];
            if (double.IsFinite(term.Lower))
                writer.AddConstant(-term.Lower);
            else
                writer.Add(column, -ReducedCost(column));
        }

        writer.AddConstant(-rowsPart);
        return writer.Finish(ranges);
    }

    /// <summary>
    /// Each step's rounding is at most the roundoff times the product and the partial sum, which the errors collect.
    /// </summary>
    private void AddRow(LinearRow row, double factor)
    {
        double share = (2 * row.Uncertainty) + (2 * LinearRow.Roundoff);
        Work += row.Length;
        for (int entry = 0; entry < row.Length; entry++)
        {
            int column = row.Columns[entry];
            double term = factor * row.Values[entry], sum = reducedCosts[column] + term;
            reducedCosts[column] = sum;
            sizes[column] += Math.Abs(term);
            errors[column] += (share * Math.Abs(term)) + (3 * LinearRow.Roundoff * Math.Abs(sum));
        }
    }

    private double LeastTerm(int column, Interval range)
    {
        Interval cost = ReducedCost(column);
        return cost.Lower >= 0 && range.Lower == 0 ? 0 : (cost * range).Lower;
    }

    private void AddColumns(double total, Interval[] ranges)
    {
        double estimate = total;
        for (int column = 0; column < ranges.Length; column++)
        {
            if (sizes[column] == 0)
                continue;
            Interval range = ranges[column];
            double least = LeastTerm(column, range);
            total = least == 0 ? total : Rounding.AddDown(total, least);
            bool isRounding = Math.Abs(reducedCosts[column]) <= RoundingShare * sizes[column];
            estimate += isRounding ? reducedCosts[column] * Math.Clamp(0, range.Lower, range.Upper) : least;
        }

        Bound = double.IsNaN(total) ? double.NegativeInfinity : total;
        Estimate = estimate > Bound ? estimate : Bound;
    }
}
