using Pincer.LinearAlgebra.Lu;

namespace Pincer.Simplex;

/// <summary>
/// One row of <c>B⁻¹[A, -I]</c>: the basic variable of a position, plus these entries times their nonbasic variables, is zero.
/// </summary>
internal sealed class TableauRow
{
    private int[] variables = [];
    private double[] entries = [];

    public int Count { get; set; }

    public ReadOnlySpan<int> Variables => variables.AsSpan(0, Count);

    public ReadOnlySpan<double> Entries => entries.AsSpan(0, Count);

    /// <summary>
    /// Empties the row, and returns storage for so many entries and a spare one, for the caller to fill and count.
    /// </summary>
    public (int[] Variables, double[] Entries) Open(int room)
    {
        Arrays.Reserve(ref variables, room + 1);
        Arrays.Reserve(ref entries, room + 1);
        Count = 0;
        return (variables, entries);
    }

    public double EntryOf(int variable) => Variables.IndexOf(variable) is >= 0 and int place ? entries[place] : 0;
}
