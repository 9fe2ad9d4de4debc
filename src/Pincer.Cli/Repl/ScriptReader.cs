using System.Text;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Repl;

/// <summary>
/// The lines of piped input, in any ending. What is not text, or has no end, is refused before it fills the memory.
/// </summary>
internal sealed class ScriptReader(Stream input) : IDisposable
{
    private readonly StreamReader reader = new(input);
    private bool followsReturn;

    /// <summary>Null at the end.</summary>
    /// <exception cref="UsageException">The input is no script.</exception>
    public string? ReadLine()
    {
        var line = new StringBuilder();
        for (int next; (next = reader.Read()) >= 0;)
        {
            bool endsEarlierLine = followsReturn && next == '\n';
            followsReturn = next == '\r';
            if (endsEarlierLine)
                continue;
            if (next is '\n' or '\r')
                return line.ToString();
            if (next == '\0')
                throw new UsageException("standard input is not text; a script has a statement or a command on each line");
            if (line.Append((char)next).Length > ModelLimits.Default.TextLength)
                throw new UsageException($"a line of standard input has more than {Numbers.Whole(line.Length - 1)} characters");
        }

        return line.Length > 0 ? line.ToString() : null;
    }

    public void Dispose() => reader.Dispose();
}
