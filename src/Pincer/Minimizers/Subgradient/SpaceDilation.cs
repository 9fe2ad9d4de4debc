using Pincer.Common;
using Pincer.LinearAlgebra;

namespace Pincer.Minimizers.Subgradient;

/// <summary>
/// The metric of Shor's r-algorithm: a matrix <c>B</c> that shrinks along the difference of each two successive
/// subgradients. That difference lies across a valley or a kink, so the direction <c>B Bᵀ g</c> turns to run along it.
/// </summary>
internal sealed class SpaceDilation
{
    private const double Underflow = 1e-290;

    private const double Coefficient = 3;

    private readonly double[][] columns;

    // Bᵀg for the last subgradient, the axis of dilation, and B times that axis.
    private readonly double[] transformed, axis, image;

    public SpaceDilation(int dimension)
    {
        MemoryBudget.Require(dimension * (dimension / 4.0), "The subgradient minimizer's matrix");
        columns = new double[dimension][];
        for (int index = 0; index < dimension; index++)
            columns[index] = new double[dimension];
        (transformed, axis, image) = (new double[dimension], new double[dimension], new double[dimension]);
        Direction = new double[dimension];
    }

    /// <summary><c>-B Bᵀg / |Bᵀg|</c>: steepest descent in the dilated space.</summary>
    public double[] Direction { get; }

    /// <summary><c>|Bᵀg|</c>: how fast the function falls along the direction. At 0 there is no direction.</summary>
    public double Descent { get; private set; }

    public void Reset(ReadOnlySpan<double> subgradient)
    {
        for (int index = 0; index < columns.Length; index++)
        {
            Array.Clear(columns[index]);
            columns[index][index] = 1;
        }

        subgradient.CopyTo(transformed);
        subgradient.CopyTo(Direction);
        Normalize();
    }

    public void Dilate(ReadOnlySpan<double> subgradient)
    {
        Array.Clear(image);
        for (int index = 0; index < columns.Length; index++)
        {
            double next = Vectors.Dot(columns[index], subgradient);
            (axis[index], transformed[index]) = (next - transformed[index], next);
            Vectors.AddMultiple(axis[index], columns[index], image);
        }

        double square = Vectors.Dot(axis, axis), shrink = square > Underflow ? ((1 / Coefficient) - 1) / square : 0;
        Vectors.AddMultiple(shrink * Vectors.Dot(axis, transformed), axis, transformed);
        Array.Clear(Direction);
        for (int index = 0; index < columns.Length; index++)
        {
            Vectors.AddMultiple(shrink * axis[index], image, columns[index]);
            Vectors.AddMultiple(transformed[index], columns[index], Direction);
        }

        Normalize();
    }

    /// <summary>Multiplies <c>B</c>, which only ever shrinks, before it can underflow.</summary>
    public void Enlarge(double factor)
    {
        foreach (double[] column in columns)
            Vectors.Scale(factor, column);
        Vectors.Scale(factor, transformed);
        Vectors.Scale(factor, Direction);
        Descent *= factor;
    }

    private void Normalize()
    {
        double length = Vectors.Norm(transformed);
        Descent = double.IsNormal(length) ? length : 0;
        Vectors.Scale(Descent > 0 ? -1 / Descent : 0, Direction);
    }
}
