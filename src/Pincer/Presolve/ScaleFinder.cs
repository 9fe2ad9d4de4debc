using Pincer.Common;
using Pincer.Derivatives;

namespace Pincer.Presolve;

/// <summary>
/// Scales a model from its derivatives at one point. What is already of ordinary size is left alone, since the user's units
/// usually say more than one point's derivatives do.
/// </summary>
/// <param name="workspace">Evaluates the model.</param>
/// <param name="box">Says which variables are fixed, and which rows need no scale.</param>
/// <param name="start">The point.</param>
/// <param name="wanted">The start that was asked for. Only a value taken from it says something of its variable's size.</param>
internal sealed class ScaleFinder(Workspace workspace, PresolvedBox box, StartPoint start, double[] wanted)
{
    // Each function's largest derivative is brought into this range.
    private const double Gentlest = 1, Steepest = 100;

    // Derivatives and values within these factors of 1 call for no units, and a unit within 2^18 of 1 is taken to be 1.
    private const double OrdinaryDerivative = 1e4, OrdinaryValue = 1e5;
    private const int OrdinaryExponent = 18, LargestExponent = 300;

    // A row without a free variable is left out if it is missed by no more than this.
    private const double ConstantRowMiss = 1e-12;

    // A function that changes by this many times what its derivatives foretell has left their reach.
    private const double Surprise = 1e4;

    // Every other variable moves by this share of its size.
    private const double UnequalShare = 0.6;

    // The sweeps that balance the exponents, and those for a Jacobian with many entries.
    private const int UsualSweeps = 10, HastySweeps = 2;

    private readonly CompiledFunctions functions = workspace.Form.Functions;
    private readonly SparsePattern pattern = workspace.Form.Functions.Jacobian.Pattern;

    public Scaling Find()
    {
        double[] units = FindUnits();
        if (Array.Exists(units, unit => unit > 1) && !DerivativesReach(units))
            units = Array.ConvertAll(units, unit => Math.Min(unit, 1));
        double steepest = LargestDerivative(0, units, out int terms);
        double? spread = steepest >= Gentlest ? null : new ObjectiveSpread(workspace, box).Guess(start.Point, units);
        return new(FactorFor(steepest, (spread ?? 0) / Math.Max(terms, 1)), RowFactors(units), units) { Spread = spread };
    }

    // A derivative may be small by accident of the point, so a function is scaled up only if its other measure is small too.
    private static double FactorFor(double derivative, double other)
    {
        const double Negligible = 1e-250;
        double size = derivative >= Gentlest ? derivative : Math.Max(derivative, other);
        if (derivative is > 0 and < Gentlest)
            size = Math.Min(size, Gentlest);
        if (size > Steepest)
            return PowerOfTwo(Steepest / size);
        return size is > Negligible and < Gentlest ? 2 * PowerOfTwo(Gentlest / size) : 1;
    }

    private static double PowerOfTwo(double value) => Math.ScaleB(1, Math.ILogB(value));

    private static bool IsWithin(double factor, double value) => Math.Abs(value) < factor && Math.Abs(value) > 1 / factor;

    private double[] RowFactors(double[] units)
    {
        // A row that is small here and large a step away is not scaled up beyond this share of that change.
        const double ShareOfChange = 1e-6;
        var factors = Scratch.Rent<double>(functions.Count - 1);
        double[]? changes = null;
        for (int row = 0; row < factors.Length; row++)
        {
            bool own = row < workspace.Model.RowCount;
            if (own && box.Enforces[row])
                continue;
            double value = start.Values[1 + row], other = Math.Abs(value);
            double derivative = LargestDerivative(1 + row, units, out int count);
            if (Math.Max(derivative, other) < Gentlest && !functions.IsLinear(1 + row))
            {
                changes ??= Changes(units);
                other = Math.Max(other, (derivative + other > 0 ? ShareOfChange : 1) * changes[1 + row]);
            }

            bool holds = own && (workspace.Model.IsEquality[row] ? Math.Abs(value) : value) <= ConstantRowMiss;
            factors[row] = count == 0 && holds ? 0 : FactorFor(derivative, other);
        }

        return factors;
    }

    /// <summary>
    /// How much each function changes when the variables move by about their own size; 0 where it is undefined.
    /// </summary>
    private double[] Changes(double[] units)
    {
        var moved = Scratch.Rent<double>(units.Length);
        for (int variable = 0; variable < moved.Length; variable++)
        {
            // Unequal moves, so that differences of variables change too.
            double value = start.Point[variable], share = variable % 2 == 0 ? 1 : UnequalShare;
            moved[variable] = value + (share * Math.Max(Math.Abs(value), units[variable]));
            if (variable < box.Lower.Length)
                moved[variable] = box.Clamp(variable, moved[variable]);
        }

        workspace.Evaluator.Evaluate(moved, Order.Value);
        double[] changes = Scratch.Copy(workspace.Evaluator.Values);
        for (int function = 0; function < changes.Length; function++)
            changes[function] = double.IsNaN(changes[function]) ? 0 : Math.Abs(changes[function] - start.Values[function]);
        return changes;
    }

    // A tiny derivative means a large unit only if it holds for that far, which that of x^9 near zero does not.
    private bool DerivativesReach(double[] units)
    {
        double[] changes = Changes(units);
        for (int function = 0; function < changes.Length; function++)
        {
            double expected = Math.Abs(start.Values[function]) + (LargestDerivative(function, units, out int count) * count);
            if (!functions.IsLinear(function) && changes[function] > Surprise * (expected > 0 ? expected : 1))
                return false;
        }

        return true;
    }

    private double LargestDerivative(int function, double[] units, out int count)
    {
        double largest = 0;
        count = 0;
        for (int gate = functions.GateOf(function), entry = pattern.Starts[gate]; entry < pattern.Starts[gate + 1]; entry++)
        {
            if (box.IsFixed(pattern.Indices[entry]))
                continue;
            largest = Math.Max(largest, Math.Abs(start.Jacobian[entry]) * units[pattern.Indices[entry]]);
            count++;
        }

        return largest;
    }

    private bool WasWanted(int variable) => variable >= wanted.Length || wanted[variable] == start.Point[variable];

    private double[] FindUnits()
    {
        // A value's exponent is taken when the balanced one is at least this share of it; and no unit is 2^30 below its value.
        const double Agreement = 0.4;
        const int MostBelowValue = 30;
        double[] point = start.Point, units = Scratch.Rent<double>(point.Length);
        double[]? exponents = IsOrdinary() ? null : BalanceExponents();
        for (int variable = 0; variable < units.Length; variable++)
        {
            double exponent = exponents is null ? 0 : exponents[variable];

            // A value that the user gave, or that a solve reached, is the unit if the derivatives lean its way.
            if (exponent != 0 && point[variable] != 0 && WasWanted(variable))
            {
                int own = Math.ILogB(point[variable]);
                exponent = own != 0 && exponent / own > Agreement ? own : 0;
            }

            double width = variable < box.Lower.Length ? box.Upper[variable] - box.Lower[variable] : 0;
            if (width > 0 && double.IsFinite(width))
                exponent = Math.Min(exponent, Math.ILogB(width));
            if (point[variable] != 0)
                exponent = Math.Max(exponent, Math.Min(0, Math.ILogB(point[variable]) - MostBelowValue));
            units[variable] = Math.Abs(exponent) <= OrdinaryExponent
                ? 1
                : Math.ScaleB(1, (int)Math.Clamp(exponent, -LargestExponent, LargestExponent));
        }

        return units;
    }

    // Whether each variable's derivatives are all of ordinary size, or its value vouches for it.
    private bool IsOrdinary()
    {
        for (int entry = pattern.Starts[functions.GateOf(0)]; entry < pattern.EntryCount; entry++)
        {
            int variable = pattern.Indices[entry];
            bool ordinary = start.Jacobian[entry] == 0 || IsWithin(OrdinaryDerivative, start.Jacobian[entry]);
            if (!ordinary && !(IsWithin(OrdinaryValue, start.Point[variable]) && WasWanted(variable)))
                return false;
        }

        return true;
    }

    /// <summary>
    /// Curtis and Reid's scaling: the exponents of units under which each function's derivatives and its value are most alike.
    /// </summary>
    private double[] BalanceExponents()
    {
        const int ManyEntries = 20_000;
        int firstGate = functions.GateOf(0), variableCount = functions.VariableCount;
        int sweeps = pattern.EntryCount - pattern.Starts[firstGate] > ManyEntries ? HastySweeps : UsualSweeps;
        double[] exponents = Scratch.Rent<double>(variableCount);
        double[] sums = Scratch.Rent<double>(variableCount);
        double[] counts = Scratch.Rent<double>(variableCount);
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            sums.AsSpan().Clear();
            counts.AsSpan().Clear();
            for (int function = 0; function < functions.Count; function++)
            {
                int begin = pattern.Starts[firstGate + function], end = pattern.Starts[firstGate + function + 1];
                double value = start.Values[function], sum = value == 0 ? 0 : Math.ILogB(value), count = value == 0 ? 0 : 1;
                for (int entry = begin; entry < end; entry++)
                {
                    if (!Counts(entry))
                        continue;
                    sum += Math.ILogB(start.Jacobian[entry]) + exponents[pattern.Indices[entry]];
                    count++;
                }

                for (int entry = begin; count > 1 && entry < end; entry++)
                {
                    if (!Counts(entry))
                        continue;
                    sums[pattern.Indices[entry]] += (sum / count) - Math.ILogB(start.Jacobian[entry]);
                    counts[pattern.Indices[entry]]++;
                }
            }

            for (int variable = 0; variable < variableCount; variable++)
                exponents[variable] = sums[variable] / Math.Max(counts[variable], 1);
        }

        return exponents;

        bool Counts(int entry) => start.Jacobian[entry] != 0 && !box.IsFixed(pattern.Indices[entry]);
    }
}
