using Pincer.Common;
using Pincer.Derivatives;
using Pincer.Presolve;

namespace Pincer.Penalty.Preparation;

/// <summary>Finds a point of the box, near a wanted one, where every formula is defined and has a finite slope.</summary>
internal static class StartFinder
{
    private const int MostGuesses = 200;

    /// <summary>The user's start where there is one, else zero, moved into the box and off its walls.</summary>
    public static double[] Inside(PresolvedBox box, double[] wanted)
    {
        var point = new double[wanted.Length];
        for (int variable = 0; variable < point.Length; variable++)
        {
            double lower = box.Lower[variable], upper = box.Upper[variable];
            double value = box.Clamp(variable, double.IsFinite(wanted[variable]) ? wanted[variable] : 0);
            double push = 1e-2 * Math.Min(Math.Max(1, Math.Abs(value)), upper - lower);
            point[variable] = value == lower ? value + push : value == upper ? value - push : value;
        }

        return point;
    }

    /// <summary>
    /// Returns the point with its lifted variables, and leaves the workspace's evaluator there with its Jacobian; null if
    /// no such point was found.
    /// </summary>
    public static double[]? Find(Workspace workspace, double[] wanted)
    {
        PresolvedBox box = workspace.Box;
        double[] first = Inside(box, wanted);
        if (Try(workspace, first) is { } found)
            return found;
        double[] centre = workspace.Analysis.PointInDomains(first) is { } guess ? Inside(box, guess) : first;
        if (centre != first && Try(workspace, centre) is { } propagated)
            return propagated;

        // Guesses spread ever wider; every other one only raises the variables, since most domains lie that way.
        var random = new RandomNumbers(0);
        for (int count = 0; count < MostGuesses; count++)
        {
            workspace.Deadline.ThrowIfPassed();
            double radius = 1e-2 * Math.Pow(10, count / 4 % 25 / 4.0);
            var point = new double[centre.Length];
            for (int variable = 0; variable < point.Length; variable++)
            {
                double reach = Math.Min(
                    radius * Math.Max(1, Math.Abs(centre[variable])), box.Upper[variable] - box.Lower[variable]);
                point[variable] = centre[variable] + (reach * (count % 2 == 0 ? random.Next() : (2 * random.Next()) - 1));
            }

            if (Try(workspace, Inside(box, point)) is { } lucky)
                return lucky;
        }

        return null;
    }

    private static double[]? Try(Workspace workspace, double[] point)
    {
        FunctionEvaluator evaluator = workspace.Evaluator;
        if (workspace.Form.IsLifted)
        {
            workspace.Written.Evaluate(point);
            point = workspace.Form.Extend(point, workspace.Written);
        }

        evaluator.Evaluate(point, Order.First);
        foreach (double value in evaluator.Values)
        {
            if (!double.IsFinite(value))
                return null;
        }

        evaluator.AssembleJacobian();
        SparsePattern pattern = evaluator.Functions.Jacobian.Pattern;
        for (int entry = pattern.Starts[evaluator.Functions.GateOf(0)]; entry < pattern.EntryCount; entry++)
        {
            if (!(Math.Abs(evaluator.Gradients[entry]) < 1e80) && !workspace.Box.IsFixed(pattern.Indices[entry]))
                return null;
        }

        return point;
    }
}
