using Pincer.Common;
using Pincer.Expressions;
using Pincer.Functions;
using Pincer.Intervals;
using Pincer.Verified.Convexity;
using Pincer.Verified.Forms;
using Pincer.Verified.Proof;

namespace Pincer.Verified;

/// <summary>
/// Looks for a proof that a model has no feasible point, and then for few constraints and bounds that it needs.
/// </summary>
internal sealed class Infeasibility(NormalForm form, Deadline deadline)
{
    /// <summary>How much work, in terms passed over, may go into making a conflict smaller.</summary>
    private long workLeft = 200_000 + (10 * form.Size);

    /// <summary>For each row, by how much it may be missed; null for not at all.</summary>
    public double[]? Margins { get; init; }

    /// <summary>By a combination of rows that is positive throughout the box; null if none is shown.</summary>
    public Conflict? ByMultipliers(DualPoint dual)
    {
        double[] weights = Weights(dual);
        double heaviest = weights.Length == 0 ? 0 : weights.Max();
        foreach (double cutoff in (ReadOnlySpan<double>)[1e-6, 0])
        {
            var rows = new bool[weights.Length];
            for (int row = 0; row < rows.Length; row++)
                rows[row] = weights[row] > cutoff * heaviest;
            if (Proves(dual, rows, form.NewRanges()))
                return Shrink(rows, (kept, box) => Proves(dual, kept, box));
        }

        return null;
    }

    public Conflict? ByPropagation()
    {
        var rows = new bool[form.Rows.Length];
        Array.Fill(rows, true);
        return Empties(rows, form.NewRanges()) ? Shrink(rows, Empties) : null;
    }

    private bool Empties(bool[] rows, Interval[] box) => Propagate(rows, box).IsEmpty;

    private Propagator Propagate(bool[] rows, Interval[] box)
    {
        var propagator = new Propagator(form, deadline) { Rows = rows, Margins = Margins };
        Array.Copy(box, propagator.Ranges, form.VariableCount);
        return propagator.Run();
    }

    /// <summary>Each multiplier times the size of its row's slopes, which does not depend on the row's units.</summary>
    private double[] Weights(DualPoint dual)
    {
        var at = new Linearization(form);
        for (int variable = 0; variable < form.VariableCount; variable++)
            at.Ranges[variable] = dual.Point[variable];
        at.Update();
        var sizes = new double[form.Count];
        sizes.AsSpan(0, form.VariableCount).Fill(1);
        for (int term = form.VariableCount; term < form.Count; term++)
        {
            for (int item = form[term].Start; item < form[term].End; item++)
                sizes[term] += at.Slopes[item].Magnitude * sizes[form.Items[item]];
        }

        var weights = new double[form.Rows.Length];
        for (int row = 0; row < weights.Length; row++)
        {
            double size = sizes[form.Rows[row]] + at.Ranges[form.Rows[row]].Magnitude;
            weights[row] = Math.Abs(dual.Multipliers[row]) * (double.IsFinite(size) ? size : 1);
        }

        return weights;
    }

    private bool Proves(DualPoint dual, bool[] rows, Interval[] box)
    {
        if (ProvesOn(dual, rows, box.AsSpan().ToArray()))
            return true;

        var roots = new GrowingArray<int>();
        for (int row = 0; row < rows.Length; row++)
        {
            if (rows[row])
                roots.Add(form.Rows[row]);
        }

        Interval[] pinned = box.AsSpan().ToArray();
        int[] idle = FreeDirections.Find(form, roots.Span, box);
        foreach (int variable in idle)
            pinned[variable] = double.IsFinite(dual.Point[variable]) ? dual.Point[variable] : 0;
        if (idle.Length > 0 && ProvesOn(dual, rows, pinned))
            return true;

        // A row may be convex only where the others hold.
        Propagator narrowed = Propagate(rows, box);
        return narrowed.IsEmpty || (narrowed.HasNarrowed(box) && ProvesOn(dual, rows, narrowed.Ranges));
    }

    private bool ProvesOn(DualPoint dual, bool[] rows, Interval[] box)
    {
        var rules = new ConvexityRules(form, box, deadline);
        rules.Reach(form.Count - 1);
        var multipliers = new double[rows.Length];
        for (int row = 0; row < rows.Length; row++)
        {
            if (rows[row] && rules.Shows(form.Rows[row], ConvexityRules.Needed(Shape.Convex, dual.Multipliers[row])))
                multipliers[row] = dual.Multipliers[row];
        }

        return IsPositive(multipliers) || (Proportions.Snap(multipliers, 1e-7) is { } whole && IsPositive(whole));

        bool IsPositive(double[] combination)
        {
            Minorant? minorant = Minorant.Of(form, rules.Ranges, dual with { Multipliers = combination }, withObjective: false);
            double margin = 0;
            for (int row = 0; row < Margins?.Length; row++)
                margin += Math.Abs(combination[row]) * Margins[row];
            if (!(minorant?.Floor > margin))
                return false;
            double enough = margin + ((minorant.Floor - margin) / 1024);
            return Prover.Bound(minorant, double.PositiveInfinity, enough, deadline) > margin;
        }
    }

    /// <summary>Drops rows, then bounds, for as long as the proof still stands without them.</summary>
    private Conflict Shrink(bool[] rows, Func<bool[], Interval[], bool> proves)
    {
        Interval[] declared = form.NewRanges();
        var bounds = new bool[2 * form.VariableCount];
        for (int variable = 0; variable < form.VariableCount; variable++)
            (bounds[2 * variable], bounds[(2 * variable) + 1]) =
                (double.IsFinite(declared[variable].Lower), double.IsFinite(declared[variable].Upper));
        DropWhile(rows, () => proves(rows, declared));
        DropWhile(bounds, () => proves(rows, Relaxed(declared, bounds)));

        // A fixed variable is a constant to the proof, so its bounds are named whenever a row reads it. The proof also
        // leans on the domains of functions outside those rows.
        bool[] read = VariablesRead(rows);
        for (int variable = 0; variable < form.VariableCount; variable++)
        {
            if (declared[variable].IsPoint && read[variable])
                bounds[2 * variable] = bounds[(2 * variable) + 1] = true;
        }

        return new(Chosen(rows), Array.ConvertAll(Chosen(bounds), bound => (bound / 2, bound % 2 == 1)));
    }

    private static int[] Chosen(bool[] flags)
    {
        var chosen = new GrowingArray<int>();
        for (int index = 0; index < flags.Length; index++)
        {
            if (flags[index])
                chosen.Add(index);
        }

        return chosen.ToArray();
    }

    private static Interval[] Relaxed(Interval[] declared, bool[] bounds)
    {
        Interval[] box = [.. declared];
        for (int variable = 0; variable < bounds.Length / 2; variable++)
        {
            box[variable] = new(
                bounds[2 * variable] ? declared[variable].Lower : double.NegativeInfinity,
                bounds[(2 * variable) + 1] ? declared[variable].Upper : double.PositiveInfinity);
        }

        return box;
    }

    /// <summary>Tries to drop all that is kept at once, then halves of it, and so on down to one at a time.</summary>
    private void DropWhile(bool[] kept, Func<bool> stands)
    {
        for (int run = kept.Length; run > 0; run = run == 1 ? 0 : (run + 1) / 2)
        {
            int[] chosen = Chosen(kept);
            for (int first = 0; first < chosen.Length; first += run)
            {
                if ((workLeft -= form.Size + 100) < 0 || deadline.HasPassed)
                    return;
                ReadOnlySpan<int> trial = chosen.AsSpan(first, Math.Min(run, chosen.Length - first));
                foreach (int index in trial)
                    kept[index] = false;
                bool needed = !stands();
                foreach (int index in trial)
                    kept[index] = needed;
            }
        }
    }

    private static bool HasDomain(Graph graph, Node node) =>
        node.Unary is { Domain: var domain } ? double.IsFinite(domain.Lower) || double.IsFinite(domain.Upper)
        : node.Binary == BinaryFunctions.Power
            && !(graph[node.Operands[1]] is { IsConstant: true } exponent && Array.TrueForAll(exponent.Values, double.IsInteger));

    private bool[] VariablesRead(bool[] rows)
    {
        Graph graph = form.Model.Graph;
        bool[] cells = new bool[graph.CellCount], read = new bool[form.VariableCount];
        for (int row = 0; row < rows.Length; row++)
            cells[form.Model.RowCells[row]] |= rows[row];
        for (int id = graph.Count - 1; id >= 0; id--)
        {
            Node node = graph[id];
            bool hasDomain = HasDomain(graph, node);
            for (int lane = 0; lane < node.Length; lane++)
            {
                if (!cells[graph.Cell(id, lane)] && !hasDomain)
                    continue;
                if (node.Kind == NodeKind.Variable)
                    read[node.Indices[lane]] = true;
                for (int position = 0; position < node.ItemCount(lane); position++)
                    cells[graph.Cell(node.Item(lane, position))] = true;
            }
        }

        return read;
    }
}
