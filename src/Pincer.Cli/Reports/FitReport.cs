using System.Globalization;

namespace Pincer.Cli.Reports;

/// <summary>A fit's estimates, each to the digits that its standard error leaves meaningful, and its goodness.</summary>
internal static class FitReport
{
    private const int MostEstimates = 40;
    private const int ErrorDigits = 2;

    /// <summary>Numbers with more places than these, after the point or before it, take an exponent.</summary>
    private const int MostDecimals = 7, MostWholeDigits = 7;

    public static void Write(Terminal terminal, Solution solution, FitStatistics fit, int digits)
    {
        var table = new Table("parameter", "estimate", "standard error");
        foreach (string name in NaturalOrder.Variables(solution.Problem).Take(MostEstimates))
        {
            (string estimate, string error) = Format(solution[name], fit.StandardErrors[name], digits);
            table.Add(name, estimate, error);
        }

        if (solution.Variables.Count > MostEstimates)
            table.Add($"... {Numbers.Whole(solution.Variables.Count - MostEstimates)} more; --json gives them all");
        table.Write(terminal);
        terminal.Output.WriteLine();
        SafeText.Wrap(Goodness(fit), terminal.Width, indent: 2).ForEach(terminal.Output.WriteLine);
    }

    /// <summary>The error to two digits, and the estimate down to the same place; but to no more than the usual digits.</summary>
    public static (string Estimate, string Error) Format(double value, double error, int digits)
    {
        if (!(error > 0 && double.IsFinite(error)))
            return (Numbers.Round(value, digits), error == 0 ? "0" : "none");
        int lastPlace = Exponent(error, ErrorDigits) - ErrorDigits + 1;
        int shown = value == 0 ? 0 : Exponent(value, digits) - lastPlace + 1;
        if (shown > digits + ErrorDigits)
            return (Numbers.Round(value, digits + ErrorDigits), Numbers.Round(error, ErrorDigits));
        if (lastPlace < -MostDecimals || lastPlace + Math.Max(shown, ErrorDigits) > MostWholeDigits)
            return (Scientific(value, Math.Max(shown, 1)), Scientific(error, ErrorDigits));
        return (ToPlace(value, lastPlace), ToPlace(error, lastPlace));
    }

    /// <summary>"k = 0.512 ± 0.013".</summary>
    public static string WithError(string name, double value, FitStatistics fit)
    {
        (string estimate, string error) = Format(value, fit.StandardErrors[name], Numbers.ValueDigits);
        return $"{name} = {estimate}" + (fit.StandardErrors[name] > 0 ? " ± " + error : "");
    }

    public static string Goodness(FitStatistics fit)
    {
        string freedom = Numbers.Count(fit.DegreesOfFreedom, "degree") + " of freedom";
        string deviation = double.IsNaN(fit.ResidualDeviation)
            ? ""
            : $"residual deviation {Numbers.Round(fit.ResidualDeviation, 4)}{(fit.Sigma is null ? "" : " sigma")} on ";

        // Enough digits to show how far it falls short of 1.
        int digits = fit.RSquared < 1 ? Math.Clamp(1 - (int)Math.Floor(Math.Log10(1 - fit.RSquared)), 4, 12) : 4;
        return deviation + freedom + (double.IsNaN(fit.RSquared) ? "" : ", R² " + Numbers.Round(fit.RSquared, digits));
    }

    /// <summary>Of the leading digit, once the value is rounded to so many.</summary>
    private static int Exponent(double value, int digits)
    {
        string text = Scientific(value, digits);
        return int.Parse(text.AsSpan(text.IndexOf('e', StringComparison.Ordinal) + 1), CultureInfo.InvariantCulture);
    }

    private static string Scientific(double value, int digits) =>
        (value + 0.0).ToString("0." + new string('0', digits - 1) + "e+00", CultureInfo.InvariantCulture);

    private static string ToPlace(double value, int place)
    {
        double unit = Math.Pow(10, place), rounded = (Math.Round(value / unit) * unit) + 0.0;
        return rounded.ToString("F" + Numbers.Whole(Math.Max(-place, 0)), CultureInfo.InvariantCulture);
    }
}
