using System.Globalization;

namespace Pincer.Formats;

/// <summary>The signs and abbreviations that stand before or after an amount of money.</summary>
internal static class Currencies
{
    // Longer ones first, where one ends or begins another.
    private static readonly string[] Words =
    [
        "US$", "AU$", "CA$", "NZ$", "HK$", "MX$", "NT$", "R$", "A$", "C$", "S$", "CN¥", "zł", "Kč", "kr.", "kr", "Ft", "lei",
        "лв.", "руб.", "руб", "р.", "грн", "Rs.", "Rs", "Rp", "RM", "Fr.", "TL", "元", "円", "원",
        "USD", "EUR", "GBP", "CHF", "JPY", "CNY", "INR", "RUB", "PLN", "CZK", "HUF", "RON", "SEK", "NOK", "DKK", "BRL", "CAD",
        "AUD", "NZD", "MXN", "ZAR", "TRY", "UAH", "KRW", "SGD", "HKD",
    ];

    /// <summary>The text without its spaces and a currency at one end, which is then given; otherwise that is kept.</summary>
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text, scoped ref string? currency)
    {
        text = text.Trim();
        if (currency is not null || text.IsEmpty || (char.IsAsciiDigit(text[0]) && char.IsAsciiDigit(text[^1])))
            return text;
        foreach (string word in Words)
        {
            bool leads = text.StartsWith(word, StringComparison.Ordinal);
            if (!leads && !text.EndsWith(word, StringComparison.Ordinal))
                continue;
            currency = word;
            return (leads ? text[word.Length..] : text[..^word.Length]).Trim();
        }

        bool signLeads = IsSign(text[0]);
        if (!signLeads && !IsSign(text[^1]))
            return text;
        currency = (signLeads ? text[0] : text[^1]).ToString();
        return (signLeads ? text[1..] : text[..^1]).Trim();
    }

    /// <summary>Whether amounts that begin so are written with a decimal point, and commas between thousands.</summary>
    public static bool UsesPoint(ReadOnlySpan<char> cell) =>
        cell.TrimStart("(-−+ ") is ['$' or '£' or '¥' or '₹' or '₩', ..] or ['U', 'S', '$', ..];

    private static bool IsSign(char character) => char.GetUnicodeCategory(character) == UnicodeCategory.CurrencySymbol;
}
