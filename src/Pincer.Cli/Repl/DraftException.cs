namespace Pincer.Cli.Repl;

/// <summary>A draft that was refused, with errors whose lines are the draft's.</summary>
internal sealed class DraftException(Draft draft, FormulaException fault) : Exception(fault.Message)
{
    public Draft Draft => draft;

    public IEnumerable<Diagnostic> Errors => fault.Diagnostics.Where(diagnostic => !diagnostic.IsWarning);

    /// <summary>The statements in which the errors show.</summary>
    public IEnumerable<Entry> Culprits =>
        Errors.Where(error => error.File is null).Select(error => draft.Locate(error.Line)?.Entry).OfType<Entry>();
}
