namespace Pincer.Facade.Json;

/// <summary>What came of one model: a solution, or the reason that it never reached the solver.</summary>
/// <param name="File">The model's name as it was given to the command; null in the library.</param>
/// <param name="Status">How it ended.</param>
/// <param name="Message">Why it ended so.</param>
internal sealed record Outcome(string? File, SolutionStatus Status, string Message)
{
    public Solution? Solution { get; private init; }

    public IReadOnlyList<Diagnostic> Warnings { get; init; } = [];

    public IReadOnlyList<Diagnostic> Errors { get; init; } = [];

    public TimeSpan LoadTime { get; init; }

    public static Outcome Of(string? file, Solution solution) => new(file, solution.Status, solution.Message)
    {
        Solution = solution,
        Warnings = solution.Warnings,
        Errors = solution.Errors,
        LoadTime = solution.LoadTime,
    };

    public static Outcome Refused(string file, IReadOnlyList<Diagnostic> diagnostics)
    {
        Diagnostic[] errors = [.. diagnostics.Where(diagnostic => !diagnostic.IsWarning)];
        return new Outcome(file, SolutionStatus.Invalid, errors[0].Message)
        {
            Warnings = [.. diagnostics.Where(diagnostic => diagnostic.IsWarning)],
            Errors = errors,
        };
    }
}
