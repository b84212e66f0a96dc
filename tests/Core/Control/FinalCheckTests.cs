using Basepoint.Control.Inputs;
using Basepoint.Control.Jobs;
using Basepoint.Control.Tracking;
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
        var plant = new TwoUnitPlant(DesktopSlice, a: OneMwACycle).Cycle().Expect(101, 99);

        // No setpoint can keep limits that contradict each other.
        plant.Rig.Loop.Freeze(plant.Rig.NowMs + 1);
        plant.Rig.Loop.Image.MinMw[1] = 150;
        plant.Rig.Loop.Decide();
        plant.Expect(101, 99).ExpectStatus("holding").ExpectAlarms("check-failed");
        plant.Cycle().Expect(102, 98).ExpectAlarms();
    }

    /// <summary>Checks these setpoints for a plant whose A stands at 140 MW, on its zone's edge.</summary>
    private static bool Passes(double demandMw, double aMw, double bMw)
    {
        var plant = new TwoUnitPlant(DesktopSlice, 140, 10, OneMwACycle + Zone140To160).Demand(demandMw).Cycle();
        PlantImage image = plant.Rig.Loop.Image;
        var setpoints = new Setpoints(2) { ShortfallMw = plant.Outcome.ShortfallMw };
        (setpoints.Mw[0], setpoints.Mw[1], setpoints.IsGiven[0], setpoints.IsGiven[1]) = (aMw, bMw, true, true);
        return new FinalCheck(image, new Lease(new Workspace(2), "check")).Passes(setpoints, demandMw);
    }
}
