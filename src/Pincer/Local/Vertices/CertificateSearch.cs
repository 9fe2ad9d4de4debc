using Pincer.Intervals;
using Pincer.Simplex;
using Pincer.Verified.Linear;

namespace Pincer.Local.Vertices;

/// <summary>
/// Turns the multipliers of a basis into hints that <see cref="DualBound"/> accepts where variables are open. A variable that is
/// open on one side needs a reduced cost of the right sign, so the multipliers are moved a little in a direction that gives each
/// such variable a margin. No direction does that for a variable that is free or on a ray of optima: it is pinned, at exactly
/// zero.
/// </summary>
internal sealed class CertificateSearch
{
    /// <summary>A scaled reduced cost above this share of the largest multiplier has margin enough.</summary>
    private const double SafeShare = 1e-10;

    private const double RoundingShare = 1e-15;
    private const int MostRoundsOfRays = 50;
    private const int MostMargins = 5;
    private const double MarginGrowth = 30;

    /// <summary>A variable that moves by this share of its unit is on a ray.</summary>
    private const double LeastMoveOnRay = 1e-9;

    // The hints may have so many entries, since a basis's inverse can be dense.
    private const long MostEntriesWhenSmall = 1_000_000;
    private const long MostEntriesPerEntry = 10;

    private readonly LoadedProgram loaded;
    private readonly LinearProgram program;
    private readonly SimplexSolver solver;
    private readonly double[] multipliers;
    private readonly bool[] isPinned;

    // 1 for a variable whose reduced cost needs a margin above zero, -1 for one below, and 0 for the others.
    private readonly int[] signs;
    private double leastMargin;

    private CertificateSearch(LoadedProgram loaded, LinearProgram program, double[] multipliers)
    {
        (this.loaded, this.program, this.multipliers, solver) = (loaded, program, multipliers, loaded.Solver);
        isPinned = new bool[program.VariableCount];
        signs = new int[program.VariableCount];
    }

    /// <summary>
    /// Hints to try in turn, each dearer or weaker than the last. The solver is left with other bounds and costs.
    /// </summary>
    /// <param name="loaded">Best at the basis of the multipliers.</param>
    /// <param name="program">The loaded one, or one with the same matrix.</param>
    /// <param name="multipliers">For each row; positive when it presses on the lower side.</param>
    public static IEnumerable<DualCertificate> Candidates(LoadedProgram loaded, LinearProgram program, double[] multipliers)
    {
        yield return new DualCertificate(multipliers);
        var search = new CertificateSearch(loaded, program, multipliers);
        search.Classify();
        if (search.FindDirection() is not { } direction || search.FindCorrections() is not { } certificate)
            yield break;
        double margin = search.leastMargin;
        for (int trial = 0; trial < MostMargins; trial++, margin *= MarginGrowth)
        {
            yield return certificate with { Multipliers = search.Moved(direction, margin) };
        }
    }

    private double[] Moved(double[] direction, double margin)
    {
        double[] moved = new double[multipliers.Length];
        for (int row = 0; row < moved.Length; row++)
            moved[row] = isPinned[program.ColumnCount + row] ? 0 : multipliers[row] + margin * direction[row];
        return moved;
    }

    private void Classify()
    {
        double[] reducedCosts = loaded.ReducedCosts(program.Costs, multipliers);
        double largest = 0, worstSign = 0;
        for (int variable = program.ColumnCount; variable < reducedCosts.Length; variable++)
            largest = Math.Max(largest, Math.Abs(reducedCosts[variable]) * solver.UnitOf(variable));
        for (int variable = 0; variable < reducedCosts.Length; variable++)
        {
            Interval range = program.RangeOf(variable);
            int sign = (double.IsInfinity(range.Upper) ? 1 : 0) - (double.IsInfinity(range.Lower) ? 1 : 0);
            double margin = sign * reducedCosts[variable] * solver.UnitOf(variable);
            isPinned[variable] = double.IsInfinity(range.Lower) && double.IsInfinity(range.Upper);
            signs[variable] = margin > SafeShare * largest ? 0 : sign;
            worstSign = Math.Max(worstSign, -margin);
        }
        leastMargin = 2 * worstSign + RoundingShare * largest;
    }

    /// <summary>
    /// Looks for a ray along which the variables that need a margin move into their open sides. Those on one are pinned. Once
    /// there is none, the multipliers that prove so are the direction.
    /// </summary>
    private double[]? FindDirection()
    {
        double[] costs = new double[program.VariableCount];
        for (int round = 0; round < MostRoundsOfRays; round++)
        {
            for (int variable = 0; variable < costs.Length; variable++)
            {
                double reach = signs[variable] * solver.UnitOf(variable);
                costs[variable] = reach == 0 ? 0 : -1 / reach;
                Interval bounds = isPinned[variable] ? Interval.Entire : new(Math.Min(reach, 0), Math.Max(reach, 0));
                loaded.SetBounds(variable, bounds.Lower, bounds.Upper);
            }
            loaded.SetCosts(costs);
            if (solver.Solve() != LinearStatus.Optimal)
                return null;
            if (PinMoved())
                continue;
            double[] direction = solver.Duals.ToArray();
            for (int row = 0; row < direction.Length; row++)
                direction[row] -= costs[program.ColumnCount + row];
            return direction;
        }
        return null;
    }

    private bool PinMoved()
    {
        bool hasMoved = false;
        for (int variable = 0; variable < signs.Length; variable++)
        {
            int row = variable - program.ColumnCount;
            double move = signs[variable] * (row < 0 ? solver.Values[variable] : solver.RowActivities[row]);
            if (move <= LeastMoveOnRay * solver.UnitOf(variable))
                continue;
            signs[variable] = 0;
            isPinned[variable] = hasMoved = true;
        }
        return hasMoved;
    }

    /// <summary>
    /// Makes a basis of as many pinned variables as are independent. The other pinned ones are their combinations.
    /// </summary>
    private DualCertificate? FindCorrections()
    {
        List<ColumnHint> corrections = [], combinations = [];
        var certificate = new DualCertificate(multipliers) { Corrections = corrections, Combinations = combinations };
        if (!isPinned.AsSpan(0, program.ColumnCount).Contains(true))
            return certificate;
        MakePinnedBasic();
        Tableau tableau = solver.Tableau;
        long entriesLeft = MostEntriesWhenSmall + MostEntriesPerEntry * program.Rows.EntryCount;
        for (int position = 0; position < program.RowCount && entriesLeft > 0; position++)
        {
            int column = solver.BasicVariable(position);
            if (column >= program.ColumnCount || !isPinned[column])
                continue;
            tableau.ReadInverseRow(position);
            corrections.Add(new(column, tableau.Indices.ToArray(), tableau.Values.ToArray()));
            foreach (int row in tableau.Indices)
                entriesLeft -= 1 + program.Rows[row].Length / MostEntriesPerEntry;
        }
        for (int column = 0; column < program.ColumnCount && entriesLeft > 0; column++)
        {
            if (!isPinned[column] || solver.ColumnStatus(column) == BasisStatus.Basic)
                continue;
            tableau.ReadColumn(column);
            combinations.Add(OverColumns(column, tableau));
            entriesLeft -= tableau.Indices.Length;
        }
        return entriesLeft > 0 ? certificate : null;
    }

    private void MakePinnedBasic()
    {
        var statuses = new BasisStatus[isPinned.Length];
        solver.GetBasis(statuses);
        bool areBasic = true;
        for (int variable = 0; variable < statuses.Length; variable++)
        {
            areBasic &= !isPinned[variable] || statuses[variable] == BasisStatus.Basic;
            statuses[variable] = isPinned[variable] ? BasisStatus.Basic : BasisStatus.Free;
        }

        // The basis that is there is the better one, since its corrections leave the other basic variables alone.
        if (!areBasic)
            solver.SetBasis(statuses);
    }

    private ColumnHint OverColumns(int column, Tableau tableau)
    {
        int[] members = tableau.Indices.ToArray();
        double[] weights = tableau.Values.ToArray();
        int count = 0;
        for (int k = 0; k < members.Length; k++)
        {
            if (members[k] >= program.ColumnCount)
                continue;
            members[count] = members[k];
            weights[count++] = weights[k];
        }
        return new(column, members[..count], weights[..count]);
    }
}
