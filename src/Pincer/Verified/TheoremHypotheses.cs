using Pincer.Common;
using Pincer.Expressions;
using Pincer.Intervals;
using Pincer.Verified.Forms;
using Pincer.Verified.Matrices;

namespace Pincer.Verified;

/// <summary>Derives Algorithm 1's constants from interval gradients and Hessians over a box round the feasible set.</summary>
internal sealed class TheoremHypotheses
{
    private readonly NormalForm form;
    private readonly Deadline deadline;
    private readonly Linearization over;
    private readonly Expansion expansion;
    private readonly HessianSum sum;
    private readonly GrowingArray<Weighted> gradient = new();

    public TheoremHypotheses(NormalForm form, Interval[] box, Deadline deadline)
    {
        (this.form, this.deadline, over, expansion) = (form, deadline, new(form), new(form));
        sum = new(form, expansion);
        Array.Copy(box, over.Ranges, form.VariableCount);
        over.Update();
    }

    /// <param name="failure">A hypothesis already known to fail, or null.</param>
    public TheoremConstants Derive(string? failure)
    {
        Model model = form.Model;
        Interval squares = 0;
        int moving = 0;
        for (int variable = 0; variable < form.VariableCount; variable++)
        {
            Interval range = over.Ranges[variable];
            squares += range.IsFinite ? ((Interval)range.Upper - range.Lower).Square() : Interval.Nonnegative;
            moving += model.Variables.Lower[variable] == model.Variables.Upper[variable] ? 0 : 1;
        }

        double lipschitz = Lipschitz(form.Objective), diameter = squares.Sqrt().Upper;
        double[] slopes = new double[model.RowCount], moduli = new double[model.RowCount];
        for (int row = 0; row < model.RowCount; row++)
        {
            if (model.IsEquality[row])
                continue;
            deadline.ThrowIfPassed();
            slopes[row] = Lipschitz(form.Rows[row]);
            moduli[row] = gradient.Count == moving ? Modulus(form.Rows[row], moving) : 0;
            if (failure is null && moduli[row] == 0)
                failure = $"constraint {model.RowName(row)} is "
                    + (form[form.Rows[row]].IsAffine ? "linear, so not" : "not shown to be") + " uniformly convex";
            if (failure is null && double.IsInfinity(slopes[row]))
                failure = $"no Lipschitz constant was found for constraint {model.RowName(row)}";
        }

        failure ??= double.IsInfinity(diameter) ? "the feasible set is not shown to be bounded"
            : double.IsInfinity(lipschitz) ? "no Lipschitz constant was found for the objective"
            : null;
        return new(lipschitz, slopes, moduli, diameter, failure);
    }

    private double Lipschitz(int term)
    {
        Interval squares = 0;
        expansion.Add(term, 1);
        expansion.TakeGradient(over.Slopes, gradient);
        foreach (Weighted part in gradient.Span)
            squares += part.Weight.Square();
        return squares.IsEmpty ? double.PositiveInfinity : squares.Sqrt().Upper;
    }

    /// <summary>The largest μ found with the Hessian at least μI throughout the box.</summary>
    private double Modulus(int term, int size)
    {
        long workLimit = 100_000 + (10 * form.Size);
        GrowingArray<Weighted> rates = expansion.Adjoints([new(term, 1)], over.Slopes);
        sum.Clear(workLimit);
        foreach ((int part, Interval rate) in rates.Span)
        {
            // A convex kink at a positive rate only adds curvature.
            if (form[part].Kind is not (TermKind.Max or TermKind.Norm or TermKind.LogSumExp) || !(rate.Lower >= 0))
                sum.AddTerm(part, rate, over.Ranges, over.Slopes);
        }

        if (sum.ToMatrix() is not { } matrix || matrix.Size < size || size == 0)
            return 0;
        double low = 0, high = double.PositiveInfinity;
        for (int row = 0; row < size; row++)
            high = Math.Min(high, matrix.Diagonal(row));
        var margins = new double[size];
        double trial = high;
        for (int step = 0; step < 24 && high - low > 1e-3 * high; step++)
        {
            Array.Fill(margins, trial);
            (low, high) = matrix.Exceeds(margins, 30 * workLimit, deadline) ? (trial, high) : (low, trial);
            trial = low == 0 ? high / 4 : (low + high) / 2;
        }

        return low;
    }
}
