using System.Numerics;
using System.Runtime.Intrinsics;

namespace Pincer.LinearAlgebra;

/// <summary>A vector of doubles, so that one kernel serves every width. <see cref="Vector{T}"/> stops at 256 bits.</summary>
internal unsafe interface ILanes<T>
    where T : struct, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T Load(double* source);

    static abstract T Broadcast(double* source);

    static abstract T AddProduct(T sum, T left, T right);

    static abstract void SubtractFrom(double* target, T amount);
}

internal readonly unsafe struct WideLanes(Vector512<double> value) : ILanes<WideLanes>
{
    private readonly Vector512<double> value = value;

    public static int Count => 8;

    public static WideLanes Load(double* source) => new(Vector512.Load(source));

    public static WideLanes Broadcast(double* source) => new(Vector512.Create(*source));

    public static WideLanes AddProduct(WideLanes sum, WideLanes left, WideLanes right) =>
        new(Vector512.FusedMultiplyAdd(left.value, right.value, sum.value));

    public static void SubtractFrom(double* target, WideLanes amount) => (Vector512.Load(target) - amount.value).Store(target);
}

internal readonly unsafe struct NativeLanes(Vector<double> value) : ILanes<NativeLanes>
{
    private readonly Vector<double> value = value;

    public static int Count => Vector<double>.Count;

    public static NativeLanes Load(double* source) => new(Vector.Load(source));

    public static NativeLanes Broadcast(double* source) => new(new Vector<double>(*source));

    public static NativeLanes AddProduct(NativeLanes sum, NativeLanes left, NativeLanes right) =>
        new(Lanes.CanFuse ? Vector.FusedMultiplyAdd(left.value, right.value, sum.value) : (left.value * right.value) + sum.value);

    public static void SubtractFrom(double* target, NativeLanes amount) => (Vector.Load(target) - amount.value).Store(target);
}
