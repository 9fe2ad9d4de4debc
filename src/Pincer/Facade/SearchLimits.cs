using Pincer.Expressions;
using Pincer.Facade.Building;

namespace Pincer.Facade;

/// <summary>Carries the limits that a model was read under over to its search, which might otherwise never end.</summary>
internal static class SearchLimits
{
    // The waiting regions may take about as much memory as a solve of the largest model allowed, and never less than this.
    private const long BytesPerNode = 100, LeastBytes = 4 << 20;

    public static SolverOptions Confine(SolverOptions options, Foundation foundation, Model model)
    {
        ModelLimits limits = foundation.Limits;
        bool isDiscrete = model.HasChoices || (model.Variables.IsInteger is not null && !options.RelaxesIntegers);
        if (!isDiscrete && (options.Scope ?? options.DefaultScope) == SearchScope.Local)
            return options;

        // A host that lowers the size of the formulas does not trust them.
        long? lowered = limits.Nodes < ModelLimits.Default.Nodes ? limits.Nodes : null;
        long? regions =
            limits.SearchNodes is long most ? Math.Min(most, options.NodeLimit ?? most) : options.NodeLimit ?? lowered;
        return options with
        {
            NodeLimit = regions < 1 ? 1 : regions,
            MemoryLimit = limits.SearchMemory ?? (lowered is long nodes ? Math.Max(LeastBytes, BytesPerNode * nodes) : null),
            TimeLimit = options.TimeLimit ?? foundation.TimeLimit,
        };
    }
}
