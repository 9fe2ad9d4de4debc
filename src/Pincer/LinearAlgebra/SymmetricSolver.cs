using Pincer.Common;

namespace Pincer.LinearAlgebra;

/// <summary>
/// Factors and solves symmetric indefinite matrices of one pattern. It tries the cheapest way first, and a more careful one when
/// a pivot drowns in rounding or refinement stalls. It remembers what failed, so the last digits of a result depend on earlier
/// calls. One thread's workspace; it allocates only when a matrix needs more room than any before it.
/// </summary>
internal sealed class SymmetricSolver
{
    private const int MostRefinements = 10;
    private const int LongestRest = 8;

    private readonly SymmetricStructure structure;
    private readonly int size;
    private readonly Deadline deadline;
    private readonly Residual residual;
    private readonly double[] trial;
    private ColumnFactorization? columns;
    private FrontalFactorization? fronts;
    private Equilibration? equilibration;
    private double[] values = [];
    private bool isEquilibrated;
    private Inertia inertia;

    // After a failure, calls begin at the level that worked for a while, which doubles each time the cheapest fails again.
    private PivotThreshold least;
    private PivotThreshold resting;
    private int restLeft;
    private int restLength;

    public SymmetricSolver(SymmetricStructure structure, Deadline deadline)
    {
        (this.structure, this.deadline) = (structure, deadline);
        size = structure.Pattern.Size;
        residual = new Residual(structure.Pattern);
        trial = Scratch.Rent<double>(size);
        least = structure.Columns is not null ? PivotThreshold.Unpivoted : After(PivotThreshold.Unpivoted);
        inertia = new Inertia(0, 0, size);
    }

    /// <summary>How the present factors were made.</summary>
    public PivotThreshold Threshold { get; private set; }

    /// <summary>
    /// Factors a matrix and keeps the array, which must not change before the last solve.
    /// Zeros in the inertia mean that the matrix is singular to working precision. All are zeros, and there are no factors, if a
    /// value is not finite, or if so many pivots vanish that only a larger diagonal would keep the factor sparse.
    /// </summary>
    public Inertia Factor(double[] values)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(values.Length, structure.Pattern.EntryCount);
        this.values = values;
        isEquilibrated = false;
        if (restLeft > 0)
        {
            restLeft--;
            FactorFrom(resting > least ? resting : least);
        }
        else
        {
            FactorFrom(least);
            if (Threshold == least)
                restLength = 0;
            else
                Rest();
        }
        return inertia;
    }

    /// <summary>
    /// Solves, and refines until the backward error of every row is at most <paramref name="accuracy"/> or stops falling.
    /// Returns that error. An infinite accuracy asks for one substitution and returns 0; only then may the spans be the same.
    /// </summary>
    public double Solve(ReadOnlySpan<double> rightSide, Span<double> solution, double accuracy)
    {
        rightSide = rightSide[..size];
        solution = solution[..size];
        if (inertia.Zero == size)
        {
            solution.Clear();
            return size == 0 ? 0 : double.PositiveInfinity;
        }
        while (true)
        {
            Substitute(rightSide, solution);
            if (double.IsPositiveInfinity(accuracy))
                return 0;
            double error = Refine(rightSide, solution, accuracy);
            if (error <= Math.Max(accuracy, 1e-14) || double.IsInfinity(error) || Threshold >= PivotThreshold.Strict)
                return error;

            // The caller has acted on the inertia. If better factors deny it, the caller must hear of a failure.
            Inertia reported = inertia;
            FactorFrom(After(Threshold));
            Rest();
            if (inertia != reported)
                return error;
        }
    }

    /// <summary>Makes all later factorizations more careful than the last. False if nothing is left to try.</summary>
    public bool Strengthen()
    {
        PivotThreshold present = Threshold > least ? Threshold : least;
        if (present >= PivotThreshold.Utmost)
            return false;
        least = After(present);
        return true;
    }

    // A single front delays nothing, so the lax levels would gain nothing.
    private PivotThreshold After(PivotThreshold threshold) =>
        threshold == PivotThreshold.Unpivoted && structure.Fronts(deadline).Count == 1 ? PivotThreshold.Strict : threshold + 1;

    private void Rest()
    {
        resting = Threshold;
        restLeft = restLength;
        restLength = Math.Min(2 * restLength + 1, LongestRest);
    }

    private void FactorFrom(PivotThreshold threshold)
    {
        // Should the deadline pass halfway, no solve may use the remains.
        inertia = new Inertia(0, 0, size);
        Threshold = threshold;
        Inertia? found;
        while ((found = TryFactor()) is null && Threshold != PivotThreshold.Forced)
            Threshold = Threshold != PivotThreshold.Unpivoted && fronts!.IsOverBudget ? PivotThreshold.Forced : After(Threshold);
        inertia = found ?? inertia;
    }

    private Inertia? TryFactor()
    {
        if (Threshold == PivotThreshold.Unpivoted)
            return (columns ??= new ColumnFactorization(structure.Columns!)).Factor(values);
        if (size == 0 || !Equilibrate())
            return new Inertia(0, 0, size);
        fronts ??= new FrontalFactorization(structure.Pattern, structure.Fronts(deadline), equilibration!.Scales, deadline);
        return fronts.Factor(values, Threshold);
    }

    private bool Equilibrate() =>
        isEquilibrated = isEquilibrated || (equilibration ??= new Equilibration(structure.Pattern)).Compute(values);

    private void Substitute(ReadOnlySpan<double> rightSide, Span<double> solution)
    {
        if (Threshold == PivotThreshold.Unpivoted)
            columns!.Solve(rightSide, solution);
        else
            fronts!.Solve(rightSide, solution);
    }

    private double Refine(ReadOnlySpan<double> rightSide, Span<double> solution, double accuracy)
    {
        double error = Measure(rightSide, solution, accuracy);
        for (int step = 0; step < MostRefinements && error > accuracy && double.IsFinite(error); step++)
        {
            Substitute(residual.Values, trial);
            for (int row = 0; row < trial.Length; row++)
                trial[row] += solution[row];
            double next = Measure(rightSide, trial, accuracy);

            // The error of a row cannot exceed 1, so the first step may make headway without showing it.
            if (next < error || (step == 0 && double.IsFinite(next)))
                trial.CopyTo(solution);
            else
                break;
            bool stalled = step > 0 && next > 0.5 * error;
            error = next;
            if (stalled)
                break;
        }
        return error;
    }

    private double Measure(ReadOnlySpan<double> rightSide, ReadOnlySpan<double> solution, double accuracy)
    {
        double error = residual.Compute(values, rightSide, solution);
        return error > accuracy && double.IsFinite(error) && Equilibrate() ? residual.Forgiving(solution, equilibration!) : error;
    }
}
