namespace Pincer.Cli.Reports;

/// <summary>Lists in words.</summary>
internal static class Words
{
    /// <summary>"a", "a and b", "a, b and c"; past <paramref name="most"/> items, "a, b and 7 more".</summary>
    public static string List(IReadOnlyList<string> items, int most = 8)
    {
        int shown = items.Count <= most ? items.Count - 1 : most - 1;
        if (shown <= 0)
            return items.Count == 0 ? "" : items[0];
        var first = new string[shown];
        for (int index = 0; index < shown; index++)
            first[index] = items[index];
        return string.Join(", ", first) + " and "
            + (items.Count <= most ? items[^1] : Numbers.Whole(items.Count - shown) + " more");
    }
}
