using System.Globalization;
using Pincer.Expressions;
using Pincer.Functions;

namespace Pincer.Formats;

/// <summary>
/// The special ordered sets of a <c>.nl</c> file. Of type 1, at most one variable is not zero; of type 2, at most two, which are
/// neighbours. Either way, wherever the set is split, all the variables on one side are zero (Beale and Tomlin, 1970).
/// </summary>
internal sealed class NlOrderedSets
{
    /// <summary>By variable, the number of its set: positive for type 1, negative for type 2.</summary>
    public Dictionary<int, double> Numbers { get; } = [];

    /// <summary>By variable, what orders its set.</summary>
    public Dictionary<int, double> Weights { get; } = [];

    /// <summary>For each split of each set, a formula that must not be positive, and its name.</summary>
    public List<(int Excess, string Name)> Write(ScalarGraph graph, double[] lower)
    {
        List<(int Excess, string Name)> rows = [];
        foreach (IGrouping<double, int> set in Numbers.Keys.Order().GroupBy(variable => Numbers[variable]))
        {
            if (set.Key == 0)
                continue;
            int[] sizes = [.. set.OrderBy(Weights.GetValueOrDefault).Select(Size)];
            int[] before = [.. sizes], after = [.. sizes];
            for (int place = 1; place < sizes.Length; place++)
            {
                before[place] = graph.Sum(before[place - 1], sizes[place]);
                after[^(place + 1)] = graph.Sum(after[^place], sizes[^(place + 1)]);
            }

            // In type 2 the variable at the split belongs to neither side.
            int step = set.Key > 0 ? 1 : 2;
            for (int place = 0; place + step < sizes.Length; place++)
            {
                string name = string.Create(CultureInfo.InvariantCulture, $"sos{step}[{Math.Abs(set.Key)},{place + 1}]");
                rows.Add((graph.Apply(Operation.Of(ChoiceFunctions.Either), before[place], after[place + step]), name));
            }
        }

        return rows;

        int Size(int variable) => lower[variable] >= 0
            ? graph.Variable(variable)
            : graph.Apply(Operation.Of(UnaryFunctions.Abs), graph.Variable(variable));
    }
}
