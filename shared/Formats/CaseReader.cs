using System;
using Basepoint.Model;

namespace Basepoint.Formats;

/// <summary>Reads a case file.</summary>
public static class CaseReader
{
    internal const int Format = 1;
    internal const int MaxBytes = 64 << 20;
    internal const string TooLarge = "the case is larger than the limit of 64 MB";

    /// <summary>Reads and validates a case. Comments, trailing commas, a byte order mark, UTF-16 and Windows-1252 are accepted too.</summary>
    /// <param name="utf8">The file's bytes.</param>
    /// <exception cref="CaseFormatException">The case is malformed, contradicts itself or is past a limit.</exception>
    public static Fleet Read(byte[] utf8)
    {
        if (utf8 == null)
        {
            throw new ArgumentNullException(nameof(utf8));
        }

        byte[] text = utf8.Length > MaxBytes ? throw new CaseFormatException(TooLarge) : TextFile.ToUtf8(utf8);
        return Read(text, 0, text.Length);
    }

    /// <summary>Reads a case that is part of a UTF-8 message.</summary>
    internal static Fleet Read(byte[] utf8, int start, int length)
    {
        CaseCensus census = length > MaxBytes ? throw new CaseFormatException(TooLarge) : CaseCensus.Take(utf8, start, length);
        var cursor = new CaseCursor(utf8, start, length);
        Fleet fleet = Allocate(census);
        string[] keys =
        [
            "format", "name", "units", "source", "currency", "emissionUnit", "demandMw", "reserveMw", "intervalMinutes", "losses", "profileMw",
            "batteries", "renewables", "grid", "reserveLoadShare", "reserveMinutes", "coverLargestUnit", "reportUnit",
        ];
        var ids = new IdRegister(cursor, fleet);
        cursor.Next();
        int caseStart = cursor.Object("a case");
        long seen = 0;
        while (cursor.NextKey(keys, ref seen))
        {
            ReadValue(cursor, census, fleet, ids);
        }

        cursor.Require(keys, 3, seen, caseStart, "the case");
        return fleet;
    }

    private static Fleet Allocate(CaseCensus census)
    {
        int[] fuelStart = new int[census.UnitCount + 1];
        fuelStart[census.UnitCount] = census.FuelCount;
        var zones = new Zones(new int[census.UnitCount + 1], new double[census.ZoneCount], new double[census.ZoneCount]);
        var fleet = new Fleet(census.UnitCount, zones, new Fuels(fuelStart, census.Pollutants), null);
        if (census.BatteryCount + census.RenewableCount > 0 || census.HasGrid)
        {
            AllocateResources(census, fleet);
        }

        return fleet;
    }

    private static void AllocateResources(CaseCensus census, Fleet fleet)
    {
        fleet.Batteries = new Battery[census.BatteryCount];
        for (int battery = 0; battery < census.BatteryCount; battery++)
        {
            fleet.Batteries[battery] = new Battery();
        }

        fleet.Renewables = new Renewable[census.RenewableCount];
        for (int renewable = 0; renewable < census.RenewableCount; renewable++)
        {
            fleet.Renewables[renewable] = new Renewable();
        }

        fleet.Grid = census.HasGrid ? new GridConnection() : null;
    }

    private static void ReadValue(CaseCursor cursor, CaseCensus census, Fleet fleet, IdRegister ids)
    {
        switch (cursor.Key)
        {
            case "format":
                if (cursor.Token != JsonToken.Number || cursor.Json.Number != Format)
                {
                    throw cursor.Fault("format must be the number 1");
                }

                break;
            case "name":
                fleet.Name = cursor.Name();
                break;
            case "source":
                fleet.Source = cursor.Text();
                break;
            case "currency":
                fleet.Currency = cursor.Text();
                break;
            case "emissionUnit":
                fleet.EmissionUnit = cursor.Text();
                break;
            case "demandMw":
                fleet.DemandMw = cursor.Within(FleetRules.MaxTotalMw);
                fleet.HasDemand = true;
                break;
            case "reserveMw":
                fleet.ReserveMw = cursor.Number(0, FleetRules.MaxTotalMw);
                break;
            case "intervalMinutes":
                fleet.IntervalMinutes = cursor.Number(1e-6, FleetRules.MaxMinutes);
                break;
            case "units":
                new UnitReader(cursor, fleet, ids).ReadAll();
                break;
            case "batteries":
                new ResourceReader(cursor, fleet, ids).ReadList(fleet.FirstBattery);
                break;
            case "renewables":
                new ResourceReader(cursor, fleet, ids).ReadList(fleet.FirstRenewable);
                break;
            case "grid":
                new ResourceReader(cursor, fleet, ids).ReadGrid();
                break;
            case "reserveLoadShare":
                fleet.ReserveLoadShare = cursor.Share();
                break;
            case "reserveMinutes":
                fleet.ReserveMinutes = cursor.Number(0, FleetRules.MaxMinutes);
                break;
            case "coverLargestUnit":
                fleet.CoverLargestUnit = cursor.Flag();
                break;
            case "reportUnit":
                string unit = cursor.Text();
                fleet.ReportsInKw = unit == "kW" || (unit == "MW" ? false : throw cursor.Fault("reportUnit must be \"kW\" or \"MW\""));
                break;
            case "losses":
                fleet.Losses = LossReader.Read(cursor, fleet);
                break;
            default:
                fleet.ProfileMw = ReadProfile(cursor, census.ProfileCount);
                break;
        }
    }

    private static double[]? ReadProfile(CaseCursor cursor, int count)
    {
        int listStart = cursor.List("profileMw");
        double[] profileMw = new double[count];
        bool bare = false;
        bool spaced = false;
        bool bareTwice = false;
        bool lastBare = false;
        for (int index = 0; cursor.NextItem(); index++)
        {
            profileMw[index] = cursor.Within(FleetRules.MaxTotalMw);
            bareTwice |= lastBare && cursor.FollowsBareComma;
            lastBare = cursor.FollowsBareComma;
            bare |= lastBare;
            spaced |= cursor.FollowsCommaAndSpace;
        }

        // Only here would "600,5, 620" pass for valid JSON of a valid length.
        if (bare && spaced && !bareTwice)
        {
            throw cursor.FaultAt(listStart, "profileMw seems to have decimal commas; write decimals with a point, and a space after every comma");
        }

        return count == 0 ? null : profileMw;
    }
}
