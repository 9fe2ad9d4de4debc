using System.Globalization;
using Pincer.Common;
using Pincer.Expressions;

namespace Pincer.Formats;

/// <summary>The constraint of a <c>.nl</c> file that a row of the model came from; a range gives two rows.</summary>
internal readonly record struct NlRow(int Constraint, bool IsLowerSide);

/// <summary>A <c>.nl</c> file as a model, with what is needed to answer it.</summary>
internal sealed class NlFile
{
    private readonly List<NlRow> rows = [];

    private NlFile(NlScanner scanner, string? path, ModelLimits limits, Deadline deadline)
    {
        Header = new NlHeader(scanner);
        if (Header.Variables > limits.Variables)
            throw Fault(NlCodes.TooLarge, path, $"the model has more than {limits.Variables} variables, which is the limit");
        if (Header.Constraints > limits.Constraints)
            throw Fault(NlCodes.TooLarge, path, $"the model has more than {limits.Constraints} constraints, which is the limit");
        string[]? columns = ReadNames(".col", Header.Variables);
        string[]? rowNames = ReadNames(".row", Header.Constraints + Header.Objectives);
        var segments = new NlSegments(scanner, Header, limits, deadline);
        IReadOnlyList<VariableBlock> blocks =
            columns is not null ? [.. columns.Select((name, index) => new VariableBlock(name, index, 1))]
            : Header.Variables > 0 ? [new("x", 0, Header.Variables, index => Numbered("x", index))]
            : [];
        (double[] lower, double[] upper) = segments.Bounds;
        for (int index = Header.Binaries.Start.Value; index < Header.Binaries.End.Value; index++)
            (lower[index], upper[index]) = (Math.Max(lower[index], 0), Math.Min(upper[index], 1));
        var variables = new VariableTable(blocks, lower, upper, segments.Start) { IsInteger = Header.IsInteger };
        Model model = Build(segments, variables, index => rowNames?[index] ?? Numbered("c", index), deadline);
        Model = model with { ObjectiveName = Header.Objectives > 0 ? rowNames?[Header.Constraints] : null };
        if (Header.Objectives > 1)
        {
            string message = $"only the first of {Header.Objectives} objectives is used";
            Warnings = [new(NlCodes.SeveralObjectives, message) { IsWarning = true, File = path }];
        }

        string[]? ReadNames(string extension, int count) =>
            path is null ? null : NlNames.Read(Path.ChangeExtension(path, extension), count, limits);
    }

    public NlHeader Header { get; }

    /// <summary>Its variables are in the file's order; its rows are grouped by their shape.</summary>
    public Model Model { get; }

    /// <summary>For each row but those of special ordered sets, which come last.</summary>
    public IReadOnlyList<NlRow> Rows => rows;

    public IReadOnlyList<Diagnostic> Warnings { get; } = [];

    /// <summary>Reads a file, and the names in the <c>.col</c> and <c>.row</c> files beside it.</summary>
    /// <exception cref="FormulaException">It is missing, damaged, too large, or uses what we lack.</exception>
    public static NlFile Load(string path, ModelLimits limits, Deadline deadline)
    {
        byte[] bytes;
        try
        {
            if (new FileInfo(path).Length > Math.Min(limits.TextLength, Array.MaxLength))
                throw Fault(NlCodes.TooLarge, path, $"the file has more than {limits.TextLength} bytes, which is the limit");
            bytes = File.ReadAllBytes(path);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            bool isMissing = fault is FileNotFoundException or DirectoryNotFoundException;
            throw Fault(
                NlCodes.Unreadable, path, isMissing ? "there is no such file" : $"the file cannot be read: {fault.Message}");
        }

        return new(new NlScanner(bytes, path), path, limits, deadline);
    }

    public static NlFile Read(byte[] bytes, ModelLimits limits, Deadline deadline) =>
        new(new NlScanner(bytes, null), null, limits, deadline);

    private static string Numbered(string name, int index) => string.Create(CultureInfo.InvariantCulture, $"{name}[{index}]");

    private static FormulaException Fault(string code, string? path, string message, string? mend = null) =>
        new([new(code, message) { File = path, Mend = mend }]);

    private Model Build(NlSegments segments, VariableTable variables, Func<int, string> name, Deadline deadline)
    {
        (double[] lower, double[] upper) = segments.Ranges;
        var roots = new int[Header.Constraints + 1];
        for (int index = 0; index < roots.Length; index++)
            roots[index] = index < Header.Constraints + Header.Objectives ? segments.Body(index) : segments.Graph.Constant(0);
        List<(int Excess, string Name)> splits = segments.OrderedSets.Write(segments.Graph, variables.Lower);
        var builder = new GraphBuilder();
        var vectorizer = new Vectorizer(segments.Graph, [.. roots, .. splits.Select(split => split.Excess)], builder, deadline);
        var families = new List<ConstraintFamily>();
        foreach (List<int> group in Vectorizer.Group(Header.Constraints, Kind))
        {
            int[] members = [.. group];
            int body = vectorizer.Emit(Array.ConvertAll(members, index => roots[index]));
            bool isEquality = lower[members[0]] == upper[members[0]];
            bool hasLower = !isEquality && double.IsFinite(lower[members[0]]), hasUpper = double.IsFinite(upper[members[0]]);
            if (hasLower)
                AddFamily(builder.Subtract(Column(lower), body), true, hasUpper ? " (lower)" : "");
            if (hasUpper)
                AddFamily(builder.Subtract(body, Column(upper)), false, hasLower ? " (upper)" : "");

            int Column(double[] sides) => builder.Constant(Array.ConvertAll(members, index => sides[index]));

            void AddFamily(int node, bool isLowerSide, string suffix)
            {
                families.Add(new(node, isEquality, lane => name(members[lane]) + suffix));
                rows.AddRange(Array.ConvertAll(members, index => new NlRow(index, isLowerSide)));
            }
        }

        foreach ((int excess, string label) in splits)
            families.Add(new(vectorizer.Emit(excess), false, _ => label));
        return new Model(builder, variables, vectorizer.Emit(roots[^1]), segments.Maximize, families);

        long Kind(int index) => (8L * vectorizer.Shape(roots[index])) + Sides(index);

        int Sides(int index) =>
            lower[index] == upper[index] ? 4 : (double.IsFinite(lower[index]) ? 1 : 0) + (double.IsFinite(upper[index]) ? 2 : 0);
    }
}
