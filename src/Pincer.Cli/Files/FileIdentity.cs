using System.Runtime.InteropServices;
using System.Text;

namespace Pincer.Cli.Files;

/// <summary>Whether two paths lead to one file, through any links. The file need not exist yet.</summary>
internal static class FileIdentity
{
    private const int MostLinks = 40;

    public static bool AreSame(string first, string second)
    {
        if (Inode(first) is { } one && Inode(second) is { } other)
            return one == other;
        StringComparison comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        return string.Equals(Resolve(first), Resolve(second), comparison);
    }

    /// <summary>The full path, with every symbolic link on the way followed.</summary>
    public static string Resolve(string path) => Resolve(Path.GetFullPath(path), MostLinks);

    private static string Resolve(string fullPath, int linksLeft)
    {
        if (Path.GetDirectoryName(fullPath) is not { } parent)
            return fullPath;
        string folder = Resolve(parent, linksLeft), place = Path.Combine(folder, Path.GetFileName(fullPath));
        return linksLeft > 0 && new FileInfo(place).LinkTarget is { } target
            ? Resolve(Path.GetFullPath(target, folder), linksLeft - 1)
            : place;
    }

    /// <summary>What hard links share, which .NET does not tell. The offsets are those of Linux's <c>struct statx</c>.</summary>
    private static (ulong Device, ulong Number)? Inode(string path)
    {
        const int CurrentFolder = -100, WantInode = 0x100, Size = 256, InodeOffset = 32, DeviceOffset = 136;
        var status = new byte[Size];
        try
        {
            return OperatingSystem.IsLinux()
                && Statx(CurrentFolder, Encoding.UTF8.GetBytes(path + "\0"), 0, WantInode, status) == 0
                ? (BitConverter.ToUInt64(status, DeviceOffset), BitConverter.ToUInt64(status, InodeOffset))
                : null;
        }
        catch (EntryPointNotFoundException)
        {
            return null;
        }
    }

    [DllImport("libc", EntryPoint = "statx")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int Statx(int folder, byte[] path, int flags, uint mask, [Out] byte[] status);
}
