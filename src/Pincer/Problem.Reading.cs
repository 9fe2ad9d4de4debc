using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using Pincer.Common;
using Pincer.Facade;
using Pincer.Facade.Building;
using Pincer.Formats;
using Pincer.Modeling;

namespace Pincer;

public sealed partial class Problem
{
    /// <summary>Reads a model from text, within the default limits and without opening any file.</summary>
    /// <exception cref="FormulaException">The text has errors.</exception>
    public static Problem Parse(string text) => Parse(text, null);

    /// <summary>
    /// Reads a model from text, which may be a stranger's: it opens no file outside <see cref="ReadOptions.DataFolder"/>.
    /// </summary>
    /// <exception cref="FormulaException">The text or its data has errors, or passes a limit.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled, or the time limit passed.</exception>
    public static Problem Parse(string text, ReadOptions? options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(text);
        cancellationToken.ThrowIfCancellationRequested();
        options ??= ReadOptions.Default;
        (long began, var deadline) = (Stopwatch.GetTimestamp(), new Deadline(options.TimeLimit, cancellationToken));
        ModelSource source = ModelSource.Parse(
            text, null, options.DataFolder, options.Limits, deadline, !options.IsTrusted, options.HostNames());
        return Of(new() { Source = source }, options, began, deadline);
    }

    /// <summary>Reads a model as <see cref="Parse(string)"/> does, but answers bad text with false.</summary>
    public static bool TryParse(string? text, [NotNullWhen(true)] out Problem? problem) => TryParse(text, out problem, out _);

    /// <summary>Reads a model as <see cref="Parse(string)"/> does, but answers bad text with false and its diagnostics.</summary>
    /// <param name="text">The model.</param>
    /// <param name="problem">The problem, or null.</param>
    /// <param name="diagnostics">The errors and then the warnings; empty when the text was read.</param>
    public static bool TryParse(string? text, [NotNullWhen(true)] out Problem? problem, out IReadOnlyList<Diagnostic> diagnostics)
    {
        try
        {
            (problem, diagnostics) = (text is null ? null : Parse(text), []);
        }
        catch (FormulaException fault)
        {
            (problem, diagnostics) = (null, fault.Diagnostics);
        }

        return problem is not null;
    }

    /// <summary>
    /// Reads a model from a file that is trusted: its <c>csv()</c> paths are relative to it, and may lead anywhere. A file whose
    /// name ends in <c>.nl</c> is read in AMPL's format, with the names in the <c>.col</c> and <c>.row</c> files beside it.
    /// One whose name ends in <c>.mps</c> or <c>.mps.gz</c> is read as MPS.
    /// </summary>
    /// <exception cref="FormulaException">The file or its data cannot be read, or has errors.</exception>
    public static Problem Load(string path) => Load(path, null);

    /// <inheritdoc cref="Load(string)"/>
    /// <exception cref="OperationCanceledException">The token was cancelled, or the time limit passed.</exception>
    public static Problem Load(string path, ReadOptions? options, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        cancellationToken.ThrowIfCancellationRequested();
        options ??= ReadOptions.Default;
        (long began, var deadline) = (Stopwatch.GetTimestamp(), new Deadline(options.TimeLimit, cancellationToken));
        if (path.EndsWith(".nl", StringComparison.OrdinalIgnoreCase))
        {
            NlFile file = NlFile.Load(path, options.Limits, deadline);
            return Of(new() { Ready = file.Model, Nl = file, Warnings = file.Warnings }, options, began, default);
        }

        if (MpsFile.IsNamedSo(path))
        {
            MpsFile file = MpsFile.Load(path, options.Limits, deadline);
            return Of(new() { Ready = file.Model, Warnings = file.Warnings }, options, began, default);
        }

        ModelSource source = ModelSource.Load(path, options.Limits, deadline, options.HostNames());
        return Of(new() { Source = source }, options, began, deadline);
    }

    /// <summary>
    /// Reads a model from bytes in any encoding that a file may have; otherwise as <see cref="Parse(string)"/> does.
    /// </summary>
    /// <exception cref="FormulaException">The text or its data has errors, or passes a limit.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled, or the time limit passed.</exception>
    public static Problem Read(Stream bytes, ReadOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(bytes);
        cancellationToken.ThrowIfCancellationRequested();
        options ??= ReadOptions.Default;
        (long began, var deadline) = (Stopwatch.GetTimestamp(), new Deadline(options.TimeLimit, cancellationToken));
        ModelSource source = ModelSource.Read(
            bytes, null, options.DataFolder, options.Limits, deadline, !options.IsTrusted, options.HostNames());
        return Of(new() { Source = source }, options, began, deadline);
    }

    private static Problem Of(Foundation foundation, ReadOptions options, long began, Deadline deadline)
    {
        var blueprint = new Blueprint(foundation with { Limits = options.Limits, TimeLimit = options.TimeLimit });
        var preparation = new Preparation(new(blueprint, options.Values)) { LoadTime = Stopwatch.GetElapsedTime(began) };
        return new(preparation.Checked(deadline));
    }
}
