using Pincer.Common;
using Pincer.Minimizers;
using Pincer.Presolve;

namespace Pincer.Penalty;

/// <summary>
/// A model on a box, under the user's options: all that is needed to pose its penalty functions from any start.
/// </summary>
internal sealed record PenaltySetup(Workspace Workspace, PresolvedBox Box, SolverOptions Options, WorkBudget Budget)
{
    public ProgressReporter? Progress { get; init; }

    /// <summary>Whether <c>s</c>, <c>C</c> and <c>g</c> are in the user's units, and every inequality is penalized.</summary>
    public static bool KeepsUnits(SolverOptions options) =>
        options.Shift is not null || options.Algorithm == Algorithm.FixedAccuracy;

    /// <summary>Null if no point near the start is in every formula's domain.</summary>
    /// <param name="wanted">The start; NaN where nothing is wanted.</param>
    /// <param name="multipliers">Those of the answer that the start came from, if any.</param>
    public PenaltyProblem? Pose(double[] wanted, double[]? multipliers = null)
    {
        if (StartFinder.Find(Workspace, Box, wanted, isWarm: multipliers is not null, Budget.IsHasty) is not { } start)
            return null;
        Scaling scaling = new ScaleFinder(Workspace, Box, start, wanted).Find();
        var scales = Scratch.Rent<double>(Workspace.Model.RowCount);
        for (int row = 0; row < scales.Length; row++)
        {
            if (!Workspace.Model.IsEquality[row] && scaling.Rows[row] > 0)
                scales[row] = KeepsUnits(Options) ? 1 : scaling.Rows[row];
        }

        return new()
        {
            Model = Workspace.Model,
            Lower = Box.Lower,
            Upper = Box.Upper,
            Start = start.Point,
            StartMultipliers = multipliers,
            Scaling = scaling,
            PenaltyScales = scales,
            MultiplierGuess = GuessMultipliers(start, scaling, scales),
            Form = Options.Penalty,
            Power = Options.Power,
            Deadline = Workspace.Deadline,
            IsExacting = Options.Shift is not null || Options.Search == CoefficientSearch.Bisection,
            Progress = Progress,
            Threads = Workspace.Threads,
        };
    }

    /// <summary>The tolerance before any step has measured the objective's spread.</summary>
    public Tolerance FirstTolerance(PenaltyProblem problem) => problem.Scaling.Spread is > 0 and double guess
        ? new(Options.Tolerance, Tolerance.FirstGuess * Math.Min(guess, 1))
        : new(Options.Tolerance, problem.Scaling.Spread is null ? Tolerance.FirstGuess : 1);

    // The multipliers must balance the objective's gradient, and are taken to be at least 1 each in scaled units.
    private double GuessMultipliers(StartPoint start, Scaling scaling, double[] penaltyScales)
    {
        SparsePattern pattern = Workspace.Form.Functions.Jacobian.Pattern;
        int gate = Workspace.Form.Functions.GateOf(0), rows = 0;
        double gradient = 0, factor = 0;
        for (int entry = pattern.Starts[gate]; entry < pattern.Starts[gate + 1]; entry++)
        {
            if (!Box.IsFixed(pattern.Indices[entry]))
                gradient += Math.Abs(start.Jacobian[entry]) * scaling.Units[pattern.Indices[entry]];
        }

        for (int row = 0; row < penaltyScales.Length; row++)
        {
            if (penaltyScales[row] == 0)
                continue;
            rows++;
            factor = Math.Max(factor, scaling.Rows[row] / penaltyScales[row]);
        }

        return Math.Max(gradient, Math.Max(rows, 1) / scaling.Objective) * (rows > 0 ? factor : 1);
    }
}
