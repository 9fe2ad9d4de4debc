using Pincer.Cli.Commands;

namespace Pincer.Cli.Repl;

/// <summary>One version of the REPL's model, and all that has been learnt of it.</summary>
internal sealed class Snapshot(Draft draft)
{
    private Problem? problem;

    public Draft Draft => draft;

    /// <summary>The file that it was loaded from or last saved to.</summary>
    public string? File { get; set; }

    /// <summary>Whether that file holds this very version.</summary>
    public bool IsSaved { get; set; }

    public Solution? Answer { get; set; }

    public SolverOptions Options { get; set; } = new();

    public bool IsReported { get; set; }

    public bool IsSlow { get; set; }

    /// <summary>Null while the draft is empty.</summary>
    /// <exception cref="DraftException">It no longer reads, as when its data has gone.</exception>
    public Problem? Problem => Read(CancellationToken.None);

    public IReadOnlyList<Diagnostic> Warnings => field ??= IfReadable(model => model.Warnings);

    /// <summary>The variables without indices, and all that the statements name.</summary>
    public HashSet<string> Names => field ??= [.. Variables, .. Defined, .. draft.Declared];

    /// <summary>The names that a plain <c>name = F</c> defines.</summary>
    public HashSet<string> Defined => field ??= draft.DeclaresVariables
        ? [.. draft.Entries.Select(entry => entry.Statement.Assigned).OfType<string>().Except(draft.Declared)]
        : [];

    public IEnumerable<string> Scalars => IfReadable(model => model.Variables).Where(Variables.Contains);

    /// <summary>Without indices.</summary>
    public HashSet<string> Variables => field ??= [.. IfReadable(model => model.Variables).Select(Pieces.NameOf)];

    /// <exception cref="DraftException">The draft has errors.</exception>
    public Problem? Read(CancellationToken cancellation)
    {
        try
        {
            return draft.Entries.Count == 0
                ? null
                : problem ??= Problem.Parse(draft.Text, ModelInput.ForOwnText(new ReadOptions()), cancellation);
        }
        catch (FormulaException fault)
        {
            throw new DraftException(draft, fault);
        }
    }

    /// <summary>The same version without its model and its answer, which are large and can be made again.</summary>
    public Snapshot Bare() => new(draft) { File = File, IsSaved = IsSaved, IsReported = IsReported, IsSlow = IsSlow };

    /// <summary>Nothing, while a parameter has yet to be given its value.</summary>
    private IReadOnlyList<T> IfReadable<T>(Func<Problem, IReadOnlyList<T>> read)
    {
        try
        {
            return Problem is null ? [] : read(Problem);
        }
        catch (Exception fault) when (fault is FormulaException or DraftException)
        {
            return [];
        }
    }
}
