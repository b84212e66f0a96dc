using Basepoint.Control;
using Basepoint.Control.Advice;
using Basepoint.Model;
using Basepoint.Plant.Physics;
using Basepoint.Plant.Running;
using Basepoint.Plant.Scenarios;
using UnitMode = Basepoint.Plant.Physics.UnitMode;

namespace Basepoint.Tests.Plant;

/// <summary>The bundled island's day, with the loop wired straight to the plant so that many days are quick. The loop dispatches whichever sets run.</summary>
internal sealed class IslandDay
{
    public const int CycleS = 10;

    private IslandDay(int seed, string solver, int slice)
    {
        ScenarioFile file = ScenarioFile.Bundled("island")!;
        Fleet = file.OwnFleet()!;
        Scenario scenario = file.For(Fleet);
        Plant = new SimulatedPlant(Fleet, scenario, seed);
        var settings = new ControlSettings(Fleet) { IsControl = true, CycleMs = CycleS * 1000, Solver = solver };
        settings.SetMarginMw(0, double.Parse(scenario.Settings.Single().Value, System.Globalization.CultureInfo.InvariantCulture));
        Loop = new DispatchCycle(Fleet, settings) { SliceInstructions = slice };
    }

    public Fleet Fleet { get; }

    public SimulatedPlant Plant { get; }

    public DispatchCycle Loop { get; }

    /// <summary>For how long the sets on line had less than the required reserve above the true load.</summary>
    public double MinutesShortOfReserve { get; private set; }

    public bool LosesLoad => Plant.Station.UnservedMwh > 1e-9;

    /// <param name="decide">Gives the crew its orders after each cycle.</param>
    /// <param name="seed">Seeds the meters' noise.</param>
    /// <param name="solver">The loop's planner.</param>
    /// <param name="slice">Its instructions in a cycle; 0 for a board's.</param>
    public static IslandDay Run(Action<IslandDay> decide, int seed = 1, string solver = "auto", int slice = 0)
    {
        var day = new IslandDay(seed, solver, slice);
        for (int cycle = 1; cycle <= 86_400 / CycleS; cycle++)
        {
            day.Dispatch(cycle);
            decide(day);
            day.Plant.Advance(CycleS);
            double spareMw = day.Plant.Station.Units.Where(unit => unit.Mode != UnitMode.Off).Sum(unit => unit.MaxMw) - day.Plant.LoadMw + day.Plant.SolarMw;
            day.MinutesShortOfReserve += spareMw < day.Fleet.ReserveMw ? CycleS / 60.0 : 0;
        }

        return day;
    }

    public static void FollowAdvice(IslandDay day)
    {
        foreach ((int unit, byte action) in day.Loop.Outcome.Advice!.Action.Index())
        {
            if (action == AdviceList.Start)
            {
                day.Plant.Crew.Start(unit);
            }
            else if (action == AdviceList.Stop)
            {
                day.Plant.Crew.Stop(unit);
            }
        }
    }

    private void Dispatch(int cycle)
    {
        long nowMs = cycle * CycleS * 1000L;
        Loop.Inbox.SetDemand(Plant.ReadDemandMw()!.Value, Plant.SolarMw, nowMs);
        for (int unit = 0; unit < Fleet.UnitCount; unit++)
        {
            Telemetry telemetry = Plant.Report(unit)!.Value;
            byte mode = telemetry.Mode switch
            {
                UnitMode.Auto => Basepoint.Control.UnitMode.Auto,
                UnitMode.Manual => Basepoint.Control.UnitMode.Manual,
                UnitMode.Swing => Basepoint.Control.UnitMode.Swing,
                _ => Basepoint.Control.UnitMode.Off,
            };
            Loop.Inbox.SetTelemetry(unit, telemetry.Mw, mode, Inbox.NotGiven, Inbox.NotGiven, Inbox.NotGiven, Inbox.NotGiven, nowMs);
        }

        Loop.Freeze(nowMs);
        Loop.Decide();
        foreach (int unit in Enumerable.Range(0, Fleet.UnitCount).Where(Loop.Outcome.IsSent))
        {
            Plant.Command(unit, Loop.Outcome.SetpointMw[unit], cycle, CycleS);
        }
    }
}
