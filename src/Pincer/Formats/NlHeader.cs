namespace Pincer.Formats;

/// <summary>The ten lines that open a <c>.nl</c> file, as laid out in D. M. Gay's "Writing .nl Files".</summary>
internal sealed class NlHeader
{
    /// <summary>Reads the header, and leaves the scanner set for the file's form.</summary>
    public NlHeader(NlScanner scanner)
    {
        char form = scanner.IsAtEnd() ? ' ' : scanner.Letter();
        if (form is not ('g' or 'b'))
            throw scanner.Fault(NlCodes.Damaged, "this is not a .nl file, which begins with 'g' (text) or 'b' (binary)", null);
        Options = new int[scanner.HasField() ? scanner.Index(10, "header with this number of options:") : 0];
        foreach (ref int option in Options.AsSpan())
            option = scanner.Integer();
        if (Options is [_, 3, ..])
            BoundTolerance = scanner.Number();
        while (scanner.HasField() && scanner.Name().Length > 0)
            continue;
        scanner.EndLine();

        int[] sizes = Line(scanner, 3);
        (Variables, Constraints, Objectives) = (sizes[0], sizes[1], sizes[2]);
        Line(scanner, 2);
        Line(scanner, 2);
        int[] nonlinear = Line(scanner, 2);
        int arithmetic = Line(scanner, 2)[2];
        int[] discrete = Line(scanner, 2);
        int[] entries = Line(scanner, 2);
        Line(scanner, 2);
        long defined = Line(scanner, 5).Sum(count => (long)count);
        if (defined + Variables + Constraints + Objectives > scanner.Remaining)
            throw scanner.EndsEarly("before the variables and constraints that its header counts");
        DefinedVariables = (int)defined;
        LinearEntries = (long)entries[0] + entries[1];
        IsInteger = MarkIntegers(scanner, nonlinear, discrete);
        if (form == 'b' && arithmetic > 2)
            throw scanner.Fault(NlCodes.Unsupported, "the numbers in this binary file are not IEEE doubles", "write it as text");
        (scanner.IsBinary, scanner.IsBigEndian) = (form == 'b', arithmetic == 2);
    }

    /// <summary>AMPL's own settings, which it expects back in the <c>.sol</c> file.</summary>
    public int[] Options { get; }

    /// <summary>A further setting to hand back, present when the second option is 3.</summary>
    public double? BoundTolerance { get; }

    public int Variables { get; }

    public int Constraints { get; }

    public int Objectives { get; }

    public int DefinedVariables { get; }

    /// <summary>The entries of all <c>J</c> and <c>G</c> segments.</summary>
    public long LinearEntries { get; }

    /// <summary>For each variable, whether it is integer or binary; null when none is.</summary>
    public bool[]? IsInteger { get; }

    /// <summary>The variables that the header calls binary, whatever bounds the file gives them.</summary>
    public Range Binaries { get; private set; }

    // Integers come last among the variables that are nonlinear everywhere, in constraints, in objectives, and nowhere.
    private bool[]? MarkIntegers(NlScanner scanner, int[] nonlinear, int[] discrete)
    {
        if (!discrete.AsSpan().ContainsAnyExcept(0))
            return null;
        var isInteger = new bool[Variables];
        Mark(nonlinear[2], discrete[2]);
        Mark(nonlinear[0], discrete[3]);
        Mark(nonlinear[1], discrete[4]);
        Mark(Variables, (long)discrete[0] + discrete[1]);
        Binaries = (Variables - discrete[1] - discrete[0])..(Variables - discrete[1]);
        return isInteger;

        void Mark(int end, long count)
        {
            if (count > 0 && (count > end || end > Variables))
                throw scanner.Damaged("its header counts more integer variables than variables");
            if (count > 0)
                isInteger.AsSpan(end - (int)count, (int)count).Fill(true);
        }
    }

    // Writers differ in how many of a line's later fields they leave out; those are 0.
    private static int[] Line(NlScanner scanner, int required)
    {
        var fields = new int[8];
        for (int field = 0; field < fields.Length && (field < required || scanner.HasField()); field++)
            fields[field] = scanner.Index(int.MaxValue, "count of");
        scanner.EndLine();
        return fields;
    }
}
