using Pincer.Common;

namespace Pincer.Modeling.Tables;

/// <summary>Makes a set from labels or tuples of them, in the order that they first appear.</summary>
internal sealed class SetBuilder(int rank)
{
    private readonly Dictionary<string, int>[] positions =
        [.. Enumerable.Range(0, rank).Select(_ => new Dictionary<string, int>(StringComparer.Ordinal))];

    private readonly List<int> places = [];

    /// <summary>The header of the CSV column that each part comes from.</summary>
    public string?[] Headers { get; } = new string?[rank];

    /// <summary>After <see cref="Build"/>: the first tuple that repeats an earlier one, or -1.</summary>
    public int FirstRepeat { get; private set; } = -1;

    /// <summary>Adds the next part of the next tuple.</summary>
    public void Add(ReadOnlySpan<char> label)
    {
        Dictionary<string, int> known = positions[places.Count % rank];
        if (!known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(label, out int place))
            known[label.ToString()] = place = known.Count;
        places.Add(place);
    }

    public void Add(Shape set, int member)
    {
        for (int axis = 0; axis < rank; axis++)
            Add(set.Axes[axis].Name(set.PositionOf(member, axis)));
    }

    public Shape Build(TextSpan span)
    {
        Axis[] axes = [.. positions.Select((known, axis) => new Axis([.. known.Keys], known) { Header = Headers[axis] })];
        Shape.CheckKeysFit(axes, span);
        HashSet<long> seen = [];
        List<long> keys = [];
        for (int tuple = 0; tuple < places.Count / rank; tuple++)
        {
            long key = 0;
            for (int axis = 0; axis < rank; axis++)
                key = (key * axes[axis].Count) + places[(tuple * rank) + axis];
            if (seen.Add(key))
                keys.Add(key);
            else if (FirstRepeat < 0)
                FirstRepeat = tuple;
        }

        return Shape.Listing(axes, [.. keys]);
    }
}
