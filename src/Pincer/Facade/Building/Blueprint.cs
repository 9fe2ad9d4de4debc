using Pincer.Common;
using Pincer.Modeling;
using Pincer.Solving;
using Pincer.Symbolic;

namespace Pincer.Facade.Building;

/// <summary>
/// A problem's formulas, without the values of its parameters. Adding to it takes constant time. What follows from the formulas
/// alone is made when first needed, and serves all problems that differ only in values; threads may race to make it.
/// </summary>
internal sealed class Blueprint(Foundation foundation, Addition? last = null, MentionedNames? mentioned = null)
{
    private volatile MentionedNames? mentioned = mentioned;
    private volatile BuiltModel? built;
    private volatile ExtendedSource? extended;
    private volatile CompiledModel? latest;
    private volatile TextTemplate? template;
    private Scratch? scratch;

    public Foundation Foundation { get; } = foundation;

    public Addition? Last { get; } = last;

    /// <summary>The model that was compiled last. It lends its tapes, without chaining each problem to the one before.</summary>
    public CompiledModel? Latest { get => latest; set => latest = value; }

    /// <summary>The template that served the last warm solve.</summary>
    public TextTemplate? Template { get => template; set => template = value; }

    /// <summary>The text with all that was added written after it; null for a problem without text.</summary>
    public string? Text => field ??= Foundation.Source is { } source ? ExtendedSource.Print(source, Additions) : null;

    private List<Addition> Additions => Addition.Between(null, Last);

    public Blueprint With(Addition addition) => new(Foundation, addition, mentioned);

    /// <summary>The arrays that the last warm solve left, which are the caller's alone until it leaves them again.</summary>
    public Scratch TakeScratch() => Interlocked.Exchange(ref scratch, null) ?? new();

    public void Leave(Scratch used) => Volatile.Write(ref scratch, used);

    /// <summary>Of a problem without text.</summary>
    public BuiltModel Built(Deadline deadline) => built ??= new(Foundation, Additions, deadline);

    /// <summary>Of a problem with text.</summary>
    public ExtendedSource Extended(Deadline deadline) => extended ??= new(Foundation.Source!, Additions, deadline);

    /// <summary>What a name stands for outside the problem's own text.</summary>
    public Meaning MeaningOf(string name) =>
        built?.MeaningOf(name)
        ?? (Foundation.ReadyNames.MeaningOf(name) is not Meaning.Unknown and var meaning ? meaning : Mentioned().MeaningOf(name));

    /// <summary>The names of all additions. See <see cref="MentionedNames.UpTo"/>.</summary>
    public MentionedNames Mentioned(Predicate<Term>? isNew = null) =>
        mentioned = (mentioned ?? MentionedNames.Of(Foundation.Objective)).UpTo(Last, isNew);
}
