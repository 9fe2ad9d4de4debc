namespace Pincer;

/// <summary>How to solve a problem. The defaults suit most; null leaves a value to the solver.</summary>
public sealed partial record SolverOptions
{
    /// <summary>
    /// The widest bracket accepted, absolute. By default <c>1e-7 * max(|objective|, min(1, S))</c>, where <c>S</c> is
    /// how much the objective changes when the variables change by their own size.
    /// </summary>
    public double? Tolerance { get; init; }

    /// <summary>
    /// How far the solve looks. By default <see cref="SearchScope.Global"/> for a model with integers, choices or jumps, and
    /// <see cref="DefaultScope"/> for any other.
    /// </summary>
    public SearchScope? Scope { get; init; }

    /// <summary>How far the solve of a continuous model looks when <see cref="Scope"/> is not set.</summary>
    public SearchScope DefaultScope { get; init; }

    /// <summary>
    /// Lets a search stop at <c>upper - lower &lt;= Gap * max(|objective|, min(1, S))</c>. Without it the tolerance holds.
    /// </summary>
    public double? Gap { get; init; }

    /// <summary>The most regions that a search examines. Unlike a time limit, it ends every run at the same place.</summary>
    public long? NodeLimit { get; init; }

    /// <summary>The bytes that a search's waiting regions may take, from the limits that the model was read under.</summary>
    internal long? MemoryLimit { get; init; }

    /// <summary>Whether integer variables may take any value within their bounds.</summary>
    public bool RelaxesIntegers { get; init; }

    /// <summary>Which algorithm runs.</summary>
    public Algorithm Algorithm { get; init; }

    /// <summary>What minimizes each penalty function. One that is named never hands over to another.</summary>
    public Minimizer Minimizer { get; init; }

    /// <summary>The form of the penalty.</summary>
    public PenaltyForm Penalty { get; init; }

    /// <summary>The power <c>q</c> of the penalty: above 1, or exactly 1 in Algorithm 2.</summary>
    public double Power { get; init; } = 2;

    /// <summary>The shift <c>s</c>. Setting it leaves the constraints in the user's units.</summary>
    public double? Shift { get; init; }

    /// <summary>The first coefficient <c>C</c>.</summary>
    public double? Coefficient { get; init; }

    /// <summary>How Algorithm 2 picks the next coefficient.</summary>
    public CoefficientSearch Search { get; init; }

    /// <summary>Algorithm 1's number of minimizations <c>N</c>.</summary>
    public int Stages { get; init; } = 5;

    /// <summary>Algorithm 1's <c>M</c>: a Lipschitz constant of the objective.</summary>
    public double? Lipschitz { get; init; }

    /// <summary>Algorithm 1's <c>μ</c>: every constraint's Hessian is at least <c>μI</c>.</summary>
    public double? Modulus { get; init; }

    /// <summary>Algorithm 1's <c>L</c>: a Lipschitz constant of every constraint.</summary>
    public double? ConstraintLipschitz { get; init; }

    /// <summary>Algorithm 1's <c>β</c>: the least growth of the violation with distance from the shifted set.</summary>
    public double? Regularity { get; init; }

    /// <summary>Algorithm 1's coefficients, given outright and increasing; the solve ends with the list.</summary>
    public IReadOnlyList<double>? Coefficients { get; init; }

    /// <summary>With <see cref="Coefficients"/>: whether equalities are penalized too, as in the classical method.</summary>
    public EqualityTreatment Equalities { get; init; }

    /// <summary>
    /// How many well-spread starts to try. A model shown convex needs only one. If the model's own start reaches an optimum and
    /// another runs away with no ray proved, the best local optimum is returned, with the warning P604.
    /// </summary>
    public int Starts { get; init; } = 1;

    /// <summary>Picks the starts. The same seed gives the same result at any number of threads.</summary>
    public int Seed { get; init; }

    /// <summary>The most threads to use; by default, one for each core.</summary>
    public int? Threads { get; init; }

    /// <summary>When this much time has passed, the solve ends with the best point so far.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Whether to find the <see cref="Solution.Sensitivity"/> of a linear model's optimum.</summary>
    public bool Sensitivity { get; init; }

    /// <summary>Whether each step keeps its point.</summary>
    public bool Trace { get; init; }

    /// <summary>Told of the solve's progress at most ten times a second, on a thread of the solver's.</summary>
    public IProgress<SolveProgress>? Progress { get; init; }
}
