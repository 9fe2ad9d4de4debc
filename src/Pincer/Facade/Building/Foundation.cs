using Pincer.Expressions;
using Pincer.Formats;
using Pincer.Modeling;
using Pincer.Symbolic;

namespace Pincer.Facade.Building;

/// <summary>What a problem began as: a text, a model from a file, or an objective that a program built.</summary>
internal sealed record Foundation
{
    public ModelSource? Source { get; init; }

    public Model? Ready { get; init; }

    /// <summary>In the user's sense.</summary>
    public Term? Objective { get; init; }

    /// <summary>Whether a larger <see cref="Objective"/> is better.</summary>
    public bool Maximize { get; init; }

    /// <summary>The file that <see cref="Ready"/> came from, if that is a <c>.nl</c> file.</summary>
    public NlFile? Nl { get; init; }

    /// <summary>From reading a file or the objective. Those of a text come with its binding.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; init; } = [];

    /// <summary>Those that it was read under.</summary>
    public ModelLimits Limits { get; init; } = ModelLimits.Default;

    /// <summary>The time that reading it was allowed.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The variables of <see cref="Ready"/>.</summary>
    public NameList ReadyNames => field ??= new(Ready?.Variables.Count ?? 0, index => Ready!.Variables.Name(index));
}
