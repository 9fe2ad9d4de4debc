namespace Pincer.Minimizers.Subgradient;

/// <summary>Runs the r-algorithm again and again, each time from the best point and with a fresh metric.</summary>
/// <param name="problem">Gives the box and the scales.</param>
/// <param name="function">What to minimize; it may change between runs.</param>
/// <param name="linear">The equalities that every move keeps.</param>
/// <param name="start">In the box.</param>
internal sealed class Search(PenaltyProblem problem, PenaltyFunction function, LinearEquality[] linear, double[] start)
{
    // The limits of the first step of a later run, as shares of the variables' sizes.
    private const double LeastReach = 1e-4, MostReach = 1e-2;

    // The first reach. A run starts aside by its reach over the second, and the next reach is its move over the third.
    private const double FirstReach = 0.1, AsideParts = 10, MoveParts = 10;

    // The most probes for a certificate.
    private const int HastyProbes = 10, ThoroughProbes = 50, ProbesPerVariable = 3;

    // The subspace is built anew when a variable's size has changed by more than this factor.
    private const double MostSizeDrift = 8;

    private readonly Random random = new(1);
    private Subspace? subspace;
    private SpaceDilation? dilation;
    private RAlgorithm? run;

    /// <summary>The best point of the last run. The array is never written to.</summary>
    public double[] Point { get; set; } = start;

    /// <summary>The slope outside the box, over the objective's. Only linear equalities can push a minimizer out there.</summary>
    public double Wall { get; set; } = 2;

    /// <summary>The first step of the next run, in units of the variables' sizes.</summary>
    public double Reach { get; set; } = FirstReach;

    public int Iterations { get; private set; }

    /// <summary>Leaves the function evaluated at <see cref="Point"/>.</summary>
    /// <param name="fineness">The run stops when its values agree to this multiple of the accuracy.</param>
    public Outcome Run(double fineness)
    {
        Subspace space = FitSubspace();
        if (dilation?.Direction.Length != space.Dimension)
            dilation = new(space.Dimension);
        double[] origin = [.. Point], aside = new double[space.Dimension];
        function.Evaluate(Point);
        space.Restore(function.Rows, origin);
        double slope = Math.Max(ObjectiveSlope(), function.Accuracy() / Tolerance.Relative);

        // A run starts a little to one side, so that neither a saddle nor a symmetry of the start can hold it.
        foreach (ref double coordinate in aside.AsSpan())
            coordinate = Reach * (random.NextDouble() - 0.5) / AsideParts;
        run = new(new(problem, function, space, origin, Wall * slope), dilation, problem.Deadline);
        run.Begin(aside, Reach);
        double[] before = Point;
        Outcome outcome = Continue(fineness);
        Reach = Math.Clamp(DistanceTo(before) / MoveParts, LeastReach, MostReach);
        return outcome;
    }

    /// <summary>Takes the last run further, with the metric that it has learned.</summary>
    public Outcome Continue(double fineness)
    {
        int before = run!.Iterations;
        Outcome outcome = run.Continue(fineness);
        Iterations += run.Iterations - before;
        if (double.IsFinite(run.BestValue))
            Point = [.. run.Best];
        if (outcome == Outcome.OutOfTime)
            problem.Deadline.ThrowIfPassed();
        function.Evaluate(Point);
        return outcome;
    }

    public Certificate Certify(bool isThorough) =>
        new Bundle(problem, function, linear, Point)
            .Certify(run!.Trail, isThorough ? ThoroughProbes + (ProbesPerVariable * Point.Length) : HastyProbes);

    public double ObjectiveSlope() => function.ObjectiveSlope(Point, Sizes());

    private double SizeOf(int variable) => problem.Scaling.SizeOf(variable, Point[variable]);

    private double DistanceTo(double[] other)
    {
        double distance = 0;
        for (int variable = 0; variable < other.Length; variable++)
            distance = Math.Max(distance, Math.Abs(other[variable] - Point[variable]) / SizeOf(variable));
        return distance;
    }

    private Subspace FitSubspace()
    {
        double[] sizes = Sizes();
        bool fits = subspace is not null;
        for (int variable = 0; fits && variable < sizes.Length; variable++)
            fits = sizes[variable] <= MostSizeDrift * subspace!.Sizes[variable]
                && subspace.Sizes[variable] <= MostSizeDrift * sizes[variable];
        return subspace = fits ? subspace! : new(sizes, linear, problem.Deadline);
    }

    private double[] Sizes()
    {
        var sizes = new double[Point.Length];
        for (int variable = 0; variable < sizes.Length; variable++)
            sizes[variable] = Math.Min(SizeOf(variable), problem.Upper[variable] - problem.Lower[variable]);
        return sizes;
    }
}
