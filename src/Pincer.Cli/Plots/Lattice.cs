using OxyPlot;

namespace Pincer.Cli.Plots;

/// <summary>The values in view that whole-number and catalogue variables may take.</summary>
internal static class Lattice
{
    // Finer than this, the dots would run together.
    private const int MostValues = 60;

    /// <summary>Where every variable is discrete: the points that meet all the constraints.</summary>
    public static IEnumerable<DataPoint> FeasiblePoints(Scene scene, Extent x, Extent y)
    {
        (double[]? across, double[]? up) = (Values(scene, 0, x), scene.Names.Length == 1 ? [0] : Values(scene, 1, y));
        return across is null || up is null
            ? []
            : across.SelectMany(first => up.Select(second => new DataPoint(first, second))).Where(point => Holds(scene, point));
    }

    /// <summary>Where just one of two is discrete: the stretches of the other that meet all the constraints.</summary>
    public static List<List<DataPoint>> FeasibleLines(Scene scene, Extent x, Extent y)
    {
        List<List<DataPoint>> lines = [];
        if (scene.IsDiscreteAxis(0) == scene.IsDiscreteAxis(1))
            return lines;
        bool isUpright = scene.IsDiscreteAxis(0);
        int samples = Math.Min(scene.MostCells, 300);
        foreach (double level in (isUpright ? Values(scene, 0, x) : Values(scene, 1, y)) ?? [])
        {
            bool wasFeasible = false;
            for (int sample = 0; sample <= samples; sample++)
            {
                double share = (double)sample / samples;
                DataPoint point = isUpright ? new(level, y.At(share)) : new(x.At(share), level);
                bool isFeasible = Holds(scene, point);
                if (isFeasible && !wasFeasible)
                    lines.Add([point, point]);
                if (isFeasible)
                    lines[^1][1] = point;
                wasFeasible = isFeasible;
            }
        }

        return lines;
    }

    // Decimal data leave a point on a boundary a rounding error to either side of it.
    private static bool Holds(Scene scene, DataPoint point)
    {
        const double Rounding = 1e-12;
        Sample sample = scene.At(point.X, point.Y);
        return sample.Violation <= Rounding && sample.Residuals.TrueForAll(residual => Math.Abs(residual) <= Rounding);
    }

    /// <summary>Null for a continuous variable, or if there are too many.</summary>
    private static double[]? Values(Scene scene, int axis, Extent view)
    {
        if (scene.Solution.Problem.Catalogue(scene.Names[axis]) is { } listed)
            return listed.Where(value => value >= view.Low && value <= view.High).ToArray() is { Length: <= MostValues } seen
                ? seen
                : null;
        return scene.IsWhole(axis) && view.Width <= MostValues
            ? [.. Enumerable.Range(0, (int)view.Width + 1).Select(step => Math.Ceiling(view.Low) + step)]
            : null;
    }
}
