using Pincer.Common;
using Pincer.Expressions;
using Pincer.Verified;

namespace Pincer.Presolve;

/// <summary>A model's analysis, of which a spare thread may do the part that every answer needs while the solve runs.</summary>
internal sealed class EarlyAnalysis
{
    private const int FewestCells = 50_000;

    private ModelAnalysis analysis;
    private Thread? analyst;

    public EarlyAnalysis(Model model, Deadline deadline, int threads)
    {
        analysis = new(model, deadline);
        if (threads == 1 || model.Graph.CellCount < FewestCells)
            return;
        analyst = new(() => Examine(model, deadline)) { IsBackground = true };
        analyst.Start();
    }

    /// <summary>Waits for the spare thread, after which the analysis is the caller's alone.</summary>
    public ModelAnalysis Take()
    {
        analyst?.Join();
        analyst = null;
        return analysis;
    }

    private void Examine(Model model, Deadline deadline)
    {
        try
        {
            _ = analysis.IsConvex;
        }
        catch (Exception)
        {
            // The solving thread begins afresh, and so meets the fault where it can be reported.
            analysis = new(model, deadline);
        }
    }
}
