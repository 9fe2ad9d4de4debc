using System.Text.Json.Nodes;

namespace Pincer.Cli.Tests.Reports;

public class LibraryJsonTests
{
    [Fact]
    public void The_library_writes_the_commands_line()
    {
        string[] lines =
            [Tool.Run("solve", "-e", Tool.Disc, "--scope", "local", "--json").Output, Problem.Parse(Tool.Disc).Solve().ToJson()];
        JsonObject[] objects = Array.ConvertAll(lines, line => JsonNode.Parse(line)!.AsObject());
        Assert.All(objects, line => Assert.True(line.Remove("file") && line.Remove("seconds")));
        Assert.Equal(objects[0].ToJsonString(), objects[1].ToJsonString());
    }
}
