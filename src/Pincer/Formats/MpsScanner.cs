using System.Globalization;
using Pincer.Common;
using Pincer.Syntax;

namespace Pincer.Formats;

/// <summary>
/// Cuts an MPS file into lines and fields. In the free form blanks part the fields. In the fixed form each has its columns, so a
/// name may hold blanks. Empty fields are left out in both.
/// </summary>
internal sealed class MpsScanner(string text, string? path, bool isFixed, Deadline deadline)
{
    private const int MostFields = 7;
    private const int LinesPerClockReading = 4096;
    private const int LongestQuote = 60;
    private const int LongestShownLine = 400;

    /// <summary>From this size on, a bound or a side is infinite.</summary>
    private const double Infinite = 1e20;

    private readonly TextSpan[] fields = new TextSpan[MostFields];
    private int lineStart;
    private int lineLength;
    private int nextLine;

    public int LineNumber { get; private set; }

    public int FieldCount { get; private set; }

    /// <summary>Whether the line starts in its first column, as a section's heading does.</summary>
    public bool IsFlushLeft => !char.IsWhiteSpace(text[lineStart]);

    private ReadOnlySpan<char> Line => text.AsSpan(lineStart, lineLength);

    /// <summary>Where each field of the fixed form starts, and then where the last one ends.</summary>
    private static ReadOnlySpan<int> FixedColumns => [1, 4, 14, 24, 39, 49, 72];

    public ReadOnlySpan<char> this[int field] => Line.Slice(fields[field].Start, fields[field].Length);

    /// <summary>Goes to the next line that is neither blank nor a comment.</summary>
    public bool MoveNext()
    {
        while (nextLine < text.Length)
        {
            lineStart = nextLine;
            int length = text.AsSpan(lineStart).IndexOfAny('\n', '\r');
            lineLength = length < 0 ? text.Length - lineStart : length;
            nextLine = lineStart + lineLength + (text.AsSpan(lineStart + lineLength).StartsWith("\r\n") ? 2 : 1);
            if (++LineNumber % LinesPerClockReading == 0)
                deadline.ThrowIfPassed();
            FieldCount = 0;
            if (Line is [] or ['*', ..])
                continue;
            if (isFixed && !IsFlushLeft)
                SplitByColumns();
            else
                SplitAtBlanks();
            if (FieldCount > 0)
                return true;
        }
        return false;
    }

    /// <summary>Drops a field and all after it.</summary>
    public void EndLineAt(int field) => FieldCount = field;

    public bool Is(int field, string keyword) => this[field].Equals(keyword, StringComparison.OrdinalIgnoreCase);

    public string Keyword(int field) => this[field].Length > LongestQuote ? "" : this[field].ToString().ToUpperInvariant();

    public string Quote(int field) => $"`{Wording.Excerpt(this[field].ToString(), LongestQuote)}`";

    public double Coefficient(int field) =>
        Number(field) is var value && double.IsFinite(value) ? value : throw Damaged(field, $"{Quote(field)} is not finite");

    public double Side(int field) =>
        Number(field) is var value && Math.Abs(value) < Infinite ? value : Math.CopySign(double.PositiveInfinity, value);

    public FormulaException Damaged(int field, string cause, string? mend = null) =>
        new([At(field, MpsCodes.Damaged, cause) with { Mend = mend }]);

    /// <summary>A diagnostic that points at a field, or past the last one.</summary>
    public Diagnostic At(int field, string code, string message) => new(code, message)
    {
        File = path,
        Line = Math.Max(LineNumber, 1),
        Column = 1 + (field < FieldCount ? fields[field].Start : Line.TrimEnd().Length),
        Length = field < FieldCount ? fields[field].Length : 1,
        SourceLine = lineLength <= LongestShownLine ? Line.ToString() : null,
    };

    private double Number(int field)
    {
        ReadOnlySpan<char> word = this[field];
        if (double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && !double.IsNaN(value))
            return value;

        // Fortran writes 1.5D+3.
        string other = Keyword(field).Replace('D', 'E').Replace("INFINITY", "INF").Replace("INF", "1E999");
        if (double.TryParse(other, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && !double.IsNaN(value))
            return value;
        throw Damaged(field, $"{Quote(field)} is not a number", word.Contains(',') ? "write a decimal point" : null);
    }

    private void SplitAtBlanks()
    {
        ReadOnlySpan<char> line = Line;
        for (int place = 0; place < line.Length && FieldCount < MostFields; place++)
        {
            int start = place;
            while (place < line.Length && !char.IsWhiteSpace(line[place]))
                place++;
            if (place > start)
                fields[FieldCount++] = new TextSpan(start, place - start);
        }
    }

    private void SplitByColumns()
    {
        for (int field = 0; field + 1 < FixedColumns.Length && FixedColumns[field] < lineLength; field++)
        {
            int start = FixedColumns[field], end = Math.Min(FixedColumns[field + 1], lineLength);

            // A word across a border would be read as two.
            if (!char.IsWhiteSpace(Line[start - 1]) && !char.IsWhiteSpace(Line[start]))
                throw Damaged(Math.Max(FieldCount - 1, 0), $"a field of the fixed form runs past column {start}");
            ReadOnlySpan<char> word = Line[start..end].TrimStart();
            if (!word.IsEmpty)
                fields[FieldCount++] = new TextSpan(end - word.Length, word.TrimEnd().Length);
        }
    }
}
