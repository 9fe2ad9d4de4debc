using Pincer.Facade;
using Pincer.Formats;

namespace Pincer;

/// <summary>The cases of a sweep: for each, a value of every name. A grid takes no memory for its size.</summary>
public sealed class SweepCases
{
    private readonly Func<int, double[]> values;

    private SweepCases(string[] names, int count, Func<int, double[]> values)
    {
        if (names.GroupBy(name => name).FirstOrDefault(same => same.Count() > 1) is { } repeated)
            throw new ArgumentException($"'{repeated.Key}' is swept twice");
        (Names, Count, this.values) = (names.AsReadOnly(), count, values);
    }

    /// <summary>The parameters or variables that each case sets.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>How many cases there are.</summary>
    public int Count { get; }

    /// <summary>The heading of the column that names the cases, if they came from a file that has one.</summary>
    public string? LabelName { get; private init; }

    /// <summary>What in their file may have been read otherwise than it was meant.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; private init; } = [];

    /// <summary>For each case, what is wrong with it where it was written, if anything.</summary>
    internal Func<int, Diagnostic?> Faults { get; private init; } = _ => null;

    private Func<int, string?> Labels { get; init; } = _ => null;

    /// <summary>A case for each value of one name. The values are copied.</summary>
    public static SweepCases Over(string name, IEnumerable<double> values)
    {
        ArgumentNullException.ThrowIfNull(name);
        double[] copy = [.. values ?? throw new ArgumentNullException(nameof(values))];
        return new SweepCases([name], copy.Length, index => [copy[index]]);
    }

    /// <summary>
    /// A case for each row of a CSV file whose headings are the names. A first column without numbers names the cases. A cell
    /// without a number is NaN, and makes its case invalid.
    /// </summary>
    /// <exception cref="FormulaException">The file cannot be read as such a table.</exception>
    public static SweepCases Load(string path) => Read(path, null);

    /// <summary>
    /// As <see cref="Load(string)"/>, with the headings matched to a problem's names in any letter case. Of the other columns the
    /// first names the cases, those of text are passed over, and one of numbers is refused.
    /// </summary>
    /// <exception cref="FormulaException">The file cannot be read as such a table.</exception>
    public static SweepCases Load(string path, Problem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        return Read(path, problem.SettableNames());
    }

    /// <summary>Every case of these with every case of <paramref name="inner"/>, which changes fastest.</summary>
    /// <exception cref="ArgumentException">
    /// The two share a name, or there would be more than <see cref="int.MaxValue"/> cases.
    /// </exception>
    public SweepCases Cross(SweepCases inner)
    {
        ArgumentNullException.ThrowIfNull(inner);
        if ((long)Count * inner.Count > int.MaxValue)
            throw new ArgumentException("the grid has more than two billion cases");
        return new SweepCases(
            [.. Names, .. inner.Names],
            Count * inner.Count,
            index => [.. values(index / inner.Count), .. inner.values(index % inner.Count)])
        {
            Warnings = [.. Warnings, .. inner.Warnings],
            LabelName = LabelName ?? inner.LabelName,
            Labels = index => Labels(index / inner.Count) ?? inner.Labels(index % inner.Count),
            Faults = index => Faults(index / inner.Count) ?? inner.Faults(index % inner.Count),
        };
    }

    /// <summary>A new array of a case's values, in the order of <see cref="Names"/>.</summary>
    public double[] Values(int index) => values(Checked(index));

    /// <summary>A case's name, or null if there is no <see cref="LabelName"/>.</summary>
    public string? Label(int index) => Labels(Checked(index));

    private int Checked(int index) => index >= 0 && index < Count ? index : throw new ArgumentOutOfRangeException(nameof(index));

    private static SweepCases Read(string path, IReadOnlyCollection<string>? known)
    {
        ArgumentNullException.ThrowIfNull(path);
        CsvTable table = CsvTable.Load(path);
        (int label, int[] columns, string[] names) = CaseColumns.Of(table, known);
        double[][] numbers = Array.ConvertAll(columns, column => table.Numbers(column));
        return new SweepCases(names, table.RowCount, row => Array.ConvertAll(numbers, column => column[row]))
        {
            LabelName = label < 0 ? null : table.Headers[label] is [_, ..] heading ? heading : "case",
            Labels = row => label < 0 ? null : table.Text(row, label),
            Faults = row => Array.FindIndex(numbers, column => double.IsNaN(column[row])) is >= 0 and int index
                ? table.Explain(row, columns[index]) with { Mend = null }
                : null,
            Warnings =
            [
                .. table.Grid.Warning is { } guess ? [guess] : Array.Empty<Diagnostic>(),
                .. columns.SelectMany(column => CsvDoubts.OfNumbers(table, column)),
            ],
        };
    }
}
