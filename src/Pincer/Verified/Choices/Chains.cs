using Pincer.Expressions;

namespace Pincer.Verified.Choices;

/// <summary>
/// Long chains of sums, each of which builds on the one before and is read elsewhere too, as running totals are. Written out in
/// the variables they fill a triangle of the Jacobian. With a variable of its own every few links, a chain stays a band.
/// </summary>
internal sealed class Chains
{
    /// <summary>A shorter chain costs less as it stands.</summary>
    public const int FewestLinks = 200;

    // A link becomes a variable when it has gathered this many terms.
    private const int MostTerms = 8;

    private readonly Graph graph;
    private readonly byte[] readers;
    private readonly Cell[] cells;

    private Chains(Model model)
    {
        (Model, graph) = (model, model.Graph);
        (readers, cells) = (new byte[graph.CellCount], new Cell[graph.CellCount]);
        for (int id = 0; id < graph.Count; id++)
        {
            for (int lane = 0; lane < graph[id].Length; lane++)
            {
                for (int position = 0; position < graph[id].ItemCount(lane); position++)
                    Read(graph.Cell(graph[id].Item(lane, position)));
            }
        }

        Array.ForEach(model.RowCells, Read);
        for (int id = 0; id < graph.Count; id++)
        {
            for (int lane = 0; lane < graph[id].Length; lane++)
                Longest = Math.Max(Longest, (cells[graph.Cell(id, lane)] = Measure(id, lane)).Links);
        }

        void Read(int cell) => readers[cell] = (byte)Math.Min(readers[cell] + 1, 2);
    }

    /// <summary>The model that the cells belong to: the given one, with its running totals written as chains.</summary>
    public Model Model { get; }

    private int Longest { get; }

    /// <summary>Null if the model has no long chain.</summary>
    public static Chains? Find(Model model)
    {
        model = NestedSums.AsChains(model);
        return Depth(model.Graph) >= FewestLinks && new Chains(model) is { Longest: >= FewestLinks } found ? found : null;
    }

    /// <summary>Whether a cell should become a variable.</summary>
    public bool IsCut(int cell) => cells[cell].IsCut;

    public bool IsAffine(int cell) => cells[cell].IsAffine;

    /// <summary>Whether a row is computed from a cut cell, so that it is rounded otherwise than in the lowering.</summary>
    public bool IsDownstream(int row) => cells[Model.RowCells[row]].IsDownstream;

    // Each link is a node of its own, so most models are ruled out without a look at their lanes.
    private static int Depth(Graph graph)
    {
        var depths = new int[graph.Count];
        int deepest = 0;
        for (int id = 0; id < depths.Length; id++)
        {
            foreach (int operand in graph[id].Operands)
                depths[id] = Math.Max(depths[id], depths[operand] + 1);
            deepest = Math.Max(deepest, depths[id]);
        }

        return deepest;
    }

    private Cell Measure(int id, int lane)
    {
        Node node = graph[id];
        bool addsUp = node.IsSum, isLinear = graph.IsLinearStep(node);
        (int terms, int links, bool isAffine, bool isDownstream) = (node.Kind == NodeKind.Variable ? 1 : 0, 0, isLinear, false);
        for (int position = 0; position < node.ItemCount(lane); position++)
        {
            Cell item = cells[graph.Cell(node.Item(lane, position))];
            terms = Math.Min(terms + (item.IsCut ? 1 : item.Terms), MostTerms);
            links = Math.Max(links, isLinear ? item.Links : 0);
            isAffine &= item.IsAffine;
            isDownstream |= item.IsCut || item.IsDownstream;
        }

        bool isLink = addsUp && readers[graph.Cell(id, lane)] > 1;
        return new(links + (isLink ? 1 : 0), (byte)terms, isLink && links > 0 && terms == MostTerms, isAffine, isDownstream);
    }

    private readonly record struct Cell(int Links, byte Terms, bool IsCut, bool IsAffine, bool IsDownstream);
}
