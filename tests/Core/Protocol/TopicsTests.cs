using Basepoint.Protocol;

namespace Basepoint.Tests.Protocol;

public class TopicsTests
{
    [Fact]
    public void UnitOf_MetersInAnyOrder_FindsEachAndNoStranger()
    {
        var fleet = Cases.Load("sinha-40");
        var topics = new Topics("a/b/", fleet, new Assignments());
        var random = new Random(1);
        for (int message = 0; message < 2000; message++)
        {
            int unit = random.Next(-1, fleet.UnitCount);
            Assert.Equal(unit, topics.UnitOf($"a/b/unit/{(unit < 0 ? "nobody" : fleet.UnitId(unit))}/telemetry"));
        }
    }

    [Fact]
    public void MeterFilters_SomeMetersHaveTheirOwnTopics_CoverEachOnce()
    {
        var own = new Assignments();
        own.Set("demand.topic", "site/load", 1);
        own.Set("unit.G2.topic", "a/b/meters/2", 2);
        own.Set("unit.G3.topic", "a/b/unit/G3/telemetry", 3);

        Assert.Equal(["site/load", "a/b/unit/+/telemetry", "a/b/meters/2"], new Topics("a/b/", Cases.Load("gaing-6"), own).MeterFilters());
    }
}
