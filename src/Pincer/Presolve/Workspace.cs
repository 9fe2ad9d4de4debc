using Pincer.Common;
using Pincer.Derivatives;
using Pincer.Expressions;
using Pincer.Presolve.Lifting;
using Pincer.Verified;

namespace Pincer.Presolve;

/// <summary>
/// One thread's evaluators for one model. They are scratch space: nothing is read that another call left there.
/// </summary>
internal sealed class Workspace(Model model, SmoothForm form, Deadline deadline, int threads)
{
    private readonly EarlyAnalysis analysis = new(model, deadline, threads);

    public Model Model { get; } = model;

    public SmoothForm Form { get; } = form;

    public Deadline Deadline { get; } = deadline;

    public int Threads { get; } = threads;

    /// <summary>Of the model on its declared bounds.</summary>
    public ModelAnalysis Analysis => analysis.Take();

    /// <summary>Runs the tapes of <see cref="Form"/>.</summary>
    public FunctionEvaluator Evaluator { get; } = new(form.Functions, threads);

    public FeasibilityCheck Check { get; } = new(model);

    /// <summary>The minimized objective at a point of the model's own variables.</summary>
    public double ObjectiveAt(double[] point)
    {
        if (Form.IsLifted)
            return Check.ValuesAt(point)[Model.Objective];
        Evaluator.Evaluate(point, Order.Value);
        return Evaluator.Values[0];
    }

    /// <summary>Evaluates a point that is only passed through: by the tapes, unless their kinks are lifted.</summary>
    public EvaluatedPoint Sketch(double[] point, Scaling scaling)
    {
        if (Form.IsLifted)
            return Check.Evaluate(point, scaling.Rows);
        Evaluator.Evaluate(point, Order.Value);
        return Check.Sketch(point, Evaluator.Values);
    }
}
