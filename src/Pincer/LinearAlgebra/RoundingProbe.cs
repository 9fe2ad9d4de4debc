using System.Runtime.CompilerServices;

namespace Pincer.LinearAlgebra;

/// <summary>
/// Judges a pivot against the rounding error it carries, which no scaling of rows and columns alters.
/// The error has two parts. One is the <i>bulk</i> of the diagonal: the sum of the absolute values of all that was added to it.
/// The other is inherited from earlier pivots, and is estimated by the square of a <i>drift</i>: each pivot adds a random
/// multiple of the root of its bulk to a vector that is eliminated along with the matrix, like a right side.
/// </summary>
internal struct RoundingProbe
{
    /// <summary>A pivot below this share of its noise is zero for all we know.</summary>
    public const double Lost = 1e-15;

    /// <summary>A pivot below this share of its noise has too few digits, if a more careful order might keep more.</summary>
    public const double Doubtful = 5e-14;

    private ulong state;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Noise(double bulk, double drift) => bulk + drift * drift;

    /// <summary>The drift that a pivot passes on. The sequence is fixed, so results repeat.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Disturb(double bulk, double drift)
    {
        // Random bits under the exponent of 1 make a number between 1 and 2, of either sign.
        state = state * 6364136223846793005 + 1442695040888963407;
        double random = Unsafe.BitCast<ulong, double>((state & 0x800F_FFFF_FFFF_FFFF) | 0x3FF0_0000_0000_0000);
        return drift + random * Math.Sqrt(bulk / 2);
    }
}
