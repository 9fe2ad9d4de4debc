using Pincer.Common;
using Pincer.Derivatives;
using Pincer.LinearAlgebra;

namespace Pincer.Local.Polishing;

/// <summary>
/// Newton's matrix <c>[H Jᵀ; J 0]</c>, with a little added to its diagonal. That makes each step the shortest one where the
/// optimum or the multipliers are not unique, and repeated steps undo the error that it brings. Its unknowns are the variables,
/// the Hessian's links, a row that ties each link to its gradient, and the rows. A held variable or an inactive row keeps its
/// place, with ±1 on the diagonal and zeros beside it, so that one ordering serves every active set.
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
    private readonly int variableCount, linkCount, firstRow, size;
    private readonly SparsePattern pattern;
    private readonly SymmetricSolver solver;
    private readonly double[] values, added, rightSide, solution;
    private readonly bool[] isLive;

    // Where each entry of the Hessian falls, then each slope of a link or a row, then each link's -1.
    private readonly int[] places;
    private int level;

    public ActiveSystem(OptimalityConditions conditions, Deadline deadline)
    {
        this.conditions = conditions;
        (variableCount, linkCount) = (conditions.Point.Length, Functions.Hessian.Links.Length);
        firstRow = variableCount + (2 * linkCount);
        size = firstRow + conditions.Rows.Length;
        (pattern, places) = ListEntries();
        values = new double[pattern.EntryCount];
        (added, rightSide, solution, isLive) = (new double[variableCount], new double[size], new double[size], new bool[size]);
        var zeroDiagonals = new bool[size];
        zeroDiagonals.AsSpan(variableCount + linkCount).Fill(true);
        var structure = SymmetricStructure.Analyze(size, pattern.Starts, pattern.Indices, deadline, zeroDiagonals);
        solver = structure.CreateSolver(deadline);
    }

    /// <summary>The variables' part of the last solution.</summary>
    public ReadOnlySpan<double> Move => solution.AsSpan(0, variableCount);

    public ReadOnlySpan<double> MultiplierChanges => solution.AsSpan(firstRow);

    private CompiledFunctions Functions => conditions.Evaluator.Functions;

    /// <summary>Needs an evaluation of the second order. False if the curvature along the active rows is downward.</summary>
    public bool Factor()
    {
        conditions.IsFree.CopyTo(isLive, 0);
        isLive.AsSpan(variableCount, 2 * linkCount).Fill(true);
        for (int row = 0; row < conditions.Rows.Length; row++)
            isLive[firstRow + row] = conditions.IsActive[row] && HasFreeVariable(row);
        for (level = Math.Min(level, Regularizations.Length - 1); level < Regularizations.Length; level++)
        {
            Fill();
            Regularize(Regularizations[level]);
            if (solver.Factor(values) is { Zero: 0 } inertia && inertia.Positive == variableCount + linkCount)
                return true;
        }

        return false;
    }

    /// <summary>Finds the step that cancels a gradient and the active rows' values; false if it is not finite.</summary>
    /// <param name="gradient">Empty for zeros.</param>
    /// <param name="rows">Each row's value.</param>
    public bool Solve(ReadOnlySpan<double> gradient, ReadOnlySpan<double> rows)
    {
        Array.Clear(rightSide);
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
        Array.Clear(rightSide);
        for (int variable = 0; variable < move.Length; variable++)
            rightSide[variable] = isLive[variable] ? added[variable] * move[variable] : 0;
        return Solve();
    }

    private bool Solve()
    {
        double total = solver.Solve(rightSide, solution, Accuracy);
        foreach (double entry in solution)
            total += entry;
        return double.IsFinite(total);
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

    private ref double Diagonal(int unknown) => ref values[pattern.Starts[unknown]];

    /// <summary>The gate whose gradient is the row of an unknown that ties a link or stands for a constraint.</summary>
    private int GateOf(int unknown) => unknown < firstRow
        ? Functions.Hessian.Links[unknown - variableCount - linkCount]
        : Functions.GateOf(1 + unknown - firstRow);

    private (SparsePattern Pattern, int[] Places) ListEntries()
    {
        SparsePattern hessian = Functions.Hessian.Pattern, slopes = Functions.Jacobian.Pattern;
        int most = hessian.EntryCount + slopes.EntryCount + linkCount + size;
        GrowingArray<int> columns = new(most), rows = new(most);
        for (int column = 0; column < hessian.LineCount; column++)
        {
            foreach (int row in hessian[column])
                Add(row, column);
        }

        for (int row = variableCount + linkCount; row < size; row++)
        {
            foreach (int column in slopes[GateOf(row)])
                Add(row, column);
        }

        for (int link = variableCount; link < variableCount + linkCount; link++)
            Add(link + linkCount, link);
        for (int unknown = 0; unknown < size; unknown++)
            Add(unknown, unknown);
        return SparsePattern.FromPairs(size, columns.Span, rows.Span);

        void Add(int row, int column)
        {
            rows.Add(row);
            columns.Add(column);
        }
    }

    private void Fill()
    {
        SparsePattern hessian = Functions.Hessian.Pattern, slopes = Functions.Jacobian.Pattern;
        Array.Clear(values);
        int next = 0;
        for (int column = 0; column < hessian.LineCount; column++)
        {
            for (int entry = hessian.Starts[column]; entry < hessian.Starts[column + 1]; entry++)
                values[places[next++]] = isLive[column] && isLive[hessian.Indices[entry]] ? conditions.Hessian[entry] : 0;
        }

        double[] gradients = conditions.Evaluator.Gradients;
        for (int row = variableCount + linkCount; row < size; row++)
        {
            for (int gate = GateOf(row), entry = slopes.Starts[gate]; entry < slopes.Starts[gate + 1]; entry++)
                values[places[next++]] = isLive[row] && isLive[slopes.Indices[entry]] ? gradients[entry] : 0;
        }

        for (int link = 0; link < linkCount; link++)
            values[places[next++]] = -1;
    }

    // The natural size of a diagonal is what it would be with the objective, the variables and the rows all scaled to 1.
    private void Regularize(double share)
    {
        double objectiveSize = conditions.ObjectiveSize;
        for (int variable = 0; variable < variableCount; variable++)
        {
            double natural = objectiveSize / conditions.Sizes[variable] / conditions.Sizes[variable];
            double curvature = Math.Abs(Diagonal(variable));
            added[variable] = share * (curvature > 0 ? curvature + (WithCurvature * natural) : WithoutCurvature * natural);
            Diagonal(variable) += isLive[variable] ? added[variable] : 1;
        }

        for (int row = 0; row < conditions.Rows.Length; row++)
        {
            double rowSize = conditions.RowSizes[row] > 0 ? conditions.RowSizes[row] : 1;
            Diagonal(firstRow + row) = isLive[firstRow + row] ? -share * rowSize * rowSize / objectiveSize : -1;
        }
    }
}
