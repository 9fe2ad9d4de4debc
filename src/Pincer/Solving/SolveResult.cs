using Pincer.Penalty;

namespace Pincer.Solving;

/// <summary>One of the distinct optima that several starts reached.</summary>
internal sealed record OptimumRecord(double Objective, double[] Point, int Starts);

/// <summary>
/// All that a solve found, by index and in the user's sense and units. An unknown number is NaN, and an unknown bound
/// is infinite.
/// </summary>
internal sealed record SolveResult
{
    public SolutionStatus Status { get; init; }

    public Guarantee Guarantee { get; init; }

    /// <summary>Why it stopped, in words and numbers; made only when asked for.</summary>
    public required Func<string> Message { get; init; }

    /// <summary>With a local guarantee: why it is no more than that, in a line.</summary>
    public Func<string>? WhyLocal { get; init; }

    public double Objective { get; init; } = double.NaN;

    public double Lower { get; init; } = double.NegativeInfinity;

    public double Upper { get; init; } = double.PositiveInfinity;

    /// <summary>The answer, the best point so far, or the point of least violation; null when there is none.</summary>
    public double[]? Point { get; init; }

    /// <summary>The worst violation of an inequality or bound; 0 only when interval arithmetic shows that all hold.</summary>
    public double Violation { get; init; } = double.NaN;

    /// <summary>The worst residual of an equality.</summary>
    public double Residual { get; init; } = double.NaN;

    /// <summary>For each row, minus its formula at the point: the room left in an inequality.</summary>
    public double[]? Slacks { get; init; }

    /// <summary>For each row, the objective's gain per unit of loosening, or of raising an equality's right side.</summary>
    public double[]? Multipliers { get; init; }

    /// <summary>Of a start: whether it was carried on to the next problem, and so should be very near its answer.</summary>
    public bool IsPredicted { get; init; }

    /// <summary>With an infeasible model: the names of constraints and bounds that cannot all hold.</summary>
    public IReadOnlyList<string> Conflict { get; init; } = [];

    /// <summary>With an unbounded model: for each variable its part in the direction of escape, the largest being ±1.</summary>
    public double[]? Direction { get; init; }

    /// <summary>The minimizer that gave the answer; never <see cref="Minimizer.Auto"/> once one has run.</summary>
    public Minimizer Minimizer { get; init; }

    public double Shift { get; init; } = double.NaN;

    /// <summary>For each row, the factor by which it entered <c>g</c>; 0 for a row that was not penalized.</summary>
    public double[]? PenaltyScales { get; init; }

    /// <summary>Algorithm 1's <c>C̄</c>.</summary>
    public double CoefficientBound { get; init; } = double.NaN;

    /// <summary>How Algorithm 1 came by its shift and <c>C̄</c>: the route, and the constants with their values.</summary>
    public string? Derivation { get; init; }

    public IReadOnlyList<StepRecord> Steps { get; init; } = [];

    /// <summary>With several starts: the distinct optima, best first.</summary>
    public IReadOnlyList<OptimumRecord> Optima { get; init; } = [];

    /// <summary>If it was asked for, and the model is linear.</summary>
    public SensitivityRecord? Sensitivity { get; init; }

    /// <summary>Whether the point meets its equations only as some variable runs off to infinity.</summary>
    public bool IsRootAtInfinity { get; init; }

    /// <summary>After a search: no feasible point anywhere beats this.</summary>
    public double GlobalBound { get; init; } = double.NaN;

    /// <summary>After a search: how many regions it examined.</summary>
    public long? Nodes { get; init; }

    public IReadOnlyList<SearchStep> SearchSteps { get; init; } = [];

    /// <summary>With an infeasible model: whether it has points once integrality is dropped.</summary>
    public bool IsIntegralityToBlame { get; init; }

    public IReadOnlyList<Diagnostic> Warnings { get; init; } = [];

    /// <summary>With <see cref="SolutionStatus.Invalid"/>: why the options do not apply.</summary>
    public IReadOnlyList<Diagnostic> Errors { get; init; } = [];
}
