using System.Numerics;
using Pincer.Modeling.Hosting;

namespace Pincer.Modeling;

/// <summary>A number, a list, a table by rows, numbers by label, or a set. Its arrays never change.</summary>
/// <param name="Shape">The length along each index; empty for a number.</param>
/// <param name="Values">The last index runs fastest.</param>
internal sealed record ParameterValue(int[] Shape, double[] Values)
{
    /// <summary>The members of a set, or the labels of the values in their order; null for values without labels.</summary>
    public Shape? Members { get; private init; }

    public bool IsSet { get; private init; }

    public bool IsFiniteNumber => Shape.Length == 0 && double.IsFinite(Values[0]);

    public static ParameterValue Of(double value) => new([], [value]);

    public static ParameterValue Of(double[] values) =>
        new([(values ?? throw new ArgumentNullException(nameof(values))).Length], [.. values]);

    public static ParameterValue Of(double[,] values)
    {
        ArgumentNullException.ThrowIfNull(values);
        var flat = new double[values.Length];
        Buffer.BlockCopy(values, 0, flat, 0, flat.Length * sizeof(double));
        return new([values.GetLength(0), values.GetLength(1)], flat);
    }

    public static ParameterValue Of<TKey, TNumber>(IEnumerable<KeyValuePair<TKey, TNumber>> values)
        where TNumber : INumberBase<TNumber>
    {
        ArgumentNullException.ThrowIfNull(values);
        KeyValuePair<TKey, TNumber>[] pairs = [.. values];
        return new([pairs.Length], Array.ConvertAll(pairs, pair => double.CreateChecked(pair.Value)))
        {
            Members = Labels.SetOf(pairs.Select(pair => pair.Key), nameof(values), mustDiffer: true),
        };
    }

    public static ParameterValue OfSet<T>(IEnumerable<T> members)
    {
        ArgumentNullException.ThrowIfNull(members);
        Shape set = Labels.SetOf(members, nameof(members), mustDiffer: false);
        return new([set.Count], []) { Members = set, IsSet = true };
    }

    /// <summary>What a message calls it.</summary>
    public override string ToString() => IsSet ? "a set" : (Members ?? Modeling.Shape.Counting(Shape)).ToString();
}

/// <summary>A <c>param</c> statement.</summary>
/// <param name="Name">The parameter's name.</param>
/// <param name="Rank">How many indices it takes, where its declaration or its value shows that; else 0.</param>
/// <param name="IsRequired">Whether the text gives it no value.</param>
internal sealed record ParameterDeclaration(string Name, int Rank, bool IsRequired);
