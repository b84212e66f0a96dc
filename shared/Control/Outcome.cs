using Basepoint.Control.Advice;
using Basepoint.Model;

namespace Basepoint.Control;

/// <summary>What one cycle decided, overwritten by the next. Costs and emissions are per hour.</summary>
internal sealed class Outcome(Fleet fleet)
{
    /// <summary>A <see cref="CycleStatus"/>.</summary>
    public string Status = CycleStatus.Waiting;

    /// <summary>Why the balance or reserve is missed: capacity, minimum, ramp, zone or reserve. Null if both are met.</summary>
    public string? Reason;

    /// <summary>The <see cref="PlantAlarm"/> bits.</summary>
    public int Alarms;

    /// <summary>Messages refused since the fleet was loaded.</summary>
    public int BadInputs;

    public bool HasDemand;

    /// <summary>The load that the fleet must supply: without losses, and less <see cref="OtherMw"/>.</summary>
    public double DemandMw;
    public double OtherMw;

    /// <summary>False while waiting or stopped. Only states, alarms, measurements and the demand mean anything then.</summary>
    public bool HasDispatch;

    /// <summary>Negative for a surplus.</summary>
    public double ShortfallMw;
    public double ReserveAvailableMw;
    public double LossMw;
    public double FuelCost;

    /// <summary>At the setpoints, in the order of <see cref="Fuels.Pollutants"/>.</summary>
    public readonly double[] Emissions = fleet.Fuels.NewPerPollutant(1);

    /// <summary>A unit without a meter counts at the output that it is assumed to have.</summary>
    public double MeasuredFuelCost;
    public double TargetFuelCost;
    public double ProRataFuelCost;

    public bool HasMarginalCost;
    public double MarginalCost;
    public bool HasGap;
    public double Gap;
    public string FoundBy = "";

    /// <summary>What made the plan in force necessary: start, demand, plant or command.</summary>
    public string PlanCause = "start";

    /// <summary>Each unit's <see cref="UnitState"/>.</summary>
    public readonly byte[] State = new byte[fleet.UnitCount];

    /// <summary>Each unit's <see cref="UnitLimit"/>.</summary>
    public readonly byte[] Limit = new byte[fleet.UnitCount];

    /// <summary>True for a unit with an alarm, whose code is the name of its state.</summary>
    public readonly bool[] IsAlarmed = new bool[fleet.UnitCount];

    /// <summary>False for a unit never heard from.</summary>
    public readonly bool[] HasMeasured = new bool[fleet.UnitCount];
    public readonly double[] MeasuredMw = new double[fleet.UnitCount];

    /// <summary>False for a manual, swing, stale or off unit, and for all without a dispatch. In control mode the others are sent theirs.</summary>
    public readonly bool[] HasSetpoint = new bool[fleet.UnitCount];

    /// <summary>Whole millionths of a MW. For a unit without a setpoint, the output that it was counted at.</summary>
    public readonly double[] SetpointMw = new double[fleet.UnitCount];

    /// <summary>Where each unit is heading. For a unit that is not dispatched, the output that it was counted at.</summary>
    public readonly double[] TargetMw = new double[fleet.UnitCount];

    /// <summary>What one more MW from each unit adds to the objective, at its setpoint; 0 for one that is off.</summary>
    public readonly double[] IncrementalCost = new double[fleet.UnitCount];

    /// <summary>Null for a fleet in which no unit may stop.</summary>
    public AdviceList? Advice;

    /// <summary>True if this cycle's setpoints go to the units.</summary>
    public bool IsControl;

    public bool IsSent(int unit) => IsControl && HasSetpoint[unit];
}
