using System.Collections.Concurrent;
using Pincer.Derivatives;
using Pincer.Expressions;
using Pincer.Symbolic;

namespace Pincer;

/// <summary>
/// A formula ready for its value and exact derivatives, from <see cref="Formula.Compile"/>. Any number of threads may use it at
/// once. <see cref="Evaluate"/> and the overloads that fill a span allocate nothing after a thread's first calls.
/// </summary>
/// <remarks>
/// Where the formula is undefined its value and every derivative are NaN. On a kink the derivatives are those of one active
/// piece, or of a mixture of them: <c>abs(x)</c> has the slope 0 at 0. For a convex formula that is a subgradient.
/// </remarks>
public sealed class CompiledFormula
{
    private readonly CompiledFunctions functions;
    private readonly ConcurrentQueue<Workspace> idle = new();

    internal CompiledFormula(TermList list)
    {
        (Graph graph, int root) = list.ToGraph();
        if (graph.HasChoices)
        {
            throw new FormulaException(
                [new("P706", "a formula with `if`, `interp` or a jump cannot be compiled") { Mend = "use `Evaluate`" }]);
        }

        functions = new CompiledFunctions(graph, [root], list.Names.Count);
        Variables = [.. list.Names];
    }

    /// <summary>The coordinates of a point, in order.</summary>
    public IReadOnlyList<string> Variables { get; }

    /// <summary>The value at a point.</summary>
    /// <exception cref="ArgumentException">The point does not have one value for each of <see cref="Variables"/>.</exception>
    public double Evaluate(ReadOnlySpan<double> point) => Release(EvaluateAt(point, Order.Value), []);

    /// <summary>The first derivatives at a point, in the order of <see cref="Variables"/>.</summary>
    /// <inheritdoc cref="Evaluate" path="/exception"/>
    public double[] Gradient(ReadOnlySpan<double> point)
    {
        var gradient = new double[Variables.Count];
        Gradient(point, gradient);
        return gradient;
    }

    /// <summary>Fills in the first derivatives at a point, and returns the value there.</summary>
    /// <exception cref="ArgumentException">A span does not have one place for each of <see cref="Variables"/>.</exception>
    public double Gradient(ReadOnlySpan<double> point, Span<double> gradient)
    {
        CheckLength(gradient.Length, Variables.Count, nameof(gradient));
        Workspace workspace = EvaluateAt(point, Order.First);
        workspace.Evaluator.Gradient([1]).CopyTo(gradient);
        return Release(workspace, gradient);
    }

    /// <summary>The symmetric matrix of second derivatives at a point.</summary>
    /// <inheritdoc cref="Evaluate" path="/exception"/>
    public double[,] Hessian(ReadOnlySpan<double> point)
    {
        var entries = new double[checked(Variables.Count * Variables.Count)];
        Hessian(point, entries);
        var hessian = new double[Variables.Count, Variables.Count];
        Buffer.BlockCopy(entries, 0, hessian, 0, checked(entries.Length * sizeof(double)));
        return hessian;
    }

    /// <summary>Fills in the second derivatives at a point, row after row, and returns the value there.</summary>
    /// <exception cref="ArgumentException">
    /// With <c>n</c> variables, the spans do not have <c>n</c> and <c>n*n</c> places.
    /// </exception>
    public double Hessian(ReadOnlySpan<double> point, Span<double> hessian)
    {
        CheckLength(hessian.Length, (long)Variables.Count * Variables.Count, nameof(hessian));
        Workspace workspace = EvaluateAt(point, Order.Second);
        double[] entries = workspace.HessianEntries ??= new double[functions.Hessian.Pattern.EntryCount];
        workspace.Evaluator.AssembleJacobian();
        workspace.Evaluator.Hessian([1], entries);
        DenseHessian.Fill(workspace.Evaluator, entries, hessian);
        return Release(workspace, hessian);
    }

    private static void CheckLength(int length, long expected, string parameter)
    {
        if (length != expected)
            throw new ArgumentException($"Expected {expected} numbers, but there are {length}.", parameter);
    }

    private Workspace EvaluateAt(ReadOnlySpan<double> point, Order order)
    {
        CheckLength(point.Length, Variables.Count, nameof(point));
        if (!idle.TryDequeue(out Workspace? workspace))
            workspace = new(new FunctionEvaluator(functions));
        workspace.Evaluator.Evaluate(point, order);
        return workspace;
    }

    private double Release(Workspace workspace, Span<double> derivatives)
    {
        double value = workspace.Evaluator.Values[0];
        idle.Enqueue(workspace);
        if (double.IsNaN(value))
            derivatives.Fill(double.NaN);
        return value;
    }

    private sealed record Workspace(FunctionEvaluator Evaluator)
    {
        public double[]? HessianEntries { get; set; }
    }
}
