using System.Runtime.InteropServices;

namespace Pincer.Derivatives;

internal enum ShapeOperation
{
    /// <summary>The next of the element's inputs.</summary>
    Input,

    /// <summary>The next of the element's numbers.</summary>
    Datum,
    Add,
    Subtract,
    Negate,
    Multiply,
    Divide,

    /// <summary>The left operand to the small whole power in <see cref="ShapeStep.Detail"/>.</summary>
    WholePower,

    /// <summary>The row of the table of unary functions that <see cref="ShapeStep.Detail"/> names.</summary>
    Unary,
    Binary,
    Max,
    Min,
}

/// <summary>One operation of a shape. Operands are earlier steps, or -1.</summary>
internal readonly record struct ShapeStep(ShapeOperation Operation, int Left = -1, int Right = -1, int Detail = 0);

/// <summary>
/// A small nonlinear formula with its variables and numbers left out. Terms of one shape share a tape and run in vector
/// lanes, whether they came from a generator or were typed out one by one. The last step is the result.
/// </summary>
internal sealed class ElementShape(ShapeStep[] steps)
{
    public ShapeStep[] Steps { get; } = steps;

    /// <summary>Lets a dictionary of shapes be asked about steps that are still in a scratch buffer.</summary>
    internal sealed class Comparer
        : IEqualityComparer<ElementShape>, IAlternateEqualityComparer<ReadOnlySpan<ShapeStep>, ElementShape>
    {
        public static Comparer Instance { get; } = new();

        public ElementShape Create(ReadOnlySpan<ShapeStep> alternate) => new(alternate.ToArray());

        public bool Equals(ElementShape? x, ElementShape? y) => Equals(x!.Steps, y!);

        public bool Equals(ReadOnlySpan<ShapeStep> alternate, ElementShape other) =>
            MemoryMarshal.AsBytes(alternate).SequenceEqual(MemoryMarshal.AsBytes(other.Steps.AsSpan()));

        public int GetHashCode(ElementShape shape) => GetHashCode(shape.Steps);

        public int GetHashCode(ReadOnlySpan<ShapeStep> alternate)
        {
            int hash = 0;
            foreach (ShapeStep step in alternate)
                hash = (hash * 1000003) + (int)step.Operation + (step.Left << 4) + (step.Right << 11) + (step.Detail << 18);
            return hash;
        }
    }
}
