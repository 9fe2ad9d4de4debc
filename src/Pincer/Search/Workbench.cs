using Pincer.Intervals;
using Pincer.Search.Bounding;
using Pincer.Verified.Regions;
using Pincer.Verified.Regions.Form;

namespace Pincer.Search;

/// <summary>What all the parts of one tree work on: the problem, the current region, its relaxation and the best point.</summary>
internal sealed class Workbench
{
    /// <summary>The ranges that the relaxation was planned on.</summary>
    private readonly Interval[] plannedRanges;
    private long charged;

    public Workbench(SearchContext context, ExtendedProblem problem, Region region, Contractor contractor)
    {
        (Context, Problem, Region, Contractor) = (context, problem, region, contractor);
        plannedRanges = [.. region.Ranges];
        Plan = new(problem, region.Ranges, context.WrittenBox, context.Settings.Deadline);
        Relaxation = new(problem, Plan, region, context.Settings.Deadline);
        Tangents = new(problem, Plan, region.Ranges, Relaxation);
        Products = new(problem, Plan, region.Ranges, Relaxation);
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

    public ProductSeparator Products { get; }

    public Incumbent Incumbent => Context.Incumbent;

    public Witness? Witness { get; }

    /// <summary>The effort, with the work of these parts charged up to now.</summary>
    public Effort Effort
    {
        get
        {
            ChargeWork();
            return Context.Effort;
        }
    }

    public void ChargeWork()
    {
        long work = Contractor.Work + Relaxation.Work + Tangents.Work + Products.Work;
        Context.Effort.Charge(work - charged);
        charged = work;
    }

    /// <summary>With the region at the root: a workbench on the same region that takes the same warm starts.</summary>
    public Workbench Twin(SearchContext context)
    {
        var region = new Region(Problem);
        region.Assume(plannedRanges);
        var twin = new Workbench(context, Problem, region, new(Problem, region));
        region.Assume(Ranges);
        twin.Witness?.Locate();
        foreach (LinearRow cut in Relaxation.LastingCuts)
            twin.Relaxation.Add(cut);
        twin.Relaxation.KeepCuts();
        return twin;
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
