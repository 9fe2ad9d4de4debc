using System.Globalization;
using Pincer.Expressions;
using Pincer.Intervals;
using Pincer.Tests.Verified;
using Pincer.Verified;

namespace Pincer.Tests.Search;

/// <summary>A random model that is written round a point, so that the point is feasible.</summary>
internal sealed record PlantedModel(string Text, double[] Point)
{
    /// <summary>A broad bowl, and far from its bottom a well that is deeper, and as narrow as a millionth of the box.</summary>
    public static PlantedModel Well(Random random)
    {
        double scale = Math.Pow(10, random.Next(-6, 7)), width = scale * Math.Pow(10, -random.Next(2, 7));
        double[] point = [.. Enumerable.Range(0, random.Pick(1, 1, 2))
            .Select(_ => scale * random.Pick(1, -1) * (0.3 + (0.6 * random.NextDouble())))];
        string Each(string separator, Func<string, double, string> part) =>
            string.Join(separator, point.Select((value, variable) => part($"x{variable}", value)));
        string distance = Each(" + ", (x, value) => $"(({x} - {Show(value)})/{Show(width)})^2");
        string well = random.Pick(
            $"exp(-({distance}))", $"1/(1 + {distance})", $"max(0, 1 - ({distance}))", $"(1 - tanh({distance}))",
            $"exp(-sqrt({distance}))");
        string variables = Each("", (x, _) => $"var {x} in [{Show(-scale)}, {Show(scale)}]; ");
        return new($"{variables}min {Each(" + ", (x, _) => $"({x}/{Show(scale)})^2")} - 3*{well}", point);
    }

    /// <summary>Formulas of every kind in two variables, under rows that a first point only just meets.</summary>
    public static PlantedModel Nonconvex(Random random)
    {
        var formulas = new RandomFormulas(random);
        string variables = formulas.Variables();
        VariableTable table = Models.Read($"{variables}min x + y").Variables;
        double[] point = formulas.Point(table.Lower, table.Upper);
        if (random.Next(4) == 0 && Math.Round(point[0]) >= table.Lower[0] && Math.Round(point[0]) <= table.Upper[0])
            (variables, point[0]) = (variables + "x integer; ", Math.Round(point[0]));
        string text = $"{variables}min {Defined(3).Formula}";
        for (int row = random.Next(3); row > 0; row--)
        {
            (string formula, Interval value) = Defined(2);
            double room = random.Pick(0, 0, 1e-6, 0.5);
            text += random.Next(2) == 0 ? $"; {formula} <= {Show(value.Upper + room)}"
                : $"; {formula} >= {Show(value.Lower - room)}";
        }

        return new(text, BestSample(Models.Read(text), point, formulas));

        (string Formula, Interval Value) Defined(int depth)
        {
            while (true)
            {
                string formula = formulas.Formula(depth);
                if (ValueAt($"{variables}min {formula}", point) is { Magnitude: < 1e6 } value && value.Upper - value.Lower < 1e-9)
                    return (formula, value);
            }
        }
    }

    /// <summary>
    /// A polynomial that is nonconvex, and zero at the point. It is a sum of squares, so that is its minimum; but they are
    /// multiplied out, and its variables may be open.
    /// </summary>
    public static PlantedModel Polynomial(Random random)
    {
        double[] point = [.. Enumerable.Range(0, random.Next(2, 5)).Select(_ => random.Next(-12, 13) / 4.0)];
        IEnumerable<string> variables = point.Select((value, variable) =>
            $"var x{variable} {(double.IsInteger(value) ? random.Pick("", "integer") : "")} "
            + $"{random.Pick("", ">= -3", "in [-4, 5]")}; ");
        List<string> parts = [];
        for (int a = 0; a < point.Length; a++)
        {
            int b = random.Next(point.Length);
            (double square, double weight) = (point[a] * point[a], random.Pick(1, -1, 2, 0.5));
            (double product, double sum) = (point[a] * point[b], point[a] + (weight * point[b]));
            parts.Add($"x{a}^4 - {Show(2 * square)}*x{a}^2 + {Show(square * square)}");
            parts.Add(random.Pick(
                $"x{a}^2*x{b}^2 - {Show(2 * product)}*x{a}*x{b} + {Show(product * product)}",
                $"x{a}^2 + {Show(2 * weight)}*x{a}*x{b} + {Show(weight * weight)}*x{b}^2 "
                    + $"- {Show(2 * sum)}*(x{a} + {Show(weight)}*x{b}) + {Show(sum * sum)}"));
        }

        return new($"{string.Concat(variables)}min {string.Join(" + ", parts)}", point);
    }

    /// <summary>
    /// Sums of products of powers in up to six variables, which share factors, under inequalities and such equalities as the
    /// point meets exactly.
    /// </summary>
    public static PlantedModel Signomial(Random random)
    {
        bool isPositive = random.Next(2) == 0;
        double[] point = [.. Enumerable.Range(0, random.Next(3, 7))
            .Select(_ => isPositive ? random.Pick(0.25, 0.5, 1, 2, 4) : random.Pick(-2, -0.5, 0.25, 1, 2))];
        string variables = string.Concat(point.Select((value, variable) =>
            $"var x{variable} {(double.IsInteger(value) && random.Next(3) == 0 ? "integer " : "")}"
            + (isPositive ? random.Pick("in [0.125, 6]; ", "in [0.25, 4]; ", "in [0, 5]; ") : "in [-3, 2.5]; ")));
        string text = $"{variables}min {Formula()}";
        for (int row = random.Next(1, 5); row > 0; row--)
        {
            string formula = Formula();
            Interval value = ValueAt($"{variables}min {formula}", point);
            text += value.IsPoint && random.Next(3) == 0 ? $"; {formula} == {Show(value.Upper)}"
                : $"; {formula} <= {Show(value.Upper + random.Pick(0, 1))}";
        }

        return new(text, point);

        string Formula() => Join(" + ", 3, () => $"{Show(random.Pick(1, -1, 2, -0.5, 3))}*{Join("*", random.Pick(2, 5), Power)}");

        string Power() => $"x{random.Next(point.Length)}" + random.Pick("", "", "", "^2", "^-1", isPositive ? "^0.5" : "");

        string Join(string separator, int most, Func<string> part) =>
            string.Join(separator, Enumerable.Range(0, random.Next(1, most + 1)).Select(_ => part()));
    }

    /// <summary>Integers and continuous variables under sparse rows and fixed charges. The point's sums are exact.</summary>
    public static PlantedModel MixedLinear(Random random)
    {
        int integers = random.Next(6, 14), count = integers + random.Next(2, 8);
        int[] uppers = [.. Enumerable.Range(0, count).Select(variable => variable < integers ? random.Pick(1, 1, 1, 6) : 40)];
        double[] point =
            [.. uppers.Select((upper, variable) => variable < integers ? random.Next(upper + 1) : random.Next(160) / 8.0)];
        List<string> statements = [.. uppers.Select((upper, variable) =>
            $"var x{variable} {(variable < integers ? "integer " : "")}"
            + (upper > 1 && random.Next(4) == 0 ? ">= 0" : $"in [0, {upper}]"))];
        statements.Add($"min {Sum([.. point.Select(_ => random.Next(1, 200) / 10.0)])}");
        for (int variable = integers; variable < count; variable++)
        {
            int gate = random.Next(integers);
            point[variable] *= Math.Min(point[gate], 1);
            statements.Add($"x{variable} <= {random.Pick("20", "1000", "1e7")}*x{gate}");
        }

        for (int row = random.Next(4, 12); row > 0; row--)
        {
            double[] weights = [.. point.Select(_ => random.Next(2) == 0 ? 0 : random.Next(-20, 80) / 4.0)];
            double activity = weights.Zip(point, (weight, value) => weight * value).Sum();
            string side = random.Next(6) == 0 ? $"== {Show(activity)}" : $">= {Show(activity - random.Pick(0, 0.3, 2.7))}";
            statements.Add($"{Sum(weights)} {side}");
        }

        return new(string.Join("; ", statements), point);
    }

    /// <summary>Encloses the objective of a model at a point; empty where it has no value.</summary>
    public static Interval ValueAt(string text, double[] point)
    {
        if (!Problem.TryParse(text, out _))
            return Interval.Empty;
        Model model = Models.Read(text);
        var doubles = new GraphEvaluator(model.Graph);
        doubles.Evaluate(point);
        return Array.TrueForAll(doubles.Cells, double.IsFinite)
            ? Models.Objective(new IntervalEvaluator(model.Graph), model, point)
            : Interval.Empty;
    }

    public override string ToString() => $"{Text} at ({string.Join(", ", Point.Select(Show))})";

    /// <summary>The nearer a point is to the optimum, the less a wrong bound can hide below it.</summary>
    private static double[] BestSample(Model model, double[] first, RandomFormulas formulas)
    {
        const int Samples = 200;
        (var exact, var doubles) = (new IntervalEvaluator(model.Graph), new GraphEvaluator(model.Graph));
        (double[] best, double least) = (first, Models.Objective(exact, model, first).Upper);
        for (int sample = 0; sample < Samples; sample++)
        {
            double[] point = formulas.Point(model.Variables.Lower, model.Variables.Upper);
            point[0] = model.Variables.IsInteger is null ? point[0] : Math.Round(point[0]);
            doubles.Evaluate(point);
            bool isAllowed = point[0] >= model.Variables.Lower[0] && point[0] <= model.Variables.Upper[0];
            if (isAllowed && Array.TrueForAll(doubles.Cells, double.IsFinite)
                && Models.FeasibleObjective(exact, model, point) is var value && value < least)
                (best, least) = (point, value);
        }

        return best;
    }

    private static string Show(double number) => $"({number.ToString("R", CultureInfo.InvariantCulture)})";

    private static string Sum(double[] weights) =>
        string.Join(" + ", weights.Select((weight, variable) => $"{Show(weight)}*x{variable}"));
}
