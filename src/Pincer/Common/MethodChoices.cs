namespace Pincer;

/// <summary>Which of Zabotin and Fukin's algorithms runs.</summary>
public enum Algorithm
{
    /// <summary>Algorithm 2: closes on the optimum from outside and inside the feasible set.</summary>
    TwoSided,

    /// <summary>Algorithm 1: fixes the shift and the last coefficient beforehand, from the accuracy asked for.</summary>
    FixedAccuracy,
}

/// <summary>What minimizes each penalty function.</summary>
public enum Minimizer
{
    /// <summary>Newton first, and the subgradient method where that cannot finish.</summary>
    Auto,

    /// <summary>A primal-dual interior-point method with exact Hessians and kinks lifted.</summary>
    Newton,

    /// <summary>Shor's r-algorithm on the penalty function itself.</summary>
    Subgradient,
}

/// <summary>How the shifted violations are combined into one penalty.</summary>
public enum PenaltyForm
{
    /// <summary>The largest violation, raised to the power.</summary>
    Max,

    /// <summary>The sum of the violations, each raised to the power. For Algorithm 1 only.</summary>
    Sum,
}

/// <summary>What becomes of equalities while a penalty function is minimized.</summary>
public enum EqualityTreatment
{
    /// <summary>The minimizer keeps to them, and they are no part of the penalty.</summary>
    Keep,

    /// <summary>
    /// Each <c>h == 0</c> is penalized as <c>h &lt;= 0</c> and <c>-h &lt;= 0</c>. It needs a list of coefficients.
    /// </summary>
    Penalize,
}

/// <summary>How Algorithm 2 picks the next coefficient.</summary>
public enum CoefficientSearch
{
    /// <summary>From the multipliers of the last step, aiming just inside the feasible set.</summary>
    Multiplier,

    /// <summary>By bisection, as the paper prints it.</summary>
    Bisection,
}
