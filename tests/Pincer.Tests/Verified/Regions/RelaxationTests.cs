using Pincer.Functions;
using Pincer.Intervals;
using Pincer.Tests.Functions;
using Pincer.Tests.Intervals;
using Pincer.Tests.Search;
using Pincer.Verified.Regions;
using Pincer.Verified.Regions.Form;
using Pincer.Verified.Regions.Relaxations;

namespace Pincer.Tests.Verified.Regions;

/// <summary>The reformulation, the contractor and every estimator keep a point of a random box.</summary>
public class RelaxationTests
{
    private static readonly string[] Arguments = ["x", "x", "x", "-x", "2x - 1", "0.3 - 0.1x", "x + y"];

    private static Interval[] Corner => [new(0, 3), new(0, 3)];

    public static TheoryData<string> Functions => [.. UnaryFunctions.All.Select(function => function.Name)];

    [Theory]
    [MemberData(nameof(Functions))]
    public void Every_function_keeps_the_point(string name) =>
        Seeds.Check(30, random => new SampledBox(random, $"{name}({random.Pick(Arguments)})"), KeepsPoint);

    [Theory]
    [InlineData("x^2", "x^3", "x^4", "x^7", "(2x - 1)^3", "x^-1", "x^-2", "(0.3 - x)^-3", "x^0.5", "x^1.5", "x^-0.5", "x^(1/3)")]
    [InlineData("x*y", "x/y", "(x + 1)*(y - 0.1)", "(x + y)*(x - y)", "x*y/x", "x^0.5*x^1.5", "(x^2)^0.5", "x*log(x)")]
    [InlineData("max(x, y)", "min(x, y)", "max(x, 2y, 1)", "pos(x)", "min(x, -x, y)")]
    [InlineData("x^y", "2^x", "0.5^x", "atan2(x, y)", "atan2(x, -1)", "atan2(1, x)", "huber(x, 1)", "huber(x, y)")]
    [InlineData("norm(x, y)", "logsumexp(x, y)", "x^2/y", "sqrt(x*y)", "x^0.3*y^0.7")]
    [InlineData("abs(x)", "abs(1 - x)", "sqrt(abs(x))", "sqrt(abs(x)*y)", "sqrt(x)*sqrt(y)", "exp(sqrt(x)^2)", "cbrt(x*y)")]
    [InlineData("y*exp(x/y)", "y*log(1 + x/y)", "y*(x/y)^3")]
    public void Every_operation_keeps_the_point(params string[] formulas) =>
        Seeds.Check(200, random => new SampledBox(random, random.Pick(formulas)), KeepsPoint);

    [Fact]
    public void Nested_formulas_keep_the_point() =>
        Seeds.Check(400, random => new SampledBox(random, new RandomFormulas(random).Formula(2)), KeepsPoint);

    /// <summary>Each of these has a kink, or an infinite slope at a zero rate, in the corner of the box.</summary>
    [Theory]
    [InlineData("abs(-x)")]
    [InlineData("exp(abs(-x - y))")]
    [InlineData("x^0.3*y^0.7")]
    [InlineData("sqrt(x*y)")]
    [InlineData("(x^2)^0.25")]
    public void A_cut_from_the_origin_holds_inside_the_box(string formula) =>
        KeepsPoint(new(new Random(1), formula) { IsXWhole = false, Point = [1, 2], Box = Corner, Part = Corner });

    private static void KeepsPoint(SampledBox sample)
    {
        if (sample.Reformulate() is not { } problem)
            return;
        var values = new Interval[problem.Columns.Length];
        (values[0], values[1]) = (sample.Point[0], sample.Point[1]);
        problem.Enclose(values);
        Assert.False(problem.IsInfeasible || Array.Exists(values, value => value.IsEmpty), "The reformulation has no value.");
        if (!Array.TrueForAll(values, value => value.IsFinite))
            return;
        Interval objective = problem.ObjectiveOffset;
        for (int entry = 0; entry < problem.Objective.Length; entry++)
        {
            Interval weight = problem.Objective.Values[entry] * (1 + (problem.Objective.Uncertainty * Interval.Unit));
            objective += weight * values[problem.Objective.Columns[entry]];
        }

        Assert.True(objective.Lower <= PlantedModel.ValueAt(sample.Text, sample.Point).Upper, "The objective has grown.");
        var region = new Region(problem);
        Estimator[] estimators = [.. EstimatorsOf(problem, sample.Random)];
        AssertRowsHold(problem, estimators, region, values, sample);
        Contract(problem, region, values, sample);
        AssertRowsHold(problem, estimators, region, values, sample);
    }

    /// <summary>Narrows the variables to the part, and some other columns round their values, so that inverses run too.</summary>
    private static void Contract(ExtendedProblem problem, Region region, Interval[] values, SampledBox sample)
    {
        var contractor = new Contractor(problem, region);
        contractor.WakeAll();
        for (int column = 0; column < values.Length; column++)
        {
            Interval allowed = column < problem.VariableCount ? sample.Part[column]
                : sample.Random.Next(2) == 0 ? Interval.Entire
                : values[column] + new Interval(-sample.Reach(), sample.Reach());
            Assert.True(contractor.Restrict(column, allowed) && contractor.Propagate(), $"Column {column} in {allowed} fails.");
        }

        for (int column = 0; column < values.Length; column++)
            Assert.False(values[column].Intersect(region.Ranges[column]).IsEmpty, $"Column {column} is {region.Ranges[column]}.");
    }

    private static IEnumerable<Estimator> EstimatorsOf(ExtendedProblem problem, Random random)
    {
        var planes = new TangentPlanes(problem, default);
        Sides[] sides = [Sides.Below, Sides.Above];
        foreach ((int column, Sides side) in problem.Nonlinear.SelectMany(_ => sides, (column, side) => (column, side)))
        {
            yield return problem.Columns[column].Kind switch
            {
                ColumnKind.Product => new ProductEstimator(problem, column, side),
                ColumnKind.Curve => new CurveEstimator(problem, column, side, keepsTangents: random.Next(2) == 0),
                ColumnKind.Max => new MaxEstimator(problem, column, side),
                _ => new BinaryEstimator(problem, column, side),
            };
            if (problem.Perspectives.ContainsKey(column))
                yield return new PerspectiveEstimator(problem, column, side);
            if (planes.TryEstimate(column, side) is { } whole)
                yield return whole;
        }
    }

    /// <summary>A cut at the point itself is the tightest there, and so shows a fault of rounding.</summary>
    private static void AssertRowsHold(
        ExtendedProblem problem, Estimator[] estimators, Region region, Interval[] values, SampledBox sample)
    {
        Bounds[] exact = [.. values.Select((value, column) => ValueOf(problem.Columns[column], value, values))];
        double[] here = Array.ConvertAll(values, value => value.Middle);
        double[] elsewhere = [.. here.Select((value, column) => Math.Clamp(
            value + (sample.Random.Pick(1, -1) * Math.Min(sample.Reach(), 1e3)),
            region.Ranges[column].Lower,
            region.Ranges[column].Upper))];
        double[] nearZero = Array.ConvertAll(region.Ranges, range => Math.Clamp(0, range.Lower, range.Upper));
        double[][] points = [here, elsewhere, nearZero];
        var writer = new RowWriter(values.Length);
        Assert.All(problem.Rows, row => Assert.True(Bounds.Meet(row, exact), "A sum's row fails."));
        foreach (Estimator estimator in estimators)
        {
            _ = estimator.Refresh(region.Ranges);
            LinearRow?[] rows = [.. estimator.Rows, .. points.Select(point => estimator.Cut(point, region.Ranges, writer))];
            foreach (LinearRow row in rows.OfType<LinearRow>().Where(row => !Bounds.Meet(row, exact)))
            {
                Assert.Fail($"{estimator.GetType().Name}: {string.Join(", ", row.Values.Zip(row.Columns))} "
                    + $">= {row.Lower} fails at {string.Join(", ", values)} in {string.Join(", ", region.Ranges)}");
            }
        }
    }

    /// <summary>From the oracle where it reaches, and else the enclosure, which other tests hold to the oracle.</summary>
    private static Bounds ValueOf(Column column, Interval enclosure, Interval[] values)
    {
        const double SmallestArgument = 1e-30;
        if (column.Curve is not { Unary: { } function } curve || enclosure.IsPoint
            || curve.OuterArgument(values[column.Arguments[0]]) is not { IsPoint: true, Lower: var argument })
            return new(enclosure.Lower, enclosure.Upper);
        (Func<Precise, Precise> oracle, double from, double to) = EnclosureTests.Oracles[function.Name];
        if (!(argument > from && argument < to && Math.Abs(argument) > SmallestArgument))
            return new(enclosure.Lower, enclosure.Upper);
        Precise value = oracle(argument), error = 1e-30 * (1 + Precise.Abs(value));
        return new(value - error, value + error);
    }
}
