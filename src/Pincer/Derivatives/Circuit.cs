using Pincer.Common;

namespace Pincer.Derivatives;

/// <summary>Elements that share a tape and do not depend on each other, by their gates.</summary>
internal sealed class Template(Tape tape, int level)
{
    public Tape Tape { get; } = tape;

    public int Level { get; } = level;

    public GrowingArray<int> Gates { get; } = new(4);
}

/// <summary>
/// Formulas as gates that each fill one slot. The first slots are the variables, and gate <c>k</c> fills slot
/// <c>VariableCount + k</c> from earlier ones. A gate is a linear combination of variables and elements, or an element:
/// a small nonlinear function of variables and combinations. The last gates are the functions asked for.
/// </summary>
internal sealed class Circuit(int variableCount, int capacity)
{
    private readonly GrowingArray<int> levels = new(capacity);

    public int VariableCount { get; } = variableCount;

    public int GateCount => Constants.Count;

    /// <summary>Where each gate's entries of <see cref="Inputs"/> begin, and then the end.</summary>
    public GrowingArray<int> InputStarts { get; } = new(capacity + 1) { Count = 1 };

    public GrowingArray<int> Inputs { get; } = new(2 * capacity);

    /// <summary>Beside each input of a combination, its coefficient.</summary>
    public GrowingArray<double> Coefficients { get; } = new(2 * capacity);

    /// <summary>Each combination's constant term.</summary>
    public GrowingArray<double> Constants { get; } = new(capacity);

    /// <summary>Each gate's template, by position; -1 for a combination.</summary>
    public GrowingArray<int> TemplateOf { get; } = new(capacity);

    /// <summary>Where each element's numbers begin in <see cref="Data"/>.</summary>
    public GrowingArray<int> DataStarts { get; } = new(capacity);

    public GrowingArray<double> Data { get; } = new(capacity);

    /// <summary>Where each gate's second derivatives begin when all are listed, and then the end.</summary>
    public GrowingArray<int> SecondStarts { get; } = new(capacity + 1) { Count = 1 };

    public List<Template> Templates { get; } = [];

    /// <summary>How many elements lie between the variables and a slot, at most.</summary>
    public int LevelOf(int slot) => slot < VariableCount ? 0 : levels[slot - VariableCount];

    public bool IsCombination(int gate) => TemplateOf[gate] < 0;

    public ReadOnlySpan<int> InputsOf(int gate) =>
        Inputs.Storage.AsSpan(InputStarts[gate], InputStarts[gate + 1] - InputStarts[gate]);

    public void AddInput(int slot, double coefficient = 0)
    {
        Inputs.Add(slot);
        Coefficients.Add(coefficient);
    }

    /// <summary>The highest level among the inputs added since the last gate.</summary>
    public int PendingLevel()
    {
        int level = 0;
        for (int entry = InputStarts[GateCount]; entry < Inputs.Count; entry++)
            level = Math.Max(level, LevelOf(Inputs[entry]));
        return level;
    }

    /// <summary>Makes a combination of the inputs added since the last gate, and returns its slot.</summary>
    public int AddCombination(double constant) => AddGate(-1, PendingLevel(), constant, 0, 0);

    /// <summary>Makes an element of the inputs and data added since the last gate, and returns its slot.</summary>
    public int AddElement(int templateIndex)
    {
        Template template = Templates[templateIndex];
        template.Gates.Add(GateCount);
        return AddGate(templateIndex, template.Level, 0, template.Tape.DataCount, template.Tape.Hessian.Length);
    }

    private int AddGate(int template, int level, double constant, int dataCount, int secondCount)
    {
        SecondStarts.Add(checked(SecondStarts[GateCount] + secondCount));
        InputStarts.Add(Inputs.Count);
        DataStarts.Add(Data.Count - dataCount);
        TemplateOf.Add(template);
        levels.Add(level);
        Constants.Add(constant);
        return VariableCount + GateCount - 1;
    }
}
