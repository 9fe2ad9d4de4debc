using System.Text;
using Pincer.Common;
using Pincer.Modeling;
using Pincer.Modeling.Hosting;
using Pincer.Symbolic;

namespace Pincer.Facade.Building;

/// <summary>A text with all that was added to it: more text at its end, and built constraints in their places between.</summary>
internal sealed class ExtendedSource
{
    // The line break ends a comment, and the semicolon keeps a leading sign from continuing the statement above.
    private const string Separator = "\n;\n";

    public ExtendedSource(ModelSource source, List<Addition> additions, Deadline deadline)
    {
        Source = source;
        if (additions.Count == 0)
            return;
        var text = new StringBuilder(source.Text);
        List<BuiltStatement> statements = [];
        List<Condition> run = [];
        foreach (Addition addition in additions)
        {
            run.AddRange(addition.Conditions);
            if (addition.Text is null)
                continue;
            EndRun();
            text.Append(Separator).Append(addition.Text);
        }

        EndRun();
        Source = (text.Length > source.Text.Length ? source.WithText(text.ToString(), deadline) : source).With(statements);
        Parameters = new(statements.SelectMany(statement => statement.Fragment.Parameters)
            .Where(parameter => !source.TakesValue(VariableNames.Stem(parameter.Key))));

        void EndRun()
        {
            if (run.Count == 0)
                return;
            IEnumerable<string> readings = run.Where(condition => !condition.IsVacuous).Select(condition => condition.Print("t"));
            statements.Add(new(FragmentBuilder.Build(null, run, deadline), readings) { Span = new(text.Length, 0) });
            run = [];
        }
    }

    public ModelSource Source { get; }

    /// <summary>Null if nothing was added.</summary>
    public BuiltParameters? Parameters { get; }

    /// <summary>The same as one text, for people to read.</summary>
    public static string Print(ModelSource source, List<Addition> additions)
    {
        if (additions.Count == 0)
            return source.Text;
        var text = new StringBuilder(source.Text);
        foreach (Addition addition in additions)
            text.Append(Separator).Append(addition.Text).Append(addition.PrintConditions());
        return text.ToString();
    }
}
