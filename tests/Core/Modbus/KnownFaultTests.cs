using Basepoint.Tests.Runtime;

namespace Basepoint.Tests.Modbus;

/// <summary>Faults that other Modbus clients have met.</summary>
public sealed class KnownFaultTests
{
    private readonly WiredSite plant = new();

    [Theory]
    [InlineData(1, "illegal address; addresses count from 0, so a manual that counts from 1 is one higher")]
    [InlineData(30001, "its 30001 is address 0")]
    public void Address_CountedFromOneOrAsInAManual_IsExplained(int address, string hint)
    {
        plant.Maps["b"] = WiredSite.Map(WiredSite.Kw.Replace("\"address\": 0", $"\"address\": {address}", StringComparison.Ordinal));

        Assert.Contains(hint, plant.Running().Log);
        Assert.Empty(plant.Writes);
    }

    [Fact]
    public void Words_Swapped_AreRefusedWithThatHint()
    {
        (plant.B.Input[0], plant.B.Input[1]) = (177, 0);

        Assert.Contains("unit.B at tcp://site/2: kw is 11599.872 kW, over twice the rating of 100 kW; with its two words swapped it would be 0.177 kW, so check wordOrder", plant.Running().Log);
        Assert.False(plant.Outcome.HasMeasured[1]);
    }

    [Fact]
    public void ScaleFactor_ThatChangesAtEveryRequest_IsReadWithItsValue()
    {
        plant.Maps["b"] = WiredSite.Bundled("sunspec");
        int model = SunSpecTests.Lay(plant.B, 40000, (1, 66), (701, 153))[701];
        int requests = 0;
        plant.B.Hearing = _ => (plant.B.Holding[model + 10], plant.B.Holding[model + 116]) = requests++ % 2 == 0 ? (5000, 1) : (500, 2);
        plant.Running();

        Assert.All(Enumerable.Range(0, 6), _ => Assert.Equal(50, plant.Run(2).MeasuredKw(1)));
    }

    [Theory]
    [InlineData(true, 2)]
    [InlineData(false, 3)]
    public void Block_AcrossAGapThatTheDeviceRefuses_FallsBackToSmallerReads(bool fillsGaps, int requests)
    {
        static string At(string name, int address) => $$""", "{{name}}": { "table": "input", "address": {{address}}, "type": "u16" }""";
        plant.Maps["b"] = WiredSite.Map(WiredSite.Kw + At("running", 2) + At("auto", 20) + At("maxKw", 500));
        (plant.B.FillsGaps, plant.B.Input[2], plant.B.Input[20], plant.B.Input[500]) = (fillsGaps, 1, 1, 30);
        plant.Running().B.Requests.Clear();

        plant.Run(2);

        Assert.Equal((requests, 50, 0.03), (plant.B.Requests.Count, plant.MeasuredKw(1), plant.Outcome.TargetMw[1]));
    }

    [Theory]
    [InlineData("", 125)]
    [InlineData("\"maxRegisters\": 80,", 80)]
    public void Block_OfPointsCloseTogether_IsNeverOverTheLimit(string key, int most)
    {
        string[] names = ["running", "auto", "fault", "runHours", "minKw"];
        plant.Maps["b"] = WiredSite.Map(WiredSite.Kw + string.Concat(names.Select((name, at) => $$""", "{{name}}": { "table": "input", "address": {{31 * (at + 1)}}, "type": "u16" }""")), more: key);
        plant.B.FillsGaps = true;

        Assert.InRange(plant.Running().B.Requests.Max(request => request.Count), most - 31, most);
    }

    [Theory]
    [InlineData("tcp", 2500)]
    [InlineData("rtu-tcp", 1500)]
    [InlineData("rtu", 2500)]
    public void Reply_ThatComesLate_IsNotTakenForALaterRequest(string scheme, int delayMs)
    {
        var late = new WiredSite(scheme);
        late.Maps["meter"] = WiredSite.Map(WiredSite.Kw + """, "otherKw": { "table": "input", "address": 900, "type": "s32", "scale": 0.001 }""");
        FakeDevice.Put32(late.Meter.Input, 900, 7000);
        late.Running();
        int requests = 0;
        late.Meter.Hearing = _ => late.Meter.DelayMs = requests++ == 1 ? delayMs : 600;

        for (int cycle = 0; cycle < 8; cycle++)
        {
            Assert.Equal(0.193, late.Run(2).Outcome.DemandMw, 9);
        }

        FakeDevice.Put32(late.Meter.Input, 0, 180_000);
        Assert.Equal(0.173, late.Run(6).Outcome.DemandMw, 9);
    }

    [Fact]
    public void Device_ThatTakesOneClientAndNeedsAPause_GetsOneConnectionAfterABackOff()
    {
        plant.Maps["b"] = WiredSite.Map(WiredSite.Kw, WiredSite.Orders, "\"connectPauseMs\": 1000,");
        (plant.Port.TakesOneClient, plant.Port.WarmUpMs, plant.Port.IsDown) = (true, 1000, true);
        plant.Running().Run(20).Port.IsDown = false;

        plant.Run(30);

        List<long> tries = plant.Port.OpenedAtMs;
        Assert.Equal([250, 500, 1000, 2000, 4000, 8000, 8000, 8000], tries.Zip(tries.Skip(1)).Select(pair => pair.Second - pair.First));
        Assert.Equal(33.333, plant.MeasuredKw(1));
    }

    [Fact]
    public void Setpoint_InFlash_IsWrittenOnlyOnARealChangeAndAtTheStatedRate()
    {
        plant.Maps["a"] = WiredSite.Map(WiredSite.Kw, WiredSite.Orders.Replace("0.001", """0.001, "flash": { "minIntervalS": 20, "minChangeKw": 2 }""", StringComparison.Ordinal));
        plant.Running();
        int Count(int loadW, int seconds)
        {
            FakeDevice.Put32(plant.Meter.Input, 0, loadW);
            return plant.Run(seconds).A.WritesTo(WiredSite.Setpoint).Count();
        }

        Assert.Equal([1, 1, 2, 2, 3], new[] { Count(200_000, 30), Count(201_000, 30), Count(206_000, 4), Count(200_000, 10), Count(200_000, 20) });
        Assert.InRange(plant.A.WritesTo(WiredSite.Heartbeat).Count(), 48, 50);
    }

    [Theory]
    [InlineData("-2147483648")]
    [InlineData("2147483648")]
    public void Sentinel_AtNight_IsNoReading(string missing)
    {
        plant.Maps["b"] = WiredSite.Map(WiredSite.Kw.Replace("0.001", $"1e-7, \"missing\": [{missing}]", StringComparison.Ordinal));
        FakeDevice.Put32(plant.B.Input, 0, 500_000_000);
        plant.Running(Site.Control + "staleAfterS = 5");

        FakeDevice.Put32(plant.B.Input, 0, 0x80000000);
        plant.Run(8);

        Assert.Equal((true, 50), (plant.IsStale(1), plant.MeasuredKw(1)));
        Assert.Single(plant.Node.Lines, "unit.B at tcp://site/2: kw has no value at input 0 to 1");
    }

    [Fact]
    public void RevertTimer_IsSetFromValidForSAndRenewed_SoThatOnlyADeadControllerLetsItEnd()
    {
        plant.Maps["a"] = WiredSite.Map(WiredSite.Kw, WiredSite.Orders + """, "revertS": { "table": "holding", "address": 40, "type": "u16" }""");
        plant.A.Holding[40] = 0;
        plant.Running(Site.Control + "validForS = 4.5").Run(20);
        long killedMs = plant.NowMs;

        plant.Kill(plant.Node);
        plant.Run(10);

        long[] setMs = [.. plant.A.WritesTo(WiredSite.Setpoint).Select(write => write.AtMs)];
        Assert.Equal([40, WiredSite.Setpoint, WiredSite.Heartbeat], plant.A.Writes.Take(3).Select(write => write.Address));
        Assert.Equal(5, plant.A.Holding[40]);
        Assert.InRange(setMs.Zip(setMs.Skip(1)).Max(pair => pair.Second - pair.First), 1, 2100);
        Assert.InRange(killedMs - setMs[^1], 0, 2000);
    }

    [Fact]
    public void Map_WithoutHeartbeatOrTimer_IsAcceptedWithAWarning()
    {
        plant.Maps["b"] = WiredSite.Map(WiredSite.Kw, WiredSite.Orders[..WiredSite.Orders.IndexOf(", \"heartbeat", StringComparison.Ordinal)]);

        Assert.Contains("unit.B at tcp://site/2: warning: it has no heartbeat or revert timer", Assert.Single(plant.Running().Node.Lines, line => line.Contains("warning", StringComparison.Ordinal)));
        Assert.NotEmpty(plant.B.Writes);
    }

    [Fact]
    public void Setpoint_ThatIsRefused_IsNotVouchedForByAHeartbeat()
    {
        plant.B.Holding.Remove(WiredSite.Setpoint);

        Assert.Contains("unit.B at tcp://site/2: a write was refused with exception 2 for holding 20 to 21", plant.Running().Log);
        Assert.Empty(plant.B.WritesTo(WiredSite.Heartbeat));
    }
}
