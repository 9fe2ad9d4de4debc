using Pincer.Common;

namespace Pincer.Simplex;

/// <summary>
/// Takes a vertex to the optimum. The dual algorithm shifts costs and the primal one shifts bounds, so they take turns, each
/// cleaning up after the other, until a vertex is optimal with nothing shifted.
/// </summary>
internal sealed class SimplexPhases
{
    private const int MostRounds = 16;

    // A program that is still not settled after some rounds has more rounding than the tolerances allow for.
    private const int RoundsAtFullAccuracy = 6;
    private const double LooseningPerRound = 3;

    /// <summary>How much more a free variable's wrong sign counts in phase one, so that it becomes basic early.</summary>
    private const double WeightOfFreeVariable = 1000;

    private readonly Vertex vertex;

    public SimplexPhases(Vertex vertex, Deadline deadline)
    {
        this.vertex = vertex;
        Budget = new IterationBudget(deadline, () => Work);
        Dual = new DualSimplex(vertex, Row, Budget);
        Primal = new PrimalSimplex(vertex, Row, Budget);
    }

    public IterationBudget Budget { get; }

    public TableauRow Row { get; } = new();

    public DualSimplex Dual { get; }

    public PrimalSimplex Primal { get; }

    public long Work => vertex.Work + Dual.Work + Primal.Work;

    /// <summary>Starts from a factored basis with its reduced costs, and leaves the costs unshifted.</summary>
    /// <param name="cutoff">In the units of the scaled costs.</param>
    /// <param name="keepsPoint">Whether the point is likely feasible, so that flipping bounds would lose something.</param>
    public LinearStatus Run(double cutoff, bool keepsPoint)
    {
        for (int round = 0; round < MostRounds; round++)
        {
            if (round >= RoundsAtFullAccuracy)
            {
                vertex.Primal.Tolerance *= LooseningPerRound;
                vertex.Dual.Tolerance *= LooseningPerRound;
            }
            int wrongSigns = vertex.Place(mayFlip: !keepsPoint);
            LinearStatus status;
            if (vertex.Primal.MostInfeasible() < 0)
            {
                if (wrongSigns == 0)
                    return LinearStatus.Optimal;
                status = RunPrimal();
            }
            else
            {
                if (keepsPoint && wrongSigns > 0)
                    wrongSigns = vertex.Place(mayFlip: true);
                if (wrongSigns > 0 && round == 0)
                    wrongSigns = RunDualPhaseOne();
                status = Dual.Run(wrongSigns, wrongSigns == 0 ? cutoff : double.PositiveInfinity);
                if (!vertex.Dual.IsShifted && !Dual.MayHaveDrifted)
                    return status;
                ResetCosts();
            }
            if (status == LinearStatus.Cutoff && !IsCutOff(cutoff))
                cutoff = double.PositiveInfinity;
            else if (status != LinearStatus.Optimal)
                return status;
            keepsPoint = true;
        }
        return LinearStatus.Failed;
    }

    private LinearStatus RunPrimal()
    {
        LinearStatus status = Primal.Run();
        vertex.Primal.ResetBounds();
        if (status != LinearStatus.Unbounded)
            ResetCosts();
        return status;
    }

    private void ResetCosts()
    {
        vertex.Dual.Reset();
    }

    private bool IsCutOff(double cutoff) => vertex.Place(mayFlip: true) == 0 && vertex.Objective() > cutoff;

    /// <summary>
    /// Minimizes the sum of the wrong signs, which is the same program within a small box around zero (Koberstein and Suhl,
    /// 2007). Returns how many are left: some, if the program is unbounded or infeasible.
    /// </summary>
    private int RunDualPhaseOne()
    {
        double[] lower = vertex.Primal.Lower, upper = vertex.Primal.Upper;
        for (int variable = 0; variable < vertex.Program.VariableCount; variable++)
        {
            bool isOpenBelow = double.IsInfinity(lower[variable]), isOpenAbove = double.IsInfinity(upper[variable]);
            double size = isOpenBelow && isOpenAbove ? WeightOfFreeVariable : 1;
            lower[variable] = isOpenBelow ? -size : 0;
            upper[variable] = isOpenAbove ? size : 0;
        }
        Dual.Run(vertex.Place(mayFlip: true), double.PositiveInfinity);
        vertex.Primal.ResetBounds();
        return vertex.Place(mayFlip: true);
    }
}
