using Basepoint.Model;

namespace Basepoint.Studies.Planning.Modelling;

/// <summary>A battery, or several pooled, with its charge in MWh.</summary>
internal sealed record Store
{
    public double FloorMwh { get; init; }

    public double RoofMwh { get; init; }

    public double FirstMwh { get; init; }

    /// <summary>The least at the end.</summary>
    public double FinalMwh { get; init; }

    public double ChargeMw { get; init; }

    public double DischargeMw { get; init; }

    public double ChargeEfficiency { get; init; }

    public double DischargeEfficiency { get; init; }

    public double WearPerMwh { get; init; }

    /// <summary>The charge above the floor that each MW of firm power needs; 0 if it needs none.</summary>
    public double MwhPerFirmMw { get; init; }

    /// <summary>True for a pool, which may lose charge for nothing because its members can be less efficient than it is.</summary>
    public bool MaySpill { get; init; }

    public double LowestMwh => Math.Min(FloorMwh, FirstMwh);

    public double HighestMwh => Math.Max(RoofMwh, FirstMwh);

    public static Store Of(Battery battery, double reserveMinutes, double moneyWeight) => new()
    {
        FloorMwh = battery.MinSocShare * battery.CapacityMwh,
        RoofMwh = battery.MaxSocShare * battery.CapacityMwh,
        FirstMwh = battery.InitialSocShare * battery.CapacityMwh,
        FinalMwh = Math.Min(battery.FinalSocShare, battery.MaxSocShare) * battery.CapacityMwh,
        ChargeMw = battery.MaxChargeMw,
        DischargeMw = battery.MaxDischargeMw,
        ChargeEfficiency = battery.ChargeEfficiency,
        DischargeEfficiency = battery.DischargeEfficiency,
        WearPerMwh = moneyWeight * battery.WearCostPerMwh,
        MwhPerFirmMw = reserveMinutes / 60 / battery.DischargeEfficiency,
    };

    /// <summary>One store that can do whatever the batteries can do together, at no higher cost.</summary>
    public static Store Pool(Store[] stores) => new()
    {
        FloorMwh = stores.Sum(store => store.LowestMwh),
        RoofMwh = stores.Sum(store => store.HighestMwh),
        FirstMwh = stores.Sum(store => store.FirstMwh),
        FinalMwh = stores.Sum(store => Math.Max(store.FinalMwh, store.LowestMwh)),
        ChargeMw = stores.Sum(store => store.ChargeMw),
        DischargeMw = stores.Sum(store => store.DischargeMw),
        ChargeEfficiency = stores.Max(store => store.ChargeEfficiency),
        DischargeEfficiency = stores.Max(store => store.DischargeEfficiency),
        WearPerMwh = stores.Min(store => store.WearPerMwh),
        MwhPerFirmMw = stores.Min(store => store.MwhPerFirmMw),
        MaySpill = true,
    };

    /// <summary>What an output adds to the charge.</summary>
    public double GainMwh(double outputMw, double hours) => -hours * (outputMw > 0 ? outputMw / DischargeEfficiency : outputMw * ChargeEfficiency);

    /// <summary>The output that adds so much to the charge.</summary>
    public double OutputMw(double gainMwh, double hours) => -(gainMwh < 0 ? gainMwh * DischargeEfficiency : gainMwh / ChargeEfficiency) / hours;

    /// <summary>The outputs that this charge allows for an interval. One outside its limits may only move toward them.</summary>
    public (double Low, double High) Window(double storedMwh, double hours) =>
        (Math.Max(-ChargeMw, OutputMw(Math.Max(0, RoofMwh - storedMwh), hours)), Math.Min(DischargeMw, OutputMw(Math.Min(0, FloorMwh - storedMwh), hours)));

    public double FirmMw(double storedMwh) => MwhPerFirmMw == 0 ? DischargeMw : Math.Clamp((storedMwh - FloorMwh) / MwhPerFirmMw, 0, DischargeMw);
}
