using System.Diagnostics;
using Pincer.Cli.Commands;

namespace Pincer.Cli.Tests.Files;

/// <summary>What the tool does with its files, its streams and signals, which only a real process shows.</summary>
public sealed class LostWorkTests : IDisposable
{
    private const string Data = "v\n1\n2\n", Cases = "p\n1\n2\n";
    private readonly ScratchFolder folder = new();

    public LostWorkTests()
    {
        folder.Write("data.csv", Data);
        folder.Write("cases.csv", Cases);
        folder.Write("model.txt", "param p = 1; param v = csv(\"data.csv\", \"v\"); min (x - sum(v))^2; x >= p");
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("solve @model.txt --output @data.csv")]
    [InlineData("solve @model.txt --plot @./model.txt")]
    [InlineData("solve @model.txt --output @new --plot @new")]
    [InlineData("sweep @model.txt --over @cases.csv --output @cases.csv")]
    [InlineData("sweep @model.txt --over p=1,2 --plot @data.csv")]
    public void An_output_never_replaces_an_input_or_another_output(string command)
    {
        Tool run = Tool.Run([.. command.Split(' ').Select(word => word[0] == '@' ? folder[word[1..]] : word)]);

        Assert.Equal((2, ""), (run.Code, run.Output));
        Assert.Equal((Data, Cases), (File.ReadAllText(folder["data.csv"]), File.ReadAllText(folder["cases.csv"])));
        Assert.Equal(3, Directory.GetFiles(folder.Root).Length);
    }

    [Fact]
    public void Nor_does_the_prompt_write_over_data()
    {
        string[] replies = Tool.Type(
            $"load {folder["model.txt"]}", $"solve --output {folder["data.csv"]}", $"sweep p=1,2 --output {folder["model.txt"]}");

        Assert.All(replies[1..], reply => Assert.Contains("an input", reply));
    }

    [ShellFact]
    public void Links_are_seen_through()
    {
        string codes = Shell("""
            ln -s data.csv soft.csv; ln data.csv hard.csv; ln -s . here
            for name in soft.csv hard.csv here/data.csv; do pincer solve model.txt --output $name 2>/dev/null; echo $?; done
            """);

        Assert.Equal("2\n2\n2\n", codes);
    }

    [ShellFact]
    public void A_pipe_is_written_through()
    {
        string output = Shell("""
            mkfifo named; head -c 4 named &
            pincer solve model.txt --output named --plot /proc/self/fd/3 3>&1 >/dev/null | grep -c '</svg>' >count
            wait; test -p named && cat count
            """);

        Assert.Equal("name1\n", output);
    }

    [ShellFact]
    public void A_terminated_sweep_keeps_its_rows()
    {
        // The first case is invalid, and the error says that the sweep is under way.
        string output = Shell("""
            mkfifo errors
            "$HOST" "$TOOL" sweep -e 'param p = 1; min x^2 + log(p)' --over p=0:3000000:1 --output rows.csv 2>errors &
            { read line; kill -TERM $!; cat >/dev/null; } <errors
            wait $!; echo $?; sed -n 2p rows.csv | cut -d, -f1,2; ls -A | grep -c pincer-
            """);

        Assert.Equal("1\n0,invalid\n0\n", output);
    }

    [ShellFact]
    public void A_sweep_stops_when_its_reader_leaves() =>
        Assert.Equal("p\n1\n", Shell("pincer sweep model.txt --over p=1:9000000:1 | head -2 | cut -d, -f1"));

    [ShellFact]
    public void A_failing_stream_is_bad_input()
    {
        string output = Shell("""
            pincer </dev/zero 2>&1; echo $?
            pincer -v 2>&1 >/dev/full; echo $?
            pincer -v 2>&1 >&-; echo $?
            pincer solve missing.opt 2>/dev/full; echo $?
            pincer 2>&1 <&-; echo $?
            """);

        Assert.Matches(
            "^error: .*not text.*\n2\n(error: cannot write to standard output.*\n2\n){2}2\nerror: cannot read.*\n2\n$", output);
    }

    [Fact]
    public void Running_out_of_memory_is_bad_input()
    {
        var error = new StringWriter();
        var terminal = new Terminal(() => throw new InsufficientMemoryException(), TextWriter.Null, error);

        Assert.Equal(2, CommandLine.Run(["check", "-"], terminal));
        Assert.StartsWith("error: the memory ran out", error.ToString());
    }

    [Fact]
    public void The_script_for_zsh_starts_its_completion_if_need_be() =>
        Assert.Matches(@"functions\[compdef\].*compinit.*\ncompdef ", Tool.Run("completion", "zsh").Output);

    private string Shell(string script)
    {
        var start = new ProcessStartInfo("/bin/sh", ["-c", "pincer() { \"$HOST\" \"$TOOL\" \"$@\"; }\n" + script])
        {
            WorkingDirectory = folder.Root,
            RedirectStandardOutput = true,
            Environment =
            {
                ["HOST"] = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
                ["TOOL"] = Path.Combine(AppContext.BaseDirectory, "Pincer.Cli.dll"),
            },
        };
        using var process = Process.Start(start)!;
        bool hasEnded = process.WaitForExit(TimeSpan.FromMinutes(2));
        if (!hasEnded)
            process.Kill(entireProcessTree: true);
        Assert.True(hasEnded);
        return process.StandardOutput.ReadToEnd();
    }
}

/// <summary>A test that needs Linux's shell and devices.</summary>
internal sealed class ShellFactAttribute : FactAttribute
{
    public ShellFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "needs Linux";
}
