namespace Pincer.Minimizers.Newton;

/// <summary>The main loop of the primal-dual interior-point method, for one coefficient at a time.</summary>
internal sealed class InteriorPoint
{
    // A variable or a value of F beyond these has run away.
    private const double Horizon = 1e20, Abyss = -1e100;

    // A rough solve ends at these errors, when its gradient is worth no more than so many times the gap that is left anyway.
    private const double RoughPrimalError = 1e-4, RoughDualError = 1e-3, RoughGradient = 100;

    // A change of the merit by this share of the accuracy does not matter, nor do residuals of this share of the point's size.
    private const double Noise = 1e-3, MetRows = 1e-8;

    // An exacting problem is solved this much finer, as far as a few more iterations get.
    private const double Finer = 1e-4;
    private const int MostPolishing = 8;

    // The accuracy is shared out: it is divided by these for each part of the gap, and for the least barrier of all pairs.
    private const double ComplementarityParts = 4, ResidualParts = 8, GradientParts = 8, BarrierParts = 16;

    // The same for the residuals of a rough solve, whose accuracy is what a new coefficient will gain.
    private const double RoughResidualParts = 4;

    // A corrected step is sound if this share of it can be taken, or as much as of the predicted one.
    private const double SoundRoom = 0.9;

    private readonly PenaltyProblem problem;
    private readonly PrimalDual state;
    private readonly KktSystem system;
    private readonly DirectionFinder finder;
    private readonly FilterLineSearch search;
    private readonly BarrierSchedule schedule;
    private readonly Direction direction, predicted;
    private Restoration? restoration;
    private int steps;

    public InteriorPoint(PenaltyProblem problem, PrimalDual state, KktSystem system, bool cautious)
    {
        (this.problem, this.state, this.system) = (problem, state, system);
        finder = new(state, system);
        search = new(state, finder, violationFirst: !cautious && problem.Model.Graph[problem.Model.Objective].IsConstant);
        (schedule, Centering, Certificate) = (new(state, cautious), new(state, system), new(state, system));
        (direction, predicted) = (new(state.Layout), new(state.Layout));
    }

    public Centering Centering { get; }

    public GapCertificate Certificate { get; }

    /// <summary>The iterations of all runs so far.</summary>
    public int Iterations => steps + (restoration?.Iterations ?? 0);

    /// <summary>The last step, over the variables.</summary>
    public double[] LastStep => direction.Point;

    /// <summary>Why the last run stalled.</summary>
    public string? Trouble { get; private set; }

    public Restored Restore(double enough, int mostIterations)
    {
        restoration ??= new(state, system, finder, problem.Deadline);
        return restoration.Run(enough, mostIterations);
    }

    /// <summary>Iterates from the current state, whose derivatives must be fresh.</summary>
    public Outcome Run(Subproblem subproblem, double barrier)
    {
        schedule.Restart(barrier);
        state.SetBarrierDamping();
        search.Calibrate();
        int polished = 0;
        var watch = new StallWatch(Iterations);
        for (int last = Iterations + subproblem.MostIterations; Iterations < last; steps++)
        {
            problem.Deadline.ThrowIfPassed();
            state.Measure();
            double accuracy = problem.ScaledAccuracy(subproblem.Tolerance, state.Current.Objective);
            problem.Progress?.Iterate(state.Current.Objective / problem.Scaling.Objective, state.PrimalError);
            if (state.Extent > Horizon || state.Current.Penalized < Abyss || watch.IsLost(state))
                return Outcome.Diverged;
            if (subproblem.MayBeRough && IsRoughlySolved(accuracy))
                return Outcome.Rough;
            system.Load(state.Current, state.Multipliers);
            bool factored = system.Factor();
            if (factored && IsSolved(accuracy))
            {
                if (!problem.IsExacting || state.Complementarity <= accuracy / ComplementarityParts * Finer
                    || polished == MostPolishing)
                    return Outcome.Converged;
                polished++;
            }

            if (watch.IsStuck(state, Iterations, accuracy))
                return Stall("its steps no longer improve the objective or the constraints");
            if (factored && !watch.IsJammed(search.Length, state) && Step(accuracy))
                continue;
            if (Recover(accuracy, last - Iterations) is { } end)
                return end;
        }

        return Stall($"it took {subproblem.MostIterations} iterations");
    }

    /// <summary>Whether a run that has stalled, perhaps just short of its aim, still gives a bound.</summary>
    public bool CertifyStall(Tolerance tolerance)
    {
        if (!state.Refresh())
            return false;
        state.Measure();
        system.Load(state.Current, state.Multipliers);
        double allowed = problem.Scaling.Objective * tolerance.At(state.Current.Objective / problem.Scaling.Objective);
        return system.Factor() && Certificate.IsStationary(allowed, Iterations);
    }

    /// <summary>Whether the point is as good as was asked, leaving aside what its gradient is worth.</summary>
    public bool IsBalanced(Tolerance tolerance) => IsBalanced(problem.ScaledAccuracy(tolerance, state.Current.Objective));

    private double LeastBarrier(double accuracy) =>
        accuracy * (problem.IsExacting ? Finer : 1) / (BarrierParts * Math.Max(state.Layout.PairCount, 1));

    private bool IsBalanced(double accuracy) =>
        state.Complementarity <= accuracy / ComplementarityParts && Certificate.ResidualWorth() <= accuracy / ResidualParts
            && Certificate.RowsHold();

    private bool IsSolved(double accuracy) =>
        IsBalanced(accuracy) && Certificate.IsStationary(accuracy / GradientParts, Iterations);

    // Where t is far from s the coefficient must change in any case, and only Λ is wanted.
    private bool IsRoughlySolved(double accuracy)
    {
        if (state.Layout.PenalizedCount == 0)
            return false;
        double distance = Math.Abs(state.Current.Point[^1] - state.Problem.Shift), left = state.MultiplierSum * distance;
        return left > accuracy && state.Complementarity <= left
            && state.PrimalError <= Math.Min(distance, RoughPrimalError) && state.DualError <= RoughDualError
            && Certificate.ResidualWorth() <= left / RoughResidualParts && Certificate.AllowPlainly() <= RoughGradient * left;
    }

    private bool Step(double accuracy)
    {
        double floor = LeastBarrier(accuracy), noise = Noise * accuracy;
        if (schedule.Review(floor, search.WasNegligible))
            search.ClearFilter();
        if (schedule.IsFree && Predict(floor))
        {
            finder.Aim(schedule.Barrier, predicted);
            if (finder.Find(state.Current.Residuals, direction) && IsCorrectionSound())
            {
                if (search.Step(direction, schedule.Barrier, noise, mostHalvings: 0))
                    return true;
                state.Refresh();
            }
        }

        finder.Aim(schedule.Barrier);
        return finder.Find(state.Current.Residuals, direction) && search.Step(direction, schedule.Barrier, noise, int.MaxValue);
    }

    private bool Predict(double floor)
    {
        finder.Aim(0);
        if (!finder.Find(state.Current.Residuals, predicted, guess: true))
            return false;
        schedule.Probe(predicted, floor);
        return true;
    }

    // Mehrotra's correction assumes that the predicted step could be taken; where it could not, it may lead anywhere.
    private bool IsCorrectionSound()
    {
        double reach = Math.Min(1, Math.Min(predicted.PrimalRoom, predicted.DualRoom));
        return system.InertiaCorrection == 0 && Math.Min(direction.PrimalRoom, direction.DualRoom) >= Math.Min(SoundRoom, reach);
    }

    /// <summary>Goes on after a step has failed; returns the outcome if the run must end instead.</summary>
    private Outcome? Recover(double accuracy, int iterationsLeft)
    {
        if (!state.Refresh())
            return Stall("a formula is undefined or infinitely steep at its point");
        search.ClearFilter();
        state.Measure();
        if (state.PrimalError <= MetRows * Math.Max(1, state.Extent))
            return StepWithDamping(accuracy) ? null : Stall("no step along Newton's direction improves the objective");
        switch (Restore(state.Current.Violation / 2, iterationsLeft))
        {
            case Restored.Feasible:
                schedule.Restart(Math.Max(schedule.Barrier, Math.Min(state.PrimalError, NewtonMinimizer.ColdBarrier)));
                Centering.Resume(schedule.Barrier);
                return null;
            case Restored.LeastViolation:
                return Outcome.Infeasible;
            default:
                return Stall("it could not get back to the constraints");
        }
    }

    // A nearly singular system gives a direction of no use; damping turns it towards steepest descent.
    private bool StepWithDamping(double accuracy)
    {
        const double First = 1e-6, Last = 1e9, Growth = 1e3, OverCorrection = 100;
        const int MostHalvings = 30;
        schedule.Hold(LeastBarrier(accuracy));
        double least = Math.Max(OverCorrection * system.InertiaCorrection, First);
        for (double damping = least; damping < Last; damping *= Growth)
        {
            system.Load(state.Current, state.Multipliers);
            finder.Aim(schedule.Barrier);
            if (system.Factor(damping) && finder.Find(state.Current.Residuals, direction)
                && search.Step(direction, schedule.Barrier, Noise * accuracy, MostHalvings))
                return true;
            state.Refresh();
        }

        return false;
    }

    private Outcome Stall(string trouble)
    {
        Trouble = trouble;
        return Outcome.Stalled;
    }
}
