using Pincer.Local;
using Pincer.Minimizers;
using Pincer.Minimizers.Newton;
using Pincer.Modeling;
using Pincer.Penalty;

namespace Pincer.Tests.Minimizers.Newton;

/// <summary>The parts of the interior-point method for a model, standing at its start.</summary>
internal sealed class NewtonParts
{
    public NewtonParts(string text)
    {
        var compiled = new LocalModel(ModelSource.Parse(text).Bind().Model, null, default);
        var solver = new LocalSolver(compiled, new(), default);
        Problem = new PenaltySetup(solver.Workspace, solver.DeclaredBox, new(), WorkBudget.Unlimited)
            .Pose(compiled.Model.Variables.Start)!;
        var barrier = new BarrierProblem(Problem, new(Problem, compiled.Form), solver.Workspace.Evaluator) { Coefficient = 1 };
        State = new(barrier);
        System = new(barrier, compiled.Structures, default);
        Finder = new(State, System);
        Assert.True(new Centering(State, System).StartCold(Problem.Start));
    }

    public PenaltyProblem Problem { get; }

    public PrimalDual State { get; }

    public KktSystem System { get; }

    public DirectionFinder Finder { get; }

    public double[] Point => State.Current.Point;

    public Direction NewtonDirection()
    {
        var direction = new Direction(State.Layout);
        State.Measure();
        System.Load(State.Current, State.Multipliers);
        Assert.True(System.Factor() && Finder.Find(State.Current.Residuals, direction));
        return direction;
    }

    /// <summary>Takes one step with no barrier.</summary>
    public FilterLineSearch Step()
    {
        var search = new FilterLineSearch(State, Finder, violationFirst: false);
        search.Calibrate();
        Assert.True(search.Step(NewtonDirection(), barrier: 0, noise: 0, mostHalvings: 30));
        return search;
    }

    public Restored Restore() => new Restoration(State, System, Finder, default).Run(1e-10, 500);
}
