using System.Globalization;

namespace Pincer.Formats;

/// <summary>Which characters a cell allows to be the decimal mark.</summary>
[Flags]
internal enum DecimalMarks : byte { None = 0, Point = 1, Comma = 2, Either = Point | Comma }

/// <summary>Numbers as spreadsheets write them: <c>1,5</c>, <c>7.5%</c>, <c>$1,200.50</c>, <c>1 200</c>, <c>(300)</c>.</summary>
internal static class CsvNumber
{
    private const int Longest = 400;

    public static bool IsNumber(ReadOnlySpan<char> cell) => Marks(cell) != DecimalMarks.None;

    /// <summary>The marks with which the cell is a number.</summary>
    public static DecimalMarks Marks(ReadOnlySpan<char> cell) =>
        (double.IsNaN(Read(cell, '.')) ? 0 : DecimalMarks.Point) | (double.IsNaN(Read(cell, ',')) ? 0 : DecimalMarks.Comma);

    /// <summary>The cell's number when <paramref name="mark"/> is the decimal mark, or NaN.</summary>
    public static double Read(ReadOnlySpan<char> cell, char mark) => Read(cell, mark, out _);

    public static bool IsMoney(ReadOnlySpan<char> cell) =>
        !double.IsNaN(Read(cell, '.', out string? currency)) && currency is not null;

    private static double Read(ReadOnlySpan<char> cell, char mark, out string? currency)
    {
        currency = null;
        if (cell.Length is 0 or > Longest)
            return double.NaN;

        // A currency may stand on either side of the sign or the brackets, and accounts write its zero as a dash.
        cell = Currencies.Trim(cell, ref currency);
        if (currency is not null && (cell is "-" or "–" or "−"))
            return 0;
        bool isNegative = cell is ['(', .., ')'];
        if (isNegative)
        {
            cell = Currencies.Trim(cell[1..^1], ref currency);
        }
        else if (cell is ['+' or '-' or '−' or '–', ..])
        {
            isNegative = cell[0] != '+';
            cell = Currencies.Trim(cell[1..], ref currency);
        }
        else if (cell is [.., >= '0' and <= '9', '-'])
        {
            // Ledgers put the sign last.
            isNegative = true;
            cell = cell[..^1];
        }

        bool isPercentage = cell is [.., '%'];
        cell = isPercentage ? cell[..^1].TrimEnd() : cell;
        double size = IsInfinity(cell) ? double.PositiveInfinity : ReadUnsigned(cell, mark, isPercentage);
        return isNegative ? -size : size;
    }

    private static bool IsInfinity(ReadOnlySpan<char> cell) =>
        cell is "∞" || cell.Equals("inf", StringComparison.OrdinalIgnoreCase)
            || cell.Equals("infinity", StringComparison.OrdinalIgnoreCase);

    private static double ReadUnsigned(ReadOnlySpan<char> cell, char mark, bool isPercentage)
    {
        Span<char> plain = stackalloc char[cell.Length + 16];
        int position = 0, length = 0, group = 0, groups = 0;
        char grouping = '\0';
        for (; position < cell.Length && cell[position] != mark && cell[position] is not ('e' or 'E'); position++)
        {
            char character = cell[position];
            if (char.IsAsciiDigit(character))
            {
                (plain[length++], group) = (character, group + 1);
                continue;
            }

            // Groups of three follow a first of one to three digits that does not begin with 0.
            bool isGrouping = character is '.' or ',' or ' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '’';
            if (!isGrouping || (groups == 0 ? group is 0 or > 3 || plain[0] == '0' : group != 3 || character != grouping))
                return double.NaN;
            (grouping, group, groups) = (character, 0, groups + 1);
        }

        if (groups > 0 && group != 3)
            return double.NaN;
        if (position < cell.Length && cell[position] == mark)
        {
            plain[length++] = '.';
            for (position++; position < cell.Length && char.IsAsciiDigit(cell[position]); position++)
                plain[length++] = cell[position];
        }

        int exponent = 0;
        if (position < cell.Length
            && (groups > 0 || cell[position] is not ('e' or 'E') || !TryReadExponent(cell[(position + 1)..], out exponent)))
            return double.NaN;

        // Moving the exponent gives the double nearest to 7.5%, as dividing by 100 might not.
        if ((exponent -= isPercentage ? 2 : 0) != 0 && length > 0)
        {
            plain[length++] = 'e';
            exponent.TryFormat(plain[length..], out int written, default, CultureInfo.InvariantCulture);
            length += written;
        }

        return double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number)
            ? number
            : double.NaN;
    }

    private static bool TryReadExponent(ReadOnlySpan<char> text, out int exponent)
    {
        bool isRead = short.TryParse(
            text is ['−', ..] ? "-" + text[1..].ToString() : text,
            NumberStyles.AllowLeadingSign,
            CultureInfo.InvariantCulture,
            out short small);
        exponent = small;
        return isRead;
    }
}
