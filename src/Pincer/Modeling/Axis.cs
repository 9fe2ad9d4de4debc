using System.Globalization;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>What one index runs over: a range of whole numbers, or a set of labels.</summary>
internal sealed class Axis
{
    private readonly Dictionary<string, int>? positions;
    private double[]? numbers;

    public Axis(long first, long count) => (First, Count) = (first, count);

    /// <param name="labels">In order.</param>
    /// <param name="positions">The position of each.</param>
    public Axis(List<string> labels, Dictionary<string, int> positions) =>
        (Labels, this.positions, Count) = (labels, positions, labels.Count);

    /// <summary>The first index of a range; 0 for labels.</summary>
    public long First { get; }

    public long Count { get; }

    public IReadOnlyList<string>? Labels { get; }

    /// <summary>The header of the CSV column that the labels were read from.</summary>
    public string? Header { get; init; }

    /// <summary>Whether this is just one label that was typed in quotes.</summary>
    public bool IsLiteral { get; private init; }

    /// <summary>Each label as a number, such as a year; NaN for one that is none.</summary>
    public double[] Numbers => numbers ??= [.. Labels!.Select(NumberOf)];

    public static Axis Literal(string label) => new([label], new(StringComparer.Ordinal) { [label] = 0 }) { IsLiteral = true };

    /// <summary>The position of an index that is given as text, or -1.</summary>
    public long Find(string text) => positions is null ? Find(NumberOf(text)) : positions.GetValueOrDefault(text, -1);

    /// <summary>The position of an index that is given as a number, or -1.</summary>
    public long Find(double index) =>
        positions is not null ? Find(Wording.Number(index))
        : index >= First && index - First < Count && index == Math.Floor(index) ? (long)index - First : -1;

    public string Name(long position) => Labels?[(int)position] ?? (First + position).ToString(CultureInfo.InvariantCulture);

    /// <summary>Whether both hold the same indices, in any order.</summary>
    public bool Matches(Axis other) =>
        this == other
            || (Count == other.Count && First == other.First
                && (positions is null ? other.Labels is null : other.Labels?.All(positions.ContainsKey) == true));

    public override string ToString() =>
        Labels is null
            ? $"{Name(0)}..{Name(Count - 1)}"
            : $"{{{Wording.Some(Labels).Replace("`", "", StringComparison.Ordinal)}}}";

    private static double NumberOf(string label) =>
        double.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number
            : double.NaN;
}
