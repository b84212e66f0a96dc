using Basepoint.Numerics;

namespace Basepoint.Model;

/// <summary>A store of energy. Its powers are at its terminals, and its output is negative while it charges.</summary>
internal sealed class Battery : Resource
{
    public const double DefaultSocShare = 0.5;

    /// <summary>Above 0.</summary>
    public double CapacityMwh;
    public double MaxChargeMw;
    public double MaxDischargeMw;

    /// <summary>Stored for each MWh taken; above 0, and at most 1.</summary>
    public double ChargeEfficiency = 1;

    /// <summary>Delivered for each MWh drawn; above 0, and at most 1.</summary>
    public double DischargeEfficiency = 1;
    public double MinSocShare;
    public double MaxSocShare = 1;

    /// <summary>A fact, so it may lie outside the limits.</summary>
    public double InitialSocShare = DefaultSocShare;

    /// <summary>The least charge at the end of a plan. <see cref="MaxSocShare"/> wins where it is lower.</summary>
    public double FinalSocShare = DefaultSocShare;

    /// <summary>For each MWh delivered.</summary>
    public double WearCostPerMwh;

    /// <summary>Whether the plant may run on it alone.</summary>
    public bool FormsGrid;

    public override ResourceKind Kind => ResourceKind.Battery;

    public override double LowestMw => -MaxChargeMw;

    public override double HighestMw => MaxDischargeMw;

    public double StoredAfterMwh(double storedMwh, double outputMw, double hours) =>
        storedMwh - (hours * (outputMw > 0 ? outputMw / DischargeEfficiency : outputMw * ChargeEfficiency));

    /// <summary>The output that this much charge could keep up for so many minutes.</summary>
    public double FirmMw(double storedMwh, double reserveMinutes) => reserveMinutes <= 0
        ? MaxDischargeMw
        : Real.Clamp((storedMwh - (MinSocShare * CapacityMwh)) * DischargeEfficiency * 60 / reserveMinutes, 0, MaxDischargeMw);
}
