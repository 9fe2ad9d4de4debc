using Pincer.Common;
using Pincer.Expressions;

namespace Pincer.Verified.Choices;

/// <summary>A model with choices or long chains, restated as an ordinary model with more variables.</summary>
/// <param name="Model">Has the original variables first, in their order, and then hidden ones.</param>
/// <param name="OriginalRows">For each of its rows, the original row that it states, or -1.</param>
/// <param name="HasStrictSides">
/// Whether a continuous formula has a jump. If not, <see cref="Closed"/> and <see cref="Separated"/> are the same.
/// </param>
internal sealed record Lowering(Model Model, int[] OriginalRows, bool HasStrictSides)
{
    /// <summary>What the names of variables and rows begin with, if they stand for nothing that the user stated.</summary>
    public const string HiddenPrefix = "a part of ";

    /// <inheritdoc cref="Jumps.LeansOnBounds"/>
    public bool LeansOnBounds { get; init; }

    /// <summary>A relaxation of the model: a point on a jump may count for either side.</summary>
    public static Lowering Closed(Model model, Deadline deadline)
    {
        Chains? chains = Chains.Find(model);
        return new Lowerer(chains?.Model ?? model, null, deadline) { Chains = chains }.Run();
    }

    /// <summary>
    /// A restriction of the model: each strict side begins just past its jump, by a share of the size of what is compared at
    /// <paramref name="point"/>.
    /// </summary>
    public static Lowering Separated(Model model, double[] point, double share, Deadline deadline)
    {
        Chains? chains = Chains.Find(model);
        model = chains?.Model ?? model;
        var evaluator = new GraphEvaluator(model.Graph);
        evaluator.Evaluate(point);
        return new Lowerer(model, evaluator.Cells, deadline) { Chains = chains, RelativeGap = share }.Run();
    }

    /// <summary>A model without choices, with its chains cut, and with its inequalities tightened if margins are given.</summary>
    public static Lowering Cutting(Chains chains, double[]? margins, Deadline deadline) =>
        new Lowerer(chains.Model, null, deadline) { Chains = chains, Margins = margins }.Run();
}
