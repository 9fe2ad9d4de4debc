using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Pincer.LinearAlgebra;

/// <summary>
/// Partial LDLᵀ of one dense front with threshold pivoting. The lower triangle is stored by columns, padded with zero rows.
/// A candidate column is brought up to date in a copy, so a refused one costs little; the rest of the front is updated once for
/// each <i>block</i> of pivots.
/// </summary>
internal unsafe partial struct Front
{
    public const int BlockSize = 32;

    public double* Cells;
    public int Height;
    public nint Stride;

    /// <summary>How many leading rows are complete and so may be pivots.</summary>
    public int Candidates;

    /// <summary>For each row: its unknown, and the two measures of <see cref="RoundingProbe"/>.</summary>
    public int* Unknowns;
    public double* Bulks, Drifts;

    /// <summary>For each pivot, two entries of D's inverse: on the diagonal and below it.</summary>
    public double* Inverses;

    /// <summary>Room for <see cref="BlockSize"/> + 1 columns of L times D.</summary>
    public double* Block;

    /// <summary>A multiplier up to the first is taken at once, and up to the second when the front has no better.</summary>
    public double GoodGrowth, WorstGrowth;

    // These run on from one front to the next.
    public int Negative, Zero;
    public bool HasGrown, HasDoubt;
    private RoundingProbe probe;

    private int done;
    private int blockStart;

    /// <summary>
    /// Short columns are padded little, since memory traffic is most of their cost. Others take whole cache lines, and tall
    /// ones an odd number, or a row would crowd into a few sets of the cache.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int StrideOf(int height) =>
        height <= 32 && Vector<double>.Count <= 4 ? (height + 3) & ~3 : ((height + 7) & ~7) | (height > 120 ? 8 : 0);

    /// <summary>The doubles that a front needs: the update may run a few columns past the last.</summary>
    public static long Room(int height) => (long)StrideOf(height) * (height + RankUpdate.Overrun);

    /// <summary>A measure of the time that a front takes, in multiplications.</summary>
    public static double Work(double height, double pivots) => height * (height - 2 * pivots / 3) * (pivots / 2 + 10);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TakeSingle(double* column)
    {
        double pivot = column[done], inverse = 1 / pivot;
        Negative += pivot < 0 ? 1 : 0;
        Inverses[2 * done] = inverse;
        Inverses[2 * done + 1] = 0;
        var factor = Vector256.Create(inverse);
        var drift = Vector256.Create(-probe.Disturb(Bulks[done], Drifts[done]));
        double* target = Cells + done * Stride, bulks = Bulks, drifts = Drifts;
        Vector256<double> mask = Lanes.From((done & 3) + 1);
        for (nint row = done & ~3, end = Height; row < end; row += 4, mask = Vector256<double>.AllBitsSet)
        {
            Vector256<double> entries = Vector256.Load(column + row) & mask, multipliers = entries * factor;
            multipliers.Store(target + row);
            (Vector256.Load(bulks + row) + Vector256.Abs(multipliers * entries)).Store(bulks + row);
            Lanes.AddProduct(Vector256.Load(drifts + row), multipliers, drift).Store(drifts + row);
        }
        done++;
    }

    // The pair's determinant is negative, so it has one eigenvalue of each sign.
    private void TakePair(double* first, double* second)
    {
        int next = done + 1;
        double scale = 1 / (first[done] * second[next] - first[next] * first[next]);
        double upper = second[next] * scale, across = -first[next] * scale, lower = first[done] * scale;
        Negative++;
        double* inverses = Inverses + 2 * done, target = Cells + done * Stride;
        (inverses[0], inverses[1], inverses[2], inverses[3]) = (upper, across, lower, 0);
        double firstDrift = probe.Disturb(Bulks[done], Drifts[done]), secondDrift = probe.Disturb(Bulks[next], Drifts[next]);

        // A pair can cancel a dependent row and add nothing to its diagonal, where the noise then arrives squared.
        double spill = 1e-7 * Math.Abs(across);
        for (nint row = done & ~3; row < Height; row += 4)
        {
            Vector256<double> mask = Lanes.From(Math.Max(next + 1 - row, 0));
            Vector256<double> left = Vector256.Load(first + row) & mask, right = Vector256.Load(second + row) & mask;
            Vector256<double> leftMultipliers = left * upper + right * across, rightMultipliers = left * across + right * lower;
            leftMultipliers.Store(target + row);
            rightMultipliers.Store(target + Stride + row);
            Vector256<double> added = left * left * (Math.Abs(upper) + spill) + right * right * (Math.Abs(lower) + spill)
                + Vector256.Abs(left * right * (2 * across));
            (Vector256.Load(Bulks + row) + added).Store(Bulks + row);
            (Vector256.Load(Drifts + row) - leftMultipliers * firstDrift - rightMultipliers * secondDrift).Store(Drifts + row);
        }
        done += 2;
    }

    private void TakeZero()
    {
        new Span<double>(Cells + done * Stride, Height).Clear();
        Inverses[2 * done] = Inverses[2 * done + 1] = 0;
        HasDoubt |= Noise(done) > OrdinaryNoise;
        Zero++;
        done++;
    }

    // Copies a column from the diagonal's group of four rows down, less what the block's pivots take from it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void UpdateColumn(int index, double* target) => RankUpdate.Column(
        Cells + index * Stride, target, Cells + blockStart * Stride, Block + index,
        done - blockStart, index & ~3, Height, Stride);

    private void UpdateRest()
    {
        if (done > blockStart && done < Height)
            RankUpdate.Triangle(Cells, Cells + blockStart * Stride, Block, done - blockStart, done, Height, Stride);
        blockStart = done;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly double Largest(double* column, nint first)
    {
        Vector256<double> largest = Vector256<double>.Zero, mask = Lanes.From(first & 3);
        for (nint row = first & ~3; row < Height; row += 4, mask = Vector256<double>.AllBitsSet)
            largest = Vector256.MaxNative(largest, Vector256.Abs(Vector256.Load(column + row)) & mask);
        Vector128<double> half = Vector128.MaxNative(largest.GetLower(), largest.GetUpper());
        return Lanes.Larger(half[0], half[1]);
    }

    // Exchanges two rows and their columns; the upper is not yet eliminated.
    private readonly void Swap(nint upper, nint lower)
    {
        nint stride = Stride;
        double* cells = Cells, upperColumn = cells + upper * stride, lowerColumn = cells + lower * stride;
        for (double* column = cells; column < upperColumn; column += stride)
            Exchange(column + upper, column + lower);
        for (nint between = upper + 1; between < lower; between++)
            Exchange(upperColumn + between, cells + between * stride + lower);
        for (nint row = lower + 1; row < Height; row++)
            Exchange(upperColumn + row, lowerColumn + row);
        for (double* column = Block, end = Block + (done - blockStart) * stride; column < end; column += stride)
            Exchange(column + upper, column + lower);
        Exchange(upperColumn + upper, lowerColumn + lower);
        Exchange(Bulks + upper, Bulks + lower);
        Exchange(Drifts + upper, Drifts + lower);
        (Unknowns[upper], Unknowns[lower]) = (Unknowns[lower], Unknowns[upper]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Exchange(double* one, double* other) => (*one, *other) = (*other, *one);
}
