using System.Runtime.InteropServices;

namespace Pincer.Cli.Files;

/// <summary>
/// Standard input, output or error, and the one place where their failures are met. A write never throws, since the work may
/// have files to save yet: the stream notes what went wrong, and drops the rest.
/// </summary>
/// <param name="descriptor">0, 1 or 2.</param>
/// <param name="isScreen">Whether it is a terminal.</param>
internal sealed class StandardStream(int descriptor, bool isScreen) : Stream
{
    private const int BrokenPipe = 32, GetFlags = 1, CloseOnExec = 1;
    private Stream? console;
    private bool isChecked;

    /// <summary>Whether what is written reaches nobody, as after <c>| head</c>, or after a <see cref="Failure"/>.</summary>
    public bool IsLost { get; private set; }

    /// <summary>Why a write failed, unless the reader only left early.</summary>
    public string? Failure { get; private set; }

    public override bool CanRead => descriptor == 0;

    public override bool CanSeek => false;

    public override bool CanWrite => descriptor != 0;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    private Stream ConsoleStream => console ??=
        descriptor == 0 ? Console.OpenStandardInput()
            : descriptor == 1 ? Console.OpenStandardOutput()
            : Console.OpenStandardError();

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        if (IsLost)
            return;
        try
        {
            ThrowIfClosed();
            if (!isScreen && !OperatingSystem.IsWindows())
                buffer = WritePlainly(buffer);
            if (!buffer.IsEmpty)
                ConsoleStream.Write(buffer);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            (IsLost, Failure) = (true, (fault.InnerException ?? fault).Message);
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    /// <exception cref="UsageException">It cannot be read.</exception>
    public override int Read(byte[] buffer, int offset, int count)
    {
        try
        {
            ThrowIfClosed();
            return ConsoleStream.Read(buffer, offset, count);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new UsageException("cannot read standard input: " + (fault.InnerException ?? fault).Message);
        }
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        console?.Dispose();
        base.Dispose(disposing);
    }

    [DllImport("libc", EntryPoint = "write")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern nint Write(int descriptor, ref byte bytes, nint count);

    [DllImport("libc", EntryPoint = "fcntl")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int Control(int descriptor, int command);

    /// <summary>
    /// The runtime takes the number of a closed stream for a pipe of its own. That one closes on exec, as no inherited one does.
    /// </summary>
    private void ThrowIfClosed()
    {
        if (!isChecked && !isScreen && !OperatingSystem.IsWindows() && (Control(descriptor, GetFlags) & CloseOnExec) != 0)
            throw new IOException("it is closed");
        isChecked = true;
    }

    /// <summary>
    /// The console's stream hides a broken pipe, and first sets up the terminal, which is a tenth of a cold solve. So it gets
    /// only what a plain write leaves, which is returned: it knows what each other error calls for.
    /// </summary>
    private ReadOnlySpan<byte> WritePlainly(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty && Write(descriptor, ref MemoryMarshal.GetReference(buffer), buffer.Length) is > 0 and var written)
            buffer = buffer[(int)written..];
        IsLost = !buffer.IsEmpty && Marshal.GetLastSystemError() == BrokenPipe;
        return IsLost ? [] : buffer;
    }
}
