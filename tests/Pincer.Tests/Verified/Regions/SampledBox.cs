using Pincer.Expressions;
using Pincer.Intervals;
using Pincer.Tests.Search;
using Pincer.Verified.Regions;
using Pincer.Verified.Regions.Form;

namespace Pincer.Tests.Verified.Regions;

/// <summary>A formula in x and y with a point, a random box round that, and a part of the box that holds the point too.</summary>
internal sealed class SampledBox
{
    public SampledBox(Random random, string formula)
    {
        (Random, Formula, IsXWhole) = (random, formula, random.Next(5) == 0);
        Point = [IsXWhole ? Math.Round(Number()) : Number(), Number()];
        Box = Array.ConvertAll(Point, Around);
        Part = [.. Point.Select((value, variable) => Box[variable].Intersect(Around(value)))];
        if (IsXWhole)
            (Box[0], Part[0]) = (Region.Whole(Box[0]), Region.Whole(Part[0]));
    }

    public Random Random { get; }

    public string Formula { get; }

    public bool IsXWhole { get; init; }

    public double[] Point { get; init; }

    public Interval[] Box { get; init; }

    public Interval[] Part { get; init; }

    public string Text => $"var x{(IsXWhole ? " integer" : "")}; var y; min {Formula}";

    /// <summary>Null where the formula has no value at the point.</summary>
    public ExtendedProblem? Reformulate()
    {
        if (!PlantedModel.ValueAt(Text, Point).IsFinite)
            return null;
        Model model = Models.Read(Text);
        return Reformulation.Build(model, Box, null, default);
    }

    /// <summary>A distance: none, endless, or of any size.</summary>
    public double Reach() => Random.Next(8) switch { 0 => 0, 1 => double.PositiveInfinity, _ => Math.Abs(Number()) };

    public override string ToString() =>
        $"{Text} at ({Point[0]:R}, {Point[1]:R}) in {Part[0]} x {Part[1]} of {Box[0]} x {Box[1]}";

    /// <summary>Now and then it ends at zero, where many functions have a kink, a pole or an upright tangent.</summary>
    private Interval Around(double value)
    {
        var range = new Interval(value - Reach(), value + Reach());
        return Random.Next(3) > 0 ? range : range.Intersect(value > 0 ? Interval.Nonnegative : Interval.Nonpositive);
    }

    /// <summary>Often where kinks and poles are, and now and then huge or tiny.</summary>
    private double Number() => Random.Pick(1, 1, -1) * Random.Next(10) switch
    {
        0 => Math.Pow(10, Random.Next(-200, 200)),
        1 => Math.Pow(10, (24 * Random.NextDouble()) - 12),
        2 => Random.Next(5) * Math.PI / 2,
        3 or 4 => Random.Next(7) / 2.0,
        _ => Math.Pow(10, (3 * Random.NextDouble()) - 2),
    };
}
