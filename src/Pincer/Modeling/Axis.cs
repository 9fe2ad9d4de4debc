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

    /// <summary>Of a range that counts a table's rows or columns: their labels in the file, if those tell them apart.</summary>
    public Lazy<Axis?>? Captions { get; init; }

    /// <summary>The labels or the captions, if there are any.</summary>
    public Axis? Named => Labels is null ? Captions?.Value : this;

    /// <summary>When the labels stand for the members of a set of tuples: that set.</summary>
    public Shape? Tuples { get; init; }

    /// <summary>Whether these are just the labels that some lanes happen to hold, so that another is no slip.</summary>
    public bool IsPartial { get; private init; }

    /// <summary>Whether this counts the lanes of a scope, in each of which an array has elements of its own.</summary>
    public bool CountsLanes { get; init; }

    /// <summary>Whether this is just one label that was typed in quotes.</summary>
    public bool IsLiteral { get; private init; }

    /// <summary>Each label as a number, such as a year; NaN for one that is none.</summary>
    public double[] Numbers => numbers ??= [.. Labels!.Select(NumberOf)];

    public static Axis Literal(string label) => new([label], new(StringComparer.Ordinal) { [label] = 0 }) { IsLiteral = true };

    /// <summary>The position of an index that is given as text, or -1.</summary>
    public long Find(string text) =>
        positions is not null ? positions.GetValueOrDefault(text, -1)
        : Find(NumberOf(text)) is >= 0 and long position ? position
        : Captions?.Value?.Find(text) ?? -1;

    /// <summary>The position of an index in one lane, or -1.</summary>
    public long Find(Value index, int lane) =>
        index.Labels is null ? Find(index[lane])
        : index.Labels == this ? (long)index[lane] : Find(index.Labels.Name((long)index[lane]));

    /// <summary>The indices at the given positions. Takes over the array.</summary>
    public Value At(double[] places)
    {
        foreach (ref double place in places.AsSpan())
            place += First;
        return Value.Of(places) with { Labels = Labels is null ? null : this };
    }

    /// <summary>The axis of the given labels; null if one is empty or repeated.</summary>
    public static Axis? Of(IEnumerable<string> labels, Shape? tuples = null, bool isPartial = false)
    {
        List<string> list = [.. labels];
        Dictionary<string, int> positions = new(list.Count, StringComparer.Ordinal);
        return list.TrueForAll(label => label.Length > 0 && positions.TryAdd(label, positions.Count))
            ? new(list, positions) { Tuples = tuples, IsPartial = isPartial }
            : null;
    }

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
