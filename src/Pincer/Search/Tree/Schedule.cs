using System.Runtime.ExceptionServices;

namespace Pincer.Search.Tree;

/// <summary>The side of a job that its lanes share. A schedule calls it from one thread at a time.</summary>
internal interface IDispatcher
{
    /// <summary>Gives an idle lane its next task; false if there is none for now.</summary>
    bool TryAssign(int lane);

    /// <summary>Takes in what came of a lane's task.</summary>
    void Collect(int lane);
}

/// <summary>The side of a job that runs beside the others.</summary>
internal interface ILane
{
    /// <summary>The work that it has done. It only grows, and other threads read it while a task runs.</summary>
    long Work { get; }

    void RunTask();
}

/// <summary>
/// Runs the tasks of several lanes with the same outcome on any number of threads. Time is counted in work, as if each lane had
/// a core of its own, and tasks are collected and assigned strictly in the order of that time. A finished task therefore waits
/// until every other lane has worked past its end; with more lanes than threads, no thread waits with it.
/// </summary>
internal sealed class Schedule(IDispatcher dispatcher, IReadOnlyList<ILane> lanes)
{
    /// <summary>
    /// A running lane tells no one how far it has come, so a thread with nothing to do keeps looking. It sleeps only after this
    /// many looks, a few milliseconds, since most tasks take less time than a sleeping thread needs to get its core back.
    /// </summary>
    private const int LooksBeforeSleep = 4_000;

    private readonly Lock gate = new();
    private readonly State[] states = new State[lanes.Count];

    /// <summary>By lane, the time less its work: how long it has been idle.</summary>
    private readonly long[] idleTimes = new long[lanes.Count];
    private ExceptionDispatchInfo? failure;

    private enum State
    {
        Idle,
        Assigned,
        Running,
        Finished,
    }

    /// <summary>Returns when all lanes are idle and none gets a task.</summary>
    public void Run(int threads)
    {
        AssignIdleLanes(now: 0);
        threads = Math.Min(threads, lanes.Count);
        if (threads == 1)
            Serve();
        else
            _ = Parallel.For(0, threads, _ => ServeUntilFailure());
        failure?.Throw();
    }

    /// <summary>The caller gets the first exception as it was thrown, which matters to a host's own functions.</summary>
    private void ServeUntilFailure()
    {
        try
        {
            Serve();
        }
        catch (Exception exception)
        {
            lock (gate)
                failure ??= ExceptionDispatchInfo.Capture(exception);
        }
    }

    private void Serve()
    {
        for (int lane = NextLane(finished: -1); lane >= 0; lane = NextLane(finished: lane))
            lanes[lane].RunTask();
    }

    /// <summary>Waits for a lane with a task to run; -1 when the job is done.</summary>
    private int NextLane(int finished)
    {
        if (finished >= 0)
        {
            lock (gate)
                states[finished] = State.Finished;
        }

        SpinWait pause = default;
        while (true)
        {
            lock (gate)
            {
                if (failure is not null || !CollectInOrder())
                    return -1;
                if (Earliest(onlyAssigned: true) is >= 0 and int lane)
                {
                    states[lane] = State.Running;
                    return lane;
                }
            }

            pause.SpinOnce(sleep1Threshold: LooksBeforeSleep);
        }
    }

    /// <summary>Collects each task that no other can now end before. False once all lanes are idle.</summary>
    private bool CollectInOrder()
    {
        int lane;
        while ((lane = Earliest(onlyAssigned: false)) >= 0 && states[lane] == State.Finished)
        {
            long now = TimeOf(lane);
            states[lane] = State.Idle;
            dispatcher.Collect(lane);
            AssignIdleLanes(now);
        }

        return lane >= 0;
    }

    private void AssignIdleLanes(long now)
    {
        for (int lane = 0; lane < states.Length; lane++)
        {
            if (states[lane] == State.Idle && dispatcher.TryAssign(lane))
                (states[lane], idleTimes[lane]) = (State.Assigned, now - lanes[lane].Work);
        }
    }

    private int Earliest(bool onlyAssigned)
    {
        (int earliest, long least) = (-1, long.MaxValue);
        for (int lane = 0; lane < states.Length; lane++)
        {
            bool counts = onlyAssigned ? states[lane] == State.Assigned : states[lane] != State.Idle;
            if (counts && TimeOf(lane) is long time && time < least)
                (earliest, least) = (lane, time);
        }

        return earliest;
    }

    private long TimeOf(int lane) => idleTimes[lane] + lanes[lane].Work;
}
