using Basepoint.Model;

namespace Basepoint.Plant.Physics;

/// <summary>One simulated battery. Its own management stops it at the limits of its charge.</summary>
internal sealed class Storage(Battery figures)
{
    public Battery Figures => figures;

    /// <summary>Swing while it forms the grid.</summary>
    public UnitMode Mode { get; set; }

    public double StoredMwh { get; private set; } = figures.InitialSocShare * figures.CapacityMwh;

    public double SocShare => StoredMwh / figures.CapacityMwh;

    /// <summary>What it can still deliver at its terminals.</summary>
    public double DeliverableMwh => Math.Max(0, StoredMwh - (figures.MinSocShare * figures.CapacityMwh)) * figures.DischargeEfficiency;

    /// <summary>What it can still take at its terminals.</summary>
    public double RoomMwh => Math.Max(0, (figures.MaxSocShare * figures.CapacityMwh) - StoredMwh) / figures.ChargeEfficiency;

    public double OutputMw { get; set; }

    public double ReferenceMw { get; set; }

    /// <summary>What it delivers on its way to a state of charge within its limits; negative for what it takes.</summary>
    public double DeliveredDownToMwh(double socShare)
    {
        double drawnMwh = StoredMwh - (Math.Clamp(socShare, figures.MinSocShare, figures.MaxSocShare) * figures.CapacityMwh);
        return Mode == UnitMode.Off ? 0 : drawnMwh > 0 ? drawnMwh * figures.DischargeEfficiency : drawnMwh / figures.ChargeEfficiency;
    }

    /// <summary>The outputs that it can keep up for so long.</summary>
    public Band Window(double hours) => Mode == UnitMode.Off ? default
        : new Band(-Math.Min(figures.MaxChargeMw, RoomMwh / hours), FirmMw(DeliverableMwh, hours));

    /// <summary>The output that this much energy keeps up for so long.</summary>
    public double FirmMw(double deliverableMwh, double hours) =>
        Mode == UnitMode.Off ? 0 : hours > 0 ? Math.Clamp(deliverableMwh / hours, 0, figures.MaxDischargeMw) : figures.MaxDischargeMw;

    /// <returns>The cost of its wear.</returns>
    public double Pass(double hours)
    {
        double deliveredMwh = OutputMw * hours;
        StoredMwh -= deliveredMwh > 0 ? deliveredMwh / figures.DischargeEfficiency : deliveredMwh * figures.ChargeEfficiency;
        return Math.Max(0, deliveredMwh) * figures.WearCostPerMwh;
    }
}
