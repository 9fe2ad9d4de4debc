using Pincer.Common;
using Pincer.Expressions;

namespace Pincer.Analysis;

/// <summary>What can be shown of a model without solving it. Until its parts are built in, it claims nothing.</summary>
internal sealed class ModelAnalysis(Model model, Deadline deadline)
{
    public bool IsConvex => deadline.HasPassed && model.RowCount < 0;

    public Conflict? Conflict { get; private set; }

    public bool Covers(ReadOnlySpan<double> point) => IsConvex;

    public string WhyNotConvex() => $"{model.Quote(model.Objective)} was not examined";

    public FormulaShape ObjectiveShape() => new(Shape.Unknown, false, model.Objective);

    public FormulaShape FamilyShape(int family) => new(Shape.Unknown, false, model.Constraints[family].Node);

    public double ProveLowerBound(DualPoint dual, double feasibleObjective, double enough) => double.NegativeInfinity;

    public bool ProvesInfeasible(DualPoint dual) => Conflict is not null;

    public bool PropagationProvesInfeasible() => Conflict is not null;

    public bool VerifiesRay(double[] point, double[] direction) => false;

    public (double[] Lower, double[] Upper)? PropagatedBox() => (model.Variables.Lower, model.Variables.Upper);

    public double[]? PointInDomains(double[] start) => null;

    public TheoremConstants DeriveConstants() =>
        new(double.PositiveInfinity, new double[model.RowCount], new double[model.RowCount], double.PositiveInfinity, WhyNotConvex());
}
