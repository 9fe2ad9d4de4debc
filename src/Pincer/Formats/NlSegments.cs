using Pincer.Common;
using Pincer.Expressions;

namespace Pincer.Formats;

/// <summary>What follows the header of a <c>.nl</c> file: segments in any order, each opened by a letter.</summary>
internal sealed class NlSegments
{
    // Ipopt takes a bound of this size for none, and models that were written for it say 1e20.
    private const double NoBound = 1e19;

    private readonly NlScanner scanner;
    private readonly NlHeader header;
    private readonly NlFormulaReader formulas;

    // The constraints and then the objectives; -1 and null until they are read.
    private readonly int[] nonlinearParts;
    private readonly List<int>?[] linearParts;
    private (double[] Lower, double[] Upper)? ranges, bounds;
    private long linearEntries;

    public NlSegments(NlScanner scanner, NlHeader header, ModelLimits limits, Deadline deadline)
    {
        (this.scanner, this.header) = (scanner, header);
        formulas = new(scanner, header, limits, deadline);
        nonlinearParts = new int[header.Constraints + header.Objectives];
        linearParts = new List<int>?[nonlinearParts.Length];
        Start = new double[header.Variables];
        Array.Fill(nonlinearParts, -1);
        Array.Fill(Start, double.NaN);
        while (!scanner.IsAtEnd())
        {
            ReadSegment(scanner.Letter());
            deadline.ThrowIfPassed();
        }

        if (FirstMissing() is { } missing)
            throw scanner.EndsEarly($"without {missing}");
    }

    public ScalarGraph Graph => formulas.Graph;

    /// <summary>The sense of the first objective.</summary>
    public bool Maximize { get; private set; }

    public (double[] Lower, double[] Upper) Ranges => ranges ?? ([], []);

    public (double[] Lower, double[] Upper) Bounds => bounds ?? ([], []);

    public NlOrderedSets OrderedSets { get; } = new();

    /// <summary>NaN where the file gives none.</summary>
    public double[] Start { get; }

    /// <summary>Adds up a constraint's body or, past those, an objective. Call it once for each.</summary>
    public int Body(int index) => formulas.Join(nonlinearParts[index], linearParts[index]);

    private string? FirstMissing() =>
        Array.IndexOf(nonlinearParts, -1) is >= 0 and int index
            ? index < header.Constraints ? $"constraint {index}" : $"objective {index - header.Constraints}"
        : ranges is null && header.Constraints > 0 ? "the right sides of its constraints"
        : bounds is null && header.Variables > 0 ? "the bounds of its variables"
        : linearEntries < header.LinearEntries ? $"{header.LinearEntries - linearEntries} of its linear terms"
        : null;

    private void ReadSegment(char letter)
    {
        switch (letter)
        {
            case 'C' or 'O':
                ReadNonlinearPart(ReadOwner(letter == 'O'));
                break;
            case 'J' or 'G':
                ReadLinearPart(ReadOwner(letter == 'G'));
                break;
            case 'V':
                formulas.ReadDefinition();
                break;
            case 'r':
                ranges = ranges is null ? ReadBounds(header.Constraints) : throw Repeated();
                break;
            case 'b':
                bounds = bounds is null ? ReadBounds(header.Variables) : throw Repeated();
                break;
            case 'x':
                ReadLines(() => Start[scanner.Index(header.Variables, "variable")] = scanner.FiniteNumber());
                break;
            case 'd':
                ReadLines(() => _ = (scanner.Integer(), scanner.Number()));
                break;
            case 'k' or 'K':
                ReadLines(() => scanner.Integer());
                break;
            case 'S':
                ReadSuffix();
                break;
            case 'F':
                _ = (scanner.Integer(), scanner.Integer(), scanner.Integer());
                throw Unsupported($"the imported function '{scanner.Name()}' is");
            case 'L':
                throw Unsupported("logical constraints are");
            default:
                throw scanner.Damaged("expected the letter of a segment");
        }
    }

    private int ReadOwner(bool isObjective) =>
        isObjective
            ? header.Constraints + scanner.Index(header.Objectives, "objective")
            : scanner.Index(header.Constraints, "constraint");

    private void ReadNonlinearPart(int owner)
    {
        if (nonlinearParts[owner] >= 0)
            throw Repeated();
        if (owner >= header.Constraints)
            Maximize |= scanner.Index(2, "sense") == 1 && owner == header.Constraints;
        scanner.EndLine();
        nonlinearParts[owner] = formulas.Read();
    }

    private void ReadLinearPart(int owner)
    {
        if (linearParts[owner] is not null)
            throw Repeated();
        int count = scanner.Count();
        scanner.EndLine();
        linearParts[owner] = formulas.ReadLinear(count);
        linearEntries += count;
    }

    private (double[] Lower, double[] Upper) ReadBounds(int count)
    {
        scanner.EndLine();
        (double[] lower, double[] upper) = (new double[count], new double[count]);
        for (int index = 0; index < count; index++)
        {
            char kind = scanner.Letter();
            if (kind == '5')
                throw Unsupported("complementarity constraints are");
            if (kind is < '0' or > '4')
                throw scanner.Damaged("expected a kind of bound, 0 to 4");
            lower[index] = kind is '0' or '2' or '4' ? scanner.Number() : double.NegativeInfinity;
            upper[index] = kind is '0' or '1' ? scanner.Number() : kind == '4' ? lower[index] : double.PositiveInfinity;
            if (double.IsPositiveInfinity(lower[index]) || double.IsNegativeInfinity(upper[index]))
                throw scanner.Damaged("this bound is infinite on the wrong side");
            if (kind != '4' && lower[index] <= -NoBound)
                lower[index] = double.NegativeInfinity;
            if (kind != '4' && upper[index] >= NoBound)
                upper[index] = double.PositiveInfinity;
            scanner.EndLine();
        }

        return (lower, upper);
    }

    private void ReadSuffix()
    {
        int kind = scanner.Integer(), count = scanner.Count();
        string name = scanner.Name();
        bool isReal = (kind & 4) != 0 || !scanner.IsBinary;

        // Other suffixes are hints, but these state constraints.
        if (name == "sos" && count > 0)
            throw Unsupported("the special ordered sets (SOS) of linearized piecewise terms are");
        Dictionary<int, double>? kept = (kind & 3) != 0 ? null
            : name == "sosno" ? OrderedSets.Numbers
            : name == "ref" ? OrderedSets.Weights : null;
        ReadLines(count, () =>
        {
            int index = kept is null ? scanner.Integer() : scanner.Index(header.Variables, "variable");
            double value = isReal ? scanner.Number() : scanner.Integer();
            if (kept is not null)
                kept[index] = value;
        });
    }

    private void ReadLines(Action readLine) => ReadLines(scanner.Count(), readLine);

    private void ReadLines(int count, Action readLine)
    {
        scanner.EndLine();
        for (int line = 0; line < count; line++)
        {
            readLine();
            scanner.EndLine();
        }
    }

    private FormulaException Repeated() => scanner.Damaged("this segment appears twice");

    private FormulaException Unsupported(string subject) => scanner.Fault(NlCodes.Unsupported, $"{subject} not supported", null);
}
