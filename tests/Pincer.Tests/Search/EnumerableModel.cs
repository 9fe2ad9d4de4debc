using System.Globalization;

namespace Pincer.Tests.Search;

/// <summary>
/// A random model whose optimum follows from enumeration in decimal arithmetic. It has a few bounded integers, and may have one
/// more variable, y, which is linear and so is solved for: it may be continuous, and may lack an upper bound.
/// </summary>
internal sealed class EnumerableModel
{
    private readonly Random random;
    private readonly (int Lower, int Upper)[] ranges;
    private readonly List<Term> terms = [];
    private readonly List<Row> rows = [];
    private readonly Row objective;
    private readonly bool hasY, isYWhole;
    private readonly decimal? upperOfY;

    private EnumerableModel(Random random, (int Lower, int Upper)[] ranges, int nonlinearTerms, bool hasY, bool hasJumps)
    {
        (this.random, this.ranges, this.hasY) = (random, ranges, hasY);
        terms.AddRange(ranges.Select((_, variable) => new Term($"x{variable}", x => x[variable])));
        terms.AddRange(Enumerable.Range(0, nonlinearTerms).Select(_ => hasJumps ? JumpingTerm() : NonlinearTerm()));
        isYWhole = random.Next(3) == 0;
        upperOfY = hasY ? random.Pick<decimal?>(null, null, 7, 1000, 1e9m) : 0;
        Sign = random.Pick(1, -1);
        objective = new(Weights(random.Pick(1, 1, 0.1m, 0.01m, 1e6m)), hasY ? random.Pick(1, -1, 0.3m, -2.5m, 0) : 0, "", 0);
    }

    /// <summary>1 to minimize, and -1 to maximize.</summary>
    public int Sign { get; }

    /// <summary>
    /// How far the optimum may move when a row's decimals move in their last digits, as the rule for decimals lets them. Only a
    /// continuous y passes that on, and it matters only beside constants of many millions.
    /// </summary>
    public double Blur => isYWhole ? 0 : rows.Where(row => row.WeightOfY != 0)
        .Sum(row => 1e-13 * (double)(Math.Abs(row.Side) * Math.Abs(objective.WeightOfY / row.WeightOfY)));

    /// <summary>Up to five integers, under rows of every scale.</summary>
    public static EnumerableModel Small(Random random, int nonlinearTerms, bool hasY, bool hasJumps = false)
    {
        (int, int)[] ranges =
            [.. Enumerable.Range(0, random.Next(2, 6)).Select(_ => random.Pick((0, 1), (0, 1), (0, 4), (-2, 3), (1, 3)))];
        var model = new EnumerableModel(random, ranges, nonlinearTerms, hasY, hasJumps);
        int[] anchor = model.RandomPoint();
        for (int row = random.Next(1, 5); row > 0; row--)
            model.AddRow(random.Next(6) == 0 ? model.RandomPoint() : anchor);
        if (hasY && random.Next(2) == 0)
            model.AddBigMRow();
        return model;
    }

    /// <summary>Knapsacks in 12 to 16 binaries, whose costs follow their weights, so that the root leaves them open.</summary>
    public static EnumerableModel Knapsacks(Random random)
    {
        (int, int)[] ranges = [.. Enumerable.Repeat((0, 1), random.Pick(12, 12, 12, 13, 13, 14, 16))];
        var model = new EnumerableModel(random, ranges, 0, hasY: random.Next(3) == 0, hasJumps: false);
        decimal unit = random.Pick(1, 0.1m, 0.01m, 1000);
        Array.Clear(model.objective.Weights);
        for (int row = random.Next(2, 5); row > 0; row--)
        {
            decimal[] weights = [.. ranges.Select(_ => random.Next(5) == 0 ? 0 : unit * random.Next(5, 100))];
            string relation = random.Pick("<=", "<=", "<=", "<=", "<=", ">=", "==");
            decimal side = relation == "==" ? weights.Where(_ => random.Next(2) == 0).Sum()
                : weights.Sum() * (relation == "<=" ? 0.5m : 0.4m);
            model.rows.Add(new(weights, model.hasY ? random.Pick(0, 1, 2) : 0, relation, side));
            for (int item = 0; item < weights.Length; item++)
                model.objective.Weights[item] -= model.Sign * (weights[item] + (unit * random.Next(10)));
        }

        return model;
    }

    /// <summary>The least objective times <see cref="Sign"/>: infinite if infeasible, and minus that if unbounded.</summary>
    public double Optimum()
    {
        int[] point = [.. ranges.Select(range => range.Lower)];
        double best = double.PositiveInfinity;
        for (int carry = 0; carry < point.Length;)
        {
            best = Math.Min(best, BestAt(point));
            for (carry = 0; carry < point.Length && ++point[carry] > ranges[carry].Upper; carry++)
                point[carry] = ranges[carry].Lower;
        }

        return best;
    }

    /// <summary>The same with the bounded integers held at a solution's values.</summary>
    public double BestAt(Solution solution) => BestAt([.. ranges.Select((_, variable) => (int)solution[$"x{variable}"])]);

    public override string ToString()
    {
        IEnumerable<string> integers =
            ranges.Select((range, variable) => $"var x{variable} integer in [{range.Lower}, {range.Upper}]; ");
        string rangeOfY = upperOfY is { } upper ? $"in [0, {Show(upper)}]" : ">= 0";
        string y = hasY ? $"var y {(isYWhole ? "integer " : "")}{rangeOfY}; " : "";
        return $"{string.Concat(integers)}{y}{(Sign > 0 ? "min" : "max")} {Show(objective)}"
            + string.Concat(rows.Select(row => $"; {Show(row)} {row.Relation} {Show(row.Side)}"));
    }

    private static string Show(decimal number) => number.ToString("0.############", CultureInfo.InvariantCulture);

    private string Show(Row row)
    {
        IEnumerable<string> parts = terms.Zip(row.Weights, (term, weight) => (term.Text, Weight: weight))
            .Append((Text: "y", Weight: row.WeightOfY))
            .Where((part, position) => part.Weight != 0 || position == 0)
            .Select(part => $"{Show(part.Weight)}*{part.Text}");
        return string.Join(" + ", parts).Replace("+ -", "- ", StringComparison.Ordinal);
    }

    private double BestAt(int[] point)
    {
        (decimal lower, decimal? upper) = (0, upperOfY);
        foreach (Row row in rows)
        {
            decimal room = row.Side - Activity(row.Weights, point);
            foreach (int sign in (ReadOnlySpan<int>)[1, -1])
            {
                if (row.Relation == (sign > 0 ? ">=" : "<="))
                    continue;
                if (row.WeightOfY == 0 && sign * room < 0)
                    return double.PositiveInfinity;
                if (sign * row.WeightOfY > 0)
                    upper = Math.Min(upper ?? decimal.MaxValue, room / row.WeightOfY);
                else if (sign * row.WeightOfY < 0)
                    lower = Math.Max(lower, room / row.WeightOfY);
            }
        }

        if (isYWhole)
            (lower, upper) = (Math.Ceiling(lower), upper is null ? null : Math.Floor(upper.Value));
        if (lower > upper)
            return double.PositiveInfinity;
        decimal? y = Sign * objective.WeightOfY < 0 ? upper : lower;
        return (double?)(Sign * (Activity(objective.Weights, point) + (objective.WeightOfY * y))) ?? double.NegativeInfinity;
    }

    private decimal Activity(decimal[] weights, int[] point)
    {
        decimal total = 0;
        for (int term = 0; term < weights.Length; term++)
            total += weights[term] * terms[term].Value(point);
        return total;
    }

    private int[] RandomPoint() => [.. ranges.Select(range => random.Next(range.Lower, range.Upper + 1))];

    private decimal[] Weights(decimal unit) => [.. terms.Select(_ => random.Next(4) == 0 ? 0 : unit * random.Next(-30, 31))];

    /// <summary>A row that passes through a point, or misses it by one unit of its last digit, or leaves it room.</summary>
    private void AddRow(int[] near)
    {
        decimal unit = random.Pick(1, 1, 0.1m, 0.01m, 0.001m, 1000);
        decimal[] weights = Weights(unit);
        if (unit >= 1 && random.Next(3) == 0)
            weights[random.Next(ranges.Length)] += random.Pick(1e6m, -1e7m, 1e9m, -1e9m);

        // These divide every decimal exactly.
        decimal weightOfY = hasY ? random.Pick(0, 0, 1, -1, 2, -0.5m, 0.1m, -4) : 0;
        decimal side = Activity(weights, near) + (weightOfY * random.Next(5)) + (unit * random.Pick(0, 0, 0, 1, -1, 7, -7));
        rows.Add(new(weights, weightOfY, random.Pick("<=", "<=", ">=", ">=", "=="), side));
    }

    private void AddBigMRow()
    {
        var weights = new decimal[terms.Count];
        weights[random.Next(ranges.Length)] = -random.Pick(1e3m, 1e6m, 1e8m, 1e9m);
        rows.Add(new(weights, 1, "<=", 0));
    }

    private Term NonlinearTerm()
    {
        (int a, int b, int c) = (random.Next(ranges.Length), random.Next(ranges.Length), random.Next(ranges.Length));
        return random.Pick<Term>(
            new($"x{a}*x{b}", x => x[a] * x[b]),
            new($"x{a}*x{b}*x{c}", x => x[a] * x[b] * x[c]),
            new($"x{a}^3", x => x[a] * x[a] * x[a]),
            new($"(x{a} - 0.3*x{b})^2", x => (x[a] - (0.3m * x[b])) * (x[a] - (0.3m * x[b]))),
            new($"(x{a} + x{b} - 1)*(x{c} - 0.5)", x => (x[a] + x[b] - 1) * (x[c] - 0.5m)),
            new($"abs(x{a} - x{b} + 0.5)", x => Math.Abs(x[a] - x[b] + 0.5m)),
            new($"max(x{a}, 2*x{b}, 1 - x{c})", x => Math.Max(Math.Max(x[a], 2 * x[b]), 1 - x[c])),
            new($"min(x{a}, x{b}*x{c})", x => Math.Min(x[a], x[b] * x[c])));
    }

    private Term JumpingTerm()
    {
        (int a, int b, int c) = (random.Next(ranges.Length), random.Next(ranges.Length), random.Next(ranges.Length));
        return random.Pick<Term>(
            new($"if(x{a} >= x{b}, x{c}, 2)", x => x[a] >= x[b] ? x[c] : 2),
            new($"if(x{a} + x{b} > 1.5, x{c}^2, -x{a})", x => x[a] + x[b] > 1.5m ? x[c] * x[c] : -x[a]),
            new($"floor((x{a} + x{b})/2)", x => Math.Floor((x[a] + x[b]) / 2m)),
            new($"ceil(0.25x{a} - 0.5x{b})", x => Math.Ceiling((0.25m * x[a]) - (0.5m * x[b]))),
            new($"mod(x{a} + 2x{b} + 6, 3)", x => (x[a] + (2 * x[b]) + 6) % 3),
            new($"sign(x{a} - x{b})", x => Math.Sign(x[a] - x[b])));
    }

    private sealed record Term(string Text, Func<int[], decimal> Value);

    private sealed record Row(decimal[] Weights, decimal WeightOfY, string Relation, decimal Side);
}
