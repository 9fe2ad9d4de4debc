using Pincer.Common;
using Pincer.Derivatives;
using Pincer.Presolve;

namespace Pincer.Local.Polishing;

/// <summary>
/// The equations that hold at an optimum, at one point: each active row is zero, and so is the Lagrangian's gradient in each
/// free variable. Lifted variables and rows follow the model's own. Polishing moves the point and changes the active set.
/// </summary>
internal sealed class OptimalityConditions
{
    /// <summary>A sum that is below this share of the sizes of its terms is zero to working precision.</summary>
    public const double Rounding = 8 * Numbers.UnitRoundoff;

    /// <summary>A model with up to so many derivatives can afford many factorizations.</summary>
    private const int MostEntriesOfSmall = 3000;

    private readonly Workspace workspace;
    private readonly SparsePattern jacobian;
    private readonly int objectiveGate;
    private readonly double spread;

    // The weight of each function in the Lagrangian: the objective's, then the multipliers.
    private readonly double[] weights;

    /// <param name="workspace">Evaluates the formulas.</param>
    /// <param name="lower">The box, for the model's own variables.</param>
    /// <param name="upper">The other side of the box.</param>
    /// <param name="point">For the model's own variables.</param>
    /// <param name="units">A typical change of each variable.</param>
    /// <param name="spread">The least size that the objective is taken to have.</param>
    public OptimalityConditions(
        Workspace workspace, double[] lower, double[] upper, double[] point, double[] units, double spread)
    {
        this.workspace = workspace;
        Evaluator = workspace.Evaluator;
        CompiledFunctions functions = Evaluator.Functions;
        (jacobian, objectiveGate, this.spread) = (functions.Jacobian.Pattern, functions.GateOf(0), spread);
        int count = functions.VariableCount, rowCount = functions.Count - 1;
        (Point, Sizes, IsFree) = (Scratch.Rent<double>(count), Scratch.Rent<double>(count), Scratch.Rent<bool>(count));
        (Lower, Upper) = (Scratch.Rent<double>(count), Scratch.Rent<double>(count));
        lower.CopyTo(Lower.AsSpan());
        workspace.Form.LiftedLower.CopyTo(Lower, lower.Length);
        Gradient = Scratch.Rent<double>(count);
        GradientTerms = Scratch.Rent<double>(count);
        CurvatureTerms = Scratch.Rent<double>(count);
        Rows = Scratch.Rent<double>(rowCount);
        RowTerms = Scratch.Rent<double>(rowCount);
        RowSizes = Scratch.Rent<double>(rowCount);
        (IsActive, weights) = (Scratch.Rent<bool>(rowCount), Scratch.Rent<double>(functions.Count));
        Hessian = Scratch.Rent<double>(functions.Hessian.Pattern.EntryCount);
        IsSmall = IsSmallModel(workspace);
        weights[0] = 1;
        MoveTo(point);
        for (int variable = 0; variable < count; variable++)
        {
            Upper[variable] = variable < upper.Length ? upper[variable] : double.PositiveInfinity;
            Sizes[variable] = Math.Max(Math.Abs(Point[variable]), units[variable]);
            IsFree[variable] = Lower[variable] < Upper[variable];
        }

        for (int row = 0; row < rowCount; row++)
            IsActive[row] = IsEquality(row);
    }

    public FunctionEvaluator Evaluator { get; }

    public bool IsSmall { get; }

    public double[] Point { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>How far each variable is taken to be able to move.</summary>
    public double[] Sizes { get; }

    /// <summary>How much the objective changes when the variables change by their sizes.</summary>
    public double ObjectiveSize { get; private set; }

    /// <summary>False for a variable that is held where it is.</summary>
    public bool[] IsFree { get; }

    public bool[] IsActive { get; }

    public Span<double> Multipliers => weights.AsSpan(1);

    /// <summary>Whether any point that meets the rows will do.</summary>
    public bool HasNoObjective => jacobian[objectiveGate].IsEmpty;

    public double Objective { get; private set; }

    /// <summary>The sum of the sizes of the Lagrangian's terms, to which its rounding error is proportional.</summary>
    public double ObjectiveTerms { get; private set; }

    public double[] Rows { get; }

    /// <summary>The same for each row, with what the rounding of its variables does to it.</summary>
    public double[] RowTerms { get; }

    /// <summary>How much each row changes when its variables change by their sizes.</summary>
    public double[] RowSizes { get; }

    /// <summary>Of the Lagrangian.</summary>
    public double[] Gradient { get; }

    /// <summary>For each entry of the gradient, the sum of the sizes of its terms.</summary>
    public double[] GradientTerms { get; }

    /// <summary>The entries of the Lagrangian's Hessian, as of the last evaluation of the second order.</summary>
    public double[] Hessian { get; }

    // |H| |x|: how far the rounding of the variables moves the gradient.
    private double[] CurvatureTerms { get; }

    public static bool IsSmallModel(Workspace workspace) => EntryCount(workspace) <= MostEntriesOfSmall;

    /// <summary>About how many entries Newton's matrix has.</summary>
    public static long EntryCount(Workspace workspace)
    {
        CompiledFunctions functions = workspace.Form.Functions;
        return (long)functions.Jacobian.Pattern.EntryCount + functions.Hessian.Pattern.EntryCount + functions.VariableCount;
    }

    public bool IsEquality(int row) => row < workspace.Model.RowCount && workspace.Model.IsEquality[row];

    /// <summary>A row's variables, in the order of <see cref="SlopesOf"/>. Row -1 is the objective.</summary>
    public ReadOnlySpan<int> VariablesOf(int row) => jacobian[objectiveGate + 1 + row];

    public ReadOnlySpan<double> SlopesOf(int row) =>
        Evaluator.Gradients.AsSpan(jacobian.Starts[objectiveGate + 1 + row], VariablesOf(row).Length);

    /// <summary>Where a row in one variable is zero; null unless it is linear.</summary>
    public double? EdgeOf(int row) => Evaluator.Functions.IsLinear(1 + row) && SlopesOf(row) is [not 0 and var slope]
        ? (-Evaluator.Functions.Circuit.Constants[objectiveGate + 1 + row] / slope) + 0.0
        : null;

    /// <summary>How a row changes along a move, to first order.</summary>
    public double ChangeOf(int row, ReadOnlySpan<double> move)
    {
        ReadOnlySpan<int> variables = VariablesOf(row);
        ReadOnlySpan<double> slopes = SlopesOf(row);
        double change = 0;
        for (int entry = 0; entry < variables.Length; entry++)
            change += move[variables[entry]] == 0 ? 0 : slopes[entry] * move[variables[entry]];
        return change;
    }

    /// <summary>Takes a point of the model's own variables, and puts each lifted one on its kink.</summary>
    public void MoveTo(double[] point)
    {
        point.CopyTo(Point);
        if (workspace.Form.IsLifted)
            workspace.Form.PutOnKinks(Point, workspace.Check.ValuesAt(point));
    }

    /// <summary>The model's own variables.</summary>
    public double[] CopyPoint() => Scratch.Copy(Point.AsSpan(0, workspace.Model.Variables.Count));

    public double Clamp(int variable, double value) => Math.Min(Math.Max(value, Lower[variable]), Upper[variable]);

    /// <summary>The largest part of a move, in units of its variable's size.</summary>
    public double LengthOf(ReadOnlySpan<double> move)
    {
        double length = 0;
        for (int variable = 0; variable < move.Length; variable++)
            length = Math.Max(length, Math.Abs(move[variable]) / Sizes[variable]);
        return length;
    }

    /// <summary>Brings the values up to date; false if a formula is undefined, or infinitely steep in a free variable.</summary>
    public bool Evaluate(Order order = Order.First)
    {
        Evaluator.Evaluate(Point, order);
        Evaluator.AssembleJacobian();
        Gradient.AsSpan().Clear();
        GradientTerms.AsSpan().Clear();
        Objective = Evaluator.Values[0];
        (ObjectiveTerms, double change) = AddToGradient(-1);
        ObjectiveSize = Math.Max(spread, Math.Min(Math.Abs(Objective), change));
        double total = Objective;
        for (int row = 0; row < Rows.Length; row++)
        {
            Rows[row] = Evaluator.Values[1 + row];
            (RowTerms[row], RowSizes[row]) = AddToGradient(row);
            ObjectiveTerms += Math.Abs(Multipliers[row]) * RowTerms[row];
            total += Rows[row];
        }

        for (int variable = 0; variable < Point.Length; variable++)
            total += IsFree[variable] ? Gradient[variable] : 0;
        if (order == Order.Second)
            FindHessian();
        return double.IsFinite(total);
    }

    /// <summary>What is left of an entry of the gradient, as a share of its terms and of so much more.</summary>
    public double GradientError(int variable, double floor = 0) =>
        Share(Gradient[variable], GradientTerms[variable] + CurvatureTerms[variable] + floor);

    /// <summary>The largest error of any equation, each as a share of its own terms.</summary>
    public double OwnError() => Error(0);

    /// <summary>The same with the sizes added to the terms, which forgives an equation whose terms all tend to zero.</summary>
    public double SizedError() => Error(1);

    private static double Share(double value, double whole) => value == 0 ? 0 : Math.Abs(value) / whole;

    private double Error(double sizeWeight)
    {
        double error = 0;
        for (int variable = 0; variable < Point.Length; variable++)
        {
            if (IsFree[variable])
                error = Math.Max(error, GradientError(variable, sizeWeight * ObjectiveSize / Sizes[variable]));
        }

        for (int row = 0; row < Rows.Length; row++)
        {
            if (IsActive[row])
                error = Math.Max(error, Share(Rows[row], RowTerms[row] + (sizeWeight * RowSizes[row])));
        }

        return error;
    }

    private (double Terms, double Size) AddToGradient(int row)
    {
        ReadOnlySpan<int> variables = VariablesOf(row);
        ReadOnlySpan<double> slopes = SlopesOf(row);
        double weight = weights[1 + row], terms = Evaluator.TermSize(1 + row), size = 0;
        for (int entry = 0; entry < variables.Length; entry++)
        {
            int variable = variables[entry];
            if (weight != 0)
            {
                Gradient[variable] += weight * slopes[entry];
                GradientTerms[variable] += Math.Abs(weight * slopes[entry]);
            }

            if (!double.IsFinite(slopes[entry]))
                continue;
            terms += Math.Abs(slopes[entry] * Point[variable]);
            size += Math.Abs(slopes[entry]) * Sizes[variable];
        }

        return (terms, size);
    }

    private void FindHessian()
    {
        Evaluator.Hessian(weights, Hessian);
        SparsePattern pattern = Evaluator.Functions.Hessian.Pattern;
        CurvatureTerms.AsSpan().Clear();
        for (int column = 0; column < Point.Length; column++)
        {
            for (int entry = pattern.Starts[column]; entry < pattern.Starts[column + 1]; entry++)
            {
                int row = pattern.Indices[entry];
                if (row >= Point.Length || !double.IsFinite(Hessian[entry]))
                    continue;
                CurvatureTerms[row] += Math.Abs(Hessian[entry] * Point[column]);
                CurvatureTerms[column] += row == column ? 0 : Math.Abs(Hessian[entry] * Point[row]);
            }
        }
    }
}
