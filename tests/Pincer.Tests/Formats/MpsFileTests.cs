using System.IO.Compression;
using System.Text;
using Pincer.Expressions;
using Pincer.Formats;
using Pincer.Tests.Modeling;

namespace Pincer.Tests.Formats;

public class MpsFileTests
{
    private const double Infinity = double.PositiveInfinity;

    // Hillier and Lieberman's glass company, whose best profit is 36, with 4 more from a constant.
    private const string Glass = """
        * A comment
        NAME glass
        OBJSENSE
            MAX
        ROWS
         N profit
         L first
         L second
         G third
         N unused
         E empty
        COLUMNS
         doors profit 3 first 1
         doors third -3 $ a remark
         windows profit 5D0 second 2
         windows third -2 unused 7
        RHS
         rhs first 4 second 12
         rhs third -18 profit -4
        ENDATA
        """;

    private const string WithBlanksInNames = """
        NAME          BLANKS
        ROWS
         N  COST
         G  ROW 1
        COLUMNS
            X 1       COST               2.0   ROW 1              1.0
        RHS
                      ROW 1              1.5
        BOUNDS
         UP           X 1                4.0
        ENDATA
        """;

    [Theory]
    [InlineData("glass.mps", "\n", false)]
    [InlineData("GLASS.MPS", "\r\n", false)]
    [InlineData("glass.mps.gz", "\r", true)]
    public void A_file_is_solved_however_it_was_saved(string name, string newline, bool isZipped)
    {
        using var folder = new ScratchFolder();
        string path = Path.Combine(folder.Path, name);
        byte[] bytes = Encoding.UTF8.GetBytes(Glass.ReplaceLineEndings(newline));
        File.WriteAllBytes(path, isZipped ? Zip(bytes) : bytes);
        Solution solution = Problem.Load(path).Solve();
        Assert.Equal(40, solution.Objective, 1e-6);
        Assert.Equal(6, solution["windows"], 1e-6);
        Assert.Equal(["first", "second", "third", "empty"], solution.Constraints.Select(row => row.Name));
    }

    [Fact]
    public void In_the_fixed_form_names_may_hold_blanks()
    {
        Model model = Read(WithBlanksInNames).Model;
        Assert.Equal(("X 1", 4, "ROW 1"), (model.Variables.Name(0), model.Variables.Upper[0], model.RowName(0)));
        Assert.Equal([1.5], RowsAt(model, 0));
    }

    [Theory]
    [InlineData("L", 3, 7, 10)]
    [InlineData("L", -3, 7, 10)]
    [InlineData("G", -3, 10, 13)]
    [InlineData("E", 3, 10, 13)]
    [InlineData("E", -3, 7, 10)]
    public void A_range_gives_a_row_its_second_side(string kind, int range, double lower, double upper)
    {
        Model model = Read($"ROWS\n {kind} r\nCOLUMNS\n x r 1\nRHS\n r 10\nRANGES\n set r {range}\nENDATA").Model;
        Assert.Equal([lower, -upper], RowsAt(model, 0));
    }

    [Theory]
    [InlineData("", false, 0, Infinity, false, 0)]
    [InlineData("LO b x -2\n UP b x 1e30", false, -2, Infinity, false, 0)]
    [InlineData("UP x -2", false, -Infinity, -2, false, 1)]
    [InlineData("UP b x -2\n LO b x -Inf", false, -Infinity, -2, false, 0)]
    [InlineData("FX b x 3\n FX other x 4", false, 3, 3, false, 1)]
    [InlineData("FR b x", false, -Infinity, Infinity, false, 0)]
    [InlineData("MI x", false, -Infinity, Infinity, false, 0)]
    [InlineData("BV x 1", false, 0, 1, true, 0)]
    [InlineData("LI b x 2\n UI b x 9", false, 2, 9, true, 0)]
    [InlineData("", true, 0, 1, true, 1)]
    [InlineData("PL b x", true, 0, Infinity, true, 0)]
    [InlineData("LO b x 3", true, 3, Infinity, true, 0)]
    public void Each_kind_of_bound_is_read(string bounds, bool isMarked, double lower, double upper, bool isInteger, int warnings)
    {
        string column = isMarked ? " m 'MARKER' 'INTORG'\n x c 1\n m 'MARKER' 'INTEND'" : " x c 1";
        MpsFile file = Read($"ROWS\n N c\nCOLUMNS\n{column}\n y c 1\nBOUNDS\n {bounds}\nENDATA");
        VariableTable variables = file.Model.Variables;
        Assert.Equal((lower, upper), (variables.Lower[0], variables.Upper[0]));
        Assert.Equal(isInteger ? [true, false] : null, variables.IsInteger);
        Assert.Equal(warnings, file.Warnings.Count);
    }

    [Theory]
    [InlineData(" L second", " Q second", 8, "kind is N, L, G or E")]
    [InlineData(" L second", " L first", 8, "already is a row `first`")]
    [InlineData("second 2", "secnod 2", 15, "no row `secnod`")]
    [InlineData("second 2", "second 2,5", 15, "`2,5` is not a number")]
    [InlineData("second 2", "second NaN", 15, "not a number")]
    [InlineData("second 2", "second", 15, "a line of COLUMNS holds")]
    [InlineData("unused 7", "second 7", 16, "already has a value")]
    [InlineData("windows third", "doors third", 16, "listed before")]
    [InlineData("first 4", "first -1e30", 18, "infinity")]
    [InlineData("\nENDATA", "", 19, "ends before")]
    [InlineData("ENDATA", "BOUNDS\n UP b doors\nENDATA", 21, "has no value")]
    [InlineData("ENDATA", "BOUNDS\n SC b doors 1\nENDATA", 21, "semicontinuous")]
    [InlineData("ENDATA", "QUADOBJ\n doors doors 1\nENDATA", 20, "QUADOBJ is not read")]
    [InlineData("COLUMNS", "COLUMS", 12, "no section")]
    public void A_fault_is_named_with_its_line(string old, string damage, int line, string cause)
    {
        string text = Glass.ReplaceLineEndings("\n").Replace(old, damage, StringComparison.Ordinal);
        Diagnostic fault = Assert.Throws<FormulaException>(() => Read(text)).Diagnostics[0];
        Assert.Contains(cause, fault.Message, StringComparison.Ordinal);
        Assert.Equal(line, fault.Line);
    }

    [Fact]
    public void Random_damage_ends_in_a_model_or_a_placed_error()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 1000; trial++)
        {
            string text = trial % 2 == 0 ? Glass : WithBlanksInNames;
            int place = random.Next(text.Length - 9);
            text = text.Remove(place, random.Next(9)).Insert(place, new string(" \n\t$*1-xE"[random.Next(9)], random.Next(3)));
            if (Record.Exception(() => Read(text)) is { } fault)
                Assert.True(Assert.IsType<FormulaException>(fault).Diagnostics[0].Line > 0);
        }
    }

    [Fact]
    public void A_file_past_a_limit_is_refused()
    {
        using var folder = new ScratchFolder();
        string path = Path.Combine(folder.Path, "large.mps.gz");
        File.WriteAllBytes(path, Zip(Encoding.UTF8.GetBytes(Glass + new string('\n', 100_000))));
        ModelLimits[] tight =
            [new() { TextLength = 50_000 }, new() { Variables = 1 }, new() { Constraints = 2 }, new() { Nodes = 9 }];
        Assert.All(tight, limits => Assert.Equal(
            MpsCodes.TooLarge, Assert.Throws<FormulaException>(() => MpsFile.Load(path, limits, default)).Diagnostics[0].Code));
    }

    private static MpsFile Read(string text) => MpsFile.Read(text, null, ModelLimits.Default, default);

    private static double[] RowsAt(Model model, double value)
    {
        var evaluator = new GraphEvaluator(model.Graph);
        evaluator.Evaluate([value]);
        return [.. model.RowCells.Select(cell => evaluator.Cells[cell])];
    }

    private static byte[] Zip(byte[] bytes)
    {
        using var zipped = new MemoryStream();
        using (var stream = new GZipStream(zipped, CompressionLevel.Fastest))
            stream.Write(bytes);
        return zipped.ToArray();
    }
}
