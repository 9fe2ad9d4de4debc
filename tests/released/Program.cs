// Uses only the released surface, in the ways that a new overload or a new meaning could break. It must keep compiling, and keep
// printing printed.txt.
using System.Globalization;
using Pincer;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
Formula x = Formula.Variable("x"), y = Formula.Variable("y"), u = Formula.Variable("u", 0, 2);

Show(() => (2 * x) + (x * 2L) - (1.5f / y) + (y / (byte)4) - (3 - u) + (x + 'a'));
Show(() => x.Pow(2) + x.Pow(0.5) + x.Pow(y) + Formula.Call("atan2", y, 1) + Formula.Sum(x, 2) + Formula.Max([x, y]));
Show(() => new[] { x, y }.Select(x.Pow).Aggregate((left, right) => left * right));
Show(() => Formula.Variable("x", []) + Formula.Variable("w[ \"AAPL\" ]"));
Show(() => Formula.Variable("x", null!));
Show(() => x + double.NaN);
Show(() => x * null!);
Show(() => (1 <= x).Named("low") + "; " + x.EqualTo(2).Name);
Show(() => Formula.Parse("x^2", null).Differentiate("x"));

Problem line = Problem.Parse("param t[]; param cap = 9; var a; let twice = 2a; minimize sum((a - t[i])^2 for i in 1..len(t))");
Show(() => line.Solve().Status + " " + string.Join(' ', line.Parameters));
Show(() => line.WithParameter("t", [1, 2, 6]).Solve()["twice"]);
Show(() => line.WithParameter("t", []).Variables.Count);
Show(() => line.WithParameter(name: "t", values: new[] { 1.0, 5 }).WithParameter("t[2]", 7).Solve().Array("t")[1]);
Show(() => line.WithParameter("t", [4]).WithParameter("a", 1).Solve().Objective);
Show(() => line.WithParameter("typo", 1));
Show(() => line.WithParameter(null!, 1));

Problem fit =
    line.WithParameter("t", [1, 2, 6]).SubjectTo(Formula.Variable("a") <= Formula.Variable("cap")).SubjectTo("twice <= 5");
Solution solution =
    fit.WithStart("a", 1).WithStart(new Dictionary<string, double> { ["a"] = 2 }).Solve(new() { Tolerance = 1e-9 });
Show(() => solution["a"]);
Show(() => string.Join("; ", solution.Constraints.Select(row => row.Name)));
Show(() => fit.Text!.ReplaceLineEndings(" "));
Show(() => string.Join("; ", fit.Check().Statements.Skip(5)));
Show(() => fit.WithParameter("cap", 1).Solve(new SolverOptions { Start = solution }).Evaluate(Formula.Variable("twice")));
Show(() => solution["nothing"]);
Show(() => solution[null!]);
Show(() => fit.SubjectTo(y <= 1));
Show(() => fit.SubjectTo("a <="));
Show(() => fit.SubjectTo("b <= 1"));
Show(() => fit.SubjectTo("b = 2a").SubjectTo("b <= 1").Solve()["a"]);
Show(() => fit.SubjectTo().SubjectTo([]).Variables.Count);
Show(() => fit.WithStart("b", 1));
Show(() => fit.WithStart("a", double.NaN));
Show(() => fit.WithStart(null!, 1));
Show(() => Problem.Parse("var x[1..3]; minimize sum(x)").SubjectTo(x >= 1).Solve().Objective);

Problem built = Problem.Maximize(x + y + u).SubjectTo((x * x) + (y * y) <= 2, u <= 1).SubjectTo("top: x <= 9");
Show(() => built.Solve() is var best ? $"{best.Status} {best.Guarantee} {best.Objective:F4} {best.Array("u")[0]:F4}" : "");
Show(() => string.Join(' ', built.Variables) + " " + (built.Text is null) + " " + built.Parameters.Count);
Show(() => built.WithParameter("x", 0).Solve()["y"]);
Show(() => built.WithParameter("z", 0));
Show(() => built.WithParameter("x", double.NaN));
Show(() => built.Sweep(SweepCases.Over("x", [0, 1])).Last().Objective);

ReadOptions reading = new ReadOptions().WithParameter("y", 3).WithParameter("c", [1, 2]);
Show(() => Problem.Parse("param c[]; var x, y; minimize (x - c[2]*y)^2", reading).Solve()["x"]);
Show(() => Problem.Parse("param c[]; minimize (x - c[2]*y)^2", reading).Solve()["y"]);
Show(() => Problem.Parse("minimize x^2", null).Solve(null).Status);
Show(() => reading == (reading with { }));

static void Show(Func<object> result)
{
    try
    {
        object value = result();
        Console.WriteLine(value is double number ? $"{number:F4}" : value);
    }
    catch (Exception fault)
    {
        Console.WriteLine(fault is FormulaException refusal ? refusal.Diagnostics[0].Code : fault.GetType().Name);
    }
}
