using System.Text.Json;

namespace Pincer.Cli.Tests.Reports;

public class SensitivityReportTests
{
    private const string Glass = "var x, y >= 0; max 3x + 5y; first: x <= 4; second: 2y <= 12; third: 3x + 2y <= 18";

    [Fact]
    public void The_tables_give_each_range()
    {
        string report = Tool.Run("solve", "-e", Glass, "--sensitivity").Output;
        Assert.Matches(@"\n  y +6 +0 +5 +3 +any\r?\n", report);
        Assert.Matches(@"\n  second +0 +1\.5 +6 +6\r?\n", report);
        Assert.DoesNotContain("not unique", report, StringComparison.Ordinal);
    }

    [Fact]
    public void In_json_a_range_without_end_is_null()
    {
        JsonElement found = Tool.Run("solve", "-e", Glass, "--sensitivity", "--json").Json.GetProperty("sensitivity");
        Assert.Equal("""{"tighten":2,"loosen":null}""", found.GetProperty("constraints").GetProperty("first").GetRawText());
        Assert.Equal(JsonValueKind.Null, Tool.Run("solve", "-e", Glass, "--json").Json.GetProperty("sensitivity").ValueKind);
    }

    [Fact]
    public void The_prompt_takes_the_flag_too() =>
        Assert.Contains(Tool.Type("var x, y >= 0", "max x + y", "x + y <= 2", "solve --sensitivity"),
            line => line.Contains("not unique", StringComparison.Ordinal));
}
