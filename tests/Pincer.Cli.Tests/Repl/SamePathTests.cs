using Pincer.Cli.Repl;

namespace Pincer.Cli.Tests.Repl;

/// <summary>A script, a person and a paste make the same model of the same lines.</summary>
public class SamePathTests
{
    private static readonly string[] Lines =
    [
        "min (x - #)^2 + y^2", "max # - x^2", "x <= #", "x >= -#", "cap: x + y <= #", "cap: y <= r", "x >= -#; y >= -#",
        "param r = #", "r = #", "param c[0..1] = [#, 2]", "c = [1, #]", "c[1] = #", "x <= c[0]", "hours = #", "y <= hours",
        "var x", "var y >= -#", "var x, y", "let t = x + #", "t <= 9", "start x = #", "x <= #\n  + 1",
        "use: # chairs + 2 tables <= 9",
        "x <= 2 2", "x >= sin x", "undo", "undo", "undo", "redo", "drop cap", "drop #", "drop objective", "x + y", "clear",
        "", "# a remark", "int x", "var z[1..2]", "z[1] + z[2] >= x", "t = #*y", "x = #", "show",
    ];

    [Fact]
    public void Random_lines_leave_the_same_model()
    {
        var random = new Random(12);
        for (int trial = 0; trial < 60; trial++)
        {
            string[] lines =
            [
                .. random.GetItems(Lines, 12).SelectMany(text => text.Split('\n'))
                    .Select(line => line is ['#', ..] ? line : line.Replace('#', (char)('1' + random.Next(3)))),
            ];

            (string piped, string typed) = (Piped(lines), Typed(lines));

            Assert.True(piped == typed, $"{string.Join('\n', lines)}\n-- piped\n{piped}\n-- typed\n{typed}");
        }
    }

    [Fact]
    public void A_line_that_waits_may_be_continued()
    {
        string[] lines = ["var y", "x <= 3", "  + 1", "var x"];

        Assert.All([Piped(lines), Typed(lines)], model => Assert.Equal("var y\nvar x\nx <= 3\n  + 1", model));
    }

    [Fact]
    public void Undo_in_a_script_takes_back_one_line() =>
        Assert.Equal("min (x-3)^2\nx <= 1", Piped(["min (x-3)^2", "x <= 1", "x >= 9", "undo"]));

    [Fact]
    public void So_it_does_in_a_long_script_with_a_bad_line()
    {
        string[] bounds = [.. Enumerable.Range(1, 300).Select(bound => $"x <= {bound}")];

        Assert.Equal(string.Join('\n', bounds[..298]), Piped([.. bounds[..70], "x <= 2 2", .. bounds[70..], "undo", "undo"]));
    }

    [Theory]
    [InlineData("max y\ny <= 2 2\ny <= 3")]
    [InlineData("max y\ny <= 3\nslove")]
    [InlineData("clear\nvar y\ny <= unknown")]
    public void A_paste_with_a_bad_line_changes_nothing(string paste)
    {
        (Session session, Interpreter interpreter) = Start(isInteractive: true);
        interpreter.Enter("min x^2");

        Assert.False(interpreter.Enter(paste));
        Assert.Equal("min x^2", session.Draft.Text);
    }

    [Fact]
    public void Old_versions_keep_neither_models_nor_answers()
    {
        (Session session, Interpreter interpreter) = Start(isInteractive: true);

        for (int value = 0; value < 2 * Timeline.Depth; value++)
            interpreter.Enter($"min (x - {value})^2");

        Assert.Equal(Timeline.Depth, session.Timeline.Past.Length);
        Assert.Single(session.Timeline.Past, version => version.Answer is not null);
    }

    private static (Session Session, Interpreter Interpreter) Start(bool isInteractive)
    {
        var session =
            new Session(new Terminal(
                () => Stream.Null, TextWriter.Null, TextWriter.Null)
            { IsInteractive = isInteractive, Patience = Tool.Patience });
        return (session, new Interpreter(session));
    }

    private static string Piped(string[] lines)
    {
        (Session session, Interpreter interpreter) = Start(isInteractive: false);
        Array.ForEach([.. lines, "show"], interpreter.Feed);
        Assert.NotEqual(ExitCode.Bug, session.Worst);
        return session.Draft.Text;
    }

    private static string Typed(string[] lines)
    {
        (Session session, Interpreter interpreter) = Start(isInteractive: true);
        Array.ForEach(lines, line => interpreter.Enter(line));
        return session.Draft.Text;
    }
}
