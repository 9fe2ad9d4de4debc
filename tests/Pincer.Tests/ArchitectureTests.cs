using System.Text.RegularExpressions;
using Pincer.Tests.Modeling;

namespace Pincer.Tests;

public partial class ArchitectureTests
{
    private static readonly string[] Order =
    [
        "Common", "Intervals", "LinearAlgebra", "Functions", "Expressions", "Syntax", "Formats", "Modeling", "Symbolic",
        "Verified", "Derivatives", "Minimizers", "Penalty", "Facade",
    ];

    private static readonly string Library = Path.Combine(Texts.Repository, "src", "Pincer");

    public static TheoryData<string> Folders => [.. Order];

    [Fact]
    public void Every_folder_has_its_place() =>
        Assert.Equal(Order.Order(), Directory.GetDirectories(Library).Select(Path.GetFileName).Except(["bin", "obj"]).Order());

    [Theory]
    [MemberData(nameof(Folders))]
    public void A_folder_imports_only_those_before_it(string folder) =>
        Assert.Empty(Imports(folder).Intersect(Order.SkipWhile(other => other != folder).Skip(1)));

    [Theory]
    [InlineData("LinearAlgebra", "Expressions")]
    [InlineData("Verified", "Derivatives")]
    [InlineData("Minimizers", "Syntax")]
    [InlineData("Minimizers", "Modeling")]
    public void Independent_parts_stay_apart(string folder, string other) => Assert.DoesNotContain(other, Imports(folder));

    // A folder is named in a using directive, or before a type.
    private static HashSet<string> Imports(string folder) =>
    [
        .. Directory.EnumerateFiles(Path.Combine(Library, folder), "*.cs", SearchOption.AllDirectories)
            .SelectMany(File.ReadLines)
            .Where(line => !line.TrimStart().StartsWith("//", StringComparison.Ordinal))
            .SelectMany(line => Mention().Matches(line))
            .Select(match => match.Groups["folder"].Value),
    ];

    [GeneratedRegex(@"\bPincer\.(?<folder>\w+)|(?<![\w.])(?<folder>\w+)\.[A-Z]")]
    private static partial Regex Mention();
}
