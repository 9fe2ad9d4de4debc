using Pincer.Common;
using Pincer.Expressions;
using Pincer.Modeling.Hosting;
using Pincer.Syntax;

namespace Pincer.Modeling;

/// <summary>
/// A model's text, parsed once and bound as often as its parameters change. Threads may share it. Every member that reads
/// throws <see cref="FormulaException"/> for bad input, and <see cref="OperationCanceledException"/> past the deadline.
/// </summary>
internal sealed class ModelSource
{
    private readonly SyntaxTree tree;
    private readonly ModelLimits limits;
    private readonly DataFiles data;
    private ParameterDeclaration[]? parameters;
    private HashSet<string>? settable;

    private ModelSource(
        string text, string? file, DataFiles data, ModelLimits limits, HostNames? host, Deadline deadline, Diagnostic? warning)
    {
        (File, this.data, this.limits, Host) = (file, data, limits, host ?? HostNames.None);
        tree = SyntaxTree.Parse(text, file, limits, deadline, host is null ? null : host.RoleOf);
        if (warning is not null)
            tree.Diagnostics.Add(warning);

        // The statements that could be read are still bound, so that one run reports their errors too.
        if (tree.Diagnostics.HasErrors)
            Bind(host?.Values, deadline);
    }

    private ModelSource(ModelSource source, SyntaxTree tree) =>
        (File, data, limits, Host, this.tree) = (source.File, source.data, source.limits, source.Host, tree);

    public HostNames Host { get; }

    public string Text => tree.Text;

    public string? File { get; }

    public IReadOnlyList<ParameterDeclaration> Parameters => parameters ??=
    [
        .. tree.Statements.OfType<DeclarationStatement>()
            .Where(statement => statement.Kind == StatementKind.Parameter)
            .SelectMany(statement => statement.Definitions)
            .Select(param => new ParameterDeclaration(param.Name.Name, Overrides.RankOf(param), param.Value is null)),
    ];

    /// <summary>
    /// Reads a text whose <c>csv()</c> may open only files under <paramref name="folder"/>, and none without one.
    /// </summary>
    public static ModelSource Parse(
        string text, string? file = null, string? folder = null, ModelLimits? limits = null, Deadline deadline = default,
        bool isConfined = true, HostNames? host = null) =>
        new(text, file, new(folder, isConfined), limits ?? ModelLimits.Default, host, deadline, null);

    /// <summary>Reads a file in any encoding. Its <c>csv()</c> paths are relative to it, and may lead anywhere.</summary>
    public static ModelSource Load(string path, ModelLimits? limits = null, Deadline deadline = default, HostNames? host = null)
    {
        limits ??= ModelLimits.Default;
        try
        {
            string? text = TextDecoder.Load(path, limits.TextLength, out Diagnostic? warning);
            var data = new DataFiles(Path.GetDirectoryName(path) ?? "", isConfined: false);
            return FromBytes(text, path, data, limits, host, deadline, warning);
        }
        catch (Refusal refusal)
        {
            throw refusal.About(path);
        }
    }

    /// <summary>Reads a stream in any encoding, with <paramref name="folder"/> as <see cref="Parse"/> takes it.</summary>
    public static ModelSource Read(
        Stream bytes, string? file = null, string? folder = null, ModelLimits? limits = null, Deadline deadline = default,
        bool isConfined = true, HostNames? host = null)
    {
        limits ??= ModelLimits.Default;
        try
        {
            string? text = TextDecoder.Read(bytes, file, limits.TextLength, out Diagnostic? warning);
            return FromBytes(text, file, new(folder, isConfined), limits, host, deadline, warning);
        }
        catch (Refusal refusal)
        {
            throw refusal.About(file);
        }
    }

    /// <summary>One formula on its own, in which every unknown name is a variable.</summary>
    public static BoundFormula BindFormula(string text, ModelLimits? limits = null) =>
        BoundFormula.Alone(text, limits ?? ModelLimits.Default);

    /// <summary>Another text with the same file, limits and access to CSV files, of which those read already are kept.</summary>
    public ModelSource WithText(string text, Deadline deadline = default) => new(text, File, data, limits, Host, deadline, null);

    /// <summary>This source with statements that a program built, each where its span begins in the text.</summary>
    public ModelSource With(IReadOnlyList<BuiltStatement> built) => built.Count == 0 ? this : new(this, tree with
    {
        Statements = [.. built.Concat(tree.Statements).OrderBy(statement => statement.Span.Start)],
        Words = [.. tree.Words, .. built.SelectMany(statement => statement.ArrayWords)],
    });

    /// <summary>Whether a statement or the host declares a parameter or a set of this name.</summary>
    public bool TakesValue(string name) => (settable ??= FindSettable()).Contains(name);

    /// <summary>Makes the model. Each CSV file is read by the first binding that needs it.</summary>
    /// <param name="overrides">By name, or as <c>x[3]</c>: values that replace parameters or fix variables.</param>
    /// <param name="deadline">When to give up.</param>
    /// <param name="builtParameter">The value of a parameter that only built statements have.</param>
    /// <param name="whenUnsupplied">Given the names so far, if all that is wrong is that values are still to come.</param>
    public BoundModel Bind(
        IReadOnlyDictionary<string, ParameterValue>? overrides = null, Deadline deadline = default,
        Func<string, double?>? builtParameter = null, Action<ModelScope>? whenUnsupplied = null)
    {
        Binder? first = null;
        try
        {
            return ModelAssembler.Assemble(CreateBinder);
        }
        catch (FormulaException fault) when (whenUnsupplied is not null && IsUnsupplied(fault))
        {
            whenUnsupplied(new(first!));
            throw;
        }

        Binder CreateBinder()
        {
            var binder = new Binder(tree, new(limits, deadline), data)
            {
                Overrides = overrides is null ? Overrides.None : new(overrides),
                Host = Host,
                BuiltParameter = builtParameter,
            };
            first ??= binder;
            return binder;
        }
    }

    /// <summary>The model with some parameters left open; null if the text needs their numbers, as a bound does.</summary>
    /// <param name="overrides">With which the text is known to bind.</param>
    /// <param name="open">See <see cref="Overrides.Open"/>.</param>
    /// <param name="deadline">When to give up.</param>
    public ParametricModel? BindOpen(
        IReadOnlyDictionary<string, ParameterValue> overrides, IReadOnlyDictionary<string, int> open, Deadline deadline)
    {
        try
        {
            return ParametricModel.Of(ModelAssembler.Assemble(
                () => new(tree, new(limits, deadline), data) { Overrides = new(overrides) { Open = open }, Host = Host }).Model);
        }
        catch (FormulaException)
        {
            return null;
        }
    }

    /// <summary>Whether all that is wrong is that parameters or sets are yet to be given.</summary>
    public static bool IsUnsupplied(FormulaException fault) =>
        fault.Diagnostics.All(error => error.IsWarning || error.Code == DiagnosticList.Code(Fault.MissingParameter));

    private HashSet<string> FindSettable()
    {
        Definition[] definitions = [.. tree.Statements.OfType<DeclarationStatement>().SelectMany(line => line.Definitions)];
        return
        [
            .. Host.Values.Keys.Except(definitions.Select(definition => definition.Name.Name)),
            .. definitions.Where(definition => definition.Kind is StatementKind.Parameter or StatementKind.Set)
                .Select(definition => definition.Name.Name),
        ];
    }

    private static ModelSource FromBytes(
        string? text, string? file, DataFiles data, ModelLimits limits, HostNames? host, Deadline deadline, Diagnostic? warning)
    {
        if (text is null)
            throw Refusal.PastLimit(default, "the text is too long", limits.TextLength, nameof(limits.TextLength)).About(file);
        var source = new ModelSource(text, file, data, limits, host, deadline, warning);
        if (source.tree.Statements.Count > 0)
            return source;
        const string Mend = "begin with an objective, such as `minimize (x - 1)^2`";
        throw new Refusal(Fault.EmptyModel, default, "the model is empty", Mend).About(file);
    }
}
