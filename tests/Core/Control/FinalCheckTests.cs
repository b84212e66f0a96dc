using Basepoint.Control;
using static Basepoint.Tests.Control.TwoUnitPlant;

namespace Basepoint.Tests.Control;

public class FinalCheckTests
{
    [Theory]
    [InlineData(140, 10, true)]
    [InlineData(139, 11, true)]
    [InlineData(138.9, 11.1, false)]
    [InlineData(139.5, 10.4, false)]
    [InlineData(139.5, double.NaN, false)]
    public void Passes_OnlyWithinTheRampAndInBalance(double aMw, double bMw, bool passes) => Assert.Equal(passes, Passes(150, aMw, bMw));

    [Fact]
    public void Passes_BeyondALimit_IsFalse() => Assert.False(Passes(240, 139.5, 100.5));

    [Fact]
    public void Passes_InsideAZone_OnlyAtFullRamp()
    {
        Assert.False(Passes(170, 140.5, 29.5));
        Assert.True(Passes(170, 141, 29));
    }

    [Fact]
    public void FailedCheck_HoldsTheLastSetpointsAndAlarms()
    {
        var plant = new TwoUnitPlant(a: OneMwACycle).Cycle().Expect(101, 99);
        plant.Rig.Loop.Freeze(plant.Rig.NowMs + 1);
        plant.Outcome.DemandMw += 1;
        plant.Rig.Loop.Decide();
        plant.Expect(101, 99).ExpectStatus("holding").ExpectAlarms("check-failed");
        plant.Cycle().Expect(102, 98).ExpectAlarms();
    }

    /// <summary>Checks these setpoints for a plant whose A stands at 140 MW, on its zone's edge.</summary>
    private static bool Passes(double demandMw, double aMw, double bMw)
    {
        var plant = new TwoUnitPlant(140, 10, OneMwACycle + Zone140To160).Demand(demandMw).Cycle();
        plant.Rig.Loop.Snapshot.FromMw[0] = 140;
        (plant.Outcome.SetpointMw[0], plant.Outcome.SetpointMw[1]) = (aMw, bMw);
        return FinalCheck.Passes(plant.Rig.Loop.Snapshot, plant.Outcome, new double[2]);
    }
}
