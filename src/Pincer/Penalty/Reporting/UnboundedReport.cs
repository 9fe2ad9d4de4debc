using Pincer.Penalty.Preparation;
using static Pincer.Common.Numbers;

namespace Pincer.Penalty.Reporting;

/// <summary>Says which way the variables run away, and proves it where a ray can be verified.</summary>
internal static class UnboundedReport
{
    public static SolveResult Complete(Workspace workspace, Ending ending, SolveResult result)
    {
        if (IfRayIsVerified(workspace, ending, result) is { } proved)
            return proved;
        double objective = result.Objective;
        return result with
        {
            Guarantee = Guarantee.Local,
            Direction = Escape.Direction(ending.Run!.Problem.Start, ending.Answer!.Point, 1e-6),
            Message = () => $"feasible points drive the objective to {Show(objective)}, over {Show(Escape.Threshold)} times its size at the start",
            WhyLocal = () => "no straight ray of feasible points was verified",
        };
    }

    /// <summary>Tries the way that the point went, tidied to fewer and fewer digits; null if it did not go far or no ray holds.</summary>
    public static SolveResult? IfRayIsVerified(Workspace workspace, Ending ending, SolveResult result)
    {
        if (ending is not { Run: { Problem: var problem } run, Answer.Point: var far } || workspace.Deadline.HasPassed)
            return null;
        double[] near = problem.Start[..far.Length];
        if (!far.Where((value, variable) => Math.Abs(value) > 1e6 * problem.Scaling.SizeOf(variable, near[variable])).Any())
            return null;
        try
        {
            double[][] origins = [run.Inside?.Point ?? near, run.MinimizeViolation(near)?.Reading.Point ?? near, near];
            double[] raw = Escape.Direction(near, far, 1e-6);

            // 720720 is a multiple of every number up to 16, so small whole ratios come out exact.
            foreach (double grid in (double[])[1, 720720, 12, 1 << 30])
            {
                double[] ray = Array.ConvertAll(raw, part => Math.Round(part * grid));
                if (Array.Find(origins, origin => workspace.Analysis.VerifiesRay(origin, ray)) is null)
                    continue;
                return result with
                {
                    Status = SolutionStatus.Unbounded,
                    Guarantee = Guarantee.Proved,
                    Direction = Array.ConvertAll(ray, part => (part / grid) + 0.0),
                    Message = () => "the objective improves without limit along a ray of feasible points",
                };
            }
        }
        catch (OperationCanceledException)
        {
            // Without the time to verify a ray, less is claimed.
        }

        return null;
    }
}
