using Basepoint.Control.Inputs;
using Basepoint.Control.Reporting;
using Basepoint.Control.Tracking;
using Basepoint.Model;

namespace Basepoint.Tests.Support;

/// <summary>Judges each cycle of a rig from what the plant said and what the loop published, and throws at the first broken rule.</summary>
internal sealed class LoopReferee(LoopRig rig)
{
    private const double ToleranceMw = 2e-6;

    private readonly Fleet fleet = rig.Fleet;
    private readonly Outcome outcome = rig.Outcome;
    private readonly double?[] lastMw = new double?[rig.Fleet.UnitCount];
    private readonly byte[] lastState = new byte[rig.Fleet.UnitCount];
    private readonly int[] lastHeading = new int[rig.Fleet.UnitCount];
    private readonly double[] countedMw = new double[rig.Fleet.UnitCount];
    private long cycle;

    /// <summary>The sum of every change of setpoint.</summary>
    public double TravelMw { get; private set; }

    /// <summary>How often a setpoint has come out on the other side of a zone.</summary>
    public int Crossings { get; private set; }

    /// <summary>After the loop has started again, ramps start from the meters.</summary>
    public void Forget()
    {
        if (rig.Settings.NeedsTelemetry)
        {
            Array.Clear(lastMw);
        }

        Array.Clear(lastHeading);
    }

    public void Judge()
    {
        cycle++;
        Require((outcome.Alarms & Alarm.CheckFailed) == 0, -1, "the final check failed");
        for (int unit = 0; unit < countedMw.Length; unit++)
        {
            Require(!outcome.HasSetpoint[unit] || outcome.HasDispatch, unit, "a setpoint without a dispatch");
            if (outcome.HasSetpoint[unit])
            {
                JudgeSetpoint(unit);
            }

            bool isKept = outcome.IsSent(unit) || (outcome.HasSetpoint[unit] && !rig.Settings.NeedsTelemetry);
            lastMw[unit] = isKept && outcome.State[unit] != UnitState.NotFollowing ? outcome.SetpointMw[unit] : null;
            lastState[unit] = outcome.State[unit];
            countedMw[unit] = outcome.State[unit] == UnitState.NotFollowing ? rig.Units[unit].Reported.OutputMw : outcome.SetpointMw[unit];
        }

        if (outcome.HasDispatch)
        {
            JudgeBalance();
        }
    }

    private void JudgeSetpoint(int unit)
    {
        var reported = rig.Units[unit].Reported;
        byte state = outcome.State[unit];
        bool continues = lastMw[unit] != null && state != UnitState.NotFollowing && (outcome.IsControl || !rig.Settings.NeedsTelemetry);
        if (!continues && !rig.Settings.NeedsTelemetry)
        {
            return;
        }

        double setpointMw = outcome.SetpointMw[unit];
        double fromMw = continues ? lastMw[unit]!.Value : reported.OutputMw;
        double hours = rig.Settings.CycleMs / 3.6e6;
        double highMw = fromMw + (Math.Min(fleet.RampUpMwPerH[unit], reported.RampMwPerH) * hours);
        double lowMw = fromMw - (Math.Min(fleet.RampDownMwPerH[unit], reported.RampMwPerH) * hours);
        double maxMw = Math.Clamp(reported.MaxMw, fleet.MinMw[unit], fleet.MaxMw[unit]);
        double minMw = reported.MinMw == Inbox.NotGiven ? fleet.MinMw[unit] : Math.Clamp(reported.MinMw, fleet.MinMw[unit], maxMw);
        Require(setpointMw <= highMw + ToleranceMw && setpointMw >= lowMw - ToleranceMw, unit, "outside its ramp");
        Require(setpointMw <= Math.Max(maxMw, lowMw) + ToleranceMw && setpointMw >= Math.Min(minMw, highMw) - ToleranceMw, unit, "outside its limits");

        int zone = fleet.Zones.Forbidding(unit, setpointMw);
        zone = zone >= 0 && (IsOnPinch(unit, setpointMw, fleet.Zones.FromMw[zone], minMw, maxMw) || IsOnPinch(unit, setpointMw, fleet.Zones.ToMw[zone], minMw, maxMw)) ? -1 : zone;
        int heading = zone < 0 || !continues ? 0 : Math.Sign(setpointMw - fromMw);
        bool isTrapped = zone >= 0 && (minMw > fleet.Zones.FromMw[zone] || maxMw < fleet.Zones.ToMw[zone]);
        if (zone >= 0 && state != UnitState.NotFollowing && !isTrapped)
        {
            Require(state is UnitState.Crossing or UnitState.Starting, unit, "inside a zone, but not crossing");
            Require(setpointMw >= highMw - ToleranceMw || setpointMw <= lowMw + ToleranceMw, unit, "inside a zone at less than full ramp");
            Require(heading * lastHeading[unit] >= 0 || setpointMw < minMw || setpointMw > maxMw, unit, "turned back inside a zone");
        }

        lastHeading[unit] = isTrapped || setpointMw < minMw || setpointMw > maxMw ? 0 : heading;
        TravelMw += continues ? Math.Abs(setpointMw - fromMw) : 0;
        Crossings += continues && zone < 0 && (lastState[unit] == UnitState.Crossing || Side(unit, fromMw) != Side(unit, setpointMw)) ? 1 : 0;
    }

    /// <summary>True at an edge with no room on its other side: six decimals may be unable to say it.</summary>
    private bool IsOnPinch(int unit, double setpointMw, double edgeMw, double minMw, double maxMw) =>
        Math.Abs(setpointMw - edgeMw) < ToleranceMw && (edgeMw - minMw < ToleranceMw || maxMw - edgeMw < ToleranceMw
            || (fleet.Zones.Forbidding(unit, edgeMw - ToleranceMw) >= 0 && fleet.Zones.Forbidding(unit, edgeMw + ToleranceMw) >= 0));

    private int Side(int unit, double outputMw)
    {
        int zone = fleet.Zones.Start[unit];
        while (zone < fleet.Zones.Start[unit + 1] && outputMw > fleet.Zones.FromMw[zone])
        {
            zone++;
        }

        return zone;
    }

    private void JudgeBalance()
    {
        double missMw = outcome.DemandMw + fleet.LossMw(countedMw) - countedMw.Sum();
        Require(Math.Abs(missMw - outcome.ShortfallMw) <= ToleranceMw * (countedMw.Length + 1), -1, "the published shortfall is not the real one");
        Require(outcome.ShortfallMw == 0 || outcome.Reason is "ramp" or "zone" || outcome.Reason == (outcome.ShortfallMw > 0 ? "capacity" : "minimum"), -1, "an imbalance without its reason");
        Require(outcome.Reason != null || outcome.ReserveAvailableMw > rig.Settings.ReserveMw - 1e-4, -1, "a lack of reserve without its reason");
        Require(double.IsFinite(outcome.FuelCost + outcome.MeasuredFuelCost + outcome.TargetFuelCost + outcome.ProRataFuelCost + outcome.MarginalCost + outcome.Saving + outcome.Gap), -1, "a cost is not finite");
        for (int unit = 0; outcome.ShortfallMw != 0 && unit < countedMw.Length; unit++)
        {
            Require(outcome.State[unit] != UnitState.Auto || outcome.Limit[unit] is not (UnitLimit.None or UnitLimit.Reserve), unit, "an imbalance while nothing binds this unit");
        }
    }

    private void Require(bool holds, int unit, string fault)
    {
        if (!holds)
        {
            string who = unit < 0 ? "" : $", {fleet.Ids[unit]} ({UnitState.Name(outcome.State[unit])}, was {lastMw[unit]}, {rig.Units[unit].Reported})";
            throw new InvalidOperationException(
                $"{fleet.Name}, cycle {cycle}{who}: {fault}. Demand {outcome.DemandMw}, shortfall {outcome.ShortfallMw}, setpoints {string.Join(' ', outcome.SetpointMw)}, targets {string.Join(' ', outcome.TargetMw)}");
        }
    }
}
