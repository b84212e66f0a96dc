using Basepoint.Runtime;
using Basepoint.Tests.Runtime;

namespace Basepoint.Tests.Modbus;

/// <summary>Batteries, renewables, and starts and stops over Modbus.</summary>
public sealed class HybridTests
{
    private const string SetA = """{"id":"A","minMw":0.02,"maxMw":0.2,"fuels":[{"fromMw":0.02,"toMw":0.2,"cost":{"c0":10,"c1":300}}]}""";
    private const string Battery = $$"""{"format":1,"name":"site","units":[{{SetA}}],"batteries":[{"id":"B","capacityMwh":0.2,"maxChargeMw":0.05,"maxDischargeMw":0.06}]}""";

    private readonly WiredSite plant = new();

    [Fact]
    public void SunSpecInverter_ThatMustBeCurtailed_GetsALimitWithARevertTimer()
    {
        plant.Fleet = $$"""{"format":1,"name":"site","units":[{{SetA}}],"renewables":[{"id":"B","maxMw":0.4}]}""";
        plant.Maps["b"] = WiredSite.Bundled("sunspec");
        Dictionary<int, int> at = SunSpecTests.Lay(plant.B, 40000, (103, 50), (123, 24));
        (plant.B.Holding[at[103] + 14], plant.B.Holding[at[103] + 15], plant.B.Holding[at[123] + 23]) = (18000, 1, 0xFFFF);
        FakeDevice.Put32(plant.A.Input, 0, 20_000);

        plant.Running().Run(20);

        Assert.Equal(["7: 6", "5: 450", "9: 1"], plant.B.Writes.TakeLast(3).Select(write => $"{write.Address - at[123]}: {write.Values[0]}"));
    }

    [Theory]
    [InlineData("")]
    [InlineData("unit.B.soc.topic = bms\nunit.B.soc.field = pack.soc")]
    public void Battery_WithItsChargeInTheMapOrOnATopic_IsDispatched(string keys)
    {
        plant.Fleet = Battery;
        plant.Maps["b"] = WiredSite.Map(WiredSite.Kw + (keys == "" ? """, "socPercent": { "table": "input", "address": 2, "type": "u16", "scale": 0.1 }""" : ""), WiredSite.Orders);
        plant.B.Input[2] = 625;
        FakeDevice.Put32(plant.Meter.Input, 0, 260_000);
        plant.Start(Site.Control + keys);
        plant.Run(1).Site.SendTo("bms", """{"pack":{"soc":"62.5"}}"""u8.ToArray());

        plant.Run(14);

        Assert.Equal(0.625, plant.Site.Broker.Retained[Site.Root + "state"].Json.GetProperty("batteries")[0].GetProperty("socShare").GetDouble());
        Assert.Equal(60_000, WiredSite.Watts(plant.B.WritesTo(WiredSite.Setpoint).Last()));
    }

    [Fact]
    public void Battery_WithoutACharge_StopsTheStart()
    {
        plant.Fleet = Battery;

        Assert.Contains("unit.B.map: a battery needs socPercent in its map, or unit.B.soc.topic", Assert.Throws<ConfigException>(() => plant.Start()).Message);
    }

    [Theory]
    [InlineData(WiredSite.Orders, true)]
    [InlineData("", false)]
    public void Battery_WithInvert_IsRefusedIfItHasASetpoint(string writes, bool isRefused)
    {
        plant.Fleet = Battery;
        plant.Maps["b"] = WiredSite.Map(WiredSite.Kw + """, "socPercent": { "table": "input", "address": 2, "type": "u16" }""", writes);

        Exception? fault = Record.Exception(() => plant.Start(Site.Control + "unit.B.invert = true"));

        Assert.Equal(isRefused, fault is ConfigException);
        Assert.Equal(isRefused ? "nf.config: line 6: unit.B.map: unit.B.invert would turn the battery's reading but not its setpoint; give each its sign by its scale in the map" : null, fault?.Message);
    }

    [Theory]
    [InlineData("advise", """[{"unit":"B","action":"start",""")]
    [InlineData("command", "[]")]
    public void StoppedSet_WhoseMapHasNoAutoBit_IsAdvisedButNeverCommanded(string startStop, string advice)
    {
        plant.Fleet = Site.Fleet(scale: 0.001).Replace("\"id\":\"B\",", "\"id\":\"B\",\"mayStop\":true,", StringComparison.Ordinal);
        plant.Maps["b"] = WiredSite.Map(WiredSite.Kw + """, "running": { "table": "input", "address": 2, "type": "u16" }""", WiredSite.Orders);
        plant.B.Input[2] = 0;
        FakeDevice.Put32(plant.B.Input, 0, 0);
        FakeDevice.Put32(plant.Meter.Input, 0, 260_000);

        // The reserve rule makes it a site, which tells a set that may start from one that may not.
        plant.Running(Site.Control + "reserveLoadShare = 0.05\nstartStop = " + startStop).Run(40);

        Assert.StartsWith(advice, plant.Site.Broker.Retained[Site.Root + "state"].Json.GetProperty("advice").GetRawText(), StringComparison.Ordinal);
        Assert.Empty(plant.B.Writes);
    }

    [Theory]
    [InlineData(1, "command", 1)]
    [InlineData(2, "command", 0)]
    [InlineData(1, "advise", 0)]
    public void Start_OfANeededSet_IsWrittenOnceAndOnlyInAuto(int mode, string startStop, int count)
    {
        plant.Fleet = Site.Fleet(scale: 0.001).Replace("\"id\":\"B\",", "\"id\":\"B\",\"mayStop\":true,", StringComparison.Ordinal);
        plant.Maps["b"] = WiredSite.Bundled("deep-sea-gencomm");
        (plant.B.FillsGaps, plant.B.Holding[772]) = (true, mode);
        FakeDevice.Put32(plant.Meter.Input, 0, 260_000);

        plant.Running(Site.Control + "startStop = " + startStop).Run(40);

        Assert.Equal(Enumerable.Repeat("4104: 35732 29803", count), plant.B.Writes.Select(write => $"{write.Address}: {string.Join(' ', write.Values)}"));
    }
}
