using System.Xml;
using System.Xml.Linq;
using OxyPlot;
using Pincer.Cli.Plots;

namespace Pincer.Cli.Tests.Plots;

public class PlotTests
{
    [Theory]
    [InlineData(Tool.Disc, "feasible set|answer|disc")]
    [InlineData("minimize x + y; x^2 + y^2 == 1", "equality")]
    [InlineData("minimize x + 1/x; x >= 2", "feasible|objective")]
    [InlineData("minimize x + y + z; x^2 + y^2 + z^2 <= 1", "variables|z|-0.5774")]
    [InlineData("minimize x + y; x^2 + y^2 <= 1; x >= 3", "least violation|x >= 3")]
    [InlineData("maximize x + y; x >= y", "last point")]
    [InlineData("minimize -log(x) - sqrt(y) + x + y", "answer")]
    [InlineData("x >= 1", "feasible")]
    [InlineData("minimize 3", "optimal, proved: objective 3")]
    [InlineData("var u[0..20]; min sum((u[k] - k/3)^2 for k in 0..20)", "u|index|20")]
    [InlineData("set S = {oats, milk, eggs}; var w[S]; min sum((w[s] - 1.5)^2 for s in S)", "w|oats|eggs|1.5")]
    [InlineData("set S = {a, b}; var w[S, 1..2]; min sum((w[s,k] - k - 0.25)^2 for s in S for k in 1..2)", "w|a|b|2.25")]
    [InlineData("min (y - 2000)^2/1e6 + 1e7*(x - 0.0003)^2", "0.0004|3000")]
    [InlineData("max 5x + 4y; 6x + 4y <= 24; x + 2y <= 6; x, y >= 0 and integer", "feasible points|feasible if relaxed")]
    [InlineData("var x integer >= 0; var y >= 0; max x + y; x^2 + y^2 <= 20", "feasible|feasible if relaxed")]
    [InlineData("var x, y, z in [-9, 9] start 7; min sin(3x + y) + cos(2y - z) + (x^2 + y^2 + z^2)/9", "bound|best point")]
    [InlineData("param t = [0, 1, 2]; param y = [1, 1, 4]; fit y ~ a*t + b", "y ~ a*t + b|data|fit|residual|t")]
    [InlineData("param t = [0, 1, 2]; param u = [1, 0, 5]; param y = [1, 1, 4]; fit y ~ a*t + b*u", "fitted y|residual")]
    public void Every_kind_of_problem_has_a_picture(string model, string parts)
    {
        using var folder = new ScratchFolder();

        Tool run = Tool.Run("solve", "-e", model, "--plot", folder["plot.svg"]);

        Assert.Equal("", run.Error);
        Assert.Empty(parts.Split('|').Except(Texts(folder["plot.svg"])));
        Assert.DoesNotContain("NaN", File.ReadAllText(folder["plot.svg"]));
    }

    [Fact]
    public void A_sweep_has_a_curve_for_each_setting_of_the_other_names()
    {
        using var folder = new ScratchFolder();

        Tool.Run("sweep", "-e", "param p; param q; min q*x^2; p <= x <= 3", "--over", "p=1:4:1", "--over", "q=1,2",
            "--plot", folder["plot.svg"]);

        Assert.Empty(new[] { "p", "q = 1", "q = 2", "not optimal" }.Except(Texts(folder["plot.svg"])));
    }

    [Fact]
    public void The_steps_of_the_method_have_a_close_up_and_a_bracket()
    {
        using var folder = new ScratchFolder();

        Tool.Run("solve", "-e", Tool.Disc, "--shift", "0.3", "--coefficient", "0.5", "--plot", folder["plot.svg"]);

        Assert.Empty(new[] { "shifted boundary", "x(C) inside", "Close up", "The bracket, step by step" }.Except(
            Texts(folder["plot.svg"])));
    }

    [Theory]
    [InlineData("", "miss against cost|objective against a|a = 9")]
    [InlineData("--x x --y sqrt(miss)", "sqrt(miss) against x")]
    public void Any_column_of_a_sweep_is_drawn_against_another(string flags, string parts)
    {
        using var folder = new ScratchFolder();
        string[] sweep = ["sweep", "-e", "param a; let cost = x^2; let miss = (x - 3)^2; min cost + a*miss", "--over", "a=1,3,9",
            "--plot", folder["p.svg"]];

        Tool.Run([.. sweep, .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

        Assert.Empty(parts.Split('|').Except(Texts(folder["p.svg"])));
        Assert.Equal(2, Tool.Run([.. sweep, "--y", "nothing"]).Code);
    }

    [Theory]
    [InlineData("max 3x + 5y; x <= 4; 2y <= 12; 3x + 2y <= 18; x, y >= 0")]
    [InlineData("min (x - 1000.5)^2 + (y - 7)^2; x + y <= 1000; x - y <= 997; y >= 0")]
    public void No_two_labels_overprint(string model)
    {
        using var folder = new ScratchFolder();
        Tool.Run("solve", "-e", model, "--search", "bisection", "--plot", folder["plot.svg"]);

        foreach (XElement panel in XDocument.Load(folder["plot.svg"]).Root!.Elements())
        {
            OxyRect[] boxes = [.. panel.Descendants().Select(BoxOf).OfType<OxyRect>()];
            Assert.All(boxes, box => Assert.Single(boxes, other => box.Intersect(other) is { Width: > 0, Height: > 0 }));
        }
    }

    [Fact]
    public void A_picture_keeps_to_the_time_that_is_left()
    {
        Solution slow = Problem.Parse("min sum(sin(i*x)*cos(i*y)/i for i in 1..5000)").Solve(new() { Tolerance = 1 });

        // 200 cells a side are 40,000 samples, each of 10,000 sines and cosines: no machine does eight of those in a moment.
        Assert.InRange(Scene.Of(slow, TimeSpan.Zero, CancellationToken.None)?.MostCells ?? 0, 0, 100);
    }

    [Fact]
    public void The_lattice_has_just_the_feasible_points() =>
        Assert.Equal(
            [new(0, 0), new(0, 1), new DataPoint(1, 0)],
            Lattice.FeasiblePoints(
                SceneOf("var x integer >= 0; var y integer >= 0; max x; x + y <= 1.5"), new(-5, 5), new(-5, 5)));

    [Fact]
    public void The_loops_round_a_ring_enclose_its_area()
    {
        Scene scene = SceneOf("minimize x + y; 1 <= x^2 + y^2 <= 4");

        List<List<DataPoint>> loops = Contours.Loops(new Grid(scene, new(-3, 3), new(-3, 3), 100), sample => sample.Violation);

        Assert.Equal(2, loops.Count);
        Assert.Equal(3 * Math.PI,
            loops.Sum(loop => loop.Zip(loop.Skip(1), (from, to) => (from.X * to.Y - to.X * from.Y) / 2).Sum()), 0.05);
    }

    [Theory]
    [InlineData("minimize x + y; (x - 50)^2 + (y - 70)^2 <= 4", 48, 52)]
    [InlineData("minimize x + y; x >= 0; y >= 0; x + y <= 20", 0, 20)]
    [InlineData("minimize x + y; x^2 + y^2 <= 1e-6", -1e-3, 1e-3)]
    public void The_view_fits_a_bounded_feasible_set(string model, double left, double right)
    {
        (Extent x, _) = Viewport.Overview(SceneOf(model));

        Assert.InRange(x.Low, left - (right - left) / 2, left);
        Assert.InRange(x.High, right, right + (right - left) / 2);
    }

    // Of level text only, at the width of Helvetica's digits.
    private static OxyRect? BoxOf(XElement text)
    {
        if (text.Name.LocalName != "text" || text.Attribute("transform")?.Value.Split('(', ',', ')') is not [_, var x, var y, ""])
            return null;
        double size = (double)text.Attribute("font-size")!, width = 0.55 * size * text.Value.Length;
        double before = text.Attribute("text-anchor")!.Value switch { "middle" => width / 2, "end" => width, _ => 0 };
        return new OxyRect(XmlConvert.ToDouble(x) - before, XmlConvert.ToDouble(y), width, 0.8 * size);
    }

    private static Scene SceneOf(string model) => Scene.Of(Problem.Parse(model).Solve(), null, CancellationToken.None)!;

    private static IEnumerable<string> Texts(string path) =>
        XDocument.Load(path).Descendants().Where(element => element.Name.LocalName == "text").Select(text => text.Value);
}
