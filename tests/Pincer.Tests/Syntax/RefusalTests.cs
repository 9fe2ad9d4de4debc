using Pincer.Tests.Modeling;

namespace Pincer.Tests.Syntax;

public class RefusalTests
{
    /// <summary>The place that the first error must point at stands between ⟦ and ⟧.</summary>
    [Theory]
    [InlineData("P101", "min x; x >= 5⟦%⟧")]
    [InlineData("P101", "min x⟦ⁿ⟧")]
    [InlineData("P102", "min x ⟦+⟧\nsubject to x >= 1")]
    [InlineData("P102", "min x⟦)⟧")]
    [InlineData("P102", "min x^2 x ⟦>=⟧ 1")]
    [InlineData("P102", "min x1 + ⟦..⟧. + xn")]
    [InlineData("P102", "var x ⟦=⟧ 3")]
    [InlineData("P103", "min ⟦(⟧x - 1^2\nx >= 3")]
    [InlineData("P103", "min x ⟦/*⟧ open")]
    [InlineData("P104", "min x + ⟦1e999⟧")]
    [InlineData("P105", "min x\r\nx >= ⟦1,000⟧")]
    [InlineData("P105", "min (⟦0,5⟧x)^2")]
    [InlineData("P105", "var x in [0,5⟦;⟧ 1,5]")]
    [InlineData("P106", "min (x + 1)⟦2⟧")]
    [InlineData("P106", "min 𝑥 ⟦2⟧")]
    [InlineData("P106", "param c = [1 ⟦2⟧]")]
    [InlineData("P107", "var x[1..2]; min ⟦x(1)⟧")]
    [InlineData("P107", "min sum(⟦x(i)⟧ for i in 1..2); x >= 0")]
    [InlineData("P108", "min x²+y² ⟦(1.2)⟧,\nx >= 1")]
    [InlineData("P108", "min x\nx >= 4   ⟦(2a)⟧")]
    [InlineData("P108", "min x\n⟦(2)⟧ x >= 4")]
    [InlineData("P108", "min x\n⟦2.⟧ x >= 4")]
    [InlineData("P109", "min ⟦sin⟧^2(x)")]
    [InlineData("P109", "min ⟦ln⟧ 2 + x")]
    [InlineData("P109", "min 2 ⟦cos⟧ x + cos y")]
    [InlineData("P110", "min x^2 ⟦provided⟧ x >= 1")]
    [InlineData("P110", "max L\nL <= 240 ⟦mm⟧^2")]
    [InlineData("P111", "min с + ⟦c⟧")]
    [InlineData("P112", "min x\n⟦x + y⟧")]
    [InlineData("P113", "min x; ⟦x ≠ 1⟧")]
    [InlineData("P113", "min x; 0 <= x ⟦>=⟧ 1")]
    [InlineData("P113", "min x; x, y <= 0 ⟦or⟧ x >= 1")]
    [InlineData("P114", "min x; x >= y ⟦integer⟧")]
    [InlineData("P114", "min x; ⟦x + y⟧ in {0, 1}")]
    [InlineData("P115", "min x; x >= 0, y >= 0 and ⟦integer⟧")]
    [InlineData("P115", "min |2|x⟦|⟧ - 1|")]
    [InlineData("P115", "min ⟦√x²⟧")]
    [InlineData("P115", "let f(th) = ⟦th(1 + th)⟧; min f(x)")]
    [InlineData("P201", "var x; min x + ⟦y⟧")]
    [InlineData("P201", "min x; start ⟦y⟧ = 1")]
    [InlineData("P202", "min ⟦sqroot⟧(x)")]
    [InlineData("P203", "min ⟦log(x, 2)⟧")]
    [InlineData("P203", "min ⟦atan2(x)⟧")]
    [InlineData("P203", "min huber(x, ⟦-1⟧)")]
    [InlineData("P204", "var x; param ⟦x⟧ = 1")]
    [InlineData("P205", "min x; ⟦y -> max⟧")]
    [InlineData("P206", "let a = b; let b = ⟦a⟧")]
    [InlineData("P206", "let f(a) = g(a); let g(a) = ⟦f⟧(a)")]
    [InlineData("P207", "var x[1..2]; min x[⟦3/2⟧]")]
    [InlineData("P207", "var x[1..2]; x[⟦i + 1⟧] >= 0 for i in 1..2")]
    [InlineData("P207", "var x[i in 1..2, j in i..2]; min ⟦x[2,1]⟧")]
    [InlineData("P207", "var x[1..⟦5/2⟧]")]
    [InlineData("P208", "var x[1..2]; min sum(⟦x⟧, 1)")]
    [InlineData("P208", "var x[1..2]; min ⟦max(x, 0)⟧")]
    [InlineData("P209", "min sum(i for i in 1..2 if ⟦x > i⟧)")]
    [InlineData("P209", "min mod(2, ⟦x⟧)")]
    [InlineData("P209", "min sum(x[i] for i in 1..⟦n⟧)")]
    [InlineData("P209", "var x; var y <= ⟦x⟧")]
    [InlineData("P210", "param A = [[1, 2], ⟦[3]⟧]")]
    [InlineData("P210", "param c = [1, 2]; var x[0..1]; x <= ⟦c⟧")]
    [InlineData("P210", "set S = {a, b}; param c[S] = ⟦[1, 2, 3]⟧")]
    [InlineData("P211", "param d = [1, ⟦NaN⟧]\nmin x + exp(d[2]^3)")]
    [InlineData("P211", "param d = [1, ⟦NaN⟧]\nmin sum(x for i in 1..2 if d[i] > 0)")]
    [InlineData("P211", "min x + ⟦sqrt(-1)⟧")]
    [InlineData("P211", "min ⟦x/0⟧")]
    [InlineData("P211", "var x >= ⟦inf⟧")]
    [InlineData("P212", "min ⟦max(x[i] for i in 1..0)⟧")]
    [InlineData("P213", "set S = {a, b}; min sum(x for s in S if s != ⟦\"c\"⟧)")]
    [InlineData("P301", "param c = csv(⟦\"d.csv\"⟧)")]
    [InlineData("P310", "param ⟦cap⟧; min x; x >= cap")]
    public void A_fault_is_refused_at_its_place(string code, string marked)
    {
        int start =
            marked.IndexOf('⟦', StringComparison.Ordinal), length = marked.IndexOf('⟧', StringComparison.Ordinal) - start - 1;
        string[] lines = marked[..start].Split('\n');
        Diagnostic error = Assert.Single(Texts.Errors(marked.Remove(start + length + 1, 1).Remove(start, 1)));
        Assert.Equal((code, lines.Length, lines[^1].Length + 1, length), (error.Code, error.Line, error.Column, error.Length));
    }

    [Fact]
    public void Errors_of_every_stage_come_in_the_order_of_the_text()
    {
        Diagnostic[] errors = Texts.Errors("var x\rmin x + y\rx >= 2,5\rx <= (1\rparam a = 1 2\rx <= a + y\rx <= mod(1, x)");
        Assert.Equal(
            [(2, "P201"), (3, "P105"), (4, "P103"), (5, "P106"), (7, "P209")], errors.Select(error => (error.Line, error.Code)));
    }

    [Theory]
    [InlineData("var width, height; min hieght", "height")]
    [InlineData("var x, y; min xy", "x*y")]
    [InlineData("min sqrtt(x)", "sqrt")]
    [InlineData("minimze x^2", "minimize")]
    [InlineData("set S = {bread}; var x[S]; min x[\"braed\"]", "bread")]
    public void The_mend_offers_the_nearest_name(string text, string name) =>
        Assert.Contains($"`{name}`", Texts.Errors(text)[0].Mend, StringComparison.Ordinal);
}
