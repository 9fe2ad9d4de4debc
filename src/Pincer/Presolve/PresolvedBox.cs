using Pincer.Common;
using Pincer.Derivatives;
using Pincer.Expressions;
using Pincer.Intervals;
using Pincer.Verified;

namespace Pincer.Presolve;

/// <summary>
/// The variables' bounds, tightened by the linear rows that hold just one variable which is not fixed, or that can be
/// met only with every variable on a bound. Such a row needs no penalty, and gets its multiplier afterwards from the
/// gradient that its bounds held back.
/// </summary>
internal sealed class PresolvedBox
{
    // Each round may fix variables that leave further rows with only one.
    private const int MostRounds = 8;
    private const double Rounding = 1e-15, ClearExcess = 1e-9;

    private readonly Model model;
    private readonly CompiledFunctions functions;
    private readonly SparsePattern pattern;
    private readonly double[] slopes;

    // In order, the rows that moved a bound: each with a side on which it pressed, and the Jacobian's entry of that variable.
    private readonly GrowingArray<(int Row, int Sign, int Entry)> setters = new(0);

    // For each variable's lower and upper side: one more than the row that set it last, and that row's rounding.
    private (int Row, double Rounding)[]? sides;

    /// <param name="workspace">Holds the model whose rows are taken.</param>
    /// <param name="lower">With <paramref name="upper"/>, bounds that do not cross. Neither array is changed.</param>
    /// <param name="upper">The upper bounds.</param>
    /// <param name="takesInequalities">False where every inequality must be penalized, as the paper has it.</param>
    public PresolvedBox(Workspace workspace, double[] lower, double[] upper, bool takesInequalities)
    {
        model = workspace.Model;
        functions = workspace.Form.Functions;
        pattern = functions.Jacobian.Pattern;
        slopes = functions.Jacobian.LinearParts;
        (Lower, Upper) = (GivenLower, GivenUpper) = (lower, upper);
        Enforces = Scratch.Rent<bool>(model.RowCount);
        for (int round = 0, known = -1; setters.Count > known && round < MostRounds; round++)
        {
            known = setters.Count;
            for (int row = 0; row < model.RowCount; row++)
            {
                if (!Enforces[row] && (takesInequalities || model.IsEquality[row]) && functions.IsLinear(1 + row))
                    Enforces[row] = Take(row, 1) && (!model.IsEquality[row] || Take(row, -1));
            }
        }

        if (lower != workspace.Model.Variables.Lower)
            TakeSwitchedOffRows(workspace.Check);

        if (sides is null)
            return;
        StepInward(workspace.Check, Lower, side: 0);
        StepInward(workspace.Check, Upper, side: 1);
    }

    /// <summary>The bounds before any row was taken.</summary>
    public double[] GivenLower { get; }

    public double[] GivenUpper { get; }

    public double[] Lower { get; private set; }

    public double[] Upper { get; private set; }

    /// <summary>For each row, whether every point of the box meets it.</summary>
    public bool[] Enforces { get; }

    /// <summary>Whether some linear row is met nowhere in the box, by more than rounding.</summary>
    public bool IsContradicted { get; private set; }

    public bool IsFixed(int variable) => variable < Lower.Length && Lower[variable] == Upper[variable];

    public double Clamp(int variable, double value) => Math.Min(Math.Max(value, Lower[variable]), Upper[variable]);

    /// <summary>A multiple of a direction away from a point, but within the box.</summary>
    public double[] Moved(double[] point, double[] direction, double length)
    {
        var moved = Scratch.Rent<double>(point.Length);
        for (int variable = 0; variable < moved.Length; variable++)
            moved[variable] = Clamp(variable, point[variable] + (length * direction[variable]));
        return moved;
    }

    /// <summary>Gives the rows that the box took their multipliers, so that they cancel the gradient of <c>L</c>.</summary>
    public DualPoint Complete(DualPoint dual, double[] gradient)
    {
        if (setters.Count == 0)
            return dual;
        double[] multipliers = Scratch.Copy(dual.Multipliers);
        gradient = Scratch.Copy(gradient);
        for (int rank = setters.Count - 1; rank >= 0;)
        {
            (int row, int sign, _) = setters[rank];
            double needed = 0;
            for (; rank >= 0 && setters[rank].Row == row && setters[rank].Sign == sign; rank--)
            {
                int own = setters[rank].Entry;
                double share = -sign * gradient[pattern.Indices[own]] / slopes[own];
                if (sides![SideOf(own, sign)].Row == row + 1 && share > needed && double.IsFinite(share))
                    needed = share;
            }

            multipliers[row] += sign * needed;
            for (int gate = functions.GateOf(1 + row), entry = pattern.Starts[gate];
                needed > 0 && entry < pattern.Starts[gate + 1];
                entry++)
                gradient[pattern.Indices[entry]] += sign * needed * slopes[entry];
        }

        return dual with { Multipliers = multipliers };
    }

    // A fixed zero switches a row such as z*g(x) <= 0 off. It then holds everywhere but has no inside, so it must not be shifted.
    private void TakeSwitchedOffRows(FeasibilityCheck check)
    {
        Interval[]? ranges = null;
        for (int row = 0; row < model.RowCount; row++)
        {
            if (functions.IsLinear(1 + row) || !ReadsFixedVariable(row))
                continue;
            ranges ??= check.RowRanges(Lower, Upper);
            Enforces[row] = ranges[row].IsZero;
            IsContradicted |= (model.IsEquality[row] ? ranges[row].Mignitude : ranges[row].Lower) > FeasibilityCheck.LargestMiss;
        }
    }

    // Where a row as written is not shown to hold on its bound, the bound moves by the row's rounding.
    private void StepInward(FeasibilityCheck check, double[] bounds, int side)
    {
        Interval[]? rows = null;
        for (int variable = 0; variable < bounds.Length; variable++)
        {
            (int row, double rounding) = sides![(2 * variable) + side];
            if (rounding == 0 || IsFixed(variable))
                continue;
            rows ??= check.RowRanges(bounds, bounds);
            if (!(rows[row - 1].Upper <= 0))
                bounds[variable] = Clamp(variable, bounds[variable] + (side == 0 ? rounding : -rounding));
        }
    }

    private bool ReadsFixedVariable(int row)
    {
        foreach (int variable in pattern[functions.GateOf(1 + row)])
        {
            if (IsFixed(variable))
                return true;
        }

        return false;
    }

    private int SideOf(int entry, int sign) => (2 * pattern.Indices[entry]) + (sign * slopes[entry] > 0 ? 1 : 0);

    /// <summary>Makes the box enforce <c>sign * row &lt;= 0</c>, if bounds can say that; false if they cannot.</summary>
    private bool Take(int row, int sign)
    {
        int gate = functions.GateOf(1 + row), first = pattern.Starts[gate], end = pattern.Starts[gate + 1], own = -1, free = 0;
        double rest = sign * functions.Circuit.Constants[gate], size = Math.Abs(rest), least = 0, leastSize = 0;
        for (int entry = first; entry < end; entry++)
        {
            int variable = pattern.Indices[entry];
            if (variable >= Lower.Length)
                return false;
            double term = slopes[entry] == 0 ? 0 : sign * slopes[entry] * (sign * slopes[entry] > 0 ? Lower : Upper)[variable];
            if (IsFixed(variable) || slopes[entry] == 0)
                (rest, size) = (rest + term, size + Math.Abs(term));
            else
                (own, free, least, leastSize) = (entry, free + 1, least + term, leastSize + Math.Abs(term));
        }

        // A row that contradicts the box stays a row, so that the conflict is found and named like any other.
        double excess = rest + least, rounding = Rounding * (size + leastSize);
        if (double.IsFinite(excess) && excess >= -rounding)
        {
            for (int entry = first; excess <= rounding && entry < end; entry++)
            {
                if (!IsFixed(pattern.Indices[entry]) && slopes[entry] != 0)
                    Tighten(row, sign, entry, (sign * slopes[entry] > 0 ? Lower : Upper)[pattern.Indices[entry]], 0);
            }

            IsContradicted |= excess > ClearExcess * (size + leastSize);
            return excess <= rounding;
        }

        if (free != 1)
            return free == 0 || (model.IsEquality[row] && sign > 0 && Take(row, -1) && Take(row, 1));
        double limit = (-rest / (sign * slopes[own])) + 0.0;
        if (double.IsFinite(limit)
            && (sign * slopes[own] > 0 ? limit <= Upper[pattern.Indices[own]] : limit >= Lower[pattern.Indices[own]]))
            Tighten(row, sign, own, limit, Rounding * size / Math.Abs(slopes[own]));
        return double.IsFinite(limit);
    }

    private void Tighten(int row, int sign, int entry, double limit, double rounding)
    {
        if (sides is null)
            (Lower, Upper, sides) = (Scratch.Copy(Lower), Scratch.Copy(Upper), Scratch.Rent<(int, double)>(2 * Lower.Length));
        (sign * slopes[entry] > 0 ? Upper : Lower)[pattern.Indices[entry]] = limit;
        sides[SideOf(entry, sign)] = (row + 1, rounding);
        setters.Add((row, sign, entry));
    }
}
