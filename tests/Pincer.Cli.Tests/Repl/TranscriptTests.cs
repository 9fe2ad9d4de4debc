namespace Pincer.Cli.Tests.Repl;

public class TranscriptTests
{
    [Fact]
    public void The_answer_follows_each_line()
    {
        string[] replies = Tool.Type(
            "min (x-2)^2 + (y-1)^2", "param r = 1", "disc: x^2 + y^2 <= r^2", "x + y", "x >= 3", "undo", "x");

        Assert.Equal(
            [
                "optimal 0   x = 2  y = 1",
                "",
                "optimal 1.527864   x = 0.894427  y = 0.447214   tight: disc",
                "1.341641",
                "infeasible, proved: disc conflicts with x >= 3",
                "removed x >= 3",
                "0.8944272",
            ],
            replies);
    }

    [Theory]
    [InlineData("min x^2|max -x^2", "max -x^2")]
    [InlineData("a: x >= 1|b: x <= 5|a: x >= 2", "a: x >= 2|b: x <= 5")]
    [InlineData("param r = 1|x >= r|r = 2", "param r = 2|x >= r")]
    [InlineData("x >= 1|x>=1", "x>=1")]
    [InlineData("y = x^2|y = x + 2", "y = x^2|y = x + 2")]
    [InlineData("var x|tau = 2x|min tau^2|tau = x - 1", "var x|tau = x - 1|min tau^2")]
    [InlineData("var x, y >= 0|var y in [1, 2]", "var y in [1, 2]|var x >= 0")]
    [InlineData("param a = 1, b = [1, 2]|param a = 3", "param a = 3|param b = [1, 2]")]
    [InlineData("var x[1..2]|start x[1] = 1, x[2] = 2|start x[1] = 5", "var x[1..2]|start x[1] = 5|start x[2] = 2")]
    [InlineData("min x^2 s.t. a: x >= 1, x <= 7|drop a|drop x<=7", "min x^2")]
    [InlineData("min x^2|x >= 1|x <= 7|drop 2|drop objective", "x <= 7")]
    [InlineData("min x^2|clear|undo", "min x^2")]
    [InlineData("min x^2|min x 2|x >= sin x|drop y|:nonsense", "min x^2")]
    [InlineData("load >= 2|steps: load <= 3|min load", "load >= 2|steps: load <= 3|min load")]
    [InlineData("min x^2 + y^2|var x >= 1", "min x^2 + y^2|var y|var x >= 1")]
    [InlineData("x >= r|param r = 2", "x >= r|param r = 2")]
    public void Lines_leave_this_model(string lines, string model)
    {
        string shown = Tool.Type([.. lines.Split('|'), "show"])[^1];

        Assert.Equal(model.Split('|'), shown.Split('\n').Select(line => line.TrimStart()[1..].Trim()));
    }

    [Theory]
    [InlineData("2^10 + sqrt(4)", "^1026$")]
    [InlineData("min (x - 4)^2|1/2x", @"^warning [\s\S]*\n2$")]
    [InlineData("max 3x + 2y; x + y <= 4; x, y >= 0", "x = 4  y = 0 ")]
    [InlineData("min x + y; x >= 1; y >= 1e-9", "y = [1-9]")]
    [InlineData("param r = 3|2r", "^6$")]
    [InlineData("let f(a) = a^2|f(3)", "^9$")]
    [InlineData("diff x^2*y, x", @"^2\*x\*y$")]
    [InlineData("diff(x^3, x, x)", @"^6\*x$")]
    [InlineData("param r = 2|diff r*x^2, r", @"^x\^2$")]
    [InlineData("let a = x^2|min a|diff 3a, x", @"^6\*x$")]
    [InlineData("diff x^2", "takes a formula and a variable")]
    [InlineData("min x^2|z + 1", @"error P\d+.*\n.*z \+ 1\n.*\^")]
    [InlineData("var u[1..2]|min (u[1] - 3)^2 + (u[2] - 4)^2|u", @"^u\[1\] +3\n +u\[2\] +4$")]
    [InlineData("min (steps - 3)^2|steps", "^3$")]
    [InlineData("min (steps - 3)^2|:steps", @"^Algorithm 2")]
    [InlineData("min x; x^2 <= 1|steps", @"k +C +x +f +g +F")]
    [InlineData("min x; x^2 <= 1|solve --minimizer subgradient --json", "\"minimizer\":\"subgradient\"")]
    [InlineData("min x; x^2 <= 1|solve", @"^optimal, \w+: the minimum lies in")]
    [InlineData("min x^2|solve --tolerence 1", "did you mean --tolerance")]
    [InlineData("min sin(x) + x^2/10", @"^optimal \S+ \(local\)")]
    [InlineData("min x; x^2 <= 1|x >= 2|x", "not an optimum")]
    [InlineData("min 2x^2|check", @"2\*x\^2[\s\S]*convex: ")]
    [InlineData("param p = 0; min x^2; x >= p|sweep p=1:3:1", @"\n +3 +optimal +\w+ +9")]
    [InlineData("param cap; max x; x <= cap|cap = 4", "^optimal 4")]
    [InlineData("help", @"min \(x-2\)[\s\S]*undo")]
    [InlineData("help functions", "logsumexp")]
    [InlineData("help sweep", "--over")]
    [InlineData("solve", "there is no model yet")]
    [InlineData("undo", "nothing to undo")]
    public void The_last_line_gets_this_reply(string lines, string pattern) =>
        Assert.Matches(pattern, Tool.Type(lines.Split('|'))[^1]);

    [Fact]
    public void Every_example_of_the_help_is_accepted()
    {
        using var folder = new ScratchFolder();
        string data = folder.Write("decay.csv", "time\n1\n2\n").Replace('\\', '/');
        IEnumerable<string> examples = Tool.Type("help language")[0].Split('\n').Skip(2)
            .Select(line => line.Trim().Split("   ")[0]);

        Assert.Equal(0, Tool.Pipe(examples.First()).Code);
        Tool run = Tool.Pipe(string.Join('\n', examples.Skip(1)).Replace("decay.csv", data, StringComparison.Ordinal));
        Assert.Equal((0, ""), (run.Code, run.Error));
    }

    [Fact]
    public void Nothing_is_read_after_quit() => Assert.Equal("1\n", Tool.Pipe("1\nquit\n2\n").Output);

    [Fact]
    public void A_saved_model_keeps_its_comments_and_finds_its_data_from_another_folder()
    {
        using var folder = new ScratchFolder();
        folder.Write("a/data.csv", "y\n1\n2\n6\n");
        string first = folder.Write(
            "a/fit.opt", "# The mean.\nparam y = csv(\"data.csv\", \"y\")  # three\nmin sum((m - y[i])^2 for i in 1..3)\n");
        Directory.CreateDirectory(folder["b c"]);

        string[] replies = Tool.Type($"load {first}", "m >= 4", $"save {folder["b c/fit"]}", "clear",
            $"load \"{folder["b c/fit.opt"]}\"", $"plot {folder["fit"]}");

        Assert.EndsWith("optimal 14   m = 3", replies[0]);
        Assert.EndsWith(replies[1], replies[4]);
        Assert.StartsWith(
            "# The mean.\nparam y = csv(\"../a/data.csv\", \"y\")  # three\n", File.ReadAllText(folder["b c/fit.opt"]));
        Assert.Equal(17, Tool.Run("solve", folder["b c/fit.opt"], "--json").Json.GetProperty("objective").GetDouble(), 1e-5);
        Assert.StartsWith("<svg", File.ReadAllText(folder["fit.svg"]));
    }

    [Fact]
    public void A_script_is_solved_at_solve_and_at_its_end()
    {
        Tool run = Tool.Pipe("min (x - 2)^2\n  + y^2\nsolve\nx <= (1 +\n 0)\n");

        Assert.Equal(2, run.Lines.Count(line => line.StartsWith("optimal", StringComparison.Ordinal)));
        Assert.Matches(@"x +2\n[\s\S]*x +(1|0\.99999\d+)\n", run.Output);
        Assert.Equal((0, ""), (run.Code, run.Error));
        Assert.Single(Tool.Pipe("min x^2\nsolve\n").Lines, line => line.StartsWith("optimal", StringComparison.Ordinal));
    }

    [Fact]
    public void A_bad_line_does_not_break_a_name_that_is_declared_later()
    {
        Tool run = Tool.Pipe("var x\nmin x\nx >= low\nx <= 2 2\nparam low = 3\n2x\n");

        Assert.Single(run.Error.Split('\n'), line => line.Contains("error", StringComparison.Ordinal));
        Assert.StartsWith("6\n", run.Output);
    }

    [Fact]
    public void A_script_goes_on_after_a_bad_line_and_names_it()
    {
        Tool run = Tool.Pipe("min x\nshow\nx <= 9; x >= sin x\nx >= 3\n2x\n");

        Assert.StartsWith("<stdin>:3:14: error", run.Error);
        Assert.Contains("\n6\n", run.Output);
        Assert.Equal(2, run.Code);
    }
}
