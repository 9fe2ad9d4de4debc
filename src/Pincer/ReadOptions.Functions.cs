using System.Runtime.CompilerServices;
using Pincer.Facade.Building;
using Pincer.Functions;
using Pincer.Symbolic;

namespace Pincer;

public sealed partial record ReadOptions
{
    /// <summary>
    /// Whether one solve or sweep may call the functions given here from several threads at once. By default it makes every call
    /// on the thread that asked for it.
    /// </summary>
    public bool AreFunctionsThreadSafe { get; init; }

    private Assignments<HostFunction>? Functions { get; init; }

    /// <summary>
    /// Lets the text, and <see cref="Formula.Call(ReadOptions, string, IEnumerable{Formula})"/>, call a function of the host.
    /// Given an array, a function of one number is applied to each element.
    /// </summary>
    /// <param name="name">It hides a built-in function of that name, and is hidden by a name that the text declares.</param>
    /// <param name="function">
    /// Must give the same value for the same numbers throughout a solve, and NaN outside its domain. An exception that it throws
    /// reaches the caller. Its derivatives are found by differences, within the variables' bounds.
    /// </param>
    /// <remarks>
    /// Nothing is known of the function, so an answer that depends on it is graded at most <see cref="Guarantee.Local"/>. A call
    /// whose arguments are all constants is made when the model is read, and then is a number like any other.
    /// </remarks>
    /// <exception cref="ArgumentException">The language would not read the name as one.</exception>
    [OverloadResolutionPriority(1)]
    public ReadOptions WithFunction(string name, Func<double, double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return WithFunction(name, 1, x => function(x[0]));
    }

    /// <summary>A function of one number with its derivative, which saves calls and digits.</summary>
    /// <inheritdoc cref="WithFunction(string, Func{double, double})" path="/exception"/>
    [OverloadResolutionPriority(1)]
    public ReadOptions WithFunction(string name, Func<double, double> function, Func<double, double> derivative)
    {
        ArgumentNullException.ThrowIfNull(function);
        ArgumentNullException.ThrowIfNull(derivative);
        return WithFunction(name, 1, x => function(x[0]), x => [derivative(x[0])]);
    }

    /// <summary>A function of two numbers, as by <see cref="WithFunction(string, Func{double, double})"/>.</summary>
    /// <inheritdoc cref="WithFunction(string, Func{double, double})" path="/exception"/>
    public ReadOptions WithFunction(string name, Func<double, double, double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return WithFunction(name, 2, x => function(x[0], x[1]));
    }

    /// <summary>A function of two numbers with its derivatives by each.</summary>
    /// <inheritdoc cref="WithFunction(string, Func{double, double})" path="/exception"/>
    public ReadOptions WithFunction(
        string name, Func<double, double, double> function, Func<double, double, (double, double)> gradient)
    {
        ArgumentNullException.ThrowIfNull(function);
        ArgumentNullException.ThrowIfNull(gradient);
        return WithFunction(name, 2, x => function(x[0], x[1]), x => AsArray(gradient(x[0], x[1])));

        static double[] AsArray((double First, double Second) pair) => [pair.First, pair.Second];
    }

    /// <summary>A function of three numbers, as by <see cref="WithFunction(string, Func{double, double})"/>.</summary>
    /// <inheritdoc cref="WithFunction(string, Func{double, double})" path="/exception"/>
    public ReadOptions WithFunction(string name, Func<double, double, double, double> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return WithFunction(name, 3, x => function(x[0], x[1], x[2]));
    }

    /// <summary>
    /// A function of any count of numbers, as by <see cref="WithFunction(string, Func{double, double})"/>. An array among a
    /// call's arguments stands for its elements. The function may keep or change the array that it is given.
    /// </summary>
    /// <inheritdoc cref="WithFunction(string, Func{double, double})" path="/exception"/>
    public ReadOptions WithFunction(string name, Func<double[], double> function) => With(name, null, function, null);

    /// <summary>A function of any count of numbers, with its derivative by each of them.</summary>
    /// <inheritdoc cref="WithFunction(string, Func{double, double})" path="/exception"/>
    public ReadOptions WithFunction(string name, Func<double[], double> function, Func<double[], double[]> gradient) =>
        With(name, null, function, gradient ?? throw new ArgumentNullException(nameof(gradient)));

    /// <summary>
    /// As <see cref="WithFunction(string, Func{double[], double})"/>, with or without a gradient, where a call with any other
    /// count of numbers is an error in the text.
    /// </summary>
    /// <exception cref="ArgumentException">The language would not read the name as one, or the count is below 1.</exception>
    public ReadOptions WithFunction(
        string name, int count, Func<double[], double> function, Func<double[], double[]>? gradient = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        return With(name, count, function, gradient);
    }

    internal HostFunction? FunctionNamed(string name) =>
        Functions?.All.GetValueOrDefault(name) is { } function ? function with { IsThreadSafe = AreFunctionsThreadSafe } : null;

    private ReadOptions With(string name, int? count, Func<double[], double> function, Func<double[], double[]>? gradient)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(function);
        if (!VariableNames.IsName(name))
            throw new ArgumentException($"'{name}' is not read as a name in formulas.", nameof(name));
        Assignments<HostFunction> functions = Functions ?? Assignments<HostFunction>.None;
        return this with { Functions = functions.With(name, new(name, count, function, gradient)) };
    }
}
