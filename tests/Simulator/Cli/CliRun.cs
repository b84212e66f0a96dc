using System.Diagnostics;
using System.Text.Json.Nodes;
using Basepoint.Cli.Frame;

namespace Basepoint.Tests.Cli;

/// <summary>A finished run of the command line.</summary>
internal sealed record CliRun(int ExitCode, string Out, string Error)
{
    /// <summary>Standard output, which must be one JSON object and nothing else.</summary>
    public JsonObject Json => JsonNode.Parse(Out.Length > 0 ? Out : throw new InvalidOperationException($"Exit {ExitCode} without output: {Error}"))!.AsObject();

    public static CliRun InProcess(params string[] arguments)
    {
        using var never = new CancellationTokenSource();
        return InProcess(arguments, never.Token);
    }

    /// <summary>Cancelling stands in for Ctrl-C.</summary>
    public static CliRun InProcess(string[] arguments, CancellationToken stop)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        int exitCode = Application.Run(arguments, TextWriter.Synchronized(output), TextWriter.Synchronized(error), stop);
        return new CliRun(exitCode, output.ToString(), error.ToString());
    }

    /// <summary>Runs the real executable to its end. For one that keeps running, use <see cref="ChildProcess.Basepoint"/>.</summary>
    public static CliRun AsProcess(string[] arguments, params (string Name, string Value)[] environment)
    {
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var start = new ProcessStartInfo(host, [Path.Combine(AppContext.BaseDirectory, "basepoint.dll"), .. arguments]) { RedirectStandardOutput = true, RedirectStandardError = true };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        using Process process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(ChildProcess.Patience))
        {
            process.Kill();
            throw new TimeoutException("basepoint did not end: " + error.Result);
        }

        return new CliRun(process.ExitCode, output.Result, error.Result);
    }

    /// <summary>Asserts exit code 2, no output, and one line of error that holds each of these.</summary>
    public void ExpectBadInput(params string[] parts)
    {
        string line = Assert.Single(Error.TrimEnd().Split('\n'));
        Assert.All(parts, part => Assert.Contains(part, line, StringComparison.Ordinal));
        Assert.Equal((2, ""), (ExitCode, Out));
    }
}
