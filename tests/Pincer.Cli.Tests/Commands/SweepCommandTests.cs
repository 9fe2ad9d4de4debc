using System.Globalization;

namespace Pincer.Cli.Tests.Commands;

public class SweepCommandTests
{
    private const string Model = "param p = 0; param q = 1; minimize q*x^2; x >= p; x <= 5";

    [Theory]
    [InlineData("p=0:0.4:0.1", "0 0.1 0.2 0.3 0.4")]
    [InlineData("p=1:0:-0.5", "1 0.5 0")]
    [InlineData("p=0:1:0.4", "0 0.4 0.8")]
    [InlineData("p=1e-9:3e-9:1e-9", "1E-09 2E-09 3E-09")]
    [InlineData("p=2:2:1", "2")]
    [InlineData("p=3,1,2", "3 1 2")]
    public void A_range_gives_the_decimals_that_were_meant(string range, string values) =>
        Assert.Equal(
            values.Split(' '), Tool.Run("sweep", "-e", Model, "--over", range).Lines.Skip(1).Select(line => line.Split(',')[0]));

    [Fact]
    public void Several_ranges_make_a_grid_and_a_failing_case_has_its_own_row()
    {
        Tool run = Tool.Run("sweep", "-e", Model, "--over", "q=1,3", "--over", "p=2,6,4");

        Assert.Equal("q,p,status,guarantee,objective,x", run.Lines[0]);
        Assert.Equal(["1,6,infeasible,proved,,", "3,6,infeasible,proved,,"], [run.Lines[2], run.Lines[5]]);
        Assert.Equal([4, 16, 12, 48], new[] { 1, 3, 4, 6 }.Select(row => Math.Round(Cell(run, row, 4), 4)));
        Assert.Equal(1, run.Code);
    }

    [Fact]
    public void Cases_come_from_a_sheet_with_their_names()
    {
        using var folder = new ScratchFolder();
        string cases = folder.Write("cases.csv", "scenario;p;q\n=gap;;1\nmild;1,5;2\n");

        Tool run = Tool.Run("sweep", "-e", Model, "--over", cases);

        Assert.Equal(["scenario,p,q,status,guarantee,objective,x", "'=gap,,1,invalid,,,"], run.Lines[..2]);
        Assert.StartsWith("mild,1.5,2,optimal,", run.Lines[2]);
        Assert.Equal(4.5, Cell(run, 2, 5), 1e-5);
    }

    [Fact]
    public void A_variable_can_be_swept()
    {
        Tool run = Tool.Run("sweep", "-e", "minimize (x - y)^2 + y^2", "--over", "x=2,4");

        Assert.Equal("x,status,guarantee,objective,y", run.Lines[0]);
        Assert.Equal(8, Cell(run, 2, 3), 1e-5);
    }

    [Fact]
    public void The_rows_are_the_same_at_any_thread_count()
    {
        Tool On(string threads) =>
            Tool.Run("sweep", "-e", "param p = 0; minimize sin(3x + p) + x^2/9 + y; y >= x^2 - p", "--over", "p=0:6:0.05",
                "--threads", threads);

        Tool alone = On("1");

        Assert.Equal(122, alone.Lines.Length);
        Assert.Equal(alone, On("2"));
        Assert.Equal(alone, On("7"));
    }

    [Theory]
    [InlineData("p=0:1", "FROM:TO:STEP")]
    [InlineData("p=0:0.1:1", "longer than the range")]
    [InlineData("p=0:1:0", "never lead")]
    [InlineData("p=0:1:-1", "never lead")]
    [InlineData("p=0:1e300:1", "more than")]
    [InlineData("z=1,2", "z")]
    [InlineData("missing.csv", "missing.csv")]
    public void A_bad_range_is_refused(string range, string cause)
    {
        Tool run = Tool.Run("sweep", "-e", Model, "--over", range);

        Assert.Equal((2, ""), (run.Code, run.Output));
        Assert.Contains(cause, run.Error);
    }

    private static double Cell(Tool run, int row, int column) =>
        double.Parse(run.Lines[row].Split(',')[column], CultureInfo.InvariantCulture);
}
