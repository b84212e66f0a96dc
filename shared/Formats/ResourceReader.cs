using Basepoint.Model;

namespace Basepoint.Formats;

/// <summary>Reads a case's "batteries", "renewables" and "grid" into a fleet that already has an object for each.</summary>
internal sealed class ResourceReader(CaseCursor cursor, Fleet fleet, IdRegister ids)
{
    private const double LeastEfficiency = 1e-6;
    private const double LeastCapacityMwh = 1e-9;

    /// <summary>Reads the list whose resources start at that place in the list of outputs.</summary>
    public void ReadList(int first)
    {
        cursor.List(cursor.Key);
        for (int count = 0; cursor.NextItem(); count++)
        {
            Read(first + count, count + 1);
        }
    }

    public void ReadGrid()
    {
        cursor.Object("grid");
        Read(fleet.GridIndex, 1);
    }

    private void Read(int index, int number)
    {
        Resource resource = fleet.ResourceAt(index);
        cursor.EnterResource(resource.Kind, number);
        int start = cursor.Object("a " + Resource.Noun(resource.Kind));
        switch (resource.Kind)
        {
            case ResourceKind.Battery:
                ReadBattery((Battery)resource, index, start);
                break;
            case ResourceKind.Renewable:
                ReadRenewable((Renewable)resource, index, start);
                break;
            default:
                ReadConnection((GridConnection)resource, index, start);
                break;
        }

        cursor.LeaveResource();
    }

    private void ReadBattery(Battery battery, int index, int start)
    {
        string[] keys =
        [
            "id", "capacityMwh", "maxChargeMw", "maxDischargeMw", "chargeEfficiency", "dischargeEfficiency",
            "minSocShare", "maxSocShare", "initialSocShare", "finalSocShare", "wearCostPerMwh", "formsGrid",
        ];
        bool hasFinal = false;
        long seen = 0;
        while (cursor.NextKey(keys, ref seen))
        {
            switch (cursor.Key)
            {
                case "id":
                    battery.Id = ids.Read(index);
                    break;
                case "capacityMwh":
                    battery.CapacityMwh = AboveZero(cursor.Number(0, FleetRules.MaxTotalMw), LeastCapacityMwh);
                    break;
                case "maxChargeMw":
                    battery.MaxChargeMw = Power();
                    break;
                case "maxDischargeMw":
                    battery.MaxDischargeMw = Power();
                    break;
                case "chargeEfficiency":
                    battery.ChargeEfficiency = AboveZero(cursor.Share(), LeastEfficiency);
                    break;
                case "dischargeEfficiency":
                    battery.DischargeEfficiency = AboveZero(cursor.Share(), LeastEfficiency);
                    break;
                case "minSocShare":
                    battery.MinSocShare = cursor.Share();
                    break;
                case "maxSocShare":
                    battery.MaxSocShare = cursor.Share();
                    break;
                case "initialSocShare":
                    battery.InitialSocShare = cursor.Share();
                    break;
                case "finalSocShare":
                    battery.FinalSocShare = cursor.Share();
                    hasFinal = true;
                    break;
                case "wearCostPerMwh":
                    battery.WearCostPerMwh = cursor.Number(0, FleetRules.MaxPrice);
                    break;
                default:
                    battery.FormsGrid = cursor.Flag();
                    break;
            }
        }

        cursor.Require(keys, 4, seen, start, "the battery");
        battery.FinalSocShare = hasFinal ? battery.FinalSocShare : battery.InitialSocShare;
        if (battery.MinSocShare > battery.MaxSocShare)
        {
            throw cursor.FaultAt(start, "minSocShare " + NumberText.Format(battery.MinSocShare) + " is above maxSocShare " + NumberText.Format(battery.MaxSocShare));
        }
    }

    private void ReadRenewable(Renewable renewable, int index, int start)
    {
        string[] keys = ["id", "maxMw", "costPerMwh", "curtailable", "dropShare"];
        long seen = 0;
        while (cursor.NextKey(keys, ref seen))
        {
            switch (cursor.Key)
            {
                case "id":
                    renewable.Id = ids.Read(index);
                    break;
                case "maxMw":
                    renewable.MaxMw = Power();
                    break;
                case "costPerMwh":
                    renewable.CostPerMwh = cursor.Within(FleetRules.MaxPrice);
                    break;
                case "curtailable":
                    renewable.Curtailable = cursor.Flag();
                    break;
                default:
                    renewable.DropShare = cursor.Share();
                    break;
            }
        }

        cursor.Require(keys, 2, seen, start, "the renewable");
    }

    private void ReadConnection(GridConnection grid, int index, int start)
    {
        string[] keys = ["id", "maxImportMw", "maxExportMw", "importPricePerMwh", "exportPricePerMwh", "peakPricePerMw", "paidPeakMw", "peakPeriod"];
        long seen = 0;
        while (cursor.NextKey(keys, ref seen))
        {
            switch (cursor.Key)
            {
                case "id":
                    grid.Id = ids.Read(index);
                    break;
                case "maxImportMw":
                    grid.MaxImportMw = Power();
                    break;
                case "maxExportMw":
                    grid.MaxExportMw = Power();
                    break;
                case "importPricePerMwh":
                    grid.ImportPricePerMwh = cursor.Within(FleetRules.MaxPrice);
                    break;
                case "exportPricePerMwh":
                    grid.ExportPricePerMwh = cursor.Within(FleetRules.MaxPrice);
                    break;
                case "peakPricePerMw":
                    grid.PeakPricePerMw = cursor.Number(0, FleetRules.MaxPrice);
                    break;
                case "paidPeakMw":
                    grid.PaidPeakMw = Power();
                    break;
                default:
                    grid.PeakIsMonthly = cursor.Text() == "month" ? true : throw cursor.Fault("peakPeriod must be \"month\", or left out for the whole run");
                    break;
            }
        }

        cursor.Require(keys, 2, seen, start, "the grid");
    }

    private double Power() => cursor.Number(0, FleetRules.MaxUnitMw);

    private double AboveZero(double value, double least) =>
        value >= least ? value : throw cursor.Fault(cursor.Key + " is " + NumberText.Format(value) + ", but must be " + (value == 0 ? "above 0" : "at least " + NumberText.Format(least)));
}
