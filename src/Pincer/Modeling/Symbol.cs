using Pincer.Syntax;

namespace Pincer.Modeling;

internal enum SymbolState : byte { Waiting, Binding, Bound, Failed }

/// <summary>A name of the model, in one binding.</summary>
/// <param name="definition">Null for an undeclared variable, and for a name whose statement could not be read.</param>
internal sealed class Symbol(Definition? definition)
{
    public Definition? Definition { get; } = definition;

    public SymbolState State { get; set; }

    /// <summary>What it stands for once bound; null for a function.</summary>
    public Quantity? Quantity { get; set; }

    /// <summary>The objective's heading, if this names the objective.</summary>
    public Heading? Heading { get; init; }

    /// <summary>Whether it is a variable only because nothing declares it.</summary>
    public bool IsImplicit { get; init; }

    public bool IsUsed { get; set; }

    /// <summary>Of a scalar that is no constant: its node, once it has one.</summary>
    public Value? Scalar { get; set; }

    /// <summary>Of a sparse table with a default: all its elements, once a formula has used it whole.</summary>
    public Quantity? Filled { get; set; }

    /// <summary>Of a function: the nodes of its body.</summary>
    public long OwnSize { get; set; }

    /// <summary>Of a function: the nodes of its body with the calls there written out.</summary>
    public double FullSize { get; set; }

    /// <summary>Of a function: its calls so far.</summary>
    public Dictionary<CallKey, Value>? Results { get; set; }
}
