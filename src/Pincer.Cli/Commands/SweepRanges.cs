using System.Globalization;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Commands;

/// <summary>Reads what follows <c>--over</c>: a range, a list, or a file of cases.</summary>
internal static class SweepRanges
{
    public const string Forms = "NAME=FROM:TO:STEP, NAME=1,2,5 or a CSV file of cases";
    private const int MostValues = 10_000_000;

    /// <summary>The grid of them all; the last changes fastest.</summary>
    public static SweepCases Read(IReadOnlyList<string> ranges, Problem problem)
    {
        if (ranges.Count == 0)
            throw new UsageException($"sweep needs --over with {Forms}");
        try
        {
            return ranges.Select(range => Read(range, problem)).Aggregate((outer, inner) => outer.Cross(inner));
        }
        catch (ArgumentException fault)
        {
            throw new UsageException(fault.Message);
        }
    }

    private static SweepCases Read(string range, Problem problem)
    {
        if (File.Exists(range) || range.EndsWith(".csv", StringComparison.OrdinalIgnoreCase))
            return SweepCases.Load(range, problem);
        if (range.LastIndexOf('=') <= 0)
            throw new UsageException($"--over takes {Forms}, not '{range}'");
        (string name, string text) = FlagValues.Assignment("--over", range);
        string flag = "--over " + name;
        return SweepCases.Over(name, text.Split(':') switch
        {
            [var list] when !list.Contains("..", StringComparison.Ordinal) => FlagValues.List(flag, list.Trim('[', ']')),
            [var from, var to, var step] =>
                Steps(flag, FlagValues.Number(flag, from), FlagValues.Number(flag, to), FlagValues.Number(flag, step)),
            _ => throw new UsageException($"{flag} takes a range as FROM:TO:STEP, such as 0:1:0.1, not '{text}'"),
        });
    }

    private static double[] Steps(string flag, double from, double to, double step)
    {
        double steps = (to - from) / step;
        if (step == 0 || steps < 0)
            throw new UsageException(
                $"{flag}: steps of {Numbers.Full(step)} never lead from {Numbers.Full(from)} to {Numbers.Full(to)}");
        if (steps >= MostValues)
            throw new UsageException($"{flag} has more than {Numbers.Whole(MostValues)} values; the order is FROM:TO:STEP");
        if (steps is > 0 and < 1 - 1e-9)
            throw new UsageException(
                $"{flag}: the step {Numbers.Full(step)} is longer than the range; the order is FROM:TO:STEP");

        // Counting in units of the last decimal typed makes 0:1:0.1 give 0.3, and not 0.30000000000000004.
        int exponent = Math.Min(LastDecimal(from), LastDecimal(step));
        (double first, double stride) = (Math.Round(Scale(from, -exponent)), Math.Round(Scale(step, -exponent)));
        bool isExact = Math.Abs(first) + Math.Abs(stride) * (steps + 1) < 1e15;
        double slip = 1e-9 + 1e-15 * Math.Max(Math.Abs(from), Math.Abs(to)) / Math.Abs(step);
        return [.. Enumerable.Range(0, (int)(steps + Math.Min(slip, 0.5)) + 1)
            .Select(index => isExact ? ScaleWhole(first + index * stride, exponent) : from + index * step)];
    }

    /// <summary>The power of ten of a number's last digit, when it is written as briefly as it can be.</summary>
    private static int LastDecimal(double value)
    {
        (string figures, int exponent) = Parts(value);
        return value == 0 ? int.MaxValue : exponent - (figures.Split('.') is [_, var fraction] ? fraction.Length : 0);
    }

    // Powers of ten up to the 22nd are exact, so one operation rounds as reading the decimal would, and far sooner.
    private static double ScaleWhole(double whole, int decades) =>
        Math.Abs(decades) > 22 ? Scale(whole, decades)
        : decades < 0 ? whole / double.Exp10(-decades)
        : whole * double.Exp10(decades);

    private static double Scale(double value, int decades)
    {
        (string figures, int exponent) = Parts(value);
        return double.Parse(figures + "e" + Numbers.Whole(exponent + decades), CultureInfo.InvariantCulture);
    }

    private static (string Figures, int Exponent) Parts(double value)
    {
        string[] parts = value.ToString("R", CultureInfo.InvariantCulture).Split('E');
        return (parts[0], parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0);
    }
}
