namespace Pincer.Cli;

/// <summary>What the process returns, from best to worst.</summary>
internal static class ExitCode
{
    public const int Success = 0;
    public const int NotOptimal = 1;
    public const int BadInput = 2;
    public const int Bug = 3;

    public static int Of(SolutionStatus status) => status switch
    {
        SolutionStatus.Optimal => Success,
        SolutionStatus.Invalid => BadInput,
        _ => NotOptimal,
    };
}
