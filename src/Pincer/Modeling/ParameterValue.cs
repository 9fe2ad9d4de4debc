namespace Pincer.Modeling;

/// <summary>A number, a list or a table, by rows. Its arrays never change.</summary>
/// <param name="Shape">The length along each index; empty for a number.</param>
/// <param name="Values">The last index runs fastest.</param>
internal sealed record ParameterValue(int[] Shape, double[] Values)
{
    public static ParameterValue Of(double value) => new([], [value]);

    public static ParameterValue Of(double[] values) => new([values.Length], [.. values]);

    public static ParameterValue Of(double[,] values)
    {
        var flat = new double[values.Length];
        Buffer.BlockCopy(values, 0, flat, 0, flat.Length * sizeof(double));
        return new([values.GetLength(0), values.GetLength(1)], flat);
    }
}

/// <summary>A <c>param</c> statement.</summary>
/// <param name="Name">The parameter's name.</param>
/// <param name="Rank">How many indices it takes, where its declaration or its value shows that; else 0.</param>
/// <param name="IsRequired">Whether the text gives it no value.</param>
internal sealed record ParameterDeclaration(string Name, int Rank, bool IsRequired);
