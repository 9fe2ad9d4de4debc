namespace Pincer.Derivatives;

/// <summary>Files a circuit's elements under their shape and level, writing each shape's tape once.</summary>
internal sealed class TemplateCatalog(Circuit circuit, Dictionary<ElementShape, Tape>? earlierTapes)
{
    private readonly Dictionary<ElementShape, Entry> entries = new(ElementShape.Comparer.Instance);
    private readonly TapeWriter writer = new();

    /// <summary>The tapes so far, for a later circuit to reuse.</summary>
    public Dictionary<ElementShape, Tape> Tapes { get; } = new(ElementShape.Comparer.Instance);

    public Entry Find(ReadOnlySpan<ShapeStep> steps)
    {
        if (entries.GetAlternateLookup<ReadOnlySpan<ShapeStep>>().TryGetValue(steps, out Entry? entry))
            return entry;
        var shape = new ElementShape(steps.ToArray());
        Tape tape = earlierTapes?.GetValueOrDefault(shape) ?? writer.Write(shape);
        Tapes.Add(shape, tape);
        return entries[shape] = new(tape);
    }

    /// <summary>Makes an element of the circuit's pending inputs and data, and returns its slot.</summary>
    public int AddElement(Entry entry)
    {
        int level = circuit.PendingLevel() + 1;
        if (level != entry.LastLevel)
        {
            if (entry.LastLevel != 0)
                (entry.TemplatesByLevel ??= [])[entry.LastLevel] = entry.LastTemplate;
            entry.LastLevel = level;
            entry.LastTemplate = entry.TemplatesByLevel?.GetValueOrDefault(level, circuit.Templates.Count)
                ?? circuit.Templates.Count;
            if (entry.LastTemplate == circuit.Templates.Count)
                circuit.Templates.Add(new(entry.Tape, level));
        }

        return circuit.AddElement(entry.LastTemplate);
    }

    /// <summary>A shape's tape and its templates. Most shapes stand at one level only, and need no table.</summary>
    internal sealed class Entry(Tape tape)
    {
        public Tape Tape { get; } = tape;

        public int LastLevel { get; set; }

        public int LastTemplate { get; set; }

        public Dictionary<int, int>? TemplatesByLevel { get; set; }
    }
}
