namespace Pincer.Search;

/// <summary>Gives a step fewer turns the longer it has failed, and all of them again when it succeeds.</summary>
internal sealed class Backoff
{
    private const int LongestPause = 256;

    private int pause, waited;

    public bool IsDue() => waited++ >= pause;

    public void Record(bool hasPaid)
    {
        pause = hasPaid ? pause / 4 : Math.Min(pause + (pause / 2) + 1, LongestPause);
        waited = 0;
    }
}
