using Basepoint.Control.Inputs;
using Basepoint.Control.Reporting;
using Basepoint.Control.Tracking;

namespace Basepoint.Tests.Control;

/// <summary>
/// A plant for timelines. A runs from 20 to 200 MW at 100 + 10P + 0.01P², and B from 10 to 100 MW at 50 + 12P + 0.02P².
/// At the usual demand of 200 MW their optimum is 166.667 / 33.333. A cycle is 10 s, so 360 MW/h is 1 MW a cycle.
/// </summary>
internal sealed class TwoUnitPlant
{
    public const int DesktopSlice = 100_000;
    public const int BoardSlice = 0;
    public const string OneMwACycle = """ "rampUpMwPerH": 360, "rampDownMwPerH": 360, """;
    public const string Zone140To160 = """ "zonesMw": [[140, 160]], """;

    private const int MostCyclesLate = 6;

    public TwoUnitPlant(int slice, double aMw = 100, double bMw = 100, string a = "", string b = "", Action<ControlSettings>? with = null)
        : this(
            slice,
            $$"""
            { "id": "A", {{a}} "minMw": 20, "maxMw": 200, "fuels": [{ "fromMw": 20, "toMw": 200, "cost": { "c0": 100, "c1": 10, "c2": 0.01 } }] },
            { "id": "B", {{b}} "minMw": 10, "maxMw": 100, "fuels": [{ "fromMw": 10, "toMw": 100, "cost": { "c0": 50, "c1": 12, "c2": 0.02 } }] }
            """,
            [aMw, bMw],
            with)
    {
    }

    public TwoUnitPlant(int slice, string units, double[] outputsMw, Action<ControlSettings>? with = null)
    {
        Rig = new LoopRig(Cases.FromJson($$"""{ "format": 1, "name": "two", "units": [{{units}}] }"""), outputsMw, with) { DemandMw = 200 };
        Rig.Loop.SliceInstructions = slice;
    }

    public LoopRig Rig { get; }

    public Outcome Outcome => Rig.Outcome;

    public RigUnit A => Rig.Units[0];

    public RigUnit B => Rig.Units[1];

    public TwoUnitPlant Demand(double? demandMw)
    {
        Rig.DemandMw = demandMw;
        return this;
    }

    public TwoUnitPlant Command(Action<ControlSettings> change)
    {
        change(Rig.Settings);
        Rig.Loop.Apply(Rig.Settings);
        return this;
    }

    public TwoUnitPlant Cycle(int count = 1)
    {
        for (int cycle = 0; cycle < count; cycle++)
        {
            Rig.Step();
        }

        return this;
    }

    /// <summary>Expects these setpoints to be sent; null for none.</summary>
    public TwoUnitPlant Expect(double? aMw, double? bMw)
    {
        Assert.Equal((aMw, bMw), (Sent(0), Sent(1)));
        return this;
    }

    /// <summary>Expects a new plan's setpoints: in the next cycle on a desktop, and within a few on a board, whose search takes several slices.</summary>
    public TwoUnitPlant ExpectOncePlanned(double aMw, double bMw)
    {
        Cycle();
        for (int late = 0; Rig.Loop.SliceInstructions != DesktopSlice && late < MostCyclesLate && Sent(0) != aMw; late++)
        {
            Cycle();
        }

        return Expect(aMw, bMw);
    }

    public TwoUnitPlant ExpectStatus(string status, string? reason = null, double shortfallMw = 0)
    {
        Assert.Equal((status, reason, shortfallMw), (Outcome.Status, Outcome.Reason, Outcome.HasDispatch ? Math.Round(Outcome.ShortfallMw, 3) : 0));
        return this;
    }

    public TwoUnitPlant ExpectStates(string a, string b)
    {
        Assert.Equal((a, b), (UnitState.Name(Outcome.State[0]), UnitState.Name(Outcome.State[1])));
        return this;
    }

    public TwoUnitPlant ExpectLimits(string? a, string? b)
    {
        Assert.Equal((a, b), (UnitLimit.Name(Outcome.Limit[0]), UnitLimit.Name(Outcome.Limit[1])));
        return this;
    }

    public TwoUnitPlant ExpectCost(double cost)
    {
        Assert.Equal(cost, Outcome.FuelCost, 0.005);
        return this;
    }

    /// <summary>Expects exactly these alarms: the plant's by code, and then the units' as "code id".</summary>
    public TwoUnitPlant ExpectAlarms(params string[] alarms)
    {
        var plant = Alarm.Codes(Outcome.Alarms);
        var units = Outcome.UnitAlarms.SelectMany((ofUnit, unit) => Alarm.Codes(ofUnit).Select(code => $"{code} {Rig.Fleet.Ids[unit]}"));
        Assert.Equal(alarms, plant.Concat(units));
        return this;
    }

    private double? Sent(int unit) => Outcome.IsSent(unit) ? Math.Round(Outcome.SetpointMw[unit], 3) : null;
}
