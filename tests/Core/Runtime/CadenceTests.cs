namespace Basepoint.Tests.Runtime;

public class CadenceTests
{
    private readonly Site site = new();

    [Fact]
    public void Poll_CalledAsToldOrEarlier_RunsOneCycleEachPeriodWithoutDrift()
    {
        Node node = site.Run("cycleMs = 130");
        long startMs = site.Clock.MonotonicMs;
        var random = new Random(1);

        while (node.Controller.CycleNumber <= 100)
        {
            site.Clock.MonotonicMs += random.Next(node.Controller.Poll() + 8);
        }

        Assert.Equal(startMs + (101 * 130), node.Controller.NextCycleAtMs);
    }

    [Fact]
    public void Cycle_TakesLongerThanItsPeriod_RaisesOverrunAndMakesNoneUp()
    {
        Node node = site.Run();
        node.Link.Publishing = topic => site.Clock.MonotonicMs += topic.EndsWith("state", StringComparison.Ordinal) ? 7000 : 0;
        site.Cycle();
        node.Link.Publishing = null;

        site.Poll();
        Assert.Equal(["overrun"], site.Alarms);
        Assert.Equal(7000, site.State.GetProperty("cycleTimeMs").GetInt32());
        site.Poll();
        Assert.Empty(site.Latest);
        Assert.Empty(site.Cycle().Alarms);
    }

    [Fact]
    public void Cycle_AfterTheProcessWasSuspended_StartsAgainFromFreshMeters()
    {
        site.Run(fleet: Site.Fleet("\"rampUpMwPerH\":1800,\"rampDownMwPerH\":1800,"));
        site.Clock.MonotonicMs += 60_000;

        site.Cycle().ExpectSetpoints(null, null);
        Assert.Contains("overrun", site.Alarms);

        (site.OutputMw["A"], site.OutputMw["B"]) = (120, 80);
        site.Cycle().ExpectSetpoints(121, 79);
    }

    [Fact]
    public void Cycle_WallClockJumps_OnlyTheLabelChanges()
    {
        site.Run();
        Assert.Null(site.State.GetProperty("time").GetString());

        site.Clock.UnixTimeMs = 1_900_000_000_250;
        site.Cycle().ExpectSetpoints(166.667, 33.333);

        Assert.Equal("2030-03-17T17:46:40.250Z", site.State.GetProperty("time").GetString());
        Assert.Empty(site.Alarms);
    }

    [Theory]
    [InlineData(100, 100)]
    [InlineData(60_000, 2000)]
    public void CycleMs_ChangedByCommand_NoSetpointExpiresAndNothingOverruns(int cycleMs, int waitMs)
    {
        site.Run();
        site.Accept($$$"""{"id":"c1","set":{"cycleMs":{{{cycleMs}}}}}""");

        site.Clock.MonotonicMs += waitMs;
        site.Poll();

        Assert.Empty(site.Alarms);
        Assert.Equal(3 * cycleMs / 1000.0, site.Setpoints.First().Json.GetProperty("validForS").GetDouble());
    }
}
