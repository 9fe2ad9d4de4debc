using System.Text;

namespace Pincer.Cli.Reports;

/// <summary>Writes a file whole or not at all: beside its place first, and then under its name.</summary>
internal static class AtomicFile
{
    /// <summary>Refuses a path that cannot be written, before the work that would be lost.</summary>
    public static void Check(string path)
    {
        if (path.Length == 0 || path.Contains('\0', StringComparison.Ordinal))
            throw new UsageException("a file to write needs a name");
        if (Directory.Exists(path))
            throw new UsageException($"cannot write {path}: it is a folder");
        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
            throw new UsageException($"cannot write {path}: its folder does not exist");
    }

    public static void Write(string path, string text)
    {
        Check(path);
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        try
        {
            var file = new FileInfo(path);
            string target = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
            if (IsDevice(file.FullName) || IsDevice(target))
                File.WriteAllBytes(path, bytes);
            else
                Replace(target, bytes);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new UsageException($"cannot write {path}: {(fault is IOException ? fault.Message : "permission is denied")}");
        }
    }

    /// <summary>A device such as /dev/stdout must be written to, not replaced.</summary>
    private static bool IsDevice(string path) => Path.GetDirectoryName(path) is "/dev" or "/dev/fd";

    private static void Replace(string target, byte[] bytes)
    {
        string draft = Path.Combine(Path.GetDirectoryName(target)!, ".pincer-" + Path.GetRandomFileName());
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
                stream.Write(bytes);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
