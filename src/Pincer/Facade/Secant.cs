using Pincer.Solving;

namespace Pincer.Facade;

/// <summary>Predicts the next of three evenly spaced cases from the answers to the first two.</summary>
internal static class Secant
{
    // A longer move is a jump to another optimum, or too rough a guide.
    private const double LongestMove = 0.1;

    /// <summary>Whether three cases' values lie on a line, at equal distances.</summary>
    public static bool IsEven(double[] first, double[] second, double[] third)
    {
        for (int column = 0; column < first.Length; column++)
        {
            double before = second[column] - first[column], after = third[column] - second[column];
            if (!(Math.Abs(after - before) <= 0.01 * Math.Abs(before)))
                return false;
        }

        return true;
    }

    /// <summary>The second answer, with its point and multipliers moved on as far again; itself if that is not safe.</summary>
    public static SolveResult Extend(SolveResult first, SolveResult second) =>
        Extend(first.Point, second.Point) is { } point
            ? second with
            {
                Point = point,
                Multipliers = Extend(first.Multipliers, second.Multipliers) ?? second.Multipliers,
                IsPredicted = true,
            }
            : second;

    private static double[]? Extend(double[]? first, double[]? second)
    {
        if (first is null || second is null || first.Length != second.Length)
            return null;
        var third = new double[second.Length];
        double move = 0, size = 0;
        for (int index = 0; index < third.Length; index++)
        {
            // What is left of a solve's inexactness must not carry a variable across the bound that it leans on.
            double step = second[index] - first[index];
            third[index] = second[index] + (Math.Abs(step) > 1e-7 * (1 + Math.Abs(second[index])) ? step : 0);
            (move, size) = (move + Math.Abs(step), size + Math.Abs(second[index]));
        }

        return move <= LongestMove * size ? third : null;
    }
}
