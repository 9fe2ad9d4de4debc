using System.Numerics;
using System.Runtime.CompilerServices;
using Pincer.Facade.Building;
using Pincer.Modeling;

namespace Pincer;

public sealed partial class Problem
{
    /// <summary>
    /// The same problem with a parameter replaced, or a variable or one element such as <c>x[3]</c> fixed. What was compiled for
    /// one is used again for the other while the shapes stay the same. Whether the values fit together is asked only when the
    /// problem is used, so arrays may change their sizes one after another.
    /// </summary>
    /// <exception cref="FormulaException">The name is neither a parameter's nor a variable's.</exception>
    public Problem WithParameter(string name, double value) => With(name, ParameterValue.Of(value));

    /// <summary>
    /// The same problem with a list replaced, as by <see cref="WithParameter(string, double)"/>. The values are copied.
    /// </summary>
    public Problem WithParameter(string name, double[] values) => With(name, ParameterValue.Of(values));

    /// <summary>
    /// The same problem with a table replaced, as by <see cref="WithParameter(string, double)"/>. The values are copied.
    /// </summary>
    public Problem WithParameter(string name, double[,] values) => With(name, ParameterValue.Of(values));

    /// <summary>
    /// The same problem with an array's values given by label, as by <see cref="WithParameter(string, double)"/>. They are
    /// copied, may come in any order, and may have labels that the array lacks. An element without a value takes the parameter's
    /// <c>default</c>, and is otherwise an error: in a table over <c>[S, T]</c>, only if a formula uses it.
    /// </summary>
    /// <inheritdoc cref="WithParameter(string, double)" path="/exception"/>
    public Problem WithParameter(string name, IReadOnlyDictionary<string, double> values) =>
        With(name, ParameterValue.Of(values));

    /// <summary>
    /// As <see cref="WithParameter(string, IReadOnlyDictionary{string, double})"/>, for any kind of number, and for keys that are
    /// labels or tuples as <see cref="WithSet{T}"/> takes them.
    /// </summary>
    /// <exception cref="ArgumentException">A label is null, or two keys read alike.</exception>
    /// <inheritdoc cref="WithParameter(string, double)" path="/exception"/>
    public Problem WithParameter<TKey, TNumber>(string name, IEnumerable<KeyValuePair<TKey, TNumber>> values)
        where TNumber : INumberBase<TNumber> => With(name, ParameterValue.Of(values));

    /// <summary>The same problem with a value for a formula that <see cref="Formula.Parameter(string)"/> made.</summary>
    /// <exception cref="ArgumentException">The formula is neither a parameter nor a variable, which would be fixed.</exception>
    /// <inheritdoc cref="WithParameter(string, double)" path="/exception"/>
    [OverloadResolutionPriority(-1)]
    public Problem WithParameter(Formula parameter, double value) =>
        WithParameter(parameter?.Term.Name ?? throw Formula.NotNamed(parameter, "a parameter", nameof(parameter)), value);

    /// <summary>
    /// The same problem with the members of a <c>set</c> supplied or replaced. A label may hold any character. The labels are
    /// copied in order, each once.
    /// </summary>
    /// <exception cref="FormulaException">The model has no such set.</exception>
    /// <exception cref="ArgumentException">A label is null.</exception>
    public Problem WithSet(string name, IEnumerable<string> members) => With(name, ParameterValue.OfSet(members));

    /// <summary>
    /// As <see cref="WithSet(string, IEnumerable{string})"/>, for tuples of any length, or arrays of strings that stand for them.
    /// A number, an enum or any other object is the label that it prints as in the invariant culture, and a
    /// <see cref="DateOnly"/> is <c>2030-01-31</c>.
    /// </summary>
    /// <exception cref="FormulaException">The model has no such set.</exception>
    /// <exception cref="ArgumentException">A label is null, or the tuples differ in length.</exception>
    public Problem WithSet<T>(string name, IEnumerable<T> members) => With(name, ParameterValue.OfSet(members));

    private Problem With(string name, ParameterValue value) =>
        new(preparation.WithValue(name ?? throw new ArgumentNullException(nameof(name)), value));
}
