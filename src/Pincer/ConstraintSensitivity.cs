using Pincer.Local.Vertices;

namespace Pincer;

/// <summary>One constraint's part in a <see cref="Sensitivity"/>. A range without end is infinite.</summary>
public sealed class ConstraintSensitivity
{
    internal ConstraintSensitivity(string name, double multiplier, Leeway leeway) =>
        (Name, Multiplier, Tighten, Loosen) = (name, multiplier, leeway.Fall, leeway.Rise);

    /// <summary>As in <see cref="ConstraintResult.Name"/>.</summary>
    public string Name { get; }

    /// <summary>The shadow price, as in <see cref="ConstraintResult.Multiplier"/>.</summary>
    public double Multiplier { get; }

    /// <summary>By how much it may be tightened, or an equality's right side lowered, while the multiplier holds.</summary>
    public double Tighten { get; }

    /// <summary>By how much it may be loosened, or an equality's right side raised, while the multiplier holds.</summary>
    public double Loosen { get; }
}
