using System.Diagnostics;
using System.Globalization;
using Pincer.Cli.Files;
using Pincer.Cli.Reports;

namespace Pincer.Cli.Ampl;

/// <summary><c>pincer STUB -AMPL</c> and <c>pincer -v</c>: the calls that AMPL, Pyomo and JuMP make of a solver.</summary>
internal static class AmplMode
{
    public static bool IsAsked(string[] arguments) => arguments is ["-v"] or [_, "-AMPL", ..];

    /// <summary>Succeeds whenever a <c>.sol</c> file is written, since that is where the caller looks for the status.</summary>
    /// <param name="arguments">Such as <see cref="IsAsked"/> accepts.</param>
    /// <param name="settings">The value of <c>pincer_options</c>.</param>
    /// <param name="terminal">Where the solver's log goes.</param>
    /// <exception cref="UsageException">An option is wrong, or the <c>.sol</c> file cannot be written.</exception>
    public static int Run(string[] arguments, string? settings, Terminal terminal)
    {
        if (arguments is ["-v"])
        {
            terminal.Output.WriteLine("Pincer " + typeof(AmplMode).Assembly.GetName().Version!.ToString(3));
            return ExitCode.Success;
        }

        SolverOptions options = AmplOptions.Read(settings, arguments[2..]);
        string model = arguments[0].EndsWith(".nl", StringComparison.OrdinalIgnoreCase) ? arguments[0] : arguments[0] + ".nl";
        string answer = Path.ChangeExtension(model, ".sol");
        long began = Stopwatch.GetTimestamp();
        Problem problem;
        try
        {
            problem = Problem.Load(model);
        }
        catch (FormulaException fault)
        {
            DiagnosticReport.Write(terminal, fault.Diagnostics, model);
            return ExitCode.BadInput;
        }

        OutputFile.Check(answer);
        OutputFile.CheckApart([answer], [model]);
        TimeSpan? left = options.TimeLimit - Stopwatch.GetElapsedTime(began);
        options = options with { TimeLimit = left < TimeSpan.Zero ? TimeSpan.Zero : left };
        Solution solution = problem.Solve(options, terminal.Interrupts.Begin());
        DiagnosticReport.Write(terminal, [.. solution.Errors, .. solution.Warnings], model);
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        solution.WriteSol(text);
        OutputFile.Write(answer, text.ToString());
        string claims = string.Join("; ", Headline.Claims(solution, digits: 10));
        terminal.Output.WriteLine(Headline.Verdict(solution, terminal.OutputPalette) + ": " + SafeText.Escape(claims));
        return ExitCode.Success;
    }
}
