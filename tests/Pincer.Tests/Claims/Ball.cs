namespace Pincer.Tests.Claims;

/// <summary>
/// A number with a bound on its error, NaN unless it is surely defined. The claims are checked in these, which share nothing with
/// the product's intervals.
/// </summary>
internal readonly record struct Ball(double Centre, double Radius = 0)
{
    private const double Safety = 1 + 1e-9, Underflow = 1e-300;

    public static Ball Unknown => new(double.NaN, double.NaN);

    public double Low => Radius == 0 ? Centre : Math.BitDecrement(Centre - Radius);

    public double High => Radius == 0 ? Centre : Math.BitIncrement(Centre + Radius);

    public static Ball operator -(Ball a) => a with { Centre = -a.Centre };

    public static Ball operator +(Ball a, Ball b)
    {
        double sum = a.Centre + b.Centre, taken = sum - a.Centre;
        double lost = a.Centre - (sum - taken) + (b.Centre - taken);
        return Checked(sum, a.Radius + b.Radius + Math.Abs(lost));
    }

    public static Ball operator *(Ball a, Ball b)
    {
        double product = a.Centre * b.Centre, lost = Math.Abs(Math.FusedMultiplyAdd(a.Centre, b.Centre, -product));
        if (Math.Abs(product) < Underflow && a != default && b != default)
            lost += Underflow;
        return Checked(product, lost + (Math.Abs(a.Centre) * b.Radius) + (Math.Abs(b.Centre) * a.Radius) + (a.Radius * b.Radius));
    }

    public static Ball Max(Ball a, Ball b) => Checked(Math.Max(a.Centre, b.Centre), Math.Max(a.Radius, b.Radius));

    /// <summary>
    /// A function from its values at the ends and the centre, which is sound while the ball is small beside its bends.
    /// </summary>
    public Ball Apply(Func<double, double> function, double relativeError)
    {
        if (!(Radius <= 1e-4 * Math.Min(1, Math.Abs(Centre))))
            return Unknown;
        double value = function(Centre);
        double change = Radius == 0 ? 0 : Math.Max(Math.Abs(function(Low) - value), Math.Abs(function(High) - value));
        return Checked(value, (2 * change) + (relativeError * Math.Abs(value)) + Underflow);
    }

    private static Ball Checked(double centre, double radius) =>
        double.IsFinite(centre) && double.IsFinite(radius) ? new(centre, radius * Safety) : Unknown;
}
