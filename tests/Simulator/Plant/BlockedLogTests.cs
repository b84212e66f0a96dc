using System.Text;
using Basepoint.Cli.Frame;
using Basepoint.Tests.Plant.Rig;

namespace Basepoint.Tests.Plant;

/// <summary>A log or a record that cannot be written costs its own lines, and nothing else.</summary>
public sealed class BlockedLogTests
{
    [SkippableTheory]
    [InlineData("""exec "$@" 2>/dev/full""")]
    [InlineData("""mkfifo log; exec 3<>log; dd if=/dev/zero of=log oflag=nonblock 2>/dev/null; exec "$@" 2>log""")]
    public void Serve_StandardErrorOnAFullDiskOrAFullPipe_MissesNoCycleAndStops(string shell)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "It needs /dev/full");
        using var plant = new ServedPlant(TwoUnits.Json(), shell: shell);

        plant.SettleAt(("A", 166.667), ("B", 33.333));
        Assert.True(plant.Site.Command("""{"id":"c1","set":{"dwellS":7}}""").GetProperty("ok").GetBoolean());
        plant.Cycle();
        plant.Serve.Signal("TERM");

        Assert.Equal(0, plant.Serve.WaitForExitCode());
        Assert.Contains("\"cycles\"", plant.Serve.Output, StringComparison.Ordinal);
        long[] cycles = [.. plant.Site.History.Where(heard => heard.Topic == "state").Select(heard => heard.Json.GetProperty("cycle").GetInt64())];
        Assert.Equal(cycles.Length, cycles[^1]);
    }

    [SkippableFact]
    public void Serve_DiskFillsInMidRow_RunsOnAndLeavesWholeRows()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "It needs a limit on the size of files");
        using var plant = new ServedPlant(TwoUnits.Json(), record: true, shell: """trap '' XFSZ; ulimit -f 4; DOTNET_EnableWriteXorExecute=0 exec "$@" """);

        plant.CycleUntil(() => plant.Serve.Output.Contains("Cannot write the record", StringComparison.Ordinal));
        plant.DemandMw = 320;
        plant.SettleAt(("A", 200), ("B", 100));
        plant.Serve.Signal("TERM");

        Assert.Equal(0, plant.Serve.WaitForExitCode());
        Assert.EndsWith("\n", File.ReadAllText(plant.RecordPath), StringComparison.Ordinal);
        Assert.Single(File.ReadLines(plant.RecordPath).Select(line => line.Count(',')).Distinct());
    }

    [Fact]
    public void Log_DiskThatRecovers_SaysHowManyLinesWereLost()
    {
        using var disk = new Disk { IsFull = true };
        using var log = new BackgroundLog(disk);

        log.WriteLine("one");
        log.WriteLine("two");
        log.Flush();
        disk.IsFull = false;
        log.WriteLine("three");
        log.Flush();

        Assert.Equal("basepoint: 2 lines of this log could not be written\nthree\n", disk.Text.ToString().ReplaceLineEndings("\n"));
    }

    private sealed class Disk : TextWriter
    {
        public bool IsFull { get; set; }

        public StringBuilder Text { get; } = new();

        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value) => Text.Append(IsFull ? throw new IOException("No space left on device") : value);
    }
}
