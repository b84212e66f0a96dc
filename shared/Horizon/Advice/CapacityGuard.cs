using Basepoint.Control.Inputs;
using Basepoint.Control.Tracking;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Horizon.Advice;

/// <summary>The part of the advice that cannot wait for the planner: it starts units for lack of capacity, and withdraws stops that are no longer safe.</summary>
internal sealed class CapacityGuard(PlantImage image, DemandEstimate demand, Setpoints setpoints, Roster roster, Objective objective)
{
    private const double ToleranceMw = 1e-6;

    /// <summary>What the demand may add before a set could be on line: its noise, and a few minutes' rise.</summary>
    public double ComingMw => demand.BandMw + Real.Max(0, demand.RiseMw);

    /// <returns>True if the running units lack capacity, or would with the stops that were advised.</returns>
    public bool Enforce(AdviceList advice)
    {
        double reserveMw = image.Settings.ReserveMw;
        double loadMw = demand.Mw + setpoints.LossMw + ComingMw;
        double spareMw = Real.Min(roster.DispatchableMw, roster.CapacityMw - reserveMw) - loadMw;
        double spareReserveMw = roster.MostReserveMw - reserveMw;
        if (spareMw < -ToleranceMw || spareReserveMw < -ToleranceMw)
        {
            Cover(advice, -spareMw, -spareReserveMw);
            return true;
        }

        for (int unit = 0; advice.Count > 0 && unit < advice.Action.Length; unit++)
        {
            if (advice.Action[unit] == AdviceList.Stop)
            {
                spareMw -= image.MaxMw[unit];
                spareReserveMw -= reserveMw > 0 ? roster.UnitMostReserveMw(unit) : 0;
                if (spareMw < -ToleranceMw || spareReserveMw < -ToleranceMw)
                {
                    advice.Withdraw(AdviceList.Stop);
                    return true;
                }
            }
        }

        return false;
    }

    private void Cover(AdviceList advice, double lackMw, double reserveLackMw)
    {
        for (int unit = 0; advice.Count > 0 && unit < advice.Action.Length; unit++)
        {
            if (advice.Action[unit] == AdviceList.Stop)
            {
                advice.Set(unit, AdviceList.None);
            }
            else if (advice.Action[unit] == AdviceList.Start && !roster.HasTripped[unit])
            {
                lackMw -= roster.SizeMw(unit);
                reserveLackMw -= roster.UnitMostReserveMw(unit);
            }
        }

        while (lackMw > ToleranceMw || reserveLackMw > ToleranceMw)
        {
            int unit = Choose(advice, lackMw);
            if (unit < 0)
            {
                CallOnTripped(advice);
                return;
            }

            advice.Set(unit, AdviceList.Start);
            lackMw -= roster.SizeMw(unit);
            reserveLackMw -= roster.UnitMostReserveMw(unit);
        }
    }

    /// <summary>Units that tripped are the last resort. None can be relied on, so all are asked.</summary>
    private void CallOnTripped(AdviceList advice)
    {
        for (int unit = 0; unit < advice.Action.Length; unit++)
        {
            if (roster.HasTripped[unit] && IsOnCall(advice, unit))
            {
                advice.Set(unit, AdviceList.Start);
            }
        }
    }

    private bool IsOnCall(AdviceList advice, int unit) => advice.Action[unit] != AdviceList.Start && roster.IsStartable(unit) && roster.IsRested(unit);

    /// <summary>The cheapest unit that covers the lack alone, or else the largest; -1 if none can start.</summary>
    private int Choose(AdviceList advice, double lackMw)
    {
        Fleet fleet = image.Fleet;
        int chosen = -1;
        double leastCost = Real.Huge, largestMw = 0;
        for (int unit = 0; unit < advice.Action.Length; unit++)
        {
            if (image.State[unit] != UnitState.Off || roster.HasTripped[unit] || !IsOnCall(advice, unit) || (lackMw <= ToleranceMw && fleet.MaxReserveMw[unit] == 0))
            {
                continue;
            }

            double sizeMw = fleet.MaxMw[unit];
            double cost = sizeMw < lackMw ? Real.Huge : objective.UnitValue(unit, Real.Max(lackMw, fleet.MinMw[unit])) + roster.StartCostPerHour(unit, objective);
            if (cost < leastCost || (leastCost == Real.Huge && sizeMw > largestMw))
            {
                chosen = unit;
                leastCost = cost;
                largestMw = sizeMw;
            }
        }

        return chosen;
    }
}
