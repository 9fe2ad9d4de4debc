using System.Globalization;
using Pincer.Common;

namespace Pincer.Formats;

/// <summary>Writes the answer to a <c>.nl</c> file, in the text form that every reader accepts.</summary>
internal static class SolFile
{
    /// <param name="writer">Where the file's text goes.</param>
    /// <param name="source">The model that was solved.</param>
    /// <param name="status">How the solve ended.</param>
    /// <param name="message">What the modelling tool shows its user.</param>
    /// <param name="point">By variable; null when there is none.</param>
    /// <param name="multipliers">By row of the model, as gains; null when there are none.</param>
    public static void Write(
        TextWriter writer, NlFile source, SolutionStatus status, string message, double[]? point, double[]? multipliers)
    {
        NlHeader header = source.Header;
        double[] values = point is not null && Array.TrueForAll(point, double.IsFinite) ? point : [];
        double[] duals = multipliers is not null && Array.TrueForAll(multipliers, double.IsFinite)
            ? Duals(source, multipliers)
            : [];

        // A blank line ends the message. The counts are part of the options, so a file that had none gets the usual ones.
        int[] options = header.Options is [] ? [1, 1, 0] : header.Options;
        writer.Write($"{message.ReplaceLineEndings(" ")}\n\nOptions\n");
        WriteNumbers(writer, [options.Length + (header.BoundTolerance is null ? 0 : 2), .. options]);
        WriteNumbers(writer, [header.Constraints, duals.Length, header.Variables, values.Length]);
        if (header.BoundTolerance is { } tolerance)
            WriteNumbers(writer, [tolerance]);
        WriteNumbers(writer, duals);
        WriteNumbers(writer, values);
        writer.Write(string.Create(CultureInfo.InvariantCulture, $"objno 0 {Code(status, values.Length > 0)}\n"));
    }

    /// <summary>Adds the duals of the variables' bounds, under the names that Pyomo and JuMP know from Ipopt.</summary>
    public static void WriteBoundDuals(TextWriter writer, NlFile source, double[] lower, double[] upper)
    {
        WriteSuffix(writer, "ipopt_zU_out", source.Model.Variables.Upper, upper);
        WriteSuffix(writer, "ipopt_zL_out", source.Model.Variables.Lower, lower);
    }

    private static void WriteSuffix(TextWriter writer, string name, double[] bounds, double[] duals)
    {
        const int RealValuesOfVariables = 4;
        int[] bounded = [.. Enumerable.Range(0, bounds.Length).Where(variable => double.IsFinite(bounds[variable]))];
        if (bounded.Length == 0)
            return;
        writer.Write(string.Create(
            CultureInfo.InvariantCulture, $"suffix {RealValuesOfVariables} {bounded.Length} {name.Length + 1} 0 0\n{name}\n"));
        foreach (int variable in bounded)
            writer.Write(string.Create(CultureInfo.InvariantCulture, $"{variable} {ExactDigits.Of(duals[variable] + 0.0)}\n"));
    }

    // Pyomo loads a point under a limit's code without calling it optimal, and drops one under a failure's.
    private static int Code(SolutionStatus status, bool hasPoint) => status switch
    {
        SolutionStatus.Optimal => 0,
        SolutionStatus.Infeasible => 200,
        SolutionStatus.Unbounded => 300,
        SolutionStatus.Limit => 400,
        SolutionStatus.Stalled when hasPoint => 450,
        _ => 500,
    };

    // A dual is the objective's slope by the constraint's right side, whichever way the objective points.
    private static double[] Duals(NlFile source, double[] multipliers)
    {
        var duals = new double[source.Header.Constraints];
        for (int row = 0; row < source.Rows.Count; row++)
        {
            (int constraint, bool isLowerSide) = source.Rows[row];
            duals[constraint] += source.Model.Sign * (isLowerSide ? multipliers[row] : -multipliers[row]);
        }

        return duals;
    }

    private static void WriteNumbers(TextWriter writer, ReadOnlySpan<double> numbers)
    {
        foreach (double number in numbers)
        {
            writer.Write(ExactDigits.Of(number));
            writer.Write('\n');
        }
    }
}
