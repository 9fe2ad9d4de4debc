using Pincer.Expressions;

namespace Pincer.Verified.Choices;

/// <summary>What a part of a lowering stands for: a row, a node or a catalogue of the model. The others are -1.</summary>
internal readonly record struct Origin(int Row, int Node, int Variable)
{
    public static Origin OfRow(int row) => new(row, -1, -1);

    public static Origin OfNode(int node) => new(-1, node, -1);

    public static Origin OfCatalogue(int variable) => new(-1, -1, variable);

    public string Describe(Model model) =>
        Row >= 0 ? model.RowName(Row)
        : Node < 0 ? $"the values of {model.Variables.Name(Variable)}"
        : (model.Graph[Node].Unary?.Polyline is null ? Lowering.HiddenPrefix : "the range of ") + model.Quote(Node);
}
