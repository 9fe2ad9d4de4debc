namespace Pincer.Verified.Regions.Form;

/// <summary>Rows for cuts that come and go, kept by length so that a node need not allocate any. It serves one thread.</summary>
internal sealed class RowPool
{
    private readonly List<Stack<LinearRow>?> spares = [];

    /// <summary>A row with these entries that says nothing yet.</summary>
    public LinearRow Rent(ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
    {
        if (!SparesOf(columns.Length).TryPop(out LinearRow? row))
            row = new(new int[columns.Length], new double[columns.Length], 0, 0, 0) { IsRented = true };
        columns.CopyTo(row.Columns);
        values.CopyTo(row.Values);
        (row.Lower, row.Upper, row.Uncertainty) = (double.NegativeInfinity, double.PositiveInfinity, 0);
        return row;
    }

    /// <summary>Takes back a row that nothing will read again. One that was not rented is left alone.</summary>
    public void Return(LinearRow row)
    {
        if (row.IsRented)
            SparesOf(row.Length).Push(row);
    }

    private Stack<LinearRow> SparesOf(int length)
    {
        while (spares.Count <= length)
            spares.Add(null);
        return spares[length] ??= new();
    }
}
