using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace Pincer.Formats;

/// <summary>Reads the letters, numbers and names of a <c>.nl</c> file, which are the same in its text and binary forms.</summary>
internal sealed class NlScanner(byte[] bytes, string? file)
{
    private int position = bytes.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? 3 : 0;
    private int tokenStart;

    /// <summary>False in the header, which is text in both forms.</summary>
    public bool IsBinary { get; set; }

    public bool IsBigEndian { get; set; }

    /// <summary>No count in the file can exceed this, since each item takes a byte or more.</summary>
    public int Remaining => bytes.Length - position;

    /// <summary>Whether only blank lines and comments are left.</summary>
    public bool IsAtEnd()
    {
        while (!IsBinary && position < bytes.Length && !HasField())
        {
            int length = bytes.AsSpan(position).IndexOf((byte)'\n');
            position = length < 0 ? bytes.Length : position + length + 1;
        }

        return position == bytes.Length;
    }

    /// <summary>In text: whether the line holds more than spaces and a comment.</summary>
    public bool HasField()
    {
        while (position < bytes.Length && bytes[position] is (byte)' ' or (byte)'\t' or (byte)'\r')
            position++;
        return position < bytes.Length && bytes[position] is not ((byte)'\n' or (byte)'#');
    }

    /// <summary>The character that opens a line.</summary>
    public char Letter() => (char)Take(IsAtEnd() ? int.MaxValue : 1)[0];

    public int Integer()
    {
        if (IsBinary)
            return IsBigEndian ? BinaryPrimitives.ReadInt32BigEndian(Take(4)) : BinaryPrimitives.ReadInt32LittleEndian(Take(4));
        return int.TryParse(Word(), NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int value)
            ? value
            : throw Damaged("expected a whole number");
    }

    public int Short() =>
        !IsBinary
            ? Integer()
            : IsBigEndian ? BinaryPrimitives.ReadInt16BigEndian(Take(2)) : BinaryPrimitives.ReadInt16LittleEndian(Take(2));

    /// <summary>A number of items that are still to come.</summary>
    public int Count() =>
        Integer() is var count && count >= 0 && count <= Remaining
            ? count
            : throw Damaged($"the file cannot hold {count} more items");

    public int Index(int count, string what) =>
        Integer() is var index && index >= 0 && index < count ? index : throw Damaged($"there is no {what} {index}");

    /// <summary>Never NaN.</summary>
    public double Number()
    {
        double value = !IsBinary ? Parse(Word())
            : IsBigEndian ? BinaryPrimitives.ReadDoubleBigEndian(Take(8))
            : BinaryPrimitives.ReadDoubleLittleEndian(Take(8));
        return double.IsNaN(value) ? throw Damaged("expected a number") : value;
    }

    public double FiniteNumber() =>
        Number() is var value && double.IsFinite(value) ? value : throw Damaged("expected a finite number");

    /// <summary>In text, a name is the rest of its line, and may hold spaces.</summary>
    public string Name()
    {
        string name = Encoding.UTF8.GetString(IsBinary ? Take(Count()) : Word());
        while (!IsBinary && HasField() && Word() is [_, ..] word)
            name += " " + Encoding.UTF8.GetString(word);
        return name;
    }

    /// <summary>A line must have its end: without it, the last number may have been cut short.</summary>
    public void EndLine()
    {
        if (IsBinary)
            return;
        if (HasField())
        {
            Word();
            throw Damaged("expected the end of the line");
        }

        int length = bytes.AsSpan(position).IndexOf((byte)'\n');
        position += length >= 0 ? length + 1 : throw EndsEarly("in the middle of a line");
    }

    public FormulaException Damaged(string cause) => Fault(NlCodes.Damaged, $"the .nl file is damaged: {cause}", null);

    public FormulaException EndsEarly(string where)
    {
        tokenStart = position = bytes.Length;
        return Fault(NlCodes.Damaged, $"the .nl file ends {where}", "write it again");
    }

    /// <summary>An error at the last thing read.</summary>
    public FormulaException Fault(string code, string message, string? mend)
    {
        if (IsBinary)
            return new([new(code, $"{message} (at byte {tokenStart})") { File = file, Mend = mend }]);
        ReadOnlySpan<byte> before = bytes.AsSpan(0, tokenStart);
        (int line, int column) = (before.Count((byte)'\n') + 1, tokenStart - before.LastIndexOf((byte)'\n'));
        return new(
            [new(code, message) { File = file, Mend = mend, Line = line, Column = column, Length = position - tokenStart }]);
    }

    private static double Parse(ReadOnlySpan<byte> word) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value
        : Ascii.EqualsIgnoreCase(word, "inf"u8) ? double.PositiveInfinity
        : Ascii.EqualsIgnoreCase(word, "-inf"u8) ? double.NegativeInfinity
        : double.NaN;

    private ReadOnlySpan<byte> Take(int length)
    {
        if (length > Remaining)
            throw EndsEarly("too soon");
        (tokenStart, position) = (position, position + length);
        return bytes.AsSpan(tokenStart, length);
    }

    private ReadOnlySpan<byte> Word()
    {
        HasField();
        int length = 0;
        while (length < Remaining && bytes[position + length] is > (byte)' ' and not (byte)'#')
            length++;
        return Take(Remaining == 0 ? 1 : length);
    }
}
