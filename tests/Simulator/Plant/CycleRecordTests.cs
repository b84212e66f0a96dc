using Basepoint.Control;
using Basepoint.Control.Inputs;
using Basepoint.Control.Reporting;
using Basepoint.Horizon;
using Basepoint.Model;
using Basepoint.Plant.Recording;
using Basepoint.Tests.Cli;

namespace Basepoint.Tests.Plant;

public sealed class CycleRecordTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly List<string> log = [];

    private string RecordPath => Path.Combine(folder.Root, "day.csv");

    [Fact]
    public void Write_IdsThatLookLikeFormulas_NeverBeginACell()
    {
        Write(1, WithIdOfB("=1;=2,\\\"@x"));

        string header = File.ReadLines(RecordPath).First();
        Assert.Contains(",\"unit.=1_=2,\"\"@x.state\",", header, StringComparison.Ordinal);
        Assert.DoesNotContain(';', header);
    }

    [Fact]
    public void Write_AfterAPowerCutInMidRow_GoesOnInTheSameFile()
    {
        Write(1, TwoUnits.Fleet());
        File.AppendAllText(RecordPath, "1970-01");

        Write(2, TwoUnits.Fleet());

        string[] lines = File.ReadAllLines(RecordPath);
        Assert.Equal(4, lines.Length);
        Assert.StartsWith("1970-01-01T00:00:02.000Z,2,advisory,waiting,,stale-demand bad-input,-0.5,0,,", lines[3], StringComparison.Ordinal);
        Assert.Equal(lines[0].Count(','), lines[3].Count(','));
    }

    [Fact]
    public void Write_FleetWithOtherUnits_GoesOnInANewFile()
    {
        Write(1, TwoUnits.Fleet(), WithIdOfB("Kühl"), WithIdOfB("Kühl"));

        string second = Path.Combine(folder.Root, "day-2.csv");
        Assert.Equal((2, 3), (File.ReadLines(RecordPath).Count(), File.ReadLines(second).Count()));
        Assert.Contains(second, log[0], StringComparison.Ordinal);
    }

    [Fact]
    public void Write_DiskFails_IsLoggedOnceAndTriedAgain()
    {
        Fleet fleet = TwoUnits.Fleet();
        using var record = new CycleRecord(RecordPath, replace: false, log.Add);
        Directory.Delete(folder.Root, recursive: true);
        record.Write(0, 1, fleet, Waiting(fleet));
        record.Write(0, 2, fleet, Waiting(fleet));
        Assert.True(record.IsFailing);

        Directory.CreateDirectory(folder.Root);
        record.Write(0, 3, fleet, Waiting(fleet));

        Assert.False(record.IsFailing);
        Assert.StartsWith("Cannot write the record", Assert.Single(log), StringComparison.Ordinal);
    }

    public void Dispose() => folder.Dispose();

    private static Fleet WithIdOfB(string id) => Cases.FromJson(TwoUnits.Json().Replace("\"B\"", $"\"{id}\"", StringComparison.Ordinal));

    private void Write(long cycle, params Fleet[] fleets)
    {
        using var record = new CycleRecord(RecordPath, replace: false, log.Add);
        foreach (Fleet fleet in fleets)
        {
            record.Write(1000 * cycle, cycle, fleet, Waiting(fleet));
        }
    }

    /// <summary>A loop that has refused a message, and whose demand has gone stale before any unit was heard.</summary>
    private static Outcome Waiting(Fleet fleet)
    {
        var loop = new DispatchCycle(fleet, new ControlSettings(fleet), Horizons.Create);
        loop.Inbox.SetDemand(-0.5, -1e-9, 0);
        loop.Inbox.Refuse();
        loop.Freeze(40_000);
        loop.Decide();
        return loop.Outcome;
    }
}
