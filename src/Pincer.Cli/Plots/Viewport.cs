using OxyPlot;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Plots;

/// <summary>Chooses which part of the plane a plot shows.</summary>
internal static class Viewport
{
    private const int SearchCells = 40, MostOptima = 10;

    // A value below this says nothing of its variable's scale.
    private const double Noise = 1e-12;

    /// <summary>The whole feasible set where it ends within reach, and the answer's surroundings where it does not.</summary>
    public static (Extent X, Extent Y) Overview(Scene scene)
    {
        DataPoint answer = scene.Answer;
        (Extent homeX, Extent homeY) = Homes(scene);
        (Extent x, Extent y) = (homeX.Padded(1), homeY.Padded(1));
        (Extent setX, Extent setY) = FeasibleExtents(scene, x, y);
        for (int round = 0; round < 3 && (Touches(setX, x) || Touches(setY, y)); round++)
        {
            (x, y) = (Touches(setX, x) ? x.Padded(1) : x, Touches(setY, y) ? y.Padded(1) : y);
            (setX, setY) = FeasibleExtents(scene, x, y);
        }

        (x, y) = (Trim(setX, x, homeX), Trim(setY, y, homeY));

        // A coarse grid overshoots, and sees little of a set much smaller than itself.
        for (int round = 0; round < 3; round++)
        {
            (setX, setY) = FeasibleExtents(scene, x, y);
            (x, y) = (setX.Width > 0 ? Within(setX, x) : x, setY.Width > 0 ? Within(setY, y) : y);
        }

        foreach (DataPoint other in scene.Solution.Optima.Take(MostOptima).Select(optimum => scene.Locate(optimum.Variables)))
            (x, y) = (x.With(other.X), y.With(other.Y));
        double margin = scene.Solution.Status == SolutionStatus.Infeasible ? 0.6 : 0.15;
        return Squared(x.Padded(margin), y.Padded(margin));
    }

    /// <summary>The steps and the gap between the two boundaries, or null if the overview shows them well enough.</summary>
    public static (Extent X, Extent Y)? CloseUp(Scene scene, Extent x, Extent y)
    {
        DataPoint answer = scene.Answer;
        double[] distances =
            [.. scene.Steps.Select(step => Distance(scene.Locate(step.Variables))).Where(far => far < 0.1)];
        double radius = distances.DefaultIfEmpty().Max();
        for (double reach = 1e-9; reach < 0.1; reach *= 1.3)
        {
            if (!MeetsShiftedBoundary(reach))
                continue;
            radius = Math.Max(radius, reach);
            break;
        }

        // Below this the axes' labels would be all digits.
        radius = radius < 1e-9 ? 0 : 1.3 * radius;
        return radius == 0
            ? null
            : (Extent.Around(answer.X, radius * x.Width), Extent.Around(answer.Y, radius * y.Width));

        double Distance(DataPoint point) =>
            Math.Max(Math.Abs(point.X - answer.X) / x.Width, Math.Abs(point.Y - answer.Y) / y.Width);

        bool MeetsShiftedBoundary(double reach) => Enumerable.Range(0, 8)
            .Select(turn => double.SinCosPi(turn / 4.0))
            .Select(way => scene.At(answer.X + way.CosPi * reach * x.Width, answer.Y + way.SinPi * reach * y.Width).Shifted)
            .Select(shifted => shifted > 0).Distinct().Count() > 1;
    }

    /// <summary>Past the origin and as far again, for each variable by its own size.</summary>
    private static (Extent X, Extent Y) Homes(Scene scene)
    {
        DataPoint answer = scene.Answer;
        var shown = new ShownAnswer(scene.Solution);
        double[] sizes = [.. scene.Names.Select(name => Math.Abs(shown[name])), 0];
        for (int axis = 0; axis < scene.Names.Length; axis++)
        {
            if (sizes[axis] < Noise)
                sizes[axis] = SizeAtZero(scene, axis, sizes[1 - axis] < Noise ? 1 : sizes[1 - axis]);
            sizes[axis] = Math.Max(sizes[axis], scene.IsWhole(axis) ? 2 : 0);
        }

        return (Extent.Around(answer.X, 1.2 * sizes[0]), Extent.Around(answer.Y, 1.2 * sizes[1]));
    }

    /// <summary>
    /// The size of a variable that is 0: the width of its bounds, or else how far it must move to change the objective as much as
    /// the other variable does. Within a few decades of the other's size, it is that.
    /// </summary>
    private static double SizeAtZero(Scene scene, int axis, double other)
    {
        const double Alike = 30;
        double size = scene.Bounds[axis].Upper - scene.Bounds[axis].Lower;
        if (size <= 1e6 * other)
            return size / 2;
        double change = scene.Names.Length == 1 ? 0 : Change(1 - axis, other);
        size = Enumerable.Range(-9, 19).Select(decade => other * Math.Pow(10, decade))
            .FirstOrDefault(step => change > 0 && Change(axis, step) >= change, other);
        return size > Alike * other || size < other / Alike ? size : other;

        double Change(int along, double step) => Math.Abs(
            scene.At(scene.Answer.X + (along == 0 ? step : 0), scene.Answer.Y + (along == 1 ? step : 0)).Objective
            - scene.Solution.Objective);
    }

    private static (Extent X, Extent Y) FeasibleExtents(Scene scene, Extent x, Extent y)
    {
        DataPoint[] places = [scene.Answer, .. new Grid(scene, x, y, SearchCells).FeasiblePlaces()];
        return (Extent.Of(places.Select(place => place.X)), Extent.Of(places.Select(place => place.Y)));
    }

    private static bool Touches(Extent set, Extent view) => set.Low < view.At(0.03) || set.High > view.At(0.97);

    /// <summary>The set, with each side that never ended brought back to the answer's surroundings.</summary>
    private static Extent Trim(Extent set, Extent view, Extent home)
    {
        Extent found = set.Width > 0 ? Within(set, view) : home;
        return new(set.Low < view.At(0.03) ? home.Low : found.Low, set.High > view.At(0.97) ? home.High : found.High);
    }

    private static Extent Within(Extent set, Extent view) =>
        new(Math.Max(view.Low, set.Low - view.Width / SearchCells), Math.Min(view.High, set.High + view.Width / SearchCells));

    /// <summary>Equal scales where the two are alike, so that a disc looks round.</summary>
    private static (Extent X, Extent Y) Squared(Extent x, Extent y)
    {
        double wider = Math.Max(x.Width, y.Width);
        return wider > 3 * Math.Min(x.Width, y.Width)
            ? (x, y)
            : (Extent.Around(x.Middle, wider / 2), Extent.Around(y.Middle, wider / 2));
    }
}
