using Pincer.Common;
using Pincer.Derivatives;
using Pincer.LinearAlgebra;
using static Pincer.LinearAlgebra.Vectors;

namespace Pincer.Local.LeastSquares;

/// <summary>The weighted residuals <c>r</c> and their derivatives at one point. One thread's workspace.</summary>
internal sealed class Residuals
{
    // A change of so many times the rounding hardly shows.
    private const double FaintChange = 100;

    private readonly FunctionEvaluator evaluator;
    private readonly SparsePattern pattern;
    private readonly double[] factors, weights, hessian, extended, extendedProduct;
    private readonly int firstGate;

    public Residuals(LeastSquaresForm form)
    {
        CompiledFunctions functions = form.Functions;
        evaluator = new(functions);
        (pattern, factors, firstGate) = (functions.Jacobian.Pattern, form.Factors, functions.GateOf(0));
        Values = new double[functions.Count];
        weights = new double[functions.Count];
        Gradient = new double[functions.VariableCount];
        ColumnNorms = new double[functions.VariableCount];
        hessian = new double[functions.Hessian.Pattern.EntryCount];
        extended = new double[functions.VariableCount + functions.Hessian.Links.Length];
        extendedProduct = new double[extended.Length];
    }

    public double[] Values { get; }

    public double SumOfSquares { get; private set; }

    /// <summary><c>Jᵀr</c>, which is half the gradient of the sum.</summary>
    public double[] Gradient { get; }

    /// <summary>The length of each variable's column of <c>J</c>; not finite where a slope is not.</summary>
    public double[] ColumnNorms { get; }

    /// <summary>About how far rounding may have moved the vector of residuals.</summary>
    public double Rounding { get; private set; }

    /// <summary>About how far rounding may have moved their sum of squares.</summary>
    public double SumRounding { get; private set; }

    /// <summary>Whether a variable could change by its whole size, or by 1, and hardly show above the rounding.</summary>
    public bool HasFaded(int variable, double value) =>
        ColumnNorms[variable] * Math.Max(Math.Abs(value), 1) <= FaintChange * Rounding;

    /// <summary>The sum of squares at another point, whose residuals go to <paramref name="values"/>. NaN if undefined.</summary>
    public double Try(ReadOnlySpan<double> point, Span<double> values)
    {
        evaluator.Evaluate(point, Order.Value);
        return Weigh(values);
    }

    /// <summary>Sets every property, and the Jacobian.</summary>
    public void Linearize(ReadOnlySpan<double> point)
    {
        evaluator.Evaluate(point, Order.First);
        evaluator.AssembleJacobian();
        SumOfSquares = Weigh(Values);
        Gradient.AsSpan().Clear();
        ColumnNorms.AsSpan().Clear();
        double squaredErrors = 0, weightedErrors = 0;
        for (int residual = 0; residual < Values.Length; residual++)
        {
            double terms = factors[residual] * evaluator.TermSize(residual);
            for (int entry = pattern.Starts[firstGate + residual]; entry < pattern.Starts[firstGate + residual + 1]; entry++)
            {
                int variable = pattern.Indices[entry];
                double slope = factors[residual] * evaluator.Gradients[entry];
                Gradient[variable] += slope * Values[residual];
                ColumnNorms[variable] += slope * slope;
                terms += double.IsFinite(slope) ? Math.Abs(slope * point[variable]) : 0;
            }

            double error = Numbers.UnitRoundoff * terms;
            squaredErrors += error * error;
            weightedErrors += error * Math.Abs(Values[residual]);
        }

        foreach (ref double norm in ColumnNorms.AsSpan())
            norm = Math.Sqrt(norm);
        Rounding = Math.Sqrt(squaredErrors);
        SumRounding = (2 * weightedErrors) + squaredErrors + (Numbers.UnitRoundoff * Math.Sqrt(Values.Length) * SumOfSquares);
    }

    /// <summary>Writes the Jacobian, each column at unit length.</summary>
    /// <param name="matrix">Receives the columns.</param>
    /// <param name="columns">For each variable its column, or -1 to leave it out.</param>
    public void CopyJacobian(QrFactorization matrix, int[] columns)
    {
        foreach (int column in columns)
        {
            if (column >= 0)
                matrix.Column(column).Clear();
        }

        for (int residual = 0; residual < Values.Length; residual++)
        {
            for (int entry = pattern.Starts[firstGate + residual]; entry < pattern.Starts[firstGate + residual + 1]; entry++)
            {
                int variable = pattern.Indices[entry];
                if (columns[variable] >= 0)
                    matrix.Column(columns[variable])[residual] =
                        factors[residual] * evaluator.Gradients[entry] / ColumnNorms[variable];
            }
        }
    }

    /// <summary>A copy of the Jacobian, with a column for each variable.</summary>
    public double[][] Columns()
    {
        double[][] columns = Array.ConvertAll(Gradient, _ => new double[Values.Length]);
        for (int residual = 0; residual < Values.Length; residual++)
        {
            for (int entry = pattern.Starts[firstGate + residual]; entry < pattern.Starts[firstGate + residual + 1]; entry++)
                columns[pattern.Indices[entry]][residual] = factors[residual] * evaluator.Gradients[entry];
        }

        return columns;
    }

    /// <summary>Finds <c>S = Σ r ∇²r</c>, the curvature that Gauss-Newton leaves out, at the point last linearized.</summary>
    public void FindCurvature(ReadOnlySpan<double> point)
    {
        evaluator.Evaluate(point, Order.Second);
        for (int residual = 0; residual < Values.Length; residual++)
            weights[residual] = factors[residual] * Values[residual];
        evaluator.Hessian(weights, hessian);
    }

    /// <summary>Multiplies <c>S</c> by a move of the variables. The product holds until the next call.</summary>
    public ReadOnlySpan<double> CurvatureTimes(ReadOnlySpan<double> move)
    {
        HessianPlan plan = evaluator.Functions.Hessian;
        move.CopyTo(extended);
        for (int link = 0; link < plan.Links.Length; link++)
        {
            extended[move.Length + link] = 0;
            for (int entry = pattern.Starts[plan.Links[link]]; entry < pattern.Starts[plan.Links[link] + 1]; entry++)
                extended[move.Length + link] += evaluator.Gradients[entry] * move[pattern.Indices[entry]];
        }

        extendedProduct.AsSpan().Clear();
        for (int column = 0; column < plan.Pattern.LineCount; column++)
        {
            for (int entry = plan.Pattern.Starts[column]; entry < plan.Pattern.Starts[column + 1]; entry++)
            {
                // A variable that stays put may have infinite curvature.
                int row = plan.Pattern.Indices[entry];
                extendedProduct[row] += extended[column] == 0 ? 0 : hessian[entry] * extended[column];
                extendedProduct[column] += row == column || extended[row] == 0 ? 0 : hessian[entry] * extended[row];
            }
        }

        for (int link = 0; link < plan.Links.Length; link++)
        {
            for (int entry = pattern.Starts[plan.Links[link]]; entry < pattern.Starts[plan.Links[link] + 1]; entry++)
                extendedProduct[pattern.Indices[entry]] += evaluator.Gradients[entry] * extendedProduct[move.Length + link];
        }

        return extendedProduct.AsSpan(0, move.Length);
    }

    private double Weigh(Span<double> values)
    {
        ReadOnlySpan<double> plain = evaluator.Values;
        for (int residual = 0; residual < plain.Length; residual++)
            values[residual] = factors[residual] * plain[residual];
        return Dot(values, values);
    }
}
