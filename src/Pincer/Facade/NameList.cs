using System.Collections;

namespace Pincer.Facade;

/// <summary>Names that are made when first read, and indexed when first looked up. Threads may race to do either.</summary>
internal sealed class NameList(int count, Func<int, string> nameOf) : IReadOnlyList<string>
{
    private readonly string?[] names = new string?[count];
    private volatile Dictionary<string, int>? indices;

    public int Count => names.Length;

    public string this[int index] => names[index] ??= nameOf(index);

    /// <summary>The name's position, or -1.</summary>
    public int IndexOf(string name) => (indices ??= Index()).GetValueOrDefault(name, -1);

    public int Require(string name) =>
        IndexOf(name) is >= 0 and var index ? index : throw new KeyNotFoundException($"There is no '{name}' among {Sample()}.");

    public IEnumerator<string> GetEnumerator()
    {
        for (int index = 0; index < Count; index++)
            yield return this[index];
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private string Sample() => Count == 0 ? "no names" : string.Join(", ", this.Take(8)) + (Count > 8 ? " and the rest" : "");

    private Dictionary<string, int> Index()
    {
        var index = new Dictionary<string, int>(Count);
        for (int position = 0; position < Count; position++)
            index.TryAdd(this[position], position);
        return index;
    }
}
