using Pincer.LinearAlgebra.Lu;

namespace Pincer.Simplex;

/// <summary>
/// The primal simplex method. It keeps the point feasible, by shifting bounds where it must, and ends when the reduced costs are
/// feasible too.
/// </summary>
internal sealed class PrimalSimplex(Vertex vertex, TableauRow row, IterationBudget budget)
{
    /// <summary>After this many steps that go nowhere, the bounds are perturbed.</summary>
    private const int StallsBeforePerturbing = 20;

    private const double Perturbation = 5e-7;

    private readonly Basis basis = vertex.Basis;
    private readonly PrimalValues primal = vertex.Primal;
    private readonly DualValues dual = vertex.Dual;
    private readonly PrimalPricing pricing = new(vertex);
    private readonly PrimalRatioTest ratioTest = new(vertex);
    private int stalls;

    /// <summary>The variable that moved last. After <see cref="LinearStatus.Unbounded"/>, nothing stops it.</summary>
    public int Entering { get; private set; }

    /// <summary>1 if it rises, -1 if it falls.</summary>
    public double Direction { get; private set; }

    /// <summary>How fast each basic variable falls as it rises.</summary>
    public IndexedVector Column { get; } = new();

    public long Work => pricing.Work + ratioTest.Work;

    /// <summary>Starts from a feasible vertex.</summary>
    public LinearStatus Run()
    {
        stalls = 0;
        pricing.Reset();
        while (true)
        {
            if (basis.IsWorn)
                Refactor();
            Entering = pricing.Choose();
            if (Entering == PrimalPricing.NoVariable)
                return LinearStatus.Optimal;
            Direction = dual.Reduced[Entering] < 0 ? 1 : -1;
            if (budget.IsSpent(out LinearStatus status))
                return status;
            if (!TryIterate())
                return LinearStatus.Unbounded;
            if (stalls >= StallsBeforePerturbing)
                Perturb();
        }
    }

    private void Refactor()
    {
        basis.Refactor();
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

    /// <summary>Returns false if nothing stops the entering variable.</summary>
    private bool TryIterate()
    {
        basis.Inverse.ReadColumn(Entering, Column);
        double target = Direction > 0 ? primal.Upper[Entering] : primal.Lower[Entering];
        double range = Math.Abs(target - primal.Nonbasic[Entering]);
        int position = ratioTest.Choose(Column, Direction, range, Pivots.Smallest);
        if (position == PrimalRatioTest.NoPosition && double.IsFinite(range))
        {
            MoveToBound(target);
            return true;
        }
        if (position == PrimalRatioTest.NoPosition && !basis.IsFresh)
        {
            Refactor();
            return true;
        }
        if (position == PrimalRatioTest.NoPosition)
            position = ratioTest.Choose(Column, Direction, range, Pivots.SmallestAsLastResort);
        if (position == PrimalRatioTest.NoPosition)
            return false;
        basis.Inverse.ReadRow(position, row);
        if (basis.IsSoundPivot(position, Entering, row, Column))
            Step(position);
        else
            Recover();
        return true;
    }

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
        pricing.Shun(Entering);
    }

    private void Step(int position)
    {
        int leaving = basis.Variables[position];
        double pivot = Column.Values[position];
        ref double bound = ref ratioTest.BlockingBound(position, Direction * pivot);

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
        pricing.Update(row, Entering, leaving, pivot);
        BasisStatus leavingStatus = Direction * pivot > 0 ? BasisStatus.AtLower : BasisStatus.AtUpper;
        basis.Exchange(position, Entering, Column, leavingStatus, needsWeights: false);
        primal.LoadBounds(position);
        budget.CountIteration();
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
