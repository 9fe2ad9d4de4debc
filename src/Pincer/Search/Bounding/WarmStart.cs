using Pincer.Simplex;
using Pincer.Verified.Regions.Form;

namespace Pincer.Search.Bounding;

/// <summary>
/// A basis, and copies of the cuts that it belongs to. The cuts hold on the region where it was taken, and on its parts. It may
/// be written again and again, and then allocates only to grow.
/// </summary>
internal sealed class WarmStart
{
    private const int OwnBytes = 120;

    /// <summary>Each cut's sides and its uncertainty come before its values.</summary>
    private const int NumbersOfCut = 3;

    private BasisStatus[] basis = [];

    /// <summary>For each cut, its length and then its columns.</summary>
    private int[] columns = [];
    private double[] numbers = [];
    private int basisLength, columnCount, numberCount;

    public Span<BasisStatus> Basis => basis.AsSpan(0, basisLength);

    /// <summary>About the memory that its contents need.</summary>
    public long Bytes => OwnBytes + basisLength + (sizeof(int) * (long)columnCount) + (sizeof(double) * (long)numberCount);

    /// <summary>Copies the cuts, and makes room for a basis of this length.</summary>
    public void Write(ReadOnlySpan<LinearRow> cuts, int length)
    {
        int entries = 0;
        foreach (LinearRow cut in cuts)
            entries += cut.Length;
        (basisLength, columnCount, numberCount) = (length, 0, 0);
        MakeRoom(ref basis, length);
        MakeRoom(ref columns, entries + cuts.Length);
        MakeRoom(ref numbers, entries + (NumbersOfCut * cuts.Length));
        foreach (LinearRow cut in cuts)
        {
            columns[columnCount++] = cut.Length;
            cut.Columns.CopyTo(columns.AsSpan(columnCount));
            (numbers[numberCount], numbers[numberCount + 1], numbers[numberCount + 2]) = (cut.Lower, cut.Upper, cut.Uncertainty);
            cut.Values.CopyTo(numbers.AsSpan(numberCount + NumbersOfCut));
            columnCount += cut.Length;
            numberCount += NumbersOfCut + cut.Length;
        }
    }

    public CutReader ReadCuts() => new(columns.AsSpan(0, columnCount), numbers.AsSpan(0, numberCount));

    private static void MakeRoom<T>(ref T[] array, int length)
    {
        if (array.Length < length)
            array = new T[length + (length / 4)];
    }

    /// <summary>Goes through the cuts in their order.</summary>
    public ref struct CutReader(ReadOnlySpan<int> columns, ReadOnlySpan<double> numbers)
    {
        private ReadOnlySpan<int> columns = columns;
        private ReadOnlySpan<double> numbers = numbers;

        public readonly bool HasMore => !columns.IsEmpty;

        private readonly ReadOnlySpan<int> Columns => columns.Slice(1, columns[0]);

        private readonly ReadOnlySpan<double> Values => numbers.Slice(NumbersOfCut, columns[0]);

        /// <summary>Passes over the next cut if it equals a row, and says whether it did.</summary>
        public bool TrySkip(LinearRow row)
        {
            if (!HasMore || (numbers[0], numbers[1], numbers[2]) != (row.Lower, row.Upper, row.Uncertainty)
                || !Columns.SequenceEqual(row.Columns) || !Values.SequenceEqual(row.Values))
                return false;
            Advance();
            return true;
        }

        public LinearRow Read(RowPool pool)
        {
            LinearRow row = pool.Rent(Columns, Values);
            (row.Lower, row.Upper, row.Uncertainty) = (numbers[0], numbers[1], numbers[2]);
            Advance();
            return row;
        }

        private void Advance()
        {
            numbers = numbers[(NumbersOfCut + columns[0])..];
            columns = columns[(1 + columns[0])..];
        }
    }
}
