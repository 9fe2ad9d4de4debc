namespace Pincer.Penalty;

/// <summary>How much work a run of an algorithm may do.</summary>
/// <param name="Iterations">The most Newton iterations, over all its minimizations.</param>
/// <param name="IsHasty">
/// Whether it gives up on the first clear sign that no point is feasible, rather than find the point of least violation.
/// </param>
internal sealed record WorkBudget(int Iterations, bool IsHasty = false)
{
    public static WorkBudget Unlimited { get; } = new(int.MaxValue);
}
