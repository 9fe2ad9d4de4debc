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
                "optimal 1.527864   x = 0.8944272  y = 0.4472136   tight: disc",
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
    [InlineData("param d[0..2] = [10, 20, 30]|d = [1, 2, 3]", "param d[0..2] = [1, 2, 3]")]
    [InlineData("set S = {a, b}|param d[S] = [1, 2]|d = [3, 4]|d[\"b\"] = 5", "set S = {a, b}|param d[S] = [3, 5]")]
    [InlineData("param A[0..1, 1..2] = [[1, 2], [3, 4]]|A[1, 1] = 2*A[0, 2] + 5", "param A[0..1, 1..2] = [[1, 2], [9, 4]]")]
    [InlineData("param w[i in 1..3] = 1/i|w[2] = 7", "param w[i in 1..3] = if(i == 2, 7, 1/i)")]
    [InlineData("param c = [2, 3]|c[3] = 5", "param c = [2, 3]")]
    [InlineData("param c = [2, 3]|min x^2|c[2] = x", "param c = [2, 3]|min x^2|c[2] = x")]
    [InlineData("hours = 450|x <= hours|hours = 500", "hours = 500|x <= hours")]
    [InlineData("hours = 450|x <= hours|param hours = 500", "param hours = 500|x <= hours")]
    [InlineData("hours = 450|x <= hours|drop hours", "x <= hours")]
    [InlineData("max profit: 45 chairs + 80 tables", "max profit: 45*chairs + 80*tables")]
    [InlineData("wood: 5 chairs + 20 tables <= 400", "wood: 5*chairs + 20*tables <= 400")]
    [InlineData("max L|L <= 240 mm|L - 5 mm <= 3 kg", "max L")]
    [InlineData("var x|x >= low|param low = 3", "var x|param low = 3|x >= low")]
    [InlineData("var x|x >= low|show|param low = 3", "var x|param low = 3")]
    [InlineData("a: x >= 1|b: x <= 5|min x|x <= 9|drop a, b|drop 1 2|undo|undo|redo", "min x|x <= 9")]
    [InlineData("var m, n >= 0 integer|var n in {1, 2.5}", "var n in {1, 2.5}|var m >= 0 integer")]
    [InlineData("min x + y|binary x|int y|drop int y", "min x + y|binary x")]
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
    [InlineData("var u[1..2]|min (u[1] - 3)^2 + (u[2] - 4)^2|u", @"^u\n +1 +3\n +2 +4$")]
    [InlineData("min (steps - 3)^2|steps", "^3$")]
    [InlineData("min (steps - 3)^2|:steps", @"^Algorithm 2")]
    [InlineData("min x; x^2 <= 1|steps", @"k +C +x +f +g +F")]
    [InlineData("min x; x^2 <= 1|solve --minimizer subgradient --json", "\"minimizer\":\"subgradient\"")]
    [InlineData("min x; x^2 <= 1|solve", @"^optimal, \w+: the minimum is -1")]
    [InlineData("min x^2|solve --tolerence 1", "did you mean --tolerance")]
    [InlineData("var x in [-9, 9] start 5|min sin(x) + x^2/10", @"^optimal -0.7945823 +x = -1.306")]
    [InlineData("max 5x + 4y; 6x + 4y <= 24; x + 2y <= 6; x, y >= 0|int x, y", "^optimal 20   x = 4  y = 0")]
    [InlineData("var x integer; 2x == 1", "cannot hold in whole numbers")]
    [InlineData("var n integer; var b binary; var d in {1, 2.5}; min n^2 + b + d|check", "1 integer, 1 binary and 1 from a list")]
    [InlineData(
        "param c = 1; var n integer; max n; 2n <= c|sweep c=3,6", @"3 +optimal +proved +1 +1\n +6 +optimal +proved +3 +3$")]
    [InlineData("min x; x^2 <= 1|x >= 2|x", "not an optimum")]
    [InlineData("min 2x^2|check", @"2\*x\^2[\s\S]*convex: ")]
    [InlineData("param p = 0; min x^2; x >= p|sweep p=1:3:1", @"\n +3 +optimal +\w+ +9")]
    [InlineData("param cap; max x; x <= cap|cap = 4", "^optimal 4")]
    [InlineData("help", @"min \(x-2\)[\s\S]*undo")]
    [InlineData("help functions", "logsumexp")]
    [InlineData("help huber", "linear outside")]
    [InlineData("help arcsin", "asin.*sine")]
    [InlineData("help fit", "fit y ~")]
    [InlineData("var x; min x^2; x >= 1 or x <= -3|check", "discrete: ")]
    [InlineData("param t = [0, 1, 2]; param y = [1, 1, 4]; fit y ~ a*t + b", @"a = 1\.50 ± 0\.87")]
    [InlineData("x >= 1|objective", "has no objective")]
    [InlineData("help sweep", "--over")]
    [InlineData("solve", "there is no model yet")]
    [InlineData("undo", "nothing to undo")]
    [InlineData("param r = 2|min (x - r)^2|diff objective, r, r", "^2$")]
    [InlineData("var x|param r = 2|param s = 3r|max s*x - x^2|diff objective, r", @"^3\*x$")]
    [InlineData("param r = 2|param s = 3r|diff s, r", "^3$")]
    [InlineData("diff r^2, R", "'R' is not in the formula, which has r")]
    [InlineData("disc: x^2 <= 1|diff disc, x", "is a constraint")]
    [InlineData("min x^2|slove", "did you mean solve")]
    [InlineData("min x^2|svae model.opt", "did you mean save")]
    [InlineData("min x^2|help()", "undo")]
    [InlineData("max 2x + 3y; x + y <= 10", "free unless bounded.*x >= 0")]
    [InlineData("max 2x; cap: x <= 4|objective / 2", "^4$")]
    [InlineData("max 2x; cap: x <= 4|cap", @"multiplier\n +cap +\S+ +2$")]
    public void The_last_line_gets_this_reply(string lines, string pattern) =>
        Assert.Matches(pattern, Tool.Type(lines.Split('|'))[^1]);

    [Fact]
    public void Every_example_of_the_help_is_accepted()
    {
        using var folder = new ScratchFolder();
        string data = folder.Write("decay.csv", "time,counts\n1,5\n2,3\n").Replace('\\', '/');
        IEnumerable<string> examples = Tool.Type("help language")[0].Split('\n').Skip(2)
            .Select(line => line.Trim().Split("   ")[0]);

        Assert.Equal(0, Tool.Pipe(examples.First()).Code);
        Tool run = Tool.Pipe(
            string.Join('\n', examples.Skip(1).Append("check\nclear")).Replace("decay.csv", data, StringComparison.Ordinal));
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

    [Fact]
    public void Exit_may_be_called_like_a_function() => Assert.Equal(new Tool(0, "", ""), Tool.Pipe("exit()\n2\n"));

    [Fact]
    public void An_element_of_a_file_changes_while_the_others_follow_the_file()
    {
        using var folder = new ScratchFolder();
        string data = folder.Write("costs.csv", "food,cost\nbread,2\nmilk,3\n").Replace('\\', '/');

        string[] replies = Tool.Type(
            $"set S = csv(\"{data}\", \"food\")", $"param c[S] = csv(\"{data}\", \"cost\")", "c[\"milk\"] = 10", "sum(c)",
            "show");

        Assert.Equal("12", replies[3]);
        Assert.Contains("\"cost\")", replies[4]);
    }

    [Fact]
    public void Saving_over_another_file_asks_a_person_but_not_a_script()
    {
        using var folder = new ScratchFolder();
        string other = folder.Write("other.opt", "kept");

        Assert.Contains("exists; replace it?", Tool.Type("min x^2", $"save {other}", "n")[1]);
        Assert.Equal("kept", File.ReadAllText(other));
        Tool.Type("min x^2", $"save {other}", "y", "x >= 1", "save");
        Assert.Equal("min x^2\nx >= 1\n", File.ReadAllText(other));
        Tool.Pipe($"min y^2\nsave {other}\n");
        Assert.Equal("min y^2\n", File.ReadAllText(other));
    }

    [Fact]
    public void Unsaved_work_can_be_recovered_until_it_is_saved()
    {
        using var folder = new ScratchFolder();

        Assert.Contains("recover", Tool.TypeKeeping(folder["kept"], "min (x - 3)^2", "x <= 1", "quit")[^1]);
        Assert.EndsWith("x <= 1", Tool.TypeKeeping(folder["kept"], "recover", "show", $"save {folder["m"]}")[1]);
        Assert.Contains("no unsaved model", Tool.TypeKeeping(folder["kept"], "recover")[0]);
    }

    [Fact]
    public void A_saved_model_keeps_its_whole_numbers()
    {
        using var folder = new ScratchFolder();

        Tool.Type("max x + y", "int x", "x + y <= 9; x <= 2.5; y <= 1.5", "var y binary", $"save {folder["m.opt"]}");

        Assert.Equal(3, Tool.Run("solve", folder["m.opt"], "--json").Json.GetProperty("objective").GetDouble());
    }

    [Fact]
    public void Each_recover_goes_further_back()
    {
        using var folder = new ScratchFolder();
        Tool.TypeKeeping(folder.Root, "min a^2", "clear", "min b^2", "clear", "min c^2");

        string[] replies = Tool.TypeKeeping(folder.Root, "recover", "recover", "recover", "recover");

        Assert.Equal(["a = 0", "b = 0", "c = 0"], replies[..3].Select(reply => reply[^5..]).Order());
        Assert.Contains("no unsaved model", replies[3]);
    }
}
