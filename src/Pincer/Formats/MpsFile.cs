using Pincer.Common;
using Pincer.Expressions;

namespace Pincer.Formats;

/// <summary>An MPS file, in the fixed or the free form, as a model.</summary>
internal sealed class MpsFile
{
    /// <summary>Up to so many rows keep the file's order, for the report. More are grouped by kind, which is quicker.</summary>
    private const int MostRowsInOrder = 200;

    private readonly GraphBuilder builder = new();

    private MpsFile(MpsProgram program, string? path)
    {
        var families = new List<ConstraintFamily>();
        foreach (List<MpsRow> group in Group(program.Rows))
            AddFamilies(group, families);
        int objective = program.Objective is { } row ? Sums([row]) : builder.Constant(0);
        if (program.Objective?.RightSide is { } constant and not 0)
            objective = builder.Subtract(objective, builder.Constant(constant));
        Model = new Model(builder, Variables(program.Columns), objective, program.Maximizes, families)
        {
            ObjectiveName = program.Objective?.Name,
        };
        Warnings = program.Warnings;
        WarnOf(column => column.IsBinaryByDefault, "is an integer without bounds, and so is taken as binary", "a PL or UP bound");
        WarnOf(column => column.IsOpenBelowByDefault, "has a negative upper bound, and so no lower one", "an MI or LO bound");

        void WarnOf(Predicate<MpsColumn> isDoubtful, string reading, string mend)
        {
            if (program.Columns.FindAll(isDoubtful) is not [MpsColumn first, ..] doubtful)
                return;
            string others = doubtful.Count > 1 ? $", like {doubtful.Count - 1} more," : "";
            string message = $"the column `{first.Name}`{others} {reading}";
            program.Warnings.Add(new(MpsCodes.Doubtful, message) { IsWarning = true, File = path, Mend = $"give it {mend}" });
        }
    }

    [Flags]
    private enum Sides { None = 0, Lower = 1, Upper = 2, Equal = 4 }

    public Model Model { get; }

    public IReadOnlyList<Diagnostic> Warnings { get; }

    public static bool IsNamedSo(string path) =>
        path.EndsWith(".mps", StringComparison.OrdinalIgnoreCase) || path.EndsWith(".mps.gz", StringComparison.OrdinalIgnoreCase);

    /// <exception cref="FormulaException">It is missing, damaged, too large, or uses what we lack.</exception>
    public static MpsFile Load(string path, ModelLimits limits, Deadline deadline) =>
        Read(MpsText.Load(path, limits.TextLength, deadline), path, limits, deadline);

    /// <summary>Nothing in a file says which form it has. If neither fits, the one that got further names the fault.</summary>
    public static MpsFile Read(string text, string? path, ModelLimits limits, Deadline deadline)
    {
        try
        {
            return ReadAs(isFixed: false);
        }
        catch (FormulaException asFree) when (asFree.Diagnostics[0].Code == MpsCodes.Damaged)
        {
            try
            {
                return ReadAs(isFixed: true);
            }
            catch (FormulaException asFixed) when (asFixed.Diagnostics[0].Line <= asFree.Diagnostics[0].Line)
            {
                throw new FormulaException(asFree.Diagnostics);
            }
        }

        MpsFile ReadAs(bool isFixed) => new(new MpsSections(new MpsScanner(text, path, isFixed, deadline), limits).Read(), path);
    }

    private static Sides SidesOf(MpsRow row)
    {
        (double lower, double upper) = row.Sides;
        return lower == upper ? Sides.Equal
            : (double.IsFinite(lower) ? Sides.Lower : Sides.None) | (double.IsFinite(upper) ? Sides.Upper : Sides.None);
    }

    private static List<List<MpsRow>> Group(List<MpsRow> rows)
    {
        var groups = new List<List<MpsRow>>();
        foreach (MpsRow row in rows)
        {
            Sides sides = SidesOf(row);
            if (sides == Sides.None)
                continue;
            int group = groups.FindLastIndex(members => SidesOf(members[0]) == sides);
            if (group < 0 || (rows.Count <= MostRowsInOrder && group < groups.Count - 1))
                groups.Add([row]);
            else
                groups[group].Add(row);
        }
        return groups;
    }

    private static VariableTable Variables(List<MpsColumn> columns)
    {
        var blocks = new VariableBlock[columns.Count];
        double[] lower = new double[columns.Count], upper = new double[columns.Count], start = new double[columns.Count];
        bool[] isInteger = new bool[columns.Count];
        for (int index = 0; index < columns.Count; index++)
        {
            MpsColumn column = columns[index];
            blocks[index] = new VariableBlock(column.Name, index, 1);
            lower[index] = column.Lower ?? (column.IsOpenBelowByDefault ? double.NegativeInfinity : 0);
            upper[index] = column.Upper ?? (column.IsBinaryByDefault ? 1 : double.PositiveInfinity);
            start[index] = double.NaN;
            isInteger[index] = column.IsInteger;
        }
        return new VariableTable(blocks, lower, upper, start) { IsInteger = isInteger.Contains(true) ? isInteger : null };
    }

    private void AddFamilies(List<MpsRow> rows, List<ConstraintFamily> families)
    {
        Sides sides = SidesOf(rows[0]);
        bool isRange = sides == (Sides.Lower | Sides.Upper);
        int sums = Sums(rows);
        string[] names = [.. rows.ConvertAll(row => row.Name)];
        if (sides.HasFlag(Sides.Lower))
        {
            int shortfall = builder.Subtract(builder.Constant([.. rows.ConvertAll(row => row.Sides.Lower)]), sums);
            families.Add(new(shortfall, IsEquality: false, lane => names[lane] + (isRange ? " (lower)" : "")));
        }
        if (sides != Sides.Lower)
        {
            int excess = builder.Subtract(sums, builder.Constant([.. rows.ConvertAll(row => row.Sides.Upper)]));
            families.Add(new(excess, sides == Sides.Equal, lane => names[lane] + (isRange ? " (upper)" : "")));
        }
    }

    /// <summary>A node with a lane for each row.</summary>
    private int Sums(List<MpsRow> rows)
    {
        int[] offsets = new int[rows.Count + 1];
        for (int lane = 0; lane < rows.Count; lane++)
            offsets[lane + 1] = offsets[lane] + rows[lane].Columns.Count;
        if (offsets[^1] == 0)
            return builder.Constant(0, rows.Count);
        int[] columns = new int[offsets[^1]];
        double[] values = new double[offsets[^1]];
        for (int lane = 0; lane < rows.Count; lane++)
        {
            rows[lane].Columns.CopyTo(columns, offsets[lane]);
            rows[lane].Values.CopyTo(values, offsets[lane]);
        }
        return builder.Aggregate(Aggregation.Sum, builder.Multiply(builder.Constant(values), builder.Variable(columns)), offsets);
    }
}
