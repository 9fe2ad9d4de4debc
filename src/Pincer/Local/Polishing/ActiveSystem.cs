using Pincer.Common;
using Pincer.LinearAlgebra;

namespace Pincer.Local.Polishing;

/// <summary>
/// Newton's matrix <c>[H Jᵀ; J 0]</c>, with a little added to its diagonal. That makes each step the shortest one where the
/// optimum or the multipliers are not unique, and repeated steps undo the error that it brings. Its unknowns are the variables,
/// the Hessian's links, a row that ties each link to its gradient, and the rows. Held variables and inactive rows are left
/// out, unless ordering anew for each active set would be dear. They then have ±1 on the diagonal and zeros beside it.
/// </summary>
internal sealed class ActiveSystem
{
    /// <summary>The shares of the diagonal's natural size that are added, in turn, until the inertia is a minimum's.</summary>
    private static readonly double[] Regularizations = [1e-11, 1e-8, 1e-5];

    /// <summary>A variable without curvature can take so many times more, since there is none to spoil.</summary>
    private const double WithoutCurvature = 1e3;

    /// <summary>One with curvature takes this share of that, in case its curvature vanishes.</summary>
    private const double WithCurvature = 1e-4;

    private const double Accuracy = 1e-6;

    private readonly OptimalityConditions conditions;
    private readonly Deadline deadline;
    private readonly int variableCount, linkCount, firstRow;
    private readonly double[] added, rightSide, solution;
    private readonly bool[] isLive;
    private ActiveMatrix? matrix;

    // The right side and the solution over the matrix's own unknowns.
    private double[] keptSide = [], keptSolution = [];
    private int level;

    public ActiveSystem(OptimalityConditions conditions, Deadline deadline)
    {
        (this.conditions, this.deadline) = (conditions, deadline);
        (variableCount, linkCount) = (conditions.Point.Length, conditions.Evaluator.Functions.Hessian.Links.Length);
        firstRow = variableCount + (2 * linkCount);
        int size = firstRow + conditions.Rows.Length;
        added = Scratch.Rent<double>(variableCount);
        rightSide = Scratch.Rent<double>(size);
        solution = Scratch.Rent<double>(size);
        isLive = Scratch.Rent<bool>(size);
    }

    /// <summary>The variables' part of the last solution.</summary>
    public ReadOnlySpan<double> Move => solution.AsSpan(0, variableCount);

    public ReadOnlySpan<double> MultiplierChanges => solution.AsSpan(firstRow);

    /// <summary>Needs an evaluation of the second order. False if the curvature along the active rows is downward.</summary>
    public bool Factor()
    {
        conditions.IsFree.AsSpan().CopyTo(isLive);
        isLive.AsSpan(variableCount, 2 * linkCount).Fill(true);
        for (int row = 0; row < conditions.Rows.Length; row++)
            isLive[firstRow + row] = conditions.IsActive[row] && HasFreeVariable(row);
        if (matrix is null || !matrix.HasAll(isLive))
            matrix = NewMatrix();
        for (level = Math.Min(level, Regularizations.Length - 1); level < Regularizations.Length; level++)
        {
            matrix.Fill(isLive, conditions.Hessian, conditions.Evaluator.Gradients);
            Regularize(matrix, Regularizations[level]);
            if (matrix.Solver.Factor(matrix.Values) is { Zero: 0 } inertia && inertia.Negative == matrix.RowCount)
                return true;
        }

        return false;
    }

    /// <summary>Finds the step that cancels a gradient and the active rows' values; false if it is not finite.</summary>
    /// <param name="gradient">Empty for zeros.</param>
    /// <param name="rows">Each row's value.</param>
    public bool Solve(ReadOnlySpan<double> gradient, ReadOnlySpan<double> rows)
    {
        rightSide.AsSpan().Clear();
        for (int variable = 0; variable < gradient.Length; variable++)
            rightSide[variable] = isLive[variable] ? -gradient[variable] : 0;
        for (int row = 0; row < rows.Length; row++)
            rightSide[firstRow + row] = isLive[firstRow + row] ? -rows[row] : 0;
        return Solve();
    }

    /// <summary>
    /// One step of inverse iteration: keeps of a move the part that only the regularization resists, along which the active
    /// rows and the gradient do not change.
    /// </summary>
    public bool KeepFlatPart(ReadOnlySpan<double> move)
    {
        rightSide.AsSpan().Clear();
        for (int variable = 0; variable < move.Length; variable++)
            rightSide[variable] = isLive[variable] ? added[variable] * move[variable] : 0;
        return Solve();
    }

    private bool Solve()
    {
        int[] unknowns = matrix!.Unknowns;
        for (int place = 0; place < unknowns.Length; place++)
            keptSide[place] = rightSide[unknowns[place]];
        double total = matrix.Solver.Solve(keptSide, keptSolution, Accuracy);
        solution.AsSpan().Clear();
        for (int place = 0; place < unknowns.Length; place++)
        {
            solution[unknowns[place]] = keptSolution[place];
            total += keptSolution[place];
        }

        return double.IsFinite(total);
    }

    private ActiveMatrix NewMatrix()
    {
        bool[] isKept = isLive;
        int live = isLive.AsSpan().Count(true);
        if (live > SmallOrdering.MostUnknowns && (matrix is not null || 2 * live > isLive.Length))
        {
            isKept = Scratch.Rent<bool>(isLive.Length);
            isKept.AsSpan().Fill(true);
        }

        var made = new ActiveMatrix(conditions.Evaluator.Functions, isKept, deadline);
        (keptSide, keptSolution) = (Scratch.Rent<double>(made.Unknowns.Length), Scratch.Rent<double>(made.Unknowns.Length));
        return made;
    }

    private bool HasFreeVariable(int row)
    {
        foreach (int variable in conditions.VariablesOf(row))
        {
            if (isLive[variable])
                return true;
        }

        return false;
    }

    // The natural size of a diagonal is what it would be with the objective, the variables and the rows all scaled to 1.
    private void Regularize(ActiveMatrix filled, double share)
    {
        double objectiveSize = conditions.ObjectiveSize;
        for (int place = 0; place < filled.Unknowns.Length; place++)
        {
            int unknown = filled.Unknowns[place];
            ref double diagonal = ref filled.Diagonal(place);
            if (unknown < variableCount)
            {
                double natural = objectiveSize / conditions.Sizes[unknown] / conditions.Sizes[unknown];
                double curvature = Math.Abs(diagonal);
                added[unknown] = share * (curvature > 0 ? curvature + (WithCurvature * natural) : WithoutCurvature * natural);
                diagonal += isLive[unknown] ? added[unknown] : 1;
            }
            else if (unknown >= firstRow)
            {
                double rowSize = conditions.RowSizes[unknown - firstRow] > 0 ? conditions.RowSizes[unknown - firstRow] : 1;
                diagonal = isLive[unknown] ? -share * rowSize * rowSize / objectiveSize : -1;
            }
        }
    }
}
