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

    /// <summary>Whether it has a <c>var</c>, after which every variable needs one.</summary>
    public bool DeclaresVariables => entries.Any(entry => entry.Opens("var"));

    /// <summary>The names that statements declare or label.</summary>
    public IEnumerable<string> Declared => entries.SelectMany(entry => entry.Statement.Names);

    /// <summary>The model as a file in a folder, with its comments.</summary>
    public string AsFile(string folder) => string.Concat(entries
        .Select(entry => entry.Moved(Environment.CurrentDirectory, folder))
        .Select(entry => entry.Above + entry.Text + entry.After + "\n"));

    /// <summary>What a statement sets. A later statement that sets the same takes its place.</summary>
    public static IEnumerable<string> Keys(Entry entry) => entry.Statement switch
    {
        { Kind: ModelStatementKind.Objective } objective => [ObjectiveKey, .. objective.Names],
        { Kind: ModelStatementKind.Constraint, Names: [] } => ["just " + Pieces.Squeeze(entry.Text)],
        _ => Pieces.Keys(entry) is var keys && keys.Any() ? keys : ["just " + Pieces.Squeeze(entry.Text)],
    };

    /// <summary>Adds statements in turn, each in the place of any that it retypes.</summary>
    public Draft With(IEnumerable<Entry> additions)
    {
        List<Entry> merged = [.. entries];
        var taken = new HashSet<string>(merged.SelectMany(Keys));
        var assigned = new HashSet<string?>(merged.Select(entry => entry.Statement.Assigned));
        foreach (Entry addition in additions)
        {
            var keys = new HashSet<string>(Keys(addition));
            bool mayRedefine = addition.Statement.Assigned is { } name ? assigned.Contains(name) : keys.Any(assigned.Contains);
            HashSet<Entry> redefined = mayRedefine ? new Draft(merged).RedefinedBy(addition) : [];
            int place = taken.Overlaps(keys) || redefined.Count > 0
                ? merged.FindIndex(entry => redefined.Contains(entry) || Keys(entry).Any(keys.Contains))
                : -1;
            if (place < 0)
            {
                merged.Add(addition);
            }
            else
            {
                Entry commented =
                    addition.Above + addition.After == "" ? addition with { Above = merged[place].Above } : addition;
                merged = Without(merged.Where(entry => !redefined.Contains(entry)), keys);
                merged.Insert(place, commented);
            }

            taken.UnionWith(keys);
            assigned.Add(addition.Statement.Assigned);
        }

        return new Draft(merged);
    }

    /// <summary>Drops the statement with a name or a text, or at a line of <c>show</c>; null if there is none.</summary>
    public Draft? Dropping(string what)
    {
        if (int.TryParse(what, System.Globalization.CultureInfo.InvariantCulture, out int line))
            return Locate(line) is var (entry, _) ? Less(other => other == entry) : null;
        if (entries.FirstOrDefault(entry => Pieces.Squeeze(entry.Text) == Pieces.Squeeze(what)) is { } same)
            return Less(other => other == same);
        HashSet<string> keys = [what, "start " + what];
        if (what is "objective" or "min" or "max" or "minimize" or "maximize")
            keys.Add(ObjectiveKey);
        return entries.Any(entry => Keys(entry).Any(keys.Contains)) ? new Draft(Without(entries, keys))
            : entries.Any(entry => entry.Statement.Assigned == what) ? Less(entry => entry.Statement.Assigned == what)
            : null;
    }

    public Draft Less(Func<Entry, bool> isDropped) => new([.. entries.Where(entry => !isDropped(entry))]);

    /// <summary>
    /// Whether a plain <c>name = F</c> defines the name, which it does beside a <c>var</c> if nothing declares it.
    /// </summary>
    public bool IsDefinable(string name) => DeclaresVariables && !Declared.Contains(name);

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

    private static List<Entry> Without(IEnumerable<Entry> entries, HashSet<string> keys) =>
    [
        .. entries
            .Select(entry => !Keys(entry).Any(keys.Contains) ? entry
                : entry.Statement.Kind is ModelStatementKind.Declaration or ModelStatementKind.Start ? Pieces.Without(entry, keys)
                : null)
            .OfType<Entry>(),
    ];

    /// <summary>
    /// The plain <c>name = F</c> that a statement takes the place of: a definition, or <c>hours = 450</c> when the statement
    /// gives another constant. Both of those could never hold.
    /// </summary>
    private HashSet<Entry> RedefinedBy(Entry addition)
    {
        bool isDeclaration = addition.Statement.Kind == ModelStatementKind.Declaration;
        IReadOnlyList<string> names =
            addition.Statement.Assigned is { } own ? [own] : isDeclaration ? addition.Statement.Names : [];
        bool givesConstant = isDeclaration ? addition.Opens("param") || addition.Opens("let") : IsConstant(addition);
        return
        [
            .. entries.Where(entry => entry.Statement.Assigned is { } name && names.Contains(name)
                && (IsDefinable(name) || (givesConstant && IsConstant(entry)))),
        ];
    }

    private bool IsConstant(Entry assignment) =>
        Formula.TryParse(assignment.Text[(assignment.Text.IndexOfAny(['=', '＝']) + 1)..], out Formula? value)
            && value.Variables.All(name => Pieces.OfParameter(this, Pieces.NameOf(name)) is not null);
}
