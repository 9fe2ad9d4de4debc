using Pincer.Common;
using Pincer.Expressions;
using Pincer.Functions;
using Pincer.Intervals;
using Pincer.Verified;

namespace Pincer.Derivatives;

/// <summary>
/// One call of a host's function, with its derivatives by differences of its values, or of its gradient if it has one. The
/// differences are central where there is room, and one-sided at the end of an argument's range or of the function's domain.
/// </summary>
/// <param name="function">What is called.</param>
/// <param name="ranges">Where each argument may lie. One that cannot move has no derivatives.</param>
internal sealed class HostCall(HostFunction function, Interval[] ranges)
{
    // Relative to an argument's size. It balances truncation and rounding in the slope, and leaves the curvature six digits.
    private const double RelativeStep = 1.0 / (1 << 16);

    // A second difference below this share of the function's value is rounding.
    private const double Noise = 1e-15;

    // Within this share of its size from the end of its range, an argument may be next to a pole. A step is too long there if
    // its second difference is more than this share of the value, or of 1.
    private const double NearEnd = 1e-2, SharpBend = 1e-6;

    // A step that is too long, or finds no values, is shrunk by this factor, so many times.
    private const double Shrink = 1.0 / 32;
    private const int MostShrinks = 4;

    private readonly int count = ranges.Length;

    /// <summary>The range of each cell of a graph over a box. Variables beyond the box's are free.</summary>
    public static Interval[] EncloseCells(Graph graph, int variableCount, (double[] Lower, double[] Upper)? box)
    {
        double[] lower = new double[variableCount], upper = new double[variableCount];
        Array.Fill(lower, double.NegativeInfinity);
        Array.Fill(upper, double.PositiveInfinity);
        box?.Lower.CopyTo(lower, 0);
        box?.Upper.CopyTo(upper, 0);
        var evaluator = new IntervalEvaluator(graph);
        for (int id = 0; id < graph.Count; id++)
            evaluator.Evaluate(id, lower, upper);
        return Array.ConvertAll(evaluator.Cells, range => range.IsEmpty ? Interval.Entire : range);
    }

    /// <summary>The registers are the arguments, the value, the gradient, and the Hessian's lower triangle by rows.</summary>
    public Tape ToTape()
    {
        MemoryBudget.Require(count * (count + 1.0) / 2, $"The second derivatives of {function.Name}");
        List<SecondDerivative> hessian = [];
        for (int row = 0; row < count; row++)
        {
            for (int column = 0; column <= row; column++)
                hessian.Add(new(row, column, (2 * count) + 1 + hessian.Count));
        }

        return new()
        {
            Call = this,
            Instructions = [],
            Lengths = [0, 0, 0],
            RegisterCount = (2 * count) + 1 + hessian.Count,
            DataCount = 0,
            Constants = [],
            Result = count,
            Gradient = [.. Enumerable.Range(count + 1, count)],
            Hessian = [.. hessian],
        };
    }

    /// <summary>Fills the registers of <see cref="ToTape"/> from the arguments there.</summary>
    public void Run(double[] registers, Order order)
    {
        double[] point = registers[..count];
        double value = registers[count] = function.Value(point);
        if (order == Order.Value)
            return;
        Span<double> gradient = registers.AsSpan(count + 1, count);
        Span<double> hessian = registers.AsSpan((2 * count) + 1, order == Order.Second ? Entry(count, 0) : 0);
        gradient.Clear();
        hessian.Clear();
        if (!double.IsFinite(value))
            return;
        if (function.Gradient is null)
        {
            DifferenceValues(point, value, gradient, hessian);
            return;
        }

        GradientAt([.. point]).CopyTo(gradient);
        if (!hessian.IsEmpty)
            DifferenceGradients(point, gradient, hessian);
    }

    private static int Entry(int row, int column) => (row * (row + 1) / 2) + column;

    private static double[] Moved(double[] point, int argument, double step)
    {
        double[] moved = [.. point];
        moved[argument] += step;
        return moved;
    }

    private static double Curvature(double difference, double value, double area) =>
        double.IsFinite(difference) && Math.Abs(difference) > Noise * Math.Abs(value) ? difference / area : 0;

    private double[] GradientAt(double[] point) => function.Gradient!(point) is { } gradient && gradient.Length == count
        ? gradient
        : throw new InvalidOperationException($"The gradient of '{function.Name}' must have one number for each argument.");

    private void DifferenceValues(double[] point, double value, Span<double> gradient, Span<double> hessian)
    {
        var probes = new Probe[count];
        for (int row = 0; row < count; row++)
        {
            if (FindProbe(point, value, row) is not { } probe)
                continue;
            probes[row] = probe;

            // The parabola through the three values.
            double nearSlope = (probe.NearValue - value) / probe.Near, farSlope = (probe.FarValue - value) / probe.Far;
            gradient[row] = ((nearSlope * probe.Far) - (farSlope * probe.Near)) / (probe.Far - probe.Near);
            if (hessian.IsEmpty)
                continue;
            double bend = 2 * probe.Near * (farSlope - nearSlope);
            hessian[Entry(row, row)] = Curvature(bend, value, probe.Near * (probe.Far - probe.Near));
            for (int column = 0; column < row && !function.Deadline.HasPassed; column++)
            {
                if (probes[column] is not { Near: not 0 } other)
                    continue;
                double corner = function.Value(Moved(Moved(point, row, probe.Near), column, other.Near));
                double twist = corner - probe.NearValue - (other.NearValue - value);
                hessian[Entry(row, column)] = Curvature(twist, value, probe.Near * other.Near);
            }
        }
    }

    private void DifferenceGradients(double[] point, ReadOnlySpan<double> gradient, Span<double> hessian)
    {
        for (int row = 0; row < count && !function.Deadline.HasPassed; row++)
        {
            double step = Steps(point[row], ranges[row], 1).FirstOrDefault().Near;
            if (step == 0)
                continue;
            double[] moved = GradientAt(Moved(point, row, step));
            for (int column = 0; column <= row; column++)
            {
                double curvature = (moved[column] - gradient[column]) / step;
                hessian[Entry(row, column)] = double.IsFinite(curvature) ? curvature : 0;
            }
        }
    }

    /// <summary>Two points along an argument at which the function has values; null if none are found.</summary>
    private Probe? FindProbe(double[] point, double value, int argument)
    {
        (double at, Interval range) = (point[argument], ranges[argument]);
        bool isNearEnd = Math.Min(at - range.Lower, range.Upper - at) < NearEnd * SizeOf(at, range);
        Probe? probe = null;
        for (int shrinks = 0; shrinks <= MostShrinks && (probe is null || (isNearEnd && probe.Value.IsTooLong(value))); shrinks++)
            probe = FindProbe(point, argument, Steps(at, range, Math.Pow(Shrink, shrinks))) ?? probe;
        return probe;
    }

    private Probe? FindProbe(double[] point, int argument, IEnumerable<(double Near, double Far)> steps)
    {
        foreach ((double near, double far) in steps)
        {
            if (function.Value(Moved(point, argument, near)) is var nearValue && double.IsFinite(nearValue)
                && function.Value(Moved(point, argument, far)) is var farValue && double.IsFinite(farValue))
                return new(near, far, nearValue, farValue);
        }

        return null;
    }

    private static double SizeOf(double at, Interval range) => Math.Max(Math.Abs(at), Math.Min(1, range.Upper - range.Lower));

    /// <summary>The pairs of steps that stay in the range: central, forward and backward, in that order.</summary>
    private static IEnumerable<(double Near, double Far)> Steps(double at, Interval range, double share)
    {
        double room = Math.Max(range.Upper - at, at - range.Lower);
        double step = Math.Min(share * RelativeStep * SizeOf(at, range), room / 4);

        // Each step is the exact distance between two doubles.
        double forward = at + step - at, backward = at - step - at;
        double farForward = at + (2 * step) - at, farBackward = at - (2 * step) - at;
        if (range.IsPoint || !(farBackward < backward && backward < 0 && 0 < forward && forward < farForward))
            yield break;
        if (at + forward <= range.Upper && at + backward >= range.Lower)
            yield return (forward, backward);
        if (at + farForward <= range.Upper)
            yield return (forward, farForward);
        if (at + farBackward >= range.Lower)
            yield return (backward, farBackward);
    }

    private readonly record struct Probe(double Near, double Far, double NearValue, double FarValue)
    {
        public bool IsTooLong(double value) =>
            Math.Abs(FarValue - value - ((NearValue - value) * Far / Near)) > SharpBend * Math.Max(1, Math.Abs(value));
    }
}
