namespace Pincer.Facade.Json;

/// <summary>One line of JSON for a model. Every line has every field, so that a script need not ask which are there.</summary>
/// <remarks>The command compiles this folder too, for models that never reach a solve. So it uses only the public face.</remarks>
internal static class JsonReport
{
    public static string Of(Outcome outcome)
    {
        var json = new JsonLine();
        json.Open(null, '{');
        json.Write("file", outcome.File);
        json.Write("schemaVersion", 1);
        json.Write("status", FixedWords.Of(outcome.Status));
        json.Write("guarantee", FixedWords.Of(outcome.Solution?.Guarantee ?? Guarantee.None));
        json.Write("message", outcome.Message);
        WriteAnswer(json, outcome.Solution);
        WriteSensitivity(json, outcome.Solution?.Sensitivity);
        WriteFit(json, outcome.Solution?.Fit);
        WriteMethod(json, outcome.Solution);
        json.Open("seconds", '{');
        json.Write("load", outcome.LoadTime.TotalSeconds);
        json.Write("solve", outcome.Solution?.SolveTime.TotalSeconds ?? 0);
        json.Close('}');
        WriteDiagnostics(json, "warnings", outcome.Warnings);
        WriteDiagnostics(json, "errors", outcome.Errors);
        json.Close('}');
        return json.ToString();
    }

    private static void WriteAnswer(JsonLine json, Solution? solution)
    {
        json.Write("whyLocal", solution?.WhyLocal);
        json.Write("objective", solution?.Objective);
        json.Write("lower", solution?.Lower);
        json.Write("upper", solution?.Upper);
        json.Write("globalBound", solution?.GlobalBound);
        json.Write("nodes", solution?.Nodes);
        WriteNumbers(json, "variables", solution is { HasPoint: true } ? solution.Variables : null);
        WriteNumbers(json, "values", solution is { HasPoint: true } ? solution.Values : null);
        WriteArrays(json, solution?.Arrays);
        json.Write("violation", solution?.Violation);
        json.Write("residual", solution?.Residual);
        json.Open("constraints", '[');
        foreach (ConstraintResult constraint in solution?.Constraints ?? [])
        {
            json.Open(null, '{');
            json.Write("name", constraint.Name);
            json.Write("slack", constraint.Slack);
            json.Write("multiplier", constraint.Multiplier);
            if (solution!.Steps is [{ Variables.Count: > 0 }, ..])
                json.Write("penaltyScale", constraint.PenaltyScale);
            json.Close('}');
        }

        json.Close(']');
        json.Open("conflict", '[');
        foreach (string name in solution?.Conflict ?? [])
            json.Write(null, name);
        json.Close(']');
        WriteNumbers(json, "direction", solution is { Direction.Count: > 0 } ? solution.Direction : null);
        json.Open("optima", '[');
        foreach (LocalOptimum optimum in solution?.Optima ?? [])
        {
            json.Open(null, '{');
            json.Write("objective", optimum.Objective);
            json.Write("starts", optimum.Starts);
            WriteNumbers(json, "variables", optimum.Variables);
            json.Close('}');
        }

        json.Close(']');
    }

    private static void WriteSensitivity(JsonLine json, Sensitivity? sensitivity)
    {
        if (sensitivity is null)
        {
            json.Write("sensitivity", (string?)null);
            return;
        }

        json.Open("sensitivity", '{');
        json.Write("unique", sensitivity.IsUnique);
        json.Write("degenerate", sensitivity.IsDegenerate);
        json.Open("variables", '{');
        foreach (VariableSensitivity variable in sensitivity.Variables)
        {
            json.Open(variable.Name, '{');
            json.Write("reducedCost", variable.ReducedCost);
            json.Write("costDecrease", variable.CostDecrease);
            json.Write("costIncrease", variable.CostIncrease);
            json.Close('}');
        }

        json.Close('}');
        json.Open("constraints", '{');
        foreach (ConstraintSensitivity constraint in sensitivity.Constraints)
        {
            json.Open(constraint.Name, '{');
            json.Write("tighten", constraint.Tighten);
            json.Write("loosen", constraint.Loosen);
            json.Close('}');
        }

        json.Close('}');
        json.Close('}');
    }

    private static void WriteFit(JsonLine json, FitStatistics? fit)
    {
        if (fit is null)
        {
            json.Write("fit", (string?)null);
            return;
        }

        json.Open("fit", '{');
        WriteNumbers(json, "standardErrors", fit.StandardErrors);
        json.Write("residualDeviation", fit.ResidualDeviation);
        json.Write("degreesOfFreedom", fit.DegreesOfFreedom);
        json.Write("rSquared", fit.RSquared);
        json.Close('}');
    }

    private static void WriteMethod(JsonLine json, Solution? solution)
    {
        json.Write("algorithm", solution is null ? null : solution.Algorithm == Algorithm.FixedAccuracy ? 1 : 2);
        json.Write("minimizer", FixedWords.Of(solution?.Minimizer ?? Minimizer.Auto));
        json.Write("shift", solution?.Shift);
        json.Write("coefficientBound", solution?.CoefficientBound);
        json.Write("derivation", solution?.Derivation);
        json.Open("steps", '[');
        foreach (PenaltyStep step in solution?.Steps ?? [])
        {
            json.Open(null, '{');
            json.Write("coefficient", step.Coefficient);
            json.Write("shift", step.Shift);
            json.Write("objective", step.Objective);
            json.Write("constraint", step.Constraint);
            json.Write("penalized", step.Penalized);
            json.Write("bound", step.Bound);
            json.Write("feasible", step.IsFeasible);
            json.Write("iterations", step.Iterations);
            if (step.Variables.Count > 0)
                WriteNumbers(json, "variables", step.Variables);
            json.Close('}');
        }

        json.Close(']');
    }

    private static void WriteArrays(JsonLine json, IReadOnlyList<SolutionArray>? arrays)
    {
        if (arrays is not { Count: > 0 })
        {
            json.Write("arrays", (string?)null);
            return;
        }

        json.Open("arrays", '{');
        foreach (SolutionArray array in arrays)
        {
            foreach ((string name, double value) in array.Elements)
                json.Write(name, value);
        }

        json.Close('}');
    }

    private static void WriteDiagnostics(JsonLine json, string name, IReadOnlyList<Diagnostic> diagnostics)
    {
        json.Open(name, '[');
        foreach (Diagnostic diagnostic in diagnostics)
        {
            json.Open(null, '{');
            json.Write("code", diagnostic.Code);
            json.Write("file", diagnostic.File);
            json.Write("line", diagnostic.Line);
            json.Write("column", diagnostic.Column);
            json.Write("length", diagnostic.Length);
            json.Write("message", diagnostic.Mend is null ? diagnostic.Message : diagnostic.Message + "; " + diagnostic.Mend);
            json.Write("mend", diagnostic.Mend);
            json.Close('}');
        }

        json.Close(']');
    }

    private static void WriteNumbers(JsonLine json, string name, IReadOnlyDictionary<string, double>? numbers)
    {
        if (numbers is null)
        {
            json.Write(name, (string?)null);
            return;
        }

        json.Open(name, '{');
        foreach ((string key, double value) in numbers)
            json.Write(key, value);
        json.Close('}');
    }
}
