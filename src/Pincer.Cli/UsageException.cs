namespace Pincer.Cli;

/// <summary>A request that cannot be carried out as it was typed. The message is for the user.</summary>
internal sealed class UsageException(string message) : Exception(message)
{
    /// <summary>The first error of a text that the user has not seen, and whose places would therefore mean nothing.</summary>
    public static UsageException Of(FormulaException fault) => Of(fault.Diagnostics[0]);

    public static UsageException Of(Diagnostic error) => new(error.Message + (error.Mend is { } mend ? "; " + mend : ""));
}
