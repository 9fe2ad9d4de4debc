using Pincer.Common;
using Pincer.Derivatives;
using Pincer.LinearAlgebra;

namespace Pincer.Local.Polishing;

/// <summary>
/// Newton's matrix <c>[H Jᵀ; J 0]</c> for one active set, with a little added to its diagonal. That makes each step the shortest
/// one where the optimum or the multipliers are not unique, and repeated steps undo the error that it brings. Its unknowns are
/// the free variables, the Hessian's links, a row that ties each link to its gradient, and the active rows.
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
    private readonly int[] columns, rowUnknowns, places;
    private readonly int freeCount, linkCount, size;
    private readonly SparsePattern pattern;
    private readonly SymmetricSolver solver;
    private readonly double[] values, added, rightSide, solution;
    private readonly GrowingArray<int> hessianSources = new(), slopeSources = new();
    private int level;

    public ActiveSystem(OptimalityConditions conditions, Deadline deadline)
    {
        this.conditions = conditions;
        columns = new int[conditions.Point.Length];
        for (int variable = 0; variable < columns.Length; variable++)
            columns[variable] = conditions.IsFree[variable] ? freeCount++ : -1;
        linkCount = Functions.Hessian.Links.Length;
        size = freeCount + (2 * linkCount);
        rowUnknowns = new int[conditions.Rows.Length];
        for (int row = 0; row < rowUnknowns.Length; row++)
            rowUnknowns[row] = conditions.IsActive[row] && HasFreeVariable(row) ? size++ : -1;
        (pattern, places) = ListEntries();
        values = new double[pattern.EntryCount];
        (added, rightSide, solution) = (new double[size], new double[size], new double[size]);
        (Move, MultiplierChanges) = (new double[columns.Length], new double[rowUnknowns.Length]);
        solver = SymmetricStructure.Analyze(size, pattern.Starts, pattern.Indices, deadline, ZeroDiagonals())
            .CreateSolver(deadline);
    }

    /// <summary>The variables' part of the last solution.</summary>
    public double[] Move { get; }

    public double[] MultiplierChanges { get; }

    private CompiledFunctions Functions => conditions.Evaluator.Functions;

    /// <summary>Needs an evaluation of the second order. False if the curvature along the active rows is downward.</summary>
    public bool Factor()
    {
        for (; level < Regularizations.Length; level++)
        {
            Fill();
            Regularize(Regularizations[level]);
            if (solver.Factor(values) is { Zero: 0 } inertia && inertia.Positive == freeCount + linkCount)
                return true;
        }

        return false;
    }

    /// <summary>Finds the step that cancels a gradient and the active rows' values; false if it is not finite.</summary>
    /// <param name="gradient">Empty for zeros.</param>
    /// <param name="rows">Empty for zeros.</param>
    public bool Solve(ReadOnlySpan<double> gradient, ReadOnlySpan<double> rows)
    {
        Array.Clear(rightSide);
        for (int variable = 0; variable < gradient.Length; variable++)
        {
            if (columns[variable] >= 0)
                rightSide[columns[variable]] = -gradient[variable];
        }

        for (int row = 0; row < rows.Length; row++)
        {
            if (rowUnknowns[row] >= 0)
                rightSide[rowUnknowns[row]] = -rows[row];
        }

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
        {
            if (columns[variable] >= 0)
                rightSide[columns[variable]] = added[columns[variable]] * move[variable];
        }

        return Solve();
    }

    private bool Solve()
    {
        double total = solver.Solve(rightSide, solution, Accuracy);
        for (int variable = 0; variable < Move.Length; variable++)
            total += Move[variable] = columns[variable] >= 0 ? solution[columns[variable]] : 0;
        for (int row = 0; row < MultiplierChanges.Length; row++)
            total += MultiplierChanges[row] = rowUnknowns[row] >= 0 ? solution[rowUnknowns[row]] : 0;
        return double.IsFinite(total);
    }

    private bool HasFreeVariable(int row)
    {
        foreach (int variable in conditions.VariablesOf(row))
        {
            if (columns[variable] >= 0)
                return true;
        }

        return false;
    }

    private ref double Diagonal(int unknown) => ref values[pattern.Starts[unknown]];

    /// <summary>Lists the Hessian's entries, the slopes, each link's -1 and the diagonal, and finds where each falls.</summary>
    private (SparsePattern Pattern, int[] Places) ListEntries()
    {
        SparsePattern hessian = Functions.Hessian.Pattern, slopes = Functions.Jacobian.Pattern;
        int most = hessian.EntryCount + slopes.EntryCount + size + linkCount;
        GrowingArray<int> entryColumns = new(most), entryRows = new(most);
        for (int line = 0; line < hessian.LineCount; line++)
        {
            for (int entry = hessian.Starts[line]; UnknownOf(line) >= 0 && entry < hessian.Starts[line + 1]; entry++)
            {
                if (UnknownOf(hessian.Indices[entry]) < 0)
                    continue;
                Add(UnknownOf(hessian.Indices[entry]), UnknownOf(line));
                hessianSources.Add(entry);
            }
        }

        for (int link = 0; link < linkCount; link++)
            AddSlopes(freeCount + linkCount + link, Functions.Hessian.Links[link]);
        for (int row = 0; row < rowUnknowns.Length; row++)
        {
            if (rowUnknowns[row] >= 0)
                AddSlopes(rowUnknowns[row], Functions.GateOf(1 + row));
        }

        for (int link = 0; link < linkCount; link++)
            Add(freeCount + linkCount + link, freeCount + link);
        for (int unknown = 0; unknown < size; unknown++)
            Add(unknown, unknown);
        return SparsePattern.FromPairs(size, entryColumns.Span, entryRows.Span);

        int UnknownOf(int line) => line < columns.Length ? columns[line] : freeCount + line - columns.Length;

        void Add(int row, int column)
        {
            entryRows.Add(row);
            entryColumns.Add(column);
        }

        void AddSlopes(int unknown, int gate)
        {
            for (int entry = slopes.Starts[gate]; entry < slopes.Starts[gate + 1]; entry++)
            {
                if (columns[slopes.Indices[entry]] < 0)
                    continue;
                Add(unknown, columns[slopes.Indices[entry]]);
                slopeSources.Add(entry);
            }
        }
    }

    private bool[] ZeroDiagonals()
    {
        var zeros = new bool[size];
        zeros.AsSpan(freeCount + linkCount).Fill(true);
        return zeros;
    }

    private void Fill()
    {
        Array.Clear(values);
        int next = 0;
        foreach (int source in hessianSources.Span)
            values[places[next++]] = conditions.Hessian[source];
        foreach (int source in slopeSources.Span)
            values[places[next++]] = conditions.Evaluator.Gradients[source];
        for (int link = 0; link < linkCount; link++)
            values[places[next++]] = -1;
    }

    // The natural size of a diagonal is what it would be with the objective, the variables and the rows all scaled to 1.
    private void Regularize(double share)
    {
        double objectiveSize = conditions.ObjectiveSize;
        for (int variable = 0; variable < columns.Length; variable++)
        {
            if (columns[variable] is not (var column and >= 0))
                continue;
            double natural = objectiveSize / conditions.Sizes[variable] / conditions.Sizes[variable];
            double curvature = Math.Abs(Diagonal(column));
            added[column] = share * (curvature > 0 ? curvature + (WithCurvature * natural) : WithoutCurvature * natural);
            Diagonal(column) += added[column];
        }

        for (int row = 0; row < rowUnknowns.Length; row++)
        {
            double rowSize = conditions.RowSizes[row] > 0 ? conditions.RowSizes[row] : 1;
            if (rowUnknowns[row] >= 0)
                Diagonal(rowUnknowns[row]) = -share * rowSize * rowSize / objectiveSize;
        }
    }
}
