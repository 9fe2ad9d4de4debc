using Pincer.Common;
using Pincer.Derivatives;
using Pincer.Presolve;

namespace Pincer.Minimizers.Newton;

/// <summary>
/// The values and derivatives of the smooth problem, in the order of its <see cref="BarrierLayout"/> and in scaled units.
/// </summary>
internal sealed class BarrierProblem
{
    // Beyond this a derivative is a pole's, and no step can be built on it.
    private const double Steepest = 1e90;

    private readonly PenaltyProblem problem;
    private readonly FunctionEvaluator evaluator;
    private readonly double[] weights, rowScales, factors;

    // For each entry of the Jacobian, the evaluator's; and the rows whose entries change.
    private readonly int[] sources;
    private readonly GrowingArray<int> nonlinearRows = new();

    public BarrierProblem(PenaltyProblem problem, BarrierLayout layout, FunctionEvaluator evaluator)
    {
        (this.problem, Layout, this.evaluator) = (problem, layout, evaluator);
        CompiledFunctions functions = evaluator.Functions;
        SparsePattern whole = functions.Jacobian.Pattern;
        Unscaled = Scratch.Copy(problem.Start);
        weights = Scratch.Rent<double>(functions.Count);
        rowScales = Scratch.Rent<double>(layout.Rows.Length);
        ShiftFactors = Scratch.Rent<double>(layout.PenalizedCount);
        Gradient = Scratch.Rent<double>(layout.VariableCount);
        RawHessian = Scratch.Rent<double>(functions.Hessian.Pattern.EntryCount);

        int capacity = whole.EntryCount - whole.Starts[functions.GateOf(1)] + layout.PenalizedCount, count = 0;
        int[] starts = Scratch.Rent<int>(layout.Rows.Length + 1), columns = Scratch.Rent<int>(capacity);
        sources = Scratch.Rent<int>(capacity);
        factors = Scratch.Rent<double>(capacity);
        JacobianValues = Scratch.Rent<double>(capacity);
        for (int row = 0; row < layout.Rows.Length; row++)
        {
            int gate = functions.GateOf(1 + layout.Rows[row]);
            rowScales[row] = problem.Scaling.Rows[layout.Rows[row]];
            for (int entry = whole.Starts[gate]; entry < whole.Starts[gate + 1]; entry++)
            {
                int variable = whole.Indices[entry];
                if (layout.Columns[variable] < 0)
                    continue;
                columns[count] = layout.Columns[variable];
                sources[count] = entry;
                factors[count] = rowScales[row] * problem.Scaling.Units[variable];
                JacobianValues[count] = factors[count] * functions.Jacobian.LinearParts[entry];
                count++;
            }

            if (row < layout.PenalizedCount)
            {
                ShiftFactors[row] = rowScales[row] / problem.PenaltyScales[layout.Rows[row]];
                (columns[count], JacobianValues[count]) = (layout.ExcessOf(row), -ShiftFactors[row]);
                count++;
            }

            starts[row + 1] = count;
            if (!functions.IsLinear(1 + layout.Rows[row]))
                nonlinearRows.Add(row);
        }

        Jacobian = new(starts, columns);
    }

    public BarrierLayout Layout { get; }

    public FunctionEvaluator Evaluator => evaluator;

    public Scaling Scaling => problem.Scaling;

    /// <summary><c>C</c>, for the scaled objective.</summary>
    public double Coefficient { get; set; }

    public double Shift { get; set; }

    /// <summary>For each penalized row, the factor on <c>s - t</c>: its scale here over its scale in <c>g</c>.</summary>
    public double[] ShiftFactors { get; }

    /// <summary>The last point evaluated, over all variables of the smooth form and in the user's units.</summary>
    public double[] Unscaled { get; }

    /// <summary>The gradient of <c>F</c>.</summary>
    public double[] Gradient { get; }

    public SparsePattern Jacobian { get; }

    /// <summary>The Jacobian's entries.</summary>
    public double[] JacobianValues { get; }

    /// <summary>The Lagrangian's Hessian as the evaluator gives it: by unscaled variables, fixed ones too.</summary>
    public double[] RawHessian { get; }

    public bool HasNonlinearEquality =>
        nonlinearRows.Count > 0 && nonlinearRows[nonlinearRows.Count - 1] >= Layout.InequalityCount;

    public double RowScale(int row) => rowScales[row];

    /// <summary>Finds the objective and the rows at an iterate's point; false where a formula is undefined.</summary>
    public bool Evaluate(Iterate at, Order order)
    {
        int[] free = Layout.Free;
        double[] point = at.Point, units = problem.Scaling.Units;
        for (int column = 0; column < free.Length; column++)
            Unscaled[free[column]] = point[column] * units[free[column]];
        evaluator.Evaluate(Unscaled, order);
        return ReadValues(at);
    }

    /// <summary>The same from the last evaluation, when only <c>C</c>, <c>s</c> or <c>t</c> has changed since.</summary>
    public bool ReadValues(Iterate at)
    {
        ReadOnlySpan<double> values = evaluator.Values;
        double[] point = at.Point, rows = at.Rows;
        int[] sourceRows = Layout.Rows;
        double penalty = 0, check = 0;
        for (int excess = Layout.Free.Length; excess < point.Length; excess++)
            penalty += problem.Power == 2 ? point[excess] * point[excess] : Math.Pow(point[excess], problem.Power);
        at.Objective = problem.Scaling.Objective * values[0];
        at.Penalized = at.Objective + (Coefficient * penalty);
        for (int row = 0; row < rows.Length; row++)
        {
            rows[row] = rowScales[row] * values[1 + sourceRows[row]];
            check += rows[row];
        }

        for (int row = 0; row < ShiftFactors.Length; row++)
            rows[row] += ShiftFactors[row] * (Shift - point[Layout.ExcessOf(row)]);
        return double.IsFinite(check + at.Penalized);
    }

    /// <summary>Finds the gradient and the Jacobian after an evaluation of the second order; false at a pole.</summary>
    public bool Differentiate(Iterate at)
    {
        evaluator.AssembleJacobian();
        SparsePattern whole = evaluator.Functions.Jacobian.Pattern;
        double[] gradients = evaluator.Gradients, units = problem.Scaling.Units, jacobian = JacobianValues;
        int gate = evaluator.Functions.GateOf(0);
        double check = 0, scale = problem.Scaling.Objective;
        for (int entry = whole.Starts[gate]; entry < whole.Starts[gate + 1]; entry++)
        {
            int variable = whole.Indices[entry], column = Layout.Columns[variable];
            if (column < 0)
                continue;
            Gradient[column] = scale * units[variable] * gradients[entry];
            check += Math.Abs(Gradient[column]);
        }

        for (int excess = Layout.Free.Length; excess < Gradient.Length; excess++)
            Gradient[excess] = Coefficient * problem.Power
                * (problem.Power == 2 ? at.Point[excess] : Math.Pow(at.Point[excess], problem.Power - 1));
        foreach (int row in nonlinearRows.Span)
        {
            // A penalized row's last entry is that of t, which never changes.
            int end = Jacobian.Starts[row + 1] - (row < ShiftFactors.Length ? 1 : 0);
            for (int entry = Jacobian.Starts[row]; entry < end; entry++)
            {
                jacobian[entry] = factors[entry] * gradients[sources[entry]];
                check += Math.Abs(jacobian[entry]);
            }
        }

        return check < Steepest;
    }

    /// <summary>
    /// Fills <see cref="RawHessian"/>, for the objective with the given weight and the rows with their multipliers.
    /// </summary>
    public void FindHessian(double objectiveWeight, ReadOnlySpan<double> rowMultipliers)
    {
        if (RawHessian.Length == 0)
            return;
        weights[0] = objectiveWeight * problem.Scaling.Objective;
        foreach (int row in nonlinearRows.Span)
            weights[1 + Layout.Rows[row]] = rowScales[row] * rowMultipliers[row];
        evaluator.Hessian(weights, RawHessian);
    }

    /// <summary>The second derivative of <c>C t^q</c>.</summary>
    public double PenaltyCurvature(double excess) =>
        problem.Power == 2
            ? 2 * Coefficient
            : Coefficient * problem.Power * (problem.Power - 1) * Math.Pow(excess, problem.Power - 2);

    /// <summary>The <c>t</c> at which the penalty's slope is the given sum of multipliers.</summary>
    public double ExcessFor(double multiplierSum) =>
        problem.Power == 1 ? Shift : Math.Pow(multiplierSum / (Coefficient * problem.Power), 1 / (problem.Power - 1));

    /// <summary>Adds the rows' gradients, times their multipliers, to a vector.</summary>
    public void AddRows(ReadOnlySpan<double> rowMultipliers, Span<double> target)
    {
        int[] starts = Jacobian.Starts, columns = Jacobian.Indices;
        double[] jacobian = JacobianValues;
        for (int row = 0; row < rowMultipliers.Length; row++)
        {
            double multiplier = rowMultipliers[row];
            for (int entry = starts[row], end = starts[row + 1]; entry < end; entry++)
                target[columns[entry]] += multiplier * jacobian[entry];
        }
    }

    /// <summary>How much a row changes when the variables change by their own size.</summary>
    public double RowSize(int row, double[] point)
    {
        double size = 0;
        for (int entry = Jacobian.Starts[row];
            entry < Jacobian.Starts[row + 1] && Jacobian.Indices[entry] < Layout.Free.Length;
            entry++)
            size += Math.Abs(JacobianValues[entry]) * Math.Max(Math.Abs(point[Jacobian.Indices[entry]]), 1);
        return size;
    }
}
