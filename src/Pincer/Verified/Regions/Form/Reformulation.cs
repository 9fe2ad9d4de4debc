using Pincer.Common;
using Pincer.Expressions;
using Pincer.Intervals;
using Pincer.Verified.Forms;

namespace Pincer.Verified.Regions.Form;

/// <summary>Makes the <see cref="ExtendedProblem"/> of a model on a box.</summary>
internal sealed class Reformulation
{
    private readonly Model model;
    private readonly NormalForm form;
    private readonly ColumnTable table;
    private readonly Algebra algebra;
    private readonly TermTranslator terms;
    private bool isInfeasible, hasUnderestimates;

    private Reformulation(Model model, Interval[] box, Deadline deadline)
    {
        this.model = model;
        VariableTable narrowed = model.Variables with
        {
            Lower = Array.ConvertAll(box, range => range.Lower),
            Upper = Array.ConvertAll(box, range => range.Upper),
        };
        form = NormalFormBuilder.Build(model with { Variables = narrowed }, deadline);
        table = new(narrowed, box);
        algebra = new(table);
        terms = new(form, table, algebra, deadline);
    }

    /// <summary>The bounds as written, with those of integers rounded inward. A range may be empty.</summary>
    public static Interval[] BoxOf(VariableTable variables)
    {
        var box = new Interval[variables.Count];
        for (int variable = 0; variable < box.Length; variable++)
        {
            (double lower, double upper) = (variables.Lower[variable], variables.Upper[variable]);
            box[variable] = variables.IsInteger?[variable] == true ? new(Math.Ceiling(lower), Math.Floor(upper))
                : new(lower, upper);
        }

        return box;
    }

    /// <param name="model">The model as written.</param>
    /// <param name="box">
    /// Within its bounds, whole for its integers, and not empty. Variables that it fixes become constants.
    /// </param>
    /// <param name="onlyRows">If set, the other rows and the objective are left out.</param>
    /// <param name="deadline">Polled on large models.</param>
    public static ExtendedProblem Build(Model model, Interval[] box, bool[]? onlyRows, Deadline deadline) =>
        new Reformulation(model, box, deadline).Build(box, onlyRows);

    /// <summary>The row <c>sum &lt;= 0</c> or <c>sum == 0</c>, from weights that are sure enough.</summary>
    private static LinearRow ToRow(LinearSum sum, bool isEquality, int[] places, int source)
    {
        var columns = new int[sum.Items.Length];
        var values = new double[sum.Items.Length];
        double uncertainty = 0;
        for (int entry = 0; entry < columns.Length; entry++)
        {
            (int column, Interval weight) = sum.Items[entry];
            (columns[entry], values[entry]) = (places[column], weight.Middle);
            if (!weight.IsPoint)
                uncertainty = Math.Max(uncertainty, Rounding.DivideUp((weight - weight.Middle).Magnitude, weight.Mignitude));
        }

        Interval sides = Region.Representable(-sum.Constant);
        return new(columns, values, isEquality ? sides.Lower : double.NegativeInfinity, sides.Upper, uncertainty)
        {
            SideError = Rounding.AddUp(sides.Upper, -sides.Lower),
            Source = source,
        };
    }

    private static LinearSum Renumbered(LinearSum sum, int[] places) =>
        sum with { Items = Array.ConvertAll(sum.Items, item => item with { Term = places[item.Term] }) };

    private ExtendedProblem Build(Interval[] box, bool[]? onlyRows)
    {
        LinearSum[] written = Array.ConvertAll(form.Rows, row => terms[row]);
        LinearSum objective = onlyRows is null ? terms[form.Objective] : LinearSum.Of(0);
        bool hasIntegers = model.Variables.IsInteger is not null;
        ObjectiveLattice? lattice = hasIntegers ? ObjectiveLattice.Find(objective, written, table, model) : null;
        double[]? constantSizes = hasIntegers ? ConstantSizes(box) : null;
        objective = table.WithSureWeights(AsSquares(objective) ?? objective);
        isInfeasible |= objective.Enclose(table.Ranges).IsEmpty;
        var rows = new List<(LinearSum Sum, bool IsEquality, int Source)>();
        for (int row = 0; row < written.Length; row++)
        {
            LinearSum sum = constantSizes is null ? written[row] : IntegerRows.Loosen(written[row], constantSizes[row]);
            if (onlyRows?[row] != false)
                AddRow(rows, sum, row);
        }

        int[] firstPlaces = PlacesOfLiveColumns([objective, .. rows.Select(row => row.Sum)]);
        rows.AddRange(algebra.Identities(column => firstPlaces[column] >= 0).Select(identity => (identity, true, -1)));
        int[] places = PlacesOfLiveColumns([objective, .. rows.Select(row => row.Sum)]);
        int[] live = [.. Enumerable.Range(0, table.Count).Where(column => places[column] >= 0)];
        List<LinearRow> linearRows = [.. rows.Select(row => ToRow(row.Sum, row.IsEquality, places, row.Source))];
        foreach (int column in live.Where(column => table[column].Kind == ColumnKind.Sum))
            linearRows.Add(ToRow(Definition(column), isEquality: true, places, source: -1));
        Column[] columns = Array.ConvertAll(
            live, column => table[column] with { Arguments = Array.ConvertAll(table[column].Arguments, old => places[old]) });
        Interval[] ranges = Array.ConvertAll(live, column => table.Ranges[column]);
        return new(form, columns, ranges, [.. linearRows], ToRow(objective with { Constant = 0 }, false, places, source: -1))
        {
            ObjectiveOffset = objective.Constant.Lower,
            Lattice = lattice,
            HasUnderestimates = hasUnderestimates,
            IsInfeasible = isInfeasible || Array.Exists(ranges, range => range.IsEmpty),
            Sources = terms.Sources.Where(pair => places[pair.Key] >= 0)
                .ToDictionary(pair => places[pair.Key], pair => pair.Value),
            Perspectives = algebra.Perspectives.Where(pair => places[pair.Key] >= 0).ToDictionary(
                pair => places[pair.Key],
                pair => pair.Value with
                {
                    Ratio = places[pair.Value.Ratio],
                    Numerator = Renumbered(pair.Value.Numerator, places),
                }),
        };
    }

    private void AddRow(List<(LinearSum Sum, bool IsEquality, int Source)> rows, LinearSum sum, int row)
    {
        bool isEquality = model.IsEquality[row];
        Interval range = sum.Enclose(table.Ranges);
        LinearSum? rounded = IntegerRows.Round(sum, isEquality, table);
        if (rounded is null || !(range.Lower <= 0) || (isEquality && range.Upper < 0))
        {
            isInfeasible = true;
            return;
        }

        // A row of one column is kept even where the box implies it, since it tells which way that column is held.
        if (sum.IsConstant || (!isEquality && sum.Items.Length > 1 && rounded.Enclose(table.Ranges).Upper <= 0))
            return;
        sum = isEquality || sum.Items.Length == 1
            ? rounded
            : IntegerRows.Round(IntegerRows.Strengthen(rounded, table), false, table)!;
        LinearSum? squares = AsSquares(sum) ?? (isEquality ? AsSquares(sum.Times(-1)) : null);
        if (squares is not null)
            rows.Add((table.WithSureWeights(squares), false, row));
        if (squares is null || isEquality)
            rows.Add((table.WithSureWeights(sum), isEquality, row));
    }

    private LinearSum? AsSquares(LinearSum sum)
    {
        LinearSum? squares = ConvexQuadratics.Underestimate(sum, table, algebra);
        hasUnderestimates |= squares is not null;
        return squares;
    }

    /// <summary>For each row, the sizes of its terms where the variables are nearest to zero.</summary>
    private double[] ConstantSizes(Interval[] box)
    {
        var evaluator = new GraphEvaluator(model.Graph);
        evaluator.Evaluate(Array.ConvertAll(box, range => range.IsPoint ? range.Lower : 0));
        return [.. Enumerable.Range(0, model.RowCount).Select(row => PointCheck.SizeOfTerms(model, evaluator.Cells, row))];
    }

    private LinearSum Definition(int sum)
    {
        SumCollector definition = new SumCollector().AddConstant(table[sum].Constant).Add(sum, -1);
        for (int position = 0; position < table[sum].Arguments.Length; position++)
            definition.Add(table[sum].Arguments[position], table[sum].Weights[position]);
        return definition.ToSum();
    }

    /// <summary>New indices for the columns that are read, or whose domain limits the box; -1 for the others.</summary>
    private int[] PlacesOfLiveColumns(LinearSum[] roots)
    {
        var isLive = new bool[table.Count];
        foreach (LinearSum root in roots)
        {
            foreach (Weighted item in root.Items)
                isLive[item.Term] = true;
        }

        for (int column = table.Count - 1; column >= 0; column--)
        {
            isLive[column] |= column < table.VariableCount || table.Ranges[column].IsEmpty
                || !table[column].IsDefinedOn(table.Ranges);
            foreach (int argument in isLive[column] ? table[column].Arguments : [])
                isLive[argument] = true;
        }

        int count = 0;
        return Array.ConvertAll(isLive, live => live ? count++ : -1);
    }
}
