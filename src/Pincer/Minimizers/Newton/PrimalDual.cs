using Pincer.Common;
using Pincer.Derivatives;
using Pincer.LinearAlgebra;

namespace Pincer.Minimizers.Newton;

/// <summary>The interior-point method's current point and multipliers, with how far they are from optimal.</summary>
internal sealed class PrimalDual
{
    // Errors are relative to a mean multiplier above this: Wächter and Biegler's s_max.
    private const double LargeMultiplier = 100;

    public PrimalDual(BarrierProblem problem)
    {
        (Problem, Layout, BarrierDamping) = (problem, problem.Layout, Scratch.Rent<double>(problem.Layout.PairCount));
        (Current, Trial) = (new(Layout, BarrierDamping), new(Layout, BarrierDamping));
        Multipliers = Scratch.Rent<double>(Layout.MultiplierCount);
        (Stationarity, DualResiduals) = (Scratch.Rent<double>(Layout.VariableCount), Scratch.Rent<double>(Layout.VariableCount));
    }

    public BarrierProblem Problem { get; }

    public BarrierLayout Layout { get; }

    public Iterate Current { get; private set; }

    /// <summary>Scratch space for the next point.</summary>
    public Iterate Trial { get; private set; }

    public double[] Multipliers { get; }

    /// <summary>
    /// For each pair, the slope of a faint linear term in the barrier, without which a slack that nothing else holds would
    /// grow for ever.
    /// </summary>
    public double[] BarrierDamping { get; }

    public Span<double> RowMultipliers => Multipliers.AsSpan(Layout.Bounds.Length);

    /// <summary>The gradient of <c>F</c> plus the rows times their multipliers.</summary>
    public double[] Stationarity { get; }

    /// <summary>The same with the bounds' multipliers: zero at a solution.</summary>
    public double[] DualResiduals { get; }

    /// <summary>The largest dual residual, relative to the multipliers where those are large.</summary>
    public double DualError { get; private set; }

    /// <summary>The largest residual of a row.</summary>
    public double PrimalError { get; private set; }

    /// <summary>The sum over the pairs of slack times multiplier.</summary>
    public double Complementarity { get; private set; }

    public double MeanComplementarity => Complementarity / Math.Max(Layout.PairCount, 1);

    /// <summary>The largest size of a variable.</summary>
    public double Extent { get; private set; }

    /// <summary><c>Λ</c>, for the scaled objective.</summary>
    public double MultiplierSum
    {
        get
        {
            double sum = 0;
            for (int row = 0; row < Layout.PenalizedCount; row++)
                sum += Problem.ShiftFactors[row] * Multipliers[Layout.Bounds.Length + row];
            return sum;
        }
    }

    /// <summary>Sets the barrier damping so that no slack is pushed beyond some ten thousand times its present size.</summary>
    public void SetBarrierDamping()
    {
        const double Weight = 1e-4; // Wächter and Biegler's κ_d
        for (int pair = 0; pair < BarrierDamping.Length; pair++)
            BarrierDamping[pair] = Weight / Math.Max(1, Current.Slacks[pair]);
        Current.Settle();
    }

    public void AcceptTrial() => (Current, Trial) = (Trial, Current);

    /// <summary>Evaluates everything at the current point; false where it is undefined or at a pole.</summary>
    public bool Refresh()
    {
        if (!Problem.Evaluate(Current, Order.Second) || !Problem.Differentiate(Current))
            return false;
        Current.Settle();
        return true;
    }

    /// <summary>Moves the multipliers, keeping each pair's within reach of the central path.</summary>
    public void MoveMultipliers(Direction direction, double pairLength, double equalityLength, double barrier)
    {
        const double Reach = 1e10; // Their κ_Σ
        double[] multipliers = Multipliers, slacks = Current.Slacks, steps = direction.Multipliers;
        for (int pair = 0; pair < slacks.Length; pair++)
        {
            double moved = multipliers[pair] + (pairLength * steps[pair]), product = moved * slacks[pair];
            multipliers[pair] = product > Reach * barrier
                ? Reach * barrier / slacks[pair]
                : product < barrier / Reach ? barrier / Reach / slacks[pair] : moved;
        }

        for (int index = slacks.Length; index < multipliers.Length; index++)
            multipliers[index] += equalityLength * steps[index];
    }

    public void Measure()
    {
        double[] multipliers = Multipliers, slacks = Current.Slacks, residuals = DualResiduals, point = Current.Point;
        Problem.Gradient.CopyTo(Stationarity);
        Problem.AddRows(RowMultipliers, Stationarity);
        Stationarity.CopyTo(residuals);
        BarrierLayout.Bound[] bounds = Layout.Bounds;
        for (int pair = 0; pair < bounds.Length; pair++)
            residuals[bounds[pair].Variable] -= bounds[pair].Side * multipliers[pair];
        double complementarity = 0, total = 0;
        for (int pair = 0; pair < slacks.Length; pair++)
            complementarity += slacks[pair] * multipliers[pair];
        foreach (double multiplier in multipliers)
            total += Math.Abs(multiplier);
        double dualScale = Math.Max(1, total / (LargeMultiplier * (multipliers.Length + 1)));

        // The balance of t is linear and holds a sum over all rows; it says nothing about the distance from a solution.
        DualError = Vectors.Largest(residuals.AsSpan(0, Layout.Free.Length)) / dualScale;
        (PrimalError, Complementarity, Extent) = (Vectors.Largest(Current.Residuals), complementarity, Vectors.Largest(point));
    }
}
