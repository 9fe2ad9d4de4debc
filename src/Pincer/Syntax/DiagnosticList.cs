using System.Globalization;
using Pincer.Common;

namespace Pincer.Syntax;

/// <summary>Collects what is wrong with one text, and turns spans into lines and columns.</summary>
internal sealed class DiagnosticList(string text, string? file)
{
    public const int MostErrors = 50, MostWarningsOfAKind = 10;

    private readonly List<Entry> entries = [];
    private List<int>? lineStarts;
    private Dictionary<int, string>? lines;
    private int errorCount;

    public bool HasErrors => errorCount > 0;

    /// <summary>Whether reading should stop: more errors would help nobody, or a limit has been passed.</summary>
    public bool IsFull { get; private set; }

    public static string Code(Fault fault) => "P" + ((int)fault).ToString("000", CultureInfo.InvariantCulture);

    public DiagnosticList Copy()
    {
        var copy = new DiagnosticList(text, file) { errorCount = errorCount, IsFull = IsFull };
        copy.entries.AddRange(entries);
        return copy;
    }

    public void Add(Refusal refusal)
    {
        if (refusal.IsConsequence)
            return;
        Add(refusal.Elsewhere ?? Locate(refusal.Fault, refusal.Span, refusal.Message, refusal.Mend), refusal.Span);
    }

    public void Warn(Fault fault, TextSpan span, string message, string? mend = null) =>
        Add(Locate(fault, span, message, mend) with { IsWarning = true }, span);

    /// <summary>Adds a diagnostic that has its place already, in the order of <paramref name="cause"/>.</summary>
    public void Add(Diagnostic diagnostic, TextSpan cause = default)
    {
        int alike = 0;
        foreach (Entry entry in entries)
        {
            if (entry.Diagnostic.Code != diagnostic.Code)
                continue;
            if (entry.Diagnostic == diagnostic || (diagnostic.IsWarning && ++alike == MostWarningsOfAKind))
                return;
        }

        if (!diagnostic.IsWarning)
        {
            if (errorCount == MostErrors)
                return;
            IsFull |= ++errorCount == MostErrors || diagnostic.Code == Code(Fault.Limit);
        }

        entries.Add(new(diagnostic, cause.Start));
    }

    /// <summary>The errors in the order of the text, and then the warnings.</summary>
    public Diagnostic[] Sorted()
    {
        if (entries.Count == 0)
            return [];
        IEnumerable<Entry> sorted = entries.OrderBy(entry => entry.Diagnostic.IsWarning).ThenBy(entry => entry.Order);
        return [.. sorted.Select(entry => entry.Diagnostic)];
    }

    public void ThrowIfErrors()
    {
        if (HasErrors)
            throw new FormulaException(Sorted());
    }

    public int LineOf(TextSpan span)
    {
        lineStarts ??= FindLineStarts();
        int index = lineStarts.BinarySearch(span.Start);
        return index >= 0 ? index + 1 : ~index;
    }

    private Diagnostic Locate(Fault fault, TextSpan span, string message, string? mend)
    {
        var diagnostic = new Diagnostic(Code(fault), message) { File = file, Mend = mend };
        if (span == default || span.End > text.Length)
            return diagnostic;
        int line = LineOf(span), lineEnd = text.AsSpan(span.Start, span.Length).IndexOfAny('\r', '\n');
        int column = span.Start - lineStarts![line - 1] + 1;
        int length = lineEnd > 0 ? lineEnd : span.Length;
        return diagnostic with { Line = line, Column = column, Length = length, SourceLine = TextOf(line) };
    }

    // A line may be the whole of a long text, so its faults share one copy.
    private string TextOf(int line)
    {
        if (!(lines ??= []).TryGetValue(line, out string? found))
        {
            int end = line < lineStarts!.Count ? lineStarts[line] : text.Length;
            lines[line] = found = text[lineStarts[line - 1]..end].TrimEnd('\r', '\n');
        }

        return found;
    }

    private List<int> FindLineStarts()
    {
        List<int> starts = [0];
        for (int position = 0; position < text.Length; position++)
        {
            if (text[position] == '\n' || (text[position] == '\r' && !text.AsSpan(position + 1).StartsWith('\n')))
                starts.Add(position + 1);
        }

        return starts;
    }

    private sealed record Entry(Diagnostic Diagnostic, int Order);
}
