using Basepoint.Formats;
using Basepoint.Model;

namespace Basepoint.Scada.Dashboard.Plants;

/// <summary>What the page draws of a fleet. Curves and the loss matrix, which make a case large, stay behind.</summary>
internal sealed class FleetOutline(Fleet fleet)
{
    public string Name => fleet.Name;

    public string? Currency => fleet.Currency;

    public string? EmissionUnit => fleet.EmissionUnit;

    public UnitOutline[] Units { get; } = [.. Enumerable.Range(0, fleet.UnitCount).Select(unit => Outline(fleet, unit))];

    /// <summary>The batteries, the renewables and the grid.</summary>
    public ResourceOutline[] Resources { get; } = [.. Enumerable.Range(fleet.UnitCount, fleet.ResourceCount - fleet.UnitCount).Select(index => Outline(fleet.ResourceAt(index)))];

    internal Fleet Fleet => fleet;

    /// <returns>Null for anything that is not a case.</returns>
    public static FleetOutline? Read(ReadOnlySpan<byte> payload)
    {
        try
        {
            return new FleetOutline(CaseReader.Read(payload.ToArray()));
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

    private static ResourceOutline Outline(Resource resource)
    {
        var battery = resource as Battery;
        return new ResourceOutline(resource.Id, resource.Kind, resource.LowestMw, resource.HighestMw, battery?.CapacityMwh, battery?.MinSocShare, battery?.MaxSocShare);
    }
}

internal sealed record UnitOutline(string Id, double MinMw, double MaxMw, double RampUpMwPerH, double RampDownMwPerH, double[][] ZonesMw);

internal sealed record ResourceOutline(string Id, ResourceKind Kind, double MinMw, double MaxMw, double? CapacityMwh, double? MinSocShare, double? MaxSocShare);
