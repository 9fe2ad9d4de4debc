namespace Pincer.Simplex;

/// <summary>A copy of a solver's vertex and results, to come back to after a trial.</summary>
internal sealed class SavedState(ScaledProgram program)
{
    private readonly Vertex savedVertex = new(program);
    private readonly UnscaledResult savedResult = new(program);
    private long matrixVersion;
    private int variableCount;

    /// <summary>The version of the costs that the saved reduced costs belong to.</summary>
    public long CostVersion { get; private set; }

    public void Save(Vertex vertex, UnscaledResult result)
    {
        savedVertex.CopyFrom(vertex);
        savedResult.CopyFrom(result);
        matrixVersion = program.MatrixVersion;
        variableCount = program.VariableCount;
        CostVersion = program.CostVersion;
    }

    /// <summary>Returns false if the matrix has changed, so that only the statuses could be put back.</summary>
    public bool Restore(Vertex vertex, UnscaledResult result)
    {
        if (matrixVersion != program.MatrixVersion)
        {
            vertex.Basis.Set(savedVertex.Basis.Statuses.AsSpan(0, variableCount));
            return false;
        }
        vertex.CopyFrom(savedVertex);
        result.CopyFrom(savedResult);
        return true;
    }
}
