using Basepoint.Control;
using Basepoint.Control.Inputs;
using Basepoint.Horizon;
using Basepoint.Model;
using Basepoint.Plant.Physics;
using Basepoint.Plant.Running;
using Basepoint.Plant.Scenarios;
using Basepoint.Protocol;
using PlantMode = Basepoint.Plant.Physics.UnitMode;
using UnitMode = Basepoint.Control.Inputs.UnitMode;

namespace Basepoint.Tests.Plant;

/// <summary>A simulated plant with the control loop wired straight to it, so that many days are quick.</summary>
internal sealed class WiredPlant
{
    private readonly int cycleS;
    private int cycle;

    /// <param name="fleet">The units.</param>
    /// <param name="scenario">What happens to them.</param>
    /// <param name="solver">The loop's planner.</param>
    /// <param name="slice">Its instructions in a cycle; 0 for a board's.</param>
    /// <param name="cycleS">The length of a cycle.</param>
    /// <param name="seed">Seeds the meters' noise.</param>
    public WiredPlant(Fleet fleet, Scenario scenario, string solver, int slice, int cycleS, int seed = 1)
    {
        this.cycleS = cycleS;
        var options = new SimulationOptions { Scenario = scenario, Settings = [new("solver", solver), new("cycleMs", $"{cycleS * 1000}")] };
        var reader = new SettingsReader(fleet);
        reader.Read(options.ControllerConfig(fleet).Settings);
        Fleet = fleet;
        Plant = new SimulatedPlant(fleet, scenario, seed);
        Loop = new DispatchCycle(fleet, reader.Settings, Horizons.Create) { SliceInstructions = slice };
    }

    public Fleet Fleet { get; }

    public SimulatedPlant Plant { get; }

    public DispatchCycle Loop { get; }

    /// <summary>The load that units carried when their stops were followed, summed.</summary>
    public double StoppedMw { get; private set; }

    /// <summary>Reads the meters, decides, and hands the setpoints to the units.</summary>
    public void Dispatch()
    {
        long nowMs = ++cycle * cycleS * 1000L;
        if (Plant.IsBrokerAway)
        {
            Loop.Inbox.Clear();
            Loop.ForgetSetpoints();
        }
        else
        {
            ReadMeters(nowMs);
        }

        Loop.Freeze(nowMs);
        Loop.Decide();
        foreach (int unit in Enumerable.Range(0, Fleet.UnitCount).Where(Loop.Outcome.IsSent))
        {
            Plant.Command(unit, Loop.Outcome.SetpointMw[unit], cycle, cycleS);
        }
    }

    public void FollowAdvice()
    {
        foreach ((int unit, byte action) in (Loop.Outcome.Advice?.Action ?? []).Index())
        {
            if (action == AdviceList.Start)
            {
                Plant.Crew.Start(unit);
            }
            else if (action == AdviceList.Stop)
            {
                StoppedMw += Plant.Station.Units[unit].OutputMw;
                Plant.Crew.Stop(unit);
            }
        }
    }

    private void ReadMeters(long nowMs)
    {
        if (Plant.ReadDemandMw() is double demandMw)
        {
            Loop.Inbox.SetDemand(demandMw, Plant.SolarMw, nowMs);
        }

        for (int unit = 0; unit < Fleet.UnitCount; unit++)
        {
            if (Plant.Report(unit) is Telemetry telemetry)
            {
                byte mode = telemetry.Mode switch
                {
                    PlantMode.Auto => UnitMode.Auto,
                    PlantMode.Manual => UnitMode.Manual,
                    PlantMode.Swing => UnitMode.Swing,
                    _ => UnitMode.Off,
                };
                Loop.Inbox.SetTelemetry(unit, telemetry.Mw, mode, Inbox.NotGiven, telemetry.MaxMw, Inbox.NotGiven, Inbox.NotGiven, nowMs);
            }
        }
    }
}
