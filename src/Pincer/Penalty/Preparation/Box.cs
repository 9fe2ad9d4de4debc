using Pincer.Common;
using Pincer.Derivatives;
using Pincer.Expressions;

namespace Pincer.Penalty.Preparation;

/// <summary>
/// The variables' bounds, tightened by the linear rows that hold just one variable which is not fixed. Such a row needs
/// no penalty, and gets its multiplier afterwards from the gradient that its bound held back.
/// </summary>
internal sealed class Box
{
    // Each round may fix variables that leave further rows with only one.
    private const int MostRounds = 8;

    private readonly Model model;
    private readonly CompiledFunctions functions;

    // The rows that set a bound, in order, with their entries in the Jacobian; and for each side the row that set it last.
    private readonly GrowingArray<(int Row, int Entry)> setters = new(0);
    private int[]? lowerRows, upperRows;

    /// <param name="model">Whose bounds do not cross.</param>
    /// <param name="functions">The objective, and then its rows.</param>
    /// <param name="takesInequalities">False where every inequality must be penalized, as the paper has it.</param>
    public Box(Model model, CompiledFunctions functions, bool takesInequalities)
    {
        (this.model, this.functions) = (model, functions);
        (Lower, Upper, Enforces) = (model.Variables.Lower, model.Variables.Upper, new bool[model.RowCount]);
        bool fixedMore = true;
        for (int round = 0; fixedMore && round < MostRounds; round++)
        {
            fixedMore = false;
            for (int row = 0; row < model.RowCount; row++)
            {
                if (!Enforces[row] && (takesInequalities || model.IsEquality[row]) && functions.IsLinear(1 + row))
                    fixedMore |= Take(row);
            }
        }
    }

    public double[] Lower { get; private set; }

    public double[] Upper { get; private set; }

    /// <summary>For each row, whether every point of the box meets it.</summary>
    public bool[] Enforces { get; }

    public bool IsFixed(int variable) => variable < Lower.Length && Lower[variable] == Upper[variable];

    public double Clamp(int variable, double value) => Math.Min(Math.Max(value, Lower[variable]), Upper[variable]);

    /// <summary>Gives the rows that the box took their multipliers, so that they cancel the gradient of <c>L</c>. Both arrays change.</summary>
    public void RecoverMultipliers(double[] multipliers, double[] gradient)
    {
        SparsePattern pattern = functions.Jacobian.Pattern;
        double[] slopes = functions.Jacobian.LinearParts;
        for (int rank = setters.Count - 1; rank >= 0; rank--)
        {
            (int row, int own) = setters[rank];
            int variable = pattern.Indices[own], gate = functions.GateOf(1 + row);
            if (!double.IsFinite(gradient[variable]) || (gradient[variable] > 0 ? lowerRows : upperRows)![variable] != row + 1)
                continue;
            multipliers[row] = -gradient[variable] / slopes[own];
            for (int entry = pattern.Starts[gate]; entry < pattern.Starts[gate + 1]; entry++)
                gradient[pattern.Indices[entry]] += multipliers[row] * slopes[entry];
        }
    }

    /// <summary>Takes a linear row as a bound if it can; true if that fixes its variable.</summary>
    private bool Take(int row)
    {
        SparsePattern pattern = functions.Jacobian.Pattern;
        double[] slopes = functions.Jacobian.LinearParts;
        int gate = functions.GateOf(1 + row), own = -1;
        double rest = functions.Circuit.Constants[gate], size = Math.Abs(rest);
        for (int entry = pattern.Starts[gate]; entry < pattern.Starts[gate + 1]; entry++)
        {
            int variable = pattern.Indices[entry];
            if (variable >= Lower.Length || (!IsFixed(variable) && own >= 0))
                return false;
            if (IsFixed(variable))
                (rest, size) = (rest + (slopes[entry] * Lower[variable]), size + Math.Abs(slopes[entry] * Lower[variable]));
            else
                own = entry;
        }

        return own >= 0 && Tighten(row, own, (-rest / slopes[own]) + 0.0, 1e-15 * size / Math.Abs(slopes[own]));
    }

    private bool Tighten(int row, int entry, double limit, double rounding)
    {
        int variable = functions.Jacobian.Pattern.Indices[entry];
        bool equality = model.IsEquality[row], caps = functions.Jacobian.LinearParts[entry] > 0;
        double lower = Lower[variable], upper = Upper[variable];

        // A row that contradicts the box stays a row, so that the conflict is found and named like any other.
        if (!double.IsFinite(limit) || ((equality || caps) && limit < lower - (4 * rounding)) || ((equality || !caps) && limit > upper + (4 * rounding)))
            return false;
        if (lowerRows is null || upperRows is null)
        {
            (Lower, Upper) = ((double[])Lower.Clone(), (double[])Upper.Clone());
            (lowerRows, upperRows) = (new int[Lower.Length], new int[Lower.Length]);
        }

        if (equality || (caps ? limit - lower : upper - limit) <= 4 * rounding)
        {
            // The inward steps of earlier rows are taken back: with no room left, the exact value is the only hope.
            bool yields = (limit < lower ? lowerRows : upperRows)[variable] > 0;
            Lower[variable] = Upper[variable] = yields ? limit : Clamp(variable, limit);
        }
        else if (caps ? limit >= upper + rounding : limit <= lower - rounding)
        {
            return !(Enforces[row] = true);
        }
        else
        {
            // A step inward, so that the row as written holds whatever its rounding.
            (caps ? Upper : Lower)[variable] = Clamp(variable, caps ? limit - rounding : limit + rounding);
        }

        if (equality || caps)
            upperRows[variable] = row + 1;
        if (equality || !caps)
            lowerRows[variable] = row + 1;
        setters.Add((row, entry));
        Enforces[row] = true;
        return IsFixed(variable);
    }
}
