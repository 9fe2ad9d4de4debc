using System.Text;
using Pincer.Cli.Plots;

namespace Pincer.Cli.Reports;

/// <summary>A sweep, and where its rows and its picture go.</summary>
internal sealed record SweepReport(SweepCases Cases, SolverOptions Options)
{
    private const int MostDiagnostics = 20;

    /// <summary>Where to save the rows, instead of printing them.</summary>
    public string? Sheet { get; init; }

    public string? Plot { get; init; }

    /// <summary>Whether printed rows are a table for people, and not CSV.</summary>
    public bool AsTable { get; init; }

    /// <summary>Returns success only if every case is optimal.</summary>
    /// <exception cref="FormulaException">The names do not fit the model.</exception>
    public int Run(Terminal terminal, Problem problem)
    {
        IEnumerable<Solution> solutions = problem.Sweep(Cases, Options, terminal.Interrupts.Begin());
        DiagnosticReport.Write(terminal, Cases.Warnings, null);
        var rows = new SweepRows(Cases, isForPeople: AsTable && Sheet is null);
        List<double> optima = [];
        using (var progress = new ProgressLine(terminal))
            Write(terminal, progress, rows.Of(Watch(terminal, progress, solutions, optima)));
        terminal.Output.Flush();
        if (rows.HasLeftOut)
            terminal.Error.WriteLine("warning: some cases have more variables than the first, and those are left out");
        if (optima.Count < Cases.Count && !terminal.IsOutputLost)
            terminal.Error.WriteLine($"cancelled after {Numbers.Whole(optima.Count)} of {Numbers.Count(Cases.Count, "case")}");
        if (Plot is not null && optima.Count > 0)
            SweepPlot.Save(Plot, Cases, optima);
        return optima.Count(double.IsFinite) == Cases.Count ? ExitCode.Success : ExitCode.NotOptimal;
    }

    private void Write(Terminal terminal, ProgressLine progress, IEnumerable<string[]> rows)
    {
        if (Sheet is not null)
        {
            StringBuilder sheet = rows.Aggregate(new StringBuilder(), (text, row) => text.AppendJoin(',', row).Append("\r\n"));
            if (sheet.Length > 0)
                Csv.Save(Sheet, sheet.ToString());
        }
        else if (AsTable)
        {
            List<string[]> all = [.. rows];
            var table = new Table(all.FirstOrDefault([]));
            all.Skip(1).ToList().ForEach(table.Add);
            progress.Erase();
            table.Write(terminal.Output, terminal.OutputPalette, isSetOff: false);
        }
        else
        {
            foreach (string[] row in rows.TakeWhile(_ => !terminal.IsOutputLost))
            {
                if (terminal.OutputIsScreen)
                    progress.Erase();
                terminal.Output.WriteLine(string.Join(',', row));
                terminal.Output.Flush();
            }
        }
    }

    /// <summary>Passes the solutions on, noting each optimum and showing progress and what a row has no room for.</summary>
    private IEnumerable<Solution> Watch(
        Terminal terminal, ProgressLine progress, IEnumerable<Solution> solutions, List<double> optima)
    {
        // A thousand cases may share one cause.
        var told = new HashSet<string>();
        foreach (Solution solution in solutions)
        {
            foreach (Diagnostic news in solution.Errors.Concat(solution.Warnings))
            {
                if (told.Count == MostDiagnostics || !told.Add(news.Message))
                    continue;
                progress.Erase();
                string message = news.IsWarning ? news.Message : $"in case {Numbers.Whole(optima.Count + 1)}, {news.Message}";
                DiagnosticReport.Write(terminal, [news with { Message = message }], null);
            }

            optima.Add(solution.Status == SolutionStatus.Optimal ? solution.Objective : double.NaN);
            yield return solution;
            progress.Show($"{Numbers.Whole(optima.Count)} of {Numbers.Count(Cases.Count, "case")}");
        }
    }
}
