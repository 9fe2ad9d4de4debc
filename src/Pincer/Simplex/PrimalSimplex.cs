using Pincer.LinearAlgebra.Lu;

namespace Pincer.Simplex;

/// <summary>
/// The primal simplex method with Devex pricing and a two-pass ratio test (Harris, 1973). It keeps the point feasible, by
/// shifting bounds where it must, and ends when the reduced costs are feasible too.
/// </summary>
internal sealed class PrimalSimplex(Vertex vertex, TableauRow row, IterationBudget budget)
{
    /// <summary>After this many steps that go nowhere, the bounds are perturbed.</summary>
    private const int StallsBeforePerturbing = 20;

    private const double Perturbation = 5e-7;

    /// <summary>A weight past this has lost its meaning, and all start again from 1.</summary>
    private const double LargestWeight = 1e6;

    /// <summary>The weight of a variable whose pivot was unreliable, so that others go first.</summary>
    private const double Shunned = 1e30;

    private const int NoPosition = -1;

    private readonly Basis basis = vertex.Basis;
    private readonly PrimalValues primal = vertex.Primal;
    private readonly DualValues dual = vertex.Dual;
    private double[] weights = [];
    private int stalls;

    /// <summary>The variable that moved last. After <see cref="LinearStatus.Unbounded"/>, nothing stops it.</summary>
    public int Entering { get; private set; }

    /// <summary>1 if it rises, -1 if it falls.</summary>
    public double Direction { get; private set; }

    /// <summary>How fast each basic variable falls as it rises.</summary>
    public IndexedVector Column { get; } = new();

    public long Work { get; private set; }

    /// <summary>Starts from a feasible vertex.</summary>
    public LinearStatus Run()
    {
        stalls = 0;
        ResetWeights();
        while (true)
        {
            if (basis.IsWorn)
                Refactor();
            if (!TryChooseEntering())
                return LinearStatus.Optimal;
            if (budget.IsSpent(out LinearStatus status))
                return status;
            if (!TryIterate())
                return LinearStatus.Unbounded;
            if (stalls >= StallsBeforePerturbing)
                Perturb();
        }
    }

    private void ResetWeights()
    {
        Arrays.Reserve(ref weights, vertex.Program.VariableCount);
        weights.AsSpan(0, vertex.Program.VariableCount).Fill(1);
    }

    private void Refactor()
    {
        basis.Factor();
        dual.Compute();
        vertex.Place(mayFlip: false);
        for (int position = 0; position < vertex.Program.RowCount; position++)
        {
            double value = primal.Basic[position];
            if (value < primal.Lowest[position])
                primal.Lower[basis.Variables[position]] = value;
            else if (value > primal.Highest[position])
                primal.Upper[basis.Variables[position]] = value;
            primal.LoadBounds(position);
        }
    }

    private bool TryChooseEntering()
    {
        ReadOnlySpan<double> reduced = dual.Reduced.AsSpan(0, vertex.Program.VariableCount);
        BasisStatus[] statuses = basis.Statuses;
        double bestMerit = 0, tolerance = dual.Tolerance;
        for (int variable = 0; variable < reduced.Length; variable++)
        {
            double cost = reduced[variable];
            if (cost * cost > bestMerit * weights[variable]
                && Vertex.IsWrongSign(statuses[variable], cost, tolerance)
                && primal.Lower[variable] < primal.Upper[variable])
            {
                bestMerit = cost * cost / weights[variable];
                Entering = variable;
                Direction = cost < 0 ? 1 : -1;
            }
        }
        Work += reduced.Length;
        return bestMerit > 0;
    }

    /// <summary>Returns false if nothing stops the entering variable.</summary>
    private bool TryIterate()
    {
        Column.Reset(vertex.Program.RowCount);
        vertex.Program.AddColumn(Entering, 1, Column);
        basis.Factors.Solve(Column, isEntering: true);
        double target = Direction > 0 ? primal.Upper[Entering] : primal.Lower[Entering];
        double range = Math.Abs(target - primal.Nonbasic[Entering]);
        int position = ChooseLeaving(range, Pivots.Smallest);
        if (position == NoPosition && double.IsFinite(range))
        {
            MoveToBound(target);
            return true;
        }
        if (position == NoPosition && !basis.IsFresh)
        {
            Refactor();
            return true;
        }
        if (position == NoPosition)
            position = ChooseLeaving(range, Pivots.SmallestAsLastResort);
        if (position == NoPosition)
            return false;
        row.Compute(position);
        if (Pivots.Agree(row.EntryOf(Entering), Column.Values[position], basis.IsFresh))
            Step(position);
        else
            Recover();
        return true;
    }

    /// <summary>
    /// The largest pivot among the basic variables that block within their tolerance, if they do within the range.
    /// </summary>
    private int ChooseLeaving(double range, double smallestPivot)
    {
        double longestStep = double.PositiveInfinity;
        double[] entries = Column.Values, values = primal.Basic;
        foreach (int position in Column.Nonzeros)
        {
            double fall = Direction * entries[position];
            if (Math.Abs(fall) > smallestPivot)
            {
                double limit = fall > 0 ? primal.Lowest[position] : primal.Highest[position];
                longestStep = double.MinNative(longestStep, (values[position] - limit) / fall);
            }
        }
        Work += 2 * Column.Count;
        if (!(longestStep < range))
            return NoPosition;
        longestStep = Math.Max(longestStep, 0);
        int best = NoPosition;
        double largestPivot = smallestPivot;
        foreach (int position in Column.Nonzeros)
        {
            double fall = Direction * entries[position];
            if (Math.Abs(fall) > largestPivot && (values[position] - BlockingBound(position)) / fall <= longestStep)
                (best, largestPivot) = (position, Math.Abs(fall));
        }
        return best;
    }

    private ref double BlockingBound(int position) =>
        ref (Direction * Column.Values[position] > 0 ? primal.Lower : primal.Upper)[basis.Variables[position]];

    private void MoveToBound(double bound)
    {
        primal.Move(Column, bound - primal.Nonbasic[Entering]);
        primal.Nonbasic[Entering] = bound;
        basis.Statuses[Entering] = Direction > 0 ? BasisStatus.AtUpper : BasisStatus.AtLower;
        budget.CountIteration();
    }

    private void Recover()
    {
        if (!basis.IsFresh)
        {
            Refactor();
            return;
        }
        budget.CountSetback();
        basis.RaisePivotThreshold();
        weights[Entering] = Shunned;
    }

    private void Step(int position)
    {
        int leaving = basis.Variables[position];
        double pivot = Column.Values[position];
        ref double bound = ref BlockingBound(position);

        // A variable that is already slightly past its bound leaves where it is, for the step must not go backwards.
        if (Direction * (primal.Basic[position] - bound) / pivot < 0)
            bound = primal.Basic[position];
        double step = (primal.Basic[position] - bound) / pivot;
        if (Math.Abs(step) < primal.Tolerance)
            stalls++;
        primal.Move(Column, step);
        primal.Basic[position] = primal.Nonbasic[Entering] + step;
        primal.Nonbasic[leaving] = bound;
        dual.Exchange(row, Entering, leaving, pivot);
        UpdateWeights(leaving, pivot);
        basis.Exchange(position, Entering, pivot, Direction * pivot > 0 ? BasisStatus.AtLower : BasisStatus.AtUpper);
        basis.Weights[position] = 1;
        primal.LoadBounds(position);
        budget.CountIteration();
    }

    private void UpdateWeights(int leaving, double pivot)
    {
        if (weights[Entering] > LargestWeight)
            ResetWeights();
        double weight = weights[Entering] / (pivot * pivot);
        ReadOnlySpan<int> variables = row.Variables;
        ReadOnlySpan<double> entries = row.Entries;
        for (int k = 0; k < variables.Length; k++)
            weights[variables[k]] = double.MaxNative(weights[variables[k]], weight * entries[k] * entries[k]);
        weights[leaving] = Math.Max(weight, 1);
        Work += variables.Length;
    }

    /// <summary>Moves the bounds that basic variables sit on away from them, each by another amount.</summary>
    private void Perturb()
    {
        for (int position = 0; position < vertex.Program.RowCount; position++)
        {
            int variable = basis.Variables[position];
            double value = primal.Basic[position];
            double size = Perturbation * (1 + Math.Abs(value)) * Pivots.Jitter(variable + budget.Iterations);
            if (value - primal.Lower[variable] < Perturbation)
                primal.Lower[variable] -= size;
            if (primal.Upper[variable] - value < Perturbation)
                primal.Upper[variable] += size;
            primal.LoadBounds(position);
        }
        stalls = 0;
    }
}
