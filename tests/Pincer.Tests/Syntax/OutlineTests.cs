using Pincer.Syntax;

namespace Pincer.Tests.Syntax;

public class OutlineTests
{
    [Fact]
    public void Statements_have_their_kind_names_and_text()
    {
        const string Text =
            "var a, b >= 0 # two\nmax z = a s.t. c: a <= 1, t = 2.\nparam p = csv(\"d.csv\"); 2 width; max(a, b); 1 2";
        IReadOnlyList<OutlineItem> items = Outline.Of(Text).Statements;
        Assert.Equal(
            [
                "Variable a b: var a, b >= 0", "Objective z: max z = a", "Constraint c: c: a <= 1", "Constraint : t = 2.",
                "Parameter p: param p = csv(\"d.csv\")", "Formula : 2 width", "Formula : max(a, b)", "Invalid : 1 2",
            ],
            items.Select(item => $"{item.Kind} {string.Join(' ', item.Names)}: {Text[item.Span.Start..item.Span.End]}"));
        Assert.Equal("t", items[3].Assigned);
        Assert.Equal(Text.IndexOf('"', StringComparison.Ordinal), Assert.Single(items[4].CsvPaths).Start);
    }

    [Theory]
    [InlineData("min x +", true)]
    [InlineData("min (x", true)]
    [InlineData("x >= 1, # more", true)]
    [InlineData("minimize", true)]
    [InlineData("x /* open", true)]
    [InlineData("x -> minimize", false)]
    [InlineData("subject to:", false)]
    [InlineData("min x)", false)]
    [InlineData("", false)]
    public void A_text_is_unfinished_while_something_must_follow(string text, bool expected) =>
        Assert.Equal(expected, Outline.Of(text).IsUnfinished);
}
