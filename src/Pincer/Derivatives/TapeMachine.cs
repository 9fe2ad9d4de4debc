using System.Numerics;
using System.Runtime.CompilerServices;
using Pincer.Functions;

namespace Pincer.Derivatives;

/// <summary>Runs a tape's instructions, on one element or on a block of them.</summary>
internal static unsafe class TapeMachine
{
    /// <summary>The lanes of a block: few enough that a tape's registers stay in the nearest cache.</summary>
    public const int BlockWidth = 64;

    // An infinite slope times an inner slope of zero should be zero, as for sqrt(x^2) at 0.
    private const double Steepest = 1e100;

    public static void RunOne(ReadOnlySpan<Instruction> instructions, double* registers)
    {
        foreach (ref readonly Instruction instruction in instructions)
        {
            double left = registers[instruction.Left], right = registers[instruction.Right];
            double* target = registers + instruction.Target;
            if (instruction.Code == Opcode.MultiplyAdd)
                *target = (left * right) + registers[instruction.Extra];
            else if (instruction.Code == Opcode.Divide)
                *target = left / right;
            else
                Call(instruction, registers, 1, 1);
        }
    }

    /// <summary>Register <c>r</c> of lane <c>k</c> is at <c>r * BlockWidth + k</c>.</summary>
    public static void RunBlock(ReadOnlySpan<Instruction> instructions, double* registers, int lanes)
    {
        foreach (ref readonly Instruction instruction in instructions)
        {
            double* left = registers + (instruction.Left * BlockWidth), right = registers + (instruction.Right * BlockWidth);
            double* extra = registers + (instruction.Extra * BlockWidth), target = registers + (instruction.Target * BlockWidth);
            switch (instruction.Code)
            {
                case Opcode.Divide:
                    for (int lane = 0; lane < lanes; lane += Vector<double>.Count)
                        (Vector.Load(left + lane) / Vector.Load(right + lane)).Store(target + lane);
                    break;
                case Opcode.MultiplyAdd:
                    for (int lane = 0; lane < lanes; lane += Vector<double>.Count)
                        ((Vector.Load(left + lane) * Vector.Load(right + lane)) + Vector.Load(extra + lane)).Store(target + lane);
                    break;
                default:
                    Call(instruction, registers, BlockWidth, lanes);
                    break;
            }
        }
    }

    private static void Call(in Instruction instruction, double* registers, int width, int lanes)
    {
        double* left = registers + (instruction.Left * width), right = registers + (instruction.Right * width);
        double* value = registers + (instruction.Extra * width), target = registers + (instruction.Target * width);
        switch (instruction.Code)
        {
            case Opcode.Max:
                for (int lane = 0; lane < lanes; lane++)
                    target[lane] = Math.Max(left[lane], right[lane]);
                break;
            case Opcode.Min:
                for (int lane = 0; lane < lanes; lane++)
                    target[lane] = Math.Min(left[lane], right[lane]);
                break;
            case Opcode.AtLeast:
                for (int lane = 0; lane < lanes; lane++)
                    target[lane] = left[lane] >= right[lane] ? 1 : 0;
                break;
            case Opcode.Unary:
                Func<double, double> unary = UnaryFunctions.All[instruction.Function].Value;
                for (int lane = 0; lane < lanes; lane++)
                    target[lane] = unary(left[lane]);
                break;
            case Opcode.UnarySlopes:
                Func<double, double, (double, double)> slopes = UnaryFunctions.All[instruction.Function].Slopes;
                for (int lane = 0; lane < lanes; lane++)
                    StoreSlopes(slopes(left[lane], value[lane]), target + lane, width);
                break;
            case Opcode.Binary:
                Func<double, double, double> binary = BinaryFunctions.All[instruction.Function].Value;
                for (int lane = 0; lane < lanes; lane++)
                    target[lane] = binary(left[lane], right[lane]);
                break;
            case Opcode.PowerSlopes:
                for (int lane = 0; lane < lanes; lane++)
                    StoreSlopes(BinaryFunctions.PowerSlopes(left[lane], right[lane], value[lane]), target + lane, width);
                break;
            default:
                for (int lane = 0; lane < lanes; lane++)
                {
                    Partials partials = BinaryFunctions.All[instruction.Function].Slopes(left[lane], right[lane], value[lane]);
                    StoreSlopes((partials.Left, partials.Right), target + lane, width);
                    StoreSlopes((partials.LeftLeft, partials.LeftRight), target + (2 * width) + lane, width);
                    target[(4 * width) + lane] = Finite(partials.RightRight);
                }

                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreSlopes((double First, double Second) slopes, double* target, int width) =>
        (target[0], target[width]) = (Finite(slopes.First), Finite(slopes.Second));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Finite(double slope) => double.IsInfinity(slope) ? Math.CopySign(Steepest, slope) : slope;
}
