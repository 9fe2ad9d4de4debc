using Pincer.Common;
using Pincer.Minimizers;
using Pincer.Minimizers.Newton;
using Pincer.Penalty;
using Pincer.Penalty.Preparation;

namespace Pincer.Solving;

/// <summary>
/// A stationary point that may be a saddle, a shelf or a ridge is an optimum only if starts beside it find nothing better.
/// </summary>
internal static class Saddles
{
    private const int MostEscapes = 20;
    private const int MostVariablesForBothSides = 10;
    private const int MostVariablesToSlide = 50;

    /// <param name="ending">Of a run that may have stopped too soon.</param>
    /// <param name="run">Runs the algorithm again from a start, with multipliers.</param>
    public static Ending Leave(Ending ending, Func<double[], double[], Ending> run)
    {
        for (int count = 0; ending is { Status: SolutionStatus.Optimal, Run.Workspace: var workspace }; count++)
        {
            ending = ending with { ProvedBound = Verdicts.ProvedBound(ending), WasPutToProof = true };
            if (ending.ProvedBound is not null)
                break;
            if (count == MostEscapes)
                return ending with
                {
                    Status = SolutionStatus.Stalled,
                    Trouble = "it keeps stopping at stationary points that are no minima",
                };
            Ending? better = Moves(ending, count).Select(move => Beside(ending, move, run)).OfType<Ending>().FirstOrDefault();
            if (better is null)
                return OntoBounds(ending);
            ending = better;
        }

        return ending;
    }

    /// <summary>
    /// Sets the variables that lean on a bound right on it, if that beats the ending's bound: a slope that steepens, as that of
    /// <c>sqrt(x)</c> does, gains more over the last stretch than its tangent tells.
    /// </summary>
    private static Ending OntoBounds(Ending ending)
    {
        (PenaltyRun run, EvaluatedPoint answer, Minimum evidence) = (ending.Run!, ending.Answer!, ending.Evidence!);
        double[]? point = null;
        for (int variable = 0; variable < answer.Point.Length; variable++)
        {
            double value = answer.Point[variable];
            double bound = (evidence.Gradient[variable] > 0 ? run.Workspace.Box.Lower : run.Workspace.Box.Upper)[variable];
            if (bound != value && Math.Abs(bound - value) <= 1e-6 * run.Problem.Scaling.SizeOf(variable, value))
                (point ??= (double[])answer.Point.Clone())[variable] = bound;
        }

        if (point is null || !(run.Workspace.ObjectiveAt(point) < evidence.Bound))
            return ending;
        var lower = new EvaluatedPoint(run.Workspace, run.Problem.Scaling, point);
        double gain = answer.Objective - lower.Objective;
        return lower.IsAsFeasibleAs(answer)
            ? ending with { Answer = lower, Evidence = evidence with { Bound = evidence.Bound - gain } }
            : ending;
    }

    private static List<double[]> Moves(Ending ending, int seed)
    {
        Workspace workspace = ending.Run!.Workspace;
        double[] point = ending.Answer!.Point;

        // The subgradient minimizer looks beside its own point before it stops.
        if (workspace.Analysis.IsConvex || ending.Run.Minimizer is not NewtonMinimizer newton)
            return Slide(ending) is { } slide ? [slide] : [];
        List<double[]> moves = newton.FindEscape() is { } escape ? [escape] : [];
        if (workspace.Form.IsOnKink(point, workspace.Written))
        {
            // The pieces of a kink that was not lifted are hidden from the Hessian, so the way is left to chance.
            var random = new RandomNumbers(seed);
            for (int count = point.Length <= MostVariablesForBothSides ? 3 : 1; count > 0; count--)
                moves.Add([.. point.Select((value, variable) =>
                    0.02 * (random.Next() - 0.5) * ending.Run.Problem.Scaling.SizeOf(variable, value))]);
        }

        for (int index = moves.Count - 1; index >= 0 && point.Length <= MostVariablesForBothSides; index--)
            moves.Insert(index + 1, Array.ConvertAll(moves[index], part => -part));
        return moves;
    }

    /// <summary>
    /// A move of one variable, by its size or very much more, over feasible points that never rise to one that beats the
    /// bound. It finds a slope that only looked small because the variable's unit is huge.
    /// </summary>
    private static double[]? Slide(Ending ending)
    {
        EvaluatedPoint answer = ending.Answer!;
        PenaltyRun run = ending.Run!;
        double[] point = (double[])answer.Point.Clone(), gradient = ending.Evidence!.Gradient;
        double tolerance = run.ToleranceAt(answer);
        for (int variable = 0; variable < point.Length && point.Length <= MostVariablesToSlide; variable++)
        {
            double from = point[variable], step = -Math.CopySign(run.Problem.Scaling.SizeOf(variable, from), gradient[variable]);
            for (int count = 0; count < 16 && gradient[variable] != 0; count++, step *= 16)
            {
                point[variable] = run.Workspace.Box.Clamp(variable, from + (step / 16));
                double objective = point[variable] == from ? double.NaN : run.Workspace.ObjectiveAt(point);
                if (!(objective <= answer.Objective + tolerance))
                    break;
                if (objective >= ending.Evidence.Bound - (tolerance / 100))
                    continue;
                if (new EvaluatedPoint(run.Workspace, run.Problem.Scaling, point).IsAsFeasibleAs(answer))
                    return [.. point.Zip(answer.Point, (moved, value) => moved - value)];
                break;
            }

            point[variable] = from;
        }

        return null;
    }

    /// <summary>An ending that replaces the given one; null if a start this far away finds nothing better.</summary>
    private static Ending? Beside(Ending ending, double[] move, Func<double[], double[], Ending> run)
    {
        Workspace workspace = ending.Run!.Workspace;
        EvaluatedPoint answer = ending.Answer!;

        // A claim about all points falls to any that beats its bound; one about the neighbourhood, only to a clear gain.
        double tolerance = ending.Run.ToleranceAt(answer);
        double level = workspace.Analysis.IsConvex
            ? ending.Evidence!.Bound - (tolerance / 100)
            : answer.Objective - (4 * tolerance);
        double[] start = [.. answer.Point.Select((value, variable) => workspace.Box.Clamp(variable, value + move[variable]))];
        Ending other = run(start, ending.Evidence!.Dual.Multipliers);
        if (other.Status == SolutionStatus.Unbounded
            || (other.Answer is { IsNearlyFeasible: true } found && found.Objective < level))
            return other;

        // Without the time to look, the point is not known to be a minimum.
        if (other.Status == SolutionStatus.Limit && workspace.Deadline.HasPassed)
            return ending with { Status = SolutionStatus.Limit };
        var beside = new EvaluatedPoint(workspace, ending.Run.Problem.Scaling, start);
        return beside.IsNearlyFeasible && beside.Objective < level
            ? new(SolutionStatus.Stalled, ending.Run, beside)
            {
                Trouble = "it keeps returning to a stationary point that is no minimum",
            }
            : null;
    }
}
