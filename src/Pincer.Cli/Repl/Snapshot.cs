namespace Pincer.Cli.Repl;

/// <summary>One version of the REPL's model, and all that has been learnt of it.</summary>
internal sealed class Snapshot(Draft draft, Problem? problem)
{
    public Draft Draft => draft;

    public Problem? Problem => problem;

    public Solution? Answer { get; set; }

    public SolverOptions Options { get; set; } = new();

    public bool IsReported { get; set; }

    public bool IsSlow { get; set; }

    public IReadOnlyList<Diagnostic> Warnings => field ??= IfSupplied(model => model.Warnings);

    public HashSet<string> Names => field ??= [.. Variables, .. Defined, .. Declared];

    public HashSet<string> Defined => field ??=
        [.. draft.Entries.Select(entry => entry.Statement.Assigned).OfType<string>().Except(Declared)
            .Where(name => !IsImplicit(name))];

    public IEnumerable<string> Scalars => IfSupplied(model => model.Variables).Where(Variables.Contains);

    private IEnumerable<string> Declared => draft.Entries.SelectMany(entry => entry.Statement.Names);

    private HashSet<string> Variables => field ??= [.. IfSupplied(model => model.Variables).Select(name => name.Split('[')[0])];

    private bool IsImplicit(string name) => Variables.Contains(name) || !draft.Entries.Any(entry => entry.Opens("var"));

    /// <summary>Nothing, while a parameter has yet to be given its value.</summary>
    private IReadOnlyList<T> IfSupplied<T>(Func<Problem, IReadOnlyList<T>> read)
    {
        try
        {
            return problem is null ? [] : read(problem);
        }
        catch (FormulaException)
        {
            return [];
        }
    }
}
