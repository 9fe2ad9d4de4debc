namespace Pincer.Cli.Reports;

/// <summary>
/// A solution's values as people see them, in every report and picture alike: in natural order, and with 0 for a value such as
/// 2e-09 wherever 0 is as feasible and as good. JSON and sheets keep the values as they are.
/// </summary>
internal sealed class ShownAnswer
{
    private const double Negligible = 1e-6;
    private const int MostTriedSingly = 6;

    private readonly double[] point;
    private readonly HashSet<string>? zeroed;

    public ShownAnswer(Solution solution)
    {
        Solution = solution;
        Names = solution.HasPoint ? NaturalOrder.Variables(solution.Problem) : [];
        point = new double[Names.Length];
        bool hasNegligible = false;
        for (int index = 0; index < point.Length; index++)
        {
            point[index] = solution.Variables[solution.Problem.Variables[index]];
            hasNegligible |= IsNegligible(point[index]);
        }

        if (hasNegligible && solution.Status == SolutionStatus.Optimal)
            zeroed = Zeroed();
    }

    public Solution Solution { get; }

    /// <summary>The variables.</summary>
    public string[] Names { get; }

    /// <summary>The objective, or 0 where the bracket cannot tell it from that.</summary>
    public double Objective =>
        Solution is { Lower: <= 0, Upper: >= 0 } && IsNegligible(Solution.Objective) ? 0 : Solution.Objective;

    public double this[string variable] => zeroed?.Contains(variable) == true ? 0 : Solution.Variables[variable];

    /// <summary>The variables that are no part of an array.</summary>
    public string[] Scalars => Solution.VariableArrays.Count == 0 ? Names : Array.FindAll(Names, name => name[^1] != ']');

    /// <summary>The arrays of variables, and then those of <c>let</c>s.</summary>
    public ShownArray[] Arrays()
    {
        IEnumerable<SolutionArray> variables = Solution.Problem.HasUndeclaredVariables
            ? Solution.VariableArrays.OrderBy(array => array.Name, Comparer<string>.Create(NaturalOrder.Compare))
            : Solution.VariableArrays;
        return [.. variables.Concat(Solution.Arrays).Where(array => array.Elements.Count > 0).Select(Show)];
    }

    public ShownArray Show(SolutionArray array) => new(
        array.Name,
        array.IsVariable,
        [.. array.Elements.Keys.Select(array.Indices)],
        [.. array.Elements.Select(element => zeroed?.Contains(element.Key) == true ? 0 : element.Value)]);

    /// <summary>"x = 2  y = 1", and past <paramref name="most"/> names how many are left. Of many, zeros are left out.</summary>
    public string OnOneLine(int most)
    {
        string[] telling = Names.Length > most ? Array.FindAll(Names, name => this[name] != 0) : Names;
        string rest = telling.Length > most ? $"  ... {Numbers.Whole(Names.Length - most)} more"
            : telling.Length == Names.Length ? ""
            : telling.Length == 0 ? $"all {Numbers.Whole(Names.Length)} variables are 0"
            : $"  and {Numbers.Count(Names.Length - telling.Length, "zero")}";
        return string.Join("  ", telling.Take(most).Select(name => name + " = " + Numbers.Value(this[name]))) + rest;
    }

    private static bool IsNegligible(double value) => value != 0 && Math.Abs(value) < Negligible;

    private HashSet<string> Zeroed()
    {
        Problem problem = Solution.Problem;
        int[] candidates = [.. Enumerable.Range(0, point.Length)
            .Where(index => IsNegligible(point[index]) && problem.Bounds(problem.Variables[index]) is ( <= 0, >= 0))];
        IEnumerable<int> accepted = TryZero(candidates) ? candidates
            : candidates.Length <= MostTriedSingly ? candidates.Where(index => TryZero([index]))
            : [];
        return [.. accepted.Select(index => problem.Variables[index])];
    }

    private bool TryZero(int[] variables)
    {
        double[] trial = [.. point];
        Array.ForEach(variables, index => trial[index] = 0);
        (double objective, double[] slacks) = Solution.Problem.Evaluate(trial);
        double loss = Solution.Problem.IsMaximization ? Solution.Objective - objective : objective - Solution.Objective;
        bool holds = Solution.Constraints.Zip(slacks).All(row => row.First.IsEquality
            ? Math.Abs(row.Second) <= Math.Abs(row.First.Slack)
            : row.Second >= Math.Min(row.First.Slack, 0));
        bool isAsGood = holds && loss <= Solution.Upper - Solution.Lower;
        if (isAsGood)
            trial.CopyTo(point, 0);
        return isAsGood;
    }
}
