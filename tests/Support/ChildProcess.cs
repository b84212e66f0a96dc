using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace Basepoint.Tests.Support;

/// <summary>A program that runs beside a test, with its output kept. Disposing kills it.</summary>
internal sealed class ChildProcess : IDisposable
{
    /// <summary>How long any wait may last. Only a failure waits it out, so it is generous.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    private readonly Process process;
    private readonly StringBuilder output = new();

    public ChildProcess(string program, params string[] arguments)
    {
        process = new Process { StartInfo = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true } };
        process.OutputDataReceived += Keep;
        process.ErrorDataReceived += Keep;
        process.Start();
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public static string[] BasepointCommand => [Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", Path.Combine(AppContext.BaseDirectory, "basepoint.dll")];

    public bool HasExited => process.HasExited;

    /// <summary>Standard output and standard error so far.</summary>
    public string Output
    {
        get
        {
            lock (output)
            {
                return output.ToString();
            }
        }
    }

    /// <summary>Starts the executable that was built with the caller.</summary>
    public static ChildProcess Basepoint(params string[] arguments) => new(BasepointCommand[0], [.. BasepointCommand[1..], .. arguments]);

    /// <summary>Waits until the program has printed the text.</summary>
    /// <returns>False if it ended without doing so.</returns>
    public bool Prints(string text)
    {
        var waited = Stopwatch.StartNew();
        while (!Output.Contains(text, StringComparison.Ordinal) && !process.HasExited)
        {
            if (waited.Elapsed > Patience)
            {
                throw new TimeoutException($"\"{text}\" was never printed. The output was:\n{Output}");
            }

            Thread.Sleep(10);
        }

        if (process.HasExited)
        {
            process.WaitForExit();
        }

        return Output.Contains(text, StringComparison.Ordinal);
    }

    /// <summary>Sends a POSIX signal, such as TERM.</summary>
    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", "kill -s \"$0\" \"$1\"", name, process.Id.ToString(CultureInfo.InvariantCulture)]);
        kill.WaitForExit();
    }

    public int WaitForExitCode()
    {
        if (!process.WaitForExit(Patience))
        {
            throw new TimeoutException($"The program did not end. The output was:\n{Output}");
        }

        // Only the wait without a time-out drains the output.
        process.WaitForExit();
        return process.ExitCode;
    }

    /// <summary>Ends the program at once, as a power cut would.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    private void Keep(object sender, DataReceivedEventArgs line)
    {
        lock (output)
        {
            output.Append(line.Data).Append(line.Data is null ? "" : "\n");
        }
    }
}
