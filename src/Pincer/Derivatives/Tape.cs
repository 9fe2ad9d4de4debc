namespace Pincer.Derivatives;

/// <summary>How far an evaluation goes.</summary>
internal enum Order { Value, First, Second }

internal enum Opcode : byte
{
    /// <summary>
    /// <c>Left * Right + Extra</c>, rounded twice. It stands for sums and products too, so that most steps take the same branch.
    /// </summary>
    MultiplyAdd,
    Divide,
    Max,
    Min,

    /// <summary>1 where <c>Left >= Right</c>, else 0.</summary>
    AtLeast,
    Unary,

    /// <summary>Two registers of derivatives, from the argument in <c>Left</c> and the value in <c>Extra</c>.</summary>
    UnarySlopes,
    Binary,

    /// <summary>Five registers of partial derivatives, from both arguments and the value in <c>Extra</c>.</summary>
    BinarySlopes,

    /// <summary>Two registers of derivatives of a power by its base alone.</summary>
    PowerSlopes,
}

/// <summary>An operation on registers. <see cref="Function"/> is a row of a table of functions.</summary>
internal readonly record struct Instruction(Opcode Code, byte Function, int Target, int Left, int Right, int Extra);

/// <summary>A second derivative that is not always zero: by which two inputs, and the register that holds it.</summary>
internal readonly record struct SecondDerivative(int Row, int Column, int Register);

/// <summary>
/// Straight-line code for a shape's value, gradient and Hessian. The registers begin with the inputs, then the data;
/// each is written once.
/// </summary>
internal sealed class Tape
{
    public required Instruction[] Instructions { get; init; }

    /// <summary>How many instructions each <see cref="Order"/> needs.</summary>
    public required int[] Lengths { get; init; }

    public required int RegisterCount { get; init; }

    public required int DataCount { get; init; }

    public required (int Register, double Value)[] Constants { get; init; }

    public required int Result { get; init; }

    /// <summary>For each input, the register of the derivative by it.</summary>
    public required int[] Gradient { get; init; }

    public required SecondDerivative[] Hessian { get; init; }

    /// <summary>Of a call of the host, which has no instructions: what fills its registers.</summary>
    public HostCall? Call { get; init; }

    public int InputCount => Gradient.Length;
}
