namespace Pincer.Cli.Reports;

/// <summary>
/// A sweep as rows of cells: the headings, and for each case its values, status, guarantee, objective, variables and
/// scalar <c>let</c>s.
/// </summary>
/// <param name="cases">What was swept.</param>
/// <param name="isForPeople">Whether the cells are rounded for a screen, or whole and quoted for CSV.</param>
internal sealed class SweepRows(SweepCases cases, bool isForPeople)
{
    private const int MostVariablesShown = 6;

    /// <summary>Whether a case had variables that the first lacked, which have no column.</summary>
    public bool HasLeftOut { get; private set; }

    /// <summary>
    /// The rows as the solutions come. Cases that could not be built wait for one that can, which names the variables.
    /// </summary>
    public IEnumerable<string[]> Of(IEnumerable<Solution> solutions)
    {
        string[]? variables = null;
        var waiting = new Queue<Solution>();
        int index = 0;
        foreach (Solution solution in solutions)
        {
            waiting.Enqueue(solution);
            if (variables is null && solution.HasPoint)
                yield return Headings(variables = Columns(solution));
            while (variables is not null && waiting.TryDequeue(out Solution? next))
                yield return Row(index++, next, variables);
        }

        if (waiting.Count > 0)
            yield return Headings([]);
        while (waiting.TryDequeue(out Solution? last))
            yield return Row(index++, last, []);
    }

    private string[] Columns(Solution solution)
    {
        IEnumerable<string> variables = isForPeople ? NaturalOrder.Variables(solution.Problem) : solution.Variables.Keys;
        int most = isForPeople ? MostVariablesShown : int.MaxValue;
        return [.. variables.Except(cases.Names).Take(most), .. solution.Values.Keys.Take(most)];
    }

    private string[] Headings(string[] variables) =>
        [.. Label(cases.LabelName), .. cases.Names.Select(Text), "status", "guarantee", "objective", .. variables.Select(Text)];

    private string[] Row(int index, Solution solution, string[] variables)
    {
        // The point of an infeasible or unbounded case is no answer, and in a column of answers it would pass for one.
        bool hasAnswer = solution.Status is not (SolutionStatus.Infeasible or SolutionStatus.Unbounded);
        HasLeftOut |= !isForPeople && solution.Variables.Keys.Except(variables).Except(cases.Names).Any();
        ShownAnswer? shown = isForPeople ? new ShownAnswer(solution) : null;
        return
        [
            .. Label(cases.Label(index)),
            .. cases.Values(index).Select(Number),
            FixedWords.Of(solution.Status),
            FixedWords.Of(solution.Guarantee) ?? "",
            hasAnswer ? Number(shown?.Objective ?? solution.Objective) : "",
            .. variables.Select(name => hasAnswer ? Number(ValueOf(name)) : ""),
        ];

        double ValueOf(string name) => solution.Variables.TryGetValue(name, out double value)
            ? shown?[name] ?? value
            : solution.Values.GetValueOrDefault(name, double.NaN);
    }

    private string[] Label(string? label) => label is null ? [] : [Text(label)];

    private string Text(string text) => isForPeople ? text : Csv.Text(text);

    private string Number(double value) => isForPeople && double.IsFinite(value) ? Numbers.Value(value) : Numbers.Full(value);
}
