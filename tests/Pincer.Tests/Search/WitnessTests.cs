using Pincer.Expressions;
using Pincer.Local;
using Pincer.Search;
using Pincer.Tests.Verified;

namespace Pincer.Tests.Search;

/// <summary>Searches that follow a feasible point, and throw at the step that loses it.</summary>
public class WitnessTests
{
    private const double Gap = 1e-6, LargestValue = 1e9;

    [Fact]
    public void A_narrow_well_is_found_at_every_scale() => Seeds.Check(40, PlantedModel.Well, planted =>
    {
        SearchResult result = Follow(planted, nodeLimit: 5000);
        Assert.Equal((SearchEnding.Closed, true), (result.Ending, result.IsProved));

        // The bowl is never negative, and in the well it is at most 2, less the depth of 3.
        Assert.InRange(result.Best!.Objective, -3, -1);
    });

    [Fact]
    public void A_nonconvex_model_keeps_its_planted_point() =>
        Seeds.Check(40, PlantedModel.Nonconvex, planted => FollowWithBest(planted, nodeLimit: 40));

    [Fact]
    public void A_polynomial_keeps_its_minimum() =>
        Seeds.Check(6, PlantedModel.Polynomial, planted => Follow(planted, nodeLimit: 60));

    [Fact]
    public void A_whole_solve_claims_nothing_that_a_planted_point_refutes() => Seeds.Check(20, PlantedModel.Nonconvex, planted =>
    {
        Solution solution = Problem.Parse(planted.Text).Solve(new() { Scope = SearchScope.Global, NodeLimit = 40, Threads = 1 });
        double value = PlantedModel.ValueAt(planted.Text, planted.Point).Upper;
        bool isGlobal = solution.Guarantee is Guarantee.Proved or Guarantee.Global;
        string seen = $"{solution.Status}, {solution.Guarantee}, from {solution.Lower} against {value}: {solution.Message}";
        Assert.False(isGlobal && solution.Status == SolutionStatus.Infeasible, seen);
        Assert.False(solution.Guarantee == Guarantee.Proved && solution.Lower > value, seen);
        Assert.False(solution.GlobalBound > value + (Gap * Math.Max(1, Math.Abs(value))), seen);
    });

    [Fact]
    public void A_mixed_linear_model_keeps_its_point_and_its_optimum() => Seeds.Check(20, PlantedModel.MixedLinear, planted =>
        Assert.Equal(SearchEnding.Closed, FollowWithBest(planted, nodeLimit: 20_000).Ending));

    [Fact]
    public void A_signomial_model_keeps_its_point_and_its_best_point() =>
        Seeds.Check(12, PlantedModel.Signomial, planted => FollowWithBest(planted, nodeLimit: 30));

    [Fact]
    public void The_witness_notices_a_point_that_is_cut_off()
    {
        var outside = new PlantedModel("var x, y in [0, 4]; min x*y; x + y <= 1", [3, 3]);
        InvalidOperationException lost = Assert.Throws<InvalidOperationException>(() => Follow(outside, nodeLimit: 10));
        Assert.Contains("the first propagation", lost.Message, StringComparison.Ordinal);
    }

    /// <summary>The cutoff soon excuses the loss of a poor point, so a second search follows the first one's best.</summary>
    private static SearchResult FollowWithBest(PlantedModel planted, long nodeLimit)
    {
        SearchResult result = Follow(planted, nodeLimit);

        // Within rounding of a pole, the witness cannot tell on which side of a split it lies.
        if (result.Best is { Violation: 0, Residual: 0 } best
            && PlantedModel.ValueAt(planted.Text, best.Point).Magnitude < LargestValue)
            _ = Follow(planted with { Point = best.Point }, nodeLimit);
        return result;
    }

    private static SearchResult Follow(PlantedModel planted, long nodeLimit)
    {
        Model model = Models.Read(planted.Text);
        var local = new LocalSolver(new LocalModel(model, null, default), new(), default);
        var settings = new SearchSettings { Gap = Gap, NodeLimit = nodeLimit, Witness = planted.Point };
        SearchResult result = GlobalSearch.Run(model, local, settings, null);
        double value = PlantedModel.ValueAt(planted.Text, planted.Point).Upper;
        double slack = result.IsProved ? 0 : Gap * Math.Max(1, Math.Abs(value));
        Assert.True(result.Bound <= value + slack, $"The bound {result.Bound} passes the point's value {value}.");
        return result;
    }
}
