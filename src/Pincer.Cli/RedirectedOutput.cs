using System.Runtime.InteropServices;

namespace Pincer.Cli;

/// <summary>
/// Standard output on Linux when it is a file or a pipe. The console's own stream first sets up the terminal, which is a
/// tenth of a cold solve, so it is used only for what a plain write refuses: it knows what each error calls for.
/// </summary>
internal sealed class RedirectedOutput : Stream
{
    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty && Write(1, ref MemoryMarshal.GetReference(buffer), buffer.Length) is > 0 and var written)
            buffer = buffer[(int)written..];
        if (buffer.IsEmpty)
            return;
        using Stream console = Console.OpenStandardOutput();
        console.Write(buffer);
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    [DllImport("libc", EntryPoint = "write")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern nint Write(int descriptor, ref byte bytes, nint count);
}
