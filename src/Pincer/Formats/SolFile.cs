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
        writer.Write(string.Create(CultureInfo.InvariantCulture, $"objno 0 {Code(status)}\n"));
    }

    private static int Code(SolutionStatus status) => status switch
    {
        SolutionStatus.Optimal => 0,
        SolutionStatus.Infeasible => 200,
        SolutionStatus.Unbounded => 300,
        SolutionStatus.Limit => 400,
        _ => 500,
    };

    // A dual is the objective's slope by the constraint's right side, whichever way the objective points.
    private static double[] Duals(NlFile source, double[] multipliers)
    {
        var duals = new double[source.Header.Constraints];
        for (int row = 0; row < multipliers.Length; row++)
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
