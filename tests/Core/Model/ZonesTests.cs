using Basepoint.Model;

namespace Basepoint.Tests.Model;

public class ZonesTests
{
    [Fact]
    public void Add_RandomZones_ForbidsExactlyWhatAnyOfThemDoes()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 2000; trial++)
        {
            (int From, int To)[] given = [.. Enumerable.Range(0, random.Next(7)).Select(_ => random.Next(15)).Select(from => (from, from + random.Next(1, 5)))];
            var zones = new Zones([0, 0], new double[given.Length], new double[given.Length]);
            Array.ForEach(given, zone => zones.Add(0, zone.From, zone.To));

            for (double mw = -0.5; mw < 20; mw += 0.5)
            {
                Assert.Equal(given.Any(zone => mw > zone.From && mw < zone.To), zones.Forbidding(0, mw) >= 0);
            }
        }
    }

    [Theory]
    [InlineData(10, 20)]
    [InlineData(20, 20)]
    [InlineData(30, 30)]
    [InlineData(50, 100)]
    public void CeilingMw_TouchingAndOverlappingZones_IsTheNextLowerEdge(double outputMw, double ceilingMw)
    {
        Zones zones = Cases.FromJson("""
            {"format":1,"name":"z","units":[{"id":"A","minMw":0,"maxMw":100,"zonesMw":[[35,50],[20,30],[30,40]],"fuels":[{"fromMw":0,"toMw":100,"cost":{}}]}]}
            """).Zones;

        Assert.Equal([20, 30], zones.FromMw);
        Assert.Equal(ceilingMw, zones.CeilingMw(0, outputMw, 100));
    }
}
