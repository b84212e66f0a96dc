using Basepoint.Plant.Physics;

namespace Basepoint.Tests.Plant;

public sealed class SetpointRefereeTests
{
    private readonly SetpointReferee referee = new(new Generator(TwoUnits.Fleet(TwoUnits.Ramp(1, 10) + "\"zonesMw\": [[140, 160]],"), 0));
    private long cycle;

    [Theory]
    [InlineData(null, 100, 101, 102, 101)]
    [InlineData("is beyond one cycle's ramp", 100, 101, 102, 103.001)]
    [InlineData("is beyond one cycle's ramp", 100, 100, 100, 98.9)]
    [InlineData("is outside the unit's limits", 199, 199.5, 200, 200.001)]
    [InlineData(null, 5, 6, 7, 8)]
    [InlineData("is outside the unit's limits", 5, 6, 7, 7.5)]
    [InlineData(null, 139, 140, 140, 140)]
    [InlineData(null, 140, 141, 142, 143)]
    [InlineData("rests inside a prohibited zone", 140, 141, 142, 142)]
    [InlineData("turns back inside a prohibited zone", 140, 141, 142, 141)]
    public void Judge_UnitThatFollows_NamesTheRuleBroken(string? fault, double startMw, double first, double second, double third)
    {
        Assert.Null(Cycle(startMw, first));
        Assert.Null(Cycle(first, second));
        Assert.Equal(fault, Cycle(second, third));
    }

    [Fact]
    public void Judge_RampFromTheMeter_IsAllowedOnlyWhenTheUnitIsAstray()
    {
        Assert.Null(Cycle(100, 100));
        Assert.Equal("is beyond one cycle's ramp", Cycle(100.5, 101.5));
        Assert.Null(Cycle(90, 91));
    }

    [Fact]
    public void Judge_UnitThatWasAstray_MayRampFromANoisyMeterUntilItHasRejoined()
    {
        Assert.Null(Cycle(100, 101));
        Assert.Null(Cycle(90, 91));
        Assert.All(Enumerable.Range(0, 100), step => Assert.Null(Cycle(90 + (1.5 * (step % 2)), 90.1 + (1.5 * (step % 2)))));
        Assert.All(Enumerable.Range(0, 100), _ => Assert.Null(Cycle(91, 91)));
        Assert.Equal("is beyond one cycle's ramp", Cycle(91.5, 92.5));
    }

    [Fact]
    public void Judge_Derated_MustComeDownAtFullRamp()
    {
        Assert.Null(Cycle(180, 179, maxMw: 170));
        Assert.Equal("is outside the unit's limits", Cycle(179, 179, maxMw: 170));
    }

    [Fact]
    public void Judge_SetpointThatNobodyShouldGet_IsAViolation()
    {
        Assert.Equal("came before any telemetry", referee.Judge(100, ++cycle, 10));
        Assert.Equal("is an old one, sent again", referee.Judge(100, cycle, 10));
        referee.Reported(new Telemetry(100, UnitMode.Manual, 200));
        Assert.Equal("went to a unit that is not in auto", referee.Judge(100, ++cycle, 10));
    }

    private string? Cycle(double readingMw, double setpointMw, double maxMw = 200)
    {
        referee.Reported(new Telemetry(readingMw, UnitMode.Auto, maxMw));
        return referee.Judge(setpointMw, ++cycle, 10);
    }
}
