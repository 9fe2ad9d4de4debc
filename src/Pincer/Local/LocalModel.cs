using Pincer.Common;
using Pincer.Derivatives;
using Pincer.Expressions;
using Pincer.Local.LeastSquares;
using Pincer.Minimizers.Newton;
using Pincer.Presolve;
using Pincer.Presolve.Lifting;

namespace Pincer.Local;

/// <summary>A model with its tapes and orderings, which all local solves share, on any box and from any thread.</summary>
internal sealed class LocalModel
{
    private CompiledFunctions? unlifted;

    /// <param name="model">Whose bounds do not cross.</param>
    /// <param name="earlier">A model that differs only in numbers lends its tapes and orderings.</param>
    /// <param name="deadline">Polled while compiling.</param>
    /// <exception cref="OperationCanceledException">The deadline passed.</exception>
    /// <exception cref="InsufficientMemoryException">The derivatives would take half of the memory.</exception>
    public LocalModel(Model model, LocalModel? earlier, Deadline deadline)
    {
        Model = model;
        Form = new(model, earlier?.Form.Functions, deadline);
        Structures = earlier?.Structures ?? new();
        (Lower, Upper) = DomainEdges.Narrow(model);
        if (MaySuitLeastSquares(Form.Functions))
            Squares = LeastSquaresForm.Of(model, earlier?.Squares, deadline);
    }

    public Model Model { get; }

    public SmoothForm Form { get; }

    public StructureCache Structures { get; }

    /// <summary>The objective as a sum of squares, if it is one and the rows may all be bounds; else null.</summary>
    public LeastSquaresForm? Squares { get; }

    /// <summary>The declared bounds, narrowed to the edges of the formulas' domains.</summary>
    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>The objective and the rows with their kinks as written.</summary>
    public CompiledFunctions Unlifted(Deadline deadline)
    {
        using Scratch.Lease lasting = Scratch.Suspend();
        return Form.IsLifted
            ? unlifted ??= new(Model.Graph, SmoothForm.RootsOf(Model), Model.Variables.Count, Form.Functions, deadline)
            : Form.Functions;
    }

    // This spares compiling the residuals of a model with true constraints, or of a large and sparse one.
    private bool MaySuitLeastSquares(CompiledFunctions functions)
    {
        for (int row = 0; row < Model.RowCount; row++)
        {
            if (!functions.IsLinear(1 + row) || functions.Jacobian.Pattern[functions.GateOf(1 + row)].Length > 1)
                return false;
        }

        return functions.Hessian.Links.Length > 0
            || LeastSquaresForm.MayBeDense(functions.Hessian.Pattern.EntryCount, Model.Variables.Count);
    }
}
