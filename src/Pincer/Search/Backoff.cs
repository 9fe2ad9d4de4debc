namespace Pincer.Search;

/// <summary>Gives a step fewer turns the longer it has failed, and more again when it succeeds.</summary>
internal sealed class Backoff
{
    private const int LongestPause = 256;

    /// <summary>A success divides the pause by this; a failure adds half.</summary>
    private const int Relief = 4;

    private int pause, waited;

    public bool IsDue() => waited++ >= pause;

    public void Record(bool hasPaid)
    {
        pause = hasPaid ? pause / Relief : Math.Min(pause + (pause / 2) + 1, LongestPause);
        waited = 0;
    }
}
