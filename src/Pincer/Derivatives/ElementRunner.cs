using Pincer.Common;
using static Pincer.Derivatives.TapeMachine;

namespace Pincer.Derivatives;

/// <summary>
/// Feeds a template's elements to its tape and files the results. Each element writes only its own places, so the
/// results do not depend on how many threads share the work.
/// </summary>
internal sealed unsafe class ElementRunner
{
    private const int FewestLanesForBlocks = 8;
    private const int LeastWorkForThreads = 5_000_000;

    private readonly Circuit circuit;
    private readonly double[] slots, partials, seconds;
    private readonly double[][] registerFiles;

    public ElementRunner(Circuit circuit, double[] slots, double[] partials, double[] seconds, int threads)
    {
        (this.circuit, this.slots, this.partials, this.seconds) = (circuit, slots, partials, seconds);
        int size = 0;
        bool shared = false;
        foreach (Template template in circuit.Templates)
        {
            size = Math.Max(size, template.Tape.RegisterCount * (template.Gates.Count < FewestLanesForBlocks ? 1 : BlockWidth));
            shared |= IsWorthThreads(template);
        }

        registerFiles = new double[shared ? threads : 1][];
        for (int thread = 0; thread < registerFiles.Length; thread++)
            registerFiles[thread] = Scratch.Rent<double>(size);
    }

    public void Run(Template template, Order order)
    {
        if (template.Gates.Count < FewestLanesForBlocks)
            RunSingly(template.Tape, template.Gates.Span, order);
        else if (registerFiles.Length > 1 && IsWorthThreads(template))
            RunOnThreads(template, order);
        else
            RunBlocks(template.Tape, template.Gates.Span, order, registerFiles[0]);
    }

    public static bool IsWorthThreads(Template template) =>
        (long)template.Gates.Count * template.Tape.Instructions.Length >= LeastWorkForThreads;

    private void RunOnThreads(Template template, Order order) => Parallel.For(0, registerFiles.Length, thread =>
    {
        long count = template.Gates.Count;
        Range share = (int)(count * thread / registerFiles.Length)..(int)(count * (thread + 1) / registerFiles.Length);
        RunBlocks(template.Tape, template.Gates.Span[share], order, registerFiles[thread]);
    });

    private void RunSingly(Tape tape, ReadOnlySpan<int> gates, Order order)
    {
        ReadOnlySpan<Instruction> instructions = tape.Instructions.AsSpan(0, tape.Lengths[(int)order]);
        int[] gradient = tape.Gradient, inputs = circuit.Inputs.Storage;
        fixed (double* registers = registerFiles[0])
        {
            foreach ((int register, double value) in tape.Constants)
                registers[register] = value;
            foreach (int gate in gates)
            {
                int first = circuit.InputStarts[gate];
                for (int input = 0; input < gradient.Length; input++)
                    registers[input] = slots[inputs[first + input]];
                for (int datum = 0; datum < tape.DataCount; datum++)
                    registers[gradient.Length + datum] = circuit.Data[circuit.DataStarts[gate] + datum];
                RunOne(instructions, registers);
                tape.Call?.Run(registerFiles[0], order);
                slots[circuit.VariableCount + gate] = registers[tape.Result];
                for (int input = 0; order >= Order.First && input < gradient.Length; input++)
                    partials[first + input] = registers[gradient[input]];
                for (int entry = 0; order == Order.Second && entry < tape.Hessian.Length; entry++)
                    seconds[circuit.SecondStarts[gate] + entry] = registers[tape.Hessian[entry].Register];
            }
        }
    }

    private void RunBlocks(Tape tape, ReadOnlySpan<int> gates, Order order, double[] registerFile)
    {
        ReadOnlySpan<Instruction> instructions = tape.Instructions.AsSpan(0, tape.Lengths[(int)order]);
        foreach ((int register, double value) in tape.Constants)
            registerFile.AsSpan(register * BlockWidth, BlockWidth).Fill(value);
        fixed (double* registers = registerFile)
        {
            for (int done = 0; done < gates.Length; done += BlockWidth)
            {
                ReadOnlySpan<int> block = gates.Slice(done, Math.Min(BlockWidth, gates.Length - done));
                Load(tape, block, registers);
                RunBlock(instructions, registers, block.Length);
                Store(tape, block, order, registers);
            }
        }
    }

    private void Load(Tape tape, ReadOnlySpan<int> block, double* registers)
    {
        int[] inputs = circuit.Inputs.Storage, inputStarts = circuit.InputStarts.Storage, dataStarts = circuit.DataStarts.Storage;
        double[] slots = this.slots, data = circuit.Data.Storage;
        for (int input = 0; input < tape.InputCount; input++, registers += BlockWidth)
        {
            for (int lane = 0; lane < block.Length; lane++)
                registers[lane] = slots[inputs[inputStarts[block[lane]] + input]];
        }

        for (int datum = 0; datum < tape.DataCount; datum++, registers += BlockWidth)
        {
            for (int lane = 0; lane < block.Length; lane++)
                registers[lane] = data[dataStarts[block[lane]] + datum];
        }
    }

    private void Store(Tape tape, ReadOnlySpan<int> block, Order order, double* registers)
    {
        Span<double> results = slots.AsSpan(circuit.VariableCount);
        double* result = registers + (tape.Result * BlockWidth);
        for (int lane = 0; lane < block.Length; lane++)
            results[block[lane]] = result[lane];
        for (int input = 0; order >= Order.First && input < tape.InputCount; input++)
            Scatter(registers + (tape.Gradient[input] * BlockWidth), block, circuit.InputStarts.Storage, partials.AsSpan(input));
        for (int entry = 0; order == Order.Second && entry < tape.Hessian.Length; entry++)
            Scatter(
                registers + (tape.Hessian[entry].Register * BlockWidth),
                block,
                circuit.SecondStarts.Storage,
                seconds.AsSpan(entry));
    }

    private static void Scatter(double* register, ReadOnlySpan<int> block, int[] starts, Span<double> target)
    {
        for (int lane = 0; lane < block.Length; lane++)
            target[starts[block[lane]]] = register[lane];
    }
}
