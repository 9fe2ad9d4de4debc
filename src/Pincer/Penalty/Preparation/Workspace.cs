using Pincer.Common;
using Pincer.Derivatives;
using Pincer.Expressions;
using Pincer.Minimizers;
using Pincer.Presolve;
using Pincer.Presolve.Lifting;
using Pincer.Verified;

namespace Pincer.Penalty.Preparation;

/// <summary>What one thread needs to solve one model, whichever start and minimizer it tries.</summary>
internal sealed class Workspace(SmoothForm form, Model model, SolverOptions options, Deadline deadline, int threads)
{
    private readonly EarlyAnalysis analysis = new(model, deadline, threads);
    private IntervalEvaluator? intervals;
    private double[] wanted = [];

    public Model Model { get; } = model;

    public SmoothForm Form { get; } = form;

    public SolverOptions Options { get; } = options;

    public Deadline Deadline { get; } = deadline;

    public ProgressReporter? Progress { get; init; }

    public PresolvedBox Box { get; } = new(model, form.Functions, takesInequalities: !KeepsUnitsUnder(options));

    public Tolerance Tolerance { get; } = new(options.Tolerance);

    public SpreadGauge Spread => field ??= new(this);

    public ModelAnalysis Analysis => analysis.Take();

    public FunctionEvaluator Evaluator { get; } = new(form.Functions, threads);

    /// <summary>Evaluates the formulas as they were written.</summary>
    public GraphEvaluator Written { get; } = new(model.Graph, model.IsRead);

    public IntervalEvaluator Intervals => intervals ??= new(Model.Graph, Model.IsRead);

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
            IsExacting = Options.Shift is not null || Options.Search == CoefficientSearch.Bisection,
            Progress = Progress,
            Threads = threads,
        };
    }

    /// <summary>Whether a start's value says something of its variable's size, rather than being a default.</summary>
    public bool IsInformative(int variable, double value) => variable >= wanted.Length || wanted[variable] == value;

    /// <summary>The minimized objective at a point of the model's own variables.</summary>
    public double ObjectiveAt(double[] point)
    {
        if (Form.IsLifted)
        {
            Written.Evaluate(point);
            return Written[Model.Objective];
        }

        Evaluator.Evaluate(point, Order.Value);
        return Evaluator.Values[0];
    }

    private static bool KeepsUnitsUnder(SolverOptions options) =>
        options.Shift is not null || options.Algorithm == Algorithm.FixedAccuracy;
}
