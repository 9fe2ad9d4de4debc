using Pincer.Formats;

namespace Pincer;

/// <summary>The cases of a sweep: for each, a value of every name. A grid takes no memory for its size.</summary>
public sealed class SweepCases
{
    private readonly Func<int, double[]> values;
    private readonly Func<int, string>? label;

    private SweepCases(string[] names, int count, Func<int, double[]> values, string? labelName = null, Func<int, string>? label = null)
    {
        if (names.GroupBy(name => name).FirstOrDefault(same => same.Count() > 1) is { } repeated)
            throw new ArgumentException($"'{repeated.Key}' is swept twice");
        (Names, Count, this.values, LabelName, this.label) = (names.AsReadOnly(), count, values, labelName, label);
    }

    /// <summary>The parameters or variables that each case sets.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>How many cases there are.</summary>
    public int Count { get; }

    /// <summary>The heading of the column that names the cases, if they came from a file that has one.</summary>
    public string? LabelName { get; }

    /// <summary>A case for each value of one name. The values are copied.</summary>
    public static SweepCases Over(string name, IEnumerable<double> values)
    {
        ArgumentNullException.ThrowIfNull(name);
        double[] copy = [.. values ?? throw new ArgumentNullException(nameof(values))];
        return new SweepCases([name], copy.Length, index => [copy[index]]);
    }

    /// <summary>
    /// A case for each row of a CSV file whose headings are the names. A first column without numbers names the cases. An empty
    /// cell is NaN, which makes its case invalid.
    /// </summary>
    /// <exception cref="FormulaException">The file cannot be read as such a table.</exception>
    public static SweepCases Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return CaseFile.Read(path) is var (names, columns, labelName, labels)
            ? new SweepCases(names, columns[0].Length, row => Array.ConvertAll(columns, column => column[row]), labelName, labels)
            : null!;
    }

    /// <summary>Every case of these with every case of <paramref name="inner"/>, which changes fastest.</summary>
    /// <exception cref="ArgumentException">The two share a name, or there would be more than <see cref="int.MaxValue"/> cases.</exception>
    public SweepCases Cross(SweepCases inner)
    {
        ArgumentNullException.ThrowIfNull(inner);
        if ((long)Count * inner.Count > int.MaxValue)
            throw new ArgumentException("the grid has more than two billion cases");
        return new SweepCases(
            [.. Names, .. inner.Names],
            Count * inner.Count,
            index => [.. values(index / inner.Count), .. inner.values(index % inner.Count)],
            LabelName ?? inner.LabelName,
            label is not null ? index => label(index / inner.Count) : inner.label is { } own ? index => own(index % inner.Count) : null);
    }

    /// <summary>A new array of a case's values, in the order of <see cref="Names"/>.</summary>
    public double[] Values(int index) => values(Checked(index));

    /// <summary>A case's name, or null if there is no <see cref="LabelName"/>.</summary>
    public string? Label(int index) => label?.Invoke(Checked(index));

    private int Checked(int index) => index >= 0 && index < Count ? index : throw new ArgumentOutOfRangeException(nameof(index));
}
