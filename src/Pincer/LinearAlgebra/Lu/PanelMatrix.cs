using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Pincer.LinearAlgebra.Lu;

/// <summary>
/// A dense matrix for Jordan's exchange steps. It is stored in panels of eight rows, so that a column's part of a panel is one
/// cache line, a step skips the panels where its column is zero, and rows are added without moving any. Vectors over the rows
/// must have room for whole panels. Sums run in four lanes on every machine, so results do not depend on it.
/// </summary>
internal sealed unsafe class PanelMatrix(int columnCount)
{
    public const int PanelHeight = 8;

    private const int LineBytes = PanelHeight * sizeof(double);

    /// <summary>A difference below this share of its terms is what rounding left of a zero.</summary>
    private const double CancelledShare = 1e-13;

    private readonly nint panelLength = PanelHeight * (nint)columnCount;

    // The row that was read last: the columns where it is not zero, and its entries there.
    private readonly int[] rowColumns = new int[columnCount + 1];
    private readonly double[] rowEntries = new double[columnCount + 1];
    private int rowLength;

    // The entries start at the first cache line of the storage, which is pinned.
    private double[] storage = [];
    private double* entries;
    private int panelCount;

    public ReadOnlySpan<int> RowColumns => rowColumns.AsSpan(0, rowLength);

    public ReadOnlySpan<double> RowEntries => rowEntries.AsSpan(0, rowLength);

    /// <summary>Roughly the cache lines touched so far.</summary>
    public long Work { get; private set; }

    public ref double this[int row, int column] => ref RowStart(row)[PanelHeight * column];

    /// <summary>The length of a vector over so many rows.</summary>
    public static int Padded(int rowCount) => (rowCount + PanelHeight - 1) & -PanelHeight;

    /// <summary>Drops whole panels, or adds panels of zeros, until there just is room for these rows.</summary>
    public void Resize(int rowCount)
    {
        int newCount = Padded(rowCount) / PanelHeight;
        Reserve(newCount);
        if (newCount > panelCount)
        {
            Panels(panelCount, newCount).Clear();
            Work += (newCount - panelCount) * columnCount / 2;
        }

        panelCount = newCount;
    }

    public void CopyFrom(PanelMatrix source)
    {
        Reserve(source.panelCount);
        panelCount = source.panelCount;
        source.Panels(0, panelCount).CopyTo(Panels(0, panelCount));
        Work += panelCount * columnCount / 2;
    }

    /// <summary>Fills a row of zeros so that its y is a sum of other y and of x, and returns about its squared norm.</summary>
    /// <param name="row">The row.</param>
    /// <param name="terms">The terms of the sum.</param>
    /// <param name="factors">Their factors.</param>
    /// <param name="places">By term, the row of its y, or the complement of the column of its x.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double WriteRow(int row, ReadOnlySpan<int> terms, ReadOnlySpan<double> factors, int[] places)
    {
        double* target = RowStart(row);
        (double norm, bool isSubstituted) = (0, false);
        for (int k = 0; k < terms.Length; k++)
        {
            (int place, double factor) = (places[terms[k]], factors[k]);
            norm += factor * factor;
            if (place < 0)
            {
                target[PanelHeight * ~place] -= factor;
                continue;
            }

            AddRow(RowStart(place), factor, target);
            isSubstituted = true;
        }

        Work += 2 * terms.Length;
        if (!isSubstituted)
            return norm;
        ReadRow(row);
        return RowSquaredNorm();
    }

    /// <summary>Puts one row in the place of another, and leaves zeros behind.</summary>
    public void MoveRow(int source, int target)
    {
        double* from = RowStart(source), to = RowStart(target);
        for (nint place = 0; place < panelLength; place += PanelHeight)
        {
            to[place] = from[place];
            from[place] = 0;
        }

        Work += columnCount / 2;
    }

    /// <summary>Fills <see cref="RowColumns"/> and <see cref="RowEntries"/>.</summary>
    public void ReadRow(int row)
    {
        double* entry = RowStart(row);
        nint count = 0;
        fixed (int* columns = rowColumns)
        fixed (double* values = rowEntries)
        {
            // Written without a branch, which could not be predicted.
            for (int column = 0, end = columnCount; column < end; column++, entry += PanelHeight)
            {
                double value = *entry;
                columns[count] = column;
                values[count] = value;
                count += Math.Abs(value) > SparseLu.Negligible ? 1 : 0;
            }
        }

        rowLength = (int)count;
        Work += columnCount / 2;
    }

    public double RowSquaredNorm() => Vectors.Dot(RowEntries, rowEntries);

    public void ReadColumn(int column, Span<double> target)
    {
        fixed (double* start = target[..(PanelHeight * panelCount)])
        {
            double* line = entries + (PanelHeight * column), end = start + (PanelHeight * panelCount);
            for (double* to = start; to < end; to += PanelHeight, line += panelLength)
            {
                Vector256.Load(line).Store(to);
                Vector256.Load(line + 4).Store(to + 4);
            }
        }

        Work += panelCount;
    }

    public double ColumnSquaredNorm(int column)
    {
        Vector256<double> low = default, high = default;
        double* line = entries + (PanelHeight * column);
        for (int panel = panelCount; panel > 0; panel--, line += panelLength)
        {
            low += Vector256.Load(line) * Vector256.Load(line);
            high += Vector256.Load(line + 4) * Vector256.Load(line + 4);
        }

        Work += panelCount;
        return Vector256.Sum(low + high);
    }

    /// <summary>
    /// The row where a column is largest once it is multiplied by the weights, or -1 if that leaves only zeros.
    /// </summary>
    public int LargestInColumn(int column, ReadOnlySpan<double> weights)
    {
        var largest = new LargestLane();
        fixed (double* start = weights[..(PanelHeight * panelCount)])
        {
            double* line = entries + (PanelHeight * column), end = start + (PanelHeight * panelCount);
            for (double* weight = start; weight < end; weight += PanelHeight, line += panelLength)
            {
                Vector256<double> low = Vector256.Abs(Vector256.Load(line)) * Vector256.Load(weight);
                largest.Take(Vector256.MaxNative(low, Vector256.Abs(Vector256.Load(line + 4)) * Vector256.Load(weight + 4)));
            }
        }

        Work += 2 * panelCount;
        int place = largest.Index();
        if (place < 0)
            return place;
        int row = (PanelHeight * (place / 4)) + (place % 4);
        return Math.Abs(this[row, column]) * weights[row] >= Math.Abs(this[row + 4, column]) * weights[row + 4] ? row : row + 4;
    }

    /// <summary>Adds a combination of columns to a vector.</summary>
    public void AddColumns(ReadOnlySpan<int> columns, ReadOnlySpan<double> factors, Span<double> target)
    {
        fixed (double* start = target[..(PanelHeight * panelCount)], factor = factors[..columns.Length])
        {
            double* panel = entries, end = start + (PanelHeight * panelCount);
            for (double* to = start; to < end; to += PanelHeight, panel += panelLength)
            {
                Vector256<double> low = Vector256.Load(to), high = Vector256.Load(to + 4);
                for (int k = 0; k < columns.Length; k++)
                {
                    double* line = panel + (PanelHeight * (nint)columns[k]);
                    Vector256<double> multiple = Vector256.Create(factor[k]);
                    low += multiple * Vector256.Load(line);
                    high += multiple * Vector256.Load(line + 4);
                }

                low.Store(to);
                high.Store(to + 4);
            }
        }

        Work += panelCount * columns.Length / 2;
    }

    /// <summary>Multiplies a vector with some of the columns.</summary>
    public void MultiplyColumns(ReadOnlySpan<int> columns, ReadOnlySpan<double> vector, Span<double> sums)
    {
        sums[..columns.Length].Clear();
        for (int first = 0; first < PanelHeight * panelCount; first += PanelHeight)
        {
            Vector256<double> low = Vector256.Create(vector[first..]), high = Vector256.Create(vector[(first + 4)..]);
            if ((low | high) == Vector256<double>.Zero)
                continue;
            double* panel = RowStart(first);
            for (int k = 0; k < columns.Length; k++)
            {
                double* line = panel + (PanelHeight * (nint)columns[k]);
                sums[k] += Vector256.Sum((low * Vector256.Load(line)) + (high * Vector256.Load(line + 4)));
            }

            Work += columns.Length;
        }
    }

    /// <summary>
    /// With each row read as <c>y + T x = 0</c>, swaps the y of the row that was read last for the x of a column. Returns about
    /// the largest product that was subtracted, to which the step's rounding errors are proportional.
    /// </summary>
    /// <param name="row">The row that was read last.</param>
    /// <param name="column">The column.</param>
    /// <param name="weights">By row, 1 plus its squared norm, which is kept so.</param>
    public double Exchange(int row, int column, Span<double> weights)
    {
        double inverse = 1 / this[row, column], rowWeight = 1 + RowSquaredNorm();
        Vector256<double> largest = default;
        int touched = 0;
        fixed (double* start = weights[..(PanelHeight * panelCount)])
        {
            double* panel = entries, end = start + (PanelHeight * panelCount);
            for (double* weight = start; weight < end; weight += PanelHeight, panel += panelLength)
            {
                double* line = panel + (PanelHeight * column);
                Vector256<double> low = Vector256.Load(line), high = Vector256.Load(line + 4);
                if ((low | high).AsUInt64() << 1 == Vector256<ulong>.Zero)
                    continue;
                low = Lanes.Flushed(low, SparseLu.Negligible) * inverse;
                high = Lanes.Flushed(high, SparseLu.Negligible) * inverse;
                (Vector256<double> lowProducts, Vector256<double> highProducts) = SubtractRow(panel, low, high);
                (-low).Store(line);
                (-high).Store(line + 4);
                UpdateWeights(weight, low, lowProducts, rowWeight);
                UpdateWeights(weight + 4, high, highProducts, rowWeight);
                largest = Vector256.MaxNative(largest, Vector256.MaxNative(Vector256.Abs(low), Vector256.Abs(high)));
                touched++;
            }
        }

        double* pivotRow = RowStart(row);
        ReadOnlySpan<int> columns = RowColumns;
        ReadOnlySpan<double> values = RowEntries;
        for (int k = 0; k < columns.Length; k++)
            pivotRow[PanelHeight * columns[k]] = values[k] * inverse;
        pivotRow[PanelHeight * column] = inverse;
        weights[row] = rowWeight * inverse * inverse;
        Work += panelCount + ((touched + 1) * (rowLength + 4));
        return Lanes.Largest(largest) * Math.Sqrt(rowWeight);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void UpdateWeights(double* weights, Vector256<double> multiples, Vector256<double> products, double rowWeight)
    {
        Vector256<double> change = multiples * ((multiples * rowWeight) - (2 * products));
        Vector256.MaxNative(Vector256.Load(weights) + change, Vector256<double>.One).Store(weights);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Difference(Vector256<double> left, Vector256<double> right)
    {
        Vector256<double> difference = left - right;
        return difference & Vector256.GreaterThan(Vector256.Abs(difference), CancelledShare * Vector256.Abs(left));
    }

    /// <summary>Subtracts multiples of the last row from those of a panel, and returns their earlier products with it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Vector256<double>, Vector256<double>) SubtractRow(double* panel, Vector256<double> low, Vector256<double> high)
    {
        Vector256<double> lowProducts = default, highProducts = default;
        ref int columns = ref rowColumns[0];
        ref double values = ref rowEntries[0];
        for (nint k = 0, end = rowLength; k < end; k++)
        {
            double* line = panel + (PanelHeight * (nint)Unsafe.Add(ref columns, k));
            Vector256<double> entry = Vector256.Create(Unsafe.Add(ref values, k));
            Vector256<double> oldLow = Vector256.Load(line), oldHigh = Vector256.Load(line + 4);
            lowProducts += oldLow * entry;
            highProducts += oldHigh * entry;
            Difference(oldLow, low * entry).Store(line);
            Difference(oldHigh, high * entry).Store(line + 4);
        }

        return (lowProducts, highProducts);
    }

    private void AddRow(double* source, double factor, double* target)
    {
        for (nint place = 0; place < panelLength; place += PanelHeight)
            target[place] += factor * source[place];
        Work += columnCount / 2;
    }

    private double* RowStart(int row) => entries + ((row >> 3) * panelLength) + (row & (PanelHeight - 1));

    private Span<double> Panels(int first, int end) => new(entries + (first * panelLength), (int)((end - first) * panelLength));

    private void Reserve(int panels)
    {
        if ((panels * panelLength) + PanelHeight <= storage.Length)
            return;
        double[] larger = GC.AllocateUninitializedArray<double>((int)((panels + (panels / 2)) * panelLength) + PanelHeight, true);
        var start = (double*)(((nint)Unsafe.AsPointer(ref larger[0]) + LineBytes - 1) & -LineBytes);
        Panels(0, panelCount).CopyTo(new Span<double>(start, (int)(panelCount * panelLength)));
        storage = larger;
        entries = start;
    }
}
