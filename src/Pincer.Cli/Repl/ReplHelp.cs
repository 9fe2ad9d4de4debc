using Pincer.Cli.Commands;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Repl;

/// <summary>The REPL's help, by example.</summary>
internal static class ReplHelp
{
    private const int Width = 78;

    private static readonly string[][] FirstSteps =
    [
        ["min (x-2)^2 + (y-1)^2", "the objective; max works too"],
        ["param r = 1", "a constant; retype it to change it"],
        ["disc: x^2 + y^2 <= r^2", "a constraint; its name is optional"],
        ["int x", "whole numbers only; binary works too"],
        ["x + y", "a formula alone is evaluated at the last answer"],
    ];

    private static readonly string[][] Language =
    [
        ["max 3x + 2y s.t. x + y <= 4, x, y >= 0", "a whole problem on one line"],
        ["var a, k in [0, 10] start 1", "bounds and a start; one var makes all need it"],
        ["var u[1..20] >= 0", "an array"],
        ["var n integer in [0, 9]", "a whole number"],
        ["var open binary", "0 or 1"],
        ["var d in {0.5, 0.75, 1}", "one value from a list"],
        ["param c = [3, 1, 2]", "a list, counted from 1"],
        ["param t = csv(\"decay.csv\", \"time\")", "a column of data"],
        ["param y = csv(\"decay.csv\", \"counts\")", "another"],
        ["fit y ~ a*exp(-k*t)", "least squares, with standard errors"],
        ["set Foods = {bread, milk}", "labels, to use as indices"],
        ["a <= 1 or a >= 3", "at least one must hold"],
        ["let total = sum(c[i]*u[i] for i in 1..3)", "a named formula"],
        ["let f(p, q) = p^2 + q^2", "a function"],
        ["rise: u[i] <= u[i+1] for i in 1..19", "a family of constraints"],
        ["start a = 2", "where the search begins"],
    ];

    public static void Write(Session session, string topic)
    {
        if (topic == "")
        {
            Write(session, "Type a problem a line at a time. The answer follows each line.", FirstSteps);
            session.Say("");
            Write(session, "Commands. If the model has the same name, put : before the command.", ReplCommands.All.Select(Row));
        }
        else if (topic == "language")
        {
            Write(session, "A statement goes on while a bracket is open, or after an operator.", Language);
        }
        else if (topic == "functions")
        {
            WriteWrapped(session, string.Join(' ', ModelText.Functions), indent: 2);
            WriteWrapped(session, "For one of them, type: help huber", indent: 0);
        }
        else if (ReplCommands.All.FirstOrDefault(known => known.Name == topic) is { } command)
        {
            IEnumerable<string[]> flags = ReplCommands.FlagsOf(topic)?.Options.Select(
                flag => new[] { $"{flag.Name} {flag.HelpName}", flag.Description! }) ?? [];
            Write(session, $"{command.Name}: {command.Purpose}", [[command.Example, ""], .. flags]);
        }
        else if (FunctionHelp.Of(topic.Split('(')[0]) is { } function)
        {
            Glossary([function]).Write(session.Terminal, isSetOff: false);
        }
        else if (Language.Concat(FirstSteps).Where(row => Entry.WordsOf(row[0]).Contains(topic) && topic.Length > 1)
            .ToList() is [_, ..] examples)
        {
            Glossary(examples).Write(session.Terminal, isSetOff: false);
        }
        else
        {
            string[] topics = ["language", "functions", .. ModelText.Functions, .. ReplCommands.All.Select(known => known.Name)];
            throw new UsageException($"there is no help on '{topic}'{Grammar.Suggestion(topic, topics)}");
        }
    }

    private static string[] Row(ReplAction command) => [command.Example, command.Purpose];

    private static void Write(Session session, string heading, IEnumerable<string[]> rows)
    {
        WriteWrapped(session, heading, indent: 0);
        Glossary(rows).Write(session.Terminal);
    }

    private static Table Glossary(IEnumerable<string[]> rows)
    {
        var table = new Table { IsGlossary = true };
        foreach (string[] row in rows)
            table.Add([.. row]);
        return table;
    }

    private static void WriteWrapped(Session session, string text, int indent) =>
        SafeText.Wrap(text, Math.Min(session.Terminal.Width, Width), indent).ForEach(session.Say);
}
