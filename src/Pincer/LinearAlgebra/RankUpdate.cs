using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Pincer.LinearAlgebra;

/// <summary>
/// Subtracts L Wᵀ from a front, where L and W have a few columns each. All have the stride of <see cref="Front.StrideOf"/>.
/// Whole tiles are computed, so cells above the diagonal and past the last column receive values that mean nothing.
/// </summary>
internal static unsafe class RankUpdate
{
    /// <summary>How many columns past the last may be written.</summary>
    public const int Overrun = 3;

    // So many rows of L stay in the first-level cache while the columns go by.
    private const int BandHeight = 96;

    // The widest vectors' code is compiled on first use and starts out slow, which only tall fronts repay.
    private const int LongestNarrowStride = 160;

    /// <summary>Updates rows from <paramref name="row"/>, a multiple of 4, of the one column whose row of W is given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Column(double* source, double* target, double* l, double* w, nint rank, nint row, nint height, nint stride)
    {
        nint end = rank * stride;
        for (; row + 12 < height; row += 16)
        {
            Vector256<double> sum0 = default, sum1 = default, sum2 = default, sum3 = default;
            for (nint offset = 0; offset < end; offset += stride)
            {
                var factor = Vector256.Create(w[offset]);
                double* cells = l + row + offset;
                sum0 = Lanes.AddProduct(sum0, Vector256.Load(cells), factor);
                sum1 = Lanes.AddProduct(sum1, Vector256.Load(cells + 4), factor);
                sum2 = Lanes.AddProduct(sum2, Vector256.Load(cells + 8), factor);
                sum3 = Lanes.AddProduct(sum3, Vector256.Load(cells + 12), factor);
            }
            (Vector256.Load(source + row) - sum0).Store(target + row);
            (Vector256.Load(source + row + 4) - sum1).Store(target + row + 4);
            (Vector256.Load(source + row + 8) - sum2).Store(target + row + 8);
            (Vector256.Load(source + row + 12) - sum3).Store(target + row + 12);
        }
        for (; row < height; row += 4)
        {
            Vector256<double> sum = default;
            for (nint offset = 0; offset < end; offset += stride)
                sum = Lanes.AddProduct(sum, Vector256.Load(l + row + offset), Vector256.Create(w[offset]));
            (Vector256.Load(source + row) - sum).Store(target + row);
        }
    }

    /// <summary>Updates the lower triangle from row and column <paramref name="first"/> on.</summary>
    public static void Triangle(double* cells, double* l, double* w, nint rank, nint first, nint height, nint stride)
    {
        if (stride > LongestNarrowStride && HasWideLanes())
            Triangle<WideLanes>(cells, l, w, rank * stride, first, height, stride);
        else
            Triangle<NativeLanes>(cells, l, w, rank * stride, first, height, stride);
    }

    // Precompiled code is set aside wherever this question is inlined.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool HasWideLanes() => Vector512.IsHardwareAccelerated;

    private static void Triangle<T>(double* cells, double* l, double* w, nint end, nint first, nint height, nint stride)
        where T : struct, ILanes<T>
    {
        for (nint top = first & -T.Count; top < height; top += BandHeight)
        {
            nint bottom = Math.Min(top + BandHeight, height);
            for (nint column = first; column < bottom; column += 4)
            {
                nint row = Math.Max(top, column & -T.Count);
                for (; row + 2 * T.Count < bottom; row += 3 * T.Count)
                    TallTile<T>(cells + column * stride + row, l + row, w + column, end, stride);
                for (; row < bottom; row += T.Count)
                    ShortTile<T>(cells + column * stride + row, l + row, w + column, end, stride);
            }
        }
    }

    // Twelve sums, three loads and one broadcast fill the sixteen registers of AVX2.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void TallTile<T>(double* cells, double* l, double* w, nint end, nint stride)
        where T : struct, ILanes<T>
    {
        T a0 = default, a1 = default, a2 = default, b0 = default, b1 = default, b2 = default;
        T c0 = default, c1 = default, c2 = default, d0 = default, d1 = default, d2 = default;
        for (double* last = l + end; l < last; l += stride, w += stride)
        {
            T l0 = T.Load(l), l1 = T.Load(l + T.Count), l2 = T.Load(l + 2 * T.Count), factor = T.Broadcast(w);
            (a0, a1, a2) = (T.AddProduct(a0, l0, factor), T.AddProduct(a1, l1, factor), T.AddProduct(a2, l2, factor));
            factor = T.Broadcast(w + 1);
            (b0, b1, b2) = (T.AddProduct(b0, l0, factor), T.AddProduct(b1, l1, factor), T.AddProduct(b2, l2, factor));
            factor = T.Broadcast(w + 2);
            (c0, c1, c2) = (T.AddProduct(c0, l0, factor), T.AddProduct(c1, l1, factor), T.AddProduct(c2, l2, factor));
            factor = T.Broadcast(w + 3);
            (d0, d1, d2) = (T.AddProduct(d0, l0, factor), T.AddProduct(d1, l1, factor), T.AddProduct(d2, l2, factor));
        }
        Subtract(cells, a0, a1, a2);
        Subtract(cells + stride, b0, b1, b2);
        Subtract(cells + 2 * stride, c0, c1, c2);
        Subtract(cells + 3 * stride, d0, d1, d2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void ShortTile<T>(double* cells, double* l, double* w, nint end, nint stride)
        where T : struct, ILanes<T>
    {
        T a = default, b = default, c = default, d = default;
        for (double* last = l + end; l < last; l += stride, w += stride)
        {
            T entries = T.Load(l);
            a = T.AddProduct(a, entries, T.Broadcast(w));
            b = T.AddProduct(b, entries, T.Broadcast(w + 1));
            c = T.AddProduct(c, entries, T.Broadcast(w + 2));
            d = T.AddProduct(d, entries, T.Broadcast(w + 3));
        }
        T.SubtractFrom(cells, a);
        T.SubtractFrom(cells + stride, b);
        T.SubtractFrom(cells + 2 * stride, c);
        T.SubtractFrom(cells + 3 * stride, d);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Subtract<T>(double* cells, T upper, T middle, T lower)
        where T : struct, ILanes<T>
    {
        T.SubtractFrom(cells, upper);
        T.SubtractFrom(cells + T.Count, middle);
        T.SubtractFrom(cells + 2 * T.Count, lower);
    }
}
