using Basepoint.Modbus.Maps;
using Basepoint.Model;

namespace Basepoint.Tests.Modbus;

public sealed class SunSpecTests
{
    /// <summary>Lays out a device's models, with 0 in every register.</summary>
    /// <returns>The address of each model's id.</returns>
    internal static Dictionary<int, int> Lay(FakeDevice device, int address, params (int Id, int Length)[] models)
    {
        Dictionary<int, int> places = [];
        FakeDevice.Put32(device.Holding, address, 0x53756E53);
        address += 2;
        foreach ((int id, int length) in models.Append((0xFFFF, 0)))
        {
            places[id] = address;
            foreach (int value in new[] { id, length }.Concat(new int[length]))
            {
                device.Holding[address++] = value;
            }
        }

        return places;
    }

    [Theory]
    [InlineData(40000, true)]
    [InlineData(0, true)]
    [InlineData(50000, false)]
    public void Unit_AtAnyBaseWithOddLengths_IsFoundReadAndSet(int address, bool hasEndMark)
    {
        var plant = new WiredSite { Maps = { ["b"] = WiredSite.Bundled("sunspec") } };
        plant.B.Holding.Clear();
        Dictionary<int, int> at = Lay(plant.B, address, (1, 65), (64001, 7), (103, 50), (704, 65));
        (plant.B.Holding[at[103] + 14], plant.B.Holding[at[103] + 15], plant.B.Holding[at[704] + 55]) = (5000, 1, 1);
        plant.B.Holding.Remove(hasEndMark ? -1 : at[0xFFFF]);

        plant.Running();

        Assert.Equal(50, plant.MeasuredKw(1));
        Assert.Equal(["31: 0 6", "24: 0 3333", "22: 1 1"], plant.B.Writes.TakeLast(3).Select(write => $"{write.Address - at[704]}: {string.Join(' ', write.Values)}"));
    }

    [Theory]
    [InlineData(0x8000, 0)]
    [InlineData(500, 0x8000)]
    public void Power_NotImplemented_IsNoReading(int watts, int factor)
    {
        var plant = new WiredSite { Maps = { ["meter"] = WiredSite.Bundled("sunspec") } };
        int model = Lay(plant.Meter, 40000, (203, 105))[203];
        (plant.Meter.Holding[model + 18], plant.Meter.Holding[model + 22]) = (watts, factor);

        Assert.Contains("demand at tcp://site/3: kw has no value", plant.Running().Log);
        Assert.False(plant.Outcome.HasDemand);
    }

    [Fact]
    public void Device_WithoutSunSpec_IsNamed() =>
        Assert.Contains(SunSpecFinder.NothingFound, new WiredSite { Maps = { ["b"] = WiredSite.Bundled("sunspec") } }.Running().Log);

    [Theory]
    [InlineData("Renewable", "101 123", "kw 101+14/15; setpointSF 123+23; percent 123+5; timer 123+7; enable 123+9")]
    [InlineData("Renewable", "113 123 704", "kw 113+22; setpointSF 704+54; percent 704+15; timer 704+18; enable 704+14")]
    [InlineData("Battery", "103 701 713 124", "kw 701+10/116; socPercent 713+4/8")]
    [InlineData("Battery", "102 123 124", "kw 102+14/15; socPercent 124+8/22")]
    [InlineData("Battery", "103 802", "kw 103+14/15; socPercent 802+11/56")]
    [InlineData("Grid", "103 204 704", "kw 204+18/22")]
    [InlineData("Grid", "213", "kw 213+28")]
    public void Models_ForEachUse_GiveThePublishedOffsets(string use, string ids, string expected)
    {
        var device = new FakeDevice();
        Dictionary<int, int> at = Lay(device, 40000, [.. ids.Split(' ').Select(id => (int.Parse(id, null), 153))]);
        var finder = new SunSpecFinder();
        while (finder.Next is { } asked)
        {
            finder.Take(device.Answer([3, (byte)(asked.Address >> 8), (byte)asked.Address, 0, 2], 0, 0), 2);
        }

        string Place(int address) => at.Last(model => model.Value <= address) is var (id, start) ? $"{id}+{address - start}" : "";
        RegisterMap map = finder.ToMap(Enum.Parse<ResourceKind>(use))!;
        string[] reads = [.. map.Reads.Select(point => $"{Quantity.Name(point.Quantity)} {Place(point.Address)}{(point.ScaleAddress < 0 ? "" : "/" + Place(point.ScaleAddress).Split('+')[1])}")];
        string[] writes = map.Writes is { IsPercent: true } points
            ? ["percent " + Place(points.Setpoint!.Address), "timer " + Place(points.RevertTimer!.Address), "enable " + Place(points.Enable![0].Address)]
            : [];
        Assert.Equal(expected, string.Join("; ", reads.Concat(writes)));
    }
}
