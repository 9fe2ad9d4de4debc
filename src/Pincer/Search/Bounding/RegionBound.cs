namespace Pincer.Search.Bounding;

/// <summary>What is known of the objective on a region, apart from points above the cutoff.</summary>
/// <param name="Proved">No point is below this; infinite if no point is left.</param>
/// <param name="Estimate">At least that; the same bound where rounding on open columns is ignored.</param>
/// <param name="HasPoint">Whether the relaxation holds a solution for the region.</param>
internal readonly record struct RegionBound(double Proved, double Estimate, bool HasPoint)
{
    public static RegionBound Empty => new(double.PositiveInfinity, double.PositiveInfinity, false);

    public static RegionBound Unknown => new(double.NegativeInfinity, double.NegativeInfinity, false);

    /// <summary>The bound on this region and another together.</summary>
    public RegionBound Least(RegionBound other) => new(Math.Min(Proved, other.Proved), Math.Min(Estimate, other.Estimate), false);

    public RegionBound Raised(double proved, double estimate) =>
        new(double.MaxNumber(Proved, proved), double.MaxNumber(Estimate, double.MaxNumber(estimate, proved)), HasPoint);
}
