namespace Pincer.Cli.Tests.Commands;

public class CommandLineTests
{
    [Theory]
    [InlineData("--help", "-AMPL")]
    [InlineData("help", "sweep")]
    [InlineData("solve --help", "--constraint-lipschitz")]
    [InlineData("help sweep", "--over")]
    [InlineData("check -h", "pincer check model.opt")]
    public void Help_has_examples(string arguments, string part)
    {
        Tool run = Tool.Run(arguments.Split(' '));

        Assert.Equal(0, run.Code);
        Assert.Contains("Examples:", run.Output);
        Assert.Contains(part, run.Output);
    }

    [Theory]
    [InlineData("slove", "did you mean solve?")]
    [InlineData("solve", "needs a model")]
    [InlineData("completion", "bash")]
    [InlineData("repl now", "does not expect 'now'")]
    public void A_slip_is_a_usage_error(string arguments, string mend)
    {
        Tool run = Tool.Run(arguments.Split(' '));

        Assert.Equal(2, run.Code);
        Assert.Contains(mend, run.Error);
    }

    [Theory]
    [InlineData("pincer s", "solve sweep")]
    [InlineData("pincer solve m.opt --t", "--trace --tolerance --time-limit --threads")]
    [InlineData("pincer solve --minimizer ", "auto newton subgradient")]
    [InlineData("pincer completion z", "zsh")]
    [InlineData("pincer solve mod", "")]
    public void A_shell_is_told_what_may_come_next(string line, string words) =>
        Assert.Equal(words, string.Join(' ', Tool.Run("--complete", line).Lines));

    [Fact]
    public void Check_shows_the_reading_the_size_and_what_is_not_convex()
    {
        Tool run = Tool.Run("check", "-e", "min 2x^2 + y; disc: x^2 + y^2 <= 4; wave: y >= sin(3x)");

        Assert.Equal(0, run.Code);
        Assert.Contains("2*x^2", run.Output);
        Assert.Contains("2 variables (x, y), 2 inequalities, 0 equalities", run.Output);
        Assert.Matches(@"disc +convex\n +wave +unknown +not shown convex, because of sin\(3x\)", run.Output);
        Assert.StartsWith("not shown convex", run.Lines[^1]);
        Assert.StartsWith("convex", Tool.Run("check", "-e", Tool.Disc).Lines[^1]);
        Assert.Equal(2, Tool.Run("check", "-e", "min (").Code);
    }
}
