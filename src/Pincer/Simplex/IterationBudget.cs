using Pincer.Common;

namespace Pincer.Simplex;

/// <summary>Counts the iterations of a solve, and says when it must stop.</summary>
internal sealed class IterationBudget(Deadline deadline, Func<long> work)
{
    private const int IterationsPerClockReading = 32;

    // A solve that needs more than this is cycling.
    private const long MostIterationsWhenTiny = 2000;
    private const long MostIterationsPerVariable = 50;
    private const int MostSetbacks = 100;

    private long limit;
    private long cyclingLimit;
    private int setbacks;

    public long Iterations { get; private set; }

    public long WorkLimit { get; set; } = long.MaxValue;

    public void Start(int iterationLimit, int variableCount)
    {
        limit = Iterations + iterationLimit;
        cyclingLimit = Iterations + MostIterationsWhenTiny + MostIterationsPerVariable * variableCount;
        setbacks = 0;
    }

    public void CountIteration() => Iterations++;

    /// <summary>Counts an iteration that rounding made impossible.</summary>
    public void CountSetback() => setbacks++;

    public bool IsSpent(out LinearStatus status)
    {
        bool isLost = Iterations >= cyclingLimit || setbacks > MostSetbacks;
        status = isLost ? LinearStatus.Failed : LinearStatus.Limit;
        bool readsClock = (Iterations + 1) % IterationsPerClockReading == 0;
        return isLost || Iterations >= limit || (readsClock && (deadline.HasPassed || work() > WorkLimit));
    }
}
