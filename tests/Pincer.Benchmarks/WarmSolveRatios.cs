using System.Diagnostics;
using Pincer.Expressions;
using Pincer.Local;
using Pincer.Modeling;
using Pincer.Penalty;
using Pincer.Solving;

namespace Pincer.Benchmarks;

/// <summary>
/// What a search pays for a box: a warm local solve after one bound has been moved to cut the answer off, against a cold solve of
/// the same model, which compiles and orders it first: both whole, with its proof, and its local solve alone. They take turns, so
/// that other work on the machine slows them alike.
/// </summary>
internal static class WarmSolveRatios
{
    private const int Repeats = 200, Rounds = 21, Settling = 20;

    // The bound is moved past the answer by this share of the variable's size.
    private const double Cut = 0.02;

    private static readonly WorkBudget Budget = new(Iterations: 200, IsHasty: true);
    private static readonly SolverOptions OneThread = new() { Threads = 1 };
    private static readonly string[] Examples = ["disc", "can", "dice", "textbook", "welded-beam", "workshop", "chain"];

    /// <summary>Prints each example's median ratio.</summary>
    public static void Run()
    {
        foreach (string name in Examples)
        {
            string path = Path.Combine(SweepRatios.FindExamples(AppContext.BaseDirectory), name + ".opt");
            Model model = ModelSource.Parse(File.ReadAllText(path)).Bind().Model;
            var cold = new LocalStart(model.Variables.Start);
            bool Whole() =>
                CompiledModel.Compile(model, null, default).Solve(OneThread, null, default).Status == SolutionStatus.Optimal;
            bool Cold() => new LocalSolver(new(model, null, default), OneThread, default).Solve(cold, Budget).HasConverged;

            var solver = new LocalSolver(new(model, null, default), OneThread, default);
            LocalResult first = solver.Solve(cold, Budget);
            (double[] lower, double[] upper) = MoveOneBound(solver, first);
            LocalResult Warm() => solver.Solve(lower, upper, first.AsStart()!, Budget);

            double Median(Func<bool> other) => Enumerable.Range(0, Settling + Rounds)
                .Select(_ => Seconds(() => Warm().HasConverged) / Seconds(other))
                .ToArray()[Settling..].Order().ElementAt(Rounds / 2);

            Console.WriteLine(
                $"{name}: a warm solve costs {Median(Whole):F2} of a cold one and {Median(Cold):F2} of its local solve, "
                + $"in {Warm().Iterations} iterations against {first.Iterations}");
        }
    }

    // The first such move that leaves the model feasible.
    private static (double[] Lower, double[] Upper) MoveOneBound(LocalSolver solver, LocalResult first)
    {
        VariableTable variables = solver.Workspace.Model.Variables;
        for (int variable = 0; variable < variables.Count; variable++)
        {
            foreach (int side in (int[])[1, -1])
            {
                double[] lower = [.. variables.Lower], upper = [.. variables.Upper];
                double value = first.Answer!.Point[variable];
                (side > 0 ? lower : upper)[variable] = value + (side * Cut * Math.Max(Math.Abs(value), Cut));
                if (solver.Solve(lower, upper, first.AsStart()!, Budget).HasConverged)
                    return (lower, upper);
            }
        }

        throw new InvalidOperationException("No bound can be moved.");
    }

    private static double Seconds(Func<bool> solve)
    {
        long began = Stopwatch.GetTimestamp();
        for (int count = 0; count < Repeats; count++)
        {
            if (!solve())
                throw new InvalidOperationException("A solve did not converge.");
        }

        return Stopwatch.GetElapsedTime(began).TotalSeconds;
    }
}
