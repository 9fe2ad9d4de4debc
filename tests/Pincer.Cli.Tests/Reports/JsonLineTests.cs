using System.Text.Json;
using Pincer.Facade.Json;

namespace Pincer.Cli.Tests.Reports;

public class JsonLineTests
{
    [Fact]
    public void The_runtime_reads_back_any_text_and_number()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 2000; trial++)
        {
            string text = string.Concat(Enumerable.Range(0, random.Next(8)).Select(_ => AnyCharacter(random)));
            double number = BitConverter.Int64BitsToDouble(random.NextInt64(long.MinValue, long.MaxValue));
            var json = new JsonLine();
            json.Open(null, '{');
            json.Open("list of some", '[');
            json.Write(null, text);
            json.Open(null, '[');
            json.Close(']');
            json.Write(null, (string?)null);
            json.Close(']');
            json.Write(text, number);
            json.Close('}');

            Assert.DoesNotContain(json.ToString(), char.IsControl);
            JsonElement read = JsonElement.Parse(json.ToString());
            Assert.Equal(text, read.GetProperty("list of some")[0].GetString());
            Assert.Equal(3, read.GetProperty("list of some").GetArrayLength());
            Assert.Equal(double.IsFinite(number) ? number : null, read.GetProperty(text).Deserialize<double?>());
        }
    }

    private static string AnyCharacter(Random random) => char.ConvertFromUtf32(random.Next(4) switch
    {
        0 => "\"\\{[,\u2028\u202E"[random.Next(7)],
        1 => random.Next(0xA0),
        2 => random.Next(0xD800),
        _ => random.Next(0x10000, 0x110000),
    });
}
