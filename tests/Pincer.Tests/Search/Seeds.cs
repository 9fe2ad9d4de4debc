using Pincer.Tests.Verified;

namespace Pincer.Tests.Search;

/// <summary>Runs a property on one seed after another, and reports all that break it together.</summary>
internal static class Seeds
{
    private const int UsualTrials = 3000, MostShown = 8;

    /// <param name="count">How many seeds by default. It grows in proportion to <see cref="Models.Trials"/>.</param>
    /// <param name="make">Makes a case, whose text is shown if it fails.</param>
    /// <param name="check">Throws if the case breaks the property.</param>
    public static void Check<TCase>(int count, Func<Random, TCase> make, Action<TCase> check)
    {
        long total = (long)count * Models.Trials / UsualTrials;
        List<string> failures = [];
        for (int seed = 0; seed < total; seed++)
        {
            TCase made = make(new Random(seed));
            if (Record.Exception(() => check(made)) is not { } failure)
                continue;
            failures.Add($"seed {seed}: {made}\n  {(failure is Xunit.Sdk.XunitException ? failure.Message : failure)}");
        }

        Assert.True(failures.Count == 0, $"{failures.Count} of {total} fail:\n{string.Join('\n', failures.Take(MostShown))}");
    }

    public static T Pick<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];
}
