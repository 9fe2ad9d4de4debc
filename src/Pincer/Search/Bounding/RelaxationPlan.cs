using Pincer.Common;
using Pincer.Intervals;
using Pincer.Verified.Regions.Form;
using Pincer.Verified.Regions.Relaxations;

namespace Pincer.Search.Bounding;

/// <summary>
/// Which rows and estimators a problem's linear relaxation needs. A column that the objective and the rows only press down needs
/// no estimator from above. A wrong choice here can weaken a bound, but not falsify it.
/// </summary>
internal sealed class RelaxationPlan
{
    /// <summary>Chains of definitions longer than this keep both sides.</summary>
    private const int MostDefinitionPasses = 20;

    private readonly ExtendedProblem problem;
    private readonly Sides[] needs;

    /// <summary>
    /// By row, the sides that its activity needs: below where its upper side counts, above where its lower side does.
    /// </summary>
    private readonly Sides[] rowNeeds;

    /// <param name="problem">The problem.</param>
    /// <param name="ranges">Its first region, after propagation.</param>
    /// <param name="writtenBox">The variables' bounds as written.</param>
    /// <param name="deadline">Polled in tests of convexity.</param>
    public RelaxationPlan(ExtendedProblem problem, Interval[] ranges, Interval[] writtenBox, Deadline deadline)
    {
        this.problem = problem;
        needs = new Sides[problem.Columns.Length];
        rowNeeds = Array.ConvertAll(problem.Rows, row => row.Source < 0 ? Sides.None
            : (double.IsFinite(row.Upper) ? Sides.Below : 0) | (double.IsFinite(row.Lower) ? Sides.Above : 0));
        for (int pass = 0; pass < MostDefinitionPasses && problem.Nonlinear.Length > 0 && OpenDefinitions(writtenBox); pass++)
            deadline.ThrowIfPassed();
        Press(problem.Objective, Sides.Below);
        for (int row = 0; row < rowNeeds.Length; row++)
            Press(problem.Rows[row], rowNeeds[row]);
        Estimators = ChooseEstimators(ranges, deadline);

        // A row of one column is a bound, and a sum's own column is the last of its row.
        Rows = [.. problem.Rows.Where(row => row.Source >= 0 ? row.Length > 1 : needs[row.Columns[^1]] != Sides.None)];
    }

    /// <summary>The problem's own rows that the relaxation holds.</summary>
    public LinearRow[] Rows { get; }

    /// <summary>Later columns first.</summary>
    public Estimator[] Estimators { get; }

    /// <summary>Whether cuts alone close the relaxation's gap once the integers are fixed.</summary>
    public bool IsConvex { get; private set; }

    public Sides Needs(int column) => needs[column];

    private void Press(LinearRow row, Sides sides)
    {
        for (int entry = 0; entry < row.Length; entry++)
            needs[row.Columns[entry]] |= Column.Through(sides, row.Values[entry]);
    }

    /// <summary>An equality that defines a variable which is pressed one way only needs just the side that resists.</summary>
    private bool OpenDefinitions(Interval[] writtenBox)
    {
        bool hasChanged = false;
        for (int variable = 0; variable < problem.VariableCount; variable++)
        {
            if (problem.Columns[variable].IsInteger || !problem.ReadersOf[variable].IsEmpty)
                continue;
            (Sides pressure, int equalities, int definition) = (Sides.None, 0, -1);
            for (int entry = problem.RowsOf.Starts[variable]; entry < problem.RowsOf.Starts[variable + 1]; entry++)
            {
                int row = problem.RowsOf.Indices[entry];
                Sides sides = row == rowNeeds.Length ? Sides.Below : problem.Rows[row].Source < 0 ? Sides.Both : rowNeeds[row];
                if (sides == Sides.Both && problem.Rows[row].Source >= 0)
                    (equalities, definition) = (equalities + 1, entry);
                else
                    pressure |= Column.Through(sides, problem.ValuesOf[entry]);
            }

            if (equalities != 1 || pressure is Sides.None or Sides.Both)
                continue;
            int defining = problem.RowsOf.Indices[definition];
            Interval reach = Reach(variable, problem.Rows[defining], problem.ValuesOf[definition]);
            if (pressure == Sides.Below ? reach.Lower < writtenBox[variable].Lower : reach.Upper > writtenBox[variable].Upper)
                continue;
            rowNeeds[defining] = Column.Through(pressure, -problem.ValuesOf[definition]);
            hasChanged = true;
        }

        return hasChanged;
    }

    /// <summary>The values that an equality can give a variable.</summary>
    private Interval Reach(int variable, LinearRow row, double coefficient)
    {
        Interval rest = row.Upper;
        for (int entry = 0; entry < row.Length; entry++)
            rest -= row.Columns[entry] == variable ? 0 : row.Values[entry] * problem.Ranges[row.Columns[entry]];
        return rest / coefficient;
    }

    private Estimator[] ChooseEstimators(Interval[] ranges, Deadline deadline)
    {
        var chosen = new List<(int Column, Sides Side, Estimator? Whole)>();
        TangentPlanes? planes = null;
        IsConvex = true;
        for (int column = needs.Length - 1; column >= problem.VariableCount; column--)
        {
            Column operation = problem.Columns[column];
            bool isEstimated = operation.IsNonlinear && needs[column] != Sides.None && !IsMereBound(column, ranges);
            Sides passed = isEstimated ? Sides.None : needs[column];
            foreach (Sides side in (ReadOnlySpan<Sides>)[Sides.Below, Sides.Above])
            {
                if (!isEstimated || !needs[column].HasFlag(side))
                    continue;
                Estimator? whole = null;
                if (!IsConvexOperation(operation, side))
                {
                    whole = problem.Perspectives.ContainsKey(column) ? new PerspectiveEstimator(problem, column, side) : null;
                    whole = whole is { IsConvex: true } ? whole : (planes ??= new(problem, deadline)).TryEstimate(column, side);
                    IsConvex &= whole is not null
                        || Array.Exists(operation.Arguments, argument => problem.Columns[argument].IsInteger);
                }

                chosen.Add((column, side, whole));
                passed |= whole is null ? side : Sides.None;
            }

            for (int position = 0; position < operation.Arguments.Length && passed != Sides.None; position++)
                needs[operation.Arguments[position]] |= Column.Through(passed, operation.Slope(position, ranges));
        }

        return [.. chosen.Select(choice => choice.Whole ?? EstimatorOf(choice.Column, choice.Side))];
    }

    /// <summary>
    /// Whether a column is a curve that is only bounded, as in <c>sqrt(q) &lt;= 10</c>, and whose bounds propagation has handed
    /// on to its argument in full.
    /// </summary>
    private bool IsMereBound(int column, Interval[] ranges)
    {
        const double Rounding = 1e-11;
        if (problem.Columns[column].Curve is null || !problem.ReadersOf[column].IsEmpty)
            return false;
        Interval reach = problem.Columns[column].Enclose(ranges);
        foreach (int index in problem.RowsOf[column])
        {
            if (index == problem.Rows.Length || problem.Rows[index] is not { Length: 1 } row)
                return false;
            double margin = Rounding * Math.Abs(row.Upper);
            if (!new Interval(row.Lower - margin, row.Upper + margin).Contains(row.Values[0] * reach))
                return false;
        }

        return true;
    }

    private bool IsConvexOperation(Column operation, Sides side)
    {
        if (operation.Kind != ColumnKind.Curve)
            return operation.Kind == ColumnKind.Max && side == Sides.Below;
        Interval second = operation.Curve!.Expand(problem.Ranges[operation.Arguments[0]]).Second;
        return side == Sides.Below ? second.Lower >= 0 : second.Upper <= 0;
    }

    private Estimator EstimatorOf(int column, Sides side) => problem.Columns[column].Kind switch
    {
        ColumnKind.Product => new ProductEstimator(problem, column, side),
        ColumnKind.Curve => new CurveEstimator(problem, column, side, keepsTangents: IsConvex),
        ColumnKind.Max => new MaxEstimator(problem, column, side),
        _ => new BinaryEstimator(problem, column, side),
    };
}
