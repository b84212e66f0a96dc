using Basepoint.Model;
using Basepoint.Plant.Physics;

namespace Basepoint.Plant.Running;

/// <summary>
/// Starts and stops the simulated units when asked, as a site's operators or sequencer would. It does as it is told, and counts
/// each order that breaks a unit's timer.
/// </summary>
internal sealed class Crew(Fleet fleet, Station station, double startDelayS)
{
    private const int FaultsKept = 20;

    /// <summary>A breaker is opened at this share of its unit's size.</summary>
    private const double UnloadedShare = 0.05;

    private readonly Duty[] duties = [.. station.Units.Select(_ => new Duty())];
    private readonly List<string> firstBrokenTimers = [];
    private double nowS;

    private enum Phase
    {
        Running,
        Unloading,
        Stopped,
        Starting,
    }

    public int Starts { get; private set; }

    public int Stops { get; private set; }

    public int BrokenTimers { get; private set; }

    public IReadOnlyList<string> FirstBrokenTimers => firstBrokenTimers;

    /// <summary>True while a unit is on its way on or off line.</summary>
    public bool IsBusy => Array.Exists(duties, duty => duty.Phase is Phase.Unloading or Phase.Starting);

    /// <summary>Starts a unit that the crew has stopped. It comes on line at no load, after the delay. A tripped unit does not start.</summary>
    public void Start(int index)
    {
        Duty duty = duties[index];
        if (duty is { Phase: Phase.Stopped, Scripted: not UnitMode.Off })
        {
            Judge(index, fleet.MinRestMinutes, "started after a rest");
            (duty.Phase, duty.ReadyAtS) = (Phase.Starting, nowS + startDelayS);
            station.Charge(fleet.StartCost?[index] ?? 0);
            Starts++;
        }
    }

    /// <summary>Takes a unit that is in auto to manual, ramps it down to no load, and then opens its breaker.</summary>
    public void Stop(int index)
    {
        if (duties[index] is { Phase: Phase.Running, Scripted: UnitMode.Auto })
        {
            Judge(index, fleet.MinRunMinutes, "stopped after a run");
            duties[index].Phase = Phase.Unloading;
            Stops++;
            Apply(index);
        }
    }

    /// <summary>Takes the mode that the scenario gives a unit. A unit that the crew has stopped stays off.</summary>
    public void Script(int index, UnitMode mode)
    {
        duties[index].Scripted = mode;
        Apply(index);
    }

    public void MoveTo(double seconds)
    {
        nowS = seconds;
        for (int index = 0; index < duties.Length; index++)
        {
            Duty duty = duties[index];
            Generator unit = station.Units[index];
            if (duty.Phase == Phase.Starting && duty.ReadyAtS <= nowS)
            {
                duty.Phase = Phase.Running;
                Apply(index);
            }
            else if (duty.Phase == Phase.Unloading)
            {
                duty.Phase = unit.OutputMw <= UnloadedShare * unit.SizeMw ? Phase.Stopped : Phase.Unloading;
                Apply(index);
            }
        }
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
        double minutes = (nowS - duties[index].SwitchedAtS) / 60;
        if (minutes < leastMinutes?[index] - 1e-9 && ++BrokenTimers <= FaultsKept)
        {
            firstBrokenTimers.Add(FormattableString.Invariant($"{station.Units[index].Id} was {deed} of {minutes:0.#} minutes, not {leastMinutes![index]}, in minute {nowS / 60:0}"));
        }
    }

    private sealed class Duty
    {
        public Phase Phase { get; set; }

        public UnitMode Scripted { get; set; }

        /// <summary>When its breaker last closed or opened. Every unit counts as started when the run begins.</summary>
        public double SwitchedAtS { get; set; }

        public double ReadyAtS { get; set; }
    }
}
