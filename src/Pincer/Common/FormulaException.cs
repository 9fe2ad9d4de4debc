using System.Globalization;

namespace Pincer;

/// <summary>A model, a formula or its data could not be read. Holds every fault that was found.</summary>
public sealed class FormulaException : Exception
{
    /// <summary>Creates the exception; its message lists the first errors with their places.</summary>
    public FormulaException(IEnumerable<Diagnostic> diagnostics)
    {
        ArgumentNullException.ThrowIfNull(diagnostics);
        Diagnostics = Array.AsReadOnly<Diagnostic>([.. diagnostics]);
    }

    /// <summary>The errors in the order of the text, and then the warnings.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    /// <inheritdoc/>
    public override string Message => string.Join('\n', Diagnostics.Where(fault => !fault.IsWarning).Take(10).Select(Describe));

    private static string Describe(Diagnostic fault)
    {
        string place = fault.Line == 0
            ? ""
            : string.Create(CultureInfo.InvariantCulture, $"line {fault.Line}, column {fault.Column}: ");
        string file = fault.File is null ? "" : fault.File + ": ", mend = fault.Mend is null ? "" : "; " + fault.Mend;
        return file + place + fault.Message + mend;
    }
}
