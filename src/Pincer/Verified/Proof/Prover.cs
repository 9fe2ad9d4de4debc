using Pincer.Common;
using Pincer.Intervals;
using Pincer.Verified.Forms;

namespace Pincer.Verified.Proof;

/// <summary>Turns a <see cref="Minorant"/> into a lower bound over the feasible set, trying the cheaper ways first.</summary>
internal static class Prover
{
    /// <summary>Above this size a Hessian costs more than a proof is worth beside the solve.</summary>
    private const long LargestLocal = 100_000;

    // The passes of propagation, above that size and below it.
    private const int LargePasses = 3, SmallPasses = 5;

    // What a bound may give up where none is hoped for: a share of the value, and no less than the second.
    private const double UsualAllowance = 1e-8, LeastAllowance = 1e-12;

    /// <summary>
    /// A number that the objective is not below at any feasible point; without the objective, that zero is not below.
    /// </summary>
    /// <param name="minorant">The Lagrangian at a point.</param>
    /// <param name="cutoff">
    /// Any number. Points above it need no bound, so they are cut off, and the bound is capped there.
    /// </param>
    /// <param name="enough">A bound that ends the search.</param>
    /// <param name="deadline">Polled between passes.</param>
    public static double Bound(Minorant minorant, double cutoff, double enough, Deadline deadline)
    {
        NormalForm form = minorant.Form;
        double best = minorant.LeastOn(minorant.Region);
        if (best >= enough)
            return best;

        bool[]? rows = minorant.WithObjective ? null : Array.ConvertAll(minorant.Multipliers, multiplier => multiplier != 0);
        var propagator = new Propagator(form, deadline, Scratch.Copy(minorant.Region))
        {
            Rows = rows,
            Margins = minorant.WithObjective ? EqualityMargins(minorant) : null,
        };
        Interval[] box = propagator.Ranges;
        bool progressed = false;
        for (int pass = 0; pass < (form.Size > LargestLocal ? LargePasses : SmallPasses); pass++)
        {
            // The constraints alone often bound the variables, and the objective is usually the larger formula.
            propagator.Cutoff = pass == 0 ? double.PositiveInfinity : cutoff;
            if (pass < 2)
                propagator.PassDown();
            else
                propagator.Sweep();
            best = Math.Max(best, Math.Min(propagator.IsEmpty ? double.MaxValue : minorant.LeastOn(box), cutoff));
            progressed = propagator.Progressed || (pass == 1 && progressed);
            if (best >= enough || propagator.IsEmpty || (pass > 0 && !progressed))
                break;
        }

        if (best >= enough || propagator.IsEmpty || form.Size > LargestLocal || !LocalProof.IsAffordable(form))
            return best;
        for (int variable = 0; variable < form.VariableCount; variable++)
            box[variable] = box[variable].Hull(minorant.At.Ranges[variable]);
        double allowance = minorant.Floor - enough;
        if (!(allowance > 0 && double.IsFinite(allowance)))
            allowance = Math.Max(UsualAllowance * Math.Abs(minorant.Floor), LeastAllowance);
        double local = LocalProof.Bound(minorant, box, allowance, deadline);
        if (!(local >= enough) && minorant.WithObjective && FixFreeDirections(minorant, box))
            local = Math.Max(local, LocalProof.Bound(minorant, box, allowance, deadline));
        local = Math.Min(local, cutoff);
        return local > best ? local : best;
    }

    /// <summary>
    /// Every feasible point has a twin of the same objective with these variables at the minorant's point. The box holds all
    /// feasible points up to the cutoff, and so still holds the twins. False if there are no such variables.
    /// </summary>
    private static bool FixFreeDirections(Minorant minorant, Interval[] box)
    {
        NormalForm form = minorant.Form;
        int[] idle = FreeDirections.Find(form, [form.Objective, .. form.Rows], form.NewRanges());
        foreach (int variable in idle)
            box[variable] = minorant.At.Ranges[variable];
        return idle.Length > 0;
    }

    /// <summary>
    /// Dependent equalities with decimal data may contradict one another by their rounding. Any bound would then be true, and
    /// none of use, so they are taken as that much looser.
    /// </summary>
    private static double[] EqualityMargins(Minorant minorant)
    {
        NormalForm form = minorant.Form;
        var margins = Scratch.Rent<double>(form.Rows.Length);
        for (int row = 0; row < margins.Length; row++)
        {
            ref readonly Term sum = ref form[form.Rows[row]];
            double size = 0;
            for (int item = sum.Start; form.Model.IsEquality[row] && item < sum.End; item++)
                size += form.Weights[item].Magnitude * minorant.At.Ranges[form.Items[item]].Magnitude;
            margins[row] = double.IsFinite(size) ? FeasibilityCheck.RowRounding * size : 0;
        }

        return margins;
    }
}
