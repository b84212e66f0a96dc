using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Horizon.DayPlan;

/// <summary>The planned batteries as one store, whose charge is cut into levels.</summary>
internal sealed class BatteryPool
{
    /// <summary>No set is started to fill the last of the store.</summary>
    private const double MostNeededShare = 0.95;

    public double FloorMwh;

    /// <summary>From one level to the next; 0 if nothing can be stored.</summary>
    public double StepMwh;
    public double ChargeMw;
    public double DischargeMw;
    public double ChargeEfficiency;
    public double DischargeEfficiency;
    public double WearPerMwh;

    /// <summary>The firm power that each level above the floor gives, up to <see cref="DischargeMw"/>; <see cref="Real.Huge"/> if it needs no charge.</summary>
    public double FirmMwPerLevel;

    /// <summary>The charge now, in levels above the floor.</summary>
    public double Place;

    /// <summary>The charge that the first intervals must end with, in the same measure, and what each level short of it costs.</summary>
    public double NeededPlace;
    public double LackCostPerLevel;

    /// <summary>1 if nothing can be stored.</summary>
    public int Levels;

    public void Fill(Outlook outlook, Battery[] batteries, int levels)
    {
        double spanMwh = 0;
        double heldMwh = 0;
        double neededMwh = 0;
        FloorMwh = ChargeMw = DischargeMw = ChargeEfficiency = DischargeEfficiency = WearPerMwh = 0;
        for (int index = 0; index < batteries.Length; index++)
        {
            Battery battery = batteries[index];
            double floorMwh = (battery.MinSocShare * battery.CapacityMwh) + outlook.KeptMwh[index];
            double ownMwh = (battery.MaxSocShare * battery.CapacityMwh) - floorMwh;
            if (outlook.IsPooled[index] && ownMwh > 0)
            {
                FloorMwh += floorMwh;
                spanMwh += ownMwh;
                heldMwh += Real.Clamp(outlook.StoredMwh[index] - floorMwh, 0, ownMwh);
                neededMwh += Real.Max(0, (Real.Min(MostNeededShare, outlook.NeededShare) * (ownMwh + outlook.KeptMwh[index])) - outlook.KeptMwh[index]);
                ChargeMw += battery.MaxChargeMw;
                DischargeMw += battery.MaxDischargeMw;
                ChargeEfficiency += ownMwh * battery.ChargeEfficiency;
                DischargeEfficiency += ownMwh * battery.DischargeEfficiency;
                WearPerMwh += ownMwh * battery.WearCostPerMwh;
            }
        }

        bool stores = spanMwh > 0;
        Levels = stores ? levels : 1;
        StepMwh = stores ? spanMwh / (levels - 1) : 0;
        Place = stores ? Real.Min(heldMwh / StepMwh, levels - 1) : 0;
        NeededPlace = stores ? neededMwh / StepMwh : 0;
        ChargeEfficiency = stores ? ChargeEfficiency / spanMwh : 1;
        DischargeEfficiency = stores ? DischargeEfficiency / spanMwh : 1;
        WearPerMwh = stores ? WearPerMwh / spanMwh : 0;
        double minutes = outlook.Fleet.ReserveMinutes;
        FirmMwPerLevel = stores && minutes > 0 ? StepMwh * DischargeEfficiency * 60 / minutes : Real.Huge;
    }

    /// <summary>What it costs to end an interval under the needed charge.</summary>
    public double LackCost(int interval, double place) => interval < LeanDay.Intervals && place < NeededPlace ? LackCostPerLevel * (NeededPlace - place) : 0;

    /// <summary>Writes each battery's part of the pool's output, in proportion to its power.</summary>
    public void Share(Outlook outlook, Battery[] batteries, double outputMw, float[] outputsMw, int first)
    {
        for (int index = 0; index < batteries.Length; index++)
        {
            Battery battery = batteries[index];
            bool counts = outlook.IsPooled[index] && battery.MaxSocShare > battery.MinSocShare && outputMw != 0;
            outputsMw[first + index] = (float)(!counts ? 0 : outputMw > 0 ? outputMw * battery.MaxDischargeMw / DischargeMw : outputMw * battery.MaxChargeMw / ChargeMw);
        }
    }
}
