using Pincer.Functions;
using Pincer.Intervals;

namespace Pincer.Verified.Regions.Form;

internal enum ColumnKind : byte
{
    Variable,

    /// <summary>A number that is known only to lie in an interval.</summary>
    Constant,

    /// <summary>A constant plus weighted arguments. A row of the problem states it.</summary>
    Sum,
    Product,

    /// <summary>A function of one argument.</summary>
    Curve,
    Max,

    /// <summary>A function of two arguments.</summary>
    Binary,
}

/// <summary>The sides from which a relaxation holds a column to its formula.</summary>
[Flags]
internal enum Sides : byte
{
    None = 0,

    /// <summary>The column is at least an underestimator of its formula.</summary>
    Below = 1,

    /// <summary>The column is at most an overestimator.</summary>
    Above = 2,
    Both = Below | Above,
}

/// <summary>A variable of an <see cref="ExtendedProblem"/>: one of the model's, or one operation on earlier columns.</summary>
internal sealed record Column(ColumnKind Kind, int[] Arguments)
{
    /// <summary>For a sum, beside <see cref="Arguments"/>.</summary>
    public Interval[] Weights { get; init; } = [];

    /// <summary>What a sum adds, or the value of a constant.</summary>
    public Interval Constant { get; init; }

    public Curve? Curve { get; init; }

    public BinaryFunction? Function { get; init; }

    /// <summary>Whether it is whole wherever the integer variables are.</summary>
    public bool IsInteger { get; init; }

    public bool IsNonlinear => Kind > ColumnKind.Sum;

    /// <summary>The sides that an argument needs, when a formula with this slope by it needs <paramref name="sides"/>.</summary>
    public static Sides Through(Sides sides, Interval slope) =>
        sides == Sides.None || slope.IsZero ? Sides.None
        : slope.Lower >= 0 ? sides
        : slope.Upper <= 0 && sides != Sides.Both ? sides ^ Sides.Both
        : Sides.Both;

    /// <summary>Encloses the column wherever it is defined and its arguments lie in their ranges.</summary>
    public Interval Enclose(ReadOnlySpan<Interval> ranges)
    {
        Interval total = Constant;
        switch (Kind)
        {
            case ColumnKind.Sum:
                for (int position = 0; position < Arguments.Length; position++)
                    total += Interval.Weigh(Weights[position], ranges[Arguments[position]]);
                return total;
            case ColumnKind.Product:
                return ranges[Arguments[0]] * ranges[Arguments[1]];
            case ColumnKind.Curve:
                return Curve!.Range(ranges[Arguments[0]]);
            case ColumnKind.Binary:
                return Function!.Range(ranges[Arguments[0]], ranges[Arguments[1]]);
            case ColumnKind.Max:
                total = ranges[Arguments[0]];
                foreach (int argument in Arguments)
                    total = Interval.Max(total, ranges[argument]);
                return total;
            default:
                return total;
        }
    }

    /// <summary>Whether it surely has a value for all arguments in their ranges.</summary>
    public bool IsDefinedOn(ReadOnlySpan<Interval> ranges) => Kind switch
    {
        ColumnKind.Curve => Curve!.IsDefinedOn(ranges[Arguments[0]]),
        ColumnKind.Binary => Function!.IsDefinedOn(ranges[Arguments[0]], ranges[Arguments[1]]),
        _ => true,
    };

    /// <summary>Encloses the slope by one argument; where the ranges hold a kink, all its subgradients.</summary>
    public Interval Slope(int position, ReadOnlySpan<Interval> ranges)
    {
        switch (Kind)
        {
            case ColumnKind.Sum:
                return Weights[position];
            case ColumnKind.Product:
                return ranges[Arguments[1 - position]];
            case ColumnKind.Curve:
                return Curve!.Expand(ranges[Arguments[0]]).First;
            case ColumnKind.Binary:
                (Interval left, Interval right) = (ranges[Arguments[0]], ranges[Arguments[1]]);
                return position == 0 ? Function!.LeftSlopeRanges(left, right).First
                    : Function!.RightSlopeRanges(left, right).First;
            default:
                return MaxSlope(position, ranges);
        }
    }

    /// <summary>The value in ordinary doubles, for hints; NaN where it is undefined.</summary>
    public double Evaluate(ReadOnlySpan<double> values)
    {
        double total = Constant.Middle;
        switch (Kind)
        {
            case ColumnKind.Sum:
                for (int position = 0; position < Arguments.Length; position++)
                    total += Weights[position].Lower * values[Arguments[position]];
                return total;
            case ColumnKind.Product:
                return values[Arguments[0]] * values[Arguments[1]];
            case ColumnKind.Curve:
                return Curve!.Value(values[Arguments[0]]);
            case ColumnKind.Binary:
                return Function!.Value(values[Arguments[0]], values[Arguments[1]]);
            case ColumnKind.Max:
                total = double.NegativeInfinity;
                foreach (int argument in Arguments)
                    total = Math.Max(total, values[argument]);
                return total;
            default:
                return total;
        }
    }

    private Interval MaxSlope(int position, ReadOnlySpan<Interval> ranges)
    {
        Interval own = ranges[Arguments[position]], others = double.NegativeInfinity;
        for (int other = 0; other < Arguments.Length; other++)
            others = other == position ? others : Interval.Max(others, ranges[Arguments[other]]);
        return own.Upper < others.Lower ? 0 : own.Lower > others.Upper ? 1 : new Interval(0, 1);
    }
}
