using Basepoint.Model;
using Basepoint.Plant.Physics;
using Basepoint.Plant.Scenarios;

namespace Basepoint.Plant.Running;

/// <summary>
/// Starts and stops the simulated units when asked, as a site's operators or sequencer would. It does as it is told, and counts
/// each order that breaks a unit's timer.
/// </summary>
internal sealed class Crew
{
    private const int FaultsKept = 20;

    /// <summary>A breaker is opened at this share of its unit's size.</summary>
    private const double UnloadedShare = 0.05;

    private readonly Fleet fleet;
    private readonly Station station;
    private readonly bool isAutomatic;
    private readonly Duty[] duties;
    private readonly List<string> firstBrokenTimers = [];
    private double nowS;

    /// <summary>The units of an automatic plant begin as their case says. Any other plant has just started them all.</summary>
    public Crew(Fleet fleet, Station station, Scenario scenario)
    {
        (this.fleet, this.station, isAutomatic) = (fleet, station, scenario.IsAutomatic(fleet));
        duties = [.. Enumerable.Range(0, fleet.UnitCount).Select(unit => new Duty { DelayS = scenario.StartDelaySOf(fleet, unit) })];
        LongestDelayS = duties.Select(duty => duty.DelayS).DefaultIfEmpty().Max();
        for (int unit = 0; unit < duties.Length && isAutomatic; unit++)
        {
            duties[unit].Phase = fleet.MayStop[unit] && fleet.InitialMw[unit] <= 0 ? Phase.Stopped : Phase.Running;
            Apply(unit);
            duties[unit].SwitchedAtS = -60 * fleet.Details(unit).InitialStateMinutes;
        }
    }

    private enum Phase
    {
        Running,
        Unloading,
        Stopped,
        Starting,
    }

    public double LongestDelayS { get; }

    public int Starts { get; private set; }

    public int Stops { get; private set; }

    public int BrokenTimers { get; private set; }

    public IReadOnlyList<string> FirstBrokenTimers => firstBrokenTimers;

    /// <summary>True while a unit is on its way on or off line.</summary>
    public bool IsBusy => Array.Exists(duties, duty => duty.Phase is Phase.Unloading or Phase.Starting);

    /// <summary>True for a unit that is on line and stays so, or is on its way there.</summary>
    public bool IsCalled(int index) => duties[index] is { Phase: Phase.Running or Phase.Starting, Scripted: not UnitMode.Off };

    /// <summary>True if <see cref="Start"/> would be obeyed, and break no timer or lock-out.</summary>
    public bool MayStart(int index) => CanStart(index) && !duties[index].IsLockedOut && !IsTooSoon(index, fleet.MinRestMinutes);

    /// <summary>True if <see cref="Stop"/> would be obeyed, and break no timer.</summary>
    public bool MayStop(int index) => CanStop(index) && !IsTooSoon(index, fleet.MinRunMinutes);

    /// <summary>Takes a request to run or not, which may be repeated. A start that is under way can be called off.</summary>
    public void Request(int index, bool run)
    {
        if (run)
        {
            Start(index);
        }
        else if (duties[index].Phase == Phase.Starting)
        {
            duties[index].Phase = Phase.Stopped;
        }
        else
        {
            Stop(index);
        }
    }

    /// <summary>Starts a unit that the crew has stopped. It comes on line at no load, after the delay. A tripped unit does not start.</summary>
    public void Start(int index)
    {
        Duty duty = duties[index];
        if (CanStart(index))
        {
            Judge(index, fleet.MinRestMinutes, "started after a rest");
            (duty.Phase, duty.ReadyAtS) = (Phase.Starting, nowS + duty.DelayS);
            CountStart(index);
        }
    }

    /// <summary>Has a resting unit, if it may start, be on line as the run begins. Its start is paid, as in a plan, and its least run is over.</summary>
    public void BeginOnLine(int index)
    {
        if (MayStart(index) && !station.Units[index].FailsToStart)
        {
            CountStart(index);
            duties[index].Phase = Phase.Running;
            Apply(index);
            duties[index].SwitchedAtS = double.NegativeInfinity;
        }
    }

    /// <summary>Takes a unit that is in auto to manual, ramps it down to no load, and then opens its breaker.</summary>
    public void Stop(int index)
    {
        if (CanStop(index))
        {
            Judge(index, fleet.MinRunMinutes, "stopped after a run");
            duties[index].Phase = Phase.Unloading;
            Stops++;
            Apply(index);
        }
    }

    /// <summary>Takes the mode that the scenario gives a unit. A unit that the crew has stopped stays off, and so does one that trips in an automatic plant, if it may.</summary>
    public void Script(int index, UnitMode mode)
    {
        Duty duty = duties[index];
        if (isAutomatic && fleet.MayStop[index] && mode == UnitMode.Off)
        {
            duty.Phase = Phase.Stopped;
        }
        else if (isAutomatic && duty is { Phase: Phase.Running, Scripted: UnitMode.Off } && mode != UnitMode.Off)
        {
            CountStart(index);
        }

        duty.Scripted = mode;
        Apply(index);
    }

    /// <summary>An automatic plant has nobody to clear a trip or a failed start, so its rules leave that unit alone, as the controller does.</summary>
    public void LockOut(int index) => duties[index].IsLockedOut |= isAutomatic;

    public void MoveTo(double seconds)
    {
        nowS = seconds;
        for (int index = 0; index < duties.Length; index++)
        {
            Duty duty = duties[index];
            Generator unit = station.Units[index];
            if (duty.Phase == Phase.Starting && duty.ReadyAtS <= nowS)
            {
                (duty.Phase, unit.IsFaulted) = (unit.FailsToStart ? Phase.Stopped : Phase.Running, unit.FailsToStart);
                Apply(index);
                if (unit.IsFaulted)
                {
                    LockOut(index);
                }
            }
            else if (duty.Phase == Phase.Unloading)
            {
                duty.Phase = unit.OutputMw <= UnloadedShare * unit.SizeMw ? Phase.Stopped : Phase.Unloading;
                Apply(index);
            }
        }
    }

    private bool CanStart(int index) => duties[index] is { Phase: Phase.Stopped, Scripted: not UnitMode.Off } && !station.Units[index].IsFaulted;

    private bool CanStop(int index) => duties[index] is { Phase: Phase.Running, Scripted: UnitMode.Auto };

    private double MinutesSinceSwitch(int index) => (nowS - duties[index].SwitchedAtS) / 60;

    private bool IsTooSoon(int index, double[]? leastMinutes) => MinutesSinceSwitch(index) < leastMinutes?[index] - 1e-9;

    private void CountStart(int index)
    {
        UnitDetails details = fleet.Details(index);
        station.Charge(MinutesSinceSwitch(index) > details.ColdAfterMinutes ? details.ColdStartCost : fleet.StartCost?[index] ?? 0);
        Starts++;
    }

    private void Apply(int index)
    {
        Duty duty = duties[index];
        Generator unit = station.Units[index];
        bool wasOff = unit.Mode == UnitMode.Off;
        unit.Switch(duty.Phase switch
        {
            Phase.Running => duty.Scripted,
            Phase.Unloading when duty.Scripted != UnitMode.Off => UnitMode.Manual,
            _ => UnitMode.Off,
        });
        unit.ReferenceMw = duty.Phase == Phase.Running ? unit.ReferenceMw : 0;
        duty.SwitchedAtS = wasOff == (unit.Mode == UnitMode.Off) ? duty.SwitchedAtS : nowS;
    }

    private void Judge(int index, double[]? leastMinutes, string deed)
    {
        if (IsTooSoon(index, leastMinutes) && ++BrokenTimers <= FaultsKept)
        {
            firstBrokenTimers.Add(FormattableString.Invariant($"{station.Units[index].Id} was {deed} of {MinutesSinceSwitch(index):0.#} minutes, not {leastMinutes![index]}, in minute {nowS / 60:0}"));
        }
    }

    private sealed class Duty
    {
        public Phase Phase { get; set; }

        public UnitMode Scripted { get; set; }

        public bool IsLockedOut { get; set; }

        /// <summary>When its breaker last closed or opened.</summary>
        public double SwitchedAtS { get; set; }

        public double DelayS { get; init; }

        public double ReadyAtS { get; set; }
    }
}
