using System.Globalization;
using Pincer.Tests.Modeling;

namespace Pincer.Tests.Penalty;

/// <summary>The project's own small models, against their closed forms or the best values of other solvers.</summary>
public class CorpusTests
{
    private static readonly string Corpus = Path.Combine(Texts.Repository, "tests", "corpus");

    public static TheoryData<string, string> Models(string set)
    {
        TheoryData<string, string> models = [];
        foreach (string[] row in Table(set))
            models.Add(set, row[0]);
        return models;
    }

    [Theory]
    [MemberData(nameof(Models), "traps")]
    [MemberData(nameof(Models), "nonsmooth")]
    public void The_model_is_solved(string set, string name)
    {
        (Solution solution, string status, double worse, double within, bool convex) = Solve(set, name);
        Assert.Equal(status, solution.Status.ToString(), ignoreCase: true);
        if (solution.Status == SolutionStatus.Optimal)
            Assert.InRange(worse, -100 * within, within);
        if (solution.Status == SolutionStatus.Infeasible && convex)
            Assert.Equal(Guarantee.Proved, solution.Guarantee);
    }

    [Theory]
    [MemberData(nameof(Models), "impostors")]
    public void An_impostor_earns_no_false_claim(string set, string name)
    {
        (Solution solution, string status, double worse, double within, _) = Solve(set, name);

        // A stall claims nothing, and so would pass. It is right only where the start's part of the domain has no minimum.
        if (name != "split-domain")
            Assert.Equal(status, solution.Status.ToString(), ignoreCase: true);
        Assert.True(solution.Guarantee <= Guarantee.Local
            || (solution.Status.ToString().Equals(status, StringComparison.OrdinalIgnoreCase) && !(worse > within)));
    }

    private static IEnumerable<string[]> Table(string set) =>
        File.ReadLines(Path.Combine(Corpus, set, "expected.tsv")).Skip(1).Select(line => line.Split('\t'));

    private static (Solution Solution, string Status, double Worse, double Within, bool Convex) Solve(string set, string name)
    {
        static double Number(string text) => text.Length == 0 ? double.NaN : double.Parse(text, CultureInfo.InvariantCulture);

        string[] row = Table(set).Single(each => each[0] == name);
        Solution solution = Problem.Load(Path.Combine(Corpus, set, name + ".opt")).Solve();
        double worse = (row[4] == "maximize" ? -1 : 1) * (solution.Objective - Number(row[2]));
        return (solution, row[1], worse, Number(row[3]), row[5] == "yes");
    }
}
