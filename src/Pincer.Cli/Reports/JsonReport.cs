using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Pincer.Cli.Reports;

/// <summary>One line of JSON for a model. Every line has every field, so that a script need not ask which are there.</summary>
internal static class JsonReport
{
    public static void Write(TextWriter output, Outcome outcome)
    {
        var buffer = new ArrayBufferWriter<byte>(4096);

        // This encoder still escapes control characters; it only leaves <, + and letters of other alphabets readable.
        using (var json = new Utf8JsonWriter(
            buffer, new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartObject();
            json.WriteString("file", outcome.File);
            json.WriteNumber("schemaVersion", 1);
            json.WriteString("status", Words.Of(outcome.Status));
            json.WriteString("guarantee", Words.Of(outcome.Solution?.Guarantee ?? Guarantee.None));
            json.WriteString("message", outcome.Message);
            WriteAnswer(json, outcome.Solution);
            WriteMethod(json, outcome.Solution);
            json.WriteStartObject("seconds");
            json.WriteNumber("load", outcome.LoadTime.TotalSeconds);
            json.WriteNumber("solve", outcome.Solution?.SolveTime.TotalSeconds ?? 0);
            json.WriteEndObject();
            WriteDiagnostics(json, "warnings", outcome.Warnings);
            WriteDiagnostics(json, "errors", outcome.Errors);
            json.WriteEndObject();
        }

        output.WriteLine(Encoding.UTF8.GetString(buffer.WrittenSpan));
    }

    private static void WriteAnswer(Utf8JsonWriter json, Solution? solution)
    {
        json.WriteString("whyLocal", solution?.WhyLocal);
        WriteNumber(json, "objective", solution?.Objective);
        WriteNumber(json, "lower", solution?.Lower);
        WriteNumber(json, "upper", solution?.Upper);
        WriteNumbers(json, "variables", solution is { HasPoint: true } ? solution.Variables : null);
        WriteNumbers(json, "values", solution is { HasPoint: true } ? solution.Values : null);
        WriteNumber(json, "violation", solution?.Violation);
        WriteNumber(json, "residual", solution?.Residual);
        json.WriteStartArray("constraints");
        foreach (ConstraintResult constraint in solution?.Constraints ?? [])
        {
            json.WriteStartObject();
            json.WriteString("name", constraint.Name);
            WriteNumber(json, "slack", constraint.Slack);
            WriteNumber(json, "multiplier", constraint.Multiplier);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteStartArray("conflict");
        foreach (string name in solution?.Conflict ?? [])
            json.WriteStringValue(name);
        json.WriteEndArray();
        WriteNumbers(json, "direction", solution is { Direction.Count: > 0 } ? solution.Direction : null);
        json.WriteStartArray("optima");
        foreach (LocalOptimum optimum in solution?.Optima ?? [])
        {
            json.WriteStartObject();
            WriteNumber(json, "objective", optimum.Objective);
            json.WriteNumber("starts", optimum.Starts);
            WriteNumbers(json, "variables", optimum.Variables);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteMethod(Utf8JsonWriter json, Solution? solution)
    {
        WriteNumber(json, "algorithm", solution is null ? null : solution.Algorithm == Algorithm.FixedAccuracy ? 1 : 2);
        json.WriteString("minimizer", Words.Of(solution?.Minimizer ?? Minimizer.Auto));
        WriteNumber(json, "shift", solution?.Shift);
        WriteNumber(json, "coefficientBound", solution?.CoefficientBound);
        json.WriteString("derivation", solution?.Derivation);
        json.WriteStartArray("steps");
        foreach (PenaltyStep step in solution?.Steps ?? [])
        {
            json.WriteStartObject();
            WriteNumber(json, "coefficient", step.Coefficient);
            WriteNumber(json, "shift", step.Shift);
            WriteNumber(json, "objective", step.Objective);
            WriteNumber(json, "constraint", step.Constraint);
            WriteNumber(json, "penalized", step.Penalized);
            WriteNumber(json, "bound", step.Bound);
            json.WriteBoolean("feasible", step.IsFeasible);
            json.WriteNumber("iterations", step.Iterations);
            if (step.Variables.Count > 0)
                WriteNumbers(json, "variables", step.Variables);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteDiagnostics(Utf8JsonWriter json, string name, IReadOnlyList<Diagnostic> diagnostics)
    {
        json.WriteStartArray(name);
        foreach (Diagnostic diagnostic in diagnostics)
        {
            json.WriteStartObject();
            json.WriteString("code", diagnostic.Code);
            json.WriteString("file", diagnostic.File);
            json.WriteNumber("line", diagnostic.Line);
            json.WriteNumber("column", diagnostic.Column);
            json.WriteNumber("length", diagnostic.Length);
            json.WriteString(
                "message", diagnostic.Mend is null ? diagnostic.Message : diagnostic.Message + "; " + diagnostic.Mend);
            json.WriteString("mend", diagnostic.Mend);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteNumbers(Utf8JsonWriter json, string name, IReadOnlyDictionary<string, double>? numbers)
    {
        if (numbers is null)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartObject(name);
        foreach ((string key, double value) in numbers)
            WriteNumber(json, key, value);
        json.WriteEndObject();
    }

    private static void WriteNumber(Utf8JsonWriter json, string name, double? value)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(
            value is { } number && double.IsFinite(number) ? Numbers.Full(number) : "null", skipInputValidation: true);
    }
}
