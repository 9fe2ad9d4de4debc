using Pincer.Cli.Ampl;

namespace Pincer.Cli.Tests.Ampl;

public sealed class AmplModeTests : IDisposable
{
    // Minimize (x - 3)^2 subject to 2x <= 4.
    private const string Model =
        "g3 1 1 0\n1 1 1 0 0\n0 1\n0 0\n0 1 0\n0 0 0 1\n0 0 0 0 0\n1 1\n0 0\n0 0 0 0 0\n"
        + "C0\nn0\nO0 0\no5\no0\nv0\nn-3\nn2\nr\n1 4\nb\n3\nk0\nJ0 1\n0 2\nG0 1\n0 0\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_version_is_dotted() => Assert.Matches(@"^Pincer \d+\.\d+\.\d+\n$", Tool.Run("-v").Output);

    [Theory]
    [InlineData("run.1.nl")]
    [InlineData("run.1")]
    public void The_answer_is_written_beside_the_stub(string stub)
    {
        folder.Write("run.1.nl", Model);
        Assert.Equal(0, Tool.Run(folder[stub], "-AMPL", "tolerance=1e-9").Code);
        string written = File.ReadAllText(folder["run.1.sol"]);
        Assert.Matches(@"^Pincer: optimal, .*\n\nOptions\n3\n1\n1\n0\n1\n1\n1\n1\n", written);
        Assert.Matches(@"\n-(1|1\.0000\d*|0\.9999\d*)\n(2|1\.99999\d*)\nobjno 0 0\n$", written);
    }

    [Fact]
    public void Any_status_that_is_written_is_a_success()
    {
        Assert.Equal(0, Tool.Run(folder.Write("a.nl", Model.Replace("b\n3", "b\n2 5", StringComparison.Ordinal)), "-AMPL").Code);
        Assert.EndsWith("objno 0 200\n", File.ReadAllText(folder["a.sol"]), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("0 0 0 0 0\n1 1", "0 0 0 0 2\n1 1", "starts=1", "integer variables")]
    [InlineData("o5", "o55", "starts=1", "'div'")]
    [InlineData("G0 1\n0 0\n", "", "starts=1", "ends without")]
    [InlineData("g", "g", "tolerence=1", "did you mean tolerance?")]
    [InlineData("g", "g", "max_iter=1", "the options are tolerance, time_limit")]
    [InlineData("g", "g", "tolerance=0,1", "0,1")]
    [InlineData("g", "g", "seed", "needs a value")]
    public void A_refusal_names_its_cause_and_writes_nothing(string part, string replacement, string option, string cause)
    {
        Tool run = Tool.Run(folder.Write("a.nl", Model.Replace(part, replacement, StringComparison.Ordinal)), "-AMPL", option);
        Assert.Equal((2, false), (run.Code, File.Exists(folder["a.sol"])));
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Options_may_be_quoted_or_spaced_and_the_arguments_have_the_last_word()
    {
        SolverOptions options =
            AmplOptions.Read("tolerance=\"1e-3\" seed = -4 'starts 2' minimizer='newton'", ["time-limit=5", "Tolerance=1e-5"]);
        var expected = new SolverOptions { Tolerance = 1e-5, Seed = -4, Starts = 2, Minimizer = Minimizer.Newton };
        Assert.Equal(expected with { TimeLimit = TimeSpan.FromSeconds(5) }, options);
    }

    [Fact]
    public void The_search_has_its_options() =>
        Assert.Equal(
            new SolverOptions { Scope = SearchScope.Global, Gap = 0.01, NodeLimit = 5, RelaxesIntegers = true },
            AmplOptions.Read("scope=global gap=0.01 relax=0", ["node_limit=5", "relax=1"]));

    [Fact]
    public void Solve_takes_a_nl_file_with_its_names()
    {
        folder.Write("a.col", "width\n");
        Tool run = Tool.Run("solve", folder.Write("a.nl", Model), "--json");
        Assert.Equal(2, run.Json.GetProperty("variables").GetProperty("width").GetDouble(), 1e-6);
        Assert.Equal(
            4, Tool.Run("solve", folder["a.nl"], "--json", "--set", "width=1").Json.GetProperty("objective").GetDouble(), 1e-9);
    }
}
