using Pincer.Expressions;
using Pincer.Intervals;
using Pincer.Verified;
using Pincer.Verified.Convexity;
using Pincer.Verified.Forms;
using Pincer.Verified.Proof;
using static Pincer.Tests.Verified.Models;

namespace Pincer.Tests.Verified;

/// <summary>Whatever the analysis says of a random model, sampling its formulas must not contradict.</summary>
public class SoundnessTests
{
    [Fact]
    public void What_is_shown_convex_lies_below_its_chords_and_has_a_convex_domain()
    {
        var formulas = new RandomFormulas(new(1));
        int shown = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            string text = $"{formulas.Variables()}minimize {(trial % 2 == 0 ? "" : "-")}{formulas.Formula(1 + (trial % 3))}";
            Model model = Read(text);
            if (!new ModelAnalysis(model, default).IsConvex)
                continue;
            shown++;
            var exact = new IntervalEvaluator(model.Graph);
            var plain = new GraphEvaluator(model.Graph);
            for (int chord = 0; chord < 40; chord++)
            {
                double[] a = formulas.GridPoint(model), b = formulas.GridPoint(model);
                double[] middle = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
                Interval mean = (Objective(exact, model, a) + Objective(exact, model, b)) / 2;
                plain.Evaluate(middle);
                bool broken = Objective(exact, model, middle).Lower > mean.Upper
                    || (mean.IsFinite && double.IsNaN(plain[model.Objective]));
                Assert.False(broken, $"{text} between ({a[0]}, {a[1]}) and ({b[0]}, {b[1]})");
            }
        }

        Assert.InRange(shown, Trials / 6, Trials);
    }

    [Fact]
    public void No_bound_from_any_multipliers_cuts_off_a_feasible_point()
    {
        var random = new Random(2);
        var formulas = new RandomFormulas(random);
        int finite = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            string text = $"{formulas.Variables()}minimize {formulas.Formula(1 + (trial % 3))} + {formulas.Number()}*x "
                + $"+ {trial % 2}*(x^2 + y^2); "
                + $"{formulas.Formula(1 + (trial % 2))} <= {formulas.Number()}";
            Model model = Read(text);
            var analysis = new ModelAnalysis(model, default);
            (double[] point, double least) = BestSample(formulas, model, analysis.IsConvex ? 150 : 10);
            for (int attempt = 0; attempt < 4; attempt++)
            {
                double[] at = attempt < 3 ? point : formulas.Point(model.Variables.Lower, model.Variables.Upper);
                var dual = new DualPoint(at, [attempt == 0 ? 0 : 2 * random.NextDouble()], formulas.KinkWeights(model));
                double bound = analysis.ProveLowerBound(dual, double.PositiveInfinity,
                    Math.Min(least, 1e3) - Math.Pow(10, -3 * random.NextDouble()));
                Assert.False(!(bound <= least), $"{text}: bound {bound} above {least}");
                Assert.False(double.IsFinite(least) && analysis.ProveInfeasible(dual) is not null, text);
                finite += analysis.IsConvex && double.IsFinite(bound) ? 1 : 0;
            }

            Assert.False(double.IsFinite(least) && analysis.ProveInfeasibleByPropagation() is not null, text);
        }

        Assert.InRange(finite, Trials / 4, int.MaxValue);
    }

    [Fact]
    public void The_local_bound_alone_cuts_off_no_feasible_point()
    {
        var random = new Random(3);
        var formulas = new RandomFormulas(random);
        int finite = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            string text = $"{formulas.Variables()}minimize {formulas.Formula(1 + (trial % 2))} "
                + $"+ {trial / 2 % 2}*(x - {formulas.Number()})^2 + {trial / 4 % 2}*y^2 + {formulas.Number()}*y; "
                + $"{formulas.Formula(1)} <= {formulas.Number()} + 2";
            Model model = Read(text);
            NormalForm form = NormalFormBuilder.Build(model, default);
            var rules = new ConvexityRules(form, form.NewRanges(), default);
            if (!rules.Shows(form.Objective, Shape.Convex) || !rules.Shows(form.Rows[0], Shape.Convex))
                continue;
            rules.Reach(form.Count - 1);
            (double[] point, double least) = BestSample(formulas, model, 150);
            for (int attempt = 0; attempt < 9; attempt++)
            {
                double[] at = attempt < 3 ? point : formulas.Point(model.Variables.Lower, model.Variables.Upper);
                var dual = new DualPoint(at, [attempt % 3 * random.NextDouble()], formulas.KinkWeights(model));
                double[]? normSlopes = attempt % 2 == 0 ? null : [.. form.Items.Select(_ => (2 * random.NextDouble()) - 1)];
                if (Minorant.Of(form, rules.Ranges, dual, withObjective: true, normSlopes) is not { } minorant)
                    continue;
                double bound = LocalProof.Bound(minorant, rules.Ranges, Math.Pow(10, (5 * random.NextDouble()) - 3), default);
                Assert.False(bound > least, $"{text}: bound {bound} above {least}");
                finite += double.IsFinite(bound) ? 1 : 0;
            }
        }

        Assert.InRange(finite, Trials / 10, int.MaxValue);
    }

    [Fact]
    public void No_global_claim_of_a_whole_solve_is_beaten_by_a_sample()
    {
        var formulas = new RandomFormulas(new(5));
        int claims = 0;
        for (int trial = 0; trial < Trials / 10; trial++)
        {
            string text = $"{formulas.Variables()}minimize {formulas.Formula(1 + (trial % 2))} + {formulas.Formula(1)}; "
                + $"{formulas.Formula(1)} <= {formulas.Number()}; {formulas.Formula(0)} >= {formulas.Number()}";
            Model model = Read(text);
            if (!new ModelAnalysis(model, default).IsConvex)
                continue;
            Solution solution = Problem.Parse(text).Solve();
            if (solution.Guarantee != Guarantee.Proved)
                continue;
            claims++;
            double bound = solution.Status == SolutionStatus.Infeasible ? double.PositiveInfinity : solution.Lower;
            Assert.False(bound > BestSample(formulas, model, 300).Least, text);
        }

        Assert.InRange(claims, Trials / 100, Trials);
    }

    [Fact]
    public void Propagation_keeps_every_feasible_point()
    {
        var formulas = new RandomFormulas(new(4));
        int infeasible = 0, excluded = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            string text = $"{formulas.Variables()}{formulas.Formula(1 + (trial % 3))} <= {formulas.Number()}; "
                + $"{formulas.Formula(2)} >= {formulas.Number()}";
            Model model = Read(text);
            (double[] Lower, double[] Upper)? box = new ModelAnalysis(model, default).PropagatedBox();
            var exact = new IntervalEvaluator(model.Graph);
            for (int sample = 0; sample < 20; sample++)
            {
                double[] point = formulas.Point(model.Variables.Lower, model.Variables.Upper);
                bool inside = box is var (lower, upper) && lower[0] <= point[0] && point[0] <= upper[0] && lower[1] <= point[1]
                    && point[1] <= upper[1];
                Assert.True(inside
                    || double.IsPositiveInfinity(FeasibleObjective(exact, model, point)), $"{text} at ({point[0]}, {point[1]})");
                infeasible += double.IsPositiveInfinity(FeasibleObjective(exact, model, point)) ? 1 : 0;
                excluded += inside ? 0 : 1;
            }
        }

        // A propagator that does nothing would keep every point too.
        Assert.InRange(excluded, infeasible / 2, infeasible);
    }

    /// <summary>A random search that closes in on its best point.</summary>
    private static (double[] Point, double Least) BestSample(RandomFormulas formulas, Model model, int samples)
    {
        var exact = new IntervalEvaluator(model.Graph);
        (double[] best, double least) = (formulas.Point(model.Variables.Lower, model.Variables.Upper), double.PositiveInfinity);
        for (int sample = 0; sample < samples; sample++)
        {
            double[] point = formulas.Point(model.Variables.Lower, model.Variables.Upper);
            if (sample > 30 && double.IsFinite(least))
                point = [.. point.Zip(best, (far, near) => near + ((far - near) * Math.Pow(0.5, sample % 12)))];
            double value = FeasibleObjective(exact, model, point);
            (best, least) = value < least ? (point, value) : (best, least);
        }

        return (best, least);
    }
}
