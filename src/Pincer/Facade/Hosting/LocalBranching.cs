using Pincer.Common;
using Pincer.Expressions;
using Pincer.Minimizers;
using Pincer.Solving;
using static Pincer.Common.Numbers;

namespace Pincer.Facade.Hosting;

/// <summary>
/// Chooses whole numbers where nothing can be bounded. Few choices are all tried. Otherwise a tree is pruned by local solves of
/// its relaxations, which is only a guess, and its best point is then moved until no step of one integer improves it.
/// </summary>
/// <param name="model">Has integers.</param>
/// <param name="options">The user's.</param>
/// <param name="deadline">The solve's.</param>
/// <param name="solveOn">Solves the model locally on a box, without integrality.</param>
internal sealed class LocalBranching(
    Model model, SolverOptions options, Deadline deadline, Func<VariableTable, SolveResult?, SolverOptions, SolveResult> solveOn)
{
    private const int MostEnumerated = 256;

    // The tree gives up after so many regions with a point in hand, or without one.
    private const int LongestTree = 2000, LongestFruitlessTree = 20_000;

    private const double WholeWithin = 1e-6;

    // An integer that improves the objective all the way to this size has run away.
    private const double Endless = 1e15;

    private readonly int[] integers = [.. Enumerable.Range(0, model.Variables.Count).Where(i => model.Variables.IsInteger![i])];
    private readonly SolverOptions local = options with { Progress = null };
    private readonly Stack<(VariableTable Box, SolveResult? Start)> open = new();
    private SolveResult? best, lastFailure;
    private long nodes;
    private bool hasDoubts, isCutShort;

    private bool IsEndless => best?.Status == SolutionStatus.Unbounded;

    public SolveResult Run(SolveResult? start)
    {
        VariableTable whole = Narrowed(model.Variables, (lower, upper, _) => (Math.Ceiling(lower), Math.Floor(upper)));
        double choices = integers.Aggregate(1.0, (count, index) => count * (whole.Upper[index] - whole.Lower[index] + 1));
        bool enumerates = choices <= MostEnumerated && options.Scope != SearchScope.Local;
        try
        {
            if (Array.TrueForAll(integers, index => whole.Lower[index] <= whole.Upper[index]))
                open.Push((whole, start));
            while (open.Count > 0 && !IsEndless && nodes < (best is null ? LongestFruitlessTree : LongestTree) && !MustStop())
                Examine(open.Pop(), enumerates);
            if (best is not null && !enumerates)
                Descend(whole);
        }
        catch (OperationCanceledException)
        {
            isCutShort = true;
        }

        return Report(enumerates) with { Nodes = nodes };
    }

    /// <summary>Whether a limit forbids the next solve, which leaves the search unfinished.</summary>
    private bool MustStop()
    {
        isCutShort |= deadline.HasPassed || nodes >= options.NodeLimit;
        isCutShort |= best is not null && options.Scope == SearchScope.Local;
        return isCutShort;
    }

    private void Examine((VariableTable Box, SolveResult? Start) region, bool enumerates)
    {
        (VariableTable box, SolveResult? start) = region;
        int[] free = Array.FindAll(integers, index => box.Lower[index] < box.Upper[index]);
        if (free.Length == 0)
        {
            Offer(Solve(box, start));
            return;
        }

        SolveResult? relaxed = enumerates ? null : Solve(box, start);
        if (relaxed?.Status == SolutionStatus.Infeasible || (relaxed?.Status == SolutionStatus.Optimal && !Beats(relaxed)))
            return;
        if (relaxed?.Point is not { } point)
        {
            int widest = free.MaxBy(index => box.Upper[index] - box.Lower[index]);
            Split(box, widest, Inside(box.Lower[widest], box.Upper[widest]), start);
            return;
        }

        int chosen = free.MaxBy(index => Fraction(point[index]));
        bool isWhole = Fraction(point[chosen]) <= WholeWithin, isRunaway = relaxed.Status == SolutionStatus.Unbounded;
        bool isRoundingFeasible = (isWhole || isRunaway || best is null) && Offer(Solve(Held(box, point), relaxed));
        if (isRoundingFeasible && isRunaway && Array.Exists(integers, index => relaxed.Direction![index] != 0))
            best = Runaway(relaxed.Direction!);
        if (isRoundingFeasible && isWhole && relaxed.Status == SolutionStatus.Optimal)
            return;
        Split(box, chosen, isRunaway ? Inside(box.Lower[chosen], box.Upper[chosen]) : point[chosen], relaxed);

        static double Fraction(double value) => Math.Abs(value - Math.Round(value));

        // An open range is cut so that its closed part comes first, and is larger each time.
        static double Inside(double lower, double upper) => (double.IsFinite(lower), double.IsFinite(upper)) switch
        {
            (true, true) => Math.Floor((lower + upper) / 2),
            (true, false) => lower + Math.Abs(lower),
            (false, true) => upper - Math.Abs(upper) - 0.25,
            _ => -0.25,
        };
    }

    // The part that is nearer to the value is examined first.
    private void Split(VariableTable box, int variable, double value, SolveResult? start)
    {
        double below = Math.Clamp(Math.Floor(value), box.Lower[variable], box.Upper[variable] - 1);
        VariableTable low = Narrowed(box, (lower, upper, index) => (lower, index == variable ? below : upper));
        VariableTable high = Narrowed(box, (lower, upper, index) => (index == variable ? below + 1 : lower, upper));
        open.Push((value - below > 0.5 ? low : high, start));
        open.Push((value - below > 0.5 ? high : low, start));
    }

    private void Descend(VariableTable whole)
    {
        for (int turn = 0, unmoved = 0; unmoved < integers.Length; turn = (turn + 1) % integers.Length)
            unmoved = Walk(whole, integers[turn], 1) || Walk(whole, integers[turn], -1) ? 0 : unmoved + 1;
    }

    /// <summary>Moves one integer of the best point one way, in steps that double while they improve it.</summary>
    private bool Walk(VariableTable whole, int variable, int way)
    {
        bool hasMoved = false;
        for (double step = way; !IsEndless; step *= 2)
        {
            double[] point = [.. best!.Point!];
            point[variable] += step;
            if (point[variable] < whole.Lower[variable] || point[variable] > whole.Upper[variable] || MustStop())
                break;
            SolveResult before = best;
            Offer(Solve(Held(whole, point), best));
            if (best == before)
                break;
            hasMoved = true;
            if (Math.Abs(point[variable]) > Endless)
                best = Runaway([.. point.Select((_, index) => index == variable ? way : 0.0)]);
        }

        return hasMoved;
    }

    private SolveResult Runaway(double[] direction) => best! with
    {
        Status = SolutionStatus.Unbounded,
        Guarantee = Guarantee.Local,
        Lower = double.NegativeInfinity,
        Upper = double.PositiveInfinity,
        Direction = direction,
        Message = () => "the objective keeps improving as whole numbers grow without limit",
    };

    private SolveResult Solve(VariableTable box, SolveResult? start)
    {
        nodes++;
        SolveResult? from = start?.Point is null || start.Status == SolutionStatus.Unbounded
            ? null
            : new() { Message = start.Message, Point = start.Point };
        SolveResult result = solveOn(box, from, local);
        isCutShort |= result.Status == SolutionStatus.Limit && deadline.HasPassed;
        lastFailure = result.Status is SolutionStatus.Optimal or SolutionStatus.Unbounded ? lastFailure : result;
        return result;
    }

    /// <summary>Takes the result of a solve with all integers held, and says whether it has a feasible point.</summary>
    private bool Offer(SolveResult result)
    {
        bool isFeasible = result.Status is SolutionStatus.Optimal or SolutionStatus.Unbounded;
        hasDoubts |= !isFeasible && result.Status != SolutionStatus.Infeasible;
        if (isFeasible && (result.Status == SolutionStatus.Unbounded || Beats(result)))
            best = result;
        return isFeasible;
    }

    private bool Beats(SolveResult result) =>
        best is null
        || model.Sign * (best.Objective - result.Objective)
            > (options.Tolerance ?? (Math.Max(options.Gap ?? 0, Tolerance.Relative) * Math.Abs(best.Objective)));

    private VariableTable Held(VariableTable box, double[] point) => Narrowed(box, (lower, upper, index) =>
    {
        double value = Math.Clamp(Math.Round(point[index]), lower, upper) + 0.0;
        return (value, value);
    });

    private VariableTable Narrowed(VariableTable box, Func<double, double, int, (double, double)> narrow)
    {
        double[] lower = [.. box.Lower], upper = [.. box.Upper];
        foreach (int index in integers)
            (lower[index], upper[index]) = narrow(lower[index], upper[index], index);
        return box with { Lower = lower, Upper = upper };
    }

    private SolveResult Report(bool enumerates)
    {
        string solves = nodes == 1 ? "1 local solve" : $"{Show(nodes, 15)} local solves";
        if (IsEndless || lastFailure?.Status == SolutionStatus.Invalid)
            return best ?? lastFailure!;
        if (isCutShort || (best is null && open.Count > 0))
            return Unfinished(solves);
        if (best is not null)
        {
            string claim = enumerates ? "no other choice of whole numbers did better" : "no step of one whole number improves it";
            return best with { Message = () => $"this is the best point of {solves}: {claim}" };
        }

        return new()
        {
            Status = hasDoubts ? SolutionStatus.Stalled : SolutionStatus.Infeasible,
            Guarantee = hasDoubts ? Guarantee.None : Guarantee.Local,
            Conflict = hasDoubts || nodes > 1 ? [] : lastFailure?.Conflict ?? [],
            Message = () => $"no whole numbers that meet the constraints were found in {solves}",
        };
    }

    private SolveResult Unfinished(string solves)
    {
        string stop = deadline.IsCancelled ? "cancelled" : deadline.HasPassed ? "the time limit passed" : "the search stopped";
        string outcome = best is null ? "no feasible point was found" : "a better point may lie elsewhere";
        return HostSolver.Unfinished(model, best, $"{stop} after {solves}: {outcome}");
    }
}
