namespace Pincer.Common;

internal static class Phrases
{
    public const int MostNames = 6;

    /// <summary>"a", "a and b", or the first few and "and 12 more".</summary>
    public static string List(int[] items, Func<int, string> name)
    {
        string[] shown = Array.ConvertAll(items[..Math.Min(items.Length, MostNames)], item => name(item));
        if (items.Length > MostNames)
            shown[^1] = Numbers.Show(items.Length - MostNames + 1, digits: 10) + " more";
        return shown.Length == 1 ? shown[0] : string.Join(", ", shown[..^1]) + " and " + shown[^1];
    }
}
