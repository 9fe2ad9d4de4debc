using System.Text;

namespace Pincer.Cli.Reports;

/// <summary>A whole solution as one sheet: the objective, the variables, the named formulas, the constraints' slacks.</summary>
internal static class SolutionCsv
{
    public static void Save(string path, Solution solution)
    {
        var rows = new StringBuilder("name,value,kind,index,multiplier,status\r\n");
        Add("objective", solution.Objective, "objective", status: FixedWords.Of(solution.Status));
        foreach ((string name, double value) in solution.Variables)
            Add(name, value, "variable", Index(name));
        foreach ((string name, double value) in solution.Values)
            Add(name, value, "formula");
        foreach ((string name, double value) in solution.Arrays.SelectMany(array => array.Elements))
            Add(name, value, "formula", Index(name));
        foreach (ConstraintResult constraint in solution.Constraints)
            Add(constraint.Name, constraint.Slack, "slack", multiplier: constraint.Multiplier);
        Csv.Save(path, rows.ToString());

        void Add(string name, double value, string kind, string index = "", double multiplier = double.NaN, string status = "") =>
            rows.AppendJoin(
                ',', Csv.Text(name), Numbers.Full(value), kind, Csv.Text(index), Numbers.Full(multiplier), status).Append("\r\n");
    }

    /// <summary>The label of <c>w[AAPL]</c> on its own, for a spreadsheet to look up.</summary>
    private static string Index(string name) =>
        name.IndexOf('[', StringComparison.Ordinal) is > 0 and var open ? name[(open + 1)..^1] : "";
}
