using Basepoint.Formats;
using Basepoint.Horizon.DayPlan;
using Basepoint.Tests.Planning.Rig;

namespace Basepoint.Tests.Planning;

/// <summary>The board's coarse planner.</summary>
public sealed class DayPlannerTests
{
    private static readonly PaperBattery Battery = new("Battery", 1, 0.3, 0.3, 0.95, 0.95, 0.1, 0.9);

    [Theory]
    [InlineData("island-hybrid", 300)]
    [InlineData("mine", 380)]
    public void Plans_RenewedInEachInterval_KeepEveryRuleAndCostAboutTheOptimum(string name, double worthPerMwh)
    {
        PaperPlant plant = PaperPlant.Read(Checkout.PlanPath(name + ".json"), Checkout.PlanPath(name + ".csv"));

        (double[][] outputsMw, double cost) = RollingPlans.Run(plant, intervals: 48, levels: 9, sets: 16, worthPerMwh);

        Assert.True(new PlanReferee(plant).Judge(outputsMw).Verdict is { IsMet: true });
        Assert.InRange(cost / plant.Plan().ObjectiveValue, 0.97, 1.02);
    }

    [Theory]
    [InlineData(0, 20, 200, -0.3, 0)]
    [InlineData(0, 200, 20, 0.3, 0)]
    [InlineData(0.6, -50, 100, -0.3, 0)]
    [InlineData(0.6, 50, 100, -0.3, 0.6)]
    public void Plan_OnAGrid_FollowsThePrices(double sunMw, double firstPrice, double laterPrice, double batteryMw, double solarMw)
    {
        var plant = new PaperPlant([])
        {
            ReserveMinutes = 0,
            Batteries = [Battery],
            Renewables = [new PaperRenewable("Solar", 0.6)],
            Grid = new PaperGrid("Grid", 1, 0.2),
            Rows = [new PaperRow(0.3, [sunMw], firstPrice), .. Enumerable.Repeat(new PaperRow(0.3, [0], laterPrice), 23)],
        };

        CoarsePlan plan = Plan(plant);

        Assert.Equal(batteryMw, plan.OutputsMw[0], 1e-5);
        Assert.Equal(solarMw, plan.OutputsMw[1], 1e-5);
        Assert.Equal(laterPrice * 0.95, plan.EnergyValue(0, 0.5), 0.01);
    }

    [Theory]
    [InlineData(0, 0b01)]
    [InlineData(500, 0b10)]
    public void Plan_WithEqualSets_StartsTheOneWithFewerHours(double firstHours, long running)
    {
        var plant = new PaperPlant([Set("A"), Set("B")]) { Rows = Loads(0.5, 0.5) };

        Assert.Equal(running, Plan(plant, outlook => (outlook.RunHours[0], outlook.RunHours[1]) = (firstHours, 100)).Running[0]);
    }

    [Theory]
    [InlineData(0, 0b01)]
    [InlineData(180, 0b11)]
    public void Plan_BeforeAShortLull_StopsASetOnlyIfItCanBeBackInTime(double minRestMinutes, long running)
    {
        PaperUnit second = Set("B") with { InitialMw = 0.5, MinRestMinutes = minRestMinutes, RunCostPerHour = 1 };
        var plant = new PaperPlant([Set("A") with { InitialMw = 0.5 }, second]) { Rows = Loads(0.7, 1.5, 1.5, 1.5, 1.5) };

        CoarsePlan plan = Plan(plant, outlook => outlook.MaySwitch[0] = false);

        Assert.Equal((running, 0), (plan.Running[0], plan.UnservedMwh));
    }

    [Fact]
    public void Plan_InDoubtOfTheWeather_ValuesAFullStoreLessAndAnEmptyOneMore()
    {
        var plant = new PaperPlant([Set("A") with { MayStop = false, InitialMw = 0.6 }]) { ReserveMinutes = 0, Batteries = [Battery], Rows = Loads(0.6, 0.6, 0.6, 0.6) };
        CoarsePlan With(float doubtMwh) => Plan(plant, outlook =>
        {
            outlook.FinalWorthPerMwh = 280;
            Array.Fill(outlook.DoubtMwh, doubtMwh);
        });

        (CoarsePlan sure, CoarsePlan unsure) = (With(0), With(0.2f));

        Assert.Equal(280, sure.EnergyValue(0, 0.1), 0.01);
        Assert.Equal(280, sure.EnergyValue(0, 0.9), 0.01);
        Assert.InRange(unsure.EnergyValue(0, 0.1), 285, 350);
        Assert.InRange(unsure.EnergyValue(0, 0.9), 140, 230);
    }

    [Fact]
    public void Plan_WithAnOutageAndTooLittleLeft_RunsTheRestAndCountsTheMiss()
    {
        var plant = new PaperPlant([Set("A") with { InitialMw = 0.5, InitialStateMinutes = 0, MinRunMinutes = 600 }, Set("B")]) { Rows = Loads(0.5, 1.25) };

        CoarsePlan plan = Plan(plant, outlook => outlook.Derate(0, 1, 0));

        Assert.Equal([0b01, 0b10], plan.Running);
        Assert.Equal(0.25, plan.UnservedMwh, 1e-6);
    }

    [Fact]
    public void Advance_InSmallSlices_GivesTheSamePlanAndAllocatesNothing()
    {
        PaperPlant plant = PaperPlant.Read(Checkout.PlanPath("island-hybrid.json"), Checkout.PlanPath("island-hybrid.csv"));
        var outlook = new Outlook(CaseReader.Read(plant.ToCase()), 24);
        RollingPlans.Look(outlook, plant, 20);
        var planner = new DayPlanner(outlook, 9, 16);
        (CoarsePlan whole, CoarsePlan sliced, int slices) = (planner.NewPlan(), planner.NewPlan(), 0);
        planner.Restart(whole);
        planner.Advance(int.MaxValue);

        long before = GC.GetAllocatedBytesForCurrentThread();
        for (planner.Restart(sliced); !planner.IsFinished; slices++)
        {
            planner.Advance(20_000);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.InRange(slices, 30, 150);
        Assert.Equal(whole.OutputsMw, sliced.OutputsMw);
    }

    private static PaperUnit Set(string id) => new(id, 0.3, 1, [new PaperFuel(0.3, 1, new PaperCost(30, 280))], MayStop: true) { StartCost = 5 };

    private static PaperRow[] Loads(params double[] loadsMw) => [.. loadsMw.Select(mw => new PaperRow(mw, []))];

    private static CoarsePlan Plan(PaperPlant plant, Action<Outlook>? change = null)
    {
        var outlook = new Outlook(CaseReader.Read(plant.ToCase()), plant.Rows.Length);
        RollingPlans.Look(outlook, plant, 0);
        change?.Invoke(outlook);
        var planner = new DayPlanner(outlook, 9, 16);
        CoarsePlan plan = planner.NewPlan();
        planner.Restart(plan);
        planner.Advance(int.MaxValue);
        return plan;
    }
}
