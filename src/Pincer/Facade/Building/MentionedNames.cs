using Pincer.Modeling;
using Pincer.Symbolic;

namespace Pincer.Facade.Building;

/// <summary>
/// The names that a program's formulas have brought into a problem, so that a slip can be refused without building the model.
/// It never changes, and catching up with more additions costs little more than their size: the names lie in layers, each
/// several times as large as the next newer one, into which the newer ones are merged as they grow.
/// </summary>
internal sealed class MentionedNames
{
    // A smaller term is sooner looked through again than remembered.
    private const int SmallestRemembered = 32;
    private const int LayerRatio = 4;

    // By name; and the large terms that have been looked through, which many constraints may share.
    private readonly Dictionary<object, Meaning> layer;
    private readonly MentionedNames? older;
    private readonly Addition? upTo;

    private MentionedNames(Dictionary<object, Meaning> layer, MentionedNames? older, Addition? upTo) =>
        (this.layer, this.older, this.upTo) = (layer, older, upTo);

    public static MentionedNames Of(Term? objective)
    {
        var names = new MentionedNames([], null, null);
        names.Note(objective is null ? [] : new([objective]), null);
        return names;
    }

    /// <summary>A word of an added text may be a variable, so it and its elements are pending.</summary>
    public Meaning MeaningOf(string name) =>
        Find(name) is not Meaning.Unknown and var meaning ? meaning
        : Find(VariableNames.Stem(name)) == Meaning.Pending ? Meaning.Pending
        : Meaning.Unknown;

    /// <param name="last">The last addition that is counted already, or a later one.</param>
    /// <param name="isNew">Is shown each variable and parameter, and says whether it must be remembered; null for all.</param>
    public MentionedNames UpTo(Addition? last, Predicate<Term>? isNew = null)
    {
        if (last == upTo)
            return this;
        var more = new MentionedNames([], this, last);
        Stack<Term> pending = [];
        foreach (Addition addition in Addition.Between(upTo, last))
        {
            foreach (string word in addition.Words)
                more.Add(word, Meaning.Pending);
            foreach (Condition condition in addition.Conditions)
            {
                pending.Push(condition.Left);
                pending.Push(condition.Right);
            }
        }

        more.Note(pending, isNew);
        return more.layer.Count == 0 ? new(layer, older, last) : more.Merged();
    }

    private Meaning Find(object key)
    {
        for (MentionedNames? names = this; names is not null; names = names.older)
        {
            if (names.layer.TryGetValue(key, out Meaning meaning))
                return meaning;
        }

        return Meaning.Unknown;
    }

    private bool Add(object key, Meaning meaning) => Find(key) == Meaning.Unknown && layer.TryAdd(key, meaning);

    private void Note(Stack<Term> pending, Predicate<Term>? isNew)
    {
        while (pending.TryPop(out Term? term))
        {
            if (term.Size >= SmallestRemembered && !Add(term, Meaning.Formula))
                continue;
            foreach (Term operand in term.Operands)
                pending.Push(operand);
            if (term.Name is not { } name || isNew?.Invoke(term) == false)
                continue;

            // A name is a parameter everywhere if it is one anywhere.
            if (Add(name, term.IsParameter ? Meaning.Number : Meaning.Variable))
                Add(VariableNames.Stem(name), term.IsParameter ? Meaning.Number : Meaning.Variables);
            else if (term.IsParameter && Find(name) != Meaning.Number)
                layer[name] = Meaning.Number;
        }
    }

    private MentionedNames Merged()
    {
        MentionedNames? rest = older;
        int count = layer.Count;
        for (; rest is not null && rest.layer.Count < LayerRatio * count; rest = rest.older)
            count += rest.layer.Count;
        Dictionary<object, Meaning> merged = rest == older ? layer : new(count);
        for (MentionedNames names = this; merged != layer && names != rest; names = names.older!)
        {
            foreach ((object key, Meaning meaning) in names.layer)
                merged.TryAdd(key, meaning);
        }

        return new(merged, rest, upTo);
    }
}
