using Pincer.Common;
using Pincer.LinearAlgebra;

namespace Pincer.Minimizers.Newton;

/// <summary>
/// The factored Newton system at one point, regularized until its inertia promises descent (Wächter and Biegler).
/// </summary>
internal sealed class KktSystem
{
    private const double Accuracy = 1e-9;
    private const double Usable = 1e-5;

    // Their Algorithm IC: the first, least and largest correction δ_w, and its factors κ_w on the way down and up.
    private const double FirstCorrection = 1e-4, LeastCorrection = 1e-40, LargestCorrection = 1e40;
    private const double Shrinkage = 3, Growth = 8, FirstGrowth = 100;

    // Their δ_c, for dependent equalities. Multipliers this many times the gradient also show the equalities dependent.
    private const double EqualityRegularization = 1e-9, RunawayMultiplier = 1e8;

    // The curvature that keeps an unknown where it is.
    private const double Rigid = 1e30;

    // Equalities that were dependent so many times running are taken to stay so.
    private const int LastingDependence = 3;

    private readonly BarrierProblem problem;
    private readonly BarrierLayout layout;
    private readonly KktMatrix matrix;
    private readonly SymmetricSolver solver;
    private readonly double[] diagonal, rightSide, solution;
    private double lastCorrection;
    private int dependentStreak;
    private bool atPole, runaway;

    public KktSystem(BarrierProblem problem, StructureCache structures, Deadline deadline)
    {
        (this.problem, layout, matrix) = (problem, problem.Layout, new(problem));
        solver = structures.For(matrix.Pattern, matrix.ZeroDiagonals(), deadline).CreateSolver(deadline);
        diagonal = Scratch.Rent<double>(layout.VariableCount + layout.Rows.Length);
        rightSide = Scratch.Rent<double>(matrix.Size);
        solution = Scratch.Rent<double>(matrix.Size);
    }

    /// <summary>What was added to the Hessian's diagonal; zero where it curves upward along the constraints.</summary>
    public double InertiaCorrection { get; private set; }

    /// <summary>A variable's own curvature, with that of its bounds and without correction.</summary>
    public double CurvatureOf(int variable) => diagonal[variable];

    public Span<double> VariableSide => rightSide.AsSpan(0, layout.VariableCount);

    public Span<double> RowSide => rightSide.AsSpan(matrix.FirstRow, layout.Rows.Length);

    public ReadOnlySpan<double> VariableStep => solution.AsSpan(0, layout.VariableCount);

    public ReadOnlySpan<double> RowStep => solution.AsSpan(matrix.FirstRow, layout.Rows.Length);

    /// <summary>
    /// Loads the system of the barrier problem, or with an elasticity that of least violation, in which <c>t</c> stays put.
    /// </summary>
    public void Load(Iterate at, double[] multipliers, double elasticity = 0, bool curved = true)
    {
        BarrierLayout.Bound[] bounds = layout.Bounds;
        if (curved)
            problem.FindHessian(elasticity > 0 ? 0 : 1, multipliers.AsSpan(bounds.Length));
        atPole = curved && !(Vectors.Largest(problem.RawHessian) < KktMatrix.PoleCurvature) && matrix.HasPole();
        runaway = Vectors.Largest(multipliers.AsSpan(layout.PairCount))
            > RunawayMultiplier * Math.Max(1, Vectors.Largest(problem.Gradient));
        matrix.Fill(curved);
        for (int variable = 0; variable < layout.Free.Length; variable++)
            diagonal[variable] = matrix.Diagonal(variable);
        for (int excess = layout.Free.Length; excess < layout.VariableCount; excess++)
            diagonal[excess] = elasticity > 0 ? Rigid / elasticity : problem.PenaltyCurvature(at.Point[excess]);
        double[] slacks = at.Slacks;
        for (int pair = 0; pair < bounds.Length; pair++)
            diagonal[bounds[pair].Variable] += multipliers[pair] / slacks[pair];
        Span<double> rows = diagonal.AsSpan(layout.VariableCount);
        for (int row = 0; row < rows.Length; row++)
            rows[row] = -elasticity
                - (row < layout.InequalityCount ? slacks[bounds.Length + row] / multipliers[bounds.Length + row] : 0);
    }

    /// <summary>Loads the system whose row step is the least-squares change of the multipliers.</summary>
    public void LoadLeastSquares()
    {
        const double Regularization = 1e-10;
        matrix.Fill(curved: false);
        atPole = false;
        diagonal.AsSpan(0, layout.VariableCount).Fill(1);
        diagonal.AsSpan(layout.VariableCount, layout.InequalityCount).Fill(-1);
        diagonal.AsSpan(layout.VariableCount + layout.InequalityCount).Fill(-Regularization);
    }

    /// <summary>Factors with at least the given correction; false if none gives the right inertia.</summary>
    public bool Factor(double leastCorrection = 0)
    {
        bool hasEqualities = layout.Rows.Length > layout.InequalityCount;

        // Runaway multipliers are a sign of dependent equalities too.
        double correction = leastCorrection;
        double regularization = dependentStreak >= LastingDependence || runaway ? EqualityRegularization : 0;
        for (bool first = true; !atPole && correction < LargestCorrection; first = false)
        {
            Inertia inertia = FactorWith(correction, regularization);
            int negative = matrix.Size - matrix.FirstRow;
            if (inertia.Zero == 0 && inertia.Negative == negative)
            {
                (InertiaCorrection, dependentStreak) = (correction, regularization > 0 ? dependentStreak + 1 : 0);
                lastCorrection = correction > leastCorrection ? correction : lastCorrection;
                return true;
            }

            if (hasEqualities && regularization == 0 && (inertia.Negative < negative || (inertia.Zero > 0 && !first)))
                regularization = EqualityRegularization;
            else if (correction == leastCorrection)
                correction = Math.Max(Growth * correction, FirstTry());
            else
                correction *= lastCorrection == 0 ? FirstGrowth : Growth;
        }

        return false;

        double FirstTry() => lastCorrection == 0 ? FirstCorrection : Math.Max(LeastCorrection, lastCorrection / Shrinkage);
    }

    /// <summary>Factors with just the given correction; false if the inertia is wrong.</summary>
    public bool FactorOnce(double correction)
    {
        InertiaCorrection = correction;
        return !atPole && FactorWith(correction, 0) is { Zero: 0 } inertia && inertia.Negative == matrix.Size - matrix.FirstRow;
    }

    /// <summary>Solves for the two sides; false if the answer is useless. A guess skips the refinement.</summary>
    public bool Solve(bool guess = false)
    {
        double error = solver.Solve(rightSide, solution, guess ? double.PositiveInfinity : Accuracy);
        while (!guess && !(error <= Usable) && solver.Strengthen())
            error = Factor(InertiaCorrection) ? solver.Solve(rightSide, solution, Accuracy) : double.NaN;
        double check = 0;
        foreach (double value in solution)
            check += value;
        return double.IsFinite(check);
    }

    private Inertia FactorWith(double correction, double regularization)
    {
        for (int variable = 0; variable < layout.VariableCount; variable++)
            matrix.Diagonal(variable) = diagonal[variable] + correction;
        for (int row = 0; row < layout.Rows.Length; row++)
            matrix.Diagonal(matrix.FirstRow + row) = diagonal[layout.VariableCount + row]
                - (row < layout.InequalityCount ? 0 : regularization);
        return solver.Factor(matrix.Values);
    }
}
