namespace Pincer.Formats;

/// <summary>What an MPS file says, as it says it.</summary>
internal sealed class MpsProgram
{
    public List<MpsRow> Rows { get; } = [];

    public List<MpsColumn> Columns { get; } = [];

    public MpsRow? Objective { get; set; }

    public bool Maximizes { get; set; }

    public List<Diagnostic> Warnings { get; } = [];
}

/// <summary>A row of kind N (free), L (at most), G (at least) or E (equal).</summary>
internal sealed class MpsRow(string name, char kind)
{
    public string Name => name;

    public char Kind => kind;

    public List<int> Columns { get; } = [];

    public List<double> Values { get; } = [];

    public double? RightSide { get; set; }

    public double? Range { get; set; }

    public (double Lower, double Upper) Sides
    {
        get
        {
            double side = RightSide ?? 0, width = Math.Abs(Range ?? (kind == 'E' ? 0 : double.PositiveInfinity));
            bool isOpen = double.IsInfinity(width);
            return kind == 'N' ? (double.NegativeInfinity, double.PositiveInfinity)
                : kind == 'L' || (kind == 'E' && Range < 0) ? (isOpen ? -width : side - width, side)
                : (side, isOpen ? width : side + width);
        }
    }
}

/// <summary>A column. A bound is null until the file gives it.</summary>
internal sealed class MpsColumn(string name)
{
    public string Name => name;

    public bool IsInteger { get; set; }

    public double? Lower { get; set; }

    public double? Upper { get; set; }

    /// <summary>An integer column that the file does not bound is binary, by the format's custom.</summary>
    public bool IsBinaryByDefault => IsInteger && Lower is null && Upper is null;

    /// <summary>A negative upper bound on its own takes away the lower bound of 0, by the format's custom.</summary>
    public bool IsOpenBelowByDefault => Lower is null && Upper < 0;
}
