namespace Pincer.Common;

/// <summary>Remembers where an evaluator was last run, which spares running it there again.</summary>
/// <param name="count">How many leading entries of a point matter.</param>
internal sealed class LastPoint(int count)
{
    private readonly double[] values = Scratch.Rent<double>(count);
    private bool isKnown;

    /// <summary>Takes a point; false if it is the last one bit for bit, so that 0 differs from -0.</summary>
    public bool MoveTo(ReadOnlySpan<double> point)
    {
        int same = 0;
        while (same < values.Length
            && BitConverter.DoubleToInt64Bits(values[same]) == BitConverter.DoubleToInt64Bits(point[same]))
            same++;
        if (isKnown && same == values.Length)
            return false;
        point[..values.Length].CopyTo(values);
        isKnown = true;
        return true;
    }

    public void Forget() => isKnown = false;
}
