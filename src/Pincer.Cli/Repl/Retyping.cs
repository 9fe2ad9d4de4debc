using System.Text.RegularExpressions;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Repl;

/// <summary>
/// At a prompt, <c>r = 2</c> after <c>param r = 1</c> is a new value, and not the constraint 1 == 2. So is <c>c[2] = 5</c>. This
/// turns them into the declarations that a file would have.
/// </summary>
internal static partial class Retyping
{
    /// <summary>The name that a statement of either form gives a value to, or null.</summary>
    public static string? Target(Entry entry) =>
        entry.Statement is { Kind: ModelStatementKind.Constraint, Names: [] }
            && Assignment().Match(entry.Text) is { Success: true } form
            ? form.Groups["name"].Value
            : null;

    public static bool IsOfElement(Entry entry) => Assignment().Match(entry.Text).Groups["indices"].Success;

    /// <summary>
    /// The statements that stand for one; itself, unless it gives a parameter a value that has no variable in it.
    /// </summary>
    /// <exception cref="UsageException">It names an element that does not exist.</exception>
    public static IEnumerable<Entry> Expand(Entry entry, Snapshot state)
    {
        if (Target(entry) is not { } name || Pieces.OfParameter(state.Draft, name) is not var (head, tail))
            return [entry];
        Match form = Assignment().Match(entry.Text);
        string value = form.Groups["value"].Value.Trim(), indices = form.Groups["indices"].Value;
        if (Entry.WordsOf(value).Any(state.Variables.Contains))
            return [entry];
        string[] texts = indices == ""
            ? [$"param {head} = {Unwound(value, name, state)}"]
            : WithElement(state, head, tail.Trim().TrimStart('=').Trim(), indices, Unwound(value, name, state));
        return texts.Select(text => entry.Reworded(text) ?? throw new UsageException($"{name} cannot be set to '{value}'"));
    }

    // In "r = 2r" the old value is meant.
    private static string Unwound(string value, string name, Snapshot state) =>
        Entry.WordsOf(value).Contains(name) ? Evaluate(state, value) : value;

    private static string Evaluate(Snapshot state, string constant)
    {
        try
        {
            return Numbers.Full(state.Problem!.Expand(constant).Compile().Evaluate([]));
        }
        catch (FormulaException fault)
        {
            throw UsageException.Of(fault);
        }
    }

    private static string[] WithElement(Snapshot state, string head, string old, string indices, string value)
    {
        string name = Pieces.NameOf(head);
        Evaluate(state, $"{name}[{indices}]");
        if (old is ['[', .., ']'] && Pieces.AtCommas(old).Count == 1 && PlaceInList(state, head, old, indices) is int place)
        {
            int count = 0;
            return [$"param {head} = {MapItems(old, item => count++ == place ? value : item)}"];
        }

        // A formula or a file still gives the other elements.
        List<string> chosen = Pieces.AtCommas(indices), axes = head == name ? [] : Pieces.AtCommas(head[(name.Length + 1)..^1]);
        if (axes.Count == chosen.Count && axes.TrueForAll(NamedAxis().IsMatch) && !Entry.WordsOf(old).Contains("csv"))
            return [$"param {head} = if({Condition(axes.Select(axis => axis.Split(' ')[0]))}, {value}, {old})"];
        string original = Unused(name + "_base", state);
        string[] runners = [.. chosen.Select((_, axis) => Unused(((char)('i' + axis)).ToString(), state))];
        string[] lengths = chosen.Count == 1 ? ["len"] : ["rows", "cols"];
        IEnumerable<string> loops = axes.Count == 1 && chosen.Count > 1
            ? [$"({string.Join(", ", runners)}) in {NamedAxis().Replace(axes[0], "")}"]
            : runners.Select((runner, axis) => $"{runner} in "
                + (axes.ElementAtOrDefault(axis) is [_, ..] set
                    ? NamedAxis().Replace(set, "")
                    : $"1..{lengths[axis]}({original})"));
        string others = $"{original}[{string.Join(", ", runners)}]";
        return
        [
            $"param {original}{head[name.Length..]} = {old}",
            $"param {name}[{string.Join(", ", loops)}] = if({Condition(runners)}, {value}, {others})",
        ];

        string Condition(IEnumerable<string> names) =>
            string.Join(" and ", names.Zip(chosen, (each, index) => $"{each} == {index}"));
    }

    /// <summary>Which item of a list an element is, found from a twin whose items are their own places.</summary>
    private static int? PlaceInList(Snapshot state, string head, string list, string indices)
    {
        int count = 0;
        string twin = Unused("places", state), places = MapItems(list, _ => Numbers.Whole(count++));
        var probe =
            new Snapshot(state.Draft.With(Entry.Split($"param {twin}{head[Pieces.NameOf(head).Length..]} = {places}", 1)));
        return probe.Variables.Count == state.Variables.Count
            && int.TryParse(Evaluate(probe, $"{twin}[{indices}]"), out int place)
            ? place
            : null;
    }

    private static string MapItems(string list, Func<string, string> map) => list is ['[', .., ']']
        ? "[" + string.Join(", ", Pieces.AtCommas(list[1..^1]).Where(item => item != "").Select(item => MapItems(item, map)))
            + "]"
        : map(list);

    private static string Unused(string name, Snapshot state) => state.Names.Contains(name) ? Unused(name + "_", state) : name;

    [GeneratedRegex(@"^(?<name>[\p{L}_][\p{L}\p{Nd}_]*)\s*(\[(?<indices>[^=]+)\])?\s*=(?![=<>])(?<value>[\s\S]+)$")]
    private static partial Regex Assignment();

    [GeneratedRegex(@"^(\w+|\(.*?\)) +in +")]
    private static partial Regex NamedAxis();
}
