namespace Pincer.Cli.Reports;

/// <summary>Names as a person would sort them: x, y; x1, x2, x10.</summary>
internal static class NaturalOrder
{
    public static int Compare(string first, string second)
    {
        int left = 0, right = 0;
        while (left < first.Length && right < second.Length)
        {
            (string one, string other) = (NextPart(first, ref left), NextPart(second, ref right));
            bool areNumbers = char.IsAsciiDigit(one[0]) && char.IsAsciiDigit(other[0]);
            int order = areNumbers && one.Length != other.Length
                ? one.Length - other.Length
                : string.Compare(one, other, StringComparison.OrdinalIgnoreCase);
            if (order != 0)
                return order;
        }

        return left < first.Length ? 1 : right < second.Length ? -1 : string.CompareOrdinal(second, first);
    }

    /// <summary>
    /// A problem's variables as they are printed: as declared, or else sorted, each array keeping its own order.
    /// </summary>
    public static string[] Variables(Problem problem)
    {
        var names = new string[problem.Variables.Count];
        bool isSorted = true;
        for (int index = 0; index < names.Length; index++)
        {
            names[index] = problem.Variables[index];
            isSorted &= index == 0 || !problem.HasUndeclaredVariables || CompareStems(names[index - 1], names[index]) <= 0;
        }

        return isSorted ? names : [.. names.Order(Comparer<string>.Create(CompareStems))];
    }

    private static int CompareStems(string first, string second) => Compare(first.Split('[')[0], second.Split('[')[0]);

    // One character, or a whole run of digits.
    private static string NextPart(string name, ref int position)
    {
        int start = position++;
        while (char.IsAsciiDigit(name[start]) && position < name.Length && char.IsAsciiDigit(name[position]))
            position++;
        return name[start..position];
    }
}
