using System.Text;
using Basepoint.Scada.Dashboard.History;
using Basepoint.Scada.Dashboard.Plants;
using Basepoint.Tests.Cli;
using Basepoint.Tests.Dashboard.Rig;
using Microsoft.Data.Sqlite;

namespace Basepoint.Tests.Dashboard;

public sealed class HistoryTests : IDisposable
{
    private const int DayS = Trend.DayS;

    private readonly ScratchFolder folder = new();
    private readonly SetClock clock = new() { NowS = 1_900_000_000 };
    private readonly List<string> log = [];
    private Archive? archive;
    private PlantBoard board = null!;

    private string HistoryPath => Path.Combine(folder.Root, "history.db");

    [Fact]
    public void Restart_AfterAMonth_HasTheTrendItsBriefPeakAndTheAlarmsTimes()
    {
        long firstS = clock.NowS;
        Restart();
        for (; clock.NowS < firstS + (30 * DayS); clock.NowS += 1800)
        {
            State(demandMw: clock.NowS == firstS + (3 * DayS) ? 900 : 100, clock.NowS < firstS + DayS ? "overrun" : "unmet", "duplicate");
        }

        Restart();
        State(demandMw: 100, "unmet");

        PlantDetail plant = board.Detail("p", 31 * DayS);
        Assert.InRange(plant.Trend!.Length, 285, Trend.SamplesPerSpan);
        (float mean, float low, float high) = plant.Trend.Select(sample => sample.Bucket.Of(0)!.Value).MaxBy(demand => demand.High);
        Assert.Equal((true, 100, 900), (mean is > 200 and < 400, low, high));
        Assert.Equal(
            [("unmet", firstS + DayS, null), ("duplicate", firstS, Outcomes.ClearedUnseen), ("overrun", firstS, Outcomes.Cleared)],
            plant.Alarms!.Select(spell => (spell.Code, spell.SinceMs / 1000, spell.Outcome)));
    }

    [Fact]
    public void Event_WhileTheClockStandsStill_IsCommittedWithoutAnyStop()
    {
        Restart();
        State(demandMw: 100, "unmet");

        Assert.True(SpinWait.SpinUntil(() => Sql("SELECT count(*) FROM events WHERE code = 'unmet'") is 1L, ChildProcess.Patience));
    }

    [Fact]
    public void Commands_WithSecretsAndFormulas_AreKeptWithoutTheOneAndAsTextDespiteTheOther()
    {
        Restart();
        Hear("command", """{"id":1,"by":"=cmd|' /C calc'!A0","setup":{"wifi.password":"hunter2"}}""");
        Hear("ack", """{"id":1,"ok":true}""");
        Hear("command", """{"id":"@2","by":"Zoë, \"nights\"","set":{"broker.password":"hunter2","solver":{"x":"hunter2"},"reserveKw":50}}""");
        Hear("ack", """{"id":"@2","ok":false,"reason":"no"}""");
        Hear("command", """{"id":3,"setup":{"wifi.password":"hunter2" """);
        Hear("ack", """{"id":null,"ok":false,"reason":"not JSON"}""");
        Restart();

        const string Start = "2030-03-17T17:46:40.000Z,2030-03-17T17:46:40.000Z,p,command";
        Assert.Equal(
            [
                "\uFEFFtime,ended,plant,kind,code,unit,outcome,reason,by,id,detail,savingPerHour",
                Start + ",setup,,accepted,,'=cmd|' /C calc'!A0,1,,",
                Start + ",set,,refused,no,\"Zoë, \"\"nights\"\"\",'@2,\"{\"\"broker.password\"\":\"\"(not kept)\"\",\"\"solver\"\":\"\"(not kept)\"\",\"\"reserveKw\"\":50}\",",
                Start + ",,,refused,not JSON,,,,",
                "",
            ],
            Encoding.UTF8.GetString(EventCsv.Write("p", archive!.LogOf("p"))).Split("\r\n"));
    }

    [Fact]
    public void Prune_OldOrTooMany_GoAndOtherKindsStay()
    {
        using var file = new HistoryFile(HistoryPath);
        DateTimeOffset now = clock.GetUtcNow();
        (string, LogEntry) Entry(EntryKind kind, long id) => ("p", new LogEntry(kind, "", Unit: null, SinceMs: 0) { Id = id });
        file.Save([Entry(EntryKind.Command, now.AddDays(-401).UtcTicks), Entry(EntryKind.Command, now.AddDays(-399).UtcTicks)], [new(new("gone", 600, 0), new(0, 0, null, []))], now.AddDays(-33));
        file.Save(Enumerable.Range(0, HistoryFile.MostEntries + 5).Select(index => Entry(EntryKind.Attempt, now.UtcTicks + index)), [], now);

        file.Prune(now);

        Assert.Equal([1, HistoryFile.MostEntries], file.LogOf("p").CountBy(entry => entry.Kind).Select(kind => kind.Value));
        Assert.Equal(["p"], file.Recall().Keys);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4096)]
    public void DamagedFile_IsSetAsideAndHistoryBeginsAgain(int from)
    {
        Restart();
        State(demandMw: 100, "overrun");
        Stop();
        byte[] bytes = File.ReadAllBytes(HistoryPath);
        bytes.AsSpan(from).Fill(0x55);
        File.WriteAllBytes(HistoryPath, bytes);

        Restart();
        State(demandMw: 100, "unmet");
        Restart();

        Assert.Equal("unmet", Assert.Single(archive!.LogOf("p")).Code);
        Assert.Contains("damaged", Assert.Single(log), StringComparison.Ordinal);
        Assert.Contains(Directory.GetFiles(folder.Root, "*.damaged-*"), aside => File.ReadAllBytes(aside).SequenceEqual(bytes));
    }

    [Fact]
    public void SomeOtherFile_IsLeftAlone()
    {
        Sql("CREATE TABLE accounts (name)");
        foreach (string path in new[] { HistoryPath, folder.Write("fleet.json", new string(' ', 200)) })
        {
            byte[] before = File.ReadAllBytes(path);
            Restart(path);
            State(demandMw: 100, "unmet");
            Assert.NotNull(board.HistoryFault);
            Stop();
            Assert.Equal(before, File.ReadAllBytes(path));
        }
    }

    [Fact]
    public void DiskThatTakesNothing_CostsNoLiveDataAndWhatWaitedIsSavedLater()
    {
        string path = Path.Combine(folder.Root, "later", "history.db");
        Restart(path);
        State(demandMw: 100, "unmet");
        Assert.Equal((Freshness.Live, true, 1), (board.FreshnessOf("p"), board.HistoryFault is not null, archive!.LogOf("p").Length));

        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        Restart(path);

        Assert.Single(archive.LogOf("p"));
        Assert.Equal("The history is being saved again.", log[^1]);
    }

    public void Dispose()
    {
        Stop();
        folder.Dispose();
    }

    private void Stop()
    {
        archive?.Dispose();
        archive = null;
    }

    private void Restart(string? path = null)
    {
        Stop();
        archive = new Archive(path ?? HistoryPath, clock, log.Add);
        board = new PlantBoard(clock, archive);
        board.NoteBroker(fault: null);
    }

    private void Hear(string topic, string payload) => board.Hear("p", topic, Encoding.UTF8.GetBytes(payload), retained: false);

    private void State(int demandMw, params string[] alarms) =>
        Hear("state", $$"""{"status":"ok","demandMw":{{demandMw}},"units":[],"alarms":[{{string.Join(',', alarms.Select(code => $$"""{"code":"{{code}}"}"""))}}]}""");

    private object? Sql(string text)
    {
        using var connection = new SqliteConnection($"Data Source={HistoryPath};Pooling=False");
        connection.Open();
        using var command = new SqliteCommand(text, connection);
        return command.ExecuteScalar();
    }
}
