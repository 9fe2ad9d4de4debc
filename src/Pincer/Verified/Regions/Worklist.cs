namespace Pincer.Verified.Regions;

/// <summary>A queue of numbered tasks in which none waits twice.</summary>
internal sealed class Worklist(int taskCount)
{
    private readonly int[] ring = new int[taskCount];
    private readonly bool[] isWaiting = new bool[taskCount];
    private int first;

    public int Capacity => ring.Length;

    public int Count { get; private set; }

    public void Wake(int task)
    {
        if (isWaiting[task])
            return;
        isWaiting[task] = true;
        int place = first + Count++;
        ring[place < ring.Length ? place : place - ring.Length] = task;
    }

    public int Take()
    {
        int task = ring[first];
        first = first + 1 == ring.Length ? 0 : first + 1;
        Count--;
        isWaiting[task] = false;
        return task;
    }

    /// <summary>Keeps a task that has just been taken from being woken, or lets it be again.</summary>
    public void Mute(int task, bool isMuted) => isWaiting[task] = isMuted;

    public void Clear()
    {
        while (Count > 0)
            _ = Take();
    }
}
