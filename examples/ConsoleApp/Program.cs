// Three ways to use the library: a model with data from memory, a model built with operators, and a formula on its own.
using Pincer;

// An efficient frontier. The model is read once, and each solve starts from the answer before.
Problem portfolio = Problem.Parse("""
    param mean[]
    param cov[,]
    param cap = 0.04
    param n = len(mean)
    var w[1..n] >= 0
    maximize dot(mean, w)
    invested: sum(w) == 1
    risk: sum(cov[i,j]*w[i]*w[j] for i in 1..n for j in 1..n) <= cap
    """)
    .WithParameter("mean", [0.03, 0.07, 0.11])
    .WithParameter("cov", new[,] { { 0.004, 0.001, 0 }, { 0.001, 0.03, 0.012 }, { 0, 0.012, 0.09 } });

Console.WriteLine("variance  return  weights");
Solution? last = null;
foreach (double cap in new[] { 0.005, 0.01, 0.02, 0.04 })
{
    last = Optimal(portfolio.WithParameter("cap", cap).Solve(new SolverOptions { Start = last }));
    Console.WriteLine($"{cap,8:F3}  {last.Objective:F4}  {string.Join(' ', last.Array("w").Select(weight => $"{weight:F3}"))}");
}

// The smallest circle round some towns.
(double East, double North)[] towns = [(0, 0), (6, 0), (0, 8), (2, 3)];
Formula x = Formula.Variable("x"), y = Formula.Variable("y"), radius = Formula.Variable("radius");
Solution circle = Optimal(Problem.Minimize(radius)
    .SubjectTo(towns.Select(town => Formula.Norm(x - town.East, y - town.North) <= radius))
    .Solve());
Console.WriteLine(
    $"\ncircle at ({circle["x"]:F3}, {circle["y"]:F3}) with radius {circle.Objective:F3}; guarantee: {circle.Guarantee}");

// Derivatives, as formulas and as numbers.
Formula formula = Formula.Parse("x^2*y + sin(y)");
double[] gradient = formula.Compile("x", "y").Gradient([3, 0]);
Console.WriteLine($"\nd/dy {formula} = {formula.Differentiate("y")}; the gradient at (3, 0) is ({string.Join(", ", gradient)})");

static Solution Optimal(Solution solution) =>
    solution.Status == SolutionStatus.Optimal ? solution : throw new InvalidOperationException(solution.Message);
