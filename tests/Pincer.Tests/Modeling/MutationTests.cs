using System.Text;
using Pincer.Modeling;
using Pincer.Syntax;

namespace Pincer.Tests.Modeling;

/// <summary>Any text yields a model or diagnostics, and a model's printed reading is the same model.</summary>
public class MutationTests
{
    private static readonly ModelLimits Small =
        new() { Nodes = 100_000, Variables = 10_000, Constraints = 10_000, Iterations = 100_000 };

    private static readonly string[] ModelPieces =
    [
        .. "()[]{}|,;:.+-*/^=<>\"'#\n\r\t\0 0129exi_²⁻₁√π∞≤х\uD835\u200B".Select(character => character.ToString()),
        "..", "->", "/*", "1e9", "NaN", "inf", "[]", "()", " for i in ", " if ", " in ", " and ", " or ", " not ",
        "var ", "param ", "let ", "set ", " start ", "min ", "max", " st ", " default ",
        "sum(", "if(", "len(", "dot(", "csv(", "1..0", "x[1]", "f(x) = ", "{a}",
        " integer", " binary ", " then ", " else ", "!=", ".*", "@", "[:]", ", :", " union ", "(i, j)", "cumsum(", "floor(",
    ];

    private static readonly string[] ArrayModels =
    [
        "param A = [[1, 2], [3, 4]]; var x[1..2], X[1..2, 1..2]; min x'*A*x + sum(A .* X) + std(x); A @ X[:, 1] <= x",
        "param c = [1, 2, 3]; var x[1..3]; min c'x + sum(cov([[1], [2]])); cumsum(x[1..k]) >= c[1..k] for k in 0..3",
        "set E = {(a, b), (b, c)}; set N = {a, b} union {c}; var f[E, 1..2]; sum(f[n, :, :]) <= len(E) for n in N",
        "set E = {(a, b), (b, c)}; set N = {a, b, c}; var f[(i, j) in E] >= 0; f[i, j] <= 1 for j in N for i in N if (i, j) in E",
        "set M = {p, q}; param k[M] = ['u', 'v']; var s[M]; s[prev(m)] <= s[m] for m in M if m != first(M) and k[m] == 'v'",
        "var x[1..2], n integer in [0, 4]; if n > 1 then x <= n else x[1] != 0 or x[2] == 1; min interp(n, [0, 4], [1, 2])",
        "min x + y + z[1]; x, y >= 0 and integer; z[1] in {0.5, 2}; y in {0, 1, ..., 9}; binary w[1..2]; sum(w) <= x",
    ];

    private static readonly string[] CsvPieces =
        [.. ",;\t\"\n\r .%-e(10a$\0\uFEFF".Select(character => character.ToString()), "\"\"", "sep=;\n"];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_mutated_model_is_read_or_refused(int seed)
    {
        string examples = Path.Combine(Texts.Repository, "examples");
        string[] models =
        [
            .. TypedCaseTests.Cases.Values.Select(item => (string)item["text"]!),
            .. ArrayModels,
            .. Directory.GetFiles(examples, "*.opt").Order(StringComparer.Ordinal).Select(File.ReadAllText),
        ];
        var random = new Random(seed);
        var origin = ModelSource.Parse("", folder: examples, limits: Small);
        int accepted = 0;
        for (int trial = 0; trial < 2500; trial++)
        {
            string text = Mutate(random, models[trial % models.Length], ModelPieces);
            Assert.All(Outline.Of(text).Statements, item => Assert.InRange(item.Span.End, item.Span.Start, text.Length));
            accepted += Survives(text, () =>
            {
                BoundModel model = origin.WithText(text).Bind();
                Assert.All(Texts.RowNames(model.Model), Assert.NotEmpty);
                return model;
            }, model => Texts.AssertSame(model.Model, origin.WithText(string.Join(";\n", model.Readings())).Bind().Model));
        }

        Assert.InRange(accepted, 200, 2300);
    }

    [Fact]
    public void A_mutated_table_is_read_or_refused()
    {
        string[] tables =
            ["Title\n\nname,a,b\na,1.5,\"1,200.5\"\nb,7%,3\n", ";a;b\r\nb;1,5;2\r\na;3;4\r\n", "a\n1\n2\n", "1\t2\n3\t4"];
        string[] models =
        [
            "param A = csv('d.csv'); min sum(A)",
            "param c = csv('d.csv', 'a') default 0; min sum(c)",
            "set S = {a, b}; param A[S, S] = csv('d.csv'); min sum(A)",
            "set S = csv('d.csv', 'name'); param c[S] = csv('d.csv', 'b'); min sum(c)",
            "set E = csv('d.csv', 'name', 'a'); param c[E] = csv('d.csv', 'b'); min sum(c)",
            "set S = columns('d.csv'); param c[S, 1..3] = csv('d.csv', 'b') default 1; min sum(c)",
        ];
        using var folder = new ScratchFolder();
        var random = new Random(3);
        int accepted = 0;
        for (int trial = 0; trial < 2000; trial++)
        {
            string table = Mutate(random, tables[trial % 4], CsvPieces), model = models[trial / 4 % models.Length];
            accepted += Survives(
                model + "\n" + table,
                () => folder.Bind(model, table),
                read => Assert.True(double.IsFinite(Texts.Values(read.Model)[0])));
        }

        Assert.InRange(accepted, 100, 1900);
    }

    private static int Survives(string input, Func<BoundModel> read, Action<BoundModel> check)
    {
        BoundModel? model = null;
        Exception? thrown = Record.Exception(() => check(model = read()));
        bool isRefusal = model is null
            && thrown is FormulaException { Diagnostics: [{ IsWarning: false, Message.Length: > 0 }, ..] };
        Assert.True(thrown is null || isRefusal, $"{input}\n{thrown}");
        return model is null ? 0 : 1;
    }

    private static string Mutate(Random random, string original, string[] pieces)
    {
        var text = new StringBuilder(original);
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            int at = random.Next(text.Length + 1), length = Math.Min(random.Next(8), text.Length - at);
            _ = random.Next(4) switch
            {
                0 => text.Remove(at, length),
                1 => text.Insert(random.Next(text.Length + 1), text.ToString(at, length)),
                2 => text.Remove(at, Math.Min(length, 1)).Insert(at, pieces[random.Next(pieces.Length)]),
                _ => text.Insert(at, pieces[random.Next(pieces.Length)]),
            };
        }

        return text.ToString();
    }
}
