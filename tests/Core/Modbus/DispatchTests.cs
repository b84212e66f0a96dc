using Basepoint.Control.Inputs;
using Basepoint.Tests.Runtime;

namespace Basepoint.Tests.Modbus;

/// <summary>A plant on Modbus in ordinary running, through outages, and with two controllers.</summary>
public sealed class DispatchTests
{
    [Theory]
    [InlineData("tcp")]
    [InlineData("rtu-tcp")]
    [InlineData("rtu")]
    public void Plant_AllOnModbus_IsDispatchedThereAndOnMqtt(string scheme)
    {
        WiredSite plant = new WiredSite(scheme).Running();

        Assert.Equal([166_667, 166_667], plant.A.WritesTo(WiredSite.Setpoint).Select(WiredSite.Watts));
        Assert.Equal((166.667, 33.333), (plant.MeasuredKw(0), plant.MeasuredKw(1)));
        Assert.Equal(plant.B.WritesTo(WiredSite.Setpoint).Count(), plant.B.WritesTo(WiredSite.Heartbeat).DistinctBy(beat => beat.Values[0]).Count());
        Assert.Contains(plant.Site.Broker.Log, message => message.Topic == Site.Root + "unit/A/setpoint");
        Assert.Empty(plant.Meter.Writes);
        Assert.Single(plant.Port.OpenedAtMs);
    }

    [Fact]
    public void Readings_InSteadyRunning_AreTakenOnceJustBeforeEachCycle()
    {
        WiredSite plant = new WiredSite().Running();
        plant.Meter.Requests.Clear();
        long dueMs = plant.Node.Controller.NextCycleAtMs;

        plant.Run(2);

        Assert.InRange(dueMs - Assert.Single(plant.Meter.Requests).AtMs, 1, 500);
    }

    [Fact]
    public void Plant_Mixed_RunsOnBothAndStopsWithTheBroker()
    {
        var plant = new WiredSite();
        plant.StartWith(Site.Control + plant.Keys("unit.A", 1, "a") + plant.Keys("demand", 3, "meter") + "demand.invert = true");
        FakeDevice.Put32(plant.Meter.Input, 0, -200_000);
        plant.Run(1).Site.Send("unit/B/telemetry", "0.05");
        plant.Run(10);
        Assert.Equal(166_667, WiredSite.Watts(plant.A.WritesTo(WiredSite.Setpoint).Last()));

        plant.Site.Broker.Kill();
        long lostMs = plant.NowMs;
        plant.Run(20);

        Assert.DoesNotContain(plant.Writes, write => write.AtMs > lostMs);
    }

    [Fact]
    public void Advisory_FromTheStartOrByCommand_WritesNothing()
    {
        WiredSite plant = new WiredSite().Running("");
        Assert.True(plant.Outcome.HasDispatch);
        Assert.Empty(plant.Writes);

        plant.Site.Accept("""{"id":1,"set":{"controlMode":"control"}}""");
        plant.Run(3.02).Site.Accept("""{"id":2,"set":{"controlMode":"advisory"}}""");
        int count = plant.Writes.Count();

        Assert.InRange(count, 5, 7);
        Assert.Equal(count, plant.Run(10).Writes.Count());
    }

    [Fact]
    public void Heartbeat_WhenTheDemandIsLost_StopsWithTheSetpoints()
    {
        WiredSite plant = new WiredSite().Running(Site.Control + "staleAfterS = 4\nholdDemandS = 4");
        plant.Meter.IsDead = true;
        long diedMs = plant.NowMs;

        plant.Run(30);

        Assert.Equal("stopped", plant.Outcome.Status);
        Assert.InRange(plant.A.WritesTo(WiredSite.Heartbeat).Last().AtMs - diedMs, 4000, 8000);
    }

    [Fact]
    public void Broker_AbsentThenComingAndGoing_CostsNoCycle()
    {
        var plant = new WiredSite();
        plant.Site.Broker.Kill();
        plant.Running().Site.Broker.Restart();
        plant.Run(20.3);
        Assert.Equal("online", plant.Site.Presence);
        plant.Site.Broker.Kill();
        plant.Run(20);

        long[] beatsMs = [.. plant.A.WritesTo(WiredSite.Heartbeat).Select(beat => beat.AtMs)];
        Assert.Equal(22, beatsMs.Length);
        Assert.All(beatsMs.Zip(beatsMs.Skip(1)), pair => Assert.InRange(pair.Second - pair.First, 1900, 2100));
    }

    [Fact]
    public void HasStandby_WithoutABroker_KeepsOffTheWire()
    {
        var plant = new WiredSite();
        plant.Site.Broker.Kill();

        plant.Running(Site.Control + "hasStandby = true").Run(30);

        Assert.Empty(plant.Port.OpenedAtMs);
        plant.Site.Broker.Restart();
        Assert.NotEmpty(plant.Run(20).Writes);
    }

    [Theory]
    [InlineData("hasStandby = true", 2000)]
    [InlineData("", 2000)]
    [InlineData("", 400)]
    public void Leader_WhoseLinkStalls_StopsWritingBeforeTheStandbyBegins(string key, int cycleMs)
    {
        // Without a wait for stale inputs, the standby takes over as early as it ever does.
        string settings = Site.Control + $"staleAfterS = 0\ncycleMs = {cycleMs}\n{key}";
        WiredSite plant = new WiredSite().Running(settings);
        plant.Start(settings, entropy: 9);
        plant.Run(10.1);
        Assert.All(plant.Port.Devices.Values.SelectMany(device => device.Requests), request => Assert.Equal(0, request.Client));

        plant.Node.Link.IsStalled = true;
        plant.Run(30).Node.Link.IsStalled = false;
        plant.Run(30);

        Assert.True(plant.Writes.Last(write => write.Client == 0).AtMs < plant.Writes.First(write => write.Client == 1).AtMs);
        Assert.InRange(plant.NowMs - plant.Writes.Last().AtMs, 0, cycleMs);
    }

    [Fact]
    public void Controllers_ThroughRandomStalls_NeverWriteByTurnsWithinACycle()
    {
        const string Settings = Site.Control + "staleAfterS = 0\ncycleMs = 500\nhasStandby = true";
        var random = new Random(18);
        var plant = new WiredSite();
        Node[] nodes = [plant.Start(Settings, entropy: 9), plant.Start(Settings, entropy: 5)];
        for (int step = 0; step < 120; step++)
        {
            plant.Run(random.Next(100, 4000) / 1000.0);
            FakeLink link = nodes[random.Next(2)].Link;
            link.IsStalled = random.Next(3) == 0;
            link.Flush();
        }

        Heard[] writes = [.. plant.Writes];
        long[] handOversMs = [.. writes.Zip(writes.Skip(1)).Where(pair => pair.First.Client != pair.Second.Client).Select(pair => pair.Second.AtMs)];
        Assert.InRange(handOversMs.Length, 5, 120);
        Assert.All(handOversMs.Zip(handOversMs.Skip(1)), pair => Assert.True(pair.Second - pair.First > 500, $"twice within a cycle at {pair.First}"));
    }

    [Theory]
    [InlineData("tcp", 700)]
    [InlineData("tcp", 1900)]
    [InlineData("rtu", 300)]
    public void Devices_OneDeadAndOneLate_DelayNeitherTheCycleNorTheOthers(string scheme, int delayMs)
    {
        WiredSite plant = new WiredSite(scheme).Running(Site.Control + "staleAfterS = 10");
        (plant.B.IsDead, plant.Meter.DelayMs) = (true, delayMs);
        plant.Run(10).A.Requests.Clear();
        long cycle = plant.Node.Controller.CycleNumber, dueMs = plant.Node.Controller.NextCycleAtMs;

        plant.Run(60);

        Assert.Equal((cycle + 30, true, false, false), (plant.Node.Controller.CycleNumber, plant.IsStale(1), plant.IsStale(0), plant.Outcome.Status == "holding"));
        Assert.Equal(30, plant.A.WritesTo(WiredSite.Setpoint).Count(write => (write.AtMs - dueMs) % 2000 is >= 0 and < 100));
        Assert.Equal(30, plant.A.Requests.Count(read => !read.IsWrite && (read.AtMs - dueMs + 2000) % 2000 > 1000));
        Assert.Single(plant.Node.Lines, line => line.StartsWith($"unit.B at {scheme}://", StringComparison.Ordinal) && line.Contains("no answer", StringComparison.Ordinal));

        plant.B.IsDead = false;
        Assert.False(plant.Run(20).IsStale(1));
    }

    [Fact]
    public void Fleet_ByCommand_IsRefusedIfASetpointWouldNotFitAndOtherwiseGoesOn()
    {
        var plant = new WiredSite { Port = { TakesOneClient = true } };
        plant.Running();

        Assert.Contains("does not fit the s32 at holding 20 to 21", plant.Site.Refuse($$"""{"id":1,"fleet":{{Site.Fleet(scale: 20)}}}"""));
        plant.Site.Accept($$"""{"id":2,"fleet":{{Site.Fleet(scale: 0.002)}}}""");
        int count = plant.A.WritesTo(WiredSite.Heartbeat).Count();

        Assert.Equal(count + 3, plant.Run(6).A.WritesTo(WiredSite.Heartbeat).Count());
    }

    [Theory]
    [InlineData(1, 1, 0, UnitState.Auto)]
    [InlineData(1, 0, 0, UnitState.Manual)]
    [InlineData(1, 1, 1, UnitState.Manual)]
    [InlineData(0, 1, 0, UnitState.Off)]
    [InlineData(0, 0, 0, UnitState.Off)]
    public void Mode_FromRunningAutoAndFault_DecidesWhetherItIsWrittenTo(int running, int auto, int fault, byte state)
    {
        var plant = new WiredSite();
        plant.Maps["b"] = WiredSite.Map(WiredSite.Kw + """
            , "running": { "table": "input", "address": 2, "type": "u16", "bit": 6 }, "auto": { "table": "coil", "address": 9 }, "fault": { "table": "coil", "address": 0 }
            """, WiredSite.Orders);
        (plant.B.FillsGaps, plant.B.Input[2], plant.B.Coils[9], plant.B.Coils[0]) = (true, 0xBF | (running << 6), auto, fault);

        plant.Running();

        Assert.Equal((state, state == UnitState.Auto), (plant.Outcome.State[1], plant.B.Writes.Any()));
    }

    [Fact]
    public void Device_ThatWritesOnlySingly_IsWrittenThatWay()
    {
        var plant = new WiredSite();
        plant.Maps["b"] = WiredSite.Map(WiredSite.Kw, """ "percent": { "table": "holding", "address": 20, "type": "u16", "scale": 0.1 }, "heartbeat": { "table": "coil", "address": 1 } """);
        (plant.B.Functions, plant.B.Coils[1]) = ([4, 5, 6], 0);

        plant.Running().Run(2);

        Assert.Equal(333, plant.B.Holding[20]);
        Assert.Equal([0, 1], plant.B.WritesTo(1).TakeLast(2).Select(write => write.Values[0]).Order());
    }

    [Theory]
    [InlineData(true, 200)]
    [InlineData(false, 50)]
    public void Poll_BetweenCycles_SleepsLongerIfNoMeterIsOnTheBroker(bool isAllOnModbus, int sleepMs)
    {
        var site = new WiredSite();
        site.StartWith(Site.Control + site.Keys("unit.A", 1, "a") + site.Keys("unit.B", 2, "b") + (isAllOnModbus ? site.Keys("demand", 3, "meter") : ""));

        Assert.Equal(sleepMs, site.Run(11).Node.Controller.Poll());
    }
}
