using System.CommandLine;
using System.Text;
using Pincer.Cli.Plots;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Commands;

/// <summary>The flags of a sweep and the sweep itself, which the command line and the REPL share.</summary>
internal sealed class SweepFlags
{
    private readonly Option<string[]> over = new("--over")
    {
        HelpName = "RANGE",
        Description = $"{SweepRanges.Forms}; several make a grid",
    };

    private readonly Option<string> output = new("--output") { HelpName = "FILE.csv", Description = "Save the rows instead of printing them" };
    private readonly Option<string> plot = new("--plot") { HelpName = "FILE.svg", Description = "Draw the optimum against the first name" };
    private readonly MethodFlags method;

    public SweepFlags(Command command)
    {
        command.Options.Add(over);
        command.Options.Add(output);
        command.Options.Add(plot);
        method = new MethodFlags(command);
    }

    /// <summary>The cases of <c>--over</c>, after those of any ranges that were given without it.</summary>
    public SweepCases Cases(ParseResult parsed, params string[] ranges) => SweepRanges.Read([.. ranges, .. parsed.GetValue(over) ?? []]);

    /// <summary>Returns success only if every case is optimal.</summary>
    /// <exception cref="FormulaException">The model cannot be built for any case.</exception>
    public int Run(ParseResult parsed, Terminal terminal, Problem problem, SweepCases cases, bool asTable)
    {
        (string? sheet, string? picture) = (ResultFlags.Destination(output, parsed), ResultFlags.Destination(plot, parsed));
        IEnumerable<Solution> solutions = problem.Sweep(cases, method.Read(parsed), terminal.Interrupts.Begin());
        var saved = new StringBuilder();
        var table = new List<string[]>();
        List<double> optima = [];
        using (var progress = new ProgressLine(terminal))
        {
            foreach (string[] row in new SweepRows(cases, asTable && sheet is null).Of(Watch(solutions, progress)))
            {
                if (sheet is not null)
                    saved.AppendJoin(',', row).Append("\r\n");
                else if (asTable)
                    table.Add(row);
                else
                    Print(row, progress);
            }
        }

        if (table.Count > 0)
            SweepRows.AsTable(table).Write(terminal.Output, terminal.OutputPalette);
        terminal.Output.Flush();
        if (optima.Count < cases.Count)
            terminal.Error.WriteLine($"cancelled after {Numbers.Whole(optima.Count)} of {Numbers.Count(cases.Count, "case")}");
        if (sheet is not null && optima.Count > 0)
            Csv.Save(sheet, saved.ToString());
        if (picture is not null && optima.Count > 0)
            SweepPlot.Save(picture, cases, optima);
        return optima.Count(double.IsFinite) == cases.Count ? ExitCode.Success : ExitCode.NotOptimal;

        void Print(string[] row, ProgressLine progress)
        {
            if (terminal.OutputIsScreen)
                progress.Erase();
            terminal.Output.WriteLine(string.Join(',', row));
            terminal.Output.Flush();
        }

        IEnumerable<Solution> Watch(IEnumerable<Solution> all, ProgressLine progress)
        {
            var told = new HashSet<string>();
            foreach (Solution solution in all)
            {
                // The row has no room for a cause, and a thousand cases may share one.
                Diagnostic[] news = [.. solution.Errors.Concat(solution.Warnings).Where(one => told.Count < 20 && told.Add(one.Message))];
                if (news.Length > 0)
                    progress.Erase();
                DiagnosticReport.Write(terminal, news, "case " + Numbers.Whole(optima.Count + 1));
                optima.Add(solution.Status == SolutionStatus.Optimal ? solution.Objective : double.NaN);
                yield return solution;
                progress.Show($"{Numbers.Whole(optima.Count)} of {Numbers.Count(cases.Count, "case")}");
            }
        }
    }
}
