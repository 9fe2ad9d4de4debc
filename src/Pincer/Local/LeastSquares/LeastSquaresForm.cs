using Pincer.Common;
using Pincer.Derivatives;
using Pincer.Expressions;

namespace Pincer.Local.LeastSquares;

/// <summary>The residuals of a sum of squares, compiled. It never changes, so threads may share it.</summary>
internal sealed class LeastSquaresForm
{
    /// <summary>The Jacobian is dense, so its size and the work of factoring it are limited.</summary>
    private const double MostEntries = 2e7, MostWork = 4e9;

    /// <summary>Below this many operations a dense factorization is cheap, however sparse the Jacobian.</summary>
    private const double TriflingWork = 3e4;

    /// <summary>How many times the work of forming the sparse <c>JᵀJ</c> a dense factorization may take.</summary>
    private const double MostWaste = 16;

    /// <param name="graph">Holds the residuals, and perhaps much else.</param>
    /// <param name="nodes">Each lane of each is a residual.</param>
    /// <param name="weights">Of each residual's square.</param>
    /// <param name="variableCount">How many variables there are.</param>
    /// <param name="earlier">Functions whose tapes may be reused.</param>
    /// <param name="deadline">Polled while compiling.</param>
    public LeastSquaresForm(
        Graph graph, int[] nodes, double[] weights, int variableCount, CompiledFunctions? earlier, Deadline deadline)
    {
        int[] roots = nodes[..];
        Functions = new(GraphPruner.Prune(graph, roots), roots, variableCount, earlier, deadline);
        Factors = new double[weights.Length];
        for (int residual = 0; residual < weights.Length; residual++)
            Factors[residual] = Math.Sqrt(weights[residual]);
    }

    /// <summary>A function for each residual.</summary>
    public CompiledFunctions Functions { get; }

    /// <summary>For each residual, the root of its weight.</summary>
    public double[] Factors { get; }

    /// <summary>Whether every residual is linear, so that one undamped step solves the problem.</summary>
    public bool IsLinear => Functions.Hessian.Pattern.EntryCount == 0;

    /// <summary>
    /// Null unless the objective is a sum of squares, or rises with one, that suits a dense factorization. The constraints
    /// are not looked at.
    /// </summary>
    /// <exception cref="OperationCanceledException">The deadline passed.</exception>
    public static LeastSquaresForm? Of(Model model, LeastSquaresForm? earlier = null, Deadline deadline = default)
    {
        if (SquaredTerms.Find(model) is not var (nodes, weights) || !FitsDensely(weights.Length, model.Variables.Count))
            return null;
        var form = new LeastSquaresForm(model.Graph, nodes, weights, model.Variables.Count, earlier?.Functions, deadline);
        double dense = DenseWork(weights.Length, model.Variables.Count);
        return dense <= TriflingWork || dense <= MostWaste * form.SparseWork() ? form : null;
    }

    /// <summary>False if <c>JᵀJ</c> has too few entries in its triangle for a dense factorization of <c>J</c> to pay.</summary>
    public static bool MayBeDense(int entryCount, int variableCount) =>
        DenseWork(1, variableCount) <= TriflingWork || 2 * MostWaste * entryCount >= (double)variableCount * variableCount;

    public static bool FitsDensely(int residualCount, int variableCount) =>
        (double)residualCount * variableCount <= MostEntries && DenseWork(residualCount, variableCount) <= MostWork;

    private static double DenseWork(double residualCount, double variableCount) =>
        Math.Max(residualCount, variableCount) * variableCount * variableCount;

    private double SparseWork()
    {
        double work = 0;
        for (int residual = 0; residual < Functions.Count; residual++)
        {
            double length = Functions.Jacobian.Pattern[Functions.GateOf(residual)].Length;
            work += length * length;
        }

        return work;
    }
}
