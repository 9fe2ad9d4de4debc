using Pincer.Common;

namespace Pincer.LinearAlgebra;

// The choice of pivots.
internal unsafe partial struct Front
{
    // Good pivots leave this much noise too, so a pivot lost in less is not the fault of large multipliers.
    private const double OrdinaryNoise = 1e3;

    /// <summary>Eliminates what it safely can, and returns how many rows that is. They are moved to the top.</summary>
    public int Eliminate(Deadline deadline)
    {
        done = blockStart = 0;
        for (int before = -1; done > before && done < Candidates;)
        {
            before = done;
            for (int untried = Candidates; done < untried;)
            {
                if (!TryPivot() && done < --untried)
                    Swap(done, untried);
                if (done - blockStart >= BlockSize)
                {
                    UpdateRest();
                    deadline.ThrowIfPassed();
                }
            }
        }

        // A root has nowhere to pass rows on to, and always has a pivot unless all that is left is noise.
        if (Candidates == Height)
        {
            while (done < Height)
                TakeZero();
        }
        UpdateRest();
        return done;
    }

    private bool TryPivot()
    {
        double* column = Block + (done - blockStart) * Stride;
        UpdateColumn(done, column);
        double pivot = Math.Abs(column[done]), largest = Largest(column, done + 1), noise = Noise(done);
        if (pivot > RoundingProbe.Doubtful * noise + 1e-290 && largest <= GoodGrowth * pivot)
        {
            TakeSingle(column);
            return true;
        }
        return TryHarder(column, largest, noise);
    }

    // Weighs the candidate alone, its largest complete neighbour alone, and the two as a pair.
    private bool TryHarder(double* first, double largest, double noise)
    {
        double a = Math.Abs(first[done]), alone = Growth(a, largest, noise);
        if (double.IsInfinity(alone) && IsNoise(first, noise))
        {
            TakeZero();
            return true;
        }

        int next = done + 1, partner = next;
        double b = 0, other = double.PositiveInfinity, paired = double.PositiveInfinity, otherNoise = 0;
        for (int row = next; row < Candidates; row++)
        {
            if (Math.Abs(first[row]) > b)
                (b, partner) = (Math.Abs(first[row]), row);
        }
        double* second = first + Stride;
        double allowed = Candidates == Height ? GoodGrowth : WorstGrowth;
        if (b > a && alone > GoodGrowth && largest <= b * (alone > allowed ? allowed : GoodGrowth))
        {
            if (partner != next)
            {
                Swap(next, partner);
                (first[next], first[partner]) = (first[partner], first[next]);
            }
            UpdateColumn(next, second);
            double c = Math.Abs(second[next]), firstRest = Largest(first, next + 1), secondRest = Largest(second, next + 1);
            otherNoise = Noise(next);
            other = Growth(c, Math.Max(b, secondRest), otherNoise);

            // Nothing tracks the noise off the diagonal, but the entries began near 1.
            const double Lost = RoundingProbe.Lost;
            double blur = Lost * (a * otherNoise + c * noise + 100 * Lost * (1 + noise * otherNoise));
            if (a * c < 0.5 * b * b && b * b > blur)
            {
                double determinant = b * b - first[done] * second[next];
                paired = Math.Max(c * firstRest + b * secondRest, b * firstRest + a * secondRest) / determinant;
                HasDoubt |= b * b < RoundingProbe.Doubtful / Lost * blur && noise + otherNoise > OrdinaryNoise;
            }
        }

        double best = Math.Min(alone, Math.Min(other, paired));
        if (!(best <= allowed))
            return false;
        HasGrown |= best > GoodGrowth;
        if (best == paired)
        {
            TakePair(first, second);
            return true;
        }
        if (best != alone)
        {
            Swap(done, next);
            UpdateColumn(done, first);
            noise = otherNoise;
        }
        HasDoubt |= Math.Abs(first[done]) <= RoundingProbe.Doubtful * noise && noise > OrdinaryNoise;
        TakeSingle(first);
        return true;
    }

    private static double Growth(double pivot, double largest, double noise) =>
        pivot > RoundingProbe.Lost * noise + 1e-290 ? largest / pivot : double.PositiveInfinity;

    private readonly double Noise(int row) => RoundingProbe.Noise(Bulks[row], Drifts[row]);

    private readonly bool IsNoise(double* column, double noise)
    {
        double bound = RoundingProbe.Lost * RoundingProbe.Lost * noise;
        for (int row = done + 1; row < Height; row++)
        {
            if (column[row] * column[row] > bound * Noise(row))
                return false;
        }
        return true;
    }
}
