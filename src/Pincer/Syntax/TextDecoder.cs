using System.Text;
using System.Text.Unicode;

namespace Pincer.Syntax;

/// <summary>Turns the bytes of a model or a CSV file into text, whichever way it was saved.</summary>
internal static class TextDecoder
{
    private const int Western = 1252, Cyrillic = 1251;

    /// <summary>Reads a file; null when it has more than <paramref name="mostBytes"/>.</summary>
    /// <exception cref="Refusal">It cannot be read.</exception>
    public static string? Load(string path, long mostBytes, out Diagnostic? warning)
    {
        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            return Read(stream, path, mostBytes, out warning);
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            string cause = Directory.Exists(path) ? "it is a folder"
                : error is UnauthorizedAccessException ? "permission is denied"
                : error is FileNotFoundException or DirectoryNotFoundException or ArgumentException ? "there is no such file"
                : error.Message;
            throw new Refusal(Fault.UnreadableFile, default, $"cannot read `{Wording.Excerpt(path, 260)}`: {cause}");
        }
    }

    /// <summary>Reads a stream to its end; null when it has more than <paramref name="mostBytes"/>.</summary>
    public static string? Read(Stream stream, string? file, long mostBytes, out Diagnostic? warning)
    {
        warning = null;
        mostBytes = Math.Min(mostBytes, 1_000_000_000);
        long expected = stream.CanSeek ? stream.Length - stream.Position : 0;
        if (expected > mostBytes)
            return null;
        var bytes = new byte[expected > 0 ? expected + 1 : 4096];
        int count = 0;
        for (int read; (read = stream.Read(bytes, count, bytes.Length - count)) > 0;)
        {
            if ((count += read) > mostBytes)
                return null;
            if (count == bytes.Length)
                Array.Resize(ref bytes, (int)Math.Min(2L * count, mostBytes + 1));
        }

        RefuseWorkbook(bytes.AsSpan(0, count));
        return Decode(bytes.AsSpan(0, count), file, out warning);
    }

    /// <summary>The text, with a warning when its encoding had to be guessed.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes, string? file, out Diagnostic? warning)
    {
        warning = null;
        (Encoding? encoding, int mark) = bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            _ => (UnmarkedUtf16(bytes) ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : null), 0),
        };
        if (encoding is not null)
            return encoding.GetString(bytes[mark..]);

        int page = ReadsAsCyrillic(bytes) ? Cyrillic : Western;
        string message =
            $"the file is not UTF-8, and is read as {(page == Cyrillic ? "Windows-1251 (Cyrillic)" : "Windows-1252 (Western)")}";
        warning =
            new(DiagnosticList.Code(Fault.GuessedEncoding), message) { IsWarning = true, File = file, Mend = "save it as UTF-8" };
        return CodePagesEncodingProvider.Instance.GetEncoding(page)!.GetString(bytes);
    }

    // Excel and LibreOffice save a zip archive, and older Excel a compound file.
    private static void RefuseWorkbook(ReadOnlySpan<byte> bytes)
    {
        if (bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            throw new Refusal(
                Fault.UnreadableFile,
                default,
                "this is a workbook or another packed file, not text",
                "save each sheet as CSV (File, Save As), and read that from a model with `csv(\"sheet.csv\", \"column\")`");
        }
    }

    // Digits, signs and spaces leave a zero in every other byte.
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> sample = bytes[..Math.Min(bytes.Length, 4096)];
        if (bytes.Length % 2 != 0 || !sample.Contains((byte)0))
            return null;
        int lean = 0;
        for (int position = 0; position < sample.Length; position++)
            lean += sample[position] != 0 ? 0 : position % 2 == 0 ? -1 : 1;
        return Math.Abs(lean) * 10 < sample.Length ? null : lean > 0 ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    // Accented letters stand among Latin ones, while Cyrillic letters make up whole words.
    private static bool ReadsAsCyrillic(ReadOnlySpan<byte> bytes)
    {
        long lean = 0;
        int latin = 0, high = 0, signs = 0;
        for (int position = 0; position <= bytes.Length; position++)
        {
            byte next = position < bytes.Length ? bytes[position] : default;
            if (char.IsAsciiLetter((char)next))
            {
                latin++;
            }
            else if (next is 0xD7 or 0xF7 or 0xB2 or 0xB3)
            {
                // Either × ÷ ² ³ or a Cyrillic letter.
                signs++;
            }
            else if (next >= 0xC0)
            {
                high++;
            }
            else
            {
                lean += high > 0 && (latin == 0 || high > latin + 1) ? high + signs : -2 * (high + signs);
                latin = high = signs = 0;
            }
        }

        return lean > 0;
    }
}
