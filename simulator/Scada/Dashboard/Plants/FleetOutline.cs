using Basepoint.Formats;
using Basepoint.Model;

namespace Basepoint.Scada.Dashboard.Plants;

/// <summary>What the page draws of a fleet. Curves and the loss matrix, which make a case large, stay behind.</summary>
internal sealed record FleetOutline(string Name, string? Currency, string? EmissionUnit, UnitOutline[] Units)
{
    /// <returns>Null for anything that is not a case.</returns>
    public static FleetOutline? Read(ReadOnlySpan<byte> payload)
    {
        try
        {
            Fleet fleet = CaseReader.Read(payload.ToArray());
            return new FleetOutline(fleet.Name, fleet.Currency, fleet.EmissionUnit, [.. Enumerable.Range(0, fleet.UnitCount).Select(unit => Outline(fleet, unit))]);
        }
        catch (CaseFormatException)
        {
            return null;
        }
    }

    private static UnitOutline Outline(Fleet fleet, int unit)
    {
        Zones zones = fleet.Zones;
        double[][] zonesMw = [.. Enumerable.Range(zones.Start[unit], zones.Start[unit + 1] - zones.Start[unit]).Select(zone => new[] { zones.FromMw[zone], zones.ToMw[zone] })];
        return new UnitOutline(fleet.Ids[unit], fleet.MinMw[unit], fleet.MaxMw[unit], fleet.RampUpMwPerH[unit], fleet.RampDownMwPerH[unit], zonesMw);
    }
}

internal sealed record UnitOutline(string Id, double MinMw, double MaxMw, double RampUpMwPerH, double RampDownMwPerH, double[][] ZonesMw);
