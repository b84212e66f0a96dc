using Basepoint.Control.Inputs;
using Basepoint.Control.Tracking;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Horizon.Advice;

/// <summary>The part of the advice that cannot wait for the planner: it starts units for lack of capacity, and withdraws stops that are no longer safe.</summary>
internal sealed class CapacityGuard(PlantImage image, DemandEstimate demand, Setpoints setpoints, Roster roster, AdviceList advice, Objective objective)
{
    private const double ToleranceMw = 1e-6;

    /// <summary>A unit is started for reserve only if the minimums then leave this share of the demand, so that a small fall does not stop it again.</summary>
    private const double FootroomShare = 0.02;

    /// <summary>What the demand may add before a set could be on line: its noise, and a few minutes' rise.</summary>
    public double ComingMw => demand.BandMw + Real.Max(0, demand.RiseMw);

    /// <summary>Balance comes before reserve: the reserve is given up for as many stops as the minimums force.</summary>
    /// <returns>True if it has asked for a start or withdrawn a stop, or would have.</returns>
    public bool Enforce()
    {
        double reserveMw = image.Settings.ReserveMw;
        double loadMw = demand.Mw + setpoints.LossMw;
        double spareMw = roster.DispatchableMw - loadMw - ComingMw;
        double spareReserveMw = Real.Min(roster.CapacityMw - loadMw - ComingMw, roster.MostReserveMw) - reserveMw;
        double surplusMw = roster.LeastMw - loadMw;
        bool isLacking = spareMw < -ToleranceMw || (spareReserveMw < -ToleranceMw && surplusMw <= 0);
        if (isLacking)
        {
            advice.Withdraw(AdviceList.Stop);
            return Cover(-spareMw, roster.CapacityMw - loadMw - ComingMw, -surplusMw - demand.BandMw + Real.Min(0, demand.RiseMw) - (FootroomShare * loadMw));
        }

        double headroomMw = roster.CapacityMw - loadMw - ComingMw, mostReserveMw = roster.MostReserveMw;
        for (int unit = 0; advice.Count > 0 && unit < advice.Action.Length; unit++)
        {
            if (advice.Action[unit] == AdviceList.Stop)
            {
                spareMw -= image.MaxMw[unit];
                headroomMw -= image.MaxMw[unit];
                mostReserveMw -= roster.UnitMostReserveMw(unit);
                if (spareMw < -ToleranceMw || (Real.Min(headroomMw, mostReserveMw) < reserveMw - ToleranceMw && surplusMw <= 0))
                {
                    advice.Withdraw(AdviceList.Stop);
                    return true;
                }

                surplusMw -= image.MinMw[unit];
            }
        }

        return false;
    }

    /// <summary>Advises starts until nothing is lacking, or no unit can help.</summary>
    /// <param name="lackMw">Of capacity for the load.</param>
    /// <param name="headroomMw">What the running units have above the load.</param>
    /// <param name="footroomMw">How much the minimums may grow for the sake of reserve alone.</param>
    /// <returns>True if a start is advised.</returns>
    private bool Cover(double lackMw, double headroomMw, double footroomMw)
    {
        double reserveMw = image.Settings.ReserveMw;
        double mostReserveMw = roster.MostReserveMw;
        for (int next = 0; lackMw > ToleranceMw || Real.Min(headroomMw, mostReserveMw) < reserveMw - ToleranceMw; next++)
        {
            // Those that are advised already count first.
            int unit = next < image.UnitCount ? next : Choose(Real.Max(lackMw, reserveMw - headroomMw), lackMw > ToleranceMw ? Real.Huge : footroomMw);
            if (unit < 0)
            {
                CallOnTripped(lackMw > ToleranceMw ? Real.Huge : footroomMw);
                break;
            }

            if (next >= image.UnitCount)
            {
                advice.Set(unit, AdviceList.Start);
            }

            if (advice.Action[unit] == AdviceList.Start && !image.HasTripped[unit])
            {
                lackMw -= roster.SizeMw(unit);
                headroomMw += roster.SizeMw(unit);
                mostReserveMw += roster.UnitMostReserveMw(unit);
                footroomMw -= image.Fleet.MinMw[unit];
            }
        }

        return advice.Count > 0;
    }

    /// <summary>Units that tripped are the last resort. None can be relied on, so all are asked.</summary>
    private void CallOnTripped(double footroomMw)
    {
        for (int unit = 0; unit < advice.Action.Length; unit++)
        {
            if (image.HasTripped[unit] && IsOnCall(unit, footroomMw))
            {
                advice.Set(unit, AdviceList.Start);
            }
        }
    }

    private bool IsOnCall(int unit, double footroomMw) =>
        advice.Action[unit] != AdviceList.Start && roster.IsStartable(unit) && roster.IsRested(unit) && image.Fleet.MinMw[unit] <= footroomMw;

    /// <summary>The cheapest unit that covers the lack alone, or else the largest; -1 if none can start.</summary>
    private int Choose(double lackMw, double footroomMw)
    {
        Fleet fleet = image.Fleet;
        int chosen = -1;
        double leastCost = Real.Huge, largestMw = 0;
        for (int unit = 0; unit < advice.Action.Length; unit++)
        {
            if (image.State[unit] != UnitState.Off || image.HasTripped[unit] || !IsOnCall(unit, footroomMw) || (lackMw <= ToleranceMw && fleet.MaxReserveMw[unit] == 0))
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
