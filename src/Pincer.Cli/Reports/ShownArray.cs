using System.Globalization;

namespace Pincer.Cli.Reports;

/// <summary>An array with at least one element, for a table or a picture.</summary>
/// <param name="Name">Without indices.</param>
/// <param name="IsVariable">False for a formula.</param>
/// <param name="Indices">Of each element.</param>
/// <param name="Values">Of each element.</param>
internal sealed record ShownArray(string Name, bool IsVariable, IReadOnlyList<string>[] Indices, double[] Values)
{
    // Far below the largest element, a value is what an interior point leaves of a zero.
    private const double ZeroShare = 1e-7;

    public int Rank => Indices[0].Count;

    public int Count => Values.Length;

    public double Largest { get; } = Values.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();

    /// <summary>Whether at least half of it is zero.</summary>
    public bool IsSparse => 2 * Values.Count(IsZero) >= Count;

    public bool IsYesOrNo => Array.TrueForAll(Values, value => value is 0 or 1);

    /// <summary>An index as a number, such as a step or a year; NaN for a label.</summary>
    public static double NumberOf(string index) =>
        double.TryParse(index, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number
            : double.NaN;

    public bool IsZero(double value) => Math.Abs(value) <= ZeroShare * Largest;

    /// <summary>What one index runs over: numbers in rising order, and labels as they first come.</summary>
    public string[] Axis(int position)
    {
        string[] labels = [.. Indices.Select(index => index[position]).Distinct()];
        return IsNumeric(position) ? [.. labels.OrderBy(NumberOf)] : labels;
    }

    public bool IsNumeric(int position) => Array.TrueForAll(Indices, index => !double.IsNaN(NumberOf(index[position])));

    /// <summary>The elements of two indices by row and column.</summary>
    public Dictionary<(string Row, string Column), double> Cells() =>
        Indices.Zip(Values).DistinctBy(cell => (cell.First[0], cell.First[1]))
            .ToDictionary(cell => (cell.First[0], cell.First[1]), cell => cell.Second);
}
