using Basepoint.Control.Inputs;
using Basepoint.Control.Tracking;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Horizon.Advice;

/// <summary>
/// Whether the units that stay can take over the load of those that stop, as fast as those can shed it. The loop learns of each
/// step a cycle late, so a swing unit must have room for one.
/// </summary>
internal sealed class Handover(PlantImage image, DemandEstimate demand, Setpoints setpoints, Roster roster, AdviceList advice)
{
    /// <summary>Only this share of a unit's ramp is counted on: it lags, and the load's noise takes some.</summary>
    private const double TrustedShare = 0.8;

    /// <summary>A load that is not still is taken to rise by this share an hour, unless its trend is steeper, for at most this long.</summary>
    private const double UsualRisePerH = 0.15;
    private const double MostHoursAway = 1.5;

    /// <summary>True if a unit can be unloaded at its full ramp, together with those that are leaving or are about to.</summary>
    /// <param name="unit">A steered unit; or -1 to judge the stops that stand, with no margin, so that noise does not withdraw them.</param>
    /// <param name="countsStarts">True to count on the units that are advised to start.</param>
    public bool IsSafe(int unit, bool countsStarts)
    {
        Fleet fleet = image.Fleet;
        double stepMw = StepMw(unit, out double loadMw);

        // At worst they all shed at full ramp until the last of it is gone. The others are furthest behind at that moment.
        double cycles = stepMw > 0 ? loadMw / stepMw : 1;
        double hours = cycles * image.Settings.CycleMs / 3600000;
        double spareMw = unit < 0 ? demand.BandMw - loadMw - setpoints.ShortfallMw : -loadMw - setpoints.ShortfallMw - demand.BandMw - (Real.Max(0, demand.TrendMw) * cycles);
        double trustedCycles = unit < 0 ? cycles : TrustedShare * cycles;
        double swingRangeMw = 0;
        for (int other = 0; other < image.UnitCount; other++)
        {
            if (image.IsDispatched[other] && other != unit && !Sheds(other))
            {
                spareMw += Real.Min(image.CapacityMw(other) - image.FromMw[other], image.UpMw[other] * trustedCycles);
                swingRangeMw += image.IsSteered[other] ? 0 : image.CapacityMw(other) - image.MinMw[other];
            }
            else if (countsStarts && advice.Action[other] == AdviceList.Start)
            {
                spareMw += Real.Min(fleet.MaxMw[other], fleet.MinMw[other] + (TrustedShare * fleet.RampUpMwPerH[other] * hours));
            }
        }

        return spareMw >= 0 && (swingRangeMw == 0 || !image.Settings.IsControl || swingRangeMw >= stepMw);
    }

    /// <summary>True if the others, with those that could start, can carry a rising load until this unit has unloaded, rested and come back.</summary>
    public bool CanSpare(int unit)
    {
        Fleet fleet = image.Fleet;
        double unloadingHours = fleet.RampDownMwPerH[unit] > 0 ? image.FromMw[unit] / fleet.RampDownMwPerH[unit] : 0;
        double hours = Real.Min(MostHoursAway, unloadingHours + (fleet.MinRestMinutes == null ? 0 : fleet.MinRestMinutes[unit] / 60));
        double riseMwPerH = Real.Max(demand.BandMw > 0 || demand.TrendMw != 0 ? UsualRisePerH * demand.Mw : 0, demand.TrendMw * 3600000 / image.Settings.CycleMs);
        double spareMw = roster.CapacityMw - demand.Mw - setpoints.LossMw - (riseMwPerH * hours);
        for (int other = 0; other < image.UnitCount; other++)
        {
            if (image.State[other] == UnitState.Off)
            {
                spareMw += roster.IsStartable(other) && roster.IsRested(other) && !image.HasTripped[other] ? roster.SizeMw(other) : 0;
            }
            else if (other == unit || (advice.Action[other] != AdviceList.None && !advice.IsLeaving[other]))
            {
                spareMw -= roster.SizeMw(other);
            }
        }

        return spareMw >= 0;
    }

    /// <summary>Asks the tracker for room on the swing units, for the stops that are coming or under way.</summary>
    /// <returns>True if that room is there, or the loop has no means to make it.</returns>
    public bool MakeRoom()
    {
        double stepMw = StepMw(-1, out _);
        double roomMw = 0, breakerMw = 0;
        bool hasSwing = false;
        for (int unit = 0; unit < image.UnitCount; unit++)
        {
            hasSwing |= image.State[unit] == UnitState.Swing;
            roomMw += image.State[unit] == UnitState.Swing ? image.CapacityMw(unit) - image.FromMw[unit] : 0;
            breakerMw += Sheds(unit) ? ShutdownWatch.UnloadedShare * image.Fleet.MaxMw[unit] : 0;
        }

        advice.SwingRoomMw = stepMw + breakerMw;
        return !hasSwing || !image.Settings.IsControl || roomMw >= stepMw;
    }

    private bool Sheds(int unit) => advice.IsOnItsWayOut(unit) || advice.Action[unit] == AdviceList.StopSoon;

    /// <summary>What they can shed in one cycle, of the load that they have.</summary>
    private double StepMw(int unit, out double loadMw)
    {
        double hours = image.Settings.CycleMs / 3600000.0;
        double stepMw = loadMw = 0;
        for (int other = 0; other < image.UnitCount; other++)
        {
            if ((other == unit || Sheds(other)) && image.FromMw[other] > 0)
            {
                loadMw += image.FromMw[other];
                stepMw += Real.Min(image.FromMw[other], image.Fleet.RampDownMwPerH[other] * hours);
            }
        }

        return stepMw;
    }
}
