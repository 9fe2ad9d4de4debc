namespace Pincer.Cli.Reports;

/// <summary>Tells why a command could not go on, whatever the exception.</summary>
internal static class FailureReport
{
    /// <summary>Returns the exit code.</summary>
    public static int Write(Terminal terminal, Exception fault, string? place = null)
    {
        string? cause = fault switch
        {
            UsageException => fault.Message,
            OutOfMemoryException or AggregateException { InnerException: OutOfMemoryException } =>
                "the memory ran out; the input is too large for this machine",
            IOException => "a file or a stream failed: " + fault.Message,
            _ => null,
        };
        if (cause is null)
            return BugReport.Write(terminal, fault);
        DiagnosticReport.WriteError(terminal, cause, place);
        return ExitCode.BadInput;
    }
}
