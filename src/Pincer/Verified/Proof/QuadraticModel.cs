using Pincer.Common;
using Pincer.Functions;
using Pincer.Intervals;
using Pincer.Verified.Forms;
using Pincer.Verified.Matrices;
using static Pincer.Intervals.Rounding;

namespace Pincer.Verified.Proof;

/// <summary>
/// A quadratic below a convex function P, on a neighbourhood of a minorant's point p:
/// <c>P(p + d) &gt;= P(p) - Loss + Gradient · d + dᵀ M d / 2</c>, where <c>P(p) &gt;= Level</c>.
/// </summary>
/// <remarks>
/// P is the Lagrangian plus, for each inequality g with multiplier λ, <c>κλ (|g - g(p)| - |g(p)|)</c>, and for each affine
/// equality h, <c>ρ ((h - h(p))² - h(p)²)</c>. With κ at most 1/2 it is still convex, and no more than the objective on the
/// feasible set. Those terms, the kinks and the active bounds all grow as an absolute value, which near p is above a square. That
/// gives M curvature across them, so that it is definite at a vertex too.
/// </remarks>
internal sealed class QuadraticModel
{
    private readonly Minorant minorant;
    private readonly NormalForm form;
    private readonly Linearization over;
    private readonly Expansion expansion;
    private readonly HessianSum sum;
    private readonly GrowingArray<Weighted> direction = new(8);
    private readonly double[] diagonal;
    private readonly double allowance, share, energy, rowsAtPoint;

    /// <param name="minorant">The Lagrangian at the point.</param>
    /// <param name="allowance">How much of its value the bound may give up. Any positive number is sound.</param>
    public QuadraticModel(Minorant minorant, double allowance)
    {
        (this.minorant, form, this.allowance) = (minorant, minorant.Form, allowance);
        (over, expansion) = (new(form), new(form));
        (sum, diagonal, Gradient) = (new(form, expansion), new double[form.VariableCount], new Interval[form.VariableCount]);
        for (int row = 0; row < form.Rows.Length; row++)
        {
            if (!IsAffineEquality(row))
                rowsAtPoint = AddUp(rowsAtPoint,
                    MultiplyUp(Math.Abs(minorant.Multipliers[row]), minorant.At.Ranges[form.Rows[row]].Magnitude));
        }

        double atStake = 4 * (rowsAtPoint + (2 * minorant.Slack));
        share = atStake > 2 * allowance ? allowance / atStake : 0.5;

        // A square meets its absolute value at this height: well above what the bound may lose, so that the neighbourhood fits
        // below.
        energy = 1e4 * allowance * share * share;
    }

    /// <summary>The neighbourhood, by variable. The caller sets it; it must hold the point.</summary>
    public Interval[] Neighbourhood => over.Ranges;

    public Interval[] Gradient { get; }

    public double Level { get; private set; }

    public double Loss { get; private set; }

    /// <summary>Whether the last assembly stopped at its limit.</summary>
    public bool IsTooLarge => sum.IsTooLarge;

    /// <summary>Finds M, and the other numbers, for the neighbourhood as it stands; null if it cannot within the limit.</summary>
    /// <param name="box">Holds the neighbourhood; P is considered on it alone.</param>
    /// <param name="workLimit">About the most entries to collect.</param>
    public IntervalMatrix? Assemble(Interval[] box, long workLimit)
    {
        over.Update();
        sum.Clear(workLimit);
        Array.Copy(minorant.Adjoints, Gradient, Gradient.Length);
        Level = (minorant.Value - MultiplyUp(share, rowsAtPoint)).Lower;
        Loss = MultiplyUp(minorant.Slack, AddUp(1, 2 * share));

        // L changes by its linear part plus each term's rate at the point times that term's own remainder.
        for (int term = form.VariableCount; term < form.Count && !sum.HasFailed; term++)
        {
            if (form[term].Kind != TermKind.Linear && !minorant.Adjoints[term].IsZero
                && !TryAddRemainder(term, minorant.Adjoints[term]))
                return null;
        }

        for (int row = 0; row < form.Rows.Length && !sum.HasFailed; row++)
        {
            if (!IsAffineEquality(row) && minorant.Multipliers[row] != 0)
                AddAbsolute(MultiplyDown(share, Math.Abs(minorant.Multipliers[row])),
                    sum.Gradient(form.Rows[row], over.Slopes, direction));
        }

        sum.ReadDiagonal(diagonal);
        AddActiveBounds(box);
        sum.ReadDiagonal(diagonal);
        for (int row = 0; row < form.Rows.Length && !sum.HasFailed; row++)
        {
            if (IsAffineEquality(row) && (minorant.WithObjective || minorant.Multipliers[row] != 0))
                AddEquality(form.Rows[row]);
        }

        // A variable that cannot move may be given any curvature.
        sum.ReadDiagonal(diagonal);
        for (int variable = 0; variable < diagonal.Length; variable++)
        {
            if (box[variable].IsPoint && diagonal[variable] != 0)
                sum.Add(variable, variable, 2 * Math.Abs(diagonal[variable]));
        }

        return sum.ToMatrix();
    }

    private bool IsAffineEquality(int row) => form.Model.IsEquality[row] && form[form.Rows[row]].IsAffine;

    /// <summary>
    /// A kink's remainder is its excess over its minorant, less the slack. Twice κ times the slack pays for each bound here.
    /// </summary>
    private bool TryAddRemainder(int term, Interval rate)
    {
        ref readonly Term at = ref form[term];
        Interval[] slopes = minorant.At.Slopes;
        if (form.Is(term, UnaryFunctions.Abs))
        {
            // |v| - u v >= (1 - |u|) |v|, and is zero if u is the sign of v throughout.
            Interval range = over.Ranges[form.Left(term)], slope = slopes[at.Start];
            AddAbsolute((share * rate * (1 - slope.Abs())).Lower, sum.Gradient(form.Left(term), over.Slopes, direction));
            return rate.Lower >= 0 || (slope.Mignitude == 1 && (slope * range).Lower >= 0);
        }

        if (at.Kind == TermKind.Norm)
            AddNorm(term, rate.Lower);
        else if (at.Kind is TermKind.Max or TermKind.LogSumExp)
            AddDifferences(term, rate.Lower);
        else
            sum.AddTerm(term, rate, over.Ranges, over.Slopes);
        return rate.Lower >= 0 || at.Kind is not (TermKind.Norm or TermKind.Max or TermKind.LogSumExp);
    }

    /// <summary>
    /// With weights w, a max exceeds its mean by at least Σ w_i w_top |v_i - v_top|, and the Hessian of a log-sum-exp is at least
    /// the same sum of squares.
    /// </summary>
    private void AddDifferences(int term, double rate)
    {
        ref readonly Term at = ref form[term];
        Interval[] weights = at.Kind == TermKind.Max ? minorant.At.Slopes : over.Slopes;
        int top = at.Start;
        for (int item = at.Start; item < at.End; item++)
            top = weights[item].Lower > weights[top].Lower ? item : top;
        for (int item = at.Start; item < at.End && !sum.HasFailed; item++)
        {
            double weight = (rate * weights[item] * weights[top]).Lower;
            if (item == top || !(weight > 0))
                continue;
            expansion.Add(form.Items[item], 1);
            expansion.Add(form.Items[top], -1);
            expansion.TakeGradient(over.Slopes, direction);
            if (at.Kind == TermKind.Max)
                AddAbsolute(MultiplyDown(share, weight), direction.Span);
            else
                sum.AddSquare(weight, direction.Span);
        }
    }

    /// <summary>
    /// |v| - u·v is at least (|v|² - (u·v)²) / 2N where |v| is at most N, and half of that form's value at v - v(p) is kept.
    /// </summary>
    private void AddNorm(int term, double rate)
    {
        ref readonly Term at = ref form[term];
        double inward = 1;
        for (int item = at.Start; item < at.End; item++)
            inward -= minorant.At.Slopes[item].Square().Upper / form.Weights[item].Upper;
        double largest = Math.Max(over.Ranges[term].Upper, inward > 0 ? energy * inward / rate : 0);
        double weight = ((Interval)share * rate / largest / 2).Lower;
        if (!(weight > 0) || !double.IsFinite(largest))
            return;
        for (int item = at.Start; item < at.End; item++)
            sum.AddSquare((weight * form.Weights[item]).Lower, sum.Gradient(form.Items[item], over.Slopes, direction));
        expansion.Open(new(term, 1), minorant.At.Slopes);
        expansion.TakeGradient(over.Slopes, direction);
        sum.AddSquare(-weight, direction.Span);
    }

    /// <summary>Where z points into the box from a bound at distance σ, z d is at least z |d| - 2 z σ.</summary>
    private void AddActiveBounds(Interval[] box)
    {
        for (int variable = 0; variable < Gradient.Length; variable++)
        {
            double pull = Gradient[variable].Mignitude;
            Interval room = box[variable] - minorant.At.Ranges[variable];
            bool lower = Gradient[variable].Lower > 0;
            double distance = lower ? -room.Lower : room.Upper;
            if (!(pull > 0 && double.IsFinite(distance) && pull > distance * diagonal[variable]))
                continue;
            Gradient[variable] -= lower ? pull : -pull;
            Loss = AddUp(Loss, MultiplyUp(MultiplyUp(pull, distance), AddUp(1, share)));
            AddAbsolute(MultiplyDown(share, pull), [new(variable, 1)]);
        }
    }

    private void AddEquality(int term)
    {
        ReadOnlySpan<Weighted> gradient = sum.Gradient(term, over.Slopes, direction);
        double bend = 100 * energy, length = 0;
        foreach ((int variable, Interval slope) in gradient)
        {
            double size = Math.Max(minorant.At.Ranges[variable].Magnitude, 1);
            bend += Math.Max(diagonal[variable], 0) * size * size;
            length += slope.Magnitude * slope.Magnitude * size * size;
        }

        double residual = minorant.At.Ranges[term].Square().Upper;
        double weight = Math.Min(bend / length, allowance / (8 * form.Rows.Length * residual));
        if (!(weight > 0 && double.IsFinite(weight)))
            return;
        Level = AddDown(Level, -MultiplyUp(weight, residual));
        sum.AddSquare(weight, gradient);
    }

    /// <summary>
    /// Adds a square below <c>weight · |a · d|</c>, for a gradient known only within intervals. It overwrites <see
    /// cref="direction"/>.
    /// </summary>
    private void AddAbsolute(double weight, ReadOnlySpan<Weighted> gradient)
    {
        double reach = 0, spread = 0, size = 0;
        foreach ((int variable, Interval slope) in gradient)
        {
            reach = AddUp(reach, MultiplyUp(slope.Magnitude, (over.Ranges[variable] - minorant.At.Ranges[variable]).Magnitude));
            size += slope.Magnitude;
            spread = slope.IsPoint ? spread : AddUp(spread, (slope - slope.Middle).Magnitude);
        }

        double bend = Math.Min(weight * weight / energy, reach == 0 ? double.MaxValue : DivideDown(weight, reach));
        if (!(weight > 0 && bend > 0 && spread < 0.1 * size))
            return;

        // (m·d + e·d)² >= (m·d)² / 2 - (e·d)², and (e·d)² <= Σ|e| · Σ |e_j| d_j².
        direction.Count = 0;
        foreach ((int variable, Interval slope) in gradient)
        {
            if (!slope.IsPoint)
                sum.Add(variable, variable, -MultiplyUp(MultiplyUp(2 * bend, spread), (slope - slope.Middle).Magnitude));
            direction.Add(new(variable, slope.Middle));
        }

        sum.AddSquare(bend, direction.Span);
    }
}
