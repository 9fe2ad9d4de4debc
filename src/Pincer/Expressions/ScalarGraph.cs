using System.Runtime.InteropServices;

namespace Pincer.Expressions;

/// <summary>
/// Formulas written out one number at a time, as a <c>.nl</c> file or C# operators give them. Operands come first, and a
/// subtracted operand of a sum is held as <c>~id</c>. <see cref="Vectorizer"/> turns this into a <see cref="Graph"/>.
/// </summary>
internal sealed class ScalarGraph
{
    private readonly List<Scalar> scalars = [];
    private readonly List<int> operands = [];

    public int Count => scalars.Count;

    /// <summary>An operand's id, without the mark of subtraction.</summary>
    public static int Id(int operand) => operand < 0 ? ~operand : operand;

    public Operation Operation(int id) => scalars[id].Operation;

    public double Value(int id) => scalars[id].Value;

    public int VariableIndex(int id) => scalars[id].First;

    public void SetVariableIndex(int id, int index) => scalars[id] = scalars[id] with { First = index };

    public void MakeParameter(int id) => scalars[id] = scalars[id] with { Operation = Expressions.Operation.Parameter };

    /// <summary>Valid until the next scalar is added.</summary>
    public ReadOnlySpan<int> Operands(int id) =>
        scalars[id] is { Count: > 0 } scalar ? CollectionsMarshal.AsSpan(operands).Slice(scalar.First, scalar.Count) : [];

    public int Constant(double value) => Add(new(new(NodeKind.Constant), 0, 0, value));

    public int Variable(int index) => Add(new(new(NodeKind.Variable), index, 0, 0));

    public int Apply(Operation operation, params ReadOnlySpan<int> items)
    {
        operands.AddRange(items);
        return Add(new(operation, operands.Count - items.Length, items.Length, 0));
    }

    public int Sum(params ReadOnlySpan<int> items) =>
        items switch { [] => Constant(0), [>= 0 and int only] => only, _ => Apply(Expressions.Operation.Sum, items) };

    /// <summary>
    /// Turns each chain <c>((a + b) + c) + d</c> whose links nothing else reads into one sum, which has the same value.
    /// Returns how often each scalar is then read; 0 for one that no root needs.
    /// </summary>
    public int[] FlattenSums(ReadOnlySpan<int> roots)
    {
        var uses = new int[Count];
        foreach (int root in roots)
            uses[root]++;
        for (int id = Count - 1; id >= 0; id--)
        {
            foreach (int operand in uses[id] > 0 ? Operands(id) : [])
                uses[Id(operand)]++;
        }

        var reversed = new List<int>();
        for (int id = Count - 1; id >= 0; id--)
        {
            if (uses[id] == 0 || !Continues(id, uses))
                continue;
            reversed.Clear();
            int link = id;
            for (; Continues(link, uses); link = Operands(link)[0], uses[link] = 0)
                AddReversed(Operands(link)[1..], reversed);
            AddReversed(Operands(link), reversed);
            reversed.Reverse();
            scalars[id] = new(Expressions.Operation.Sum, operands.Count, reversed.Count, 0);
            operands.AddRange(reversed);
        }

        return uses;
    }

    private static void AddReversed(ReadOnlySpan<int> items, List<int> target)
    {
        for (int position = items.Length - 1; position >= 0; position--)
            target.Add(items[position]);
    }

    private bool Continues(int id, int[] uses) =>
        Operation(id).Kind == NodeKind.Sum && Operands(id)[0] is >= 0 and int first
        && uses[first] == 1 && Operation(first).Kind == NodeKind.Sum;

    private int Add(Scalar scalar)
    {
        scalars.Add(scalar);
        return scalars.Count - 1;
    }

    private readonly record struct Scalar(Operation Operation, int First, int Count, double Value);
}
