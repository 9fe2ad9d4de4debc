using Pincer.LinearAlgebra.Lu;

namespace Pincer.Simplex;

/// <summary>
/// The dual simplex method with steepest-edge pricing (Forrest and Goldfarb, 1992). It keeps the reduced costs feasible, by
/// shifting costs where it must, and ends when the point is feasible too.
/// </summary>
internal sealed class DualSimplex(Vertex vertex, TableauRow row, IterationBudget budget)
{
    /// <summary>After this many steps that gain nothing, the costs are perturbed.</summary>
    private const int StallsBeforePerturbing = 12;

    private const double Perturbation = 5e-7;

    /// <summary>A wrong sign this small is rounding, and is dropped with no shift to undo.</summary>
    private const double RoundingOfReducedCost = 1e-13;

    /// <summary>A violation below this share of the terms that make it up is rounding.</summary>
    private const double RoundingOfRow = 1e-13;

    // Updated values are trusted for so many steps, none longer than this.
    private const int TrustedSteps = 30;
    private const double TrustedStepLength = 1e4;

    private readonly Basis basis = vertex.Basis;
    private readonly PrimalValues primal = vertex.Primal;
    private readonly DualValues dual = vertex.Dual;
    private readonly DualRatioTest ratioTest = new(vertex);
    private readonly IndexedVector column = new();
    private readonly IndexedVector flips = new();
    private int[] flipped = [];
    private double[] changes = [];
    private double objective;
    private int stalls;
    private int steps;
    private double longestStep;

    /// <summary>Whether the updates may have carried the values away from those of the basis.</summary>
    public bool MayHaveDrifted => steps > TrustedSteps || longestStep > TrustedStepLength;

    /// <summary>After <see cref="LinearStatus.Infeasible"/>, the position whose row of B⁻¹ is a proof of it.</summary>
    public int RayPosition { get; private set; }

    /// <summary>The sign which that row needs for it.</summary>
    public double RaySign { get; private set; }

    public long Work => ratioTest.Work;

    /// <summary>Starts from a vertex that was placed with flips, and has so many wrong signs left.</summary>
    public LinearStatus Run(int wrongSigns, double cutoff)
    {
        stalls = 0;
        Begin(wrongSigns);
        while (true)
        {
            if (basis.IsWorn)
                Refactor();
            if (objective > cutoff)
                return LinearStatus.Cutoff;
            int position = ChooseLeaving();
            if (position < 0)
                return LinearStatus.Optimal;
            if (budget.IsSpent(out LinearStatus status))
                return status;
            if (!TryIterate(position))
                return LinearStatus.Infeasible;
            if (stalls >= StallsBeforePerturbing)
                Perturb();
        }
    }

    private void Begin(int wrongSigns)
    {
        objective = vertex.Objective();
        steps = 0;
        longestStep = 0;
        for (int variable = 0; wrongSigns > 0 && variable < vertex.Program.VariableCount; variable++)
        {
            BasisStatus status = basis.Statuses[variable];
            if (!Vertex.IsWrongSign(status, dual.Reduced[variable], dual.Tolerance))
                continue;
            dual.Shift(variable, PerturbationOf(variable) - dual.Reduced[variable]);
            wrongSigns--;
        }
    }

    private void Refactor()
    {
        double tracked = objective;
        basis.Refactor();
        dual.Compute();
        Begin(vertex.Place(mayFlip: true));

        // A shift changes the objective by a constant, which the cutoff knows nothing of.
        if (dual.IsShifted)
            objective = tracked;
    }

    /// <summary>
    /// Finds the position to leave and reads its row. A weight that proves too small is corrected, and loses its turn.
    /// </summary>
    private int ChooseLeaving()
    {
        const double AcceptableWeightShare = 0.25;
        const int MostCorrections = 4;
        for (int corrections = 0; ; corrections++)
        {
            int position = primal.MostInfeasible();
            if (position < 0)
                return position;
            basis.Inverse.ReadRow(position, row);
            double estimate = basis.Weights[position];
            basis.Weights[position] = Pivots.BoundedWeight(basis.Inverse.RowWeight());
            if (estimate >= AcceptableWeightShare * basis.Weights[position] || corrections == MostCorrections)
                return position;
        }
    }

    /// <summary>Returns false if the row shows the program infeasible.</summary>
    private bool TryIterate(int position)
    {
        int leaving = basis.Variables[position];
        double value = primal.Basic[position];
        bool isAbove = value > primal.Highest[position];
        double bound = isAbove ? primal.Upper[leaving] : primal.Lower[leaving];
        double tolerance = Math.Abs(bound - (isAbove ? primal.Highest[position] : primal.Lowest[position]));
        if (!ratioTest.TryChoose(row, value - bound, tolerance, Pivots.Smallest)
            && !ratioTest.TryChoose(row, value - bound, tolerance, Pivots.SmallestAsLastResort))
        {
            (RayPosition, RaySign) = (position, isAbove ? 1 : -1);
            return TryExcuse(position, bound);
        }
        basis.Inverse.ReadColumn(ratioTest.Entering, column);
        if (basis.IsSoundPivot(position, ratioTest.Entering, row, column))
            Step(position, bound, isAbove ? BasisStatus.AtUpper : BasisStatus.AtLower);
        else
            Recover(position);
        return true;
    }

    /// <summary>Looks whether rounding is to blame for a violation that no step removes, and if so mends it.</summary>
    private bool TryExcuse(int position, double bound)
    {
        const double AgreementOfViolations = 1e-3;
        double value = 0, size = Math.Abs(bound), reach = 0;
        bool restsOnTinyEntry = false;
        for (int k = 0; k < row.Variables.Length; k++)
        {
            int variable = row.Variables[k];
            double entry = row.Entries[k], start = primal.Nonbasic[variable];
            value -= entry * start;
            size += Math.Abs(entry * start);
            double end = RaySign * entry > 0 ? primal.Upper[variable] : primal.Lower[variable];
            if (double.IsFinite(end))
                reach += Math.Abs(entry * (end - start));
            else
                restsOnTinyEntry = true;
        }
        double margin = RaySign * (value - bound) - reach;
        bool isClear = margin > RoundingOfRow * size;
        bool isAccurate = Math.Abs(value - primal.Basic[position]) < AgreementOfViolations * margin;
        if (!basis.IsFresh && (!isClear || !isAccurate || restsOnTinyEntry))
        {
            Refactor();
            return true;
        }
        if (isClear)
            return false;
        budget.CountSetback();
        int leaving = basis.Variables[position];
        (RaySign > 0 ? primal.Upper : primal.Lower)[leaving] = primal.Basic[position];
        primal.LoadBounds(position);
        return true;
    }

    private void Recover(int position)
    {
        if (!basis.IsFresh)
        {
            Refactor();
            return;
        }

        // Other rows go first, and may change this one.
        budget.CountSetback();
        basis.RaisePivotThreshold();
        basis.Weights[position] = Pivots.LargestWeight;
    }

    private void Step(int position, double bound, BasisStatus leavingStatus)
    {
        int entering = ratioTest.Entering, leaving = basis.Variables[position];
        double pivot = column.Values[position];
        if (ratioTest.FlipCount > 0)
            Flip();

        // The ratio test may choose a reduced cost that is slightly wrong, and the step must not go backwards.
        double dualStep = dual.Reduced[entering] / pivot * (leavingStatus == BasisStatus.AtUpper ? 1 : -1);
        if (Math.Abs(dual.Reduced[entering]) < RoundingOfReducedCost)
            dual.Reduced[entering] = 0;
        else if (dualStep < 0)
            dual.Shift(entering, -dual.Reduced[entering]);
        if (dualStep < dual.Tolerance)
            stalls++;

        double step = (primal.Basic[position] - bound) / pivot;
        objective += dual.Reduced[entering] * step;
        primal.Move(column, step);
        primal.Basic[position] = primal.Nonbasic[entering] + step;
        primal.Nonbasic[leaving] = bound;
        dual.Exchange(row, entering, leaving, ratioTest.Pivot);
        basis.Exchange(position, entering, column, leavingStatus, needsWeights: true);
        primal.LoadBounds(position);
        longestStep = double.MaxNative(longestStep, double.MaxNative(Math.Abs(step), dualStep));
        steps++;
        budget.CountIteration();
    }

    private void Flip()
    {
        Arrays.Reserve(ref flipped, ratioTest.FlipCount);
        Arrays.Reserve(ref changes, ratioTest.FlipCount);
        for (int k = 0; k < ratioTest.FlipCount; k++)
        {
            int variable = ratioTest.Flipped(k);
            bool rises = basis.Statuses[variable] == BasisStatus.AtLower;
            double target = rises ? primal.Upper[variable] : primal.Lower[variable];
            double change = target - primal.Nonbasic[variable];
            basis.Statuses[variable] = rises ? BasisStatus.AtUpper : BasisStatus.AtLower;
            primal.Nonbasic[variable] = target;
            objective += dual.Reduced[variable] * change;
            longestStep = double.MaxNative(longestStep, Math.Abs(change));
            (flipped[k], changes[k]) = (variable, change);
        }
        basis.Inverse.CombineColumns(flipped.AsSpan(0, ratioTest.FlipCount), changes, flips);
        primal.Move(flips, 1);
    }

    /// <summary>Moves the reduced costs near zero away from it, each by another amount, so that no two breakpoints tie.</summary>
    private void Perturb()
    {
        for (int variable = 0; variable < vertex.Program.VariableCount; variable++)
        {
            bool canMove = basis.Statuses[variable] != BasisStatus.Basic && primal.Lower[variable] < primal.Upper[variable];
            if (canMove && Math.Abs(dual.Reduced[variable]) < Perturbation)
                dual.Shift(variable, PerturbationOf(variable));
        }
        stalls = 0;
    }

    private double PerturbationOf(int variable)
    {
        double size = Perturbation * (1 + Math.Abs(dual.Costs[variable])) * Pivots.Jitter(variable + budget.Iterations);
        return basis.Statuses[variable] switch
        {
            BasisStatus.AtLower => size,
            BasisStatus.AtUpper => -size,
            _ => 0,
        };
    }
}
