using Pincer.Formats;
using Pincer.Syntax;

namespace Pincer.Facade;

/// <summary>What each column of a file of cases is for. A column that holds values is never passed over.</summary>
/// <param name="Label">The column that names the cases, or -1.</param>
/// <param name="Values">The columns of values.</param>
/// <param name="Names">What each of those sets, spelled as in the model.</param>
internal sealed record CaseColumns(int Label, int[] Values, string[] Names)
{
    private const string Code = "P803";

    // Under these headings even numbers only name the cases. Pandas leaves the heading of its index empty.
    private static readonly string[] LabelHeadings =
        ["", "#", "CASE", "ID", "INDEX", "LABEL", "NAME", "NO", "NO.", "NR", "RUN", "SCENARIO", "UNNAMED: 0", "YEAR"];

    /// <param name="table">The file.</param>
    /// <param name="known">The model's parameters and variables; null if there is no model, and any heading may be one.</param>
    /// <exception cref="FormulaException">A column of numbers sets nothing, two set the same, or there is no case.</exception>
    public static CaseColumns Of(CsvTable table, IReadOnlyCollection<string>? known)
    {
        int label = -1;
        OrderedDictionary<string, int> columns = [];
        for (int column = 0; column < table.Headers.Count; column++)
        {
            string heading = table.Headers[column];
            int numbers = Enumerable.Range(0, table.RowCount).Count(row => CsvNumber.IsNumber(table.Cell(row, column)));
            bool mayLabel = column == 0 && table.Headers.Count > 1;
            string? name =
                known is not null ? Match(heading, known) : heading == "" || (mayLabel && numbers == 0) ? null : heading;
            if (name is not null)
            {
                if (!columns.TryAdd(name, column))
                    throw Refusal(table, column, $"two columns set `{Wording.Excerpt(name)}`", "remove one");
                continue;
            }

            string? meant = known is null ? null : Meant(heading, known);
            bool holdsQuantities =
                Enumerable.Range(0, table.RowCount).Any(row => table.Cell(row, column) is [>= '0' and <= '9', ..]);
            bool isText = 2 * numbers <= table.RowCount || (mayLabel && numbers < table.RowCount);
            if (mayLabel && LabelHeadings.Contains(CsvTable.Loosely(heading)))
                label = column;
            else if (!isText || (meant is not null && (holdsQuantities || numbers > 0)))
                throw SetsNothing(table, column, meant);
            else if (mayLabel)
                label = column;
        }

        return table.RowCount > 0 && columns.Count > 0
            ? new CaseColumns(label, [.. columns.Values], [.. columns.Keys])
            : throw new FormulaException(
            [
                new(Code, "a file of cases needs a row of the model's names, and a row below it for each case")
                {
                    File = table.Grid.Path,
                },
            ]);
    }

    // An element such as c[2] is known by its array's name.
    private static string? Match(string heading, IReadOnlyCollection<string> known)
    {
        string stem = heading.Split('[')[0].TrimEnd(), indices = heading[stem.Length..].TrimStart();
        string[] alike =
            known.Contains(stem) ? [stem] : [.. known.Where(name => CsvTable.Loosely(name) == CsvTable.Loosely(stem))];
        return alike is [var only] ? only + indices : null;
    }

    // A heading may have a slip in it, or a unit after it.
    private static string? Meant(string heading, IReadOnlyCollection<string> known) =>
        Match(heading.Split(' ', '(', ',', '/')[0], known) ?? Wording.Nearest(heading, known);

    private static FormulaException SetsNothing(CsvTable table, int column, string? meant) => Refusal(
        table,
        column,
        table.Headers[column] == ""
            ? "this column of numbers has no heading"
            : $"the model has no parameter or variable `{Wording.Excerpt(table.Headers[column])}`",
        meant is not null ? $"did you mean `{meant}`?"
        : column == 0 ? "head it with one of the model's names, or with `case` if it names the cases"
        : "head it with one of the model's names, or remove it");

    private static FormulaException Refusal(CsvTable table, int column, string message, string mend) =>
        new([table.At(default, -1, column, message, mend) with { Code = Code }]);
}
