using System.Text.RegularExpressions;
using Basepoint.Tests.Cli;

namespace Basepoint.Tests.Manual;

/// <summary>A reader's terminal: a scratch folder with the examples, and free ports in place of the usual ones.</summary>
internal sealed class Terminal : IDisposable
{
    private const string UsualModbusAddress = "127.0.0.1:5020";
    private const string LongTimeout = "?timeoutMs=20000";

    private readonly ScratchFolder folder = new();
    private readonly List<ChildProcess> jobs = [];
    private readonly string brokerPort;
    private string modbusAddress = UsualModbusAddress;

    public Terminal(int brokerPort = 0)
    {
        this.brokerPort = $"{brokerPort}";
        Directory.CreateDirectory(Examples);
        foreach (string file in Directory.GetFiles(Path.Combine(Checkout.Root, "examples")))
        {
            File.Copy(file, Path.Combine(Examples, Path.GetFileName(file)));
        }
    }

    private string Examples => Path.Combine(folder.Root, "examples");

    /// <summary>Runs one line, which must succeed. One that ends in &amp; is left running.</summary>
    /// <returns>Its output, as the reader would see it.</returns>
    public string Run(string line)
    {
        string[] words = [.. Regex.Matches(line.TrimEnd('&'), @"'[^']*'|\S+").Select(word => word.Value.Trim('\''))];
        bool isJob = line.EndsWith('&');
        string output = words[0] == "basepoint" ? RunBasepoint(words[1..], isJob) : RunMosquittoClient(words, isJob);
        return output.Replace(folder.Root + Path.DirectorySeparatorChar, "").Replace(modbusAddress, UsualModbusAddress).Replace(LongTimeout, "");
    }

    public void Dispose()
    {
        jobs.ForEach(job => job.Dispose());
        folder.Dispose();
    }

    private string RunBasepoint(string[] words, bool isJob)
    {
        bool IsPath(int index) => Regex.IsMatch(words[index], @"\.[a-z]+$") || (words[0], index) == ("init", 1);
        string[] port = words[0] is "init" or "simulate" ? ["--port", brokerPort] : [];
        string[] arguments = [.. words.Select((word, index) => IsPath(index) ? Path.Combine(folder.Root, word) : word), .. port];
        if (!isJob)
        {
            var run = CliRun.InProcess(arguments);
            Assert.True(run.ExitCode == 0, $"{string.Join(' ', words)} exited with {run.ExitCode}:\n{run.Out}{run.Error}");
            return run.Out;
        }

        var job = ChildProcess.Basepoint(arguments);
        jobs.Add(job);
        Assert.True(job.Prints("In command"), job.Output);
        if (Regex.Match(job.Output, @"Modbus TCP: ([\d.:]+)") is { Success: true } served)
        {
            PointExamplesAt(served.Groups[1].Value);
        }

        return job.Output;
    }

    /// <summary>The time-out grows too, so that a busy machine does not pass for a dead device.</summary>
    private void PointExamplesAt(string address)
    {
        modbusAddress = address;
        foreach (string config in Directory.GetFiles(Examples, "*.config"))
        {
            File.WriteAllText(config, Regex.Replace(File.ReadAllText(config), Regex.Escape(UsualModbusAddress) + @"(/\d+)", address + "$1" + LongTimeout));
        }
    }

    private string RunMosquittoClient(string[] words, bool isJob)
    {
        var client = new ChildProcess(Outside.Program(words[0]), [.. words[1..], "-h", "127.0.0.1", "-p", brokerPort]);
        jobs.Add(client);
        Assert.True(isJob || client.WaitForExitCode() == 0, client.Output);
        return client.Output;
    }
}
