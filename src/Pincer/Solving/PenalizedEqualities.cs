using Pincer.Expressions;
using Pincer.Verified;

namespace Pincer.Solving;

/// <summary>
/// The penalty method as courses teach it: each <c>h == 0</c> is taken as <c>h &lt;= 0</c> and <c>-h &lt;= 0</c>.
/// </summary>
internal static class PenalizedEqualities
{
    /// <summary>The model with every row an inequality, and then the equalities' other sides in order.</summary>
    public static Model Split(Model model)
    {
        var builder = new GraphBuilder();
        var ids = new int[model.Graph.Count];
        for (int id = 0; id < ids.Length; id++)
        {
            Node node = model.Graph[id];
            ids[id] = builder.Add(node with { Operands = Array.ConvertAll(node.Operands, operand => ids[operand]) });
        }

        ConstraintFamily[] families =
        [
            .. model.Constraints.Select(family => family with { Node = ids[family.Node], IsEquality = false }),
            .. model.Constraints.Where(family => family.IsEquality)
                .Select(family => family with { Node = builder.Negate(ids[family.Node]), IsEquality = false }),
        ];
        bool maximizes = model.Sign < 0;
        int objective = maximizes ? builder.Negate(ids[model.Objective]) : ids[model.Objective];
        return new(builder, model.Variables, objective, maximizes, families) { Text = model.Text };
    }

    /// <summary>A result of the split model, in the rows of the model itself.</summary>
    public static SolveResult Join(Model model, SolveResult result)
    {
        double[]? multipliers = result.Multipliers?[..model.RowCount];
        for (int row = 0, other = model.RowCount; row < multipliers?.Length; row++)
            multipliers[row] -= model.IsEquality[row] ? result.Multipliers![other++] : 0;
        EvaluatedPoint? answer = result.Point is null ? null : new FeasibilityCheck(model).Evaluate(result.Point);
        return result with
        {
            Multipliers = multipliers,
            Slacks = result.Slacks?[..model.RowCount],
            PenaltyScales = result.PenaltyScales?[..model.RowCount],
            Violation = answer?.Violation ?? double.NaN,
            Residual = answer?.Residual ?? double.NaN,
            Conflict = [.. result.Conflict.Distinct()],
        };
    }
}
