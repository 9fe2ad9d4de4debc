using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Pincer.Common;

namespace Pincer.LinearAlgebra;

/// <summary>
/// The factors that the fronts leave: a dense panel of L from each, and the inverse of D. Substitution takes four columns at a
/// time, and relies on zeros in L on and above the diagonal within each group of four rows.
/// </summary>
internal sealed unsafe class PanelFactor
{
    private const int Alignment = 8;

    // Four short columns at once defeat the processor's own prefetching.
    private const int ReadAhead = 256;

    private readonly double[] scales;
    private readonly (int Height, int Pivots)[] panels;
    private readonly double[] inverses;

    // The scaled unknowns, and one more that stays zero for the rows of padding.
    private readonly double[] scaled;
    private double[] cells;
    private int[] unknowns;
    private double[] local = [];
    private double[] zeros = [];
    private int panelCount;
    private int pivotCount;
    private long firstCell;
    private long cellCount;

    public PanelFactor(AssemblyTree tree, double[] scales)
    {
        this.scales = scales;
        panels = new (int, int)[tree.Count];
        inverses = new double[2 * scales.Length + 1];
        scaled = new double[scales.Length + 1];
        cells = GC.AllocateUninitializedArray<double>((int)tree.FactorLength + Alignment);
        unknowns = new int[tree.RowCount + 1];
    }

    public int UnknownCount { get; private set; }

    public ref double NextCell => ref cells[cellCount];

    public ref double NextInverse => ref inverses[2 * pivotCount];

    public ref int NextUnknown => ref unknowns[UnknownCount];

    public int Unknown(int index) => unknowns[index];

    /// <summary>Starts anew, on a cache line. Should the array move, only speed is lost.</summary>
    public void Clear()
    {
        fixed (double* start = cells)
            cellCount = firstCell = -((nint)start / sizeof(double)) & (Alignment - 1);
        panelCount = pivotCount = UnknownCount = 0;
    }

    public void Reserve(int height)
    {
        int stride = Front.StrideOf(height);
        MemoryBudget.Reserve(ref cells, cellCount - firstCell + Alignment + Front.Room(height));
        MemoryBudget.Reserve(ref unknowns, (long)UnknownCount + stride);
        if (stride > zeros.Length)
            (local, zeros) = (new double[2 * stride + Alignment], new double[2 * stride]);
    }

    /// <summary>Keeps the leading columns of the front that was built at <see cref="NextCell"/>.</summary>
    public void Keep(int height, int pivots)
    {
        for (int row = height; row % 4 != 0; row++)
            unknowns[UnknownCount + row] = scales.Length;
        panels[panelCount++] = (height, pivots);
        pivotCount += pivots;
        cellCount += (long)pivots * Front.StrideOf(height);
        UnknownCount += Front.StrideOf(height);
    }

    public void Solve(ReadOnlySpan<double> rightSide, Span<double> solution)
    {
        fixed (double* firstPanel = &cells[firstCell], firstInverse = inverses, x = scaled, scratch = local, none = zeros)
        fixed (int* firstUnknown = unknowns)
        {
            double[] scale = scales;
            for (int unknown = 0; unknown < scale.Length; unknown++)
                x[unknown] = rightSide[unknown] * scale[unknown];
            double* panel = firstPanel, inverse = firstInverse, y = (double*)(((nint)scratch + 63) & ~63);
            int* rows = firstUnknown;
            foreach ((int height, int pivots) in panels)
            {
                nint stride = Front.StrideOf(height);
                if (pivots == 1)
                {
                    double known = x[*rows];
                    for (nint row = 1; row < height; row++)
                        x[rows[row]] -= panel[row] * known;
                    x[*rows] = known * *inverse;
                }
                else
                {
                    Gather(x, rows, height, y);
                    Forward(panel, stride, height, pivots, y, none);
                    DivideAndScatter(y, inverse, height, pivots, rows, x);
                }
                panel += pivots * stride;
                inverse += 2 * pivots;
                rows += stride;
            }
            for (int index = panels.Length - 1; index >= 0; index--)
            {
                (int height, int pivots) = panels[index];
                nint stride = Front.StrideOf(height);
                panel -= pivots * stride;
                rows -= stride;
                if (pivots == 1)
                {
                    double sum = 0;
                    for (nint row = 1; row < height; row++)
                        sum += panel[row] * x[rows[row]];
                    x[*rows] -= sum;
                    continue;
                }
                Gather(x, rows, height, y);
                Backward(panel, stride, height, pivots, y, none);
                for (nint row = 0; row < pivots; row++)
                    x[rows[row]] = y[row];
            }
            for (int unknown = 0; unknown < scale.Length; unknown++)
                solution[unknown] = x[unknown] * scale[unknown];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Gather(double* x, int* rows, nint height, double* y)
    {
        for (nint row = 0; row < height; row += 4)
            Vector256.Create(x[rows[row]], x[rows[row + 1]], x[rows[row + 2]], x[rows[row + 3]]).Store(y + row);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void DivideAndScatter(double* y, double* inverses, nint height, nint pivots, int* rows, double* x)
    {
        double carried = 0;
        for (nint row = 0; row < pivots; row++)
        {
            double across = inverses[2 * row + 1], value = inverses[2 * row] * y[row] + carried;
            x[rows[row]] = row + 1 < pivots ? value + across * y[row + 1] : value;
            carried = across * y[row];
        }
        for (nint row = pivots; row < height; row++)
            x[rows[row]] = y[row];
    }

    private static void Forward(double* panel, nint stride, nint height, nint pivots, double* y, double* zeros)
    {
        for (nint first = 0; first < pivots; first += 4)
        {
            double* a = panel + first * stride, b = first + 1 < pivots ? a + stride : zeros;
            double* c = first + 2 < pivots ? b + stride : zeros, d = first + 3 < pivots ? c + stride : zeros;
            double ya = y[first], yb = y[first + 1] - a[first + 1] * ya;
            double yc = y[first + 2] - a[first + 2] * ya - b[first + 2] * yb;
            double yd = y[first + 3] - a[first + 3] * ya - b[first + 3] * yb - c[first + 3] * yc;
            (y[first + 1], y[first + 2], y[first + 3]) = (yb, yc, yd);
            Vector256<double> va = Vector256.Create(ya), vb = Vector256.Create(yb);
            Vector256<double> vc = Vector256.Create(yc), vd = Vector256.Create(yd);
            for (nint row = first + 4; row < height; row += 4)
            {
                Lanes.Prefetch(a + 4 * (stride + row) + ReadAhead);
                Vector256<double> sum = Lanes.AddProduct(Vector256.Load(a + row) * va, Vector256.Load(b + row), vb);
                sum = Lanes.AddProduct(Lanes.AddProduct(sum, Vector256.Load(c + row), vc), Vector256.Load(d + row), vd);
                (Vector256.Load(y + row) - sum).Store(y + row);
            }
        }
    }

    private static void Backward(double* panel, nint stride, nint height, nint pivots, double* y, double* zeros)
    {
        for (nint first = (pivots - 1) & ~3; first >= 0; first -= 4)
        {
            double* a = panel + first * stride, b = first + 1 < pivots ? a + stride : zeros;
            double* c = first + 2 < pivots ? b + stride : zeros, d = first + 3 < pivots ? c + stride : zeros;
            Vector256<double> va = default, vb = default, vc = default, vd = default;
            for (nint row = (height - 1) & ~3; row > first; row -= 4)
            {
                Lanes.Prefetch(a + 4 * (row - stride) - ReadAhead);
                Vector256<double> known = Vector256.Load(y + row);
                va = Lanes.AddProduct(va, Vector256.Load(a + row), known);
                vb = Lanes.AddProduct(vb, Vector256.Load(b + row), known);
                vc = Lanes.AddProduct(vc, Vector256.Load(c + row), known);
                vd = Lanes.AddProduct(vd, Vector256.Load(d + row), known);
            }
            double yd = y[first + 3] - Vector256.Sum(vd), yc = y[first + 2] - Vector256.Sum(vc) - c[first + 3] * yd;
            double yb = y[first + 1] - Vector256.Sum(vb) - b[first + 3] * yd - b[first + 2] * yc;
            double ya = y[first] - Vector256.Sum(va) - a[first + 3] * yd - a[first + 2] * yc - a[first + 1] * yb;
            Vector256.Create(ya, yb, yc, yd).Store(y + first);
        }
    }
}
