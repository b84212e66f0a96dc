using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control;

/// <summary>Finds what each unit may be told in this cycle: one stretch between zones within its ramp and limits, or its full ramp through a zone.</summary>
internal sealed class ZoneGate(Snapshot snapshot, PlanKeeper keeper)
{
    /// <summary>A zone is crossed for the balance if the other units would need more than this share of the crossing's time to catch up.</summary>
    private const double PatienceShare = 0.125;

    // A candidate plan is weighed before or after the tracker's turn, never during it, so the two share these arrays.
    public readonly double[] LowMw = keeper.Candidate.LowMw;
    public readonly double[] HighMw = keeper.Candidate.HighMw;

    public bool HasSwing;

    /// <summary>False if no unit is within one ramp of a zone.</summary>
    public bool IsAnyNearZone;

    public void Open()
    {
        Snapshot view = snapshot;
        Zones zones = view.Fleet.Zones;
        double[] lowsMw = LowMw, highsMw = HighMw;
        HasSwing = IsAnyNearZone = false;
        for (int unit = 0, zone = 0; unit < lowsMw.Length; unit++)
        {
            double fromMw = view.FromMw[unit];
            int end = zones.Start[unit + 1];
            if (view.State[unit] >= UnitState.Swing)
            {
                HasSwing |= view.State[unit] == UnitState.Swing;
                lowsMw[unit] = highsMw[unit] = view.State[unit] == UnitState.Swing ? keeper.Plan.TargetMw[unit] : fromMw;
                zone = end;
                continue;
            }

            // A ramp beats a limit, so a unit outside its limits is left one output: its full ramp toward them.
            double downMw = fromMw - view.DownMw[unit];
            double upMw = fromMw + view.UpMw[unit];
            double lowMw = view.MinMw[unit];
            double highMw = view.MaxMw[unit];
            lowsMw[unit] = lowMw = lowMw < downMw ? downMw : lowMw > upMw ? upMw : lowMw;
            highsMw[unit] = highMw = highMw > upMw ? upMw : highMw < downMw ? downMw : highMw;
            while (zone < end && zones.ToMw[zone] < lowMw)
            {
                zone++;
            }

            if (zone < end && zones.FromMw[zone] <= highMw)
            {
                IsAnyNearZone = true;
                KeepOut(unit, zone);
            }

            zone = end;
        }
    }

    /// <summary>When the free units cannot catch up soon, sends one that waits at a zone's edge across: its ramp then helps.</summary>
    public bool CrossForBalance(double[] outputsMw, double shortfallMw)
    {
        int side = shortfallMw > 0 ? 1 : -1;
        double excessMw = (side * shortfallMw) - keeper.Demand.BandMw;
        if (excessMw <= 0 || !IsAnyNearZone)
        {
            return false;
        }

        Zones zones = snapshot.Fleet.Zones;
        double[] nearMw = side > 0 ? zones.FromMw : zones.ToMw, farMw = side > 0 ? zones.ToMw : zones.FromMw;
        int chosen = -1;
        double chosenMw = 0;
        double lowestCost = Real.Huge;
        for (int unit = 0, zone = 0; zone < nearMw.Length; unit++)
        {
            for (int end = zones.Start[unit + 1]; zone < end; zone++)
            {
                // One that has only just come through this zone is not sent back.
                if (outputsMw[unit] == nearMw[zone] && snapshot.State[unit] == UnitState.Auto && side * (nearMw[zone] - snapshot.FromMw[unit]) >= 0)
                {
                    double cost = (snapshot.Fleet.FuelCost(unit, farMw[zone]) - snapshot.Fleet.FuelCost(unit, nearMw[zone])) / (zones.ToMw[zone] - zones.FromMw[zone]);
                    if (cost < lowestCost && Helps(unit, farMw[zone], excessMw, outputsMw))
                    {
                        chosen = unit;
                        chosenMw = farMw[zone];
                        lowestCost = cost;
                    }
                }
            }
        }

        if (chosen >= 0)
        {
            keeper.Send(chosen, chosenMw, side);
            snapshot.State[chosen] = UnitState.Crossing;
        }

        return chosen >= 0;
    }

    /// <summary>The next unit to cross, or -1.</summary>
    public int NextInLine() => keeper.Crossings.NextInLine(keeper.Plan.TargetMw);

    private bool Helps(int crosser, double farMw, double excessMw, double[] outputsMw)
    {
        double distanceMw = farMw - snapshot.FromMw[crosser];
        int side = distanceMw > 0 ? 1 : -1;
        double[] rampsMw = side > 0 ? snapshot.UpMw : snapshot.DownMw;
        if (rampsMw[crosser] <= 0 || farMw < snapshot.MinMw[crosser] || farMw > snapshot.MaxMw[crosser])
        {
            return false;
        }

        // The units at full ramp, for or against, say how fast the gap is closing.
        double gainMw = -side * keeper.Demand.TrendMw;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            double moveMw = side * (outputsMw[unit] - snapshot.FromMw[unit]);
            gainMw += snapshot.State[unit] < UnitState.Swing && (moveMw < 0 || moveMw > rampsMw[unit] - 1e-9) ? moveMw : 0;
        }

        return excessMw > gainMw * PatienceShare * side * distanceMw / rampsMw[crosser] && keeper.Crossings.CanBeBorne(crosser, distanceMw, keeper.Plan.TargetMw);
    }

    /// <summary>Narrows the reach of a unit, which touches this zone and none below it.</summary>
    private void KeepOut(int unit, int lowestZone)
    {
        Zones zones = snapshot.Fleet.Zones;
        double landingMw = Real.Clamp(keeper.Plan.TargetMw[unit], LowMw[unit], HighMw[unit]);
        if (snapshot.State[unit] != UnitState.Auto || !keeper.Plan.Holds(unit, snapshot.FromMw[unit]))
        {
            landingMw = LowMw[unit] == HighMw[unit] ? landingMw : Pass(unit, landingMw);
        }

        for (int zone = lowestZone, end = zones.Start[unit + 1]; zone < end; zone++)
        {
            if (landingMw <= zones.FromMw[zone])
            {
                HighMw[unit] = HighMw[unit] < zones.FromMw[zone] ? HighMw[unit] : zones.FromMw[zone];
                return;
            }

            if (landingMw < zones.ToMw[zone])
            {
                LowMw[unit] = HighMw[unit] = landingMw;
                return;
            }

            LowMw[unit] = LowMw[unit] > zones.ToMw[zone] ? LowMw[unit] : zones.ToMw[zone];
        }
    }

    /// <summary>Where a unit that would go this far ends: short of the zone in its way, inside it, or beyond.</summary>
    private double Pass(int unit, double landingMw)
    {
        Zones zones = snapshot.Fleet.Zones;
        int zone = keeper.Crossings.ZoneToward(unit, landingMw);
        if (zone < 0)
        {
            return landingMw;
        }

        bool isUp = landingMw > snapshot.FromMw[unit];
        double nearMw = isUp ? zones.FromMw[zone] : zones.ToMw[zone];
        double farMw = isUp ? zones.ToMw[zone] : zones.FromMw[zone];
        bool isBound = snapshot.State[unit] == UnitState.Crossing || nearMw < snapshot.MinMw[unit] || nearMw > snapshot.MaxMw[unit];
        if (!isBound && !MayEnter(unit, zone, farMw - snapshot.FromMw[unit], nearMw))
        {
            return nearMw;
        }

        // Ramps that add up to the zone's width end on its edge, whatever their rounding.
        if (Real.Abs(farMw - landingMw) < 1e-9)
        {
            LowMw[unit] = Real.Min(LowMw[unit], farMw);
            HighMw[unit] = Real.Max(HighMw[unit], farMw);
            return farMw;
        }

        // A unit fast enough to pass one zone and enter the next stops at that one's edge, where its entry is judged anew.
        int next = zones.Forbidding(unit, landingMw);
        double edgeMw = next < 0 || next == zone ? landingMw : isUp ? zones.FromMw[next] : zones.ToMw[next];
        return edgeMw < LowMw[unit] || edgeMw > HighMw[unit] ? landingMw : edgeMw;
    }

    private bool MayEnter(int unit, int zone, double distanceMw, double nearMw)
    {
        int side = distanceMw > 0 ? 1 : -1;
        Plan plan = keeper.Plan;
        bool isHarmless = !keeper.Crossings.CanWaitItsTurn(side, plan.TargetMw) && keeper.Crossings.CanBeBorne(unit, distanceMw, plan.TargetMw)
            && (keeper.Crossings.IsShortOfReserve || keeper.Crossings.KeepsReserve(unit, zone, plan.TargetMw[unit]));
        if (isHarmless || keeper.Crossings.IsNeeded(side))
        {
            // Those judged after it in this cycle must count on its ramp.
            bool isThrough = side * distanceMw <= (side > 0 ? snapshot.UpMw[unit] : snapshot.DownMw[unit]);
            snapshot.State[unit] = isThrough ? snapshot.State[unit] : UnitState.Crossing;
            return true;
        }

        // It waits its turn behind another crossing. Otherwise its plan is void, and it makes the best of this side.
        if (!keeper.Crossings.IsAnyUnderWay() && plan.ShortfallMw == 0 && !keeper.Crossings.IsNeeded(-side))
        {
            keeper.Send(unit, nearMw, -side);
        }

        return false;
    }
}
