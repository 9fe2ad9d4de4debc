namespace Pincer.Cli.Repl;

/// <summary>
/// The statements typed so far. Each change makes a new draft, so a bad line changes nothing and undo is a stack.
/// </summary>
/// <param name="entries">In the order of the model's text.</param>
internal sealed class Draft(IReadOnlyList<Entry> entries)
{
    // No name has a space, so keys that have one cannot clash with a name.
    private const string ObjectiveKey = "the objective";

    public static Draft Empty { get; } = new([]);

    public IReadOnlyList<Entry> Entries => entries;

    /// <summary>The model, without comments.</summary>
    public string Text => string.Join('\n', entries.Select(entry => entry.Text));

    /// <summary>Whether there is anything to solve.</summary>
    public bool AsksSomething =>
        entries.Any(entry => entry.Statement.Kind is ModelStatementKind.Objective or ModelStatementKind.Constraint);

    /// <summary>The model as a file in a folder, with its comments.</summary>
    public string AsFile(string folder) => string.Concat(entries
        .Select(entry => entry.Moved(Environment.CurrentDirectory, folder))
        .Select(entry => entry.Above + entry.Text + entry.After + "\n"));

    /// <summary>Adds statements in turn, each in the place of any that had its name, or was the objective as it is.</summary>
    /// <param name="additions">The statements.</param>
    /// <param name="defined">The names that a plain <c>name = F</c> of this draft defines.</param>
    public Draft With(IEnumerable<Entry> additions, IReadOnlySet<string> defined)
    {
        List<Entry> merged = [.. entries];
        var taken = new HashSet<string>(merged.SelectMany(entry => Keys(entry, defined)));
        foreach (Entry typed in additions)
        {
            Entry addition = AsRedefinition(typed, taken, merged);
            var keys = new HashSet<string>(Keys(addition, defined));
            int place = taken.Overlaps(keys) ? merged.FindIndex(entry => Keys(entry, defined).Any(keys.Contains)) : merged.Count;
            if (place >= 0 && place < merged.Count)
            {
                addition = addition.Above + addition.After == "" ? addition with { Above = merged[place].Above } : addition;
                merged = Without(merged, keys, defined);
            }

            merged.Insert(place < 0 ? merged.Count : place, addition);
            taken.UnionWith(keys);
        }

        return new Draft(merged);
    }

    /// <summary>Drops the statement with a name or a text, or at a line of <c>show</c>; null if there is none.</summary>
    public Draft? Dropping(string what, IReadOnlySet<string> defined)
    {
        if (int.TryParse(what, System.Globalization.CultureInfo.InvariantCulture, out int line))
            return Locate(line) is var (entry, _) ? new Draft([.. entries.Where(other => other != entry)]) : null;
        HashSet<string> keys = [what, "start " + what];
        if (entries.FirstOrDefault(entry => Pieces.Squeeze(entry.Text) == Pieces.Squeeze(what)) is { } same)
            return new Draft([.. entries.Where(other => other != same)]);
        if (what is "objective" or "min" or "max" or "minimize" or "maximize")
            keys.Add(ObjectiveKey);
        return entries.Any(entry => Keys(entry, defined).Any(keys.Contains)) ? new Draft(Without(entries, keys, defined)) : null;
    }

    /// <summary>The entry at a line of <see cref="Text"/>, and how many of its own lines come before.</summary>
    public (Entry Entry, int Offset)? Locate(int line)
    {
        foreach (Entry entry in line > 0 ? entries : [])
        {
            int lines = entry.Text.AsSpan().Count('\n') + 1;
            if (line <= lines)
                return (entry, line - 1);
            line -= lines;
        }

        return null;
    }

    private static IEnumerable<string> Keys(Entry entry, IReadOnlySet<string> defined) => entry.Statement switch
    {
        { Kind: ModelStatementKind.Objective } objective => [ObjectiveKey, .. objective.Names],
        { Assigned: { } name } when defined.Contains(name) => [name],
        { Kind: ModelStatementKind.Constraint, Names: [] } => ["just " + Pieces.Squeeze(entry.Text)],
        _ => Pieces.Keys(entry),
    };

    private static List<Entry> Without(IEnumerable<Entry> entries, HashSet<string> keys, IReadOnlySet<string> defined) =>
    [
        .. entries
            .Select(entry => !Keys(entry, defined).Any(keys.Contains) ? entry
                : entry.Statement.Kind is ModelStatementKind.Declaration or ModelStatementKind.Start ? Pieces.Without(entry, keys)
                : null)
            .OfType<Entry>(),
    ];

    /// <summary>At a prompt, <c>r = 2</c> after <c>param r = 1</c> is a new value, and not the constraint 1 == 2.</summary>
    private static Entry AsRedefinition(Entry entry, HashSet<string> taken, List<Entry> entries) =>
        entry.Statement.Assigned is { } name && taken.Contains(name)
            && entries.Exists(other => other.Opens("param") && other.Statement.Names.Contains(name))
            ? entry.Reworded("param " + entry.Text) ?? entry
            : entry;
}
