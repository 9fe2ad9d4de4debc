namespace Pincer.Minimizers.Newton;

internal static class Tune
{
    public static double Get(string name, double value) =>
        Environment.GetEnvironmentVariable("T_" + name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : value;

    internal static int Total;
    public static readonly bool Log = Get("LOG", 0) > 0;
    public static readonly double Mono = Get("MONO", 0), Safe = Get("SAFE", 0.1), Corr = Get("CORR", 1), Slack = Get("SLACK", 1e-2), Dual0 = Get("DUAL0", 1),
        Push = Get("PUSH", 1e-2), Rest = Get("REST", 0.5), Shift = Get("SHIFT", 1e-6), High = Get("HIGH", 100), Low = Get("LOW", 1), Lam = Get("LAM", 1),
        Reset = Get("RESET", 0.1), Fall = Get("FALL", 0), Dual1 = Get("DUAL1", 1), Weak = Get("WEAK", 1e-5), Hold = Get("HOLD", 1e-3), Gn = Get("GN", 1), Warm = Get("WARM", 1), Count = Get("COUNT", 0), A = Get("A", 0), B = Get("B", 0.5), C = Get("C", 1e8), D = Get("D", 0);
}
