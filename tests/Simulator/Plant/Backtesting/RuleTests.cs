using Basepoint.Cli.Input;
using Basepoint.Model;
using Basepoint.Plant.Backtesting;
using Basepoint.Plant.Scenarios;
using Basepoint.Tables.Profiles;
using static Basepoint.Tests.Plant.SmallHybrid;

namespace Basepoint.Tests.Plant;

/// <summary>The rules that a backtest compares with do what their names say, and keep the plant's own rules.</summary>
public sealed class RuleTests
{
    private const string Stoppable = "\"mayStop\":true,\"startCost\":5,\"minRunMinutes\":30,\"minRestMinutes\":15,";

    [Fact]
    public void SmallLoad_IsLeftToTheSmallSetByLoadFollowingAndToTheFirstByFixedOrder()
    {
        Fleet fleet = Fleet("", Set("Big", Stoppable + "\"initialMw\":0.3,", scale: 2), Set("Small", Stoppable));

        Dictionary<string, Strategy> rules = Run(fleet, new Replay(60, [0.3, 0.3]));

        Assert.Equal([2, 0], rules["fixed-order"].Station.Units.Select(unit => Math.Round(unit.RunHours, 1)));
        Assert.Equal([0, 2], rules["load-following"].Station.Units.Select(unit => Math.Round(unit.RunHours, 1)));
        Assert.Equal(2 * (40 + 90), rules["fixed-order"].TotalCost, 1e-3);
    }

    [Fact]
    public void EmptyBattery_IsChargedByASetOnlyUnderCycleCharging()
    {
        Fleet fleet = Fleet(Battery("\"formsGrid\":true,\"initialSocShare\":0.1,"), Set(more: Stoppable + "\"initialMw\":0.2,"));

        Dictionary<string, Strategy> rules = Run(fleet, new Replay(15, [.. Enumerable.Repeat(0.2, 48)]));

        Assert.Equal(0.1, rules["load-following"].Rows.Max(row => row.SocShare[0]), 1e-3);
        Assert.Equal(0.8, rules["cycle-charging"].Rule!.ChargeToShare);
        Assert.InRange(rules["cycle-charging"].Rows.Max(row => row.SocShare[0]), 0.74, 0.81);
        Assert.InRange(rules["cycle-charging"].Station.Units[0].RunHours, 4.5, 6.5);
    }

    [Fact]
    public void PeakShaving_TunedOnTheFirstDay_HoldsTheSecondDaysPeakFromAFreshStart()
    {
        double[] day = [.. Enumerable.Range(0, 24).Select(hour => hour == 18 ? 0.8 : 0.4)];
        Fleet fleet = Fleet(Battery() + Grid("\"importPricePerMwh\":100,\"peakPricePerMw\":1000,"));

        Dictionary<string, Strategy> rules = Run(fleet, new Replay(60, [.. day, .. day]) { IsStepped = true }, fromRow: 24);

        Assert.Equal(0.8, rules["load-following"].Station.Grid!.PeakMw, 1e-6);
        Assert.Equal(0.5, rules["peak-shaving"].Station.Grid!.PeakMw, 0.021);

        // The battery ends 0.4 MWh emptier, which is priced as if it had been bought.
        Assert.Equal((100 * day.Sum()) + 800, rules["load-following"].TotalCost, 1e-6);
    }

    [Theory]
    [InlineData(1, "")]
    [InlineData(2, "\"coverLargestUnit\":true,")]
    [InlineData(3, "\"reserveMw\":0.1,\"reserveLoadShare\":0.1,")]
    public void EveryRule_OnAWanderingLoadAndSun_KeepsLoadTimersAndReserve(int seed, string reserve)
    {
        var random = new Random(seed);
        double[] Wander(double low, double high) => [.. Enumerable.Range(0, 96).Select(_ => low + ((high - low) * random.NextDouble()))];
        Fleet fleet = Fleet(
            reserve + Battery(seed == 2 ? "" : "\"formsGrid\":true,") + Solar("\"dropShare\":0.4,"),
            Set("A", Stoppable + "\"initialMw\":0.3,"), Set("B", Stoppable + "\"initialMw\":0.3,"), Set("C", Stoppable, scale: 0.6), Set("D", Stoppable, scale: 0.4));

        Assert.All(Run(fleet, new Replay(60, Wander(0.3, 0.9)) { AvailableMw = [Wander(0, 0.6)] }).Values, rule =>
        {
            Assert.Equal((0, 0), (rule.Crew.BrokenTimers, Math.Round(rule.Station.UnservedMwh, 6)));
            Assert.InRange(rule.Station.ShortOfReserveMinutes, 0, 0.01 * 96 * 60);
            Assert.InRange(rule.Crew.Starts, 5, 150);
        });
    }

    [SkippableFact]
    public void LoadFollowing_OnOuessantsYear_BurnsThePublishedLitres() =>
        Assert.Equal(401_492, RunRecorded("ouessant", "ouessant-year", fromRow: 0)["load-following"].TotalCost, 0.5);

    [SkippableFact]
    public void PeakShaving_TunedOnRyesJanuary_IsNoWeakerThanTheKnownRule()
    {
        Strategy shaving = RunRecorded("rye", "rye-january-february", fromRow: 31 * 24)["peak-shaving"];

        Assert.Equal(0.035, shaving.Rule!.ShaveAboveMw!.Value, 0.005);
        Assert.InRange(shaving.TotalCost, 9295, 10_628);
    }

    private static Dictionary<string, Strategy> RunRecorded(string plant, string profile, int fromRow)
    {
        Fleet fleet = Cases.FromJson(File.ReadAllText(Outside.ReferenceFile($"hybrid/{plant}.json")));
        LoadProfile rows = ProfileReader.Read(File.ReadAllBytes(Outside.ReferenceFile($"hybrid/{profile}.csv")), profile, new ProfileOptions { Series = PlanInput.Wanted(fleet) });
        var replay = new Replay(60, rows.DemandsMw) { AvailableMw = [rows.AvailableMw("Solar"), rows.AvailableMw("Wind")], ImportPricePerMwh = rows.ImportPrice, IsStepped = true };
        return Run(fleet, replay, fromRow, cycleMs: 3_600_000);
    }

    private static Dictionary<string, Strategy> Run(Fleet fleet, Replay replay, int fromRow = 0, int cycleMs = 60_000) =>
        new Backtest(fleet, replay, fromRow, cycleMs) { KeepsOutputs = true }.RunRules().ToDictionary(rule => rule.Name);
}
