using Pincer.Cli.Reports;

namespace Pincer.Cli.Repl;

/// <summary>The REPL's model, its last answer, and the way back.</summary>
internal sealed class Session(Terminal terminal)
{
    private HashSet<string> toldWarnings = [];

    public Terminal Terminal => terminal;

    public Timeline Timeline { get; set; } = Timeline.Empty;

    /// <summary>The model as it stands.</summary>
    public Snapshot State => Timeline.Present;

    public Draft Draft => State.Draft;

    /// <summary>Null while the draft is empty.</summary>
    public Problem? Problem => State.Problem;

    /// <summary>The model's variables without indices, and all that its statements name.</summary>
    public IReadOnlySet<string> Names => State.Names;

    public UnsavedWork Unsaved { get; } = new(terminal.UnsavedFolder);

    /// <summary>When the model's file was written, as of the last load or save.</summary>
    public DateTime FileTime { get; set; }

    /// <summary>Puts a question of yes or no. A script has nobody to ask, and goes ahead.</summary>
    public Func<string, bool> Confirm { get; set; } = _ => true;

    public bool HasEnded { get; set; }

    /// <summary>The worst so far, which a script exits with.</summary>
    public int Worst { get; set; }

    /// <summary>The files that the model reads, which no output may replace.</summary>
    public IEnumerable<string> DataFiles => Draft.Entries.SelectMany(entry => entry.DataFiles);

    /// <summary>Those, and the model's own file.</summary>
    public IEnumerable<string> Files => State.File is { } own ? DataFiles.Append(own) : DataFiles;

    public void Say(string line) => Prose.Write(terminal, SafeText.Escape(line));

    /// <summary>Tells of what was done unasked. A script's output is for its results alone.</summary>
    public void Note(string line)
    {
        if (terminal.IsInteractive)
            Say(line);
    }

    /// <summary>The version that a draft would be, not yet read.</summary>
    public Snapshot Next(Draft draft) =>
        new(draft) { File = State.File, IsSlow = State.IsSlow && draft.Entries.Count >= Draft.Entries.Count };

    /// <summary>Makes a draft the model.</summary>
    /// <exception cref="DraftException">It has errors, and nothing has changed.</exception>
    public void Change(Draft draft)
    {
        Snapshot next = Next(draft);
        next.Read(terminal.Interrupts.Begin());
        Timeline = Timeline.Then(next);
    }

    /// <summary>Shows the model's warnings that were not there the last time.</summary>
    public void TellNewWarnings()
    {
        Tell(State.Warnings.Where(warning => !toldWarnings.Contains(warning.Message)), Draft);
        toldWarnings = [.. State.Warnings.Select(warning => warning.Message)];
    }

    /// <summary>Solves afresh, so that the answer is the one that the saved model gives.</summary>
    public Solution Solve(SolverOptions options)
    {
        Problem problem = RequireProblem();
        terminal.Output.Flush();
        using var progress = new ProgressLine(terminal, options.Starts);
        Solution answer = problem.Solve(options with { Trace = true, Progress = progress }, terminal.Interrupts.Begin());
        (State.Answer, State.Options, State.IsSlow) = (answer, options, answer.SolveTime >= terminal.Patience);
        return answer;
    }

    /// <summary>Solves and writes the full report.</summary>
    public void Report(SolverOptions options, Presentation presentation)
    {
        presentation.CheckApartFrom(Files);
        Solution answer = Solve(options with { Sensitivity = presentation.Sensitivity });
        Outcome outcome = Outcome.Of("-", answer);
        (State.IsReported, Worst) = (true, Math.Max(Worst, ExitCode.Of(answer.Status)));
        if (!presentation.Json)
            outcome = outcome with
            {
                Warnings = [.. answer.Warnings.Except(State.Warnings)],
                Errors = Place(answer.Errors, Draft),
            };
        presentation.Show(terminal, outcome, options, terminal.IsInteractive ? null : "<stdin>");
    }

    /// <summary>After a change: at the prompt, solves again, unless that is known to be slow, and says what is new.</summary>
    /// <param name="earlier">An answer that need not be repeated.</param>
    public void Refresh(Solution? earlier = null)
    {
        TellNewWarnings();
        Unsaved.Keep(State);
        if (!terminal.IsInteractive || !Draft.AsksSomething)
            return;
        if (State.IsSlow)
        {
            Prose.Write(terminal, terminal.OutputPalette.Faint("type solve when the model is ready"));
            return;
        }

        Solution answer = Solve(UsualOptions.Solve with { TimeLimit = terminal.Patience });

        // When only the look beyond a local optimum has used up the time, that optimum is the answer.
        if (answer is { Status: SolutionStatus.Stalled or SolutionStatus.Limit, Nodes: not null, Problem.IsDiscrete: false }
            && answer.LoadTime + answer.SolveTime >= terminal.Patience)
            answer = Solve(new SolverOptions { TimeLimit = terminal.Patience });
        State.IsSlow = answer.Status == SolutionStatus.Limit && answer.LoadTime + answer.SolveTime >= terminal.Patience;
        if (State.IsSlow)
        {
            State.Answer = null;
            Prose.Write(terminal, terminal.OutputPalette.Faint("not solved within a second; type solve when the model is ready"));
        }
        else if (earlier is null || BriefReport.Of(earlier, default) != BriefReport.Of(answer, default))
        {
            Prose.Write(terminal, BriefReport.Of(answer, terminal.OutputPalette));
        }
    }

    public Problem RequireProblem() =>
        Problem ?? throw new UsageException("there is no model yet; type one, such as: min (x - 2)^2");

    /// <summary>The last answer, solving for it if the model has changed since.</summary>
    public Solution RequireAnswer()
    {
        Solution answer = State.Answer ?? Solve(UsualOptions.Solve);
        return answer.HasPoint ? answer : throw new UsageException("there is no point yet: " + answer.Message);
    }

    /// <summary>What an error calls a line of the input. A person has just typed it, and needs no telling.</summary>
    public string? PlaceOf(int line) => terminal.IsInteractive ? null : $"<stdin>:{Numbers.Whole(line)}";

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
}
