using Basepoint.Devices.Mqtt;

namespace Basepoint.Tests.Devices;

public class MeterTopicsTests
{
    [Fact]
    public void UnitOf_MetersInAnyOrder_FindsEachAndNoStranger()
    {
        var fleet = Cases.Load("sinha-40");
        var topics = new MeterTopics("a/b/", fleet.Ids, null, new string?[fleet.UnitCount]);
        var random = new Random(1);
        for (int message = 0; message < 2000; message++)
        {
            int unit = random.Next(-1, fleet.UnitCount);
            Assert.Equal(unit, topics.UnitOf($"a/b/unit/{(unit < 0 ? "nobody" : fleet.UnitId(unit))}/telemetry"));
        }
    }

    [Fact]
    public void Filters_SomeMetersHaveTheirOwnTopics_CoverEachOnce()
    {
        var topics = new MeterTopics("a/b/", ["G1", "G2", "G3"], "site/load", [null, "a/b/meters/2", "a/b/unit/G3/telemetry"]);

        Assert.Equal(["site/load", "a/b/unit/+/telemetry", "a/b/meters/2"], topics.Filters());
    }
}
