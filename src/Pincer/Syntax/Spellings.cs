using Pincer.Functions;

namespace Pincer.Syntax;

/// <summary>The built-in functions, apart from the rows of <see cref="UnaryFunctions"/>.</summary>
internal enum Builtin : byte
{
    Unary, Sqr, Pos, Asec, Acsc, Pow, Atan2, Huber, Interp, Hypot,
    Sum, Prod, Min, Max, Norm, Norm1, NormInf, LogSumExp, Dot,
    Len, Rows, Cols, Floor, Ceil, Round, Sign, Mod, If, Csv,
    Mean, Std, Cov, CumSum, First, Last, Prev, Next, Columns,
}

/// <summary>A built-in function under the name by which it is printed.</summary>
internal sealed record Function(string Name, Builtin Kind, UnaryFunction? Unary = null)
{
    /// <summary>Whether a text that also uses the word without a bracket means a factor by it: <c>gamma(x + 1)</c>.</summary>
    public bool YieldsToNames { get; init; }
}

/// <summary>Every way to spell a keyword, a function or a constant. Only constants are case-sensitive.</summary>
internal static class Spellings
{
    private static readonly Dictionary<string, Function> Functions = ListFunctions();

    public static IEnumerable<string> FunctionNames => Functions.Keys;

    public static Function? FunctionNamed(string name) => Functions.GetValueOrDefault(name);

    /// <summary>The function of a word that is a function before a bracket, however else the text uses it.</summary>
    public static Function? FirmFunctionNamed(string name) => FunctionNamed(name) is { YieldsToNames: false } firm ? firm : null;

    public static double? ConstantNamed(string name) => name switch
    {
        "pi" => Math.PI,
        "e" => Math.E,
        "inf" or "oo" => double.PositiveInfinity,
        "NaN" or "nan" => double.NaN,
        _ => null,
    };

    public static bool IsBuiltin(string name) => FirmFunctionNamed(name) is not null || ConstantNamed(name) is not null;

    /// <summary>The token of a reserved word in lower case, or <see cref="TokenKind.Name"/>.</summary>
    public static TokenKind Reserved(string word) => word switch
    {
        "minimize" or "minimise" => TokenKind.Minimize,
        "maximize" or "maximise" => TokenKind.Maximize,
        "where" => TokenKind.SubjectTo,
        "for" => TokenKind.For,
        "in" => TokenKind.In,
        "if" => TokenKind.If,
        "and" => TokenKind.And,
        "or" => TokenKind.Or,
        "not" => TokenKind.Not,
        _ => TokenKind.Name,
    };

    public static Keyword Contextual(string word) => word switch
    {
        "var" => Keyword.Var,
        "param" => Keyword.Param,
        "set" => Keyword.Set,
        "let" => Keyword.Let,
        "start" => Keyword.Start,
        "default" => Keyword.Default,
        "min" => Keyword.Min,
        "max" => Keyword.Max,
        "st" => Keyword.St,
        "then" => Keyword.Then,
        "else" => Keyword.Else,
        "integer" or "integers" or "int" or "binary" or "bin" or "целые" or "целое" => Keyword.Integer,
        _ => Keyword.None,
    };

    public static ValueSetKind? NumberSetNamed(string name) => name switch
    {
        "ℤ" or "Z" or "ZZ" or "integer" or "integers" or "Integers" or "int" => ValueSetKind.Integer,
        "ℕ" or "N" or "NN" or "ℕ0" or "N0" or "NonNegativeIntegers" => ValueSetKind.Natural,
        "binary" or "Binary" => ValueSetKind.Binary,
        _ => null,
    };

    public static SetOperator? SetOperatorNamed(string name) => name.ToLowerInvariant() switch
    {
        "union" => SetOperator.Union,
        "inter" or "intersect" => SetOperator.Inter,
        "diff" => SetOperator.Diff,
        _ => null,
    };

    /// <summary>The word that makes a heading of this one.</summary>
    public static string? RestOfHeading(string word) => word switch
    {
        "subject" => "to",
        "such" => "that",
        _ => null,
    };

    public static string Of(Relation relation) => relation switch
    {
        Relation.LessOrEqual => "<=",
        Relation.GreaterOrEqual => ">=",
        Relation.Equal => "==",
        Relation.Less => "<",
        Relation.Greater => ">",
        _ => "!=",
    };

    private static Dictionary<string, Function> ListFunctions()
    {
        Function[] others =
        [
            new("sqr", Builtin.Sqr), new("pos", Builtin.Pos), new("pow", Builtin.Pow), new("atan2", Builtin.Atan2),
            new("huber", Builtin.Huber), new("hypot", Builtin.Hypot), new("sum", Builtin.Sum), new("prod", Builtin.Prod),
            new("min", Builtin.Min), new("max", Builtin.Max), new("norm", Builtin.Norm), new("norm1", Builtin.Norm1),
            new("norminf", Builtin.NormInf), new("logsumexp", Builtin.LogSumExp), new("dot", Builtin.Dot), new(
                "len", Builtin.Len),
            new("rows", Builtin.Rows), new("cols", Builtin.Cols), new("floor", Builtin.Floor), new("ceil", Builtin.Ceil),
            new("round", Builtin.Round), new("sign", Builtin.Sign), new("mod", Builtin.Mod), new("if", Builtin.If),
            new("csv", Builtin.Csv),
        ];
        Function[] yielding =
        [
            new("asec", Builtin.Asec), new("acsc", Builtin.Acsc), new("interp", Builtin.Interp), new("mean", Builtin.Mean),
            new("std", Builtin.Std), new("cov", Builtin.Cov), new("cumsum", Builtin.CumSum), new("first", Builtin.First),
            new("last", Builtin.Last), new("prev", Builtin.Prev), new("next", Builtin.Next), new("columns", Builtin.Columns),
        ];
        var functions = new Dictionary<string, Function>(128, StringComparer.OrdinalIgnoreCase);
        bool yields = false;
        foreach (UnaryFunction unary in UnaryFunctions.All)
        {
            foreach (string spelling in unary.Spellings)
                functions[spelling] = new(unary.Name, Builtin.Unary, unary) { YieldsToNames = yields };

            // Saved models may use the names of all later rows for variables.
            yields |= unary == UnaryFunctions.XLogX;
        }

        foreach (Function function in others)
            functions[function.Name] = function;
        foreach (Function function in yielding)
            functions[function.Name] = function with { YieldsToNames = true };
        functions["arctan2"] = functions["atan2"];
        functions["sgn"] = functions["sign"] with { YieldsToNames = true };
        functions["arcsec"] = functions["asec"];
        functions["arccsc"] = functions["arccosec"] = functions["acsc"];
        return functions;
    }
}
