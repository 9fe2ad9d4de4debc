using Pincer.Common;
using static Pincer.LinearAlgebra.Vectors;

namespace Pincer.Local.LeastSquares;

/// <summary>
/// Minimizes a sum of squares on a box: Levenberg-Marquardt in Moré's trust-region form, then Newton's steps to working
/// precision. Its tests compare with rounding errors, never with a tolerance, so a sum near zero is no reason to stop. One
/// thread's workspace, for any number of solves.
/// </summary>
internal sealed class LevenbergMarquardt
{
    public const int UsualIterations = 1000;

    /// <summary>Shares of the expected gain: a step is taken above the first, and the radius grows above the last.</summary>
    private const double Acceptable = 1e-4, Poor = 0.25, Good = 0.75;

    /// <summary>Newton's step is tried once Gauss-Newton expects to gain less than this share of the sum.</summary>
    private const double NearlyStationary = 1e-3;

    /// <summary>It is also tried after so many steps that each gain less than this share of the sum.</summary>
    private const double Crawling = 0.02;
    private const int CrawlingSteps = 4;

    /// <summary>No minimum is strict where the rank is short, so after so many iterations in a row there it gives up.</summary>
    private const int MostIterationsWithoutRank = 25;

    /// <summary>The share of its scale that a variable keeps as its column fades. It brakes a run onto a plateau.</summary>
    private const double ScaleMemory = 0.5;

    /// <summary>A correction longer than this share of its step is no longer of the second order.</summary>
    private const double LongestCorrection = 0.5;

    /// <summary>A step that leaves less than this share of a value was aimed at zero.</summary>
    private const double Cancelled = 1e-13;

    // A gain below the rounding over this is not worth a step.
    private const double RoundingParts = 16;

    // The next radius over the length of a step that was good, that gained a little, and that gained nothing.
    private const double AfterGood = 3, AfterPoor = 0.5, AfterLoss = 0.25;

    // Variables below this share of the residuals have no size of their own.
    private const double LeastSize = 1e-6;

    private readonly LeastSquaresForm form;
    private readonly Residuals residuals;
    private readonly LinearModel model;
    private readonly NewtonStep newton;
    private readonly double[] point, trial, bent, move, correction, scales, reached;
    private readonly bool[] isFree;
    private double[] lower = [], upper = [];
    private double radius, lastReducible, lastSum;
    private int slowSteps, iterationsWithoutRank;

    public LevenbergMarquardt(LeastSquaresForm form)
    {
        int count = form.Functions.VariableCount;
        this.form = form;
        residuals = new(form);
        model = new(residuals, form.IsLinear);
        newton = new(residuals, model);
        (point, trial, bent) = (new double[count], new double[count], new double[count]);
        (move, correction, scales) = (new double[count], new double[count], new double[count]);
        (reached, isFree) = (new double[form.Functions.Count], new bool[count]);
    }

    /// <summary>The sum of squares at a point, to choose among starts; NaN where it is undefined.</summary>
    public double SumOfSquaresAt(ReadOnlySpan<double> at) => residuals.Try(at, reached);

    /// <param name="start">Finite; it is moved into the box.</param>
    /// <param name="lowerBounds">May be infinite, or equal to the upper ones.</param>
    /// <param name="upperBounds">May be infinite.</param>
    /// <param name="mostIterations">The budget, in Jacobians.</param>
    /// <param name="deadline">Ends the solve as unfinished.</param>
    /// <param name="observe">Is shown the point of each iteration.</param>
    public LeastSquaresResult Solve(
        ReadOnlySpan<double> start, double[] lowerBounds, double[] upperBounds, int mostIterations = UsualIterations,
        Deadline deadline = default, Action<double[]>? observe = null)
    {
        (lower, upper, radius, lastReducible) = (lowerBounds, upperBounds, double.NaN, double.PositiveInfinity);
        for (int variable = 0; variable < point.Length; variable++)
            point[variable] = Math.Clamp(start[variable], lower[variable], upper[variable]);
        (lastSum, slowSteps, iterationsWithoutRank) = (double.PositiveInfinity, 0, 0);
        scales.AsSpan().Clear();
        for (int iterations = 1; ; iterations++)
        {
            observe?.Invoke(point);
            residuals.Linearize(point);
            LeastSquaresOutcome? outcome = !double.IsFinite(residuals.SumOfSquares) ? LeastSquaresOutcome.Undefined
                : iterations > mostIterations || deadline.HasPassed ? LeastSquaresOutcome.Unfinished
                : Iterate();
            if (outcome is { } end)
                return new(end, point[..], residuals.SumOfSquares, iterations);
        }
    }

    /// <summary>Moves the point, or says why it stays.</summary>
    private LeastSquaresOutcome? Iterate()
    {
        bool areAllSeen = ChooseFreeVariables();
        model.Factor(isFree, scales);
        iterationsWithoutRank = model.HasFullRank ? 0 : iterationsWithoutRank + 1;
        if (iterationsWithoutRank > MostIterationsWithoutRank)
            return LeastSquaresOutcome.Unfinished;
        double reducible = Norm(model.Reducible), gain = reducible * reducible;
        bool isLostInRounding = gain <= residuals.SumRounding;

        // Once the sum cannot show a gain, steps go on for as long as they shrink what is left to gain.
        bool isSettled = isLostInRounding
            && (reducible <= residuals.Rounding / RoundingParts || reducible > lastReducible / 2);
        lastReducible = reducible;
        slowSteps = residuals.SumOfSquares > (1 - Crawling) * lastSum ? slowSteps + 1 : 0;
        lastSum = residuals.SumOfSquares;
        bool wantsNewton = isLostInRounding || gain <= NearlyStationary * residuals.SumOfSquares || slowSteps >= CrawlingSteps;
        if (model.HasFullRank && wantsNewton && newton.Find(point, form.IsLinear, move))
        {
            if (!isSettled && TryNewtonMove(isLostInRounding))
                return null;
            if (isLostInRounding)
                return areAllSeen ? LeastSquaresOutcome.Minimum : LeastSquaresOutcome.Stationary;
        }

        slowSteps %= CrawlingSteps;
        return !isLostInRounding && TryTrustedMove() ? null : LeastSquaresOutcome.Stationary;
    }

    /// <summary>Holds the variables that press on a bound. False if another is held for want of a usable slope.</summary>
    private bool ChooseFreeVariables()
    {
        bool areAllSeen = true;
        for (int variable = 0; variable < point.Length; variable++)
        {
            double norm = residuals.ColumnNorms[variable], slope = residuals.Gradient[variable];
            bool isPressed = lower[variable] == upper[variable]
                || (IsBlocked(variable, -slope) && Math.Abs(slope) > norm * residuals.Rounding);
            isFree[variable] = !isPressed && double.IsNormal(norm);
            areAllSeen &= isPressed || (isFree[variable] && !residuals.HasFaded(variable, point[variable]));
            if (double.IsFinite(norm))
                scales[variable] = Math.Max(norm, ScaleMemory * scales[variable]);
        }

        return areAllSeen;
    }

    private bool IsBlocked(int variable, double change) =>
        change < 0 ? point[variable] == lower[variable] : change > 0 && point[variable] == upper[variable];

    private bool TryNewtonMove(bool isLostInRounding)
    {
        Advance(point, move, 1, trial);
        double allowed = residuals.SumOfSquares + (isLostInRounding ? residuals.SumRounding : -Poor * model.Descent(move));
        if (trial.AsSpan().SequenceEqual(point) || !(residuals.Try(trial, reached) <= allowed))
            return false;
        trial.CopyTo(point);
        return true;
    }

    /// <summary>Shrinks the radius until a step is taken; false if no step is left whose gain would show.</summary>
    private bool TryTrustedMove()
    {
        if (double.IsNaN(radius))
            radius = FirstRadius();
        while (true)
        {
            model.StepWithin(radius, move);
            if (HoldBlockedVariables())
                continue;
            double length = Math.Min(ScaledLength(move), radius);
            if (!(model.Gain(move) > residuals.SumRounding / RoundingParts))
                return false;
            double share = FitIntoBox(), expected = model.Gain(move);
            double sum = residuals.Try(trial, reached);
            if (double.IsFinite(sum) && residuals.SumOfSquares - sum < Good * expected)
                sum = Bend(sum);

            // A bound may be too near for the sum to show the gain of reaching it.
            bool isMereLanding = share < 1 && expected <= residuals.SumRounding
                && sum <= residuals.SumOfSquares + residuals.SumRounding;
            double ratio = isMereLanding ? Poor : expected > 0 ? (residuals.SumOfSquares - sum) / expected : 0;
            radius = ratio >= Good ? Math.Max(radius, AfterGood * share * length)
                : ratio >= Poor ? radius
                : length * (ratio > 0 ? AfterPoor : AfterLoss);
            if (ratio >= Acceptable)
            {
                trial.CopyTo(point);
                return true;
            }
        }
    }

    // A first step may change the variables by their own size. Where they have none, it may undo the residuals.
    private double FirstRadius()
    {
        double size = ScaledLength(point), misfit = Math.Sqrt(residuals.SumOfSquares);
        return form.IsLinear ? double.MaxValue : size > LeastSize * misfit ? size : misfit;
    }

    /// <summary>Holds each variable that the move would take through the bound that it is on; false if none would.</summary>
    private bool HoldBlockedVariables()
    {
        bool found = false;
        for (int variable = 0; variable < point.Length; variable++)
        {
            if (!IsBlocked(variable, move[variable]))
                continue;
            isFree[variable] = false;
            found = true;
        }

        if (found)
            model.Factor(isFree, scales);
        return found;
    }

    /// <summary>
    /// Sets the trial point and its move: the projection on the box or, if that promises less, the part up to the first bound.
    /// Returns the share of the move that lay within the box.
    /// </summary>
    private double FitIntoBox()
    {
        double share = 1;
        for (int variable = 0; variable < point.Length; variable++)
        {
            double room = (move[variable] < 0 ? lower : upper)[variable] - point[variable];
            if (Math.Abs(move[variable]) > Math.Abs(room))
                share = Math.Min(share, room / move[variable]);
        }

        Advance(point, move, 1, trial);
        if (share < 1)
        {
            // A little past the bound, so that rounding cannot leave the variable short of it.
            Advance(point, move, share * (1 + Cancelled), bent);
            if (model.Gain(MoveTo(bent)) > model.Gain(MoveTo(trial)))
                bent.CopyTo(trial);
        }

        MoveTo(trial);
        return share;
    }

    /// <summary>Replaces the trial point by its second-order correction, if that is better. Returns the sum there.</summary>
    private double Bend(double sum)
    {
        model.Correct(move, reached, correction);
        if (!(ScaledLength(correction) <= LongestCorrection * ScaledLength(move)))
            return sum;
        Advance(trial, correction, 1, bent);
        double corrected = residuals.Try(bent, reached);
        if (!(corrected < sum))
            return sum;
        bent.CopyTo(trial);
        return corrected;
    }

    private void Advance(double[] from, double[] by, double share, double[] to)
    {
        for (int variable = 0; variable < point.Length; variable++)
        {
            double value = from[variable] + (share * by[variable]);
            value = Math.Abs(value) <= Cancelled * Math.Abs(from[variable]) ? 0 : value;
            to[variable] = Math.Clamp(value, lower[variable], upper[variable]);
        }
    }

    private double[] MoveTo(double[] end)
    {
        for (int variable = 0; variable < point.Length; variable++)
            move[variable] = end[variable] - point[variable];
        return move;
    }

    private double ScaledLength(double[] vector)
    {
        double total = 0;
        for (int variable = 0; variable < point.Length; variable++)
            total += isFree[variable] ? scales[variable] * vector[variable] * scales[variable] * vector[variable] : 0;
        return Math.Sqrt(total);
    }
}
