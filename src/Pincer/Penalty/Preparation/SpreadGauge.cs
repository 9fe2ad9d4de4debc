namespace Pincer.Penalty.Preparation;

/// <summary>
/// Finds <c>S</c> of the default tolerance, up to 1: how much the objective changes when the variables change by their own
/// size. Where that is in doubt it errs low, which only narrows the bracket.
/// </summary>
internal sealed class SpreadGauge(Workspace workspace)
{
    private readonly double[] moved = new double[workspace.Model.Variables.Count];
    private double? atStart;
    private bool hasLookedCloser;

    /// <summary>Before a solve, when each variable's size can only be guessed from its unit. Returns <c>S</c>.</summary>
    public double Guess(double[] point, double[] units)
    {
        double spread = Probe(point, workspace.ObjectiveAt(point), units);
        Tell(Minimizers.Tolerance.FirstGuess * Math.Min(spread, 1));
        return spread;
    }

    /// <summary>
    /// Near an optimum, whose lower bound is given. Where that optimum may be zero, the variables may tend to zero with it and
    /// have no size of their own. Their units then stand in, but being guesses, only up to the objective's change since
    /// the start.
    /// </summary>
    public void Renew(double[] point, double objective, double bound, double[] units)
    {
        if (Math.Abs(objective - bound) < Math.Abs(objective) / 4)
        {
            workspace.Tolerance.Spread = Probe(point, objective, null);
            return;
        }

        atStart ??= workspace.ObjectiveAt(StartFinder.Inside(workspace.Box, workspace.Model.Variables.Start));
        double gain = Math.Abs(atStart.Value - objective), spread = Probe(point, objective, units);

        // From a start that has the optimum's value, the change is only what the minimizer left over. One closer look,
        // at the size of the start's own value, tells that from a solve that stopped too soon.
        bool isClear = gain > 10 * Math.Max(Math.Abs(objective), Math.Abs(bound));
        if (gain < Math.Min(spread, 1) && (isClear || (atStart != 0 && !hasLookedCloser)))
        {
            spread = Math.Max(Math.Max(gain, Math.Abs(atStart.Value)), Probe(point, objective, null));
            hasLookedCloser |= !isClear;
        }

        Tell(spread);
    }

    private void Tell(double spread) => workspace.Tolerance.Spread = spread > 0 ? spread : 1;

    // Moves all variables together by half their size, and then every other one the other way; shorter moves follow if these
    // leave the domain.
    private double Probe(double[] point, double centre, double[]? units)
    {
        double spread = 0;
        bool varies = !workspace.Model.Graph[workspace.Model.Objective].IsConstant;
        for (int pattern = 0; varies && pattern < 6 && spread < 1 && (pattern % 2 > 0 || spread == 0); pattern++)
        {
            double share = 0.5 / (1 << (pattern / 2 * 4));
            double up = Change(point, centre, units, share, pattern % 2);
            double down = Change(point, centre, units, -share, pattern % 2);

            // One way may run into a pole or an exponential, so the gentler one counts.
            spread = Math.Max(spread, (up > 0 && down > 0 ? Math.Min(up, down) : up + down) / share);
        }

        return spread;
    }

    private double Change(double[] point, double centre, double[]? units, double share, int alternate)
    {
        bool blocked = false;
        for (int variable = 0; variable < moved.Length; variable++)
        {
            double move = share * Math.Max(Math.Abs(point[variable]), units is null ? 0 : units[variable]);
            moved[variable] = workspace.Box.Clamp(variable, point[variable] + ((variable & alternate) == 0 ? move : -move));
            blocked |= Math.Abs(moved[variable] - point[variable]) < Math.Abs(move) / 100;
        }

        double change = Math.Abs(workspace.ObjectiveAt(moved) - centre);

        // A move that a bound has cut short may show no more than what is left of an objective that tends to zero.
        return double.IsFinite(change) && !(blocked && change <= 10 * Math.Abs(centre)) ? change : 0;
    }
}
