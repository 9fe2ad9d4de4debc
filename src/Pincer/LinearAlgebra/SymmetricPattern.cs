namespace Pincer.LinearAlgebra;

/// <summary>A lower triangle in compressed columns: rows ascending, each column beginning with its diagonal.</summary>
internal sealed class SymmetricPattern
{
    /// <summary>Checks the arrays once, because every later pass reads them through pointers.</summary>
    public SymmetricPattern(int size, int[] starts, int[] rows)
    {
        if (size < 0 || starts.Length <= size || starts[0] != 0 || starts[size] > rows.Length)
            throw new ArgumentException("The column starts do not fit the size and the rows.", nameof(starts));
        for (int column = 0; column < size; column++)
        {
            int first = starts[column], end = starts[column + 1];
            bool valid = first < end && end <= starts[size] && rows[first] == column && rows[end - 1] < size;
            for (int entry = first + 1; valid && entry < end; entry++)
                valid = rows[entry - 1] < rows[entry];
            if (!valid)
                throw new ArgumentException($"Column {column} must begin with its diagonal and ascend.", nameof(rows));
        }
        (Size, Starts, Rows) = (size, starts, rows);
    }

    public int Size { get; }

    public int[] Starts { get; }

    public int[] Rows { get; }

    public int EntryCount => Starts[Size];
}
