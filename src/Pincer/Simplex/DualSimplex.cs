using Pincer.LinearAlgebra.Lu;

namespace Pincer.Simplex;

/// <summary>
/// The dual simplex method with steepest-edge pricing (Forrest and Goldfarb, 1992). It keeps the reduced costs feasible, by
/// shifting costs where it must, and ends when the point is feasible too.
/// </summary>
internal sealed class DualSimplex(Vertex vertex, TableauRow row, IterationBudget budget)
{
    private const double SmallestWeight = 1e-4;
    private const double LargestWeight = 1e30;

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
    private readonly IndexedVector products = new();
    private double objective;
    private int stalls;
    private int steps;
    private double longestStep;

    /// <summary>Whether the updates may have carried the values away from those of the basis.</summary>
    public bool MayHaveDrifted => steps > TrustedSteps || longestStep > TrustedStepLength;

    /// <summary>After <see cref="LinearStatus.Infeasible"/>, the sign that makes the row's multipliers a proof of it.</summary>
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
        basis.Factor();
        dual.Compute();
        Begin(vertex.Place(mayFlip: true));

        // A shift changes the objective by a constant, which the cutoff knows nothing of.
        if (dual.IsShifted)
            objective = tracked;
    }

    /// <summary>
    /// Finds the position to leave and its row of B⁻¹. A weight that proves too small is corrected, and loses its turn.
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
            basis.Factors.InverseRow(position, row.Multipliers);
            double estimate = basis.Weights[position];
            basis.Weights[position] = Bounded(row.Multipliers.SquaredNorm());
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
        row.Price();
        if (!ratioTest.TryChoose(row, value - bound, tolerance, Pivots.Smallest)
            && !ratioTest.TryChoose(row, value - bound, tolerance, Pivots.SmallestAsLastResort))
        {
            RaySign = isAbove ? 1 : -1;
            return TryExcuse(position, bound);
        }
        column.Reset(vertex.Program.RowCount);
        vertex.Program.AddColumn(ratioTest.Entering, 1, column);
        basis.Factors.Solve(column, isEntering: true);
        if (Pivots.Agree(ratioTest.Pivot, column.Values[position], basis.IsFresh))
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
        basis.Weights[position] = LargestWeight;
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
        UpdateWeights(position, pivot);
        basis.Exchange(position, entering, pivot, leavingStatus);
        primal.LoadBounds(position);
        longestStep = double.MaxNative(longestStep, double.MaxNative(Math.Abs(step), dualStep));
        steps++;
        budget.CountIteration();
    }

    private void Flip()
    {
        flips.Reset(vertex.Program.RowCount);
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
            vertex.Program.AddColumn(variable, change, flips);
        }
        basis.Factors.Solve(flips);
        primal.Move(flips, 1);
    }

    private void UpdateWeights(int position, double pivot)
    {
        products.CopyFrom(row.Multipliers, vertex.Program.RowCount);
        basis.Factors.Solve(products);
        double[] weights = basis.Weights, entries = column.Values, product = products.Values;
        double newWeight = weights[position] / (pivot * pivot), factor = -2 / pivot;
        foreach (int other in column.Nonzeros)
        {
            double entry = entries[other];
            weights[other] = Bounded(weights[other] + entry * (newWeight * entry + factor * product[other]));
        }
        weights[position] = Bounded(newWeight);
    }

    private static double Bounded(double weight) => double.MinNative(double.MaxNative(weight, SmallestWeight), LargestWeight);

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
