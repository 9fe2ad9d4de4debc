using Pincer.LinearAlgebra;
using static Pincer.LinearAlgebra.Vectors;

namespace Pincer.Local.LeastSquares;

/// <summary>
/// <c>|r + J p|²</c> over the variables that may move, reduced by QR to <c>|c + R z|²</c>. Here <c>z</c> is the move <c>p</c>
/// times the lengths of <c>J</c>'s columns, in the order of <c>R</c>'s; outside this class, moves are the variables' own.
/// </summary>
internal sealed class LinearModel
{
    private const int MostDampingTrials = 10;

    /// <summary>A step whose length is within this share of the radius will do (Moré).</summary>
    private const double RadiusSlack = 0.1;

    /// <summary>Where the rank is short, damping at this share of the last pivot picks the shortest of the equal steps.</summary>
    private const double TieBreaker = 1e-5;

    // A damping that Newton's method puts outside its bracket is replaced by at least this share of the upper end.
    private const double LeastDampingShare = 1e-3;

    private readonly Residuals residuals;
    private readonly QrFactorization factors;
    private readonly int[] columns, variables;
    private readonly double[] rotated, target, weights, triangle, extraRow, step, work;

    private readonly bool isLinear;

    /// <param name="residuals">Give the Jacobian.</param>
    /// <param name="isLinear">Whether that never changes, so that its factors serve until the free variables do.</param>
    public LinearModel(Residuals residuals, bool isLinear)
    {
        int count = residuals.Gradient.Length;
        (this.residuals, this.isLinear) = (residuals, isLinear);
        factors = new(residuals.Values.Length, count);
        (columns, variables) = (new int[count], new int[count]);
        rotated = new double[residuals.Values.Length];
        (triangle, extraRow) = (new double[count * (count + 1)], new double[count + 1]);
        (target, weights, step, work) = (new double[count], new double[count], new double[count], new double[count]);
    }

    /// <summary>How many variables may move.</summary>
    public int Size => factors.ColumnCount;

    public bool HasFullRank => factors.Rank == Size;

    /// <summary><c>c</c>: the residuals' part that the variables can undo, to first order.</summary>
    public ReadOnlySpan<double> Reducible => target.AsSpan(0, factors.Rank);

    /// <summary>The damping <c>λ</c> of the last step.</summary>
    public double Damping { get; private set; }

    /// <summary>Factors the Jacobian of the last point linearized.</summary>
    /// <param name="isFree">Which variables may move; their columns are not zero.</param>
    /// <param name="scales">The trust region is <c>|scales * p| &lt;= radius</c>.</param>
    public void Factor(bool[] isFree, double[] scales)
    {
        int count = 0;
        bool areFactorsGood = isLinear && Size > 0;
        for (int variable = 0; variable < columns.Length; variable++)
        {
            int column = isFree[variable] ? count++ : -1;
            areFactorsGood &= column == columns[variable];
            columns[variable] = column;
        }

        if (!areFactorsGood)
        {
            residuals.CopyJacobian(factors, columns);
            factors.Factor(count);
        }

        for (int variable = 0; variable < columns.Length; variable++)
        {
            if (!isFree[variable])
                continue;
            int place = factors.Order.IndexOf(columns[variable]);
            variables[place] = variable;
            weights[place] = scales[variable] / residuals.ColumnNorms[variable];
        }

        Rotate(residuals.Values).CopyTo(target);
    }

    /// <summary>The best move within the radius, by Newton's method on the reciprocal of its length (Moré, 1978).</summary>
    public void StepWithin(double radius, Span<double> move)
    {
        double low = LeastDamping(), high = double.PositiveInfinity;
        Damping = low;
        for (int trial = 0; ; trial++)
        {
            Solve(Reducible);
            double length = WeightedLength();
            bool fits = length <= (1 + RadiusSlack) * radius && (trial == 0 || length >= (1 - RadiusSlack) * radius);
            if (fits || trial == MostDampingTrials)
                break;
            (low, high) = length > radius ? (Damping, high) : (low, Damping);
            double next = Damping + ((length - radius) / radius / LengthSensitivity(length));
            Damping = next > low && next < high ? next : Math.Max(Math.Sqrt(low * high), LeastDampingShare * high);
        }

        ToMove(step, move);
    }

    /// <summary>
    /// The further move, under the last damping, that undoes what the linear model missed of the residuals after a move.
    /// It bends a step round a curved valley, as Transtrum and Sethna's geodesic acceleration does.
    /// </summary>
    public void Correct(ReadOnlySpan<double> move, ReadOnlySpan<double> reached, Span<double> correction)
    {
        Span<double> missed = Rotate(reached);
        AddMultiple(-1, Reducible, missed);
        AddMultiple(-1, Change(move), missed);
        Solve(missed);
        ToMove(step, correction);
    }

    /// <summary>By how much the model expects a move to lower the sum of squares.</summary>
    public double Gain(ReadOnlySpan<double> move)
    {
        ReadOnlySpan<double> change = Change(move);
        return -(2 * Dot(change, target)) - Dot(change, change);
    }

    /// <summary><c>-rᵀJ p</c>, which for Newton's move is the gain that it expects.</summary>
    public double Descent(ReadOnlySpan<double> move) => -Dot(Change(move), target);

    /// <summary>The move that changes <c>c</c> by the given vector, which is overwritten. It needs full rank.</summary>
    public void MoveFor(Span<double> change, Span<double> move)
    {
        factors.SolveR(change);
        ToMove(change, move);
    }

    private Span<double> Rotate(ReadOnlySpan<double> values)
    {
        values.CopyTo(rotated);
        factors.ApplyTransposedQ(rotated);
        return rotated.AsSpan(0, factors.Rank);
    }

    private Span<double> Change(ReadOnlySpan<double> move)
    {
        for (int place = 0; place < Size; place++)
            step[place] = move[variables[place]] * residuals.ColumnNorms[variables[place]];
        work.AsSpan().Clear();
        factors.AddProduct(step, work);
        return work.AsSpan(0, factors.Rank);
    }

    private void ToMove(ReadOnlySpan<double> scaled, Span<double> move)
    {
        move.Clear();
        for (int place = 0; place < Size; place++)
            move[variables[place]] = scaled[place] / residuals.ColumnNorms[variables[place]];
    }

    private double LeastDamping()
    {
        if (HasFullRank)
            return 0;
        double root = TieBreaker * factors[factors.Rank - 1, factors.Rank - 1] / Norm(weights.AsSpan(0, Size));
        return root * root;
    }

    // A row of the damped triangle, with the right side as its last entry.
    private Span<double> Row(int row) => triangle.AsSpan(row * (Size + 1), Size + 1);

    /// <summary>Minimizes <c>|side + R z|² + λ |weights * z|²</c>, by rotating each row of the damping into <c>R</c>.</summary>
    private void Solve(ReadOnlySpan<double> side)
    {
        for (int row = 0; row < Size; row++)
        {
            Span<double> entries = Row(row);
            for (int column = row; column <= Size; column++)
                entries[column] = row >= factors.Rank ? 0 : column < Size ? factors[row, column] : -side[row];
        }

        for (int place = 0; Damping > 0 && place < Size; place++)
        {
            extraRow.AsSpan().Clear();
            extraRow[place] = Math.Sqrt(Damping) * weights[place];
            for (int row = place; row < Size; row++)
            {
                Span<double> entries = Row(row)[row..];
                double length = Math.Sqrt((entries[0] * entries[0]) + (extraRow[row] * extraRow[row]));
                if (extraRow[row] != 0)
                    Vectors.Rotate(entries, extraRow.AsSpan(row), entries[0] / length, extraRow[row] / length);
            }
        }

        for (int row = Size - 1; row >= 0; row--)
        {
            Span<double> entries = Row(row);
            step[row] = (entries[Size] - Dot(entries[(row + 1)..Size], step.AsSpan(row + 1))) / entries[row];
        }
    }

    private double WeightedLength()
    {
        for (int place = 0; place < Size; place++)
            work[place] = weights[place] * step[place];
        return Norm(work.AsSpan(0, Size));
    }

    /// <summary>The share of its length that the last step loses per unit of further damping.</summary>
    private double LengthSensitivity(double length)
    {
        for (int place = 0; place < Size; place++)
            work[place] = weights[place] * weights[place] * step[place] / length;
        for (int row = 0; row < Size; row++)
        {
            work[row] /= Row(row)[row];
            AddMultiple(-work[row], Row(row)[(row + 1)..Size], work.AsSpan(row + 1));
        }

        return Dot(work.AsSpan(0, Size), work);
    }
}
