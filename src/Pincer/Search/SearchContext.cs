using Pincer.Expressions;
using Pincer.Intervals;
using Pincer.Search.Points;
using Pincer.Verified.Regions.Form;

namespace Pincer.Search;

/// <summary>What outlasts the restarts of one search.</summary>
internal sealed record SearchContext(Model Model, SearchSettings Settings, Incumbent Incumbent, Effort Effort, LocalSearch Local)
{
    /// <summary>The variables' bounds as written.</summary>
    public required Interval[] WrittenBox { get; init; }

    public ObjectiveLattice? Lattice { get; init; }

    /// <summary>Sets apart the random draws of explorers that work side by side.</summary>
    public int Seed { get; private init; }

    /// <summary>The lowest cutoff that has been used. Every point that was dropped for its objective is above it.</summary>
    public double Cutoff { get; private set; } = double.PositiveInfinity;

    /// <summary>A bound on the optimum among the points that the cutoff has dropped.</summary>
    public double BoundBeyondCutoff => double.IsFinite(Cutoff) ? RoundUp(Cutoff) : Cutoff;

    /// <summary>The model's problem on a box.</summary>
    public ExtendedProblem ProblemOn(Interval[] box) => Reformulation.Build(Model, box, Settings.OnlyRows, Settings.Deadline);

    public double LowerCutoff(ExtendedProblem problem) => Cutoff = Math.Min(Cutoff, Incumbent.Cutoff(problem, Lattice));

    /// <summary>A context for another thread, with the same best point and no effort spent.</summary>
    public SearchContext Twin(int seed)
    {
        Incumbent incumbent = Incumbent.Twin();
        return this with { Incumbent = incumbent, Effort = new(Settings), Local = Local.Twin(incumbent), Seed = seed };
    }

    /// <summary>Takes over the effort of a twin that is done, and the debt for the points that its cutoff has dropped.</summary>
    public void Absorb(SearchContext twin)
    {
        Effort.Absorb(twin.Effort);
        Cutoff = Math.Min(Cutoff, twin.Cutoff);
    }

    /// <summary>Raises a bound to the next value that an optimum can take.</summary>
    public double RoundUp(double bound) => Lattice?.RoundUp(bound) ?? bound;
}
