using System.CommandLine;

namespace Pincer.Cli.Commands;

/// <summary>
/// The flags that become <see cref="SolverOptions"/>, one row each. All are declared as text and read here, because
/// System.CommandLine would read numbers by the user's locale.
/// </summary>
internal sealed class MethodFlags
{
    /// <summary>Naming any other flag asks for the local method, whose own answer a search would replace.</summary>
    private static readonly string[] FlagsOfAnySolve =
        ["--tolerance", "--time-limit", "--scope", "--gap", "--node-limit", "--seed", "--threads"];

    private readonly Option<bool> relax = new("--relax") { Description = "Solve with integrality dropped" };
    private readonly List<(Option<string> Option, Reader Read)> flags = [];

    public MethodFlags(Command command)
    {
        Number("--tolerance", "E", "The widest bracket accepted, absolute [default: about 1e-7 of the objective]",
            (o, v) => o with { Tolerance = v });
        Number("--time-limit", "SECONDS", "End each solve by then, with the best point so far",
            (o, v) => o with { TimeLimit = Seconds(v) });
        Choice("--scope", "local|auto|global", "How far to look: near the start, half a second further, or everywhere",
            (o, v) => o with { Scope = (SearchScope)v });
        Number("--gap", "G", "Let a search stop once its bracket is within this share of the objective", (o, v) =>
            o with { Gap = v });
        Whole("--node-limit", "End a search after N regions", (o, v) => o with { NodeLimit = v });
        Whole("--starts", "Try N well-spread starts, and list the local optima", (o, v) => o with { Starts = v });
        Whole("--seed", "Picks those starts [default: 0]", (o, v) => o with { Seed = v });
        Whole("--threads", "The most threads to use [default: one a core]", (o, v) => o with { Threads = v });
        Choice("--minimizer", "auto|newton|subgradient", "What minimizes each penalty function [default: auto]",
            (o, v) => o with { Minimizer = (Minimizer)v });

        // Before --algorithm, which has the last word.
        Add("--coefficients", "1,10,100", "Run Algorithm 1 with just these coefficients", (o, flag, text) =>
            o with { Coefficients = FlagValues.List(flag, text), Algorithm = Algorithm.FixedAccuracy });
        Choice("--algorithm", "1|2", "1 fixes its accuracy beforehand; 2 closes in from both sides [default: 2]", (o, v) =>
            o with { Algorithm = v == 0 ? Algorithm.FixedAccuracy : Algorithm.TwoSided });
        Choice("--penalty", "max|sum", "The penalty's form; sum is for Algorithm 1 [default: max]",
            (o, v) => o with { Penalty = (PenaltyForm)v });
        Choice("--equalities", "keep|penalize", "With --coefficients: whether to penalize equalities too [default: keep]",
            (o, v) => o with { Equalities = (EqualityTreatment)v });
        Number("--power", "Q", "The penalty's power [default: 2]", (o, v) => o with { Power = v });
        Number("--shift", "S", "How far the constraints are shifted inward, in their own units", (o, v) => o with { Shift = v });
        Number("--coefficient", "C", "The first penalty coefficient", (o, v) => o with { Coefficient = v });
        Choice("--search", "multiplier|bisection", "How Algorithm 2 picks the next coefficient [default: multiplier]",
            (o, v) => o with { Search = (CoefficientSearch)v });
        Whole("--stages", "Algorithm 1's number of minimizations [default: 5]", (o, v) => o with { Stages = v });
        Number("--lipschitz", "M", "For Algorithm 1: a Lipschitz constant of the objective", (o, v) => o with { Lipschitz = v });
        Number("--modulus", "MU", "For Algorithm 1: every constraint's Hessian is at least MU", (o, v) => o with { Modulus = v });
        Number("--constraint-lipschitz", "L", "For Algorithm 1: a Lipschitz constant of every constraint",
            (o, v) => o with { ConstraintLipschitz = v });
        Number("--regularity", "BETA", "For Algorithm 1: the least growth of the violation with distance",
            (o, v) => o with { Regularity = v });
        foreach ((Option<string> option, _) in flags)
            command.Options.Add(option);
        command.Options.Add(relax);
    }

    private delegate SolverOptions Reader(SolverOptions options, string flag, string text);

    private delegate SolverOptions NumberReader(SolverOptions options, double value);

    private delegate SolverOptions WholeReader(SolverOptions options, int value);

    /// <exception cref="UsageException">A value cannot be read, is out of range, or does not suit the others.</exception>
    /// <param name="parsed">The command line.</param>
    /// <param name="usual">What holds where no flag says otherwise.</param>
    public SolverOptions Read(ParseResult parsed, SolverOptions usual)
    {
        SolverOptions options = usual with { RelaxesIntegers = parsed.GetValue(relax) };
        foreach ((Option<string> option, Reader read) in flags)
        {
            if (parsed.GetValue(option) is not { } text)
                continue;
            options = read(options, option.Name, text);
            if (Array.IndexOf(FlagsOfAnySolve, option.Name) < 0)
                options = options with { DefaultScope = SearchScope.Local };
        }

        try
        {
            options.Validate();
            return options;
        }
        catch (ArgumentException fault)
        {
            throw new UsageException(fault.Message);
        }
    }

    // A billion seconds is no limit at all, and a TimeSpan cannot hold much more.
    private static TimeSpan Seconds(double value) => TimeSpan.FromSeconds(Math.Clamp(value, -1, 1e9));

    private void Number(string name, string value, string description, NumberReader read) =>
        Add(name, value, description, (options, flag, text) => read(options, FlagValues.Number(flag, text)));

    private void Whole(string name, string description, WholeReader read) =>
        Add(name, "N", description, (options, flag, text) => read(options, FlagValues.Whole(flag, text)));

    /// <summary>A flag with fixed words. The reader gets the word's position, which for an enum is its value.</summary>
    private void Choice(string name, string choices, string description, WholeReader read)
    {
        string[] words = choices.Split('|');
        Add(name, choices, description, (options, flag, text) => Array.IndexOf(words, text) is >= 0 and var position
            ? read(options, position)
            : throw new UsageException($"{flag} takes {string.Join(" or ", words)}, not '{text}'"));
        flags[^1].Option.CompletionSources.Add(words);
    }

    private void Add(string name, string value, string description, Reader read) =>
        flags.Add((new Option<string>(name) { HelpName = value, Description = description }, read));
}
