using Pincer.Analysis;
using Pincer.Common;
using Pincer.Derivatives;
using Pincer.Expressions;
using Pincer.Minimizers;
using Pincer.Minimizers.Lifting;

namespace Pincer.Penalty.Preparation;

/// <summary>What one thread needs to solve one model, whichever start and minimizer it tries.</summary>
internal sealed class Workspace(SmoothForm form, Model model, SolverOptions options, Deadline deadline, int threads)
{
    private IntervalEvaluator? intervals;
    private double[] wanted = [];

    public Model Model { get; } = model;

    public SmoothForm Form { get; } = form;

    public SolverOptions Options { get; } = options;

    public Deadline Deadline { get; } = deadline;

    public ProgressReporter? Progress { get; init; }

    public Box Box { get; } = new(model, form.Functions, takesInequalities: !KeepsUnitsUnder(options));

    public Tolerance Tolerance { get; } = new(options.Tolerance);

    public ModelAnalysis Analysis { get; } = new(model, deadline);

    public FunctionEvaluator Evaluator { get; } = new(form.Functions, threads);

    /// <summary>Evaluates the formulas as they were written.</summary>
    public GraphEvaluator Written { get; } = new(model.Graph);

    public IntervalEvaluator Intervals => intervals ??= new(Model.Graph);

    /// <summary>Sets up the penalty functions from a start; null if no point near it is in every formula's domain.</summary>
    /// <param name="start">NaN where nothing is wanted.</param>
    /// <param name="multipliers">Those of the answer that the start came from, if any.</param>
    public PenaltyProblem? Pose(double[] start, double[]? multipliers = null)
    {
        wanted = start;
        if (StartFinder.Find(this, start) is not { } point)
            return null;
        Scaling scaling = ScaleFinder.Find(this, point);
        var scales = new double[Model.RowCount];
        for (int row = 0; row < scales.Length; row++)
            scales[row] = Model.IsEquality[row] || scaling.Rows[row] == 0 ? 0 : KeepsUnitsUnder(Options) ? 1 : scaling.Rows[row];
        return new()
        {
            Model = Model,
            Lower = Box.Lower,
            Upper = Box.Upper,
            Start = point,
            StartMultipliers = multipliers,
            Scaling = scaling,
            PenaltyScales = scales,
            Form = Options.Penalty,
            Power = Options.Power,
            Tolerance = Tolerance,
            Deadline = Deadline,
            Progress = Progress,
            Threads = threads,
        };
    }

    /// <summary>Whether a start's value says something of its variable's size, rather than being a default.</summary>
    public bool IsInformative(int variable, double value) => variable >= wanted.Length || wanted[variable] == value;

    /// <summary>Finds how much the objective changes, up to 1, when the variables change by their own size, and tells the tolerance.</summary>
    public double MeasureSpread(double[] point, double[] units)
    {
        int count = Model.Variables.Count;
        var moved = new double[count];
        Written.Evaluate(point);
        double centre = Written[Model.Objective], spread = 0;

        // All up, all down and two ways in turn; then shorter moves, if those leave the domain.
        for (int probe = 0; probe < 12 && spread < 1 && (probe % 4 > 0 || spread == 0) && !Model.Graph[Model.Objective].IsConstant; probe++)
        {
            for (int variable = 0; variable < count; variable++)
            {
                double move = Math.Max(Math.Abs(point[variable]), units[variable]) / (1 << (probe / 4 * 4));
                moved[variable] = Box.Clamp(variable, point[variable] + ((probe + (probe % 4 / 2 * variable)) % 2 == 0 ? move : -move));
            }

            Written.Evaluate(moved);
            if (double.IsFinite(Written[Model.Objective] - centre))
                spread = Math.Max(spread, Math.Abs(Written[Model.Objective] - centre));
        }

        Tolerance.Spread = spread > 0 ? spread : 1;
        return spread;
    }

    private static bool KeepsUnitsUnder(SolverOptions options) => options.Shift is not null || options.Algorithm == Algorithm.FixedAccuracy;
}
