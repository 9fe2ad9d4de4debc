namespace Pincer.Minimizers.Newton;

internal static class Tune
{
    public static double Get(string name, double value) =>
        Environment.GetEnvironmentVariable("T_" + name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : value;

    public static readonly bool Log = Get("LOG", 0) > 0;
    public static readonly double Mono = Get("MONO", 0), Safe = Get("SAFE", 1e-2), Corr = Get("CORR", 1), Slack = Get("SLACK", 1e-2), Dual0 = Get("DUAL0", 1),
        Push = Get("PUSH", 1e-2), Rest = Get("REST", 0.5), Shift = Get("SHIFT", 1e-6), High = Get("HIGH", 100), Low = Get("LOW", 1), Lam = Get("LAM", 1),
        A = Get("A", 0), B = Get("B", 0), C = Get("C", 0), D = Get("D", 0);
}
