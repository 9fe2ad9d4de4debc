using System.Collections.Immutable;
using Pincer.Modeling;
using Pincer.Symbolic;

namespace Pincer.Facade.Building;

/// <summary>
/// The names that a program's formulas have brought into a problem, so that a slip can be refused without building the model.
/// It never changes, and catching up with more additions costs only their size.
/// </summary>
/// <param name="known">By name; and the large terms that have been looked through, which many constraints may share.</param>
/// <param name="upTo">The last addition that is counted.</param>
internal sealed class MentionedNames(ImmutableDictionary<object, Meaning> known, Addition? upTo)
{
    // A smaller term is sooner looked through again than remembered.
    private const int SmallestRemembered = 32;

    public static MentionedNames Of(Term? objective)
    {
        ImmutableDictionary<object, Meaning>.Builder known = ImmutableDictionary.CreateBuilder<object, Meaning>();
        Note(known, objective is null ? [] : [objective], null);
        return new(known.ToImmutable(), null);
    }

    /// <summary>A word of an added text may be a variable, so it and its elements are pending.</summary>
    public Meaning MeaningOf(string name) =>
        known.TryGetValue(name, out Meaning meaning) ? meaning
        : known.GetValueOrDefault(VariableNames.Stem(name)) == Meaning.Pending ? Meaning.Pending
        : Meaning.Unknown;

    /// <param name="last">This or a later addition.</param>
    /// <param name="fresh">Is given each variable or parameter that was not mentioned so before.</param>
    public MentionedNames UpTo(Addition? last, List<Term>? fresh = null)
    {
        if (last == upTo)
            return this;
        ImmutableDictionary<object, Meaning>.Builder more = known.ToBuilder();
        Stack<Term> pending = [];
        foreach (Addition addition in Addition.Between(upTo, last))
        {
            foreach (string word in addition.Words)
                more.TryAdd(word, Meaning.Pending);
            foreach (Condition condition in addition.Conditions)
            {
                pending.Push(condition.Left);
                pending.Push(condition.Right);
            }
        }

        Note(more, pending, fresh);
        return new(more.ToImmutable(), last);
    }

    private static void Note(ImmutableDictionary<object, Meaning>.Builder known, IEnumerable<Term> roots, List<Term>? fresh)
    {
        Stack<Term> pending = new(roots);
        while (pending.TryPop(out Term? term))
        {
            if (term.Size >= SmallestRemembered && !known.TryAdd(term, Meaning.Formula))
                continue;
            foreach (Term operand in term.Operands)
                pending.Push(operand);
            Meaning meaning = term.IsParameter ? Meaning.Number : Meaning.Variable;
            if (term.Name is not { } name
                || (known.GetValueOrDefault(name), meaning) is (Meaning.Number, _) or (Meaning.Variable, Meaning.Variable))
                continue;
            known[name] = meaning;
            known.TryAdd(VariableNames.Stem(name), term.IsParameter ? Meaning.Number : Meaning.Variables);
            fresh?.Add(term);
        }
    }
}
