using Pincer.Common;
using Pincer.Expressions;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>A model's text, parsed once and bound as often as its parameters change. Threads may share it.</summary>
internal sealed class ModelSource
{
    public string Text { get; } = "";

    public string? File { get; }

    public IReadOnlyList<ParameterDeclaration> Parameters { get; } = [];

    public static ModelSource Parse(string text, string? file = null, string? folder = null, ModelLimits? limits = null, Deadline deadline = default) =>
        throw new NotImplementedException();

    public static ModelSource Load(string path, ModelLimits? limits = null, Deadline deadline = default) => throw new NotImplementedException();

    public static ModelSource Read(Stream bytes, string? file = null, string? folder = null, ModelLimits? limits = null, Deadline deadline = default) =>
        throw new NotImplementedException();

    public static Expression ParseFormula(string text, ModelLimits? limits = null) => throw new NotImplementedException();

    public static BoundFormula BindFormula(string text, ModelLimits? limits = null) => throw new NotImplementedException();

    public BoundModel Bind(IReadOnlyDictionary<string, ParameterValue>? overrides = null, Deadline deadline = default) =>
        throw new NotImplementedException();
}

internal sealed class BoundModel
{
    public required Model Model { get; init; }

    public IReadOnlyList<Diagnostic> Warnings { get; } = [];

    public IReadOnlyDictionary<string, ParameterValue> Parameters => throw new NotImplementedException();

    public BoundFormula BindFormula(string text, Deadline deadline = default) => throw new NotImplementedException();

    public IReadOnlyList<string> Readings() => throw new NotImplementedException();
}

/// <summary>A formula on its own, or in a model's scope.</summary>
/// <param name="Graph">Holds just what the formula reads.</param>
/// <param name="Node">The formula: one lane, or a lane for each element when it is a whole array.</param>
/// <param name="Variables">What the graph's variable indices refer to.</param>
/// <param name="ElementName">An element's name, by lane; null for a scalar.</param>
internal sealed record BoundFormula(Graph Graph, int Node, VariableTable Variables, Func<int, string>? ElementName = null);
