using Pincer.Common;

namespace Pincer.Derivatives;

/// <summary>
/// One thread's workspace for evaluating compiled functions. On one thread it allocates nothing after it is made.
/// </summary>
internal sealed class FunctionEvaluator
{
    private readonly Circuit circuit;
    private readonly ElementRunner elements;
    private readonly double[] slots, partials, seconds, adjoints, scratch;
    private readonly LastPoint last;

    // How far the last point has been evaluated.
    private Order reached;
    private bool isJacobianFresh;

    public FunctionEvaluator(CompiledFunctions functions, int threads = 1)
    {
        (Functions, circuit) = (functions, functions.Circuit);
        slots = Scratch.Rent<double>(circuit.VariableCount + circuit.GateCount);
        adjoints = Scratch.Rent<double>(slots.Length);
        last = new(circuit.VariableCount);
        partials = circuit.Coefficients.ToArray();
        seconds = Scratch.Rent<double>(circuit.SecondStarts[circuit.GateCount]);
        scratch = Scratch.Rent<double>(functions.Hessian.ScratchSize);
        Gradients = Scratch.Copy(functions.Jacobian.LinearParts.AsSpan(0, functions.Jacobian.Pattern.EntryCount));
        elements = new(circuit, slots, partials, seconds, threads);
    }

    public CompiledFunctions Functions { get; }

    /// <summary>Each function's value at the last point; NaN where it is undefined.</summary>
    public ReadOnlySpan<double> Values => slots.AsSpan(slots.Length - Functions.Count);

    /// <summary>The entries of <see cref="JacobianPlan.Pattern"/>, as of the last <see cref="AssembleJacobian"/>.</summary>
    public double[] Gradients { get; }

    /// <summary>Finds the values at a point, and the elements' derivatives up to the given order, unless it has them.</summary>
    public void Evaluate(ReadOnlySpan<double> point, Order order)
    {
        if (!last.MoveTo(point) && order <= reached)
            return;
        (reached, isJacobianFresh) = (order, false);
        double[] slots = this.slots, partials = this.partials, constants = circuit.Constants.Storage;
        int[] starts = circuit.InputStarts.Storage, inputs = circuit.Inputs.Storage;
        int variableCount = circuit.VariableCount;
        point[..variableCount].CopyTo(slots);
        foreach (int gate in Functions.Schedule.Indices)
        {
            if (gate < 0)
            {
                elements.Run(circuit.Templates[~gate], order);
                continue;
            }

            // Two running sums, so that each addition need not wait for the last.
            double total = 0, other = 0;
            int term = starts[gate], end = starts[gate + 1];
            for (; term + 3 < end; term += 4)
            {
                total += (partials[term] * slots[inputs[term]]) + (partials[term + 1] * slots[inputs[term + 1]]);
                other += (partials[term + 2] * slots[inputs[term + 2]]) + (partials[term + 3] * slots[inputs[term + 3]]);
            }

            for (; term < end; term++)
                total += partials[term] * slots[inputs[term]];
            slots[variableCount + gate] = total + other + constants[gate];
        }
    }

    /// <summary>
    /// The sum of the sizes of a function's terms at the last point, to which its rounding error is proportional.
    /// </summary>
    public double TermSize(int function)
    {
        int gate = Functions.GateOf(function);
        double size = Math.Abs(circuit.Constants[gate]);
        for (int term = circuit.InputStarts[gate], end = circuit.InputStarts[gate + 1]; term < end; term++)
            size += Math.Abs(partials[term] * slots[circuit.Inputs[term]]);
        return size;
    }

    /// <summary>Needs an evaluation of at least the first order.</summary>
    public void AssembleJacobian()
    {
        if (!isJacobianFresh)
            Functions.Jacobian.Assemble(partials, Gradients);
        isJacobianFresh = true;
    }

    /// <summary>
    /// The gradient of a weighted sum of the functions, by reverse mode; through a kink, one subgradient. Needs an
    /// evaluation of at least the first order, and holds until the next call.
    /// </summary>
    public ReadOnlySpan<double> Gradient(ReadOnlySpan<double> weights)
    {
        double[] adjoints = this.adjoints, partials = this.partials;
        int[] starts = circuit.InputStarts.Storage, inputs = circuit.Inputs.Storage;
        int variableCount = circuit.VariableCount;
        Seed(adjoints, weights);
        for (int gate = circuit.GateCount - 1; gate >= 0; gate--)
        {
            double adjoint = adjoints[variableCount + gate];
            for (int entry = starts[gate], end = starts[gate + 1]; adjoint != 0 && entry < end; entry++)
                adjoints[inputs[entry]] += adjoint * partials[entry];
        }

        return adjoints.AsSpan(0, variableCount);
    }

    /// <summary>
    /// The entries of <see cref="HessianPlan.Pattern"/> for a weighted sum of the functions. Needs an evaluation of the
    /// second order, and <see cref="AssembleJacobian"/>.
    /// </summary>
    public void Hessian(ReadOnlySpan<double> weights, Span<double> hessian)
    {
        if (seconds.Length == 0)
            return;
        Span<double> gates = adjoints.AsSpan(circuit.VariableCount);
        Seed(gates, weights);
        Functions.Hessian.Weigh(partials, gates);
        Functions.Hessian.Assemble(gates, seconds, Gradients, scratch, hessian);
    }

    private void Seed(Span<double> all, ReadOnlySpan<double> weights)
    {
        all.Clear();
        weights.CopyTo(all[^Functions.Count..]);
    }
}
