using Pincer.Expressions;
using Pincer.Minimizers;
using Pincer.Penalty;
using Pincer.Penalty.Preparation;

namespace Pincer.Solving;

/// <summary>Puts a run's evidence to the prover.</summary>
internal static class Verdicts
{
    /// <summary>A minimum's multipliers, completed with those of the rows that the box took.</summary>
    public static DualPoint Complete(Workspace workspace, Minimum minimum)
    {
        double[] multipliers = (double[])minimum.Dual.Multipliers.Clone();
        workspace.Box.RecoverMultipliers(multipliers, (double[])minimum.Gradient.Clone());
        return minimum.Dual with { Multipliers = multipliers };
    }

    /// <summary>A rigorous lower bound that is within the tolerance of the ending's answer; null if none was found.</summary>
    public static double? ProvedBound(Ending ending)
    {
        if (ending is not { Run: { } run, Answer: { IsNearlyFeasible: true } answer, Evidence: { } evidence }
            || evidence.Outcome == Outcome.Infeasible)
            return null;
        bool exact = answer.IsExact;
        double tolerance = run.ToleranceAt(answer), enough = (exact ? answer.Ceiling : answer.Objective) - tolerance;
        if (!double.IsFinite(enough))
            return null;
        double bound = run.Workspace.Analysis.ProveLowerBound(
            Complete(run.Workspace, evidence), exact ? answer.Ceiling : double.PositiveInfinity, enough);
        return bound >= enough && bound <= answer.Objective + tolerance ? bound : null;
    }

    /// <summary>The way that the point went, if it went far and a ray that way is proved feasible and ever better.</summary>
    public static double[]? VerifiedRay(Ending ending)
    {
        if (ending is not { Run: { Last.Reading.Point: var far } run })
            return null;
        double[] near = run.Problem.Start[..far.Length];
        if (!far.Where((value, variable) => Math.Abs(value) > 1e6 * run.Problem.Scaling.SizeOf(variable, near[variable])).Any())
            return null;
        double[] direction = Escape.Direction(near, far);
        bool From(double[]? origin) => origin is not null && run.Workspace.Analysis.VerifiesRay(origin, direction);
        return From(near) || From(run.Inside?.Point) || From(run.MinimizeViolation(near)?.Reading.Point) ? direction : null;
    }

    /// <summary>On success the analysis holds the conflict.</summary>
    public static bool ProvesInfeasible(Ending ending) =>
        ending.Run is { Workspace: var workspace }
        && ((ending.Evidence is { Outcome: Outcome.Infeasible } least && ProvesInfeasible(workspace, least))
            || workspace.Analysis.PropagationProvesInfeasible());

    /// <summary>Tries first without the rows that the barrier alone gave a multiplier.</summary>
    public static bool ProvesInfeasible(Workspace workspace, Minimum least)
    {
        DualPoint dual = Complete(workspace, least);
        return workspace.Analysis.ProvesInfeasible(Significant(workspace, dual)) || workspace.Analysis.ProvesInfeasible(dual);
    }

    /// <summary>The same multipliers of least violation, less those of inequalities that hold with room to spare.</summary>
    public static DualPoint Significant(Workspace workspace, DualPoint dual)
    {
        Model model = workspace.Model;
        workspace.Written.Evaluate(dual.Point);
        double[] cells = workspace.Written.Cells, kept = new double[model.RowCount];
        double largest = dual.Multipliers.Select((multiplier, row) => multiplier * cells[model.RowCells[row]])
            .DefaultIfEmpty().Max();
        for (int row = 0; row < kept.Length; row++)
        {
            double value = cells[model.RowCells[row]], multiplier = dual.Multipliers[row];
            bool idle = workspace.Box.Enforces[row]
                ? Math.Abs(multiplier) * Math.Max(EvaluatedPoint.TermsOf(model, cells, row), 1) < 1e-7 * largest
                : multiplier * value < 1e-9 * largest;
            kept[row] = idle ? 0 : multiplier;
        }

        return dual with { Multipliers = kept };
    }
}
