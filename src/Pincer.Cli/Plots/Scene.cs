using System.Diagnostics;
using OxyPlot;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Plots;

/// <summary>A solved problem seen as a function of its one or two free variables, x and y.</summary>
internal sealed class Scene
{
    // A picture samples about this many grids. It gets a moment even when the solve has used up the time limit.
    private const double GridsInAPicture = 8, LeastSeconds = 0.2, MostSeconds = 6;
    private const int FewestCells = 8;

    private readonly double[] point;
    private readonly int[] free;
    private readonly bool isShifted;
    private readonly CancellationToken cancellation;

    private Scene(Solution solution, int[] free, double budget, CancellationToken cancellation)
    {
        (Solution, this.free, this.cancellation) = (solution, free, cancellation);
        point = [.. solution.Variables.Values];
        Names = Array.ConvertAll(free, index => solution.Problem.Variables[index]);
        Bounds = Array.ConvertAll(Names, solution.Problem.Bounds);
        isShifted = Steps.Count > 0;
        Answer = Locate(solution.Variables);

        // Two variables may yet feed a sum over a million rows of data.
        double seconds = Enumerable.Range(0, 3).Min(_ => SecondsOfOneSample());
        MostCells = (int)Math.Min(Math.Sqrt(budget / GridsInAPicture / seconds), 1000);
    }

    public Solution Solution { get; }

    public string[] Names { get; }

    public (double Lower, double Upper)[] Bounds { get; }

    public DataPoint Answer { get; }

    /// <summary>Whether a variable takes only whole or listed values.</summary>
    public bool IsDiscrete => Enumerable.Range(0, Names.Length).Any(IsDiscreteAxis);

    /// <summary>The penalty method's steps, unless they were for a relaxation, or the only one is the answer itself.</summary>
    public IReadOnlyList<PenaltyStep> Steps =>
        Solution.Problem.IsDiscrete || Solution is { Steps.Count: 1, Algorithm: Algorithm.TwoSided } ? [] : Solution.Steps;

    /// <summary>How many cells along each side a grid can afford.</summary>
    public int MostCells { get; }

    /// <summary>Null unless one or two variables are free to move, and there is time to sample them.</summary>
    public static Scene? Of(Solution solution, TimeSpan? timeLeft, CancellationToken cancellation)
    {
        Problem problem = solution.Problem;
        int[] free = [.. Enumerable.Range(0, problem.Variables.Count).Where(IsFree).Take(3)];
        if (free.Length is not (1 or 2) || !solution.Variables.Values.All(value => Math.Abs(value) < 1e150))
            return null;
        if (free is [var first, var second] && problem.HasUndeclaredVariables
            && NaturalOrder.Compare(problem.Variables[first], problem.Variables[second]) > 0)
            free = [second, first];
        double budget = Math.Clamp(0.7 * timeLeft?.TotalSeconds ?? MostSeconds, LeastSeconds, MostSeconds);
        var scene = new Scene(solution, free, budget, cancellation);
        return scene.MostCells >= FewestCells ? scene : null;

        bool IsFree(int index) => problem.Bounds(problem.Variables[index]) is var (lower, upper) && lower != upper;
    }

    public bool IsWhole(int axis) => Solution.Problem.IsInteger(Names[axis]);

    public bool IsDiscreteAxis(int axis) => IsWhole(axis) || Solution.Problem.Catalogue(Names[axis]) is not null;

    public DataPoint Locate(IReadOnlyDictionary<string, double> variables) =>
        variables.Count == 0 ? DataPoint.Undefined : new(variables[Names[0]], Names.Length > 1 ? variables[Names[1]] : 0);

    public Sample At(double x, double y)
    {
        cancellation.ThrowIfCancellationRequested();
        double violation = double.NegativeInfinity, shifted = double.NegativeInfinity;
        for (int axis = 0; axis < free.Length; axis++)
        {
            double value = point[free[axis]] = axis == 0 ? x : y;
            violation = Math.Max(violation, Math.Max(Bounds[axis].Lower - value, value - Bounds[axis].Upper));
        }

        (double objective, double[] slacks) = Solution.Problem.Evaluate(point);
        List<double> residuals = [];
        for (int row = 0; row < slacks.Length; row++)
        {
            ConstraintResult constraint = Solution.Constraints[row];
            if (constraint.IsEquality)
                residuals.Add(slacks[row]);
            else
                violation = Math.Max(violation, -slacks[row]);
            if (constraint.PenaltyScale > 0 && isShifted)
                shifted = Math.Max(shifted, Solution.Shift - constraint.PenaltyScale * slacks[row]);
        }

        return new Sample(objective, double.IsNaN(objective) ? double.NaN : violation, shifted, residuals, slacks);
    }

    private double SecondsOfOneSample()
    {
        long began = Stopwatch.GetTimestamp();
        At(Answer.X, Answer.Y);
        return Math.Max(Stopwatch.GetElapsedTime(began).TotalSeconds, 1e-9);
    }
}

/// <summary>A problem at one point.</summary>
/// <param name="Objective">NaN where it is undefined.</param>
/// <param name="Violation">The worst inequality or bound, at most 0 where all hold; NaN where a formula is undefined.</param>
/// <param name="Shifted"><c>g + s</c>, which is 0 on the shifted boundary.</param>
/// <param name="Residuals">Of each equality.</param>
/// <param name="Slacks">Of every constraint.</param>
internal sealed record Sample(double Objective, double Violation, double Shifted, List<double> Residuals, double[] Slacks);
