using Pincer.Expressions;
using Pincer.Functions;

namespace Pincer.Formats;

/// <summary>The operators of a <c>.nl</c> file, by their codes.</summary>
internal static class NlOperators
{
    /// <summary>The arity of an operator whose operands are counted on the next line.</summary>
    public const int Counted = -1;

    public const int SumList = 54;
    public const int PiecewiseLinear = 64;

    /// <summary>How many operands follow; 0 for an operator that we lack.</summary>
    public static int Arity(int code) => code switch
    {
        0 or 1 or 2 or 3 or 5 or 6 or 48 or 76 or 78 or 80 => 2,
        (>= 20 and <= 24) or 28 or 29 or 30 => 2,
        35 => 3,
        11 or 12 or SumList => Counted,
        16 or 34 or 77 or 79 => 1,
        _ => Unary(code) is null ? 0 : 1,
    };

    public static int Apply(ScalarGraph graph, int code, ReadOnlySpan<int> operands) => code switch
    {
        0 or SumList => graph.Sum(operands),
        1 => graph.Sum(operands[0], ~operands[1]),
        2 => graph.Apply(Operation.Multiply, operands),
        3 => graph.Apply(Operation.Divide, operands),
        5 or 76 or 78 => graph.Apply(Operation.Power, operands),
        6 => Excess(graph, operands[0], operands[1]),
        11 => graph.Apply(Operation.Of(Aggregation.Min), operands),
        12 => graph.Apply(Operation.Of(Aggregation.Max), operands),
        16 => graph.Sum(~operands[0]),
        20 or 21 => graph.Apply(
            Operation.Of(code == 20 ? ChoiceFunctions.Or : ChoiceFunctions.And),
            Truth(graph, operands[0]),
            Truth(graph, operands[1])),
        22 or 23 => graph.Apply(Operation.Of(code == 22 ? ChoiceFunctions.Less : ChoiceFunctions.AtMost), operands),
        24 => graph.Apply(Operation.Of(ChoiceFunctions.Equal), operands),
        28 or 29 => Apply(graph, code == 28 ? 23 : 22, [operands[1], operands[0]]),
        30 => Not(graph, Apply(graph, 24, operands)),
        34 => Not(graph, Truth(graph, operands[0])),
        35 => Choose(graph, Truth(graph, operands[0]), operands[1], operands[2]),
        48 => graph.Apply(Operation.Of(BinaryFunctions.Atan2), operands),
        77 => graph.Apply(Operation.Power, operands[0], graph.Constant(2)),
        79 => Logistic(graph, operands[0]),
        80 => SignedPower(graph, operands[0], operands[1]),
        _ => graph.Apply(Operation.Of(Unary(code)!), operands),
    };

    /// <summary>The function that is 0 at 0 and has the given slopes, with a breakpoint between each two in the list.</summary>
    public static int Piecewise(ScalarGraph graph, ReadOnlySpan<double> list, int argument)
    {
        // Kinks are measured outward from the piece that holds 0, so that no constant has to cancel.
        int home = 0;
        while (home + 1 < list.Length && list[home + 1] < 0)
            home += 2;
        List<int> terms = [graph.Apply(Operation.Multiply, graph.Constant(list[home]), argument)];
        for (int place = 1; place < list.Length; place += 2)
        {
            int breakpoint = graph.Constant(list[place]);
            int beyond = place < home ? Excess(graph, breakpoint, argument) : Excess(graph, argument, breakpoint);
            terms.Add(graph.Apply(Operation.Multiply, graph.Constant(list[place + 1] - list[place - 1]), beyond));
        }

        return graph.Sum([.. terms]);
    }

    /// <summary>How AMPL spells an operator that we lack; null for a code that means nothing.</summary>
    public static string? MissingName(int code) => code switch
    {
        4 => "mod",
        65 => "if (on text)",
        55 => "div",
        56 => "precision",
        57 => "round",
        58 => "trunc",
        59 => "count",
        60 or 61 => "numberof",
        62 or 67 => "atleast",
        63 or 68 => "atmost",
        66 or 69 => "exactly",
        70 => "forall",
        71 => "exists",
        72 => "==>",
        73 => "<==>",
        74 or 75 => "alldiff",
        _ => null,
    };

    // 1/(1 + exp(-x)), in a form whose derivatives do not overflow.
    private static int Logistic(ScalarGraph graph, int argument) =>
        graph.Apply(
            Operation.Of(UnaryFunctions.Exp),
            graph.Sum(~graph.Apply(Operation.Of(UnaryFunctions.Softplus), graph.Sum(~argument))));

    // sign(x)*|x|^p. The shorter form x*|x|^(p - 1) has no value at 0 when p is below 1.
    private static int SignedPower(ScalarGraph graph, int argument, int exponent)
    {
        if (graph.Operation(exponent).Kind == NodeKind.Constant && graph.Value(exponent) >= 1)
        {
            int size = graph.Apply(Operation.Of(UnaryFunctions.Abs), argument);
            int growth = graph.Apply(Operation.Power, size, graph.Constant(graph.Value(exponent) - 1));
            return graph.Apply(Operation.Multiply, argument, growth);
        }

        int above = graph.Apply(Operation.Power, Excess(graph, argument, graph.Constant(0)), exponent);
        int below = graph.Apply(Operation.Power, Excess(graph, graph.Constant(0), argument), exponent);
        return graph.Sum(above, ~below);
    }

    private static int Not(ScalarGraph graph, int truth) => graph.Apply(Operation.Of(ChoiceFunctions.Not), truth);

    // A number is true where it is not 0.
    private static int Truth(ScalarGraph graph, int value) =>
        graph.Operation(value).Binary is { IsChoice: true } || graph.Operation(value).Unary == ChoiceFunctions.Not
            ? value
            : Apply(graph, 30, [value, graph.Constant(0)]);

    private static int Choose(ScalarGraph graph, int truth, int then, int otherwise) => graph.Sum(
        graph.Apply(Operation.Of(ChoiceFunctions.When), truth, then),
        graph.Apply(Operation.Of(ChoiceFunctions.When), Not(graph, truth), otherwise));

    private static int Excess(ScalarGraph graph, int value, int level) =>
        graph.Apply(Operation.Of(Aggregation.Max), graph.Sum(value, ~level), graph.Constant(0));

    private static UnaryFunction? Unary(int code) => code switch
    {
        13 => ChoiceFunctions.Floor,
        14 => ChoiceFunctions.Ceiling,
        15 => UnaryFunctions.Abs,
        37 => UnaryFunctions.Tanh,
        38 => UnaryFunctions.Tan,
        39 => UnaryFunctions.Sqrt,
        40 => UnaryFunctions.Sinh,
        41 => UnaryFunctions.Sin,
        42 => UnaryFunctions.Log10,
        43 => UnaryFunctions.Log,
        44 => UnaryFunctions.Exp,
        45 => UnaryFunctions.Cosh,
        46 => UnaryFunctions.Cos,
        47 => UnaryFunctions.Atanh,
        49 => UnaryFunctions.Atan,
        50 => UnaryFunctions.Asinh,
        51 => UnaryFunctions.Asin,
        52 => UnaryFunctions.Acosh,
        53 => UnaryFunctions.Acos,
        _ => null,
    };
}
