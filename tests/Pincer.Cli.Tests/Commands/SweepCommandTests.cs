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

    [Theory]
    [InlineData("p;q\n2,50 zł;1", "p,q", "2.5,1,optimal")]
    [InlineData("p,q\n\"1,200\",1", "p,q", ",1,invalid")]
    [InlineData("p,q\n2 kg,1", "p,q", ",1,invalid")]
    [InlineData("Case,P\nbase,2", "Case,p", "base,2,optimal")]
    [InlineData("p,Remarks\n2,ok", "p", "2,optimal")]
    [InlineData(",p\n0,2\n1,3", "case,p", "0,2,optimal")]
    [InlineData("when,p\n2030,2\nbase,1", "when,p", "2030,2,optimal")]
    [InlineData("x,note\n2,fixed", "x", "2,optimal")]
    public void A_column_headed_by_a_name_of_the_model_sets_it(string cases, string headings, string row)
    {
        using var folder = new ScratchFolder();

        Tool run = Tool.Run("sweep", "-e", Model, "--over", folder.Write("cases.csv", cases));

        Assert.StartsWith(headings + ",status,", run.Lines[0]);
        Assert.StartsWith(row, run.Lines[1]);
    }

    [Theory]
    [InlineData("p,rate\n1,2", "no parameter or variable `rate`")]
    [InlineData("p (kg),q\n5 kg,1", "did you mean `p`")]
    [InlineData("p,P\n1,2", "two columns set `p`")]
    [InlineData("p,q", "a row below it")]
    public void A_column_of_values_is_never_passed_over(string cases, string cause)
    {
        using var folder = new ScratchFolder();

        Tool run = Tool.Run("sweep", "-e", Model, "--over", folder.Write("cases.csv", cases));

        Assert.Equal((2, ""), (run.Code, run.Output));
        Assert.Contains(cause, run.Error);
    }

    [Fact]
    public void The_time_limit_holds_for_reading()
    {
        const string Slow = "param p = 1; min x^2 + p + sum(x for i in 1..2e4 for j in 1..2e4 if mod(i*j, 7) > 8)";

        Tool run = Tool.Run("sweep", "-e", Slow, "--over", "p=1,2", "--time-limit", "0.01");

        Assert.Equal((1, "limit: the time limit passed before the model was read\n"), (run.Code, run.Error));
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
