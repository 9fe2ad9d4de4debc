using Pincer.Expressions;

namespace Pincer.Solving;

/// <summary>
/// Makes the first calls of the solver, which load its code, on a toy whose answer is dropped. The command runs this on a spare
/// core while it reads a model, so the toy is built without the front end.
/// </summary>
internal static class Rehearsal
{
    /// <summary>Minimizes <c>(x - 3)^2 + y</c> on a disc, and says whether that went all the way to a proof.</summary>
    public static bool Run()
    {
        var graph = new GraphBuilder();
        int x = graph.Variable(0), y = graph.Variable(1);
        int objective = graph.Add(graph.Square(graph.Subtract(x, graph.Constant(3))), y);
        int disc = graph.Subtract(graph.Add(graph.Square(x), graph.Square(y)), graph.Constant(2));
        VariableBlock[] blocks = [new("x", 0, 1), new("y", 1, 1)];
        ConstraintFamily[] rows = [new(disc, IsEquality: false, _ => "disc")];
        var variables = new VariableTable(
            blocks, Both(double.NegativeInfinity), Both(double.PositiveInfinity), Start: Both(double.NaN));
        var model = new Model(graph, variables, objective, maximize: false, rows);
        return CompiledModel.Compile(model, null, default).Solve(new(), null, default).Guarantee == Guarantee.Proved;

        static double[] Both(double value) => [value, value];
    }
}
