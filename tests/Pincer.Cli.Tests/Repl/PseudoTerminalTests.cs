namespace Pincer.Cli.Tests.Repl;

public class PseudoTerminalTests
{
    private const string Left = "\eOD", Up = "\eOA", Backspace = "\u007F", Interrupt = "\u0003",
        EndOfInput = "\u0004", Prompt = @"\n\s*> ";
    private const string Wavy = "min sum(sin(i*x + y) for i in 1..300) + x^2 + y^2";

    [TerminalFact]
    public void The_prompt_edits_completes_remembers_and_survives_interrupts()
    {
        using var folder = new ScratchFolder();
        (string, string) history = ("PINCER_HISTORY", folder["history"]);
        using (var terminal = new PseudoTerminal("", history))
        {
            terminal.Expect(Prompt);
            terminal.Press("min (height - 2)^2", @"\^2");
            terminal.Press(Left + Left + Left + Backspace + "7", "7");
            Enter(terminal, "height = 7");

            terminal.Press("2*hei", "hei");
            terminal.Press("\t", "ght");
            Enter(terminal, "14");

            terminal.Press("never entered", "entered");
            terminal.Press(Interrupt, Prompt);

            terminal.Press("height <= (1 +", @"\+");
            terminal.Press("\r", @"\n");
            terminal.Press("2)", @"2\)");
            Enter(terminal, "optimal 16");

            terminal.Press(Wavy, @"y\^2");
            Enter(terminal, "optimal");
            terminal.Press("solve --starts 1000000", "1000000");
            terminal.Press("\r", "starts +iteration");
            terminal.Press(Interrupt, @"\n +x +\S+");
            terminal.Expect(Prompt);

            terminal.Press("clear\rmax a +\r  b\ra, b <= 4\r", "optimal 8");
            terminal.Expect(Prompt);
            terminal.Press("6*7\r", "42");
            terminal.Expect(Prompt);
            terminal.Press(EndOfInput);
            Assert.Equal(0, terminal.ExitCode());
            Assert.Contains("\e[1;32moptimal", terminal.Raw);
        }

        using var again = new PseudoTerminal("", history, ("NO_COLOR", "1"));
        again.Expect(Prompt);
        again.Press(Up, @"6\*7");
        Enter(again, "42");
        again.Press("min x^2", "2");
        Enter(again, "optimal 0");
        Assert.DoesNotMatch(@"\e\[(\d+;)*[39][0-7]m", again.Raw);
    }

    [TerminalFact]
    public void The_session_outlives_a_missing_clipboard_and_a_bad_paste()
    {
        using var folder = new ScratchFolder();
        using var terminal = new PseudoTerminal("", ("PINCER_HISTORY", ""), ("DISPLAY", ""));
        terminal.Expect(Prompt);
        terminal.Press("6*", @"6\*");
        terminal.Press("\u0016", @"clipboard[\s\S]*6\*");
        terminal.Press("7", "7");
        Enter(terminal, "42");

        terminal.Press("max a\ra <= 4 4\r", @"Nothing has changed[\s\S]*<= 4 4");
        terminal.Press(Backspace + Backspace);
        Enter(terminal, "optimal 4");

        terminal.Press($"save {folder.Write("other.opt", "kept")}\r", "replace it");
        terminal.Press("y\r", "saved 2");
    }

    [TerminalFact]
    public void An_interrupted_solve_reports_its_best_point()
    {
        using var terminal = new PseudoTerminal($"solve --starts 1000000 -e '{Wavy}'");

        terminal.Expect("starts +iteration");
        terminal.Press(Interrupt, @"\n +x +\S+");

        Assert.InRange(terminal.ExitCode(), 0, 1);
    }

    private static void Enter(PseudoTerminal terminal, string reply)
    {
        terminal.Press("\r", reply);
        terminal.Expect(Prompt);
    }
}
