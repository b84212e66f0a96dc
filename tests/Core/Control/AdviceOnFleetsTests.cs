using Basepoint.Control.Inputs;
using Basepoint.Control.Reporting;
using Basepoint.Model;

namespace Basepoint.Tests.Control;

/// <summary>The advice on published fleets, with every unit free to stop.</summary>
public sealed class AdviceOnFleetsTests
{
    [Theory]
    [InlineData("gaing-15")]
    [InlineData("sinha-13")]
    [InlineData("chiang-10-multifuel")]
    [InlineData("ieee30-units")]
    public void Soak_RandomFaults_AdviceFitsEachUnitsState(string name)
    {
        var soak = new LoopSoak(FreeToStop(name), seed: 11);
        Outcome outcome = soak.Rig.Outcome;
        AdviceList advice = outcome.Advice!;
        HashSet<byte> seen = [];
        for (int cycle = 0; cycle < 6000; cycle++)
        {
            soak.Run(1);
            seen.UnionWith(advice.Action);
            Assert.Equal(advice.Action.Count(action => AdviceList.IsPublished(action)), advice.Count);
            Assert.True(advice.SavingPerHour.All(saving => saving is >= 0 and < 1e9));
            Assert.DoesNotContain(advice.Action.Zip(outcome.State), unit => unit is (AdviceList.Start, not UnitState.Off) or (AdviceList.Stop, not (UnitState.Auto or UnitState.Crossing or UnitState.Starting)));
        }

        Assert.Superset(new HashSet<byte> { AdviceList.Start, AdviceList.Stop }, seen);
    }

    [Theory]
    [InlineData("gaing-15", "auto", 0)]
    [InlineData("gaing-15", "gwo", 0)]
    [InlineData("sinha-40", "auto", 0)]
    [InlineData("sinha-40", "mfo-bat", 0)]
    [InlineData("sinha-13", "auto", 200_000)]
    public void NoisyDemand_AdviceComesAndStands(string name, string solver, int slice)
    {
        Fleet fleet = FreeToStop(name);
        var rig = new LoopRig(fleet, [.. fleet.MaxMw.Select(maxMw => 0.6 * maxMw)], settings => (settings.Solver, settings.LookAheadMinutes) = (solver, 240)) { MeterNoiseShare = 0.001 };
        rig.Loop.SliceInstructions = slice;
        byte[] actions = rig.Outcome.Advice!.Action;
        int changes = 0;
        for (int cycle = 0; cycle < 1000; cycle++)
        {
            bool[] before = [.. actions.Select(AdviceList.IsPublished)];
            rig.DemandMw = fleet.MaxMw.Sum() * (0.55 + (0.003 * rig.Normal()));
            rig.Step();
            changes += before.SequenceEqual(actions.Select(AdviceList.IsPublished)) ? 0 : 1;
        }

        Assert.Contains(AdviceList.Stop, actions);
        Assert.InRange(changes, 1, 3);
    }

    [Theory]
    [InlineData("sinha-13", "auto")]
    [InlineData("gaing-15", "auto")]
    [InlineData("gaing-15", "mfo-bat")]
    public void NoisyDemand_AdviceFollowed_TheSetOfUnitsComesToRest(string name, string solver)
    {
        Fleet fleet = FreeToStop(name);
        var rig = new LoopRig(fleet, [.. fleet.MaxMw.Select(maxMw => 0.6 * maxMw)], settings => (settings.Solver, settings.CycleMs) = (solver, 60000));
        Array.ForEach(rig.Units, unit => unit.Mode = UnitMode.Auto);
        List<int> switchedAt = [];
        for (int cycle = 0; cycle < 3000; cycle++)
        {
            rig.DemandMw = fleet.MaxMw.Sum() * (0.55 + (0.003 * rig.Normal()));
            rig.Step();
            foreach ((int unit, byte action) in rig.Outcome.Advice!.Action.Index().Where(entry => entry.Item is AdviceList.Start or AdviceList.Stop))
            {
                (rig.Units[unit].Mode, rig.Units[unit].OutputMw) = (action == AdviceList.Start ? UnitMode.Auto : UnitMode.Off, 0);
                switchedAt.Add(cycle);
            }
        }

        Assert.NotEmpty(switchedAt);

        // These are 25 hours. A board's studies end unproven, so it may still come upon a better set. The starts and stops of one swap count once.
        int lateChanges = switchedAt.Prepend(0).Zip(switchedAt).Count(pair => pair.Second > 1500 && pair.Second - pair.First > 30);
        Assert.True(lateChanges <= (solver == "auto" ? 2 : 3), "switched at " + string.Join(", ", switchedAt));
    }

    [Fact]
    public void DemandThatStepsInEveryCycle_DoesNotStarveTheAdvice()
    {
        Fleet fleet = FreeToStop("ieee30-units");
        var rig = new LoopRig(fleet, fleet.MinMw);
        for (int cycle = 0; cycle < 400; cycle++)
        {
            rig.DemandMw = 130 + (20 * (cycle % 4));
            rig.Step();
        }

        Assert.Contains(AdviceList.Stop, rig.Outcome.Advice!.Action);
    }

    [Theory]
    [InlineData("gaing-6", "auto", 850, 1300)]
    [InlineData("gaing-6", "gwo", 850, 1300)]
    [InlineData("sinha-13", "auto", 1600, 2500)]
    public void Day_SharingThePlannerWithTheAdvice_CostsThePlansLittle(string name, string solver, double lowMw, double highMw)
    {
        double Cost(Fleet fleet) => LoopDay.Run(LoopDay.WithRamps(fleet, 0.02), solver, lowMw, highMw, 0, 20000, 0).Cost;

        Assert.InRange(Cost(FreeToStop(name)) / Cost(Cases.Load(name)), 0.99, 1.002);
    }

    private static Fleet FreeToStop(string name)
    {
        Fleet fleet = Cases.Load(name);
        Array.Fill(fleet.MayStop, true);
        Array.Fill(fleet.HasInitial, false);
        return fleet;
    }
}
