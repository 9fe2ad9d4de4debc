using OxyPlot;

namespace Pincer.Cli.Plots;

/// <summary>A stretch of one axis.</summary>
internal readonly record struct Extent(double Low, double High)
{
    public double Width => High - Low;

    public double Middle => Low + Width / 2;

    public static Extent Around(double middle, double radius) => new(middle - radius, middle + radius);

    public static Extent Of(IEnumerable<double> values) =>
        values.Aggregate(new Extent(double.PositiveInfinity, double.NegativeInfinity), (extent, value) => extent.With(value));

    public Extent With(double value) => double.IsFinite(value) ? new(Math.Min(Low, value), Math.Max(High, value)) : this;

    /// <summary>Wider on each side by a share of its width.</summary>
    public Extent Padded(double share) => new(Low - share * Width, High + share * Width);

    public double At(double share) => Low + share * Width;
}

/// <summary>A scene sampled at the corners of equal cells. With one variable it has a single row.</summary>
internal sealed class Grid
{
    private readonly Sample[,] samples;

    public Grid(Scene scene, Extent x, Extent y, int cells)
    {
        bool isFlat = scene.Names.Length == 1;
        cells = Math.Min(cells, scene.MostCells);
        (X, Y, Columns, Rows) = (x, y, isFlat ? 8 * cells + 1 : cells + 1, isFlat ? 1 : cells + 1);
        samples = new Sample[Columns, Rows];
        for (int column = 0; column < Columns; column++)
        {
            for (int row = 0; row < Rows; row++)
                samples[column, row] = scene.At(Place(column, row).X, Place(column, row).Y);
        }
    }

    public Extent X { get; }

    public Extent Y { get; }

    public int Columns { get; }

    public int Rows { get; }

    public IEnumerable<Sample> Samples => samples.Cast<Sample>();

    public Sample this[int column, int row] => samples[column, row];

    public DataPoint Place(double column, double row) => new(X.At(column / (Columns - 1)), Y.At(row / Math.Max(Rows - 1, 1)));

    /// <summary>The corners where the inequalities hold, and each equality changes sign on the way to a neighbour.</summary>
    public IEnumerable<DataPoint> FeasiblePlaces()
    {
        for (int column = 0; column < Columns; column++)
        {
            for (int row = 0; row < Rows; row++)
            {
                Sample here = this[column, row];
                Sample right = this[Math.Min(column + 1, Columns - 1), row], above = this[column, Math.Min(row + 1, Rows - 1)];
                bool meets = here.Violation <= 0;
                for (int index = 0; meets && index < here.Residuals.Count; index++)
                    meets = here.Residuals[index] * right.Residuals[index] <= 0
                        || here.Residuals[index] * above.Residuals[index] <= 0;
                if (meets)
                    yield return Place(column, row);
            }
        }
    }
}
