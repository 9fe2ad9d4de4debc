using System.Text;

namespace Pincer.Cli.Files;

/// <summary>The one way that the tool writes a file: never over its own input, and whole or not at all.</summary>
internal static class OutputFile
{
    // Held while a draft lies on the disk.
    private static readonly Lock Drafting = new();

    /// <summary>Refuses a path that cannot be written, before the work that would be lost.</summary>
    public static void Check(string path)
    {
        if (path.Length == 0 || path.Contains('\0', StringComparison.Ordinal))
            throw new UsageException("a file to write needs a name");
        if (Directory.Exists(path))
            throw new UsageException($"cannot write {path}: it is a folder");
        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
            throw new UsageException($"cannot write {path}: its folder does not exist");
        if (!Path.Exists(path))
            Attempt(path, () => WithDraft(FileIdentity.Resolve(path), draft => File.WriteAllBytes(draft, [])));
    }

    /// <summary>Refuses to write over a file that the work reads, or to write one file twice.</summary>
    /// <param name="outputs">Null for one that was not asked for.</param>
    /// <param name="inputs">Listed only if there is an output.</param>
    public static void CheckApart(IEnumerable<string?> outputs, IEnumerable<string> inputs)
    {
        string[] paths = [.. outputs.OfType<string>().Where(path => !IsDevice(path))];
        if (paths is [var first, var second] && FileIdentity.AreSame(first, second))
            throw new UsageException($"cannot write both the sheet and the plot to {second}; give each its own file");
        foreach (string input in paths is [] ? [] : inputs.Where(File.Exists))
        {
            if (Array.Find(paths, path => FileIdentity.AreSame(path, input)) is { } clash)
            {
                string what = Path.GetFullPath(clash) == Path.GetFullPath(input) ? "it is" : $"it is {input},";
                throw new UsageException($"cannot write {clash}: {what} an input, which would be lost; choose another name");
            }
        }
    }

    public static void Write(string path, string text)
    {
        Check(path);
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        Attempt(path, () =>
        {
            if (!TryWriteThrough(path, bytes))
                Replace(FileIdentity.Resolve(path), bytes);
        });
    }

    /// <summary>For a process that is about to be ended: lets the write in hand finish, and no other begin.</summary>
    public static void StopWriting() => Drafting.Enter();

    private static void Attempt(string path, Action write)
    {
        try
        {
            write();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            string cause = fault is IOException ? fault.Message.Split(" : '")[0] : "permission is denied";
            throw new UsageException($"cannot write {path}: {cause}");
        }
    }

    private static bool IsDevice(string path) =>
        IsInDeviceFolder(Path.GetFullPath(path)) || IsInDeviceFolder(FileIdentity.Resolve(path));

    private static bool IsInDeviceFolder(string fullPath) =>
        Path.GetDirectoryName(fullPath) is "/dev" or "/dev/fd" or "/dev/pts"
            || fullPath.StartsWith("/proc/", StringComparison.Ordinal);

    /// <summary>A pipe or a device such as /dev/stdout must be written to, not replaced. False for any other file.</summary>
    private static bool TryWriteThrough(string path, byte[] bytes)
    {
        if (!IsDevice(path) && !File.Exists(FileIdentity.Resolve(path)))
            return false;
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        if (stream.CanSeek && !IsDevice(path))
            return false;
        if (stream.CanSeek)
            stream.Seek(0, SeekOrigin.End);
        stream.Write(bytes);
        return true;
    }

    private static void Replace(string target, byte[] bytes) => WithDraft(target, draft =>
    {
        using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
        {
            if (!OperatingSystem.IsWindows() && File.Exists(target))
                File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
            stream.Write(bytes);
            stream.Flush(flushToDisk: true);
        }

        File.Move(draft, target, overwrite: true);
    });

    /// <summary>Lends a path beside the target, and leaves nothing there.</summary>
    private static void WithDraft(string target, Action<string> use)
    {
        string draft = Path.Combine(Path.GetDirectoryName(target)!, ".pincer-" + Path.GetRandomFileName());
        lock (Drafting)
        {
            try
            {
                use(draft);
            }
            finally
            {
                File.Delete(draft);
            }
        }
    }
}
