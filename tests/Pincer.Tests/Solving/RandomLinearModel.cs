using System.Globalization;

namespace Pincer.Tests.Solving;

/// <summary>
/// A linear model with decimal data and a planted optimum: the costs are made from multipliers that prove the point optimal. The
/// arithmetic is in decimals, so it is exact.
/// </summary>
internal sealed class RandomLinearModel
{
    private readonly decimal[][] rows;
    private readonly string[] relations;
    private readonly string[] bounds;

    public RandomLinearModel(int seed, int columns, int rowCount, bool hasTies)
    {
        var random = new Random(seed);
        decimal Positive() => hasTies && random.Next(3) == 0 ? 0 : random.Next(1, 60) / 10m;
        decimal[] point = new decimal[columns];
        (Costs, bounds) = (new decimal[columns], new string[columns]);
        for (int column = 0; column < columns; column++)
        {
            int kind = random.Next(6);
            point[column] = kind <= 1 ? 0 : kind == 2 ? 8 : Positive();
            Costs[column] = kind <= 1 ? Positive() : kind == 2 ? -Positive() : 0;
            bounds[column] = kind == 2 ? "in [0, 8]" : kind == 5 && column < rowCount / 3 ? "" : ">= 0";
        }
        (rows, relations, Sides) = (new decimal[rowCount][], new string[rowCount], new decimal[rowCount]);
        for (int row = 0; row < rowCount; row++)
        {
            rows[row] = [.. point.Select((_, column) =>
                column == row % columns || random.Next(columns) < 3 ? random.Next(1, 40) / 10m * (random.Next(3) - 0.5m) : 0)];
            int kind = random.Next(8);
            relations[row] = kind == 0 ? "==" : "<=";
            Sides[row] = rows[row].Zip(point, (entry, value) => entry * value).Sum() + (kind > 5 ? Positive() : 0);
            decimal multiplier = kind > 5 ? 0 : Positive();
            for (int column = 0; column < columns; column++)
                Costs[column] -= multiplier * rows[row][column];
        }
        Optimum = (double)Costs.Zip(point, (cost, value) => cost * value).Sum();
    }

    public decimal[] Costs { get; }

    public decimal[] Sides { get; }

    public double Optimum { get; }

    public Problem ToProblem(int sign = 1) => Problem.Parse(string.Join('\n', [
        .. bounds.Select((bound, column) => $"var x{column} {bound}"),
        (sign > 0 ? "min " : "max ") + Sum([.. Costs.Select(cost => sign * cost)]),
        .. rows.Select((row, index) => string.Create(
            CultureInfo.InvariantCulture, $"c{index}: {Sum(row)} {relations[index]} {Sides[index]}")),
    ]));

    private static string Sum(decimal[] entries) => "0 + " + string.Join(" + ", entries
        .Index()
        .Where(entry => entry.Item != 0 || entry.Index == 0)
        .Select(entry => string.Create(CultureInfo.InvariantCulture, $"({entry.Item})*x{entry.Index}")));
}
