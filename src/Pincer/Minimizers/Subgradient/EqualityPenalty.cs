namespace Pincer.Minimizers.Subgradient;

/// <summary>
/// The price of the nonlinear equalities: <c>ν h + ρ h² / 2 + μ |h|</c> for each scaled row <c>h</c>. The smooth part
/// finds the multipliers <c>ν</c>. The sharp part joins in near the end, when a small <c>μ</c> is enough to make the
/// penalty exact; far from the end it would be a narrow, curved valley.
/// </summary>
internal sealed class EqualityPenalty
{
    // ρ grows by this factor whenever the residual fails to fall by it. Leaving the second share of the residual is progress.
    private const double Stiffening = 10, Nearer = 0.7;

    // A row with less than this share of the largest residual sits on its kink, and μ is at least that much.
    private const double OnKink = 0.01, LeastSharpness = 1e-2;

    private const double NearlyMet = 1e-4;

    // The quadratic price at the start, and the least factor by which μ grows once the rows are nearly met.
    private const double FirstStiffness = 10, Sharpening = 4;

    private readonly double[] scales, multipliers;
    private double stiffness = FirstStiffness, sharpness, lastResidual = double.PositiveInfinity;

    public EqualityPenalty(PenaltyProblem problem, Func<int, bool> isPriced)
    {
        scales = problem.Scaling.Rows;
        Rows = [.. Enumerable.Range(0, problem.Model.RowCount)
            .Where(row => problem.Model.IsEquality[row] && scales[row] != 0 && isPriced(row))];
        multipliers = new double[problem.Model.RowCount];
    }

    public int[] Rows { get; }

    /// <summary>The objective's slope, of which <c>ρ</c> and <c>μ</c> are multiples.</summary>
    public double Unit { get; set; } = 1;

    /// <summary>Whether the multipliers are still being sought, so that a rough minimization will do.</summary>
    public bool IsSearching => Rows.Length > 0 && sharpness == 0;

    /// <summary>The penalty; its derivative by each of its rows goes to <paramref name="weights"/>.</summary>
    public double Evaluate(ReadOnlySpan<double> rows, Span<double> weights)
    {
        double total = 0, rho = stiffness * Unit, mu = sharpness * Unit;
        foreach (int row in Rows)
        {
            double value = scales[row] * rows[row], slope = multipliers[row] + (value > 0 ? mu : value < 0 ? -mu : 0);
            total += value * (slope + (rho * value / 2));
            weights[row] = scales[row] * (slope + (rho * value));
        }

        return total;
    }

    /// <summary>The largest scaled residual.</summary>
    public double Residual(ReadOnlySpan<double> rows)
    {
        double largest = 0;
        foreach (int row in Rows)
            largest = Math.Max(largest, Math.Abs(scales[row] * rows[row]));
        return largest;
    }

    /// <summary>Learns from a minimizer at which the equalities do not hold yet; false if they came no nearer.</summary>
    public bool Update(ReadOnlySpan<double> rows)
    {
        double residual = Residual(rows);
        foreach (int row in Rows)
        {
            double value = scales[row] * rows[row];

            // A row that sits on its kink has a slope anywhere within ±μ.
            double sharp = Math.Abs(value) > OnKink * residual ? Math.Sign(value) * sharpness : 0;
            multipliers[row] += Unit * ((stiffness * value) + sharp);
        }

        if (residual <= NearlyMet)
            sharpness = Math.Max(Sharpening * sharpness, Math.Max(LeastSharpness, 2 * stiffness * residual));
        else
            sharpness = 0;
        if (residual > lastResidual / Stiffening)
            Stiffen(Stiffening);
        bool isNearer = residual < Nearer * lastResidual;
        lastResidual = residual;
        return isNearer;
    }

    public void Stiffen(double factor) => stiffness *= factor;
}
