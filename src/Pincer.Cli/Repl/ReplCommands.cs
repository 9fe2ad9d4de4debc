using System.CommandLine;
using System.CommandLine.Parsing;
using Pincer.Cli.Commands;
using Pincer.Cli.Files;
using Pincer.Cli.Plots;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Repl;

/// <summary>A command of the REPL, with its line of help.</summary>
internal sealed record ReplAction(string Name, string Example, string Purpose, Action<Session, string> Run);

/// <summary>The REPL's commands, one row each, and how a line is told from a statement that opens with the same word.</summary>
internal static class ReplCommands
{
    public static IReadOnlyList<ReplAction> All { get; } =
    [
        new("solve", "solve --starts 16", "solve and report in full; takes the flags of pincer solve", Solve),
        Bare("show", "list the model", Editing.Show),
        Bare("check", "how it was read, and whether it is convex", Check),
        Bare("steps", "the steps of the last solve", Steps),
        new("diff", "diff x^2*y, x", "a derivative", Derivatives.Write),
        new("drop", "drop disc", "remove statements, by name, text or line of show", Editing.Drop),
        Bare("undo", "take back the last change", Editing.Undo),
        Bare("redo", "make it again", Editing.Redo),
        new("sweep", "sweep r=1:2:0.25", "solve for each value; takes the flags of pincer sweep", Sweep),
        new("plot", "plot disc.svg", "draw the last solve", Plot),
        new("load", "load model.opt", "replace the model with a file's", ModelFiles.Load),
        new("save", "save model.opt", "write the model as an ordinary file", ModelFiles.Save),
        Bare("recover", "bring back a model that was left unsaved", ModelFiles.Recover),
        Bare("clear", "start again", Editing.Clear),
        new("help", "help functions", "this page; or language, functions, a command, a function", ReplHelp.Write),
        Bare("quit", "leave; so does Ctrl+D", session => session.HasEnded = true),
    ];

    /// <summary>The command that a line gives and the rest of the line, or null if it is model text.</summary>
    /// <param name="line">As typed.</param>
    /// <param name="isName">Whether the model has a name, which then wins wherever the line can be read either way.</param>
    public static (ReplAction Command, string Arguments)? Match(string line, Func<string, bool> isName)
    {
        line = line.Trim();
        bool isForced = line.StartsWith(':');
        line = isForced ? line[1..].TrimStart() : line == "?" ? "help" : line;
        string word = string.Concat(line.TakeWhile(character => char.IsLetterOrDigit(character) || character == '_'));
        string rest = line[word.Length..] is var after && after.TrimEnd(';') == "()" ? "" : after;
        string arguments = WithoutComment(rest).Trim();
        string name = word.ToLowerInvariant() is var lower && lower == "exit" ? "quit" : lower;
        ReplAction? command = All.FirstOrDefault(known => known.Name == name);
        if (isForced)
            return (command ?? Unknown(word), arguments);
        if (command is null || !(rest is [] or [' ' or '\t' or ';', ..] || (name == "diff" && rest[0] == '(')))
            return null;
        bool isStatement = arguments is ['=' or '<' or '>' or '≤' or '≥' or '*' or '^' or ':' or ',' or '[', ..]
            or ['+' or '-' or '/', ' ', ..] or ['i', 'n', ' ' or '[', ..];
        return isStatement || (arguments is [] or ['+' or '-' or '/', not '-', ..] && isName(word)) ? null : (command, arguments);
    }

    /// <summary>
    /// The error for a line that is no formula and opens with a slip for a command, or another tool's word for one.
    /// </summary>
    public static UsageException? Meant(string line, IReadOnlySet<string> names)
    {
        string word = string.Concat(line.TakeWhile(char.IsLetter)), rest = line[word.Length..];
        bool isBare = rest is "" or "()" or [' ', not ('+' or '*' or '/' or '^'), ..] && rest.AsSpan().IndexOfAny("<>≤≥") < 0;
        if (!isBare || names.Contains(word) || ModelText.Functions.Contains(word) || ModelText.Keywords.Contains(word))
            return null;
        string? meant = word.ToLowerInvariant() switch
        {
            "list" or "ls" or "display" => "show",
            "run" or "optimize" or "optimise" => "solve",
            "delete" or "del" or "remove" or "rm" => "drop",
            "reset" => "clear",
            "open" => "load",
            "bye" or "exti" => "quit",
            { Length: > 2 } when Grammar.Nearest(word, names) is null => Grammar.Nearest(word, All.Select(known => known.Name)),
            _ => null,
        };
        return meant is null || meant == word ? null : new($"there is no command '{word}'; did you mean {meant}?");
    }

    /// <summary>The grammar of <c>solve</c> or <c>sweep</c>, for help and completion.</summary>
    public static Command? FlagsOf(string name) => name switch
    {
        "solve" => SolveGrammar().Command,
        "sweep" => SweepGrammar().Command,
        _ => null,
    };

    private static string WithoutComment(string rest)
    {
        int mark = rest.IndexOf(" #", StringComparison.Ordinal);
        return (mark < 0 || rest.AsSpan(0, mark).Contains('"') ? rest : rest[..mark]).TrimEnd().TrimEnd(';');
    }

    private static ReplAction Bare(string name, string purpose, Action<Session> run) =>
        new(name, name, purpose,
            (session, arguments) => run(arguments == "" ? session : throw new UsageException($"{name} takes nothing after it")));

    private static ReplAction Unknown(string word) => new(word, "", "", (_, _) =>
        throw new UsageException($"there is no command '{word}'{Grammar.Suggestion(word, All.Select(known => known.Name))}"));

    private static (Command Command, ResultFlags Results, MethodFlags Method) SolveGrammar()
    {
        var command = new Command("solve");
        return (command, new ResultFlags(command), new MethodFlags(command));
    }

    private static (Command Command, Argument<string[]> Ranges, SweepFlags Flags) SweepGrammar()
    {
        var ranges = new Argument<string[]>("RANGE");
        var command = new Command("sweep") { ranges };
        return (command, ranges, new SweepFlags(command));
    }

    private static ParseResult Parse(Command command, string arguments)
    {
        if (arguments.Split(' ').Contains("--set"))
            throw new UsageException("at the prompt, retype a parameter to change it, as in: param p = 2");
        ParseResult parsed = Grammar.Parse(command, [.. CommandLineParser.SplitCommandLine(arguments)]);
        Grammar.Check(parsed);
        return parsed;
    }

    private static void Solve(Session session, string arguments)
    {
        (Command command, ResultFlags results, MethodFlags method) = SolveGrammar();
        ParseResult parsed = Parse(command, arguments);
        Presentation presentation = results.Read(parsed);
        session.Report(method.Read(parsed, UsualOptions.For(presentation.Trace)), presentation);
    }

    private static void Sweep(Session session, string arguments)
    {
        (Command command, Argument<string[]> ranges, SweepFlags flags) = SweepGrammar();
        ParseResult parsed = Parse(command, arguments.Replace(" = ", "=", StringComparison.Ordinal));
        string[] given = parsed.GetValue(ranges) ?? [];
        if (Array.Find(given, range => range.StartsWith('-')) is { } slip)
            throw Grammar.Unknown(slip, command);
        SweepReport sweep = flags.Read(parsed, session.RequireProblem(), session.Files, given) with
        {
            AsTable = session.Terminal.IsInteractive,
        };
        int code = sweep.Run(session.Terminal, session.RequireProblem(), session.Terminal.Interrupts.Begin());
        session.Worst = Math.Max(session.Worst, code);
    }

    private static void Check(Session session) =>
        CheckReport.Write(session.Terminal, session.RequireProblem(), session.Terminal.Interrupts.Begin());

    private static void Steps(Session session) =>
        StepsReport.Write(session.Terminal, session.RequireAnswer(), session.State.Options);

    private static void Plot(Session session, string arguments)
    {
        string path = ModelFiles.PathIn(arguments, ".svg") ?? "plot.svg";
        if (!path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
            throw new UsageException($"plot takes the name of an .svg file to write, not '{arguments}'");
        OutputFile.CheckApart([path], session.Files);
        SolutionPlot.Save(path, session.RequireAnswer(), null, session.Terminal.Interrupts.Begin());
        session.Say("wrote " + path);
    }
}
