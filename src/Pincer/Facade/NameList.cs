using System.Collections;
using Pincer.Common;
using Pincer.Modeling;

namespace Pincer.Facade;

/// <summary>Names that are made when first read, and indexed when first looked up. Threads may race to do either.</summary>
internal sealed class NameList(int count, Func<int, string> nameOf) : IReadOnlyList<string>
{
    private readonly string?[] names = new string?[count];
    private volatile Dictionary<string, int>? indices;
    private volatile Dictionary<string, List<int>>? arrays;

    public int Count => names.Length;

    public string this[int index] => names[index] ??= nameOf(index);

    /// <summary>The name's position, or -1.</summary>
    public int IndexOf(string name) => (indices ??= Index()).GetValueOrDefault(name, -1);

    public int Require(string name) =>
        IndexOf(name) is >= 0 and var index ? index : throw new KeyNotFoundException($"There is no '{name}' among {Sample()}.");

    /// <summary>The positions of an array's elements; null if there is no such array.</summary>
    public IReadOnlyList<int>? ElementsOf(string array) => (arrays ??= IndexArrays()).GetValueOrDefault(array);

    /// <summary>What a name stands for, if these are the names of variables.</summary>
    public Meaning MeaningOf(string name) =>
        IndexOf(name) >= 0 ? Meaning.Variable : ElementsOf(name) is null ? Meaning.Unknown : Meaning.Variables;

    /// <summary>A whole array is set before its elements, whatever order they came in.</summary>
    public IEnumerable<KeyValuePair<string, T>> ArraysFirst<T>(IReadOnlyDictionary<string, T> values) =>
        values.Where(pair => IndexOf(pair.Key) < 0).Concat(values.Where(pair => IndexOf(pair.Key) >= 0));

    /// <summary>The positions that a value is for, with their numbers: by label, in order, or one number for all.</summary>
    /// <param name="name">One of these names, or an array of them.</param>
    /// <param name="value">Labels that the array lacks are left out.</param>
    /// <exception cref="FormulaException">The value does not fit.</exception>
    public IEnumerable<(int Position, double Number)> Match(string name, ParameterValue value)
    {
        int own = IndexOf(name);
        IReadOnlyList<int> positions = own >= 0 ? [own] : ElementsOf(name)!;
        if (value.Shape.Length == 0)
            return positions.Select(position => (position, value.Values[0]));
        if (own >= 0 || value.IsSet || (value.Members is null && value.Values.Length != positions.Count))
        {
            string size = own >= 0 ? "is one number" : $"has {positions.Count} elements";
            throw new FormulaException([new("P311", $"`{name}` {size}, but the value supplied is {value}")]);
        }

        return value.Members is not { } labels
            ? positions.Zip(value.Values)
            : value.Values.Select((number, element) => (Position: IndexOf(name + labels.Subscripts(element)), number))
                .Where(match => match.Position >= 0);
    }

    public IEnumerator<string> GetEnumerator()
    {
        for (int index = 0; index < Count; index++)
            yield return this[index];
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private string Sample() => Count == 0 ? "no names" : string.Join(", ", this.Take(8)) + (Count > 8 ? " and the rest" : "");

    private Dictionary<string, List<int>> IndexArrays()
    {
        Dictionary<string, List<int>> index = [];
        for (int position = 0; position < Count; position++)
        {
            if (IndexText.SplitName(this[position]) is (string array, not null) && !index.TryAdd(array, [position]))
                index[array].Add(position);
        }

        return index;
    }

    private Dictionary<string, int> Index()
    {
        var index = new Dictionary<string, int>(Count);
        for (int position = 0; position < Count; position++)
            index.TryAdd(this[position], position);

        // Labels with commas need their quotes only to tell two names apart.
        for (int position = 0; position < Count; position++)
        {
            if (this[position].Contains('"', StringComparison.Ordinal))
                index.TryAdd(IndexText.WithoutQuotes(this[position]), position);
        }

        return index;
    }
}
