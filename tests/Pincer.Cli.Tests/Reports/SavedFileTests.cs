using System.Globalization;
using System.Xml.Linq;

namespace Pincer.Cli.Tests.Reports;

public sealed class SavedFileTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_sheet_holds_the_whole_answer()
    {
        Tool.Run("solve", "-e", "let twice = 2x; minimize x; floor: x >= 3", "--output", folder["answer.csv"]);

        string[][] rows = [.. File.ReadAllLines(folder["answer.csv"]).Select(line => line.Split(','))];
        Assert.Equal(["name", "objective", "x", "twice", "floor"], rows.Select(row => row[0]));
        Assert.Equal([3, 3, 6, 0], rows.Skip(1).Select(row => Math.Round(double.Parse(row[1], CultureInfo.InvariantCulture), 5)));
        Assert.Equal("optimal", rows[1][^1]);
        Assert.Equal([folder["answer.csv"]], Directory.GetFiles(folder.Root));
    }

    [Fact]
    public void A_failed_solve_leaves_the_old_sheet()
    {
        string sheet = folder.Write("answer.csv", "kept");

        Assert.Equal(2, Tool.Run("solve", "-e", "minimize (", "--output", sheet).Code);
        Assert.Equal("kept", File.ReadAllText(sheet));
    }

    [Fact]
    public void Labels_never_act_in_a_sheet_on_a_screen_or_in_a_picture()
    {
        folder.Write("items.csv", "item,cost\n=1+1,1\n\"<b>\e[31m&amp;,é^{2}\",2\n");
        string model = folder.Write("model.opt", """
            set S = csv("items.csv", "item")
            param cost[S] = csv("items.csv", "cost")
            var w[S]
            minimize sum((w[s] - cost[s])^2 for s in S)
            -sum(w) <= 0
            """);

        Tool run = Tool.Run("solve", model, "--trace", "--output", folder["answer.csv"], "--plot", folder["plot.svg"]);

        const string Shown = @"w[<b>\u001B[31m&amp;,é^{2}]";
        Assert.Contains(Shown, run.Output);
        Assert.DoesNotContain('\e', run.Output + Tool.Run("solve", model, "--json").Output + Tool.Run("check", model).Output);
        string sheet = File.ReadAllText(folder["answer.csv"]);
        Assert.Contains(",'=1+1,", sheet);
        Assert.Contains("\n'-sum(w) <= 0,", sheet);
        Assert.Contains($"\n\"{Shown}\",", sheet);
        Assert.Equal([0xEF, 0xBB, 0xBF], File.ReadAllBytes(folder["answer.csv"])[..3]);
        IEnumerable<string> texts = XDocument.Load(folder["plot.svg"]).Descendants()
            .Where(element => element.Name.LocalName == "text")
            .Select(text => text.Value.Replace("\u200B", "", StringComparison.Ordinal));
        Assert.Contains(Shown, texts);
    }
}
