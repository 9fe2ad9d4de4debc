using Pincer.Expressions;
using Pincer.Verified;

namespace Pincer.Minimizers.Subgradient;

/// <summary>Finds kinks that may be ridges, where subgradients can cancel at a point that is no minimum.</summary>
internal static class InwardKinks
{
    public static bool MayOccur(PenaltyProblem problem)
    {
        Graph graph = problem.Model.Graph;
        Push[]? pushes = null;
        for (int id = 0; id < graph.Count; id++)
        {
            Node node = graph[id];
            if (!KinkWeights.IsKink(node) && node is not { Kind: NodeKind.Aggregate, Aggregation: Aggregation.Norm })
                continue;
            pushes ??= Influence.Of(problem.Model, problem.Lower, problem.Upper).Pushes;
            Push inward = node is { Kind: NodeKind.Aggregate, Aggregation: Aggregation.Min } ? Push.Down : Push.Up;
            foreach (Push push in graph.Lanes(pushes, id))
            {
                if ((push & inward) != 0)
                    return true;
            }
        }

        return false;
    }
}
