using Pincer.Expressions;
using Pincer.Verified;
using Pincer.Verified.Convexity;
using Pincer.Verified.Forms;
using Pincer.Verified.Proof;
using static System.FormattableString;
using static Pincer.Tests.Verified.Models;

namespace Pincer.Tests.Verified;

/// <summary>
/// Tilts a random convex model so that a chosen point is nearly optimal. Bounds are then nearly tight, and feasible points at
/// every distance from it can expose a small error.
/// </summary>
public class TightBoundTests
{
    [Fact]
    public void Bounds_from_a_nearly_optimal_point_hold_at_every_distance()
    {
        var random = new Random(6);
        var formulas = new RandomFormulas(random);
        int tight = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            string variables = formulas.Variables(), objective = formulas.Formula(1 + (trial % 3)), row = formulas.Formula(1);
            Model level = Read($"{variables}minimize {objective}; {row} <= 0");
            double[] point = formulas.GridPoint(level);
            var dual = new DualPoint(point, [random.Next(3), 0], formulas.KinkWeights(level));
            if (MinorantOf(level, dual) is not { } first || !first.At.Ranges[first.Form.Rows[0]].IsFinite)
                continue;

            double noise = Math.Pow(10, -8 * random.NextDouble());
            double limit = first.At.Ranges[first.Form.Rows[0]].Upper + (noise * noise);
            double[] tilt = [.. first.Adjoints.Take(2).Select(rate => (noise * (random.NextDouble() - 0.5)) - rate.Middle)];
            bool onLine = trial % 4 == 0;
            string text = Invariant($"{variables}minimize {objective} + ({tilt[0]})*x + ({tilt[1]})*y; {row} <= {limit}")
                + (onLine ? Invariant($"; x - y == {point[0] - point[1]}") : "");
            Model model = Read(text);
            if (MinorantOf(model, dual) is not { } minorant)
                continue;
            double local = LocalProof.Bound(minorant, minorant.Region, noise, default);
            double whole = Prover.Bound(minorant, minorant.Value.Upper + 1, minorant.Floor - noise, default);
            tight += local > minorant.Floor - noise ? 1 : 0;

            var exact = new IntervalEvaluator(model.Graph);
            for (int sample = 0; sample < 60; sample++)
            {
                double step = Math.ScaleB(1, -(sample % 30)), across = random.Next(-8, 9) * step;
                double[] near = [point[0] + across, point[1] + (onLine ? across : random.Next(-8, 9) * step)];
                if (!minorant.Region[0].Contains(near[0]) || !minorant.Region[1].Contains(near[1]))
                    continue;
                double bound = Math.Max(Math.Max(local, whole), minorant.LeastOn([near[0], near[1]]));
                Assert.True(bound <= FeasibleObjective(exact, model, near), $"{text} from ({point[0]}, {point[1]})");
            }
        }

        Assert.InRange(tight, Trials / 50, Trials);
    }

    private static Minorant? MinorantOf(Model model, DualPoint dual)
    {
        NormalForm form = NormalFormBuilder.Build(model, default);
        var rules = new ConvexityRules(form, form.NewRanges(), default);
        rules.Reach(form.Count - 1);
        bool convex = rules.Shows(form.Objective, Shape.Convex) && rules.Shows(form.Rows[0], Shape.Convex);
        return convex ? Minorant.Of(form, rules.Ranges, dual, withObjective: true) : null;
    }
}
