using System.Globalization;
using System.Runtime.CompilerServices;
using Pincer.Modeling.Tables;
using Pincer.Syntax;

namespace Pincer.Modeling.Hosting;

/// <summary>Makes sets of the host's objects. Each is a label by its text in the invariant culture, or a tuple.</summary>
internal static class Labels
{
    /// <summary>The members in order, each once.</summary>
    /// <param name="members">Labels or tuples.</param>
    /// <param name="argument">What the caller's own caller knows them as.</param>
    /// <param name="mustDiffer">Whether a member that is repeated is a fault.</param>
    /// <exception cref="ArgumentException">A label is null, or the tuples differ in length.</exception>
    public static Shape SetOf<T>(IEnumerable<T> members, string argument, bool mustDiffer)
    {
        List<string[]> tuples = [.. members.Select(member => PartsOf(member, argument))];
        int rank = tuples.Count > 0 ? tuples[0].Length : (default(T) as ITuple)?.Length ?? 1;
        if (rank == 0 || tuples.Exists(tuple => tuple.Length != rank))
            throw new ArgumentException("Every member must have the same number of labels, and at least one.", argument);
        var builder = new SetBuilder(rank);
        foreach (string label in tuples.SelectMany(tuple => tuple))
            builder.Add(label);
        Shape set;
        try
        {
            set = builder.Build(default);
        }
        catch (Refusal)
        {
            throw new ArgumentException("The tuples have too many distinct labels for their length.", argument);
        }

        return mustDiffer && builder.FirstRepeat >= 0
            ? throw new ArgumentException($"'{string.Join(", ", tuples[builder.FirstRepeat])}' is given twice.", argument)
            : set;
    }

    private static string[] PartsOf(object? member, string argument) => member switch
    {
        ITuple tuple => [.. Enumerable.Range(0, tuple.Length).Select(part => TextOf(tuple[part], argument))],
        IEnumerable<string> parts => [.. parts.Select(part => TextOf(part, argument))],
        _ => [TextOf(member, argument)],
    };

    private static string TextOf(object? label, string argument) => label switch
    {
        DateOnly day => day.ToString("O", CultureInfo.InvariantCulture),
        IFormattable formattable => formattable.ToString(null, CultureInfo.InvariantCulture),
        _ => label?.ToString() ?? throw new ArgumentException("A label cannot be null.", argument),
    };
}
