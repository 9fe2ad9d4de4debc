using System.Text;
using Pincer.Expressions;

namespace Pincer.Symbolic;

/// <summary>
/// What writing a formula as text and as LaTeX have in common: where brackets go, and which parts get names. Parts are named
/// when the formula is too deep to read back, which also bounds the recursion here, or would be far longer written out.
/// </summary>
internal abstract class Printer
{
    private const int Deepest = 60;
    private const int AlwaysWrittenOut = 2000;

    private readonly Dictionary<int, string> names = [];

    protected Printer(TermList list) => List = list;

    /// <summary>How tightly a formula holds together, loosest first.</summary>
    protected enum Binding { Sum, Product, Power, Atom }

    protected TermList List { get; }

    protected ScalarGraph Graph => List.Graph;

    protected StringBuilder Text { get; } = new();

    /// <summary>Writes the definitions of the named parts, whose names begin with <paramref name="stem"/>.</summary>
    protected void WriteDefinitions(string stem)
    {
        while (List.Names.Any(name => name.StartsWith(stem, StringComparison.Ordinal) && name[stem.Length..].Any(char.IsDigit)))
            stem += "t";
        bool namesShared = IsMuchLongerWrittenOut();
        var depths = new int[Graph.Count];
        for (int id = 0; id < Graph.Count; id++)
        {
            foreach (int operand in List.Uses[id] > 0 ? Graph.Operands(id) : [])
                depths[id] = Math.Max(depths[id], depths[ScalarGraph.Id(operand)] + 1);
            if (depths[id] < Deepest && !(namesShared && depths[id] > 0 && List.Uses[id] > 1))
                continue;
            string name = $"{stem}{names.Count + 1}";
            WriteDefinition(name, id);
            (names[id], depths[id]) = (name, 0);
        }
    }

    /// <summary>Writes a scalar, in brackets if it binds less tightly than its place needs.</summary>
    /// <param name="id">The scalar.</param>
    /// <param name="needed">The loosest binding that may stand here.</param>
    /// <param name="mayBeSigned">Whether it may begin with a minus sign.</param>
    protected void Write(int id, Binding needed = Binding.Sum, bool mayBeSigned = true)
    {
        if (BindingOf(id) < needed || (!mayBeSigned && IsSigned(id)))
            Enclose(Brackets, id);
        else
            WriteBare(id, dropsSign: false);
    }

    protected void Enclose((string Open, string Close) brackets, params ReadOnlySpan<int> items)
    {
        Text.Append(brackets.Open);
        for (int position = 0; position < items.Length; position++)
        {
            Text.Append(position > 0 ? ", " : "");
            Write(items[position]);
        }

        Text.Append(brackets.Close);
    }

    /// <summary>Writes the first operand of a product or quotient, whose sign is that of the whole.</summary>
    protected void WriteFirstFactor(int id, bool dropsSign)
    {
        if (dropsSign)
            WriteBare(id, dropsSign: true);
        else
            Write(id, Binding.Product);
    }

    /// <summary>Whether a factor's text begins with a minus sign that may be moved in front of the whole product.</summary>
    protected bool IsSigned(int id) => !names.ContainsKey(id) && Graph.Operation(id).Kind switch
    {
        NodeKind.Constant => double.IsNegative(Graph.Value(id)),
        NodeKind.Sum => Graph.Operands(id).Length == 1,
        NodeKind.Multiply or NodeKind.Divide => IsSigned(Graph.Operands(id)[0]),
        _ => false,
    };

    /// <summary>Writes a function that has a notation of its own, such as a comparison.</summary>
    protected bool TryWriteNotation(int id, ReadOnlySpan<int> operands, Func<string, string> spell)
    {
        if ((Graph.Operation(id).Unary?.Notation ?? Graph.Operation(id).Binary?.Notation) is not string[] pieces)
            return false;
        for (int position = 0; position < operands.Length; position++)
        {
            Text.Append(spell(pieces[position]));
            Write(operands[position]);
        }

        Text.Append(spell(pieces[^1]));
        return true;
    }

    public static string FunctionName(Operation operation) =>
        operation.Unary?.Name ?? operation.Binary?.Name ?? operation.Host?.Name
        ?? operation.Aggregation.ToString().ToLowerInvariant();

    protected virtual Binding BindingOf(int id) => names.ContainsKey(id) ? Binding.Atom : Graph.Operation(id).Kind switch
    {
        NodeKind.Sum when Graph.Operands(id).Length > 1 => Binding.Sum,
        NodeKind.Sum or NodeKind.Multiply or NodeKind.Divide => Binding.Product,
        _ => IsSigned(id) ? Binding.Product : Graph.Operation(id) == Operation.Power ? Binding.Power : Binding.Atom,
    };

    protected abstract (string Open, string Close) Brackets { get; }

    protected abstract void WriteDefinition(string name, int id);

    protected abstract void WriteName(string name);

    protected abstract void WriteMagnitude(double value);

    /// <summary>Writes a product, a quotient, a power or a call.</summary>
    protected abstract void WriteOperation(int id, ReadOnlySpan<int> operands, bool dropsSign);

    private void WriteBare(int id, bool dropsSign)
    {
        NodeKind kind = Graph.Operation(id).Kind;
        if (names.TryGetValue(id, out string? name) || kind == NodeKind.Variable)
        {
            WriteName(name ?? List.Name(id));
        }
        else if (kind == NodeKind.Constant)
        {
            Text.Append(IsSigned(id) && !dropsSign ? "-" : "");
            WriteMagnitude(Math.Abs(Graph.Value(id)));
        }
        else if (kind == NodeKind.Sum)
        {
            WriteSum(Graph.Operands(id), dropsSign);
        }
        else
        {
            WriteOperation(id, Graph.Operands(id), dropsSign);
        }
    }

    // Moving a sign out of a product is exact, so x + -2*y may be written x - 2*y. Terms are never regrouped.
    private void WriteSum(ReadOnlySpan<int> operands, bool dropsSign)
    {
        for (int position = 0; position < operands.Length; position++)
        {
            (int id, bool isSubtracted) = (ScalarGraph.Id(operands[position]), operands[position] < 0);
            bool movesSign = position > 0 && !isSubtracted && IsSigned(id);
            Text.Append(position == 0 ? isSubtracted && !dropsSign ? "-" : "" : isSubtracted || movesSign ? " - " : " + ");
            if (movesSign)
                WriteBare(id, dropsSign: true);
            else
                Write(id, position == 0 && !isSubtracted ? Binding.Sum : Binding.Product, mayBeSigned: !isSubtracted);
        }
    }

    private bool IsMuchLongerWrittenOut()
    {
        var sizes = new double[Graph.Count];
        for (int id = 0; id < Graph.Count; id++)
        {
            sizes[id] = 1;
            foreach (int operand in List.Uses[id] > 0 ? Graph.Operands(id) : [])
                sizes[id] += sizes[ScalarGraph.Id(operand)];
        }

        return List.Roots.Sum(root => sizes[root]) > Math.Max(AlwaysWrittenOut, 4.0 * List.Uses.Sum());
    }
}
