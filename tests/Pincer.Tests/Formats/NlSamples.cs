namespace Pincer.Tests.Formats;

/// <summary>The files that Pyomo wrote.</summary>
internal static class NlSamples
{
    public static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, "Formats", "NlFiles", name + ".nl");

    public static Problem Load(string name) => Problem.Load(PathOf(name));
}
