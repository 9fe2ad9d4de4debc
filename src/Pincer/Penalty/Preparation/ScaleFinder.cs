using Pincer.Common;
using Pincer.Derivatives;
using Pincer.Presolve;

namespace Pincer.Penalty.Preparation;

/// <summary>
/// Scales a model from its slopes at one point. What is already of ordinary size is left alone, since the user's units
/// usually say more than one point's slopes do.
/// </summary>
internal static class ScaleFinder
{
    // Slopes are brought into this range, and a unit within 2^18 of 1 is taken to be 1.
    private const double Gentlest = 1, Steepest = 100;
    private const int OrdinaryExponent = 18;

    /// <summary>The workspace's evaluator must stand at <paramref name="point"/>, with its Jacobian.</summary>
    public static Scaling Find(Workspace workspace, double[] point)
    {
        double[] values = workspace.Evaluator.Values.ToArray();
        double[] units = FindUnits(workspace, point), rows = new double[values.Length - 1];
        double[]? changes = null;
        if (Array.Exists(units, unit => unit > 1)
            && !SlopesReach(workspace, changes = Changes(workspace, point, units, values), values, units))
            (units, changes) = (Array.ConvertAll(units, unit => Math.Min(unit, 1)), null);
        for (int row = 0; row < rows.Length; row++)
        {
            bool own = row < workspace.Model.RowCount;
            if (own && workspace.Box.Enforces[row])
                continue;
            double value = values[1 + row], other = Math.Abs(value);
            double slope = LargestSlope(workspace, 1 + row, units, out int count);
            if (Math.Max(slope, other) < Gentlest && !workspace.Form.Functions.IsLinear(1 + row))
                other = Math.Max(
                    other, (slope + other > 0 ? 1e-6 : 1) * (changes ??= Changes(workspace, point, units, values))[1 + row]);
            bool holds = own && (workspace.Model.IsEquality[row] ? Math.Abs(value) : value) <= 1e-12;
            rows[row] = count == 0 && holds ? 0 : FactorFor(slope, other);
        }

        double steepest = LargestSlope(workspace, 0, units, out int terms);
        double change = steepest >= Gentlest ? 0 : workspace.Spread.Guess(point, units) / Math.Max(terms, 1);
        return new(FactorFor(steepest, change), rows, units);
    }

    /// <summary>
    /// How much each function changes when the variables move by about their own size; 0 where it is undefined.
    /// </summary>
    private static double[] Changes(Workspace workspace, double[] point, double[] units, double[] values)
    {
        var moved = new double[point.Length];
        for (int variable = 0; variable < moved.Length; variable++)
        {
            moved[variable] = point[variable]
                + (Math.Max(Math.Abs(point[variable]), units[variable]) * (variable % 2 == 0 ? 1 : 0.6));
            if (variable < workspace.Box.Lower.Length)
                moved[variable] = workspace.Box.Clamp(variable, moved[variable]);
        }

        workspace.Evaluator.Evaluate(moved, Order.Value);
        double[] changes = workspace.Evaluator.Values.ToArray();
        for (int function = 0; function < changes.Length; function++)
            changes[function] = double.IsNaN(changes[function]) ? 0 : Math.Abs(changes[function] - values[function]);
        return changes;
    }

    // A tiny slope means a large unit only if it holds for that far, which that of x^9 near zero does not.
    private static bool SlopesReach(Workspace workspace, double[] changes, double[] values, double[] units)
    {
        for (int function = 0; function < changes.Length; function++)
        {
            double expected = Math.Abs(values[function]) + (LargestSlope(workspace, function, units, out int count) * count);
            if (!workspace.Form.Functions.IsLinear(function) && changes[function] > 1e4 * (expected > 0 ? expected : 1))
                return false;
        }

        return true;
    }

    // A slope may be small by accident of the point, so a function is scaled up only if its other measure is small too.
    private static double FactorFor(double slope, double other)
    {
        double size = slope >= Gentlest ? slope : slope > 0 && other > Gentlest ? Gentlest : Math.Max(slope, other);
        return size > Steepest
            ? PowerOfTwo(Steepest / size)
            : size is > 1e-250 && size < Gentlest ? 2 * PowerOfTwo(Gentlest / size) : 1;
    }

    private static double PowerOfTwo(double value) => Math.ScaleB(1, Math.ILogB(value));

    private static double LargestSlope(Workspace workspace, int function, double[] units, out int count)
    {
        CompiledFunctions functions = workspace.Evaluator.Functions;
        SparsePattern pattern = functions.Jacobian.Pattern;
        double largest = 0;
        count = 0;
        for (int gate = functions.GateOf(function), entry = pattern.Starts[gate]; entry < pattern.Starts[gate + 1]; entry++)
        {
            if (!workspace.Box.IsFixed(pattern.Indices[entry]))
            {
                largest = Math.Max(largest, Math.Abs(workspace.Evaluator.Gradients[entry]) * units[pattern.Indices[entry]]);
                count++;
            }
        }

        return largest;
    }

    private static double[] FindUnits(Workspace workspace, double[] point)
    {
        var units = new double[point.Length];
        double[]? exponents = IsOrdinary(workspace, point) ? null : BalanceExponents(workspace);
        PresolvedBox box = workspace.Box;
        for (int variable = 0; variable < units.Length; variable++)
        {
            double exponent = exponents is null ? 0 : exponents[variable];

            // A value that the user gave, or that a solve reached, is the unit if the slopes lean its way.
            if (exponent != 0 && point[variable] != 0 && workspace.IsInformative(variable, point[variable]))
            {
                int own = Math.ILogB(point[variable]);
                exponent = own != 0 && exponent / own > 0.4 ? own : 0;
            }

            if (variable < box.Lower.Length && !box.IsFixed(variable)
                && double.IsFinite(box.Upper[variable] - box.Lower[variable]))
                exponent = Math.Min(exponent, Math.ILogB(box.Upper[variable] - box.Lower[variable]));
            if (point[variable] != 0)
                exponent = Math.Max(exponent, Math.Min(0, Math.ILogB(point[variable]) - 30));
            units[variable] = Math.Abs(exponent) <= OrdinaryExponent ? 1 : Math.ScaleB(1, (int)Math.Clamp(exponent, -300, 300));
        }

        return units;
    }

    // Whether each variable's slopes are all of ordinary size, or its value vouches for it.
    private static bool IsOrdinary(Workspace workspace, double[] point)
    {
        FunctionEvaluator evaluator = workspace.Evaluator;
        SparsePattern pattern = evaluator.Functions.Jacobian.Pattern;
        for (int entry = pattern.Starts[evaluator.Functions.GateOf(0)]; entry < pattern.EntryCount; entry++)
        {
            int variable = pattern.Indices[entry];
            if (Math.Abs(evaluator.Gradients[entry]) is not (0 or (> 1e-4 and < 1e4))
                && !(Math.Abs(point[variable]) is > 1e-5 and < 1e5 && workspace.IsInformative(variable, point[variable])))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Curtis and Reid's scaling: the exponents of units under which each function's slopes and its value are most alike.
    /// </summary>
    private static double[] BalanceExponents(Workspace workspace)
    {
        FunctionEvaluator evaluator = workspace.Evaluator;
        SparsePattern pattern = evaluator.Functions.Jacobian.Pattern;
        int firstGate = evaluator.Functions.GateOf(0), first = pattern.Starts[firstGate];
        int variableCount = evaluator.Functions.VariableCount;
        double[] exponents = new double[variableCount], sums = new double[variableCount], counts = new double[variableCount];
        for (int sweep = pattern.EntryCount - first > 20_000 ? 2 : 10; sweep > 0; sweep--)
        {
            Array.Clear(sums);
            Array.Clear(counts);
            for (int function = 0; function < evaluator.Functions.Count; function++)
            {
                int begin = pattern.Starts[firstGate + function], end = pattern.Starts[firstGate + function + 1];
                double value = evaluator.Values[function], sum = value == 0 ? 0 : Math.ILogB(value), count = value == 0 ? 0 : 1;
                for (int entry = begin; entry < end; entry++)
                {
                    if (Counts(entry))
                    {
                        sum += Math.ILogB(evaluator.Gradients[entry]) + exponents[pattern.Indices[entry]];
                        count++;
                    }
                }

                for (int entry = begin; count > 1 && entry < end; entry++)
                {
                    if (!Counts(entry))
                        continue;
                    sums[pattern.Indices[entry]] += (sum / count) - Math.ILogB(evaluator.Gradients[entry]);
                    counts[pattern.Indices[entry]]++;
                }
            }

            for (int variable = 0; variable < variableCount; variable++)
                exponents[variable] = sums[variable] / Math.Max(counts[variable], 1);
        }

        return exponents;

        bool Counts(int entry) => evaluator.Gradients[entry] != 0 && !workspace.Box.IsFixed(pattern.Indices[entry]);
    }
}
