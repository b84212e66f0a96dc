using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control.Inputs;

/// <summary>
/// One cycle's view of the units: who may be dispatched, from where, and within which limits. The <see cref="UnitSupervisor"/> takes it,
/// and nothing writes it until the next cycle. A test of the compiled core holds that.
/// </summary>
internal sealed class PlantImage(Fleet fleet, ControlSettings settings)
{
    public readonly Fleet Fleet = fleet;
    public readonly int UnitCount = fleet.UnitCount;

    /// <summary>Each unit's <see cref="UnitState"/> as the cycle begins.</summary>
    public readonly byte[] State = new byte[fleet.UnitCount];

    /// <summary>True for a unit that has a target: one that is steered, or a swing unit.</summary>
    public readonly bool[] IsDispatched = new bool[fleet.UnitCount];

    /// <summary>True for a unit that follows setpoints: auto, crossing or starting.</summary>
    public readonly bool[] IsSteered = new bool[fleet.UnitCount];

    /// <summary>True for a unit that is dispatched, and was not in the last cycle.</summary>
    public readonly bool[] HasJoined = new bool[fleet.UnitCount];

    /// <summary>True for a unit that counts as off only because its meter reads about 0.</summary>
    public readonly bool[] IsInferredOff = new bool[fleet.UnitCount];

    /// <summary>True for a unit that dropped from load to off, unadvised, and has neither run since nor been marked off.</summary>
    public readonly bool[] HasTripped = new bool[fleet.UnitCount];

    /// <summary>True if a unit's last reading is not stale.</summary>
    public readonly bool[] IsFresh = new bool[fleet.UnitCount];

    /// <summary>False for a unit never heard from.</summary>
    public readonly bool[] HasMeasured = new bool[fleet.UnitCount];
    public readonly double[] MeasuredMw = new double[fleet.UnitCount];

    /// <summary>Where a dispatched unit's ramp starts; for any other unit, the output that it is counted at.</summary>
    public readonly double[] FromMw = new double[fleet.UnitCount];

    /// <summary>The live limits, less any end that lies in a zone, and less a swing unit's margin.</summary>
    public readonly double[] MinMw = new double[fleet.UnitCount];
    public readonly double[] MaxMw = new double[fleet.UnitCount];

    /// <summary>One cycle's ramp.</summary>
    public readonly double[] UpMw = new double[fleet.UnitCount];
    public readonly double[] DownMw = new double[fleet.UnitCount];

    public ControlSettings Settings { get; set; } = settings;

    /// <summary>The reserve that the units must hold: the setting, or at a site their part of its reserve.</summary>
    public double RequiredReserveMw { get; set; }

    /// <summary>At a site, what the last setpoints left to the governors and inverters. A move by so much, and that way, is no disobedience.</summary>
    public double GovernedMw { get; set; }

    public long NowMs { get; set; }

    /// <summary>The earliest arrival that is not stale.</summary>
    public long FreshFromMs { get; set; }

    /// <summary>Messages refused since the fleet was loaded.</summary>
    public int BadInputs { get; set; }

    /// <summary>True if the last cycle had no dispatch.</summary>
    public bool IsFirst { get; set; }

    /// <summary>True if ramps start from the last cycle's setpoints.</summary>
    public bool Continues { get; set; }

    /// <summary>True while a unit has neither been heard nor been accounted for by the operator.</summary>
    public bool IsWaiting { get; set; }

    /// <summary>True if a unit has joined or left the dispatch, or a limit has stepped.</summary>
    public bool HasChanged { get; set; }

    /// <summary>True if a limit has moved at all.</summary>
    public bool IsAnyLimitNew { get; set; }

    /// <summary>The most that a unit can give: a swing unit's margin binds only its target.</summary>
    public double CapacityMw(int unit) =>
        State[unit] == UnitState.Swing ? Real.Min(MaxMw[unit] + Settings.MarginMw(unit), Fleet.MaxMw[unit]) : MaxMw[unit];

    public double LeastMw(int unit) =>
        State[unit] == UnitState.Swing ? Real.Max(MinMw[unit] - Settings.MarginMw(unit), Fleet.MinMw[unit]) : MinMw[unit];

    /// <summary>What a dispatched unit can reach within its limits, in so many cycles.</summary>
    public void Reach(int unit, double cycles, out double lowMw, out double highMw) =>
        RampWindow.ForTarget(FromMw[unit], DownMw[unit] * cycles, UpMw[unit] * cycles, MinMw[unit], MaxMw[unit], out lowMw, out highMw);

    /// <summary>How far a dispatched unit can go up (side 1) or down (side -1) from an output, before a limit or a zone.</summary>
    public double EndMw(int unit, double outputMw, int side)
    {
        Zones zones = Fleet.Zones;
        double endMw = side > 0 ? MaxMw[unit] : MinMw[unit];
        for (int zone = zones.Start[unit], end = zones.Start[unit + 1]; zone < end; zone++)
        {
            if (side > 0 && outputMw < zones.ToMw[zone])
            {
                return zones.FromMw[zone] < endMw ? zones.FromMw[zone] : endMw;
            }

            if (side < 0 && outputMw > zones.FromMw[zone] && zones.ToMw[zone] > endMw)
            {
                endMw = zones.ToMw[zone];
            }
        }

        return endMw;
    }

    /// <summary>The first zone that a unit meets on its way to an output, or is inside; -1 for none.</summary>
    public int ZoneToward(int unit, double towardMw)
    {
        Zones zones = Fleet.Zones;
        double fromMw = FromMw[unit];
        int found = -1;
        for (int zone = zones.Start[unit], end = zones.Start[unit + 1]; zone < end; zone++)
        {
            if (fromMw < zones.ToMw[zone] && towardMw > zones.FromMw[zone] && towardMw > fromMw)
            {
                return zone;
            }

            found = fromMw > zones.FromMw[zone] && towardMw < zones.ToMw[zone] && towardMw < fromMw ? zone : found;
        }

        return found;
    }

    /// <summary>The reserve at these outputs. Only dispatched units hold any, and none while they start.</summary>
    public double ReserveMw(double[] outputsMw)
    {
        Zones zones = Fleet.Zones;
        double[] mostMw = Fleet.MaxReserveMw;
        double totalMw = 0;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            byte state = State[unit];
            if (IsDispatched[unit] && state != UnitState.Starting)
            {
                double ceilingMw = state == UnitState.Swing ? CapacityMw(unit) : MaxMw[unit];
                double roomMw = (zones.Start[unit] == zones.Start[unit + 1] ? ceilingMw : zones.CeilingMw(unit, outputsMw[unit], ceilingMw)) - outputsMw[unit];
                totalMw += roomMw < 0 ? 0 : roomMw < mostMw[unit] ? roomMw : mostMw[unit];
            }
        }

        return totalMw;
    }

    /// <summary>What is left of a meter's distance from its setpoint, once <see cref="GovernedMw"/> is allowed for.</summary>
    public double UnexcusedMw(double offMw) => offMw * GovernedMw <= 0 ? offMw : offMw / GovernedMw <= 1 ? 0 : offMw - GovernedMw;
}
