namespace Pincer.Search.Points;

/// <summary>What one way of finding points has cost, and how often in a row it has found nothing better.</summary>
internal sealed class Account
{
    /// <summary>A share is halved after this many failures in a row.</summary>
    private const double Patience = 12;

    public long Work { get; private set; }

    public int Failures { get; private set; }

    /// <summary>The part of its share that a way keeps after so many failures.</summary>
    public static double Trust(double failures) => Patience / (Patience + failures);

    public void Record(long work, bool hasPaid)
    {
        Work += work;
        Failures = hasPaid ? 0 : Failures + 1;
    }
}
