using Pincer.Common;
using Pincer.Intervals;
using Pincer.Simplex;

namespace Pincer.Local.Vertices;

/// <summary>How far a number may fall and rise; infinite when there is no end.</summary>
internal readonly record struct Leeway(double Fall, double Rise);

/// <summary>
/// How far one cost or one side may move while an optimal basis stays optimal. The solver must be at that basis.
/// </summary>
internal sealed class Ranging(LoadedProgram loaded, OptimalBasis basis)
{
    private const double Endless = double.PositiveInfinity;

    /// <summary>A basic variable within this share of its size from a bound is on it.</summary>
    private const double OnBound = 1e-11;

    private readonly Tableau tableau = loaded.Solver.Tableau;

    /// <summary>Whether a basic variable is on a bound, so that other multipliers may do as well.</summary>
    public bool IsDegenerate()
    {
        for (int variable = 0; variable < loaded.VariableCount; variable++)
        {
            if (basis.Statuses[variable] != BasisStatus.Basic || IsConstant(variable))
                continue;
            Leeway room = RoomOf(variable);
            if (room.Fall == 0 || room.Rise == 0)
                return true;
        }
        return false;
    }

    /// <summary>The leeway of each column's cost.</summary>
    public Leeway[] OfCosts(Deadline deadline)
    {
        var leeways = new Leeway[loaded.ColumnCount];
        for (int column = 0; column < leeways.Length; column++)
            leeways[column] = RoomOfReducedCost(column);
        for (int position = 0; position < loaded.Program.RowCount; position++)
        {
            int column = loaded.Solver.BasicVariable(position);
            if (column >= leeways.Length)
                continue;
            deadline.ThrowIfPassed();
            tableau.ReadRow(position);
            leeways[column] = RatioTest(RoomOfReducedCost);
        }
        return leeways;
    }

    /// <summary>The leeway of each row's upper side, or of both sides of an equality.</summary>
    public Leeway[] OfSides(Deadline deadline)
    {
        var leeways = new Leeway[loaded.Program.RowCount];
        for (int row = 0; row < leeways.Length; row++)
        {
            int variable = loaded.ColumnCount + row;
            if (basis.Statuses[variable] == BasisStatus.Basic)
            {
                Leeway room = RoomOf(variable);
                leeways[row] = new(room.Rise, room.Fall);
                continue;
            }
            deadline.ThrowIfPassed();
            tableau.ReadColumn(variable);
            leeways[row] = RatioTest(RoomOf);
        }
        return leeways;
    }

    /// <summary>The leeway of a number, as whose rise the quantities on the tableau's line fall at the rates there.</summary>
    private Leeway RatioTest(Func<int, Leeway> roomOf)
    {
        double fall = Endless, rise = Endless;
        for (int k = 0; k < tableau.Indices.Length; k++)
        {
            Leeway room = roomOf(tableau.Indices[k]);
            double rate = tableau.Values[k];
            rise = Math.Min(rise, (rate > 0 ? room.Fall : room.Rise) / Math.Abs(rate));
            fall = Math.Min(fall, (rate > 0 ? room.Rise : room.Fall) / Math.Abs(rate));
        }
        return new(fall, rise);
    }

    private Leeway RoomOfReducedCost(int variable) => loaded.BoundsOf(variable).IsPoint
        ? new(Endless, Endless)
        : basis.Statuses[variable] switch
        {
            BasisStatus.AtLower => new(Math.Max(basis.ReducedCosts[variable], 0), Endless),
            BasisStatus.AtUpper => new(Endless, Math.Max(-basis.ReducedCosts[variable], 0)),
            _ => new(0, 0),
        };

    private Leeway RoomOf(int variable)
    {
        Interval bounds = loaded.BoundsOf(variable);
        double value = basis.Values[variable], noise = OnBound * Math.Abs(value);
        double below = value - bounds.Lower, above = bounds.Upper - value;
        return new(below > noise ? below : 0, above > noise ? above : 0);
    }

    /// <summary>Whether this is a row over fixed columns alone.</summary>
    private bool IsConstant(int variable)
    {
        if (variable < loaded.ColumnCount)
            return false;
        foreach (int column in loaded.Program.Rows[variable - loaded.ColumnCount])
        {
            if (!loaded.Program.Box[column].IsPoint)
                return false;
        }
        return true;
    }
}
