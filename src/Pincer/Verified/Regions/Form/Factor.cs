namespace Pincer.Verified.Regions.Form;

/// <summary>A power of a column. A monomial is an array of these, in the order of their columns.</summary>
internal readonly record struct Factor(int Column, double Exponent)
{
    /// <summary>Compares monomials by their factors.</summary>
    public static IEqualityComparer<Factor[]> Comparer { get; } = new SameFactors();

    private sealed class SameFactors : IEqualityComparer<Factor[]>
    {
        public bool Equals(Factor[]? a, Factor[]? b) => a.AsSpan().SequenceEqual(b);

        public int GetHashCode(Factor[] factors)
        {
            int hash = 0;
            foreach (Factor factor in factors)
                hash = (hash * 1_000_003) + factor.GetHashCode();
            return hash;
        }
    }
}
