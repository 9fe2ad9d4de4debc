using Pincer.Facade;
using Pincer.Facade.Building;
using Pincer.Modeling;

namespace Pincer;

public sealed partial class Problem
{
    /// <summary>
    /// Solves the problem for each case, as by <see cref="WithParameter(string, double)"/>, on all threads and starting from a
    /// neighbour's answer. The solutions come in order as they are ready, and are the same at any number of threads.
    /// </summary>
    /// <param name="cases">A case whose values do not fit the model ends as <see cref="SolutionStatus.Invalid"/>.</param>
    /// <param name="options">The time limit is for each case. No progress is reported: count the solutions.</param>
    /// <param name="cancellationToken">Ends the sequence early, without the cases that were under way.</param>
    /// <exception cref="FormulaException">
    /// A name is no scalar parameter or variable, or a parameter is left without a value.
    /// </exception>
    /// <exception cref="ArgumentException">The options fail <see cref="SolverOptions.Validate"/>.</exception>
    public IEnumerable<Solution> Sweep(
        SweepCases cases, SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(cases);
        options ??= new SolverOptions();
        options.Validate();
        if (cases.LabelName is { } label && Parameters.Contains(label))
            throw new FormulaException([new Diagnostic("P803", $"the column of the parameter `{label}` holds no numbers")]);
        if (cases.Count > 0)
        {
            Preparation first = Prepare(Array.ConvertAll(cases.Values(0), value => double.IsFinite(value) ? value : 0));
            first.CheckNames(new(options.TimeLimit, cancellationToken));
            options = first.NeedsOneThread() ? options with { Threads = 1 } : options;
        }

        return Sweeper.Run(cases, Case, options with { Progress = null }, cancellationToken);

        Problem Case(int index) => new(
            cases.Faults(index) is { } fault ? new(preparation.Recipe) { Refusal = fault } : Prepare(cases.Values(index)));

        Preparation Prepare(double[] values)
        {
            Preparation changed = preparation;
            for (int column = 0; column < values.Length; column++)
                changed = changed.WithUnchecked(cases.Names[column], ParameterValue.Of(values[column]));
            return changed;
        }
    }

    /// <summary>The parameters and variables, without indices; while a parameter has no value, every word of the text.</summary>
    internal HashSet<string> SettableNames()
    {
        try
        {
            return [.. Parameters, .. Model.Variables.Blocks.Select(block => block.Name.Split('[')[0])];
        }
        catch (FormulaException)
        {
            return [.. Syntax.SyntaxTree.Parse(Text ?? "", null, ModelLimits.Default, default).Words.Select(word => word.Text)];
        }
    }
}
