using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;

namespace Pincer.Cli.Tests.Repl;

/// <summary>The real tool on a real pseudo-terminal, which util-linux's <c>script</c> provides.</summary>
internal sealed class PseudoTerminal : IDisposable
{
    public const string Program = "/usr/bin/script";
    private readonly Process process;
    private readonly StringBuilder screen = new();
    private int seen;

    public PseudoTerminal(string arguments, params (string Name, string Value)[] environment)
    {
        string tool = Path.Combine(AppContext.BaseDirectory, "Pincer.Cli.dll");
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var start = new ProcessStartInfo(
            Program, ["-qefc", $"stty rows 40 cols 100; exec '{host}' '{tool}' {arguments}", "/dev/null"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            Environment = { ["TERM"] = "xterm", ["SHELL"] = "/bin/sh", ["NO_COLOR"] = null, ["PINCER_UNSAVED"] = "" },
        };
        foreach ((string name, string value) in environment)
            start.Environment[name] = value;
        process = Process.Start(start)!;
        new Thread(Listen) { IsBackground = true }.Start();
    }

    /// <summary>All that was written, escape sequences included.</summary>
    public string Raw
    {
        get
        {
            lock (screen)
                return screen.ToString();
        }
    }

    public void Press(string keys)
    {
        lock (process)
            process.StandardInput.Write(keys);
    }

    /// <summary>Presses keys, all at once, and waits for their effect.</summary>
    public void Press(string keys, string effect)
    {
        Press(keys);
        Expect(effect);
    }

    /// <summary>Waits until a pattern appears after what was expected before.</summary>
    public void Expect(string pattern)
    {
        var waited = Stopwatch.StartNew();
        Match found;
        while (!(found = new Regex(pattern).Match(Regex.Replace(Raw, @"\e\[[0-9;?>]*[a-zA-Z]|\e[=>]", ""), seen)).Success)
        {
            Assert.True(waited.Elapsed < TimeSpan.FromMinutes(1), $"'{pattern}' never came after:\n{Raw.Replace('\e', '␛')}");
            Thread.Sleep(10);
        }

        seen = found.Index + found.Length;
    }

    public int ExitCode()
    {
        Assert.True(process.WaitForExit(TimeSpan.FromMinutes(1)));
        return process.ExitCode;
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
    }

    private void Listen()
    {
        string last = "";
        for (int next; (next = process.StandardOutput.Read()) >= 0;)
        {
            lock (screen)
                screen.Append((char)next);

            // A terminal answers when it is asked where its cursor is.
            last = last[Math.Max(0, last.Length - 3)..] + (char)next;
            if (last == "\e[6n")
                Press("\e[1;1R");
        }
    }
}

/// <summary>A test that needs <see cref="PseudoTerminal"/>.</summary>
internal sealed class TerminalFactAttribute : FactAttribute
{
    public TerminalFactAttribute() =>
        Skip = OperatingSystem.IsLinux() && File.Exists(PseudoTerminal.Program) ? null : "needs script(1) from util-linux";
}
