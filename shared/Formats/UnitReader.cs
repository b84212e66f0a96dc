using System;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Formats;

/// <summary>Reads a case's "units" into a fleet whose arrays already have their size.</summary>
internal sealed class UnitReader(CaseCursor cursor, Fleet fleet, IdRegister ids)
{
    private readonly string[] keys =
    [
        "id", "minMw", "maxMw", "fuels", "initialMw", "rampUpMwPerH", "rampDownMwPerH", "zonesMw", "maxReserveMw",
        "bus", "mayStop", "startCost", "minRunMinutes", "minRestMinutes",
        "runCostPerHour", "fuelPrice", "fuelUnit", "nonFuelCostPerMwh", "initialStateMinutes", "coldStartCost", "coldAfterMinutes", "startDelayS", "runHours",
    ];

    private readonly FuelReader fuels = new(cursor, fleet.Fuels);
    private readonly UnitCheck check = new(fleet);
    private bool hasColdCost;
    private bool hasColdTime;

    public void ReadAll()
    {
        int start = cursor.List("units");
        int unit = 0;
        for (; cursor.NextItem(); unit++)
        {
            cursor.EnterResource(ResourceKind.Unit, unit + 1);
            ReadUnit(unit);
        }

        cursor.LeaveResource();
        if (fleet.ResourceCount == 0)
        {
            throw cursor.FaultAt(start, "the case has no units");
        }

        Zones zones = fleet.Zones;
        int kept = zones.Start[unit];
        if (kept < zones.FromMw.Length)
        {
            fleet.Zones = new Zones(zones.Start, First(zones.FromMw, kept), First(zones.ToMw, kept));
        }
    }

    private static double[] First(double[] values, int count)
    {
        double[] first = new double[count];
        Array.Copy(values, first, count);
        return first;
    }

    private void ReadUnit(int unit)
    {
        int start = cursor.Object("a unit");
        fleet.RampUpMwPerH[unit] = Real.Huge;
        fleet.RampDownMwPerH[unit] = Real.Huge;
        fleet.MaxReserveMw[unit] = Real.Huge;
        fleet.Zones.Start[unit + 1] = fleet.Zones.Start[unit];
        hasColdCost = hasColdTime = false;
        long seen = 0;
        while (cursor.NextKey(keys, ref seen))
        {
            ReadValue(unit);
        }

        cursor.Require(keys, 4, seen, start, "the unit");
        string? fault = hasColdCost == hasColdTime ? check.Fault(unit) : "coldStartCost and coldAfterMinutes go together; give both or neither";
        if (fault != null)
        {
            throw cursor.FaultAt(start, fault);
        }
    }

    private void ReadValue(int unit)
    {
        switch (cursor.Key)
        {
            case "id":
                fleet.Ids[unit] = ids.Read(unit);
                break;
            case "minMw":
                fleet.MinMw[unit] = cursor.Within(FleetRules.MaxUnitMw);
                break;
            case "maxMw":
                fleet.MaxMw[unit] = cursor.Within(FleetRules.MaxUnitMw);
                break;
            case "fuels":
                fuels.ReadAll(unit);
                break;
            case "initialMw":
                fleet.InitialMw[unit] = cursor.Within(FleetRules.MaxUnitMw);
                fleet.HasInitial[unit] = true;
                break;
            case "rampUpMwPerH":
                fleet.RampUpMwPerH[unit] = cursor.Limit();
                break;
            case "rampDownMwPerH":
                fleet.RampDownMwPerH[unit] = cursor.Limit();
                break;
            case "zonesMw":
                ReadZones(unit);
                break;
            case "maxReserveMw":
                fleet.MaxReserveMw[unit] = cursor.Limit();
                break;
            case "bus":
                ReadBus(unit);
                break;
            case "mayStop":
                fleet.MayStop[unit] = cursor.Flag();
                break;
            case "startCost":
                fleet.StartCost = WithValue(fleet.StartCost, unit, FleetRules.MaxValue);
                break;
            case "minRunMinutes":
                fleet.MinRunMinutes = WithValue(fleet.MinRunMinutes, unit, FleetRules.MaxMinutes);
                break;
            case "minRestMinutes":
                fleet.MinRestMinutes = WithValue(fleet.MinRestMinutes, unit, FleetRules.MaxMinutes);
                break;
            default:
                ReadDetail(fleet.OwnDetails(unit));
                break;
        }
    }

    private double[] WithValue(double[]? values, int unit, double limit)
    {
        values ??= new double[fleet.UnitCount];
        values[unit] = cursor.Number(0, limit);
        return values;
    }

    private void ReadDetail(UnitDetails details)
    {
        switch (cursor.Key)
        {
            case "runCostPerHour":
                details.RunCostPerHour = cursor.Number(0, FleetRules.MaxValue);
                break;
            case "fuelPrice":
                details.FuelPrice = cursor.Number(0, FleetRules.MaxPrice);
                break;
            case "nonFuelCostPerMwh":
                details.NonFuelCostPerMwh = cursor.Number(-FleetRules.MaxValue, FleetRules.MaxValue);
                break;
            case "fuelUnit":
                details.FuelUnit = cursor.Text();
                string? fault = FleetRules.LabelFault(details.FuelUnit);
                if (fault != null)
                {
                    throw cursor.Fault("fuelUnit " + fault);
                }

                break;
            case "initialStateMinutes":
                details.InitialStateMinutes = cursor.Limit();
                break;
            case "coldStartCost":
                details.ColdStartCost = cursor.Number(0, FleetRules.MaxValue);
                hasColdCost = true;
                break;
            case "coldAfterMinutes":
                details.ColdAfterMinutes = cursor.Number(0, FleetRules.MaxMinutes);
                hasColdTime = true;
                break;
            case "startDelayS":
                details.StartDelayS = cursor.Number(0, FleetRules.MaxMinutes);
                break;
            default:
                details.RunHours = cursor.Number(0, FleetRules.MaxMinutes);
                break;
        }
    }

    private void ReadBus(int unit)
    {
        double bus = cursor.Number(1, int.MaxValue);
        fleet.Bus ??= new int[fleet.UnitCount];
        fleet.Bus[unit] = (int)bus == bus ? (int)bus : throw cursor.Fault("bus must be a whole number");
    }

    private void ReadZones(int unit)
    {
        const string Form = "a zone is a list of two numbers, as in \"zonesMw\": [[210, 240.5]]";
        cursor.List("zonesMw");
        while (cursor.NextItem())
        {
            int start = cursor.Json.TokenStart;
            double fromMw = cursor.Token == JsonToken.ArrayStart && cursor.NextItem() ? cursor.Within(FleetRules.MaxTotalMw) : throw cursor.FaultAt(start, Form);
            double toMw = cursor.NextItem() ? cursor.Within(FleetRules.MaxTotalMw) : throw cursor.FaultAt(start, Form);
            if (cursor.NextItem())
            {
                throw cursor.FaultAt(start, Form + "; write decimals with a point");
            }

            if (fromMw >= toMw)
            {
                string zone = "the zone [" + NumberText.Format(fromMw) + ", " + NumberText.Format(toMw) + "]";
                throw cursor.FaultAt(start, zone + (fromMw == toMw ? " is empty" : " is reversed") + "; its first edge must be below its second");
            }

            fleet.Zones.Add(unit, fromMw, toMw);
        }
    }
}
