using Pincer.Common;
using Pincer.Expressions;
using Pincer.Intervals;
using Pincer.Verified.Convexity;
using Pincer.Verified.Forms;
using Pincer.Verified.Linear;
using Pincer.Verified.Proof;

namespace Pincer.Verified;

/// <summary>
/// What can be shown of a model, rounding included: convexity, bounds on its optimum, infeasibility and unboundedness. Work is
/// done when first asked for and then kept, so an instance serves one solve on one thread. Any member may throw <see
/// cref="OperationCanceledException"/> once the deadline has passed.
/// </summary>
internal sealed class ModelAnalysis(Model model, Deadline deadline)
{
    /// <summary>Stands for the objective where a row is expected.</summary>
    private const int ObjectiveRow = -1;

    private NormalForm? form;
    private ConvexityRules? declaredRules, narrowedRules;
    private Propagator? propagated;
    private bool? isConvex, isSumOfSquares;
    private bool isNarrowed;

    /// <summary>
    /// Whether the objective and the inequalities are shown convex, and the equalities affine, on a box round the feasible set.
    /// </summary>
    public bool IsConvex => isConvex ??= Decide();

    /// <summary>Whether the objective is a sum of squares, and so never negative. That takes no normal form to see.</summary>
    public bool IsSumOfSquares => isSumOfSquares ??= SumOfSquares.Is(model.Graph, model.Objective);

    /// <summary>Whether <see cref="IsConvex"/> has its answer.</summary>
    public bool IsDecided => isConvex is not null;

    private NormalForm Form => form ??= NormalFormBuilder.Build(model, deadline);

    private Propagator Propagated => propagated ??= new Propagator(Form, deadline).Run();

    /// <summary>Over the variables' own bounds.</summary>
    private ConvexityRules DeclaredRules => declaredRules ??= new(Form, Form.NewRanges(), deadline);

    /// <summary>Over the box from propagation, where that is smaller.</summary>
    private ConvexityRules NarrowedRules => narrowedRules ??= NarrowedRegion.Rules(Form, deadline) ?? DeclaredRules;

    private ConvexityRules Rules => isNarrowed ? NarrowedRules : DeclaredRules;

    /// <summary>Spares the attempt to show convexity, on a hint that it would fail. A wrong hint only loses a claim.</summary>
    public void ForgoConvexity() => isConvex ??= false;

    /// <summary>The model as a matrix; null if it is not linear.</summary>
    public LinearProgram? AsLinearProgram() => LinearProgramBuilder.Build(Form);

    /// <summary>Whether the model is convex on a box that holds the point.</summary>
    public bool Covers(ReadOnlySpan<double> point)
    {
        if (!IsConvex)
            return false;
        Interval[] box = Rules.Ranges;
        for (int variable = 0; variable < Form.VariableCount; variable++)
        {
            if (!box[variable].Contains(point[variable]))
                return false;
        }

        return NarrowedRegion.HasSigns(Form, Rules, point);
    }

    /// <summary>One line that quotes the subformula to blame; empty for a convex model.</summary>
    public string WhyNotConvex()
    {
        if (IsConvex || FirstFailure(NarrowedRules) is not int row)
            return "";
        (int node, bool isDomain) = Blame.Find(Form, NarrowedRules, TermOf(row), ShapeNeeded(row));
        string place = row == ObjectiveRow ? "the objective" : $"constraint {model.RowName(row)}", part = model.Quote(node);
        return isDomain ? $"{place} is not shown to be defined on a convex set, because of {part}"
            : ShapeNeeded(row) == Shape.Affine ? $"{place} is an equality that is not linear, because of {part}"
            : $"{place} is not shown to be {(row == ObjectiveRow && model.Sign < 0 ? "concave" : "convex")}, because of {part}";
    }

    /// <summary>The curvature of the objective as the user wrote it.</summary>
    public FormulaShape ObjectiveShape()
    {
        FormulaShape minimized = ShapeOf(ObjectiveRow, ObjectiveRow + 1);
        return minimized with { Shape = ConvexityRules.Needed(minimized.Shape, model.Sign) };
    }

    public FormulaShape FamilyShape(int family) => ShapeOf(model.FirstRows[family], model.FirstRows[family + 1]);

    /// <summary>
    /// A number that the minimized objective is not below at any feasible point; minus infinity if none is found.
    /// </summary>
    /// <param name="dual">
    /// A nearly stationary point. A model that is not shown convex gets only the objective's plain range.
    /// </param>
    /// <param name="feasibleObjective">The objective at a feasible point, or infinity. The bound is never above it.</param>
    /// <param name="enough">A bound that ends the search.</param>
    public double ProveLowerBound(DualPoint dual, double feasibleObjective, double enough)
    {
        if (enough <= 0 && feasibleObjective >= 0 && IsSumOfSquares)
            return 0;
        ConvexityRules rules = IsConvex ? Rules : DeclaredRules;
        rules.Reach(IsConvex ? Form.Count - 1 : Form.Objective);
        double best = rules.Ranges[Form.Objective].IsEmpty ? double.NegativeInfinity : rules.Ranges[Form.Objective].Lower;
        if (best < enough && IsConvex && BestMinorant(Admissible(dual), enough) is { } minorant)
        {
            double cutoff = double.IsFinite(feasibleObjective)
                ? feasibleObjective
                : Math.Max(minorant.At.Ranges[Form.Objective].Upper, minorant.Floor);
            best = Math.Max(best, Prover.Bound(minorant, cutoff, enough, deadline));
        }

        return best > feasibleObjective ? feasibleObjective : best;
    }

    /// <summary>What cannot hold, if the multipliers, with the objective left out, show that no point is feasible.</summary>
    public Conflict? ProveInfeasible(DualPoint dual) => new Infeasibility(Form, deadline).ByMultipliers(Admissible(dual));

    /// <summary>What cannot hold, if propagation leaves no point.</summary>
    public Conflict? ProveInfeasibleByPropagation() =>
        Propagated.IsEmpty ? new Infeasibility(Form, deadline).ByPropagation() : null;

    /// <summary>
    /// What cannot hold even if each row may be missed by its margin. The multipliers are a hint, and may be null.
    /// </summary>
    public Conflict? ProveInfeasibleBeyond(double[] margins, DualPoint? dual)
    {
        var search = new Infeasibility(Form, deadline) { Margins = margins };
        return (Propagated.IsEmpty ? search.ByPropagation() : null)
            ?? (dual is null ? null : search.ByMultipliers(Admissible(dual)));
    }

    /// <summary>
    /// Of a convex model, the Lagrangian's tangent in intervals; null where it has none that is finite,
    /// or the point is not covered.
    /// </summary>
    /// <param name="dual">A nearly stationary point.</param>
    /// <param name="enough">The bound that is hoped for.</param>
    public Tangent? TangentAt(DualPoint dual, double enough)
    {
        if (!Covers(dual.Point))
            return null;
        Rules.Reach(Form.Count - 1);
        return BestMinorant(Admissible(dual), enough) is { } minorant
            ? new(minorant.Floor, minorant.Adjoints[..Form.VariableCount], Propagated.IsEmpty ? Rules.Ranges : Propagated.Ranges)
            : null;
    }

    /// <summary>This ray, or a rounding of it, if it is feasible throughout while the objective falls without end.</summary>
    public ProvedRay? ProveRay(double[] point, double[] direction) => RaySearch.Find(Form, point, direction, deadline);

    /// <summary>A box that holds the feasible set; null when that is shown to be empty.</summary>
    public (double[] Lower, double[] Upper)? PropagatedBox()
    {
        if (Propagated.IsEmpty)
            return null;
        Interval[] box = Propagated.Ranges[..Form.VariableCount];
        return (Array.ConvertAll(box, range => range.Lower), Array.ConvertAll(box, range => range.Upper));
    }

    /// <summary>
    /// A point within the bounds, near the start, where every formula has a value and slopes; null if none is found.
    /// </summary>
    public double[]? PointInDomains(double[] start) => new DomainSearch(Form, deadline).From(start);

    public TheoremConstants DeriveConstants() =>
        new TheoremHypotheses(Form, Propagated.IsEmpty ? Form.NewRanges() : Propagated.Ranges, deadline)
            .Derive(IsConvex ? null : WhyNotConvex());

    private Minorant? BestMinorant(DualPoint dual, double enough)
    {
        Minorant? minorant = Minorant.Of(Form, Rules.Ranges, dual, withObjective: true);
        return minorant is not null && Form.HasNorms && NormTips.Slopes(minorant, minorant.Floor - enough) is { } slopes
            ? Minorant.Of(Form, Rules.Ranges, dual, withObjective: true, slopes) ?? minorant
            : minorant;
    }

    private bool Decide()
    {
        if (FirstFailure(DeclaredRules) is not int row)
            return true;

        // A smaller box changes nothing for an equality or a quadratic.
        isNarrowed = ShapeNeeded(row) != Shape.Affine && !Form[TermOf(row)].IsQuadratic
            && NarrowedRules.Shows(TermOf(row), Shape.Convex) && FirstFailure(NarrowedRules) is null;
        return isNarrowed;
    }

    private int? FirstFailure(ConvexityRules rules)
    {
        // Equalities and then quadratics come first, since they fail soonest and for good.
        for (int row = 0; row < model.RowCount; row++)
        {
            if (model.IsEquality[row] && !Form[Form.Rows[row]].IsAffine)
                return row;
        }

        foreach (bool quadratic in (ReadOnlySpan<bool>)[true, false])
        {
            for (int row = ObjectiveRow; row < model.RowCount; row++)
            {
                if (!Form[TermOf(row)].IsAffine && Form[TermOf(row)].IsQuadratic == quadratic
                    && !rules.Shows(TermOf(row), Shape.Convex))
                    return row;
            }
        }

        return null;
    }

    private int TermOf(int row) => row == ObjectiveRow ? Form.Objective : Form.Rows[row];

    private Shape ShapeNeeded(int row) => row != ObjectiveRow && model.IsEquality[row] ? Shape.Affine : Shape.Convex;

    private FormulaShape ShapeOf(int firstRow, int endRow)
    {
        ConvexityRules rules = IsConvex ? Rules : NarrowedRules;
        Shape shape = Shape.Affine;
        int blame = -1;
        for (int row = firstRow; row < endRow; row++)
        {
            int term = TermOf(row);
            if ((shape & Shape.Convex) != 0 && !Form[term].IsAffine && !rules.Shows(term, Shape.Convex))
                shape ^= Shape.Convex;
            if ((shape & Shape.Concave) != 0 && !Form[term].IsAffine && !rules.Shows(term, Shape.Concave))
                shape ^= Shape.Concave;
            bool fits = ShapeNeeded(row) == Shape.Affine ? Form[term].IsAffine : (shape & Shape.Convex) != 0;
            if (blame < 0 && !fits)
                blame = Blame.Find(Form, rules, term, ShapeNeeded(row)).Node;
        }

        return new(shape, blame < 0, blame);
    }

    /// <summary>The dual with any multiplier that a proof may not use set to zero.</summary>
    private DualPoint Admissible(DualPoint dual)
    {
        var multipliers = Scratch.Rent<double>(model.RowCount);
        for (int row = 0; row < multipliers.Length; row++)
        {
            double multiplier = dual.Multipliers[row];
            multipliers[row] = double.IsFinite(multiplier) && (multiplier > 0 || model.IsEquality[row]) ? multiplier : 0;
        }

        return dual with { Multipliers = multipliers };
    }
}
