namespace Pincer.Expressions;

/// <summary>A scalar variable or an array of them, at consecutive indices.</summary>
/// <param name="Name">The name without subscripts.</param>
/// <param name="First">The index of its first element.</param>
/// <param name="Count">How many elements it has.</param>
/// <param name="ElementName">An element's name in reports, such as <c>u[0,2]</c>, by position; null for a scalar.</param>
internal sealed record VariableBlock(string Name, int First, int Count, Func<int, string>? ElementName = null);

/// <summary>A model's variables, by index.</summary>
/// <param name="Blocks">In the order of their indices, without gaps.</param>
/// <param name="Lower">Lower bounds, infinite where there is none.</param>
/// <param name="Upper">Upper bounds, infinite where there is none. One below its lower bound makes the model infeasible.</param>
/// <param name="Start">The user's start, which may be outside the bounds; NaN where none was given.</param>
internal sealed record VariableTable(IReadOnlyList<VariableBlock> Blocks, double[] Lower, double[] Upper, double[] Start)
{
    public int Count => Lower.Length;

    /// <summary>For each variable, whether it must be whole; null when none must.</summary>
    public bool[]? IsInteger { get; init; }

    /// <summary>By variable, the only values that it may take, in ascending order; null when none has a list.</summary>
    public IReadOnlyDictionary<int, double[]>? Catalogues { get; init; }

    public string Name(int index)
    {
        int low = 0, high = Blocks.Count - 1;
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            (low, high) = Blocks[middle].First <= index ? (middle, high) : (low, middle - 1);
        }

        VariableBlock block = Blocks[low];
        return block.ElementName?.Invoke(index - block.First) ?? block.Name;
    }
}
