using Pincer.Cli.Reports;

namespace Pincer.Cli.Tests.Reports;

public class DiagnosticReportTests
{
    [Fact]
    public void An_error_shows_its_place_its_line_and_its_mend()
    {
        var fault = new Diagnostic("P1", "no such name")
        {
            Line = 12,
            Column = 5,
            Length = 3,
            SourceLine = "min foo + 1",
            Mend = "write food",
        };

        Assert.Equal(
            "m.opt:12:5: error P1: no such name\n  12 | min foo + 1\n     |     ^^^\n     = write food\n", Render(fault));
    }

    [Theory]
    [InlineData("\tx + ?", 5)]
    [InlineData("𝑥 + ?", 4)]
    [InlineData("価格 + ?", 7)]
    [InlineData("\e + ?", 9)]
    public void The_caret_stands_under_the_fault_whatever_comes_before(string line, int columns)
    {
        string[] lines = Render(
            new Diagnostic("P1", "bad") { Line = 1, Column = line.Length, Length = 1, SourceLine = line }).Split('\n');

        Assert.Equal("    | " + new string(' ', columns) + "^", lines[2]);
    }

    [Fact]
    public void A_long_line_is_cut_round_the_fault()
    {
        string line = new string('a', 100_000) + "?" + new string('b', 100_000);

        string[] lines = Render(
            new Diagnostic("P1", "bad") { Line = 1, Column = 100_001, Length = 1, SourceLine = line }).Split('\n');

        Assert.InRange(lines[1].Length, 20, 140);
        Assert.Equal(lines[1].IndexOf('?', StringComparison.Ordinal), lines[2].IndexOf('^', StringComparison.Ordinal));
    }

    [Fact]
    public void A_file_with_errors_gets_all_of_them_on_standard_error()
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("model.opt", "minimize x 2\r\nx >= 0\r\ny <= sin x\r\n");

        Tool run = Tool.Run("solve", path);

        Assert.Equal((2, ""), (run.Code, run.Output));
        Assert.Contains("  1 | minimize x 2\n", run.Error);
        Assert.Contains(path + ":3:6: error", run.Error);
        Assert.Contains("  3 | y <= sin x\n", run.Error);
    }

    private static string Render(Diagnostic diagnostic)
    {
        var error = new StringWriter { NewLine = "\n" };
        DiagnosticReport.Write(new Terminal(() => Stream.Null, TextWriter.Null, error), [diagnostic], "m.opt");
        return error.ToString();
    }
}
