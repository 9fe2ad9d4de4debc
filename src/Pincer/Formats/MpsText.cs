using System.IO.Compression;
using Pincer.Common;
using Pincer.Syntax;

namespace Pincer.Formats;

/// <summary>Gets the text of an MPS file, which may be gzipped whatever its name says.</summary>
internal static class MpsText
{
    private const long LongestString = 1_000_000_000;

    /// <exception cref="FormulaException">It cannot be read, or is too large.</exception>
    public static string Load(string path, long mostBytes, Deadline deadline)
    {
        mostBytes = Math.Min(mostBytes, LongestString);
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            string? text = IsZipped(file) ? Unzip(file, mostBytes, deadline) : TextDecoder.Read(file, path, mostBytes, out _);
            return text ?? throw Fault(MpsCodes.TooLarge, $"the file holds more than {mostBytes} bytes, which is the limit");
        }
        catch (InvalidDataException)
        {
            throw Fault(MpsCodes.Damaged, "the file is gzipped, and its compressed data are damaged");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Fault(
                MpsCodes.Unreadable,
                Directory.Exists(path) ? "this is a folder"
                : fault is FileNotFoundException or DirectoryNotFoundException ? "there is no such file"
                : $"the file cannot be read: {fault.Message}");
        }

        FormulaException Fault(string code, string message) => new([new(code, message) { File = path }]);
    }

    private static bool IsZipped(FileStream file)
    {
        if (!file.CanSeek)
            return false;
        bool hasSignature = file.ReadByte() == 0x1F && file.ReadByte() == 0x8B;
        file.Position = 0;
        return hasSignature;
    }

    /// <summary>Null if it is too large. It is measured first, so that a refusal takes no memory.</summary>
    private static string? Unzip(FileStream file, long mostBytes, Deadline deadline)
    {
        long length = 0;
        using (var measured = new GZipStream(file, CompressionMode.Decompress, leaveOpen: true))
        {
            byte[] piece = new byte[1 << 16];
            for (int read; (read = measured.Read(piece)) > 0;)
            {
                deadline.ThrowIfPassed();
                length += read;
                if (length > mostBytes)
                    return null;
            }
        }
        file.Position = 0;
        using var unzipped = new GZipStream(file, CompressionMode.Decompress);
        byte[] bytes = new byte[length];
        unzipped.ReadExactly(bytes);
        return TextDecoder.Decode(bytes, null, out _);
    }
}
