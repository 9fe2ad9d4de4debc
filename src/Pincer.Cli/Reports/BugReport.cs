namespace Pincer.Cli.Reports;

/// <summary>Tells of an exception that no input should be able to cause.</summary>
internal static class BugReport
{
    public static string Summary(Exception fault) => $"a bug in Pincer ({fault.GetType().Name}: {fault.Message})";

    /// <summary>Returns the exit code for a bug.</summary>
    public static int Write(Terminal terminal, Exception fault, string? model = null)
    {
        DiagnosticReport.WriteError(terminal, (model is null ? "" : model + ": ") + Summary(fault));
        terminal.Error.WriteLine("Please report it with the model and these lines:");
        foreach (string line in fault.ToString().Split('\n'))
            terminal.Error.WriteLine(SafeText.Escape(line.TrimEnd()));
        return ExitCode.Bug;
    }
}
