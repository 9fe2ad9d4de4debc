using Pincer.Common;

namespace Pincer.Minimizers.Newton;

/// <summary>The primal part of a point of the barrier problem, in scaled units, with the values found there.</summary>
internal sealed class Iterate(BarrierLayout layout, double[] barrierDamping)
{
    // A slack below this share of its bound is lost in the variable's last digits.
    private const double Grain = 1e-13;

    // A row's slack is reset to the room that the row leaves if that is at least this share of it.
    private const double LeastRoom = 0.1;

    // A running product is folded into the sum before it leaves this range, well short of underflow and overflow.
    private const double LeastProduct = 1e-200, LargestProduct = 1e200;

    public double[] Point { get; } = Scratch.Rent<double>(layout.VariableCount);

    /// <summary>Each pair's distance from its bound, or its row's slack.</summary>
    public double[] Slacks { get; } = Scratch.Rent<double>(layout.PairCount);

    /// <summary>Each row's value, with <c>s - t</c> where it is penalized.</summary>
    public double[] Rows { get; } = Scratch.Rent<double>(layout.Rows.Length);

    /// <summary>Each row's value plus its slack: what Newton's step must cancel.</summary>
    public double[] Residuals { get; } = Scratch.Rent<double>(layout.Rows.Length);

    /// <summary><c>f</c>.</summary>
    public double Objective { get; set; }

    /// <summary><c>F</c>.</summary>
    public double Penalized { get; set; }

    /// <summary>The sum of the residuals' sizes.</summary>
    public double Violation { get; private set; }

    /// <summary>What the barrier parameter multiplies: minus the sum of the slacks' logarithms, plus their damping.</summary>
    public double Barrier { get; private set; }

    public double Merit(double barrierParameter) => Penalized + (barrierParameter * Barrier);

    /// <summary>Sets the point and the slacks a step along a direction.</summary>
    public void Move(Iterate from, Direction direction, double length)
    {
        double[] point = Point, slacks = Slacks;
        for (int variable = 0; variable < point.Length; variable++)
            point[variable] = from.Point[variable] + (length * direction.Point[variable]);
        for (int pair = 0; pair < slacks.Length; pair++)
            slacks[pair] = from.Slacks[pair] + (length * direction.Slacks[pair]);

        // A slack may be finer than its variable's last digit; only then is the running value better than the distance.
        BarrierLayout.Bound[] bounds = layout.Bounds;
        for (int pair = 0; pair < bounds.Length; pair++)
        {
            (int variable, int side, double value) = bounds[pair];
            double distance = side * (point[variable] - value), grain = Grain * Math.Abs(value);
            slacks[pair] = distance > grain ? distance : grain > 0 ? Math.Min(slacks[pair], grain) : slacks[pair];
            if (distance < 0)
                point[variable] = value;
        }
    }

    /// <summary>
    /// Finds the residuals, the violation and the barrier, once the rows are known. A slack becomes the room that its row
    /// really leaves unless that is far less, so that the curvature of a row which still holds counts as no violation.
    /// </summary>
    public void Settle()
    {
        Span<double> slacks = Slacks.AsSpan(layout.Bounds.Length);
        double[] rows = Rows, residuals = Residuals;
        double violation = 0;
        for (int row = 0; row < rows.Length; row++)
        {
            double residual = rows[row];
            if (row < slacks.Length)
            {
                if (LeastRoom * slacks[row] < -residual)
                    slacks[row] = -residual;
                residual += slacks[row];
            }

            residuals[row] = residual;
            violation += Math.Abs(residual);
        }

        double damping = 0;
        for (int pair = 0; pair < barrierDamping.Length; pair++)
            damping += barrierDamping[pair] * Slacks[pair];
        (Violation, Barrier) = (violation, damping - SumOfLogarithms(Slacks));
    }

    // One logarithm serves many slacks.
    public static double SumOfLogarithms(ReadOnlySpan<double> values)
    {
        double sum = 0, product = 1;
        foreach (double value in values)
        {
            double next = product * value;
            if (next is > LeastProduct and < LargestProduct)
                product = next;
            else
                (sum, product) = (sum + Math.Log(product), value);
        }

        return sum + Math.Log(product);
    }
}

/// <summary>A step in the point, the slacks and the multipliers.</summary>
internal sealed class Direction(BarrierLayout layout)
{
    public double[] Point { get; } = Scratch.Rent<double>(layout.VariableCount);

    public double[] Slacks { get; } = Scratch.Rent<double>(layout.PairCount);

    public double[] Multipliers { get; } = Scratch.Rent<double>(layout.MultiplierCount);

    /// <summary>The length at which the first slack would reach zero.</summary>
    public double PrimalRoom { get; set; }

    /// <summary>The length at which the first pair's multiplier would reach zero.</summary>
    public double DualRoom { get; set; }
}
