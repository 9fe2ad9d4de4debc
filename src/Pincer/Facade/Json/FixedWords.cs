namespace Pincer.Facade.Json;

/// <summary>The fixed words for statuses, grades and methods, which scripts match.</summary>
internal static class FixedWords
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
}
