using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using Pincer.Functions;

namespace Pincer.Facade.Hosting;

/// <summary>
/// Stands between one solve and one function of the host. It remembers recent values, since a solve asks for the same one
/// several times and a call may be dear, and it keeps the solver from taking the host's exceptions for its own.
/// </summary>
internal sealed class HostGuard : IEqualityComparer<double[]>
{
    // So many arguments are remembered in all; then the memory starts afresh.
    private const int MostRemembered = 1 << 18;

    private readonly HostFunction function;
    private readonly ConcurrentDictionary<double[], double> values;
    private int remembered;

    private HostGuard(HostFunction function) => (this.function, values) = (function, new(this));

    /// <summary>The function as one solve is to see it. It throws nothing but <see cref="HostFault"/>.</summary>
    public static HostFunction Around(HostFunction function)
    {
        var guard = new HostGuard(function);
        return function with
        {
            Compute = guard.Compute,
            Gradient = function.Gradient is { } gradient ? arguments => Call(gradient, arguments) : null,
        };
    }

    public bool Equals(double[]? x, double[]? y) => Bytes(x).SequenceEqual(Bytes(y));

    public int GetHashCode(double[] arguments)
    {
        var hash = new HashCode();
        hash.AddBytes(Bytes(arguments));
        return hash.ToHashCode();
    }

    private static ReadOnlySpan<byte> Bytes(double[]? numbers) => MemoryMarshal.AsBytes(numbers.AsSpan());

    private static T Call<T>(Func<double[], T> host, double[] arguments)
    {
        try
        {
            return host(arguments);
        }
        catch (Exception fault)
        {
            throw new HostFault(ExceptionDispatchInfo.Capture(fault));
        }
    }

    private double Compute(double[] arguments)
    {
        if (values.TryGetValue(arguments, out double known))
            return known;
        if (Interlocked.Add(ref remembered, arguments.Length + 4) > MostRemembered)
        {
            values.Clear();
            remembered = 0;
        }

        return values[arguments] = Call(function.Compute, [.. arguments]);
    }
}

/// <summary>Carries an exception of the host's through the solver, which catches some kinds.</summary>
internal sealed class HostFault(ExceptionDispatchInfo cause) : Exception(cause.SourceException.Message)
{
    public ExceptionDispatchInfo Cause { get; } = cause;

    /// <summary>The fault, also where a parallel loop has wrapped it; null for any other exception.</summary>
    public static HostFault? Within(Exception? fault) =>
        fault as HostFault ?? (fault is AggregateException ? Within(fault.InnerException) : null);
}
