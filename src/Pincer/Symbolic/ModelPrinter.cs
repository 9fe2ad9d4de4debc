using System.Text;
using Pincer.Common;
using Pincer.Expressions;
using Pincer.Modeling;

namespace Pincer.Symbolic;

/// <summary>Writes a whole model in the language, so that it reads back with the same variables, constraints and names.</summary>
internal sealed class ModelPrinter
{
    private readonly StringBuilder text = new();
    private readonly Dictionary<string, string> spellings = new(StringComparer.Ordinal);
    private readonly HashSet<string> stems = new(StringComparer.Ordinal), taken = new(StringComparer.Ordinal);

    /// <param name="objective">In the user's sense.</param>
    /// <param name="maximize">Whether larger is better.</param>
    /// <param name="conditions">None is vacuous.</param>
    /// <param name="variables">All that the formulas name and that are no parameters.</param>
    /// <param name="parameters">With their values; NaN for one that is still to be supplied.</param>
    public static string Print(
        Term objective, bool maximize, IReadOnlyList<Condition> conditions, VariableTable variables,
        IReadOnlyList<KeyValuePair<string, double>> parameters)
    {
        ConditionLayout[] layouts = [.. conditions.Select(condition => new ConditionLayout(condition))];
        string[] names = [.. Enumerable.Range(0, variables.Count).Select(variables.Name)];
        var list = new TermList([objective, .. layouts.SelectMany(layout => layout.Sides)]);
        var printer = new ModelPrinter();
        printer.stems.UnionWith(names.Concat(parameters.Select(parameter => parameter.Key)).Select(VariableNames.Stem));
        printer.ReserveFunctions(list.Graph);
        printer.DeclareParameters(parameters);
        printer.DeclareVariables(names, variables);

        string stem = "t";
        while (printer.taken.Any(name => name.StartsWith(stem, StringComparison.Ordinal) && name.Any(char.IsDigit)))
            stem += "t";
        (string definitions, string[] formulas) =
            TextPrinter.Print(list, stem, name => printer.spellings.GetValueOrDefault(name, name));
        if (definitions.Length > 0)
            printer.Line(definitions.TrimEnd());
        printer.Line($"{(maximize ? "maximize" : "minimize")} {formulas[0]}");
        printer.WriteConstraints(conditions, layouts, formulas.AsSpan(1));
        return printer.text.ToString();
    }

    // A declared name would hide the function.
    private void ReserveFunctions(ScalarGraph graph)
    {
        for (int id = 0; id < graph.Count; id++)
        {
            Operation operation = graph.Operation(id);
            if (operation.Kind is NodeKind.Unary or NodeKind.Binary or NodeKind.Aggregate && operation != Operation.Power)
                taken.Add(Printer.FunctionName(operation));
        }
    }

    private void DeclareParameters(IReadOnlyList<KeyValuePair<string, double>> parameters)
    {
        foreach ((PrintedArray array, int[] members) in Arrays([.. parameters.Select(parameter => parameter.Key)]))
        {
            double[] values = Array.ConvertAll(members, member => parameters[member].Value);
            Line($"param {array.Head}{(Array.Exists(values, double.IsNaN) ? "" : " = " + array.Values(values))}");
        }
    }

    private void DeclareVariables(string[] names, VariableTable table)
    {
        foreach ((PrintedArray array, int[] members) in Arrays(names))
        {
            double[] lower = Pick(table.Lower), upper = Pick(table.Upper), start = Pick(table.Start);
            bool isWhole = Array.TrueForAll(members, IsInteger), hasStart = Array.TrueForAll(start, double.IsFinite);
            string bounds = (Array.Exists(lower, double.IsFinite), Array.Exists(upper, double.IsFinite)) switch
            {
                (true, true) => $" in [{array.Values(lower)}, {array.Values(upper)}]",
                (true, false) => $" >= {array.Values(lower)}",
                (false, true) => $" <= {array.Values(upper)}",
                _ => "",
            };
            Line($"var {array.Head}{(isWhole ? " integer" : "")}{bounds}{(hasStart ? " start " + array.Values(start) : "")}");
            for (int element = 0; element < members.Length; element++)
            {
                if (!isWhole && IsInteger(members[element]))
                    Line($"{array.Element(element)} integer");
                if (table.Catalogues?.GetValueOrDefault(members[element]) is { } values)
                    Line($"{array.Element(element)} in {{{string.Join(", ", values.Select(PrintedArray.Number))}}}");
                if (!hasStart && double.IsFinite(start[element]))
                    Line($"start {array.Element(element)} = {PrintedArray.Number(start[element])}");
            }

            double[] Pick(double[] all) => Array.ConvertAll(members, member => all[member]);
        }

        bool IsInteger(int variable) => table.IsInteger?[variable] == true;
    }

    private void WriteConstraints(IReadOnlyList<Condition> conditions, ConditionLayout[] layouts, ReadOnlySpan<string> sides)
    {
        if (conditions.Count > 0)
            Line("subject to");
        for (int row = 0; row < layouts.Length; row++)
        {
            string body = layouts[row].Fill(sides), name = conditions[row].Name;
            sides = sides[layouts[row].Sides.Count..];

            // A line that opens with a sign could continue the one above, unless it has a label.
            bool needsLabel = name != body || body[0] == '-' || body.Length > ConstraintName.LongestSide;
            Line($"  {ConditionLayout.Heading(needsLabel ? name : null)}{body}");
        }
    }

    /// <summary>The names grouped into arrays, with their positions. This settles how each is spelled.</summary>
    private IEnumerable<(PrintedArray Array, int[] Members)> Arrays(string[] names)
    {
        foreach (var group in Enumerable.Range(0, names.Length).GroupBy(position => Kind(names[position], position)))
        {
            int[] members = [.. group];
            var array = new PrintedArray(Spell(group.Key.Stem), Array.ConvertAll(members, member => names[member]));
            for (int element = 0; element < members.Length; element++)
                spellings[names[members[element]]] = array.Element(element);
            yield return (array, members);
        }

        static (string Stem, int Scalar) Kind(string name, int position) =>
            IndexText.SplitName(name) is (string stem, not null) ? (stem, -1) : (name, position);
    }

    // Files may have names such as `R-1.x`, and a program may use one name for a scalar and an array.
    private string Spell(string stem)
    {
        if ((stem == "e" || VariableNames.IsName(stem)) && taken.Add(stem))
            return stem;
        string plain = string.Concat(stem.Select(mark => char.IsAsciiLetterOrDigit(mark) ? mark : '_'));
        plain = VariableNames.IsName(plain) ? plain : "v_" + plain;
        string spelling = plain;
        for (int count = 2; stems.Contains(spelling) || !taken.Add(spelling); count++)
            spelling = FormattableString.Invariant($"{plain}_{count}");
        return spelling;
    }

    private void Line(string statement) => text.Append(statement).Append('\n');
}
