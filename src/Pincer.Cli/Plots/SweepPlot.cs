using OxyPlot;
using OxyPlot.Axes;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Plots;

/// <summary>
/// Columns of a sweep against one another, with a curve for each setting of the names after the first. Unless told otherwise:
/// the objective and the scalar <c>let</c>s against the first name, and two such <c>let</c>s against each other, as a front.
/// </summary>
/// <param name="cases">What is swept.</param>
/// <param name="across">The column or formula along the bottom, or null.</param>
/// <param name="heights">Those to draw against it, if any.</param>
internal sealed class SweepPlot(SweepCases cases, string? across, string[] heights)
{
    private const string Objective = "objective";
    private const int MostInLegend = 12, MostMarked = 60, MostFormulas = 5, MostPoints = 5000, LongestTitle = 60;

    // For each case that has ended, the columns that are drawn; null for one that is not optimal.
    private readonly List<double[]?> rows = [];
    private string[]? columns;

    private string Across => across ?? cases.Names[0];

    /// <summary>Refuses a column that the sweep will not have, before it is run.</summary>
    public void Check(Problem problem)
    {
        foreach (string column in heights.Append(Across).Where(column => column != Objective && !cases.Names.Contains(column)))
        {
            try
            {
                Problem first = cases.Names.Zip(cases.Values(0)).Aggregate(
                    problem, (each, setting) =>
                        each.WithParameter(setting.First, double.IsNaN(setting.Second) ? 0 : setting.Second));
                if (!first.Variables.Contains(column))
                    first.Expand(column);
            }
            catch (FormulaException fault)
            {
                throw new UsageException($"cannot draw '{column}': {UsageException.Of(fault).Message}");
            }
        }
    }

    /// <summary>Notes the next case.</summary>
    public void Add(Solution solution)
    {
        if (solution.Status != SolutionStatus.Optimal)
        {
            rows.Add(null);
            return;
        }

        columns ??= [Across, .. heights is []
            ? solution.Values.Keys.Take(MostFormulas).Prepend(Objective).Except([Across])
            : heights];
        rows.Add(Array.ConvertAll(columns, column => ValueOf(column, solution)));
    }

    public void Save(string path)
    {
        columns ??= [Across, heights.FirstOrDefault(Objective)];
        int[] drawn =
            [.. Enumerable.Range(1, columns.Length - 1).Where(column => column == 1 || heights is not [] || Varies(column))];
        List<Chart> charts = [.. drawn.Select(column => Draw(0, column))];
        if (across is null && heights is [] && drawn is [_, var first, var second])
            charts.Insert(0, Draw(first, second));
        new Figure($"{Numbers.Count(rows.Count, "case")} over {Words.List(cases.Names)}").Flow(charts).Save(path);
    }

    private double ValueOf(string column, Solution solution)
    {
        try
        {
            return cases.Names.Contains(column) ? Setting(rows.Count, column)
                : solution.Variables.TryGetValue(column, out double value)
                    || solution.Values.TryGetValue(column, out value) ? value
                : column == Objective ? solution.Objective
                : solution.Evaluate(column);
        }
        catch (FormulaException)
        {
            // An element may be missing from a case whose arrays are shorter.
            return double.NaN;
        }
    }

    private double Setting(int index, string name) =>
        cases.Values(index)[cases.Names.Index().First(each => each.Item == name).Index];

    private double Cell(int index, int column) =>
        rows[index]?[column] ?? (cases.Names.Contains(columns![column]) ? Setting(index, columns[column]) : double.NaN);

    private bool Varies(int column) =>
        Extent.Of(rows.Select((_, index) => Cell(index, column))) is var range && range.Width > 1e-6 * Math.Abs(range.Middle);

    private Chart Draw(int x, int y)
    {
        int[] kept = [.. Enumerable.Range(0, rows.Count).Where(index => index % (1 + rows.Count / MostPoints) == 0)];
        var chart = new Chart(SafeText.Shorten($"{columns![y]} against {columns[x]}", LongestTitle)) { Height = 360 };
        double[] settings = [.. kept.Select(index => Cell(index, x)).Where(double.IsFinite).Distinct().Order()];
        if (cases.Names.Contains(columns[x]) && IsGeometric(settings))
            chart.LogarithmicAxis(columns[x], Extent.Of(settings));
        else
            chart.Axis(AxisPosition.Bottom, columns[x], Extent.Of(settings).Padded(0.06));
        LinearAxis up = chart.Axis(AxisPosition.Left, columns[y], Extent.Of(kept.Select(index => Cell(index, y))).Padded(0.1));
        Chart.Rule(up);

        // A curve runs along the name at the bottom, or else along the first.
        string leading = cases.Names.Contains(columns[x]) ? columns[x] : cases.Names[0];
        IGrouping<string, int>[] curves =
            [.. kept.OrderBy(index => Setting(index, leading)).GroupBy(index => Others(index, leading))];
        if (curves.Length > kept.Length / 2)
            chart.Marks(kept.Select(Place), null, MarkerType.Circle, Chart.Inside);
        else
            DrawCurves(chart, curves, Place);
        double floor = new Extent(up.Minimum, up.Maximum).At(0.02);
        IEnumerable<DataPoint> failures =
            kept.Where(index => rows[index] is null).Select(index => new DataPoint(Cell(index, x), floor));
        chart.Marks(failures, "not optimal", MarkerType.Cross, Chart.Outside);
        if (cases.LabelName is not null || leading != columns[x])
            NameCases(chart, Array.FindAll(kept, index => Place(index).IsDefined()), leading, Place);
        return chart;

        DataPoint Place(int index) => new(Cell(index, x), Cell(index, y));
    }

    /// <summary>Says which case a point is, for the ends and as many others as there is room for.</summary>
    private void NameCases(Chart chart, int[] drawn, string leading, Func<int, DataPoint> place)
    {
        chart.KeepClear(drawn.Take(MostMarked).Select(place));
        int step = cases.LabelName is null ? 1 + drawn.Length / MostInLegend : 1 + drawn.Length / MostMarked;
        foreach (int index in drawn.TakeLast(1).Concat(drawn.SkipLast(1).Where((_, order) => order % step == 0)))
        {
            string name = cases.Label(index) ?? $"{leading} = {Numbers.Value(Setting(index, leading))}";
            chart.Label(name, OxyColors.DimGray, [place(index)], Labels.AnySide);
        }
    }

    private string Others(int index, string leading) => string.Join(
        ", ", cases.Names.Where(name => name != leading).Select(name => name + " = " + Numbers.Value(Setting(index, name), 10)));

    /// <summary>Whether rising values span decades and crowd at the low end, as 1, 2, 5, 10, 20, 50 do.</summary>
    private static bool IsGeometric(double[] values) =>
        values is [> 0 and var least, _, _, .., var most] && most >= 50 * least && values[(values.Length - 1) / 2] <= most / 8;

    private static void DrawCurves(Chart chart, IGrouping<string, int>[] curves, Func<int, DataPoint> place)
    {
        for (int index = 0; index < curves.Length; index++)
        {
            double share = (double)index / Math.Max(curves.Length - 1, 1);
            OxyColor colour = share < 0.5
                ? OxyColor.Interpolate(Chart.Inside, Chart.Boundary, 2 * share)
                : OxyColor.Interpolate(Chart.Boundary, OxyColor.FromRgb(230, 159, 0), 2 * share - 1);
            bool isNamed = curves.Length > 1 && (curves.Length <= MostInLegend || index == 0 || index == curves.Length - 1);
            chart.Lines([curves[index].Select(place)], isNamed ? curves[index].Key : null, colour, 2);
            chart.KeepClearOfLine([.. curves[index].Select(place)]);
            if (curves[index].Count() <= MostMarked)
                chart.Marks(curves[index].Select(place), null, MarkerType.Circle, colour, 3.5);
        }
    }
}
