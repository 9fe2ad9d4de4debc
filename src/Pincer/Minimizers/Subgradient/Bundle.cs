using Pincer.LinearAlgebra;

namespace Pincer.Minimizers.Subgradient;

/// <summary>
/// Bounds the objective from below by subgradients taken very near one point, the centre. Each is the gradient of a
/// Lagrangian, so on a convex model its tangent plane lies below the objective on the feasible set, and so does any
/// convex combination of such planes. The bundle seeks one that is level, and high at the centre.
/// </summary>
internal sealed class Bundle
{
    // The weight, in accuracies, of the condition that the samples' shares add up to 1.
    private const double HeightFactor = 1e4, LeastHeight = 1e-100;

    // Probes begin at this share of each variable's size, and one gains if it leaves no more than that share of the residual.
    private const double NearestProbe = 1e-13, ProbeGain = 0.9;

    // Farther samples would be sound only on a convex model.
    private const double Radius = 1e-5;

    // The accuracy is divided by these for a residual that is short enough, and for the error that a certificate may have.
    private const double ResidualParts = 100, ErrorParts = 4;

    // Probing ends after so many probes without gain, and one more for each variable.
    private const int Patience = 10;

    // A bound counts within the variable's size over this.
    private const double NearBoundParts = 10;

    // Each probe goes so many times farther, until a subgradient's part along the residual exceeds the residual over this.
    private const double ProbeGrowth = 10, OpposingParts = 4;

    private readonly PenaltyProblem problem;
    private readonly PenaltyFunction function;
    private readonly double[] centre, centreValues, sizes;
    private readonly double centreValue, accuracy, height;
    private readonly List<(int Column, double[] Point)> samples = [];
    private readonly List<(int Column, LinearEquality Equality)> equalities = [];

    // A column holds a gradient times the sizes, then its error at the centre, then the height if it is a sample.
    private readonly NonNegativeLeastSquares combination;

    /// <summary>The function must be defined at the centre.</summary>
    public Bundle(PenaltyProblem problem, PenaltyFunction function, LinearEquality[] linear, double[] centre)
    {
        (this.problem, this.function, this.centre) = (problem, function, centre);
        centreValue = function.Evaluate(centre);
        centreValues = [.. function.Values];
        accuracy = function.Accuracy();
        sizes = new double[centre.Length];
        height = Math.Max(HeightFactor * accuracy, LeastHeight);
        for (int variable = 0; variable < centre.Length; variable++)
        {
            bool isFree = problem.Lower[variable] < problem.Upper[variable];
            sizes[variable] = isFree ? problem.Scaling.SizeOf(variable, centre[variable]) : 0;
            height = Math.Max(height, sizes[variable] * Math.Abs(function.Gradient[variable]));
        }

        var target = new double[centre.Length + 2];
        target[^1] = height;
        combination = new(target, problem.Deadline);
        foreach (LinearEquality equality in linear)
            AddEquality(equality);
        for (int variable = 0; variable < centre.Length; variable++)
        {
            AddBound(variable, -1, centre[variable] - problem.Lower[variable]);
            AddBound(variable, 1, problem.Upper[variable] - centre[variable]);
        }

        AddSample(centre, centreValue);
    }

    /// <summary>Combines the samples given, and takes more where the combination still slopes.</summary>
    public Certificate Certify(IEnumerable<double[]> trail, int mostProbes)
    {
        foreach (double[] point in trail)
        {
            problem.Deadline.ThrowIfPassed();
            if (IsNear(point) && function.Evaluate(point) is double value && !double.IsNaN(value))
                AddSample(point, value);
        }

        double enough = accuracy / (ResidualParts * Math.Sqrt(centre.Length + 1)), mark = double.PositiveInfinity;
        for (int probes = 0, idle = 0; ; probes++, idle++)
        {
            combination.Solve(enough);
            double remaining = Vectors.Norm(combination.Residual);
            if (remaining < ProbeGain * mark)
                (mark, idle) = (remaining, 0);
            if (remaining <= enough || probes == mostProbes || idle > Patience + centre.Length || !Probe())
                return Combine();
        }
    }

    private bool IsNear(double[] point)
    {
        for (int variable = 0; variable < centre.Length; variable++)
        {
            if (Math.Abs(point[variable] - centre[variable]) > Radius * sizes[variable])
                return false;
        }

        return true;
    }

    private void AddEquality(LinearEquality equality)
    {
        var column = new double[centre.Length + 2];
        for (int term = 0; term < equality.Variables.Length; term++)
            column[equality.Variables[term]] = sizes[equality.Variables[term]] * equality.Coefficients[term];
        equalities.Add((combination.Add(column, isFree: true), equality));
    }

    private void AddBound(int variable, int side, double distance)
    {
        if (distance >= sizes[variable] / NearBoundParts)
            return;
        var column = new double[centre.Length + 2];
        (column[variable], column[^2]) = (side * sizes[variable], distance);
        combination.Add(column);
    }

    private void AddSample(double[] point, double value) => samples.Add((combination.Add(ColumnAt(point, value)), point));

    private double[] ColumnAt(double[] point, double value)
    {
        var column = new double[centre.Length + 2];
        for (int variable = 0; variable < centre.Length; variable++)
            column[variable] = sizes[variable] * function.Gradient[variable];
        (column[^2], column[^1]) = (ErrorsAt(point, value).Total, height);
        return column;
    }

    // How far the last evaluation's tangent plane misses its Lagrangian at the centre, and with that the penalty function.
    // A plane that passes above, as on a nonconvex model, is charged as much as one that passes below.
    private (double Plane, double Total) ErrorsAt(double[] point, double value)
    {
        double rise = 0, slope = 0;
        ReadOnlySpan<double> values = function.Values;
        for (int index = 0; index < values.Length; index++)
            rise += function.Weights[index] * (centreValues[index] - values[index]);
        for (int variable = 0; variable < centre.Length; variable++)
            slope += function.Gradient[variable] * (centre[variable] - point[variable]);
        return (Math.Abs(rise - slope), Math.Abs(rise - slope) + Math.Abs(centreValue - value - rise));
    }

    // Looks down the remaining slope, ever farther, for a subgradient that opposes it.
    private bool Probe()
    {
        double[] residual = combination.Residual, point = new double[centre.Length];
        double length = Vectors.Norm(residual.AsSpan(0, centre.Length)), square = Vectors.Dot(residual, residual);
        for (double distance = NearestProbe; length > 0 && distance < 2 * Radius; distance *= ProbeGrowth)
        {
            for (int variable = 0; variable < centre.Length; variable++)
            {
                double moved = centre[variable] + (distance * sizes[variable] * residual[variable] / length);
                point[variable] = Math.Clamp(moved, problem.Lower[variable], problem.Upper[variable]);
            }

            double value = function.Evaluate(point);
            if (!double.IsNaN(value) && Vectors.Dot(ColumnAt(point, value), residual) > square / OpposingParts)
            {
                AddSample(point, value);
                return true;
            }
        }

        return false;
    }

    // Works everything out afresh from the weights, so a poor least-squares solution can only weaken the bound.
    private Certificate Combine()
    {
        double total = samples.Sum(sample => combination.WeightOf(sample.Column)), planeError = 0, error = 0;
        List<(double[] Point, double Weight)> used = total > 0
            ? [.. samples.Select(sample => (sample.Point, combination.WeightOf(sample.Column) / total))]
            : [(centre, 1)];
        used.RemoveAll(sample => sample.Weight == 0);
        double[] multipliers = new double[centreValues.Length - 1], gradient = new double[centre.Length];
        foreach ((double[] point, double weight) in used)
        {
            (double plane, double all) = ErrorsAt(point, function.Evaluate(point));
            (planeError, error) = (planeError + (weight * plane), error + (weight * all));
            Vectors.AddMultiple(weight, function.Weights.AsSpan(1), multipliers);
            Vectors.AddMultiple(weight, function.Gradient, gradient);
        }

        foreach ((int column, LinearEquality equality) in equalities)
        {
            multipliers[equality.Row] = total > 0 ? combination.WeightOf(column) / total : 0;
            for (int term = 0; term < equality.Variables.Length; term++)
                gradient[equality.Variables[term]] += multipliers[equality.Row] * equality.Coefficients[term];
        }

        double worth = Worth(gradient), lagrangian = centreValues[0] + Vectors.Dot(multipliers, centreValues.AsSpan(1));
        return new(multipliers, gradient, lagrangian - planeError - worth, error + worth <= accuracy / ErrorParts, used);
    }

    private double Worth(double[] gradient)
    {
        double worth = 0;
        for (int variable = 0; variable < centre.Length; variable++)
        {
            double room =
                gradient[variable] > 0 ? centre[variable] - problem.Lower[variable] : problem.Upper[variable] - centre[variable];
            worth += Math.Abs(gradient[variable]) * Math.Min(room, sizes[variable]);
        }

        return worth;
    }
}
