// Four ways to use the library: a plan from the program's own records, the program's own code as a formula, a model built with
// operators and solved again and again, and a formula on its own.
using Pincer;

// Whole batches, from records in memory.
Product[] products =
[
    new("table, oak", Profit: 80, Hours: new() { ["saw"] = 9, ["paint"] = 1 }),
    new("chair", Profit: 50, Hours: new() { ["saw"] = 5, ["paint"] = 1 }),
    new("shelf", Profit: 20, Hours: new() { ["paint"] = 1 }),
];
var capacity = new Dictionary<string, double> { ["saw"] = 45, ["paint"] = 6 };
var hours = products.SelectMany(product => product.Hours, (product, use) => (Key: (use.Key, product.Name), use.Value))
    .ToDictionary();

Solution plan = Optimal(Problem.Parse("""
    set Products, Machines
    param profit[Products], capacity[Machines]
    param hours[Machines, Products] default 0
    var make[Products] integer >= 0
    maximize dot(profit, make)
    load: dot(hours[m, :], make) <= capacity[m] for m in Machines
    """)
    .WithSet("Products", products.Select(product => product.Name))
    .WithSet("Machines", capacity.Keys)
    .WithParameter("profit", products.ToDictionary(product => product.Name, product => product.Profit))
    .WithParameter("capacity", capacity)
    .WithParameter("hours", hours)
    .Solve());
Console.WriteLine($"profit {plan.Objective}, {plan.Guarantee}; hours left for painting: {plan.Constraint("load[paint]").Slack}");
foreach ((string product, double batches) in plan.ByLabel("make"))
    Console.WriteLine($"  {batches} x {product}");

// Nothing is known of a delegate but its values, so the answer is graded local.
ReadOptions host = new ReadOptions().WithFunction("fuel", FuelForTrip).WithParameter("wage", 25);
Solution trip = Optimal(Problem.Parse("var speed in [1, 50]; minimize fuel(speed) + wage*100/speed", host).Solve());
Console.WriteLine($"\nbest speed {trip["speed"]:F3}, {trip.Guarantee}");

// The smallest circle round some towns, one of which moves. Each solve starts from the answer before.
Formula x = Formula.Variable("x"), y = Formula.Variable("y"), radius = Formula.Variable("radius");
(Formula East, Formula North)[] towns = [(0, 0), (6, 0), (0, Formula.Parameter("north")), (2, 3)];
Problem circle = Problem.Minimize(radius).SubjectTo(towns.Select(town => Formula.Norm(x - town.East, y - town.North) <= radius));
Console.WriteLine();
Solution? last = null;
foreach (double north in new[] { 8, 11.25 })
{
    last = Optimal(circle.WithParameter("north", north).Solve(new SolverOptions { Start = last }));
    Console.WriteLine($"circle at ({last[x]:F3}, {last[y]:F3}) with radius {last[radius]:F3}, {last.Guarantee}");
}

// Derivatives, as formulas and as numbers.
Formula formula = Formula.Parse("x^2*y + sin(y)");
double[] gradient = formula.Compile("x", "y").Gradient([3, 0]);
Console.WriteLine($"\nd/dy {formula} = {formula.Differentiate("y")}; the gradient at (3, 0) is ({string.Join(", ", gradient)})");

// A hundred legs, in each of which the drag grows with the square of the speed.
static double FuelForTrip(double speed)
{
    double fuel = 0;
    for (int leg = 0; leg < 100; leg++)
        fuel += 0.0125 * speed * speed;
    return fuel;
}

static Solution Optimal(Solution solution) =>
    solution.Status == SolutionStatus.Optimal ? solution : throw new InvalidOperationException(solution.Message);

internal sealed record Product(string Name, decimal Profit, Dictionary<string, double> Hours);
