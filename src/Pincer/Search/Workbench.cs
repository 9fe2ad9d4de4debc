using Pincer.Intervals;
using Pincer.Search.Bounding;
using Pincer.Verified.Regions;
using Pincer.Verified.Regions.Form;

namespace Pincer.Search;

/// <summary>What all the parts of one tree work on: the problem, the current region, its relaxation and the best point.</summary>
internal sealed class Workbench
{
    private long charged;

    public Workbench(SearchContext context, ExtendedProblem problem, Region region, Contractor contractor)
    {
        (Context, Problem, Region, Contractor) = (context, problem, region, contractor);
        Plan = new(problem, region.Ranges, context.WrittenBox, context.Settings.Deadline);
        Relaxation = new(problem, Plan, region, context.Settings.Deadline);
        Tangents = new(problem, Plan, region.Ranges, Relaxation);
        Witness = context.Settings.Witness is { } point ? new(point, context, problem, region, contractor) : null;
    }

    public SearchContext Context { get; }

    public ExtendedProblem Problem { get; }

    public Region Region { get; }

    public Interval[] Ranges => Region.Ranges;

    public Contractor Contractor { get; }

    public RelaxationPlan Plan { get; }

    public LinearRelaxation Relaxation { get; }

    public TangentSeparator Tangents { get; }

    public Incumbent Incumbent => Context.Incumbent;

    public Witness? Witness { get; }

    /// <summary>The effort, with the work of these parts charged up to now.</summary>
    public Effort Effort
    {
        get
        {
            long work = Contractor.Work + Relaxation.Work + Tangents.Work;
            Context.Effort.Charge(work - charged);
            charged = work;
            return Context.Effort;
        }
    }

    /// <summary>Lowers the cutoff to what the best point allows, and returns whether it moved.</summary>
    public bool LowerCutoff()
    {
        double cutoff = Context.LowerCutoff(Problem);
        if (!(cutoff < Contractor.Cutoff))
            return false;
        Contractor.Cutoff = cutoff;
        return true;
    }

    /// <summary>Propagates what a step has changed. False if no point is left.</summary>
    /// <param name="step">Names the step, for the witness.</param>
    /// <param name="isKept">False if the step itself left no point.</param>
    public bool Propagate(string step, bool isKept = true)
    {
        Witness?.After(step, isKept);
        isKept = isKept && Contractor.Propagate();
        Witness?.After("propagation", isKept);
        return isKept;
    }
}
