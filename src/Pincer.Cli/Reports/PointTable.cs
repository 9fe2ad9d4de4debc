namespace Pincer.Cli.Reports;

/// <summary>The answer for people: the scalar variables, the arrays, and the scalar <c>let</c>s.</summary>
internal static class PointTable
{
    private const int MostRows = 40;

    public static void Write(Terminal terminal, Solution solution, int digits)
    {
        var answer = new ShownAnswer(solution);
        Of(answer.Scalars, name => answer[name], digits).Write(terminal);
        if (solution.VariableArrays.Count + solution.Arrays.Count > 0)
            ArrayTables.Write(terminal, answer.Arrays(), digits);
        if (solution.Values.Count > 0)
            Of(solution.Values, digits).Write(terminal);
    }

    public static Table Of(IReadOnlyDictionary<string, double> values, int digits) =>
        Of([.. values.Keys], name => values[name], digits);

    private static Table Of(string[] names, Func<string, double> valueOf, int digits)
    {
        var table = new Table();
        string[] telling = names.Length > MostRows ? Array.FindAll(names, name => valueOf(name) != 0) : names;
        for (int index = 0; index < Math.Min(telling.Length, MostRows); index++)
            table.Add(telling[index], Numbers.Value(valueOf(telling[index]), digits));
        if (telling.Length > MostRows)
            table.Add($"... {Numbers.Whole(names.Length - MostRows)} more; --output FILE.csv and --json give them all");
        else if (telling.Length < names.Length)
            table.Add($"the other {Numbers.Whole(names.Length - telling.Length)} are 0");
        return table;
    }
}
