using Basepoint.Plant.Backtesting;

namespace Basepoint.Tests.Plant;

/// <summary>The controller beside the best rule, on made-up plants. `bench hybrids` runs hundreds more.</summary>
public sealed class GeneratedHybridTests
{
    [Theory]
    [InlineData(3, "a tight import limit on the first day")]
    [InlineData(83, "a peak charge under a tight import limit")]
    [InlineData(106, "wind that fails under a tight import limit")]
    [InlineData(10, "too few sets for the evening")]
    [InlineData(65, "too few sets for the shift")]
    [InlineData(99, "a long outage")]
    [InlineData(21, "an outage within a set's least run")]
    [InlineData(297, "a long rest while the wind falls")]
    [InlineData(376, "a long rest before a dull morning")]
    [InlineData(371, "slow starts, falling wind and no reserve")]
    [InlineData(98, "a long least run that the evening's charge must not wait for", 240)]
    [InlineData(7006, "a load under the large set's minimum, and over the small one's maximum", 240)]
    public void Controller_OnAHardPlant_LosesNoLoadThatTheBestRuleKeeps(int seed, string kind, int hours = 60)
    {
        Contest contest = new GeneratedHybrid(seed, hours).Run(isBoard: false);

        Assert.False(contest.HasFailed, $"{kind}: {contest}");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Controller_OnTheFirstDayOfAnyPlant_LosesNoLoadThatTheBestRuleKeeps(bool isBoard) =>
        Assert.DoesNotContain(Enumerable.Range(isBoard ? 1100 : 1200, 8).Select(seed => new GeneratedHybrid(seed, 24).Run(isBoard)), contest => contest.HasFailed);

    [Fact]
    public void Controller_WhereBrightAndDullDaysMix_LeavesRoomForTheSun()
    {
        const string Stoppable = "\"mayStop\":true,\"startCost\":12,\"minRunMinutes\":30,";
        double[] days = [1, 0.3, 0.4, 1, 0.3, 1, 0.3, 0.3, 1, 1];
        double[] sunMw = [.. Enumerable.Range(0, 24 * days.Length).Select(hour => 0.6 * days[hour / 24] * Math.Max(0, -Math.Cos(Math.Tau * (hour + 0.5) / 24)))];
        var fleet = SmallHybrid.Fleet(SmallHybrid.Battery("\"formsGrid\":true,") + SmallHybrid.Solar(), SmallHybrid.Set(more: Stoppable));
        var backtest = new Backtest(fleet, new(60, [.. sunMw.Select(_ => 0.35)]) { AvailableMw = [sunMw] }, fromRow: 72, cycleMs: 180_000);

        double spiltMwh = backtest.RunController((_, _) => { }, _ => { }).Strategy.Station.CurtailedMwh;

        // A plan for the usual day spills 3.6 MWh.
        Assert.InRange(spiltMwh, 1, 3.3);
    }

    [Fact]
    public void Controller_WithAFullBatteryAndWindToSpare_RunsTheSmallestSetThatHoldsTheReserve()
    {
        const string Wind = """ "renewables":[{"id":"Wind","maxMw":2,"dropShare":0.4}], """;
        const string Stoppable = "\"mayStop\":true,\"startCost\":2,";
        var fleet = SmallHybrid.Fleet(SmallHybrid.Battery("\"formsGrid\":true,\"initialSocShare\":0.9,") + Wind, SmallHybrid.Set("Big", Stoppable, 0.8), SmallHybrid.Set("Small", Stoppable, 0.4));
        var backtest = new Backtest(fleet, new(60, [.. Enumerable.Repeat(0.9, 6)]) { AvailableMw = [[.. Enumerable.Repeat(1.6, 6)]] }, fromRow: 0, cycleMs: 60_000)
        {
            Options = new() { HasPerfectForecast = true },
        };

        Assert.InRange(backtest.RunController((_, _) => { }, _ => { }).Strategy.Station.Units[0].RunHours, 0, 0.1);
    }

    [Fact]
    public void Controller_WithASetHardlyDearerThanTheGrid_HoldsThePeakWithIt()
    {
        var fleet = SmallHybrid.Fleet(SmallHybrid.Grid("\"importPricePerMwh\":320,\"peakPricePerMw\":10000,"), SmallHybrid.Set(more: "\"mayStop\":true,"));
        double[] loadMw = [.. Enumerable.Range(0, 24 * 10).Select(hour => hour % 24 is >= 8 and < 18 ? 0.8 : 0.3)];
        var backtest = new Backtest(fleet, new(60, loadMw), fromRow: 24 * 9, cycleMs: 180_000);

        Assert.InRange(backtest.RunController((_, _) => { }, _ => { }).Strategy.Station.Grid!.PeakMw, 0.3, 0.4);
    }
}
