using Pincer.Common;

namespace Pincer.Derivatives;

/// <summary>Collects a tape's instructions, leaving out sums with zero and products with one.</summary>
internal sealed class Assembler
{
    /// <summary>Stands for a value that is known to be zero, and has no register.</summary>
    public const int Zero = -1;

    private readonly GrowingArray<Instruction> instructions = new(32);
    private readonly GrowingArray<(int Register, double Value)> constants = new(4);

    public int RegisterCount { get; private set; }

    public int One { get; private set; }

    public int Length => instructions.Count;

    /// <summary>Begins a tape whose first registers are filled from outside.</summary>
    public void Begin(int reserved)
    {
        (instructions.Count, constants.Count, RegisterCount) = (0, 0, reserved);
        One = Constant(1);
    }

    public (Instruction[] Instructions, (int, double)[] Constants) End() => (instructions.ToArray(), constants.ToArray());

    public int Constant(double value)
    {
        foreach ((int register, double known) in constants.Span)
        {
            if (known == value && double.IsNegative(known) == double.IsNegative(value))
                return register;
        }

        constants.Add((RegisterCount, value));
        return RegisterCount++;
    }

    /// <summary>Returns the first of the instruction's <paramref name="results"/> registers.</summary>
    public int Emit(Opcode code, int left, int right, int extra = 0, int function = 0, int results = 1)
    {
        instructions.Add(new(code, (byte)function, RegisterCount, left, right, extra));
        RegisterCount += results;
        return RegisterCount - results;
    }

    public int Add(int left, int right) => Emit(Opcode.MultiplyAdd, left, One, right);

    public int Subtract(int left, int right) => Emit(Opcode.MultiplyAdd, right, Constant(-1), left);

    // Adding -0 changes no number, not even a zero.
    public int Multiply(int left, int right) =>
        left == Zero || right == Zero ? Zero
        : left == One ? right
        : right == One ? left
        : Emit(Opcode.MultiplyAdd, left, right, Constant(-0.0));

    public int Negate(int operand) => Multiply(Constant(-1), operand);

    public int MultiplyAdd(int left, int right, int addend) =>
        left == Zero || right == Zero ? addend
        : addend == Zero ? Multiply(left, right)
        : Emit(Opcode.MultiplyAdd, left, right, addend);
}
