using System.Globalization;
using Pincer.Syntax;
using Pincer.Tests.Modeling;

namespace Pincer.Tests.Syntax;

public class DecodingTests
{
    [Theory]
    [InlineData(65001, true, "min α ≤ 𝑥")]
    [InlineData(65001, false, "min α ≤ 𝑥")]
    [InlineData(1200, true, "min α ≤ 𝑥")]
    [InlineData(1200, false, "min (печь - 3)^2")]
    [InlineData(1201, true, "min α ≤ 𝑥")]
    [InlineData(1201, false, "min (печь - 3)^2")]
    [InlineData(1252, false, "min größe² # à côté")]
    [InlineData(1252, false, "min (x – 3)² × 2 ÷ y³")]
    [InlineData(1252, false, "min été")]
    [InlineData(1251, false, "min печь + ёж")]
    [InlineData(1251, false, "min х1 + х2")]
    [InlineData(1251, false, "min Qмакс # час")]
    public void A_file_is_decoded_as_it_was_saved(int codePage, bool marked, string text)
    {
        System.Text.Encoding encoding = ScratchFolder.EncodingOf(codePage);
        Assert.Equal(
            text,
            TextDecoder.Decode([.. marked ? encoding.Preamble : [], .. encoding.GetBytes(text)], null, out Diagnostic? warning));
        Assert.Equal(codePage is 1251 or 1252, warning is not null);
    }

    [Fact]
    public void A_number_is_the_nearest_double()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 5000; trial++)
        {
            string exponent = trial % 4 == 0 ? "e-7" : trial % 4 == 1 ? "E+290" : "";
            string text =
                FormattableString.Invariant($"{random.NextInt64(1L << random.Next(40))}.{random.Next(1_000_000)}{exponent}");
            Assert.Equal(
                (double.Parse(text, CultureInfo.InvariantCulture), text.Length), (Numerals.Read(text, 0, out int end), end));
        }
    }
}
