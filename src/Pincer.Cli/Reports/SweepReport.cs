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

    /// <summary>The column along the bottom of the plot; by default the first name.</summary>
    public string? Across { get; init; }

    /// <summary>The columns to draw against it; by default the objective and the scalar <c>let</c>s.</summary>
    public string[] Heights { get; init; } = [];

    /// <summary>Whether printed rows are a table for people, and not CSV.</summary>
    public bool AsTable { get; init; }

    /// <summary>Returns success only if every case is optimal.</summary>
    /// <exception cref="FormulaException">The names do not fit the model.</exception>
    public int Run(Terminal terminal, Problem problem, CancellationToken cancellation)
    {
        IEnumerable<Solution> solutions = problem.Sweep(Cases, Options, cancellation);
        SweepPlot? plot = Plot is null ? null : new SweepPlot(Cases, Across, Heights);
        plot?.Check(problem);
        DiagnosticReport.Write(terminal, Cases.Warnings, null);
        var rows = new SweepRows(Cases, isForPeople: AsTable && Sheet is null);
        var tally = new Tally(plot);
        using (var progress = new ProgressLine(terminal))
            Write(terminal, progress, rows.Of(Watch(terminal, progress, solutions, tally)));
        terminal.Output.Flush();
        if (rows.HasLeftOut)
            terminal.Error.WriteLine("warning: some cases have more variables than the first, and those are left out");
        if (tally.Ended < Cases.Count && !terminal.IsOutputLost)
            terminal.Error.WriteLine($"cancelled after {Numbers.Whole(tally.Ended)} of {Numbers.Count(Cases.Count, "case")}");
        if (Plot is not null && tally.Ended > 0)
            plot!.Save(Plot);
        return tally.Optimal == Cases.Count ? ExitCode.Success : ExitCode.NotOptimal;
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
            table.Write(terminal, isSetOff: false);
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

    /// <summary>Passes the solutions on, counting them and showing progress and what a row has no room for.</summary>
    private IEnumerable<Solution> Watch(
        Terminal terminal, ProgressLine progress, IEnumerable<Solution> solutions, Tally tally)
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
                string message = news.IsWarning ? news.Message : $"in case {Numbers.Whole(tally.Ended + 1)}, {news.Message}";
                DiagnosticReport.Write(terminal, [news with { Message = message }], null);
            }

            tally.Add(solution);
            yield return solution;
            progress.Show($"{Numbers.Whole(tally.Ended)} of {Numbers.Count(Cases.Count, "case")}");
        }
    }

    private sealed class Tally(SweepPlot? plot)
    {
        public int Ended { get; private set; }

        public int Optimal { get; private set; }

        public void Add(Solution solution)
        {
            Ended++;
            Optimal += solution.Status == SolutionStatus.Optimal ? 1 : 0;
            plot?.Add(solution);
        }
    }
}
