using Pincer.Expressions;
using Pincer.Local;
using Pincer.Presolve;
using Pincer.Verified;
using static Pincer.Common.Numbers;

namespace Pincer.Solving.Reporting;

/// <summary>Explains a solve that did not finish, in the user's terms: what went wrong, where, and what to try.</summary>
internal static class TroubleReport
{
    // A slope this many times its function's value is worth naming.
    private const double ExtremeSlope = 1e7;

    public static Func<string> Explain(LocalSolver solver, Finding finding)
    {
        Workspace workspace = solver.Workspace;
        Model model = workspace.Model;
        EvaluatedPoint? answer = finding.Answer;
        if (finding is { Status: SolutionStatus.Limit, Trouble: null })
        {
            string why = workspace.Deadline.IsCancelled ? "cancelled" : "the time limit passed";
            return () => answer is null
                ? $"{why} before the first point was found"
                : $"{why}; the point is the best so far{Miss(model, answer)}";
        }

        if (answer is null)
        {
            double[] start = StartFinder.Inside(solver.DeclaredBox, model.Variables.Start);
            return () => $"no start was found where every formula is defined and has a slope{Culprit(model, start)}. "
                + "Give a start, or bounds, that keep it defined";
        }

        string? trouble = answer.IsUndefined
            ? "it ends at a point where a formula is undefined, or within rounding of one"
            : finding.Trouble;
        bool scheduled = finding.Result.Schedule is not null;
        return () => scheduled
            ? $"{trouble}{Miss(model, answer)}"
            : $"{trouble}{Miss(model, answer)}{Culprit(model, answer.Point)}. "
                + (answer.IsNearlyFeasible
                    ? "Try another start, bounds on the variables or a wider tolerance"
                    : "Try a start nearer to the constraints, or several starts");
    }

    private static string Miss(Model model, EvaluatedPoint answer)
    {
        if (answer.IsNearlyFeasible || model.RowCount == 0)
            return "";
        double MissOf(int row) => model.IsEquality[row] ? Math.Abs(answer.Rows[row]) : answer.Rows[row];
        int worst = Enumerable.Range(0, model.RowCount).MaxBy(MissOf);
        return MissOf(worst) > 0 ? $"; {model.RowName(worst)} is missed by {Show(MissOf(worst))}" : "";
    }

    // The first subformula that is undefined at the point, or else one that is on a pole.
    private static string Culprit(Model model, double[] point)
    {
        Graph graph = model.Graph;
        var written = new GraphEvaluator(graph);
        written.Evaluate(point);
        string steep = "";
        for (int id = 0; id < graph.Count; id++)
        {
            Node node = graph[id];
            for (int lane = 0; node.Operands.Length > 0 && lane < node.Length; lane++)
            {
                double value = written[id, lane];
                string Where() => node.Kind switch
                {
                    NodeKind.Divide => $" where its divisor is {Show(written[node.Right, lane])}",
                    NodeKind.Unary or NodeKind.Binary => $" where its argument is {Show(written[node.Left, lane])}",
                    _ => "",
                };
                if (!double.IsFinite(value))
                    return $"; {model.Quote(id)} is {(double.IsNaN(value) ? "undefined" : "infinite")}{Where()}";
                double slope = node.Kind switch
                {
                    NodeKind.Divide => value / written[node.Right, lane],
                    NodeKind.Unary => node.Unary!.Slopes(written[node.Left, lane], value).First,
                    NodeKind.Binary => node.Binary!.Slopes(written[node.Left, lane], written[node.Right, lane], value).Left,
                    _ => 0,
                };
                if (steep.Length == 0 && Math.Abs(slope) > ExtremeSlope * Math.Max(1, Math.Abs(value)))
                    steep = $"; {model.Quote(id)} is extremely steep{Where()}";
            }
        }

        return steep;
    }
}
