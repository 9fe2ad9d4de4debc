using System.Collections;

namespace Pincer.Facade;

/// <summary>An array seen as a dictionary that keeps its order.</summary>
internal sealed class NamedValues(NameList names, double[] values) : IReadOnlyDictionary<string, double>
{
    public static NamedValues Empty { get; } = new(new NameList(0, _ => ""), []);

    public int Count => values.Length;

    public IEnumerable<string> Keys => names;

    public IEnumerable<double> Values => Array.AsReadOnly(values);

    public double this[string key] => values[names.Require(key)];

    /// <summary>The elements of an array in order; null if there is no such array.</summary>
    public IEnumerable<KeyValuePair<string, double>>? ElementsOf(string array) =>
        names.ElementsOf(array)?.Select(index => KeyValuePair.Create(names[index], values[index]));

    public bool ContainsKey(string key) => names.IndexOf(key) >= 0;

    public bool TryGetValue(string key, out double value)
    {
        int index = names.IndexOf(key);
        value = index >= 0 ? values[index] : 0;
        return index >= 0;
    }

    public IEnumerator<KeyValuePair<string, double>> GetEnumerator()
    {
        for (int index = 0; index < values.Length; index++)
            yield return new(names[index], values[index]);
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
