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
        ["x + y", "a formula alone is evaluated at the last answer"],
    ];

    private static readonly string[][] Language =
    [
        ["max 3x + 2y s.t. x + y <= 4, x, y >= 0", "a whole problem on one line"],
        ["var a in [0, 10] start 1", "bounds and a start; one var makes all need it"],
        ["var u[1..20] >= 0", "an array"],
        ["param c = [3, 1, 2]", "a list, counted from 1"],
        ["param t = csv(\"decay.csv\", \"time\")", "a column of data"],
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
            WriteWrapped(session, ModelText.Functions);
        }
        else if (ReplCommands.All.FirstOrDefault(known => known.Name == topic) is { } command)
        {
            IEnumerable<string[]> flags = ReplCommands.FlagsOf(topic)?.Options.Select(
                flag => new[] { $"{flag.Name} {flag.HelpName}", flag.Description! }) ?? [];
            Write(session, $"{command.Name}: {command.Purpose}", [[command.Example, ""], .. flags]);
        }
        else
        {
            string[] topics = ["language", "functions", .. ReplCommands.All.Select(known => known.Name)];
            throw new UsageException($"there is no help on '{topic}'{Grammar.Suggestion(topic, topics)}");
        }
    }

    private static string[] Row(ReplAction command) => [command.Example, command.Purpose];

    private static void Write(Session session, string heading, IEnumerable<string[]> rows)
    {
        session.Say(heading);
        var table = new Table();
        foreach (string[] row in rows)
            table.Add([.. row]);
        table.Write(session.Terminal.Output, session.Terminal.OutputPalette);
    }

    private static void WriteWrapped(Session session, IEnumerable<string> words)
    {
        string line = " ";
        foreach (string word in words)
        {
            if (line.Length + word.Length >= Width)
            {
                session.Say(line);
                line = " ";
            }

            line += " " + word;
        }

        session.Say(line);
    }
}
