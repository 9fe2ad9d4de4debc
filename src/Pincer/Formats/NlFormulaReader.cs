using System.Runtime.InteropServices;
using Pincer.Common;
using Pincer.Expressions;

namespace Pincer.Formats;

/// <summary>Reads the formulas of a <c>.nl</c> file, which are in prefix order and may nest to any depth.</summary>
internal sealed class NlFormulaReader(NlScanner scanner, NlHeader header, ModelLimits limits, Deadline deadline)
{
    // One more than the scalar of each variable, defined ones last; 0 until it is first needed, or defined.
    private readonly int[] variables = new int[header.Variables + header.DefinedVariables];
    private readonly Stack<(int Code, int First, int Arity)> open = new();
    private readonly List<int> values = [];
    private int steps;

    public ScalarGraph Graph { get; } = new();

    /// <summary>Reads one formula, and returns its scalar.</summary>
    public int Read()
    {
        values.Clear();
        do
        {
            Poll();
            char letter = scanner.Letter();
            if (letter == 'o')
                ReadOperator();
            else
                values.Add(ReadLeaf(letter));
            while (open.TryPeek(out var top) && values.Count == top.First + top.Arity)
            {
                int result = NlOperators.Apply(Graph, top.Code, CollectionsMarshal.AsSpan(values)[top.First..]);
                values.RemoveRange(top.First, top.Arity);
                values.Add(result);
                open.Pop();
            }
        }
        while (open.Count > 0);
        return values[0];
    }

    /// <summary>Reads lines of a variable and its coefficient, and returns the terms that are not zero.</summary>
    public List<int> ReadLinear(int count)
    {
        var terms = new List<int>(count);
        for (int entry = 0; entry < count; entry++)
        {
            Poll();
            int variable = ReadVariable();
            double coefficient = scanner.FiniteNumber();
            scanner.EndLine();
            if (coefficient != 0)
                terms.Add(Graph.Apply(Operation.Multiply, Graph.Constant(coefficient), variable));
        }

        return terms;
    }

    /// <summary>Reads a <c>V</c> segment.</summary>
    public void ReadDefinition()
    {
        int index = scanner.Index(variables.Length, "variable");
        if (index < header.Variables || variables[index] != 0)
            throw scanner.Damaged($"variable {index} already has a meaning");
        int count = scanner.Count();
        scanner.Integer();
        scanner.EndLine();
        List<int> linear = ReadLinear(count);
        variables[index] = Join(Read(), linear) + 1;
    }

    /// <summary>The sum of the two parts in which the file gives each formula.</summary>
    public int Join(int nonlinear, List<int>? linear)
    {
        if (linear is null or [])
            return nonlinear;
        if (Graph.Operation(nonlinear).Kind != NodeKind.Constant || Graph.Value(nonlinear) != 0)
            linear.Insert(0, nonlinear);
        return Graph.Sum(CollectionsMarshal.AsSpan(linear));
    }

    private void ReadOperator()
    {
        int code = scanner.Integer(), arity = NlOperators.Arity(code);
        if (arity == 0 && code != NlOperators.PiecewiseLinear)
        {
            const string Mend = "write it with if, floor, ceil, abs, min or max";
            throw NlOperators.MissingName(code) is { } name
                ? scanner.Fault(NlCodes.Unsupported, $"the operator '{name}' is not supported", Mend)
                : scanner.Fault(NlCodes.Unsupported, $"the operator o{code} is not known", null);
        }

        scanner.EndLine();
        if (arity <= 0)
        {
            arity = scanner.Count();
            if (arity == 0 && code != NlOperators.SumList)
                throw scanner.Damaged("this operator needs an operand");
            scanner.EndLine();
        }

        if (code == NlOperators.PiecewiseLinear)
            values.Add(ReadPiecewise(arity));
        else
            open.Push((code, values.Count, arity));
    }

    private int ReadPiecewise(int slopes)
    {
        var list = new double[(2 * slopes) - 1];
        for (int place = 0; place < list.Length; place++)
        {
            list[place] = ReadConstant(scanner.Letter());
            if (place % 2 == 1 && place > 1 && list[place] < list[place - 2])
                throw scanner.Damaged("the breakpoints are out of order");
            scanner.EndLine();
        }

        return NlOperators.Piecewise(Graph, list, ReadLeaf(scanner.Letter()));
    }

    private int ReadLeaf(char letter)
    {
        int scalar = letter == 'v' ? ReadVariable() : Graph.Constant(ReadConstant(letter));
        scanner.EndLine();
        return scalar;
    }

    private double ReadConstant(char letter) => letter switch
    {
        'n' => scanner.FiniteNumber(),
        's' => scanner.Short(),
        'l' => scanner.Integer(),
        _ => throw scanner.Damaged("expected an operator, a number or a variable"),
    };

    private int ReadVariable()
    {
        int index = scanner.Index(variables.Length, "variable");
        if (variables[index] == 0 && index >= header.Variables)
            throw scanner.Damaged($"variable {index} is not yet defined");
        if (variables[index] == 0)
            variables[index] = Graph.Variable(index) + 1;
        return variables[index] - 1;
    }

    private void Poll()
    {
        if (Graph.Count + open.Count > limits.Nodes)
            throw scanner.Fault(NlCodes.TooLarge, $"the formulas have more than {limits.Nodes} nodes, which is the limit", null);
        if (++steps % 4096 == 0)
            deadline.ThrowIfPassed();
    }
}
