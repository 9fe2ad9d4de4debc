namespace Pincer.Modeling;

/// <summary>Lists of lanes, by which one table of index tuples refers to another.</summary>
internal static class Lanes
{
    public static int[] Counting(int count)
    {
        var lanes = new int[count];
        for (int lane = 0; lane < count; lane++)
            lanes[lane] = lane;
        return lanes;
    }

    public static T[] Pick<T>(T[] source, int[] lanes)
    {
        var picked = new T[lanes.Length];
        for (int lane = 0; lane < lanes.Length; lane++)
            picked[lane] = source[lanes[lane]];
        return picked;
    }

    /// <summary>The lanes in which a condition has the given truth.</summary>
    public static int[] Where(Value condition, int length, bool truth)
    {
        if (condition.Column is not double[] column)
            return (condition.Number != 0) == truth ? Counting(length) : [];
        int count = 0;
        foreach (double value in column)
            count += (value != 0) == truth ? 1 : 0;
        var lanes = new int[count];
        for (int lane = 0, next = 0; next < count; lane++)
        {
            if ((column[lane] != 0) == truth)
                lanes[next++] = lane;
        }

        return lanes;
    }
}
