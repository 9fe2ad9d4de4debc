using Pincer.Common;

namespace Pincer.Presolve;

/// <summary>
/// Finds <c>S</c> of the default tolerance, up to 1: how much the objective changes when the variables change by their own
/// size. Where that is in doubt it errs low, which only narrows the bracket.
/// </summary>
internal sealed class ObjectiveSpread(Workspace workspace, PresolvedBox box)
{
    // A change of the objective counts only when it is this many times what is left of the objective itself.
    private const double Clear = 10;

    // The optimum may be zero unless the bound is within the objective over this.
    private const double NonzeroParts = 4;

    // A move is blocked when the box leaves less than its length over this.
    private const double BlockedParts = 100;

    // The shares of their size by which the variables are moved; the shorter moves serve where the longer leave the domain.
    private static readonly double[] Shares = [1.0 / 2, 1.0 / 32, 1.0 / 512];

    private double? atStart;

    /// <summary>Before a solve, when each variable's size can only be guessed from its unit.</summary>
    public double Guess(double[] point, double[] units) => Probe(point, workspace.ObjectiveAt(point), units);

    /// <summary>
    /// Near an optimum, whose lower bound is given. Where that optimum may be zero, the variables may tend to zero with it and
    /// have no size of their own. Their units then stand in, but being guesses, only up to the objective's change since
    /// the start.
    /// </summary>
    public double Measure(double[] point, double objective, double bound, double[] units)
    {
        bool mayBeZero = !(Math.Abs(objective - bound) < Math.Abs(objective) / NonzeroParts);
        if (!mayBeZero)
            return Probe(point, objective, null);
        atStart ??= workspace.ObjectiveAt(StartFinder.Inside(box, workspace.Model.Variables.Start));
        double gain = Math.Abs(atStart.Value - objective), spread = Probe(point, objective, units);
        if (gain < Math.Min(spread, 1) && gain > Clear * Math.Max(Math.Abs(objective), Math.Abs(bound)))
            spread = Math.Max(Math.Max(gain, Math.Abs(atStart.Value)), Probe(point, objective, null));
        return spread > 0 ? spread : 1;
    }

    // Moves all variables together, and then every other one the other way.
    private double Probe(double[] point, double centre, double[]? units)
    {
        if (workspace.Model.Graph[workspace.Model.Objective].IsConstant)
            return 0;
        foreach (double share in Shares)
        {
            double spread = Gentler(share, alternates: false);
            if (spread < 1)
                spread = Math.Max(spread, Gentler(share, alternates: true));
            if (spread > 0)
                return spread;
        }

        return 0;

        // One way may run into a pole or an exponential, so the gentler one counts.
        double Gentler(double share, bool alternates)
        {
            double up = Change(point, centre, units, share, alternates), down = Change(point, centre, units, -share, alternates);
            return (up > 0 && down > 0 ? Math.Min(up, down) : up + down) / share;
        }
    }

    private double Change(double[] point, double centre, double[]? units, double share, bool alternates)
    {
        var moved = Scratch.Rent<double>(box.Lower.Length);
        bool blocked = false;
        for (int variable = 0; variable < moved.Length; variable++)
        {
            double move = share * Math.Max(Math.Abs(point[variable]), units is null ? 0 : units[variable]);
            moved[variable] = box.Clamp(variable, point[variable] + (alternates && variable % 2 == 1 ? -move : move));
            blocked |= Math.Abs(moved[variable] - point[variable]) < Math.Abs(move) / BlockedParts;
        }

        double change = Math.Abs(workspace.ObjectiveAt(moved) - centre);

        // A move that a bound has cut short may show no more than what is left of an objective that tends to zero.
        return double.IsFinite(change) && !(blocked && change <= Clear * Math.Abs(centre)) ? change : 0;
    }
}
