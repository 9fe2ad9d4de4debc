using Pincer.Expressions;
using Pincer.Intervals;
using Pincer.Modeling;
using Pincer.Verified;

namespace Pincer.Tests.Verified;

/// <summary>Models from text, for the tests of analysis.</summary>
internal static class Models
{
    /// <summary>How many random models a test tries. The variable PINCER_TRIALS asks for a longer search.</summary>
    public static int Trials { get; } = int.TryParse(Environment.GetEnvironmentVariable("PINCER_TRIALS"), out int trials)
        ? trials
        : 3000;

    public static Model Read(string text) => ModelSource.Parse(text).Bind().Model;

    public static ModelAnalysis Analyze(string text) => new(Read(text), default);

    public static DualPoint Dual(double[] point, params double[] multipliers) =>
        new(point, multipliers, new Dictionary<int, double[]>());

    public static Interval Objective(IntervalEvaluator exact, Model model, double[] point)
    {
        exact.EvaluateAt(point);
        return exact.Cells[model.Graph.Cell(model.Objective)];
    }

    public static double FeasibleObjective(IntervalEvaluator exact, Model model, double[] point)
    {
        Interval objective = Objective(exact, model, point);
        return objective.IsFinite && model.RowCells.All(cell => exact.Cells[cell].Upper <= 0)
            ? objective.Upper
            : double.PositiveInfinity;
    }
}
