using Pincer.Functions;
using static Pincer.Derivatives.Assembler;

namespace Pincer.Derivatives;

/// <summary>
/// Differentiates a shape once and for all: reverse mode for the gradient, and edge pushing (Gower and Mello) for the
/// Hessian, both on register numbers, so that what is always zero leaves no code.
/// </summary>
internal sealed class TapeWriter
{
    private readonly Assembler code = new();
    private ShapeStep[] steps = [];
    private Local[] locals = [];
    private int[] edges = [];

    public Tape Write(ElementShape shape)
    {
        steps = shape.Steps;
        if (locals.Length < steps.Length)
            (locals, edges) = (new Local[2 * steps.Length], new int[4 * steps.Length * steps.Length]);
        int inputCount = 0, dataCount = 0;
        foreach (ShapeStep step in steps)
        {
            inputCount += step.Operation == ShapeOperation.Input ? 1 : 0;
            dataCount += step.Operation == ShapeOperation.Datum ? 1 : 0;
        }

        code.Begin(inputCount + dataCount);
        WriteValues(inputCount);
        int valueLength = code.Length;
        int[] gradient = WriteGradient(inputCount);
        int gradientLength = code.Length;
        SecondDerivative[] hessian = WriteHessian();
        (Instruction[] instructions, (int, double)[] constants) = code.End();
        return new()
        {
            Instructions = instructions,
            Lengths = [valueLength, gradientLength, instructions.Length],
            RegisterCount = code.RegisterCount,
            DataCount = dataCount,
            Constants = constants,
            Result = locals[steps.Length - 1].Value,
            Gradient = gradient,
            Hessian = hessian,
        };
    }

    private bool Varies(int step) => step >= 0 && steps[step].Operation != ShapeOperation.Datum;

    private int ValueOf(int step) => step < 0 ? 0 : locals[step].Value;

    private void WriteValues(int inputCount)
    {
        int nextInput = 0, nextDatum = inputCount;
        for (int index = 0; index < steps.Length; index++)
        {
            ShapeStep step = steps[index];
            int left = ValueOf(step.Left), right = ValueOf(step.Right);
            ref Local local = ref locals[index];
            local = new();
            local.Value = step.Operation switch
            {
                ShapeOperation.Input => nextInput++,
                ShapeOperation.Datum => nextDatum++,
                ShapeOperation.Add => code.Add(left, right),
                ShapeOperation.Subtract => code.Subtract(left, right),
                ShapeOperation.Negate => code.Negate(left),
                ShapeOperation.Multiply => code.Multiply(left, right),
                ShapeOperation.Divide => code.Emit(Opcode.Divide, left, right),
                ShapeOperation.WholePower => WriteWholePower(ref local, left, step.Detail),
                ShapeOperation.Unary => code.Emit(Opcode.Unary, left, 0, 0, step.Detail),
                ShapeOperation.Binary => code.Emit(Opcode.Binary, left, right, 0, step.Detail),
                ShapeOperation.Max => code.Emit(Opcode.Max, left, right),
                _ => code.Emit(Opcode.Min, left, right),
            };
        }
    }

    // The two lower powers are left where the derivatives will find them.
    private int WriteWholePower(ref Local local, int operand, int exponent)
    {
        local.LeftLeft = code.One;
        for (int power = 2; power < exponent; power++)
            local.LeftLeft = code.Multiply(local.LeftLeft, operand);
        local.Left = code.Multiply(local.LeftLeft, operand);
        return code.Multiply(local.Left, operand);
    }

    private int[] WriteGradient(int inputCount)
    {
        var gradient = new int[inputCount];
        locals[steps.Length - 1].Adjoint = code.One;
        for (int index = steps.Length - 1; index >= 0; index--)
        {
            ShapeStep step = steps[index];
            ref Local local = ref locals[index];
            if (step.Operation == ShapeOperation.Input)
                gradient[local.Value] = local.Adjoint;
            if (step.Left < 0)
                continue;
            WritePartials(step, ref local);
            if (Varies(step.Left))
                locals[step.Left].Adjoint = code.MultiplyAdd(local.Adjoint, local.Left, locals[step.Left].Adjoint);
            if (Varies(step.Right))
                locals[step.Right].Adjoint = code.MultiplyAdd(local.Adjoint, local.Right, locals[step.Right].Adjoint);
        }

        return gradient;
    }

    private void WritePartials(ShapeStep step, ref Local local)
    {
        int left = ValueOf(step.Left), right = ValueOf(step.Right);
        switch (step.Operation)
        {
            case ShapeOperation.Add or ShapeOperation.Subtract:
                (local.Left, local.Right) = (code.One, code.Constant(step.Operation == ShapeOperation.Add ? 1 : -1));
                break;
            case ShapeOperation.Negate:
                local.Left = code.Constant(-1);
                break;
            case ShapeOperation.Multiply:
                (local.Left, local.Right, local.LeftRight) = (right, left, code.One);
                break;
            case ShapeOperation.Divide:
                local.Left = code.Emit(Opcode.Divide, code.One, right);
                if (Varies(step.Right))
                {
                    int minusInverse = code.Negate(local.Left);
                    local.Right = code.Multiply(local.Value, minusInverse);
                    local.LeftRight = Varies(step.Left) ? code.Multiply(local.Left, minusInverse) : Zero;
                    local.RightRight = code.Multiply(code.Constant(2), code.Multiply(local.Right, minusInverse));
                }

                break;
            case ShapeOperation.WholePower:
                local.Left = code.Multiply(code.Constant(step.Detail), local.Left);
                local.LeftLeft = code.Multiply(code.Constant(step.Detail * (step.Detail - 1)), local.LeftLeft);
                break;
            case ShapeOperation.Unary:
                local.Left = code.Emit(Opcode.UnarySlopes, left, 0, local.Value, step.Detail, results: 2);
                local.LeftLeft = local.Left + 1;
                break;
            case ShapeOperation.Binary when BinaryFunctions.All[step.Detail] == BinaryFunctions.Power && !Varies(step.Right):
                local.Left = code.Emit(Opcode.PowerSlopes, left, right, local.Value, results: 2);
                local.LeftLeft = local.Left + 1;
                break;
            case ShapeOperation.Binary:
                int first = code.Emit(Opcode.BinarySlopes, left, right, local.Value, step.Detail, results: 5);
                (local.Left, local.Right) = (first, first + 1);
                (local.LeftLeft, local.LeftRight, local.RightRight) = (first + 2, first + 3, first + 4);
                break;
            default:
                // At a tie max follows its left operand and min its right, so that the two together keep both.
                int larger = code.Emit(Opcode.AtLeast, left, right), smaller = code.Subtract(code.One, larger);
                (local.Left, local.Right) = step.Operation == ShapeOperation.Max ? (larger, smaller) : (smaller, larger);
                break;
        }
    }

    private SecondDerivative[] WriteHessian()
    {
        edges.AsSpan(0, steps.Length * steps.Length).Fill(Zero);
        for (int index = steps.Length - 1; index >= 0; index--)
        {
            if (steps[index].Left >= 0)
                PushEdges(index);
        }

        var hessian = new Common.GrowingArray<SecondDerivative>(4);
        for (int row = 0; row < steps.Length; row++)
        {
            for (int column = 0; column <= row && steps[row].Operation == ShapeOperation.Input; column++)
            {
                if (Edge(row, column) != Zero)
                    hessian.Add(new(locals[row].Value, locals[column].Value, Edge(row, column)));
            }
        }

        return hessian.ToArray();
    }

    // Hands a step's edges on to its operands, and adds its own curvature between them.
    private void PushEdges(int index)
    {
        (_, int left, int right, _) = steps[index];
        Local local = locals[index];
        for (int other = 0; other < steps.Length; other++)
        {
            int edge = Edge(index, other);
            if (other == index || edge == Zero)
                continue;
            AddAcross(left, other, local.Left, edge);
            AddAcross(right, other, local.Right, edge);
            Edge(index, other) = Zero;
        }

        int own = Edge(index, index);
        if (Varies(left))
        {
            int pushed = code.Multiply(own, local.Left);
            Edge(left, left) = code.MultiplyAdd(
                local.Adjoint, local.LeftLeft, code.MultiplyAdd(pushed, local.Left, Edge(left, left)));
            AddAcross(right, left, local.Right, pushed);
            AddAcross(right, left, local.LeftRight, local.Adjoint);
        }

        if (Varies(right))
        {
            int pushed = code.MultiplyAdd(code.Multiply(own, local.Right), local.Right, Edge(right, right));
            Edge(right, right) = code.MultiplyAdd(local.Adjoint, local.RightRight, pushed);
        }
    }

    // An entry off the diagonal stands for two, so it counts twice where both ends are one step.
    private void AddAcross(int step, int other, int factor, int weight)
    {
        for (int times = step == other ? 2 : 1; Varies(step) && times > 0; times--)
            Edge(step, other) = code.MultiplyAdd(factor, weight, Edge(step, other));
    }

    private ref int Edge(int one, int other) => ref edges[(Math.Max(one, other) * steps.Length) + Math.Min(one, other)];

    /// <summary>The registers of a step's value, its adjoint, and its derivatives by its own operands.</summary>
    private struct Local()
    {
        public int Value = Zero, Adjoint = Zero, Left = Zero, Right = Zero, LeftLeft = Zero, LeftRight = Zero, RightRight = Zero;
    }
}
