using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Formats;

/// <summary>Writes a case's "batteries", "renewables" and "grid".</summary>
internal sealed class ResourceWriter(CaseLayout layout)
{
    public void WriteAll(Fleet fleet)
    {
        WriteList("batteries", fleet, fleet.FirstBattery, fleet.FirstRenewable);
        WriteList("renewables", fleet, fleet.FirstRenewable, fleet.GridIndex);
        if (fleet.Grid != null)
        {
            layout.Key("grid", 1);
            Write(fleet.Grid);
        }
    }

    private void WriteList(string key, Fleet fleet, int first, int end)
    {
        if (first == end)
        {
            return;
        }

        layout.Key(key, 1);
        layout.Open('[');
        for (int index = first; index < end; index++)
        {
            layout.Item(2);
            Write(fleet.ResourceAt(index));
        }

        layout.NewLine(1);
        layout.Close(']');
    }

    private void Write(Resource resource)
    {
        layout.Open('{');
        layout.Text("id", resource.Id, 0);
        switch (resource.Kind)
        {
            case ResourceKind.Battery:
                WriteBattery((Battery)resource);
                break;
            case ResourceKind.Renewable:
                WriteRenewable((Renewable)resource);
                break;
            default:
                WriteConnection((GridConnection)resource);
                break;
        }

        layout.Close('}');
    }

    private void WriteBattery(Battery battery)
    {
        layout.Number("capacityMwh", battery.CapacityMwh, Real.Huge, 0);
        layout.Number("maxChargeMw", battery.MaxChargeMw, Real.Huge, 0);
        layout.Number("maxDischargeMw", battery.MaxDischargeMw, Real.Huge, 0);
        layout.Number("chargeEfficiency", battery.ChargeEfficiency, 1, 0);
        layout.Number("dischargeEfficiency", battery.DischargeEfficiency, 1, 0);
        layout.Number("minSocShare", battery.MinSocShare, 0, 0);
        layout.Number("maxSocShare", battery.MaxSocShare, 1, 0);
        layout.Number("initialSocShare", battery.InitialSocShare, Real.Huge, 0);
        layout.Number("finalSocShare", battery.FinalSocShare, battery.InitialSocShare, 0);
        layout.Number("wearCostPerMwh", battery.WearCostPerMwh, 0, 0);
        layout.Flag("formsGrid", battery.FormsGrid, false, 0);
    }

    private void WriteRenewable(Renewable renewable)
    {
        layout.Number("maxMw", renewable.MaxMw, Real.Huge, 0);
        layout.Number("costPerMwh", renewable.CostPerMwh, 0, 0);
        layout.Flag("curtailable", renewable.Curtailable, true, 0);
        layout.Number("dropShare", renewable.DropShare, 0, 0);
    }

    private void WriteConnection(GridConnection grid)
    {
        layout.Number("maxImportMw", grid.MaxImportMw, Real.Huge, 0);
        layout.Number("maxExportMw", grid.MaxExportMw, 0, 0);
        layout.Number("importPricePerMwh", grid.ImportPricePerMwh, 0, 0);
        layout.Number("exportPricePerMwh", grid.ExportPricePerMwh, 0, 0);
        layout.Number("peakPricePerMw", grid.PeakPricePerMw, 0, 0);
        layout.Number("paidPeakMw", grid.PaidPeakMw, 0, 0);
        layout.Text("peakPeriod", grid.PeakIsMonthly ? "month" : null, 0);
    }
}
