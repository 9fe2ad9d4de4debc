namespace Pincer.Cli.Reports;

/// <summary>The fixed words for statuses, grades and methods, which scripts match.</summary>
internal static class Words
{
    public static string Of(SolutionStatus status) => status switch
    {
        SolutionStatus.Optimal => "optimal",
        SolutionStatus.Infeasible => "infeasible",
        SolutionStatus.Unbounded => "unbounded",
        SolutionStatus.Limit => "limit",
        SolutionStatus.Invalid => "invalid",
        _ => "stalled",
    };

    public static string? Of(Guarantee guarantee) => guarantee switch
    {
        Guarantee.Proved => "proved",
        Guarantee.Global => "global",
        Guarantee.Convex => "convex",
        Guarantee.Local => "local",
        _ => null,
    };

    public static string? Of(Minimizer minimizer) => minimizer switch
    {
        Minimizer.Newton => "newton",
        Minimizer.Subgradient => "subgradient",
        _ => null,
    };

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
