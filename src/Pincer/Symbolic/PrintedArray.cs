using Pincer.Modeling;
using Pincer.Modeling.Hosting;

namespace Pincer.Symbolic;

/// <summary>A scalar or an array as a printed model declares it.</summary>
internal sealed class PrintedArray
{
    private readonly string[][] indices;
    private readonly Shape shape;

    /// <param name="stem">A name of the language.</param>
    /// <param name="names">Its elements as reports give them, or the one name of a scalar.</param>
    public PrintedArray(string stem, string[] names)
    {
        indices = Array.ConvertAll(names, VariableNames.Subscripts);

        // A comma that some names lack is part of a label.
        if (Array.Exists(indices, tuple => tuple.Length != indices[0].Length))
            indices = Array.ConvertAll(names, name => new[] { Common.IndexText.SplitName(name).Indices! });
        KeepOnOneLine();
        (Stem, shape) = (stem, indices is [[]] ? Shape.Scalar : Labels.SetOf(indices, nameof(names), mustDiffer: false));
    }

    public string Stem { get; }

    /// <summary>The name with the indices that it runs over.</summary>
    public string Head
    {
        get
        {
            if (shape.Rank == 0)
                return Stem;
            string?[] ranges = Array.ConvertAll(shape.Axes, AsRange);
            if (shape.IsDense)
                return $"{Stem}[{string.Join(", ", shape.Axes.Select((axis, place) => ranges[place] ?? AsSet(axis.Labels!)))}]";
            IEnumerable<string> tuples = indices.Select(tuple => $"({string.Join(", ", tuple.Select(VariableNames.Quoted))})");
            return $"{Stem}[{{{string.Join(", ", tuples)}}}]";
        }
    }

    public static string Number(double value) =>
        double.IsFinite(value) ? ConstantSpelling.Digits(value) : value > 0 ? "inf" : "-inf";

    public string Element(int position) => VariableNames.Typed(Stem, indices[position]);

    /// <summary>A number for each element: one for all, a list, or a table.</summary>
    public string Values(double[] values)
    {
        if (!values.AsSpan().ContainsAnyExcept(values[0]))
            return Number(values[0]);
        IEnumerable<string> items = values.Select(Number);
        foreach (int length in shape.IsDense ? shape.Axes.Reverse().Select(axis => (int)axis.Count) : [values.Length])
            items = items.Chunk(length).Select(row => $"[{string.Join(", ", row)}]");
        return items.Single();
    }

    private static string? AsRange(Axis axis) =>
        VariableNames.Index(axis.Labels![0]) is long first
        && axis.Labels.Select((label, place) => VariableNames.Index(label) == first + place).All(follows => follows)
            ? $"{axis.Labels[0]}..{axis.Labels[^1]}"
            : null;

    private static string AsSet(IEnumerable<string> labels) => $"{{{string.Join(", ", labels.Select(VariableNames.Quoted))}}}";

    // The language cannot quote a line break, so such a label takes the nearest spelling that no other has.
    private void KeepOnOneLine()
    {
        HashSet<string> taken = [.. indices.SelectMany(tuple => tuple)];
        Dictionary<string, string> respelled = [];
        foreach (string label in taken.Where(label => VariableNames.OnOneLine(label) != label).ToArray())
        {
            string spelling = VariableNames.OnOneLine(label);
            while (!taken.Add(spelling))
                spelling += "'";
            respelled[label] = spelling;
        }

        for (int element = 0; element < indices.Length && respelled.Count > 0; element++)
            indices[element] = Array.ConvertAll(indices[element], label => respelled.GetValueOrDefault(label, label));
    }
}
