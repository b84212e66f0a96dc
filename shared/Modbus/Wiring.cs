using System;
using System.Collections;
using Basepoint.Devices.Mqtt;
using Basepoint.Formats;
using Basepoint.Modbus.Maps;
using Basepoint.Modbus.Polling;
using Basepoint.Modbus.Wire;
using Basepoint.Model;
using Basepoint.Numerics;
using Basepoint.Runtime;

namespace Basepoint.Modbus;

/// <summary>Makes a plant's lines and devices from its modbus and map keys, and checks them against the fleet.</summary>
internal sealed class Wiring
{
    private readonly PlantConfig config;
    private readonly Fleet fleet;
    private readonly IModbusHost host;
    private readonly ArrayList lines = [];

    /// <summary>Each map's name, and then the map.</summary>
    private readonly ArrayList maps = [];

    /// <exception cref="ConfigException">A key or a map is faulty, or does not suit its resource.</exception>
    public Wiring(PlantConfig config, Fleet fleet, IModbusHost host)
    {
        this.config = config;
        this.fleet = fleet;
        this.host = host;
        for (int resource = OwnMeter.Demand; resource < fleet.ResourceCount; resource++)
        {
            string stem = MeterKeys.Stem(fleet, resource);
            Assignment? key = config.Meters.Find(stem + "modbus");
            if (key != null)
            {
                Attach(resource, stem, key);
            }

            HasDemand |= key != null && resource == OwnMeter.Demand;
            HasAllResources &= resource == OwnMeter.Demand || (key != null && !HasChargeOnMqtt(stem));
        }
    }

    public Line[] Lines => (Line[])lines.ToArray(typeof(Line));

    public bool HasDemand { get; }

    /// <summary>True if nothing of any resource comes through the broker.</summary>
    public bool HasAllResources { get; } = true;

    /// <summary>What a resource is to a map. The demand is a meter, as the grid is.</summary>
    public static ResourceKind UseOf(Fleet fleet, int resource) => resource == OwnMeter.Demand ? ResourceKind.Grid : fleet.KindOf(resource);

    /// <summary>The largest power either way: of a resource, or for the demand of them all.</summary>
    public static double SizeKw(Fleet fleet, int resource) => 1000 * (resource == OwnMeter.Demand ? fleet.SizeMw(0, fleet.ResourceCount) : fleet.SizeMw(resource, resource + 1));

    /// <summary>What a user should know of a map in this use; null if nothing.</summary>
    public static string? Warning(RegisterMap map, ResourceKind use)
    {
        if (use == ResourceKind.Grid || map.IsSunSpec)
        {
            return null;
        }

        WritePoints? writes = map.Writes;
        string warning = (writes?.Setpoint == null ? "; it has no setpoint register, so its setpoints go only to MQTT"
                : writes.Heartbeat == null && writes.RevertTimer == null ? "; it has no heartbeat or revert timer, so its last setpoint would outlive the controller"
                : "")
            + ((writes?.Start ?? writes?.Stop) != null && !map.TellsAutoAndRunning ? "; it is never started or stopped, since its map does not read both running and auto" : "");
        return warning.Length == 0 ? null : "warning:" + warning.Substring(1);
    }

    /// <summary>Why a power cannot be believed, with the likeliest cause.</summary>
    public static string TooLarge(ReadPoint point, double kw, double sizeKw)
    {
        double swappedKw = point.Swapped(kw);
        return Quantity.Name(point.Quantity) + " is " + Show(kw) + ", over twice the rating of " + Show(sizeKw) + "; "
            + (Real.Abs(swappedKw) <= 2 * sizeKw ? "with its two words swapped it would be " + Show(swappedKw) + ", so check wordOrder" : "check the address, the type and the scale");
    }

    private static string Show(double kw) => (Real.Abs(kw) < 1e9 ? NumberText.Rounded(kw) : NumberText.Format(kw)) + " kW";

    private bool HasChargeOnMqtt(string stem) => (config.Meters.Find(stem + "soc.topic") ?? config.Meters.Find(stem + "soc.field")) != null;

    private void Attach(int resource, string stem, Assignment key)
    {
        DeviceAddress address = AddressOf(key);
        Assignment mapKey = config.Meters.Find(stem + "map")!;
        RegisterMap map = MapOf(mapKey);
        ResourceKind use = UseOf(fleet, resource);
        if (use == ResourceKind.Battery && !map.IsSunSpec && !map.Has(Quantity.SocPercent) && !HasChargeOnMqtt(stem))
        {
            throw Fault(mapKey, ": a battery needs socPercent in its map, or " + stem + "soc.topic");
        }

        bool inverts = MeterKeys.Inverts(config.Meters, stem);
        if (inverts && use == ResourceKind.Battery && map.Writes?.Setpoint != null)
        {
            throw Fault(mapKey, ": " + stem + "invert would turn the battery's reading but not its setpoint; give each its sign by its scale in the map");
        }

        DeviceWriter? writer = null;
        if (use != ResourceKind.Grid && (map.IsSunSpec || map.Writes != null))
        {
            writer = new DeviceWriter(1000 * fleet.HighestMw(resource));
            CheckFit(map.Writes, 1000 * fleet.LowestMw(resource), resource, mapKey);
            CheckFit(map.Writes, 1000 * fleet.HighestMw(resource), resource, mapKey);
        }

        var device = new Device(key, address.UnitId, resource, inverts, new DeviceReader(map, use), writer);
        Line line = LineAt(address.Endpoint, key);
        foreach (Device other in line.Devices)
        {
            if (other.UnitId == device.UnitId && other.Reader.Map == map && other.Resource != OwnMeter.Demand)
            {
                throw Fault(key, " is the same device as " + other.Key.Key + ", whose power would count twice");
            }

            // One gateway may hold several resources under one id, but two resources cannot share a setpoint.
            if (other.UnitId == device.UnitId && other.Writer != null && writer != null
                && map.Writes?.Setpoint is Point setpoint && other.Reader.Map.Writes?.Setpoint is Point others && setpoint.Address == others.Address)
            {
                throw Fault(key, " would write to the same register as " + other.Key.Key);
            }
        }

        line.Add(device);
    }

    private void CheckFit(WritePoints? writes, double kw, int resource, Assignment mapKey)
    {
        if (writes?.Setpoint is not Point point)
        {
            return;
        }

        double raw = DeviceWriter.Raw(writes, kw, 1000 * fleet.HighestMw(resource));
        if (!point.Fits(raw))
        {
            throw Fault(mapKey, ": a setpoint of " + Show(kw) + " would be " + NumberText.Rounded(raw) + ", which does not fit the " + Point.TypeNames()[point.Type] + " at " + point.ToString());
        }
    }

    private DeviceAddress AddressOf(Assignment key)
    {
        try
        {
            return new DeviceAddress(key.Value!);
        }
        catch (ArgumentException fault)
        {
            throw Fault(key, " " + fault.Message);
        }
    }

    private RegisterMap MapOf(Assignment key)
    {
        string name = key.Value!;
        int known = maps.IndexOf(name);
        if (known >= 0)
        {
            return (RegisterMap)maps[known + 1]!;
        }

        try
        {
            RegisterMap map = MapReader.Read(host.ReadMap(name) ?? throw Fault(key, ": " + host.NoSuchMap(name)));
            maps.Add(name);
            maps.Add(map);
            return map;
        }
        catch (CaseFormatException fault)
        {
            throw ConfigException.At(name, 0, fault.Message);
        }
    }

    private Line LineAt(Endpoint endpoint, Assignment key)
    {
        for (int index = 0; index < lines.Count; index++)
        {
            var line = (Line)lines[index]!;
            if (line.Endpoint.IsAt(endpoint))
            {
                line.Endpoint.TimeoutMs = endpoint.TimeoutMs > line.Endpoint.TimeoutMs ? endpoint.TimeoutMs : line.Endpoint.TimeoutMs;
                return line.Endpoint.IsSetLike(endpoint) ? line : throw Fault(key, " shares a port with " + line.Devices[0].Key.Key + ", and needs the same scheme, baud, parity and stopBits");
            }
        }

        return (Line)lines[lines.Add(new Line(endpoint))]!;
    }

    private ConfigException Fault(Assignment key, string rest) => ConfigException.At(config.FileName, key.Line, key.Key + rest);
}
