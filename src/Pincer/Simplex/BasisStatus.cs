namespace Pincer.Simplex;

/// <summary>Where a column, or a row's activity, stands.</summary>
internal enum BasisStatus : byte
{
    Basic,
    AtLower,
    AtUpper,

    /// <summary>Nonbasic and on no bound.</summary>
    Free,
}
