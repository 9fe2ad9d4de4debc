using Pincer.Common;
using Pincer.Derivatives;

namespace Pincer.Minimizers.Subgradient;

/// <summary>
/// <c>F(C, x)</c> with the price of the nonlinear equalities, in the objective's own units. Its subgradient at a point is
/// the gradient of a Lagrangian, whose multipliers are the penalty's derivatives by the rows.
/// </summary>
/// <param name="problem">Gives the form, the power and the scales.</param>
/// <param name="functions">The objective, then the rows.</param>
/// <param name="equalities">Prices the equalities that are not kept by other means.</param>
/// <param name="hasObjective">False for the penalties alone.</param>
internal sealed class PenaltyFunction(
    PenaltyProblem problem, CompiledFunctions functions, EqualityPenalty equalities, bool hasObjective = true)
{
    // An equality holds to this when scaled, if that is no more than the second in the user's units.
    private const double ScaledResidual = 1e-10, LargestResidual = 1e-7;
    private const double Rounding = 1e-14, LeastAccuracy = 1e-18;

    // Beyond this a number's square would overflow.
    private const double Largest = 1e140;

    private readonly FunctionEvaluator evaluator = new(functions, problem.Threads);
    private readonly int[] inequalities =
        [.. Enumerable.Range(0, problem.Model.RowCount).Where(row => problem.PenaltyScales[row] != 0)];
    private readonly double[] values = new double[functions.Count], nudged = new double[functions.VariableCount];
    private double value;

    public double Coefficient { get; set; }

    public double Shift { get; set; }

    public Tolerance Tolerance { get; set; } = new(Asked: null);

    /// <summary>The weight of the objective, then the multiplier of each row, at the last point.</summary>
    public double[] Weights { get; } = new double[functions.Count];

    public double[] Gradient { get; } = new double[functions.VariableCount];

    /// <summary>The objective, then each row, at the last point.</summary>
    public ReadOnlySpan<double> Values => values;

    public ReadOnlySpan<double> Rows => values.AsSpan(1);

    /// <summary><c>g</c> at the last point.</summary>
    public double Violation { get; private set; }

    /// <summary>The value at a point of the box; NaN where a formula or its slope is undefined.</summary>
    public double Evaluate(ReadOnlySpan<double> point)
    {
        evaluator.Evaluate(point, Order.First);
        evaluator.Values.CopyTo(values);
        if (!AreFinite(values))
            return double.NaN;
        Array.Clear(Weights);
        (Weights[0], values[0]) = hasObjective ? (1, values[0]) : (0, 0);
        value = values[0] + PriceInequalities() + equalities.Evaluate(Rows, Weights.AsSpan(1));
        return double.IsFinite(value) && (Differentiate() || DifferentiateBeside(point)) ? value : double.NaN;
    }

    /// <summary>The least change of value that matters at the last point.</summary>
    public double Accuracy() => hasObjective
        ? Math.Max(Tolerance.Accuracy(values[0]), Tolerance.Relative * (value - values[0]))
        : Math.Max(Tolerance.Relative * value, LeastAccuracy);

    /// <summary>Whether the given rows are zero at a point: to 1e-10 when scaled, or as nearly as rounding allows.</summary>
    public bool Vanish(int[] rows, ReadOnlySpan<double> point)
    {
        evaluator.Evaluate(point, Order.First);
        evaluator.AssembleJacobian();
        SparsePattern pattern = functions.Jacobian.Pattern;
        foreach (int row in rows)
        {
            double terms = 0, miss = Math.Abs(evaluator.Values[1 + row]);
            for (int gate = functions.GateOf(1 + row), entry = pattern.Starts[gate]; entry < pattern.Starts[gate + 1]; entry++)
                terms += Math.Abs(evaluator.Gradients[entry] * point[pattern.Indices[entry]]);
            double allowed = Math.Min(ScaledResidual / problem.Scaling.Rows[row], LargestResidual);
            if (!(miss <= allowed || (double.IsFinite(terms) && miss <= Rounding * terms)))
                return false;
        }

        return true;
    }

    /// <summary><c>Λ</c> for the given multipliers of the rows.</summary>
    public double MultiplierSum(ReadOnlySpan<double> multipliers)
    {
        double sum = 0;
        foreach (int row in inequalities)
            sum += multipliers[row] / problem.PenaltyScales[row];
        return sum;
    }

    /// <summary>How much the objective changes as the variables change by the given sizes, to first order.</summary>
    public double ObjectiveSlope(ReadOnlySpan<double> point, ReadOnlySpan<double> sizes)
    {
        evaluator.Evaluate(point, Order.First);
        Array.Clear(Weights);
        Weights[0] = hasObjective ? 1 : 0;
        double largest = 0;
        if (Differentiate())
        {
            for (int variable = 0; variable < Gradient.Length; variable++)
                largest = Math.Max(largest, Math.Abs(Gradient[variable]) * sizes[variable]);
        }

        return largest;
    }

    private static bool AreFinite(ReadOnlySpan<double> numbers)
    {
        // The squares of anything larger overflow.
        foreach (double number in numbers)
        {
            if (!(Math.Abs(number) < Largest))
                return false;
        }

        return true;
    }

    private double PriceInequalities()
    {
        double total = 0;
        int worst = -1;
        Violation = double.NegativeInfinity;
        foreach (int row in inequalities)
        {
            double scaled = problem.PenaltyScales[row] * values[1 + row];
            if (scaled > Violation)
                (Violation, worst) = (scaled, row);
            if (problem.Form == PenaltyForm.Sum)
                total += Price(row, scaled + Shift);
        }

        return problem.Form == PenaltyForm.Sum || worst < 0 ? total : Price(worst, Violation + Shift);
    }

    private double Price(int row, double excess)
    {
        if (excess <= 0)
            return 0;
        double rate = Coefficient * (problem.Power == 2 ? excess : Math.Pow(excess, problem.Power - 1));
        Weights[1 + row] = problem.Power * rate * problem.PenaltyScales[row];
        return rate * excess;
    }

    private bool Differentiate()
    {
        evaluator.Gradient(Weights).CopyTo(Gradient);
        for (int variable = 0; variable < Gradient.Length; variable++)
        {
            if (problem.Lower[variable] == problem.Upper[variable] && !double.IsFinite(Gradient[variable]))
                Gradient[variable] = 0;
        }

        return AreFinite(Gradient);
    }

    // The tip of a norm and a root at its bound have a value but no slope; the slope next to them serves.
    private bool DifferentiateBeside(ReadOnlySpan<double> point)
    {
        for (int variable = 0; variable < nudged.Length; variable++)
        {
            double at = point[variable], upper = problem.Upper[variable];
            double nudge = Rounding * (2 + Math.Sin(variable)) * problem.Scaling.SizeOf(variable, at);
            nudged[variable] = at + nudge <= upper ? at + nudge : Math.Max(at - nudge, problem.Lower[variable]);
        }

        evaluator.Evaluate(nudged, Order.First);
        return Differentiate();
    }
}
