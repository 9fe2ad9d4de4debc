using System.Numerics;
using Pincer.Facade.Building;
using Pincer.Modeling;
using Pincer.Modeling.Hosting;

namespace Pincer;

/// <summary>How a model's text is read, what it may reach, and what the host declares for it.</summary>
public sealed partial record ReadOptions
{
    /// <summary>How large the model may be.</summary>
    public ModelLimits Limits { get; init; } = ModelLimits.Default;

    /// <summary>
    /// The folder whose files <c>csv()</c> may read, in text that is not from a file; paths are relative to it. With none, such
    /// text opens no file.
    /// </summary>
    public string? DataFolder { get; init; }

    /// <summary>Whether such text may also read files outside <see cref="DataFolder"/>, as a loaded file may.</summary>
    public bool IsTrusted { get; init; }

    /// <summary>
    /// When this much time has passed, reading ends as if it were cancelled. It also limits each search of the model that has no
    /// <see cref="SolverOptions.TimeLimit"/>.
    /// </summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>
    /// Whether the values and sets given here are declared for the text, whether or not it uses them; true by default. If not,
    /// each must be for a parameter, a set or a variable that the text has, so that a misspelt name is an error.
    /// </summary>
    public bool DeclaresValues { get; init; } = true;

    internal static ReadOptions Default { get; } = new();

    internal Assignments<ParameterValue>? Values { get; private init; }

    /// <summary>
    /// Gives the text a number by name. Where the text declares that name, the number replaces the parameter or fixes the
    /// variable from the first, as <see cref="Problem.WithParameter(string, double)"/> would afterwards.
    /// </summary>
    public ReadOptions WithParameter(string name, double value) => With(name, ParameterValue.Of(value));

    /// <summary>Gives the text a list, which counts from 1 unless it is declared otherwise. The values are copied.</summary>
    public ReadOptions WithParameter(string name, double[] values) => With(name, ParameterValue.Of(values));

    /// <summary>Gives the text a table, which counts from 1 unless it is declared otherwise. The values are copied.</summary>
    public ReadOptions WithParameter(string name, double[,] values) => With(name, ParameterValue.Of(values));

    /// <summary>
    /// Gives the text an array by label. See <see cref="Problem.WithParameter(string, IReadOnlyDictionary{string, double})"/>.
    /// </summary>
    public ReadOptions WithParameter(string name, IReadOnlyDictionary<string, double> values) =>
        With(name, ParameterValue.Of(values));

    /// <summary>Gives the text an array by labels or tuples. See <see cref="Problem.WithParameter{TKey, TNumber}"/>.</summary>
    /// <exception cref="ArgumentException">A label is null, or two keys read alike.</exception>
    public ReadOptions WithParameter<TKey, TNumber>(string name, IEnumerable<KeyValuePair<TKey, TNumber>> values)
        where TNumber : INumberBase<TNumber> => With(name, ParameterValue.Of(values));

    /// <summary>Gives the text a set of labels. See <see cref="Problem.WithSet(string, IEnumerable{string})"/>.</summary>
    /// <exception cref="ArgumentException">A label is null.</exception>
    public ReadOptions WithSet(string name, IEnumerable<string> members) => With(name, ParameterValue.OfSet(members));

    /// <summary>Gives the text a set of tuples, or of other labels. See <see cref="Problem.WithSet{T}"/>.</summary>
    /// <exception cref="ArgumentException">A label is null, or the tuples differ in length.</exception>
    public ReadOptions WithSet<T>(string name, IEnumerable<T> members) => With(name, ParameterValue.OfSet(members));

    /// <summary>Null if the host declares nothing.</summary>
    internal HostNames? HostNames()
    {
        Dictionary<string, ParameterValue>? declared = DeclaresValues ? Values?.All : null;
        return declared is null && Functions is null ? null : new(
            Functions?.All.Keys.ToDictionary(name => name, name => FunctionNamed(name)!) ?? [],
            declared?.Where(pair => !pair.Key.EndsWith(']')).ToDictionary() ?? []);
    }

    private ReadOptions With(string name, ParameterValue value)
    {
        ArgumentNullException.ThrowIfNull(name);
        return this with { Values = (Values ?? Assignments<ParameterValue>.None).With(name, value) };
    }
}
