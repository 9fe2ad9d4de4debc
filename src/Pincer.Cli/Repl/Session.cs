using Pincer.Cli.Reports;

namespace Pincer.Cli.Repl;

/// <summary>The REPL's model, its last answer, and the way back.</summary>
internal sealed class Session(Terminal terminal)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);
    private readonly Stack<Snapshot> past = new();
    private Snapshot state = new(Draft.Empty, null);

    public Terminal Terminal => terminal;

    public Draft Draft => state.Draft;

    /// <summary>Null while the draft is empty.</summary>
    public Problem? Problem => state.Problem;

    /// <summary>The last solution of the model as it stands.</summary>
    public Solution? Answer => state.Answer;

    /// <summary>What that was solved with.</summary>
    public SolverOptions Options => state.Options;

    /// <summary>Whether the model as it stands has had a full report.</summary>
    public bool IsReported => state.IsReported;

    /// <summary>The file that was last loaded or saved.</summary>
    public string? File { get; set; }

    public bool HasEnded { get; set; }

    /// <summary>The worst so far, which a script exits with.</summary>
    public int Worst { get; set; }

    /// <summary>The model's variables without indices, and all that its statements name.</summary>
    public IReadOnlySet<string> Names => state.Names;

    /// <summary>The names that a plain <c>name = F</c> defines.</summary>
    public IReadOnlySet<string> Defined => state.Defined;

    public void Say(string line) => terminal.Output.WriteLine(SafeText.Escape(line));

    /// <summary>Makes a draft the model, and shows the warnings that are new.</summary>
    /// <exception cref="DraftException">It has errors, and nothing has changed.</exception>
    public void Change(Draft draft)
    {
        var next = new Snapshot(draft, draft.Entries.Count == 0 ? null : Read(draft))
        {
            IsSlow = state.IsSlow && draft.Entries.Count >= Draft.Entries.Count,
        };
        Tell(next.Warnings.ExceptBy(state.Warnings.Select(warning => warning.Message), warning => warning.Message), draft);
        past.Push(state);
        state = next;
    }

    /// <summary>
    /// Adds statements. After a model's first <c>var</c> all its variables need one, so those in use are given it.
    /// </summary>
    /// <exception cref="DraftException">The result has errors, and nothing has changed.</exception>
    public void Add(IReadOnlyList<Entry> statements)
    {
        bool isFirst = statements.Any(entry => entry.Opens("var")) && !Draft.Entries.Any(entry => entry.Opens("var"));
        string[] undeclared = isFirst ? [.. state.Scalars.Except(statements.SelectMany(entry => entry.Statement.Names))] : [];
        List<Entry> implied = undeclared.Length > 0
            ? Entry.Split("var " + string.Join(", ", undeclared), statements[0].Line)
            : [];
        Change(Draft.With([.. implied, .. statements], Defined));
        if (implied.Count > 0 && terminal.IsInteractive)
            Say("added " + implied[0].Text);
    }

    /// <summary>Goes back one change; false if there is none.</summary>
    public bool Undo()
    {
        bool hasPast = past.Count > 0;
        state = hasPast ? past.Pop() : state;
        return hasPast;
    }

    /// <summary>Solves afresh, so that the answer is the one that the saved model gives.</summary>
    public Solution Solve(SolverOptions options)
    {
        Problem problem = RequireProblem();
        terminal.Output.Flush();
        using var progress = new ProgressLine(terminal, options.Starts);
        Solution answer = problem.Solve(options with { Trace = true, Progress = progress }, terminal.Interrupts.Begin());
        (state.Answer, state.Options, state.IsSlow) = (answer, options, answer.SolveTime >= Patience);
        return answer;
    }

    /// <summary>Solves and writes the full report.</summary>
    public void Report(SolverOptions options, Presentation presentation)
    {
        Solution answer = Solve(options);
        Outcome outcome = Outcome.Of("-", answer);
        (state.IsReported, Worst) = (true, Math.Max(Worst, ExitCode.Of(answer.Status)));
        if (!presentation.Json)
            outcome = outcome with
            {
                Warnings = [.. answer.Warnings.Except(state.Warnings)],
                Errors = Place(answer.Errors, Draft),
            };
        presentation.Show(terminal, outcome, options, terminal.IsInteractive ? null : "<stdin>");
    }

    /// <summary>After a change at the prompt: solves again, unless that is known to be slow, and says what is new.</summary>
    /// <param name="always">Whether to speak even if the answer is the same.</param>
    public void Refresh(bool always)
    {
        if (!terminal.IsInteractive || !Draft.AsksSomething)
            return;
        if (state.IsSlow)
        {
            terminal.Output.WriteLine(terminal.OutputPalette.Faint("type solve when the model is ready"));
            return;
        }

        Solution answer = Solve(new SolverOptions { TimeLimit = Patience });
        if (answer.Status == SolutionStatus.Limit && answer.LoadTime + answer.SolveTime >= Patience)
        {
            state.IsSlow = true;
            terminal.Output.WriteLine(
                terminal.OutputPalette.Faint("not solved within a second; type solve when the model is ready"));
        }
        else if (always || past.Peek().Answer is not { } earlier
            || BriefReport.Of(earlier, default) != BriefReport.Of(answer, default))
        {
            terminal.Output.WriteLine(BriefReport.Of(answer, terminal.OutputPalette));
        }
    }

    public Problem RequireProblem() =>
        Problem ?? throw new UsageException("there is no model yet; type one, such as: min (x - 2)^2");

    /// <summary>The last answer, solving for it if the model has changed since.</summary>
    public Solution RequireAnswer()
    {
        Solution answer = Answer ?? Solve(new SolverOptions());
        return answer.HasPoint ? answer : throw new UsageException("there is no point yet: " + answer.Message);
    }

    /// <summary>Shows diagnostics about a draft's text at the places where its statements were typed.</summary>
    public void Tell(IEnumerable<Diagnostic> diagnostics, Draft draft) =>
        DiagnosticReport.Write(terminal, Place(diagnostics, draft), terminal.IsInteractive ? null : "<stdin>");

    private static Diagnostic[] Place(IEnumerable<Diagnostic> diagnostics, Draft draft) =>
    [
        .. diagnostics.Select(fault => (fault.File is null ? draft.Locate(fault.Line) : null) switch
        {
            (Entry entry, 0) => fault with
            {
                Line = entry.Line,
                Column = fault.Column + entry.Prefix.Length,
                SourceLine = entry.Prefix + fault.SourceLine,
            },
            (Entry entry, int offset) => fault with { Line = entry.Line + offset },
            _ => fault,
        }),
    ];

    private Problem Read(Draft draft)
    {
        try
        {
            return Problem.Parse(draft.Text, Commands.ModelInput.ForOwnText(new ReadOptions()), terminal.Interrupts.Begin());
        }
        catch (FormulaException fault)
        {
            throw new DraftException(draft, fault);
        }
    }
}
