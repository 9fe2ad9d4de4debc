using Pincer.Derivatives;
using Pincer.LinearAlgebra;

namespace Pincer.Minimizers.Newton;

/// <summary>
/// Looks for a way down from a stationary point whose Hessian does not vouch for a minimum: a saddle, the shelf of
/// <c>x³</c>, or a point next to a bound whose barrier lends it curvature. It needs the system factored at that point.
/// </summary>
internal sealed class SaddleProbe(PenaltyProblem problem, Tolerance tolerance, PrimalDual state, KktSystem system)
{
    private const double Reach = 0.1;
    private const int MostAxes = 6;

    // Against this much curvature, in scaled units, a third-order term would need to be huge to matter nearby.
    private const double Firm = 1;

    // A pair is weak when its slack and its multiplier are both below these, and their ratio lies between the next two.
    private const double NearSlack = 0.05, WeakMultiplier = 1e-2, LeastRatio = 1e-5, MostRatio = 1e2;

    // A weak pair is let go by making its slack so many times larger, and this much curvature must then be left.
    private const double Loosening = 1e12, LeastCurvature = 1e-8;

    // With up to so many variables a new start beside weak pairs is cheap, and may find a better minimum even if this is one.
    private const int MostVariablesToRestart = 50;

    // So many times the direction is flattened where the Hessian is not positive definite.
    private const int IndefiniteRounds = 6;

    // The second pair of points along a direction is so many times nearer.
    private const double NearerProbe = 10;

    // A generic direction has no entry below the first of these.
    private const double LeastEntry = 0.3, GoldenRatio = 0.6180339887498949;

    // Floors under the divisors.
    private const double LeastRowSize = 1e-3, LeastMove = 1e-300;

    private readonly BarrierLayout layout = state.Layout;

    /// <summary>
    /// Returns a move in the model's variables, of up to a tenth of their size; null if nothing speaks against a minimum.
    /// </summary>
    public double[]? FindWayDown(double[] lastStep)
    {
        double[]? away = AwayFromWeakPairs();
        if (away is not null && layout.Free.Length > MostVariablesToRestart && CurvesUpWithoutWeakPairs())
            away = null;
        double[] flattest = GenericDirection();
        Flatten(flattest);
        double[] mixed = flattest[..];
        double curvature = Flatten(flattest);
        if (system.InertiaCorrection == 0 && away is null && curvature >= Firm)
        {
            // The barrier of a wavy row that never binds can make a minimum where the objective has none.
            return layout.Rows.Length > layout.InequalityCount ? null : Descent(state.Problem.Gradient, withinRows: true);
        }

        for (int count = system.InertiaCorrection > 0 ? IndefiniteRounds : 1; count > 0; count--)
            Flatten(flattest);

        // A saddle is tried even where these few points show no way down, since the constraints may curve.
        return Descent(flattest) ?? Descent(away) ?? Descent(lastStep) ?? Descent(mixed) ?? DescentAlongAxes()
            ?? (system.InertiaCorrection > 0 ? Move(flattest, Reach) : away is null ? null : Move(away, Reach));
    }

    /// <summary>The flattest direction to working precision, as a move of the model's variables by up to their size.</summary>
    public double[]? FindValley()
    {
        const int Sweeps = 12;
        if (!state.Refresh())
            return null;
        system.Load(state.Current, state.Multipliers);
        if (!system.Factor())
            return null;
        double[] flattest = GenericDirection();
        for (int count = 0; count < Sweeps; count++)
            Flatten(flattest);
        return Move(flattest, 1);
    }

    // Multiples of the golden ratio, so that the direction is unlikely to lie in any plane of symmetry.
    private double[] GenericDirection()
    {
        var direction = new double[layout.VariableCount];
        for (int column = 0; column < layout.Free.Length; column++)
            direction[column] = LeastEntry + ((column + 1) * GoldenRatio % 1);
        return direction;
    }

    /// <summary>One step of inverse iteration, in place; returns about the least curvature.</summary>
    private double Flatten(double[] direction)
    {
        direction.CopyTo(system.VariableSide);
        system.VariableSide[layout.Free.Length..].Clear();
        system.RowSide.Clear();
        double largest = system.Solve(guess: true) ? Vectors.Largest(system.VariableStep[..layout.Free.Length]) : 0;
        for (int column = 0; column < direction.Length && largest > 0; column++)
            direction[column] = system.VariableStep[column] / largest;
        return 1 / largest;
    }

    // A bound or a row that is near but hardly pressed.
    private bool IsWeak(int pair)
    {
        double slack = state.Current.Slacks[pair], multiplier = state.Multipliers[pair];
        return slack <= NearSlack && multiplier <= WeakMultiplier && multiplier / slack is >= LeastRatio and <= MostRatio;
    }

    /// <summary>
    /// The strong second-order condition: whether the curvature is upward without what the weak pairs' barriers lend it. If so,
    /// the system is left factored without them, and else as it was.
    /// </summary>
    private bool CurvesUpWithoutWeakPairs()
    {
        if (system.InertiaCorrection > 0 || !state.Refresh())
            return false;
        Iterate loosened = state.Trial;
        state.Current.Point.CopyTo(loosened.Point);
        for (int pair = 0; pair < layout.PairCount; pair++)
            loosened.Slacks[pair] = state.Current.Slacks[pair] * (IsWeak(pair) ? Loosening : 1);
        system.Load(loosened, state.Multipliers);
        if (system.FactorOnce(-LeastCurvature))
            return system.FactorOnce(0);
        system.Load(state.Current, state.Multipliers);
        system.Factor();
        return false;
    }

    private double[]? AwayFromWeakPairs()
    {
        double[]? away = null, rows = null;
        for (int pair = 0; pair < layout.PairCount; pair++)
        {
            if (!IsWeak(pair))
                continue;
            away ??= new double[layout.VariableCount];
            int row = pair - layout.Bounds.Length;
            if (row < 0)
                away[layout.Bounds[pair].Variable] += layout.Bounds[pair].Side;
            else
                (rows ??= new double[layout.Rows.Length])[row] =
                    -1 / Math.Max(state.Problem.RowSize(row, state.Current.Point), LeastRowSize);
        }

        state.Problem.AddRows(rows, away);
        return away;
    }

    /// <summary>
    /// A move along a direction, either way, that lowers the Lagrangian by more than the tolerance; null if none does.
    /// </summary>
    /// <param name="direction">Over all variables.</param>
    /// <param name="withinRows">
    /// Whether it must instead lower the objective within the rows, since across an active one the Lagrangian may fall at a
    /// minimum too.
    /// </param>
    private double[]? Descent(double[]? direction, bool withinRows = false)
    {
        double unit = direction is null ? 0 : UnitLength(direction);
        if (unit == 0)
            return null;
        double allowed = problem.ScaledAccuracy(tolerance, state.Current.Objective);
        double level = (withinRows ? state.Current.Objective : Lagrangian(state.Current)) - allowed;
        foreach (double share in (ReadOnlySpan<double>)[Reach, -Reach, Reach / NearerProbe, -Reach / NearerProbe])
        {
            double[] point = state.Trial.Point;
            for (int column = 0; column < point.Length; column++)
                point[column] = state.Current.Point[column] + (share * unit * direction![column]);
            foreach ((int variable, int side, double value) in layout.Bounds)
                point[variable] = side * (point[variable] - value) < 0 ? value : point[variable];
            point.AsSpan(layout.Free.Length).Clear();
            if (state.Problem.Evaluate(state.Trial, Order.Value)
                && (withinRows
                    ? state.Trial.Objective < level && !Array.Exists(state.Trial.Rows, row => row > 0)
                    : Lagrangian(state.Trial) < level))
            {
                return Move(direction!, share);
            }
        }

        return null;
    }

    // Where several directions are flat, the flattest may be the one that leads nowhere.
    private double[]? DescentAlongAxes()
    {
        var axis = new double[layout.VariableCount];
        for (int column = 0; column < layout.Free.Length && layout.Free.Length <= MostAxes; column++)
        {
            axis[column] = 1;
            if (Descent(axis) is { } move)
                return move;
            axis[column] = 0;
        }

        // A product of odd powers is level along every axis, and falls only where one of its factors has the other sign.
        for (int column = 0; column < layout.Free.Length && layout.Free.Length <= MostAxes; column++)
        {
            axis.AsSpan(0, layout.Free.Length).Fill(1);
            axis[column] = -1;
            if (Descent(axis) is { } move)
                return move;
        }

        return null;
    }

    private double Lagrangian(Iterate at)
    {
        double total = at.Objective;
        for (int row = 0; row < at.Rows.Length; row++)
        {
            double shifted = row < layout.PenalizedCount
                ? state.Problem.ShiftFactors[row] * (state.Problem.Shift - at.Point[layout.ExcessOf(row)])
                : 0;
            total += state.RowMultipliers[row] * (at.Rows[row] - shifted);
        }

        return total;
    }

    /// <summary>The step along a direction that moves one of the model's variables by its own size; 0 if none moves.</summary>
    private double UnitLength(double[] direction)
    {
        double largest = 0;
        for (int column = 0; column < layout.Free.Length && layout.Free[column] < problem.Lower.Length; column++)
            largest = Math.Max(largest, Math.Abs(direction[column]) / Math.Max(Math.Abs(state.Current.Point[column]), 1));
        return largest > LeastMove ? 1 / largest : 0;
    }

    private double[] Move(double[] direction, double share)
    {
        var move = new double[problem.Lower.Length];
        double length = share * UnitLength(direction);
        for (int column = 0; column < layout.Free.Length && layout.Free[column] < move.Length; column++)
            move[layout.Free[column]] = length * direction[column] * problem.Scaling.Units[layout.Free[column]];
        return move;
    }
}
