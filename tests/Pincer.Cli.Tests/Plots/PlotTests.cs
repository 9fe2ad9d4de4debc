using System.Xml.Linq;
using OxyPlot;
using Pincer.Cli.Plots;

namespace Pincer.Cli.Tests.Plots;

public class PlotTests
{
    [Theory]
    [InlineData(Tool.Disc, "feasible set|shifted boundary|x(C) inside|answer|Close up")]
    [InlineData("minimize x + y; x^2 + y^2 == 1", "equality")]
    [InlineData("minimize x + 1/x; x >= 2", "feasible|objective|The bracket, step by step")]
    [InlineData("minimize x + y + z; x^2 + y^2 + z^2 <= 1", "bracket|step")]
    [InlineData("minimize x + y; x^2 + y^2 <= 1; x >= 3", "least violation")]
    [InlineData("maximize x + y; x >= y", "last point")]
    [InlineData("minimize -log(x) - sqrt(y) + x + y", "answer")]
    [InlineData("x >= 1", "feasible")]
    [InlineData("minimize 3", "step")]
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

    private static Scene SceneOf(string model) => Scene.Of(Problem.Parse(model).Solve(), null, CancellationToken.None)!;

    private static IEnumerable<string> Texts(string path) =>
        XDocument.Load(path).Descendants().Where(element => element.Name.LocalName == "text").Select(text => text.Value);
}
