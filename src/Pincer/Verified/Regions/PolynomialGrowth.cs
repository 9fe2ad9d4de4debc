using Pincer.Intervals;
using Pincer.Verified.Regions.Form;

namespace Pincer.Verified.Regions;

/// <summary>
/// Gives ends to open variables of a polynomial that is held below a level, from the growth of its leading terms. Propagation
/// cannot: to intervals, <c>x⁴ - x²</c> is <c>∞ - ∞</c> however far out x is.
/// </summary>
/// <remarks>
/// Let each open variable have a leading power <c>c·|x|^D</c> with c &gt; 0, and let s be the largest <c>|x|^D</c>. Any other
/// monomial is at most its coefficient times <c>s^θ</c>, where θ is the sum of its exponents, each over its variable's D. If
/// every θ of a monomial that can be negative is at most 1, the least c times s soon outgrows them all.
/// </remarks>
internal sealed class PolynomialGrowth
{
    private const int MostVariables = 12, MostMonomials = 400, HighestDegree = 24;

    /// <summary>A product may have this many terms before equal ones are merged.</summary>
    private const int MostPairs = 10 * MostMonomials;

    /// <summary>A bound further out than this would be of no use.</summary>
    private const double LargestSize = 1e100;

    /// <summary>A monomial is its exponents, packed this many bits each.</summary>
    private const int Bits = 5;

    private readonly ExtendedProblem problem;
    private readonly Interval[] ranges;
    private readonly List<int> variables = [];
    private readonly Dictionary<int, Dictionary<long, Interval>?> expanded = [];

    private PolynomialGrowth(ExtendedProblem problem, Interval[] ranges) => (this.problem, this.ranges) = (problem, ranges);

    /// <summary>Tries the cutoff's row and each row of the model. False if no point is left.</summary>
    public static bool BoundVariables(ExtendedProblem problem, Region region, Contractor contractor)
    {
        if (problem.Nonlinear.Length == 0 || Array.TrueForAll(problem.Nonlinear, column => region.Ranges[column].IsFinite))
            return true;
        foreach (LinearRow row in problem.Rows.Where(row => row.Source >= 0).Append(contractor.CutoffRow))
        {
            if (!Array.Exists(row.Columns, column => column >= problem.VariableCount && !region.Ranges[column].IsFinite))
                continue;
            if (!new PolynomialGrowth(problem, region.Ranges).Bound(row, 1, row.Upper, contractor)
                || !new PolynomialGrowth(problem, region.Ranges).Bound(row, -1, -row.Lower, contractor))
                return false;
        }

        return true;
    }

    private static int Exponent(long monomial, int place) => (int)(monomial >> (Bits * place)) & ((1 << Bits) - 1);

    private static void AddTo(Dictionary<long, Interval> sum, Dictionary<long, Interval> part, Interval weight)
    {
        foreach ((long monomial, Interval coefficient) in part)
            sum[monomial] = sum.GetValueOrDefault(monomial) + (weight * coefficient);
    }

    private static Dictionary<long, Interval>? Multiply(Dictionary<long, Interval>? a, Dictionary<long, Interval>? b)
    {
        if (a is null || b is null || a.Count * b.Count > MostPairs)
            return null;
        var product = new Dictionary<long, Interval>();
        foreach ((long left, Interval leftCoefficient) in a)
        {
            foreach ((long right, Interval rightCoefficient) in b)
            {
                if (Enumerable.Range(0, MostVariables)
                    .Any(place => Exponent(left, place) + Exponent(right, place) > HighestDegree))
                    return null;
                product[left + right] = product.GetValueOrDefault(left + right) + (leftCoefficient * rightCoefficient);
            }
        }

        return product.Count <= MostMonomials ? product : null;
    }

    /// <summary>Imposes <c>sign · row &lt;= level</c>.</summary>
    private bool Bound(LinearRow row, double sign, double level, Contractor contractor)
    {
        if (!double.IsFinite(level))
            return true;
        var polynomial = new Dictionary<long, Interval> { [0] = -level };
        for (int entry = 0; entry < row.Length; entry++)
        {
            Interval weight = sign * row.Values[entry] * (1 + (row.Uncertainty * Interval.Unit));
            int column = row.Columns[entry];
            bool isPlainPower =
                column < problem.VariableCount || problem.Columns[column].Arguments is [int only] && only < problem.VariableCount;
            double least = (weight * ranges[column]).Lower;

            // A square of a sum only hides the leading terms behind its cross terms, and its range bounds it better.
            if ((isPlainPower || !double.IsFinite(least)) && Expand(column, depth: 0) is { } part)
                AddTo(polynomial, part, weight);
            else if (double.IsFinite(least))
                polynomial[0] += least;
            else
                return true;
        }

        int[] degrees = [.. variables.Select((_, place) => LeadingDegree(polynomial, place))];
        double size = degrees.Contains(0) || degrees.Length == 0 ? double.NaN : Outgrowing(polynomial, degrees);
        for (int place = 0; place < degrees.Length && double.IsFinite(size); place++)
        {
            if (!contractor.Tighten(variables[place], Enclosures.Power(size, 1 / (Interval)degrees[place]).Upper * Interval.Unit))
                return false;
        }

        return true;
    }

    /// <summary>
    /// A column as a polynomial in the open variables, where whatever is bounded is a coefficient; null if it is none.
    /// </summary>
    private Dictionary<long, Interval>? Expand(int column, int depth)
    {
        const int Deepest = 50;
        if (ranges[column].IsFinite)
            return new() { [0] = ranges[column] };
        if (!expanded.TryGetValue(column, out Dictionary<long, Interval>? polynomial))
            expanded[column] = polynomial = depth < Deepest ? ExpandOperation(column, depth + 1) : null;
        return polynomial;
    }

    private Dictionary<long, Interval>? ExpandOperation(int column, int depth)
    {
        Column operation = problem.Columns[column];
        var sum = new Dictionary<long, Interval> { [0] = operation.Curve?.Offset ?? operation.Constant };
        switch (operation.Kind)
        {
            case ColumnKind.Variable when variables.Count < MostVariables:
                variables.Add(column);
                return new() { [1L << (Bits * (variables.Count - 1))] = 1 };
            case ColumnKind.Product:
                return Multiply(Expand(operation.Arguments[0], depth), Expand(operation.Arguments[1], depth));
            case ColumnKind.Sum:
            case ColumnKind.Curve when operation.Curve!.Exponent is >= 1 and <= HighestDegree
                && double.IsInteger(operation.Curve.Exponent):
                for (int position = 0; position < operation.Arguments.Length; position++)
                {
                    if (Expand(operation.Arguments[position], depth) is not { } part)
                        return null;
                    AddTo(sum, part, operation.Curve?.Scale ?? operation.Weights[position]);
                }

                Dictionary<long, Interval>? power = sum;
                for (int factor = 1; factor < operation.Curve?.Exponent; factor++)
                    power = Multiply(power, sum);
                return power;
            default:
                return null;
        }
    }

    /// <summary>The highest power of a variable alone, if it grows upward wherever that variable is open; else 0.</summary>
    private int LeadingDegree(Dictionary<long, Interval> polynomial, int place)
    {
        for (int degree = HighestDegree; degree > 0; degree--)
        {
            long monomial = (long)degree << (Bits * place);
            if (polynomial.TryGetValue(monomial, out Interval coefficient) && !coefficient.IsZero)
                return coefficient.Mignitude > 0 && IsNonnegative(monomial, coefficient) ? degree : 0;
        }

        return 0;
    }

    private bool IsNonnegative(long monomial, Interval coefficient)
    {
        for (int place = 0; place < variables.Count; place++)
            coefficient *= Enclosures.Power(ranges[variables[place]], Exponent(monomial, place));
        return coefficient.Lower >= 0;
    }

    /// <summary>A value of s from which on the polynomial is positive; NaN if there is none.</summary>
    private double Outgrowing(Dictionary<long, Interval> polynomial, int[] degrees)
    {
        long[] leading = [.. degrees.Select((degree, place) => (long)degree << (Bits * place))];
        double growth = leading.Min(monomial => polynomial[monomial].Mignitude);
        long common = degrees.Distinct().Aggregate(1L, (product, degree) => product * degree);
        var losses = new List<(double Size, Interval Order)>();
        foreach ((long monomial, Interval coefficient) in polynomial.Where(pair => !IsNonnegative(pair.Key, pair.Value)))
        {
            long order = degrees.Select((degree, place) => Exponent(monomial, place) * (common / degree)).Sum();
            if (order > common || common > int.MaxValue)
                return double.NaN;
            losses.Add((coefficient.Magnitude, (order - common) / (Interval)common));
        }

        // Over s, each loss falls as s grows, so the first s that outgrows them all does so for good.
        for (double size = 1; size < LargestSize; size *= 2)
        {
            Interval total = losses.Aggregate((Interval)0, (sum, loss) => sum + (loss.Size * Enclosures.Power(size, loss.Order)));
            if (total.Upper < growth)
                return size;
        }

        return double.NaN;
    }
}
