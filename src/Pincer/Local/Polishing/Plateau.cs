using Pincer.Common;
using Pincer.Derivatives;
using Pincer.LinearAlgebra;
using Pincer.Presolve;
using Pincer.Verified;

namespace Pincer.Local.Polishing;

/// <summary>
/// Finds the variables that an optimum leaves open. Derivatives only suggest a direction, since they vanish at the strict
/// minimum of <c>x^4</c> too; a second optimum some way along it is the evidence.
/// </summary>
internal static class Plateau
{
    /// <summary>How far the second optimum is sought, in units of the variables' sizes, and the least room that counts.</summary>
    private const double Stride = 0.05, LeastStride = 1e-4;

    /// <summary>A direction is flat when inverse iteration keeps this share of it.</summary>
    private const double Kept = 1e-3;

    /// <summary>A variable takes part when it moves by this share of the largest part.</summary>
    private const double Part = 1e-4;

    /// <summary>Two optima are level when they differ by this share of the objective's size, beyond rounding.</summary>
    private const double Level = 1e-14;

    private const int InverseIterations = 3;

    /// <summary>At a solution of the conditions, which are left somewhere else.</summary>
    public static int[] AtSolution(OptimalityConditions conditions, ActiveSetNewton newton, int variableCount)
    {
        if (newton.Factors() is not { } system || FlatDirection(conditions, system) is not { } direction)
            return [];
        double ahead = ActiveSetNewton.Room(conditions, direction);
        Vectors.Scale(-1, direction);
        double behind = ActiveSetNewton.Room(conditions, direction);
        double stride = Math.Min(Stride, Math.Max(ahead, behind) / 2);
        int[] variables = MovingVariables(conditions, direction, variableCount);
        if (variables.Length == 0 || stride < LeastStride)
            return [];

        // Without curvature the direction is flat exactly.
        Vectors.Scale(ahead > behind ? -stride : stride, direction);
        return conditions.Hessian.Length == 0 || HasLevelOptimum(conditions, newton, direction, variables) ? variables : [];
    }

    /// <summary>
    /// Where Newton's steps only drift, as they do on the tail of <c>exp(-x)</c>: the variables of the drift, if a move by
    /// their whole size that way is as feasible and changes the objective by no more than the tolerance.
    /// </summary>
    public static int[] AlongDrift(
        Workspace workspace, OptimalityConditions conditions, double[] drift, EvaluatedPoint answer, double tolerance)
    {
        double[] far = Scratch.Copy(answer.Point);
        double length = conditions.LengthOf(drift);
        for (int variable = 0; variable < far.Length; variable++)
        {
            far[variable] += drift[variable] / length;
            if (far[variable] != conditions.Clamp(variable, far[variable]))
                return [];
        }

        EvaluatedPoint there = workspace.Check.Evaluate(far);
        bool isLevel = there.IsNearlyFeasible && Math.Abs(there.Objective - answer.Objective) <= tolerance;
        return isLevel ? MovingVariables(conditions, drift, far.Length) : [];
    }

    /// <summary>A random direction in which neither the active rows nor the gradient change, of length 1; null if none.</summary>
    private static double[]? FlatDirection(OptimalityConditions conditions, ActiveSystem system)
    {
        var random = new RandomNumbers(1);
        var direction = Scratch.Rent<double>(conditions.Point.Length);
        for (int variable = 0; variable < direction.Length; variable++)
            direction[variable] = conditions.Sizes[variable] * (random.Next() < 0.5 ? -1 : 1) * (0.5 + (random.Next() / 2));
        for (int count = 0; count < InverseIterations; count++)
        {
            if (!system.KeepFlatPart(direction) || conditions.LengthOf(system.Move) is not (var length and > Kept))
                return null;
            for (int variable = 0; variable < direction.Length; variable++)
                direction[variable] = system.Move[variable] / length;
        }

        return direction;
    }

    private static int[] MovingVariables(OptimalityConditions conditions, double[] direction, int variableCount)
    {
        var variables = new GrowingArray<int>();
        double least = Part * conditions.LengthOf(direction);
        for (int variable = 0; variable < variableCount; variable++)
        {
            if (Math.Abs(direction[variable]) > least * conditions.Sizes[variable])
                variables.Add(variable);
        }

        return variables.ToArray();
    }

    /// <summary>Makes the move, holds the variable that went furthest, and lets the others settle.</summary>
    private static bool HasLevelOptimum(OptimalityConditions conditions, ActiveSetNewton newton, double[] move, int[] variables)
    {
        double objective = conditions.Objective;
        double allowed = (Level * conditions.ObjectiveSize) + (OptimalityConditions.Rounding * conditions.ObjectiveTerms);
        int held = variables[0];
        foreach (int variable in variables)
        {
            if (Math.Abs(move[variable]) / conditions.Sizes[variable] > Math.Abs(move[held]) / conditions.Sizes[held])
                held = variable;
        }

        Vectors.AddMultiple(1, move, conditions.Point);
        conditions.IsFree[held] = false;
        conditions.Lower[held] = conditions.Upper[held] = conditions.Point[held];
        return conditions.Evaluate(Order.Second) && newton.Solve() && Math.Abs(conditions.Objective - objective) <= allowed;
    }
}
