using Pincer.Common;
using Pincer.Derivatives;
using Pincer.Verified;

namespace Pincer.Local.Polishing;

/// <summary>
/// Solves the equalities in their own scale. A residual of 1e-17 says nothing of <c>27 s⁴ = 2.8e-39</c> or of <c>1/x = 0</c>: a
/// point is a root only if a small relative change of its variables would cancel what is left.
/// </summary>
internal sealed class RootFinder(OptimalityConditions conditions, Deadline deadline)
{
    private const int MostSteps = 100, MostHalvings = 30, MostDoublings = 10;

    /// <summary>The relative change of the variables that may separate a root from a point that counts as one.</summary>
    private const double Near = 1e-9;

    /// <summary>Terms below this are about to underflow, and a zero among them means nothing.</summary>
    private const double Underflow = 1e-280;

    /// <summary>A row no longer depends on its variables when they account for less than this share of its terms.</summary>
    private const double Faded = 1e-13;

    /// <summary>How many times further out, and further in, a variable is tried when it seems to be running off.</summary>
    private const double FurtherOut = 4, FurtherIn = 1000;

    // A step stops short of a bound by its distance over this.
    private const double ShortOfBoundParts = 10;

    private readonly double[] from = new double[conditions.Point.Length], misses = new double[conditions.Rows.Length];
    private readonly double[] weights = new double[conditions.Rows.Length];

    /// <summary>Whether the evaluated point is no root of some equality to working precision, or one that has faded.</summary>
    public static bool IsInDoubt(OptimalityConditions conditions)
    {
        for (int row = 0; row < conditions.Rows.Length; row++)
        {
            if (conditions.IsEquality(row) && (!IsSolved(conditions, row, 0) || HasFaded(conditions, row)))
                return true;
        }

        return false;
    }

    /// <summary>Steps from the conditions' point towards a root; true if it reaches one. The objective plays no part.</summary>
    public bool Solve()
    {
        conditions.Multipliers.Clear();
        var system = new ActiveSystem(conditions, deadline);
        for (int steps = 0; steps < MostSteps; steps++)
        {
            // The shortest step is measured relative to each variable's own value.
            for (int variable = 0; variable < from.Length; variable++)
            {
                if (double.IsNormal(conditions.Point[variable] * conditions.Point[variable]))
                    conditions.Sizes[variable] = Math.Abs(conditions.Point[variable]);
            }

            if (!conditions.Evaluate())
                return false;
            if (AreSolved(0))
                return true;
            conditions.Hessian.AsSpan().Clear();
            if (!system.Factor() || !system.Solve([], conditions.Rows) || !SearchAlong(system.Move))
                break;
        }

        return conditions.Evaluate() && AreSolved(Near);
    }

    /// <summary>
    /// After <see cref="Solve"/>: the variables that must run off for some equality to be met, and the first one's equality.
    /// </summary>
    /// <param name="check">Evaluates the model's formulas as written.</param>
    /// <param name="isSmooth">False if a kink may make a row exactly constant from some point on.</param>
    public (int[] Variables, int Row) Runaways(FeasibilityCheck check, bool isSmooth)
    {
        var variables = new GrowingArray<int>();
        double[] point = conditions.CopyPoint();
        int first = -1;
        for (int row = 0; row < conditions.Rows.Length; row++)
        {
            bool isSolved = IsSolved(conditions, row, Near) && !IsUnderflowing(row);
            if (!conditions.IsEquality(row) || (isSolved && !(isSmooth && HasFaded(conditions, row))))
                continue;
            double rounding = (OptimalityConditions.Rounding * conditions.RowTerms[row]) + Underflow;
            foreach (int variable in conditions.VariablesOf(row))
            {
                if (variable >= point.Length || Math.Abs(point[variable]) <= 1
                    || !(MissWith(variable, FurtherOut, row) <= (Math.Abs(conditions.Rows[row]) / 2) + rounding)
                    || MissWith(variable, 1 / FurtherIn, row) <= rounding)
                    continue;
                first = first < 0 ? row : first;
                variables.Add(variable);
            }
        }

        return (variables.ToArray(), first);

        double MissWith(int variable, double factor, int row)
        {
            double[] moved = point[..];
            moved[variable] *= factor;
            return Math.Abs(check.Evaluate(moved).Rows[row]);
        }
    }

    private static bool IsSolved(OptimalityConditions conditions, int row, double near) =>
        Math.Abs(conditions.Rows[row])
            <= Math.Max(near * Sensitivity(conditions, row), OptimalityConditions.Rounding * conditions.RowTerms[row]);

    private static bool HasFaded(OptimalityConditions conditions, int row) =>
        Sensitivity(conditions, row) < Faded * conditions.RowTerms[row];

    private bool IsUnderflowing(int row) => conditions.RowTerms[row] is > 0 and < Underflow;

    private bool AreSolved(double near)
    {
        for (int row = 0; row < conditions.Rows.Length; row++)
        {
            if (conditions.IsEquality(row) && !IsSolved(conditions, row, near))
                return false;
        }

        return true;
    }

    /// <summary>How much a row changes when each variable changes by its own value.</summary>
    private static double Sensitivity(OptimalityConditions conditions, int row)
    {
        ReadOnlySpan<int> variables = conditions.VariablesOf(row);
        ReadOnlySpan<double> slopes = conditions.SlopesOf(row);
        double total = 0;
        for (int entry = 0; entry < variables.Length; entry++)
            total += double.IsFinite(slopes[entry]) ? Math.Abs(slopes[entry] * conditions.Point[variables[entry]]) : 0;
        return total;
    }

    /// <summary>
    /// Shortens a step until it helps. One that helps at once is lengthened for as long as it stays on its side of the root,
    /// which crosses orders of magnitude in a few steps.
    /// </summary>
    private bool SearchAlong(ReadOnlySpan<double> move)
    {
        conditions.Point.CopyTo(from);
        for (int row = 0; row < misses.Length; row++)
        {
            misses[row] = IsSolved(conditions, row, Near) ? 0 : conditions.Rows[row];
            weights[row] = conditions.IsActive[row] && conditions.RowTerms[row] > 0 ? 1 / conditions.RowTerms[row] : 0;
        }

        double before = MeritAt(move, 0), share = 1, merit = MeritAt(move, share);
        for (int count = 0; count < MostHalvings && !(merit < before); count++)
            merit = MeritAt(move, share /= 2);
        for (int count = 0; count < MostDoublings && share >= 1; count++)
        {
            double further = MeritAt(move, 2 * share);
            if (!(further < merit) || HasOvershot())
                break;
            (share, merit) = (2 * share, further);
        }

        MeritAt(move, merit < before ? share : 0);
        return merit < before;
    }

    private double MeritAt(ReadOnlySpan<double> move, double share)
    {
        for (int variable = 0; variable < from.Length; variable++)
        {
            // Past a whole step, a variable that shrinks goes on by the same factor, and so never crosses zero.
            double factor = 1 + (move[variable] / from[variable]);
            double value = share > 1 && factor is > 0 and < 1
                ? from[variable] * Math.Pow(factor, share)
                : from[variable] + (share * move[variable]);

            // Nor does it land on a bound, where a row may have no slope left: it stops a tenth of the way short.
            double within = conditions.Clamp(variable, value);
            conditions.Point[variable] = within == value ? value : within + ((from[variable] - within) / ShortOfBoundParts);
        }

        conditions.Evaluator.Evaluate(conditions.Point, Order.Value);
        double merit = 0;
        for (int row = 0; row < weights.Length; row++)
            merit += Math.Abs(weights[row] * conditions.Evaluator.Values[1 + row]);
        return merit;
    }

    private bool HasOvershot()
    {
        for (int row = 0; row < misses.Length; row++)
        {
            if (conditions.IsActive[row] && misses[row] != 0 && !(conditions.Evaluator.Values[1 + row] / misses[row] > 0))
                return true;
        }

        return false;
    }
}
