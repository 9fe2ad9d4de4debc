using System.Globalization;
using Pincer.Common;

namespace Pincer.Syntax;

/// <summary>Abandons one statement. Whoever catches it records the error and goes on to the next.</summary>
internal sealed class Refusal(Fault fault, TextSpan span, string message, string? mend = null) : Exception(message)
{
    public Fault Fault { get; } = fault;

    public TextSpan Span { get; } = span;

    public string? Mend { get; } = mend;

    /// <summary>The error, when its place is in a data file.</summary>
    public Diagnostic? Elsewhere { get; init; }

    /// <summary>Whether this only follows from an error that has been recorded already.</summary>
    public bool IsConsequence { get; init; }

    /// <summary>This as the one error of a file that could not be read at all.</summary>
    public FormulaException About(string? file) =>
        new([Elsewhere ?? new(DiagnosticList.Code(Fault), Message) { File = file, Mend = Mend }]);

    public static Refusal Consequence() => new(default, default, "") { IsConsequence = true };

    public static Refusal Of(Diagnostic error, TextSpan cause = default) =>
        new(default, cause, error.Message) { Elsewhere = error };

    public static Refusal PastLimit(TextSpan span, string what, long limit, string setting) =>
        new(
            Fault.Limit,
            span,
            string.Create(CultureInfo.InvariantCulture, $"{what}: the limit is {limit:N0} (ModelLimits.{setting})"));

    public static Refusal TooDeep(TextSpan span, ModelLimits limits) =>
        PastLimit(span, "the formula is nested too deeply", limits.Nesting, nameof(limits.Nesting));

    public static Refusal OutOfStack(TextSpan span) =>
        new(Fault.Limit, span, "the formula is nested too deeply for this thread's stack", "name its inner parts with `let`");
}
