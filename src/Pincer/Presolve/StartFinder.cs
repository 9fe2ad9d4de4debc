using Pincer.Common;
using Pincer.Derivatives;

namespace Pincer.Presolve;

/// <summary>Where a minimization begins, over the variables of the smooth form.</summary>
/// <param name="Point">The model's variables, and then the lifted ones.</param>
/// <param name="Values">Each function there.</param>
/// <param name="Jacobian">The entries of <see cref="JacobianPlan.Pattern"/> there.</param>
internal sealed record StartPoint(double[] Point, double[] Values, double[] Jacobian);

/// <summary>Finds a point of the box, near a wanted one, where every formula is defined and has a finite slope.</summary>
internal static class StartFinder
{
    private const int MostGuesses = 200, MostHastyGuesses = 8;

    // The share of a variable's size by which a start keeps off a bound, and by which the first guess strays.
    private const double Push = 1e-2;

    // An earlier answer that lay on a bound, or was cut off by one, will most likely end on it.
    private const double WarmPush = 1e-6;

    // A derivative beyond this is a pole's.
    private const double Steepest = 1e80;

    // So many guesses share a radius, and after so many radii they begin again.
    private const int GuessesPerRadius = 4, RadiusCount = 25;

    // So many radii span a power of ten.
    private const double RadiiPerDecade = 4.0;

    /// <summary>The user's start where there is one, else zero, moved into the box and off its walls.</summary>
    public static double[] Inside(PresolvedBox box, double[] wanted, double share = Push)
    {
        var point = Scratch.Rent<double>(wanted.Length);
        for (int variable = 0; variable < point.Length; variable++)
        {
            double lower = box.Lower[variable], upper = box.Upper[variable];
            double value = box.Clamp(variable, double.IsFinite(wanted[variable]) ? wanted[variable] : 0);
            double push = share * Math.Min(Math.Max(1, Math.Abs(value)), upper - lower);
            point[variable] = value == lower ? value + push : value == upper ? value - push : value;
        }

        return point;
    }

    /// <summary>Null if no such point was found.</summary>
    public static StartPoint? Find(
        Workspace workspace, PresolvedBox box, double[] wanted, bool isWarm = false, bool isHasty = false)
    {
        double[] first = Inside(box, wanted, isWarm ? WarmPush : Push);
        if (Try(workspace, box, first) is { } found)
            return found;
        double[] centre = workspace.Analysis.PointInDomains(first) is { } guess ? Inside(box, guess) : first;
        if (centre != first && Try(workspace, box, centre) is { } propagated)
            return propagated;

        // Guesses spread ever wider; every other one only raises the variables, since most domains lie that way.
        var random = new RandomNumbers(0);
        for (int count = 0; count < (isHasty ? MostHastyGuesses : MostGuesses); count++)
        {
            workspace.Deadline.ThrowIfPassed();
            double radius = Push * Math.Pow(10, count / GuessesPerRadius % RadiusCount / RadiiPerDecade);
            var point = Scratch.Rent<double>(centre.Length);
            for (int variable = 0; variable < point.Length; variable++)
            {
                double reach = Math.Min(
                    radius * Math.Max(1, Math.Abs(centre[variable])), box.Upper[variable] - box.Lower[variable]);
                point[variable] = centre[variable] + (reach * (count % 2 == 0 ? random.Next() : (2 * random.Next()) - 1));
            }

            if (Try(workspace, box, Inside(box, point)) is { } lucky)
                return lucky;
        }

        return null;
    }

    private static StartPoint? Try(Workspace workspace, PresolvedBox box, double[] point)
    {
        FunctionEvaluator evaluator = workspace.Evaluator;
        if (workspace.Form.IsLifted)
            point = workspace.Form.Extend(point, workspace.Check.ValuesAt(point));
        evaluator.Evaluate(point, Order.First);
        foreach (double value in evaluator.Values)
        {
            if (!double.IsFinite(value))
                return null;
        }

        // On an edge the curvature is infinite even where the slope is not.
        foreach (int row in workspace.Form.EdgeRows)
        {
            if (evaluator.Values[1 + row] == 0)
                return null;
        }

        evaluator.AssembleJacobian();
        SparsePattern pattern = evaluator.Functions.Jacobian.Pattern;
        for (int entry = pattern.Starts[evaluator.Functions.GateOf(0)]; entry < pattern.EntryCount; entry++)
        {
            if (!(Math.Abs(evaluator.Gradients[entry]) < Steepest) && !box.IsFixed(pattern.Indices[entry]))
                return null;
        }

        return new(point, Scratch.Copy(evaluator.Values), Scratch.Copy(evaluator.Gradients));
    }
}
