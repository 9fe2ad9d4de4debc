namespace Pincer.Cli.Repl;

/// <summary>
/// The versions of the REPL's model, for <c>undo</c> and <c>redo</c>. It never changes, so that going back to an earlier one
/// takes back all that happened since. Only a neighbour of the present keeps its answer, and so the memory stays level.
/// </summary>
/// <param name="Past">The latest first.</param>
/// <param name="Present">The model as it stands.</param>
/// <param name="Future">What was undone, the next first.</param>
internal sealed record Timeline(Snapshot[] Past, Snapshot Present, Snapshot[] Future)
{
    /// <summary>How many changes can be undone.</summary>
    public const int Depth = 200;

    public static Timeline Empty => new([], new Snapshot(Draft.Empty), []);

    public Timeline Then(Snapshot next) => new(Push(Present, Past), next, []);

    public Timeline? Undone() => Past is [var last, .. var older] ? new(older, last, Push(Present, Future)) : null;

    public Timeline? Redone() => Future is [var next, .. var later] ? new(Push(Present, Past), next, later) : null;

    private static Snapshot[] Push(Snapshot nearest, Snapshot[] others) =>
        others is [var first, ..]
            ? [nearest, first.Bare(), .. others.AsSpan(1, Math.Min(others.Length, Depth - 1) - 1)]
            : [nearest];
}
