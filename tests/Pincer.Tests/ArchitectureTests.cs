using System.Text.RegularExpressions;
using Pincer.Tests.Modeling;

namespace Pincer.Tests;

public partial class ArchitectureTests
{
    private static readonly string[] Order =
    [
        "Common", "Intervals", "LinearAlgebra", "Functions", "Expressions", "Syntax", "Formats", "Modeling", "Symbolic",
        "Verified", "Derivatives", "Simplex", "Presolve", "Minimizers", "Penalty", "Local", "Fitting", "Search", "Solving",
        "Facade",
    ];

    private static readonly string[] FrontEnd = ["Syntax", "Formats", "Modeling", "Symbolic"];

    // What a proof may rest on besides itself. Of the linear algebra it takes only an ordering, and any ordering is sound.
    private static readonly string[] Trusted = ["Verified", "Common", "Intervals", "LinearAlgebra", "Functions", "Expressions"];

    // What gives a proof its hints, and may be wrong without making the proof so.
    private static readonly string[] Untrusted =
        ["LinearAlgebra", "Derivatives", "Simplex", "Presolve", "Minimizers", "Penalty", "Local", "Fitting"];

    private static readonly string Library = Path.Combine(Texts.Repository, "src", "Pincer");

    public static TheoryData<string> Folders => [.. Order];

    public static TheoryData<string> SolverFolders => [.. Order.SkipWhile(folder => folder != "Verified").SkipLast(1)];

    public static TheoryData<string> UntrustedFolders => [.. Untrusted];

    [Fact]
    public void Every_folder_has_its_place() =>
        Assert.Empty(Directory.GetDirectories(Library).Select(Path.GetFileName).Except(["bin", "obj", .. Order]));

    [Theory]
    [MemberData(nameof(Folders))]
    public void A_folder_imports_only_those_before_it(string folder) =>
        Assert.Empty(Imports(folder).Intersect(Order.SkipWhile(other => other != folder).Skip(1)));

    [Theory]
    [MemberData(nameof(SolverFolders))]
    public void The_solver_knows_nothing_of_the_front_end(string folder) => Assert.Empty(Imports(folder).Intersect(FrontEnd));

    [Fact]
    public void The_linear_algebra_knows_nothing_of_models() => Assert.DoesNotContain("Expressions", Imports("LinearAlgebra"));

    [Fact]
    public void A_proof_imports_only_what_it_may_trust()
    {
        Assert.Empty(Imports("Verified").Except(Trusted));
        Assert.DoesNotContain(Code("Verified"), line => line.Contains("SymmetricSolver", StringComparison.Ordinal));
    }

    [Theory]
    [MemberData(nameof(UntrustedFolders))]
    public void No_part_of_a_proof_lies_in_untrusted_code(string folder) =>
        Assert.DoesNotContain(Code(folder), line => ProofWork().IsMatch(line));

    private static IEnumerable<string> Code(string folder)
    {
        string path = Path.Combine(Library, folder);
        string[] files = Directory.Exists(path) ? Directory.GetFiles(path, "*.cs", SearchOption.AllDirectories) : [];
        return files.SelectMany(File.ReadLines).Where(line => !line.TrimStart().StartsWith("//", StringComparison.Ordinal));
    }

    private static HashSet<string> Imports(string folder) =>
    [
        .. Code(folder).SelectMany(line => Mention().Matches(line)).Select(match => match.Groups["folder"].Value)
            .Intersect(Order),
    ];

    // A folder is named in a using directive, or before a type.
    [GeneratedRegex(@"\bPincer\.(?<folder>\w+)|(?<![\w.])(?<folder>\w+)\.[A-Z]")]
    private static partial Regex Mention();

    // Awarding the grade, or rounding in a direction, which only a proof has reason to do.
    [GeneratedRegex(@"\bGuarantee\.Proved\b|\b(Add|Multiply|Divide)(Up|Down)\(")]
    private static partial Regex ProofWork();
}
