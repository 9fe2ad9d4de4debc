using Pincer.Common;
using Pincer.Intervals;

namespace Pincer.Functions;

/// <summary>A function that the host program computes. Nothing is known of it but its values at the points asked.</summary>
/// <param name="Name">How formulas spell it.</param>
/// <param name="Arity">How many numbers it takes; null for any.</param>
/// <param name="Compute">NaN outside its domain. It may keep or change the array.</param>
/// <param name="Gradient">Null if differences must stand in.</param>
internal sealed record HostFunction(string Name, int? Arity, Func<double[], double> Compute, Func<double[], double[]>? Gradient)
{
    /// <summary>What an analysis sees in place of a call: a function that may have any value and any slope, or none.</summary>
    public static readonly BinaryFunction Opaque = new()
    {
        Name = "a function of the host",
        Value = (_, _) => double.NaN,
        Slopes = (_, _, _) => new(double.NaN, double.NaN, double.NaN, double.NaN, double.NaN),
        IsDefinedOn = (_, _) => false,
        Range = (_, _) => Interval.Entire,
        LeftSlopeRanges = (_, _) => (Interval.Entire, Interval.Entire),
        RightSlopeRanges = (_, _) => (Interval.Entire, Interval.Entire, Interval.Entire),
    };

    /// <summary>Whether one solve may call it from several threads at once.</summary>
    public bool IsThreadSafe { get; init; }

    /// <summary>The variables' lower and upper bounds, within which differences are taken; null for none.</summary>
    public (double[] Lower, double[] Upper)? Box { get; init; }

    /// <summary>Past it, differences leave out the curvature, which costs the most calls.</summary>
    public Deadline Deadline { get; init; }

    /// <summary>What is wrong with a call of so many numbers; null if nothing is.</summary>
    public string? Complaint(int count) =>
        count == Arity || (Arity is null && count > 0) ? null
        : $"`{Name}` takes {(Arity is null ? "at least 1" : Arity)} {(Arity > 1 ? "numbers" : "number")}, not {count}";

    /// <summary>The value. The host sees finite numbers only.</summary>
    public double Value(ReadOnlySpan<double> arguments)
    {
        foreach (double argument in arguments)
        {
            if (!double.IsFinite(argument))
                return double.IsNaN(argument) ? argument : double.NaN;
        }

        // The payload of a NaN means something to the reader of models, so the host's own is not handed on.
        double value = Compute(arguments.ToArray());
        return double.IsNaN(value) ? double.NaN : value;
    }
}
