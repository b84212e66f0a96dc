using Basepoint.Studies.Planning.Curves;

namespace Basepoint.Studies.Planning.Modelling;

/// <summary>The cost per hour of each resource that is not a unit, against its output.</summary>
internal static class Supplies
{
    /// <summary>Of two sources at one price, the steadier is curtailed last.</summary>
    public static Curve Renewable(Site site, int source, int at)
    {
        (double lowMw, double highMw) = site.RenewableWindow(source, at);
        return Curve.Line(lowMw, highMw, (site.MoneyWeight * site.Renewables[source].CostPerMwh) + (1e-9 * site.DearestPerMwh * (site.Renewables[source].DropShare - 1)));
    }

    public static Curve Grid(Site site, int at, double mostImportMw) =>
        Curve.Kink(-site.Grid!.MaxExportMw, 0, Math.Min(mostImportMw, site.Grid.MaxImportMw), site.MoneyWeight * site.ExportPrice(at), site.MoneyWeight * site.ImportPrice(at));

    /// <summary>A battery that trades its charge at a price, and so is never full or empty.</summary>
    public static Curve PricedStore(Store store, double worthPerMwh, double hours)
    {
        double spanMwh = store.HighestMwh - store.LowestMwh;
        return Curve.Kink(
            Math.Max(-store.ChargeMw, store.OutputMw(spanMwh, hours)),
            0,
            Math.Min(store.DischargeMw, store.OutputMw(-spanMwh, hours)),
            worthPerMwh * store.ChargeEfficiency,
            (worthPerMwh / store.DischargeEfficiency) + store.WearPerMwh);
    }

    /// <summary>Load that is not served, as a dear supply. A surplus is its negative, and dearer still.</summary>
    public static Curve Miss(Site site, double unservedPrice) => Curve.Kink(-site.WidestMw, 0, site.WidestMw, -10 * unservedPrice, unservedPrice);
}
