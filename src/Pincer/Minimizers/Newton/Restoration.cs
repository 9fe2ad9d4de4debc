using Pincer.Common;
using Pincer.Derivatives;

namespace Pincer.Minimizers.Newton;

internal enum Restored { Failed, Feasible, LeastViolation }

/// <summary>
/// Forgets the objective and minimizes the sum of squared violations within the box, by damped Newton steps on the same
/// system. Each slack is at its best for the row's value, and each row's multiplier is its violation over a width.
/// </summary>
internal sealed class Restoration(PrimalDual state, KktSystem system, DirectionFinder finder, Deadline deadline)
{
    private const int MostIterations = 500;
    private const int Patience = 30;
    private const double FractionToBoundary = 0.995, Armijo = 1e-4, ShortestStep = 1e-12, MeritRounding = 1e-15;

    // The barrier and the damping begin at these shares of the width.
    private const double FirstBarrier = 0.01, FirstDamping = 1e-3, LeastDamping = 1e-30;

    // As shares of the sum of squares: a gain that is rounding, a barrier or damping that no longer matters, and the gain that
    // must be made within the patience.
    private const double NoGain = 1e-13, Faded = 1e-10, LeastGain = 0.01;

    // A step cut to less than this share of its length calls for more damping.
    private const double ShortStep = 0.3;

    // A barrier problem is solved when a step promises this share of the complementarity; the barrier then falls.
    private const double SolvedShare = 0.1, BarrierDecrease = 0.1;

    // After a short step the damping grows, at least to a share of the curvature met; after any other it is divided.
    private const double DampingGrowth = 4, CurvatureShare = 0.1, DampingShrinkage = 10;

    private readonly BarrierLayout layout = state.Layout;
    private readonly Direction direction = new(state.Layout);
    private readonly double[] gradient = new double[state.Layout.VariableCount], zeros = new double[state.Layout.Rows.Length];

    /// <summary>The iterations of all runs so far.</summary>
    public int Iterations { get; private set; }

    /// <summary>
    /// Runs until the sum of the rows' violations is at most <paramref name="enough"/>, or can fall no further.
    /// </summary>
    public Restored Run(double enough, int mostIterations)
    {
        for (int excess = layout.Free.Length; excess < layout.VariableCount; excess++)
            state.Current.Point[excess] = Math.Max(state.Current.Point[excess], state.Problem.Shift);
        if (!state.Refresh())
            return Restored.Failed;
        double width = Math.Max(ViolationOf(state.Current) / Math.Sqrt(layout.Rows.Length), enough);
        double pairs = Math.Max(layout.PairCount, 1);
        double barrier = FirstBarrier * width * layout.Rows.Length / pairs;
        double damping = FirstDamping * width / Math.Max(1, state.Extent * state.Extent);
        for (int pair = 0; pair < layout.Bounds.Length; pair++)
            state.Multipliers[pair] = barrier / state.Current.Slacks[pair];
        double earlier = 0, earlierBarrier = 0;
        for (int count = 0; count < Math.Min(mostIterations, MostIterations); count++, Iterations++)
        {
            deadline.ThrowIfPassed();
            (double merit, double squares) = Assess(state.Current, width, barrier, state.RowMultipliers);
            double violation = ViolationOf(state.Current);
            if (violation <= enough)
                return Restored.Feasible;
            if (FindDirection(width, barrier, damping) is not { } slope)
                return Restored.Failed;
            double length = Search(width, barrier, merit, slope);
            bool solved = length == 0 || -slope <= Math.Max(SolvedShare * barrier * layout.PairCount, NoGain * squares);
            if (solved && barrier * layout.PairCount <= Faded * squares && (length == 0 || damping <= Faded * squares))
            {
                Assess(state.Current, width, barrier, state.RowMultipliers);
                return Restored.LeastViolation;
            }

            barrier *= solved ? BarrierDecrease : 1;
            damping = length is > 0 and < ShortStep
                ? Math.Max(DampingGrowth * damping, CurvatureShare * CurvatureMet(slope, length))
                : Math.Max(damping / DampingShrinkage, LeastDamping * width);
            if (count % Patience != 0)
                continue;
            if (count > 0 && merit > earlier - (LeastGain * squares) && earlierBarrier == barrier)
                break;
            (earlier, earlierBarrier) = (merit, barrier);
        }

        return Restored.Failed;
    }

    /// <summary>Returns the slope of the merit along the direction, or null if there is none.</summary>
    private double? FindDirection(double width, double barrier, double damping)
    {
        gradient.AsSpan().Clear();
        state.Problem.AddRows(state.RowMultipliers, gradient);
        system.Load(state.Current, state.Multipliers, width);
        finder.Aim(barrier);

        // Where the exact Hessian curves downward, Gauss and Newton's, which leaves the rows' curvature out, steps further.
        bool factored = system.FactorOnce(damping);
        if (!factored)
            system.Load(state.Current, state.Multipliers, width, curved: false);
        if (!(factored || system.Factor(damping)) || !finder.Find(gradient, zeros, direction))
            return null;
        direction.Point.AsSpan(layout.Free.Length).Clear();
        double slope = 0;
        for (int variable = 0; variable < layout.Free.Length; variable++)
            slope += gradient[variable] * direction.Point[variable];

        // Slacks follow their rows, so only the bounds limit the step.
        direction.PrimalRoom = direction.DualRoom = double.PositiveInfinity;
        for (int pair = 0; pair < layout.Bounds.Length; pair++)
        {
            double step = layout.Bounds[pair].Side * direction.Point[layout.Bounds[pair].Variable];
            direction.Slacks[pair] = step;
            slope -= barrier * step / state.Current.Slacks[pair];
            if (step < 0)
                direction.PrimalRoom = Math.Min(direction.PrimalRoom, -state.Current.Slacks[pair] / step);
            if (direction.Multipliers[pair] < 0)
                direction.DualRoom = Math.Min(direction.DualRoom, -state.Multipliers[pair] / direction.Multipliers[pair]);
        }

        return slope;
    }

    /// <summary>Takes a step that lowers the merit and returns its share of the longest one; 0 if none does.</summary>
    private double Search(double width, double barrier, double merit, double slope)
    {
        double longest = Math.Min(1, FractionToBoundary * direction.PrimalRoom);
        for (double length = longest; length > ShortestStep * longest; length /= 2)
        {
            state.Trial.Move(state.Current, direction, length);
            double wanted = merit + (Armijo * length * slope) + (MeritRounding * Math.Abs(merit));
            if (!state.Problem.Evaluate(state.Trial, Order.Value) || !(Assess(state.Trial, width, barrier, []).Merit <= wanted))
                continue;
            if (!state.Problem.Evaluate(state.Trial, Order.Second) || !state.Problem.Differentiate(state.Trial))
                continue;
            state.AcceptTrial();
            state.MoveMultipliers(direction, Math.Min(1, FractionToBoundary * direction.DualRoom), 0, barrier);
            return length / longest;
        }

        state.Refresh();
        return 0;
    }

    // The curvature at which the step would have been as short as the search made it.
    private double CurvatureMet(double slope, double length)
    {
        double square = 0;
        foreach (double step in direction.Point)
            square += step * step;
        return -slope / (length * square);
    }

    private double ViolationOf(Iterate at)
    {
        double violation = 0;
        for (int row = 0; row < at.Rows.Length; row++)
            violation += row < layout.InequalityCount ? Math.Max(at.Rows[row], 0) : Math.Abs(at.Rows[row]);
        return violation;
    }

    // Sets each slack to its best value, where slack * multiplier = barrier and row + slack = width * multiplier.
    private (double Merit, double Squares) Assess(Iterate at, double width, double barrier, Span<double> multipliers)
    {
        double squares = 0;
        for (int row = 0; row < at.Rows.Length; row++)
        {
            double value = at.Rows[row], stretch = value;
            if (row < layout.InequalityCount)
            {
                double larger = (Math.Abs(value) + Math.Sqrt((value * value) + (4 * width * barrier))) / 2;
                double smaller = width * barrier / larger;
                (stretch, at.Slacks[layout.Bounds.Length + row]) = value > 0 ? (larger, smaller) : (smaller, larger);
            }

            squares += stretch * stretch / (2 * width);
            if (!multipliers.IsEmpty)
                multipliers[row] = stretch / width;
        }

        return (squares - (barrier * Iterate.SumOfLogarithms(at.Slacks)), squares);
    }
}
