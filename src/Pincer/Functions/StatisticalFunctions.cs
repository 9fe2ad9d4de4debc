using Pincer.Intervals;

namespace Pincer.Functions;

/// <summary>The rows of <see cref="UnaryFunctions.All"/> that likelihoods are made of.</summary>
internal static class StatisticalFunctions
{
    public static readonly UnaryFunction Sigmoid = new()
    {
        Spellings = ["sigmoid"],
        Value = SpecialFunctions.Sigmoid,
        Slopes = (x, _) => (SpecialFunctions.Logistic(x).Slope, -SpecialFunctions.Logistic(x).Slope * Math.Tanh(x / 2)),
        Derivative = "sigmoid(x)*sigmoid(-x)",
        Range = x => SpecialFunctions.Rising(SpecialFunctions.Sigmoid, x, 0, 0.5).Intersect(Probabilities),
        SlopeRanges = (x, _) => Proportional(0.25 / Enclosures.Cosh(x / 2).Square(), Enclosures.Rising(Math.Tanh, -x / 2)),
        Inverse = (y, _) => Enclosures.Log(y.Intersect(Probabilities)) - Enclosures.Log(1 - y.Intersect(Probabilities)),
    };

    public static readonly UnaryFunction Erfc = new()
    {
        Spellings = ["erfc"],
        Value = SpecialFunctions.Erfc,
        Slopes = (x, _) => Proportional(-SpecialFunctions.TwoOverRootPi * Math.Exp(-x * x), -2 * x),
        Derivative = "-2*exp(-x^2)/sqrt(pi)",
        Range = x => SpecialFunctions.Rising(negated => SpecialFunctions.Erfc(-negated), -x, 0, 1).Intersect(new(0, 2)),
        SlopeRanges = (x, _) =>
            Proportional(-Enclosures.Around(SpecialFunctions.TwoOverRootPi) * Enclosures.Exp(-x.Square()), -2 * x),
        Inverse = (y, x) => Preimages.Shave(Erfc!.Range, y, x),
    };

    public static readonly UnaryFunction NormalDensity = new()
    {
        Spellings = ["normpdf"],
        Value = SpecialFunctions.NormalDensity,
        Slopes = (x, y) => (-x * y, (x - 1) * y * (x + 1)),
        Derivative = "-x*normpdf(x)",
        Range = Density,
        SlopeRanges = (x, y) => (-x * y, (x.Square() - 1) * y),
        Inverse = (y, x) =>
            Enclosures.WithSize(x, (-2 * Enclosures.Log(y / Enclosures.Around(SpecialFunctions.OverRootTwoPi))).Sqrt()),
    };

    public static readonly UnaryFunction NormalDistribution = new()
    {
        Spellings = ["normcdf"],
        Value = SpecialFunctions.NormalDistribution,
        Slopes = (x, _) => Proportional(SpecialFunctions.NormalDensity(x), -x),
        Derivative = "normpdf(x)",
        Range = x => SpecialFunctions.Rising(SpecialFunctions.NormalDistribution, x, 0, 0.5).Intersect(Probabilities),
        SlopeRanges = (x, _) => Proportional(Density(x), -x),
        Inverse = (y, x) => Preimages.Shave(NormalDistribution!.Range, y, x),
    };

    public static readonly UnaryFunction Gamma = new()
    {
        Spellings = ["gamma"],
        Value = GammaFunctions.Gamma,
        Slopes = GammaFunctions.GammaSlopes,
        Derivative = "gamma(x)*digamma(x)",
        HasPoles = true,
        LastPole = 0,
        Range = GammaFunctions.Gamma,
        SlopeRanges = GammaFunctions.GammaSlopes,
        Inverse = (y, x) => Preimages.Shave(GammaFunctions.Gamma, y, x),
    };

    public static readonly UnaryFunction LogGamma = new()
    {
        Spellings = ["lgamma", "gammaln", "loggamma"],
        Value = GammaFunctions.LogGamma,
        Slopes = (x, _) => (GammaFunctions.Digamma(x), GammaFunctions.Polygamma(1, x)),
        Derivative = "digamma(x)",
        Domain = Interval.Nonnegative,
        Range = GammaFunctions.LogGamma,
        SlopeRanges = (x, _) => (GammaFunctions.Digamma(x), GammaFunctions.Polygamma(1, x)),
        Inverse = (y, x) => Preimages.Shave(GammaFunctions.LogGamma, y, x.Intersect(Interval.Nonnegative)),
    };

    public static readonly UnaryFunction Digamma = new()
    {
        Spellings = ["digamma"],
        Value = GammaFunctions.Digamma,
        Slopes = (x, _) => (GammaFunctions.Polygamma(1, x), -GammaFunctions.Polygamma(2, x)),
        Derivative = "trigamma(x)",
        Domain = Interval.Nonnegative,
        Range = GammaFunctions.Digamma,
        SlopeRanges = (x, _) => (GammaFunctions.Polygamma(1, x), -GammaFunctions.Polygamma(2, x)),
        Inverse = (y, x) => Preimages.Shave(GammaFunctions.Digamma, y, x.Intersect(Interval.Nonnegative)),
    };

    public static readonly UnaryFunction Trigamma = new()
    {
        Spellings = ["trigamma"],
        Value = x => GammaFunctions.Polygamma(1, x),
        Slopes = (x, _) => (-GammaFunctions.Polygamma(2, x), GammaFunctions.Polygamma(3, x)),
        Derivative = null,
        Domain = Interval.Nonnegative,
        Range = x => GammaFunctions.Polygamma(1, x),
        SlopeRanges = (x, _) => (-GammaFunctions.Polygamma(2, x), GammaFunctions.Polygamma(3, x)),
        Inverse = (y, x) => Preimages.Shave(Trigamma!.Range, y, x.Intersect(Interval.Nonnegative)),
    };

    public static readonly UnaryFunction[] All =
        [Sigmoid, Erfc, NormalDensity, NormalDistribution, Gamma, LogGamma, Digamma, Trigamma];

    private static Interval Probabilities => new(0, 1);

    private static Interval Density(Interval x) =>
        SpecialFunctions.Rising(SpecialFunctions.NormalDensity, -x.Abs(), double.NegativeInfinity);

    private static (double, double) Proportional(double first, double ratio) => (first, first * ratio);

    private static (Interval, Interval) Proportional(Interval first, Interval ratio) => (first, first * ratio);
}
