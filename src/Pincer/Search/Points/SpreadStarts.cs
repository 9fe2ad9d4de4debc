using Pincer.Common;
using Pincer.Intervals;
using Pincer.Verified.Regions.Form;

namespace Pincer.Search.Points;

/// <summary>
/// Starts for local solves. A bounded variable is drawn from its range; an open one over many orders of magnitude, and over the
/// sizes that the model's own numbers give it. Each start is the best of a number of draws, and the number varies, since the
/// best-looking draws of a fit are often on its plateaus.
/// </summary>
internal sealed class SpreadStarts
{
    /// <summary>A range whose ends differ by more than this factor, or that is wider than this, counts as open too.</summary>
    private const double WideRange = 1e3;

    /// <summary>One start in so many keeps variables of the best point: at least this share, and up to this much more.</summary>
    private const int StartsPerMove = 3;
    private const double LeastKeptShare = 0.4, FurtherKeptShare = 0.5;

    /// <summary>The chances that a wide but finite range is drawn from as if open, and that an open draw is positive.</summary>
    private const double OpenChance = 0.75, PositiveChance = 0.65;

    /// <summary>A number below these picks a draw between landmarks, near one, or near one of the model's sizes.</summary>
    private const double BetweenLandmarks = 0.25, NearLandmark = 0.4, NearSize = 0.55;

    /// <summary>A draw with less spread than this stays near 1, whatever the model's sizes.</summary>
    private const double LeastSpreadForSizes = 0.3;

    /// <summary>Ranks every infeasible draw after every feasible one.</summary>
    private const double InfeasibilityWeight = 1e100;

    private const int MostDrawsPower = 7, MostSizes = 200;

    private readonly ExtendedProblem problem;
    private readonly Rounder rounder;
    private readonly Incumbent incumbent;
    private readonly RandomNumbers random;
    private readonly double[] draw;

    /// <summary>By variable, values at which some formula that holds it is in the middle of its action.</summary>
    private readonly List<double>[] landmarks;

    /// <summary>The sizes of the model's constants.</summary>
    private readonly List<double> sizes = [1];
    private int made;

    public SpreadStarts(Workbench bench, Rounder rounder)
    {
        (problem, this.rounder, incumbent) = (bench.Problem, rounder, bench.Incumbent);
        random = new(bench.Effort.Work + bench.Context.Seed);
        draw = new double[problem.Columns.Length];
        landmarks = [.. Enumerable.Range(0, problem.VariableCount).Select(_ => new List<double>())];
        foreach (Column column in problem.Columns.Skip(problem.VariableCount))
        {
            if (column.Curve is { IsShifted: true } curve)
                Note(column.Arguments[0], curve.Scale.Middle, curve.Offset.Middle);
            for (int position = 0; position < column.Weights.Length; position++)
                Note(column.Arguments[position], column.Weights[position].Middle, column.Constant.Middle);
        }

        foreach (LinearRow row in problem.Rows.Where(row => row.Source >= 0))
        {
            for (int entry = 0; entry < row.Length; entry++)
                Note(row.Columns[entry], row.Values[entry], -row.Upper);
        }
    }

    /// <summary>A new start within these ranges, with whole integers.</summary>
    public double[] Next(Interval[] ranges)
    {
        int draws = 1 << (MostDrawsPower - (made++ % (MostDrawsPower + 1)));
        (double[]? best, double bestMerit) = (null, double.NaN);
        bool movesBest = incumbent.Best is not null && made % StartsPerMove == 0 && problem.VariableCount > 2;
        for (int count = 0; count < draws || (double.IsNaN(bestMerit) && count < 1 << MostDrawsPower); count++)
        {
            // In many variables, a draw far out in each is hopeless, so one draw keeps to one spread.
            double spread = random.Next();
            double keptShare = movesBest ? LeastKeptShare + (FurtherKeptShare * random.Next()) : 0;
            for (int variable = 0; variable < problem.VariableCount; variable++)
                draw[variable] =
                    random.Next() < keptShare ? incumbent.Best!.Point[variable] : Draw(variable, ranges[variable], spread);
            rounder.Round(draw);
            double merit = rounder.Infeasibility == 0 ? rounder.Objective : InfeasibilityWeight * rounder.Infeasibility;
            if (best is null || (double.IsFinite(merit) && !(merit >= bestMerit)))
                (best, bestMerit) = (rounder.Point.ToArray(), double.IsFinite(merit) ? merit : double.NaN);
        }

        return best!;
    }

    /// <summary>Of <c>slope·column + offset</c>: where it is zero, or else where it is 1.</summary>
    private void Note(int column, double slope, double offset)
    {
        double landmark = offset != 0 ? -offset / slope : 1 / Math.Abs(slope);
        if (!double.IsNormal(landmark))
            return;
        if (column < problem.VariableCount && landmarks[column].Count < MostSizes)
            landmarks[column].Add(landmark);
        if (sizes.Count < MostSizes)
            sizes.Add(Math.Abs(landmark));
    }

    private double Draw(int variable, Interval range, double spread)
    {
        const int Tries = 4;
        bool isWide = !range.IsFinite || range.Magnitude > WideRange * (range.Mignitude > 0 ? range.Mignitude : 1);
        for (int attempt = 0; attempt < Tries && isWide && (!range.IsFinite || random.Next() < OpenChance); attempt++)
        {
            if (DrawOpen(variable, spread) is double value && range.Contains(value))
                return value;
        }

        return range.IsFinite ? range.Lower + (random.Next() * (range.Upper - range.Lower))
            : double.IsFinite(range.Lower) ? range.Lower + Math.Abs(DrawOpen(variable, spread))
            : range.Upper - Math.Abs(DrawOpen(variable, spread));
    }

    private double DrawOpen(int variable, double spread)
    {
        const double MostDecades = 5;
        double kind = random.Next(), sign = random.Next() < PositiveChance ? 1 : -1;
        List<double> own = landmarks[variable];
        if (kind < NearLandmark && own.Count > 0)
        {
            (double first, double second) = (Pick(own), Pick(own));
            return kind < BetweenLandmarks
                ? first + (((2 * random.Next()) - 0.5) * (second - first))
                : sign * first * Decades(1);
        }

        bool isNearSize = kind < NearSize && spread > LeastSpreadForSizes;
        return sign * (isNearSize ? Pick(sizes) * Decades(1) : Decades(0.5 + (MostDecades * spread * spread)));
    }

    private double Pick(List<double> values) => values[(int)(random.Next() * values.Count)];

    /// <summary>A factor of up to this many powers of ten, either way.</summary>
    private double Decades(double most) => Math.Pow(10, most * ((2 * random.Next()) - 1));
}
