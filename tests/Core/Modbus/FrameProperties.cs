using Basepoint.Modbus.Wire;
using Basepoint.Tests.Runtime;

namespace Basepoint.Tests.Modbus;

/// <summary>Whatever a line does to replies, the controller neither throws nor hangs, and takes only what the device holds.</summary>
public sealed class FrameProperties
{
    [Fact]
    public void Crc_OfTheCheckTextAndOfRandomBytes_IsTheStandards()
    {
        var random = new Random(18);
        byte[] frame = FakePort.WithCrc([.. Enumerable.Range(0, 2000).Select(_ => (byte)random.Next(256))]);

        Assert.Equal((0x4B37, 0), (Request.Crc("123456789"u8.ToArray(), 0, 9), Request.Crc(frame, 0, frame.Length)));
    }

    [Theory]
    [InlineData("tcp", 1)]
    [InlineData("tcp", 2)]
    [InlineData("rtu-tcp", 3)]
    [InlineData("rtu", 4)]
    public void Replies_SplitLateForeignAndCorrupt_NeverGiveAWrongValue(string scheme, int seed)
    {
        // The meter's two blocks, and the sets', have replies of one shape, so that any mix-up shows as a value.
        var plant = new WiredSite(scheme);
        plant.Maps["meter"] = WiredSite.Map(WiredSite.Kw + """, "otherKw": { "table": "input", "address": 900, "type": "s32", "scale": 0.001 }""");
        FakeDevice.Put32(plant.Meter.Input, 900, 7000);
        plant.A.Hearing = plant.B.Hearing = null;
        plant.Running(Site.Control + "staleAfterS = 0\nfollowToleranceShare = 1");
        var random = new Random(seed);
        plant.Port.Mangle = reply => Mangle(reply, scheme != "tcp", random);
        int fresh = 0;
        HashSet<double> loadsKw = [193];

        for (int cycle = 1; cycle <= 600; cycle++)
        {
            FakeDevice.Put32(plant.Meter.Input, 0, 200_000 + cycle);
            loadsKw.Add((193_000 + cycle) / 1000.0);
            double loadKw = Math.Round(plant.Run(2).Outcome.DemandMw * 1000, 3);

            Assert.Equal((150, 50, true), (plant.MeasuredKw(0), plant.MeasuredKw(1), loadsKw.Contains(loadKw)));
            fresh += (193_000 + cycle) / 1000.0 - loadKw < 0.0015 ? 1 : 0;
        }

        Assert.InRange(fresh, 100, 590);
        plant.Port.Mangle = reply => [reply];
        Assert.Equal(193.6, plant.Run(30).Outcome.DemandMw * 1000, 6);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(11)]
    public void Replies_InPartsOnSeveralConnectionsAtOnce_AreKeptApart(int cut)
    {
        var plant = new WiredSite();
        plant.A.Hearing = plant.B.Hearing = null;
        plant.Port.Mangle = reply => [reply with { Bytes = reply.Bytes[..cut] }, new Piece(reply.DelayMs + 40, reply.Bytes[cut..])];
        string Keys(string stem, int unitId, string map) => plant.Keys(stem, unitId, map).Replace("//site/", $"//site:{unitId}/", StringComparison.Ordinal);

        plant.StartWith(Keys("unit.A", 1, "a") + Keys("unit.B", 2, "b") + Keys("demand", 3, "meter") + Site.Control);
        plant.Run(11);

        Assert.Equal((150, 50, 0.2, 3), (plant.MeasuredKw(0), plant.MeasuredKw(1), plant.Outcome.DemandMw, plant.Port.OpenedAtMs.Count));
    }

    [Theory]
    [InlineData("tcp")]
    [InlineData("rtu")]
    public void Device_ThatBabbles_HoldsUpNoCycle(string scheme)
    {
        WiredSite plant = new WiredSite(scheme).Running();
        var random = new Random(18);
        plant.Port.Mangle = _ => [new Piece(0, Noise(random, 20_000))];

        Assert.Equal(8, plant.Run(10).Node.Controller.CycleNumber);
        Assert.Equal(166.667, plant.MeasuredKw(0));
    }

    private static byte[] Noise(Random random, int count) => [.. Enumerable.Range(0, count).Select(_ => (byte)(random.Next(2) == 0 ? random.Next(6) : random.Next(256)))];

    private static Piece[] Mangle(Piece reply, bool isRtu, Random random)
    {
        byte[] bytes = reply.Bytes, other = [.. bytes];
        int cut = random.Next(bytes.Length);
        switch (random.Next(40))
        {
            case 0:
                return [];
            case 1:
                // Later than three time-outs, an RTU reply cannot be told from a fresh one.
                return [reply with { DelayMs = random.Next(500, isRtu ? 3000 : 9000) }];
            case 2:
                // TCP's own checksum guards the values, so only its header is damaged.
                other[isRtu ? cut : random.Next(8)] ^= (byte)(1 << random.Next(8));
                return [reply with { Bytes = other }];
            case 3:
                return [reply with { Bytes = bytes[..(isRtu ? cut : Math.Min(cut, 7))] }];
            case 4:
                return [new Piece(5, Noise(random, random.Next(1, 12))), reply];
            case 5 or 6:
                other[^(isRtu ? 3 : 1)] ^= 0x40;
                other[isRtu ? 0 : random.GetItems([0, 6], 1)[0]] ^= 0x10;
                return [new Piece(5, isRtu ? FakePort.WithCrc(other[..^2]) : other), reply];
            case 7:
                return [reply, reply];
            case < 20:
                return [reply with { Bytes = bytes[..cut] }, new Piece(reply.DelayMs + random.Next(60), bytes[cut..])];
            default:
                return [reply];
        }
    }
}
