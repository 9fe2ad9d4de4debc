using Pincer.Expressions;
using Pincer.Facade;
using Pincer.Facade.Json;
using Pincer.Formats;
using Pincer.Symbolic;

namespace Pincer;

public sealed partial class Solution
{
    // What modelling tools commonly take for feasible.
    private const double FeasibleResidual = 1e-6;

    /// <summary>A formula in the problem's variables, parameters and <c>let</c>s, at the point; NaN if undefined.</summary>
    /// <exception cref="KeyNotFoundException">The formula has a variable that the problem lacks.</exception>
    /// <exception cref="InvalidOperationException">There is no point.</exception>
    public double Evaluate(Formula formula)
    {
        ArgumentNullException.ThrowIfNull(formula);
        var list = new TermList([formula.Term]);
        (Graph graph, int node) = list.ToGraph();
        var evaluator = new GraphEvaluator(graph);
        evaluator.Evaluate([.. list.Names.Select(name => this[name])]);
        return evaluator[node];
    }

    /// <summary>
    /// The line of JSON that <c>pincer solve --json</c> prints, without its line end. Its <c>file</c> is null, as is every number
    /// that is unknown or infinite.
    /// </summary>
    public string ToJson() => JsonReport.Of(Outcome.Of(null, this));

    /// <summary>
    /// Writes the answer to a <c>.nl</c> file as the <c>.sol</c> file that AMPL, Pyomo and JuMP read. Each dual is the
    /// objective's slope by its constraint's right side or by its bound, as Ipopt's are.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// The problem was not loaded from a <c>.nl</c> file, or has had constraints added.
    /// </exception>
    public void WriteSol(TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(writer);
        NlFile source = Problem.Nl ?? throw new InvalidOperationException("Only the problem in a .nl file has a .sol file.");
        string grade = Guarantee == Guarantee.None ? "" : $", {Guarantee}";
        string verdict = $"{Status}{grade}".ToLowerInvariant();

        // JuMP tells a time limit by these very words.
        bool isInTime = Status != SolutionStatus.Limit || !Message.Contains("time limit", StringComparison.Ordinal);
        if (!isInTime && Violation == 0 && Residual <= FeasibleResidual)
            verdict += "; time limit, feasible solution";
        SolFile.Write(writer, source, Status, $"Pincer: {verdict}; {Message}", result.Point, result.Multipliers);
        if (Status is not (SolutionStatus.Infeasible or SolutionStatus.Unbounded) && instance?.Model.Graph.HasChoices == false
            && result is { Point: { } point, Multipliers: { } multipliers } && multipliers.All(double.IsFinite))
        {
            (double[] lower, double[] upper) = BoundDuals.Of(instance.Model, point, multipliers);
            SolFile.WriteBoundDuals(writer, source, lower, upper);
        }
    }
}
