using Pincer.Modeling;

namespace Pincer;

/// <summary>How a model's text is read, and what it may reach.</summary>
public sealed record ReadOptions
{
    /// <summary>How large the model may be.</summary>
    public ModelLimits Limits { get; init; } = ModelLimits.Default;

    /// <summary>
    /// The folder whose files <c>csv()</c> may read, in text that is not from a file; paths are relative to it. With none, such
    /// text opens no file.
    /// </summary>
    public string? DataFolder { get; init; }

    /// <summary>Whether such text may also read files outside <see cref="DataFolder"/>, as a loaded file may.</summary>
    public bool IsTrusted { get; init; }

    /// <summary>When this much time has passed, reading ends as if it were cancelled.</summary>
    public TimeSpan? TimeLimit { get; init; }

    internal static ReadOptions Default { get; } = new();

    internal Dictionary<string, ParameterValue>? Overrides { get; private init; }

    /// <summary>
    /// Replaces a parameter or fixes a variable from the first, so that the model is never built with the value in its text.
    /// See <see cref="Problem.WithParameter(string, double)"/>.
    /// </summary>
    public ReadOptions WithParameter(string name, double value) => With(name, ParameterValue.Of(value));

    /// <summary>Replaces a list from the first. The values are copied.</summary>
    public ReadOptions WithParameter(string name, double[] values) =>
        With(name, ParameterValue.Of(values ?? throw new ArgumentNullException(nameof(values))));

    /// <summary>Replaces a table from the first. The values are copied.</summary>
    public ReadOptions WithParameter(string name, double[,] values) =>
        With(name, ParameterValue.Of(values ?? throw new ArgumentNullException(nameof(values))));

    private ReadOptions With(string name, ParameterValue value) =>
        this with { Overrides = new(Overrides ?? []) { [name] = value } };
}
