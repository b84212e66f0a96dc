using Basepoint.Formats;
using Basepoint.Modbus;
using Basepoint.Modbus.Maps;
using Basepoint.Modbus.Polling;
using Basepoint.Modbus.Wire;
using Basepoint.Model;
using Basepoint.Runtime;

namespace Basepoint.Plant.Modbus;

/// <summary>One point as it was read.</summary>
/// <param name="Point">Where it is.</param>
/// <param name="Raw">Its registers, and then its scale factor's; empty if they were refused.</param>
/// <param name="Value">Null for no reading.</param>
/// <param name="Fault">What is wrong with it, with a hint; null if nothing seems to be.</param>
internal sealed record ProbedPoint(ReadPoint Point, int[] Raw, double? Value, string? Fault);

/// <summary>One device as it was read. Its fault is one that ended the reading.</summary>
internal sealed record ProbedDevice(string Name, string Address, string Map, ProbedPoint[] Points, string? Warning, string? Fault)
{
    public bool IsSound => Fault is null && Points.All(point => point.Fault is null);
}

/// <summary>Reads each of a plant's devices once, point by point, so that a fault is known to be one point's.</summary>
internal sealed class Probe(ProbeLine line, Device device, Fleet fleet)
{
    private readonly double sizeKw = Wiring.SizeKw(fleet, device.Resource);

    /// <summary>Why the device cannot be read further.</summary>
    private string? fault;

    /// <exception cref="ConfigException">A key or a map is faulty.</exception>
    public static ProbedDevice[] Run(PlantConfig config, Fleet fleet, IModbusHost host)
    {
        List<(int Line, ProbedDevice Device)> ReadLine(Line wired)
        {
            using var line = new ProbeLine(wired.Endpoint, host, wired.Devices.Max(device => device.Reader.Map.ConnectPauseMs));
            return [.. wired.Devices.Select(device => (device.Key.Line, new Probe(line, device, fleet).Read(config)))];
        }

        Task<List<(int Line, ProbedDevice Device)>>[] lines =
            [.. new Wiring(config, fleet, host).Lines.Select(wired => Task.Factory.StartNew(() => ReadLine(wired), default, TaskCreationOptions.LongRunning, TaskScheduler.Default))];
        return [.. lines.SelectMany(line => line.GetAwaiter().GetResult()).OrderBy(entry => entry.Line).Select(entry => entry.Device)];
    }

    private static int[] RawOf(ReadPoint point, byte[] values)
    {
        int Register(int address) => (values[2 * (address - point.First)] << 8) | values[(2 * (address - point.First)) + 1];
        return point.HoldsBits ? [values[0] & 1] : [.. Enumerable.Range(point.Address, point.Count).Append(point.ScaleAddress).Where(address => address >= 0).Select(Register)];
    }

    private ProbedDevice Read(PlantConfig config)
    {
        string stem = MeterKeys.Stem(device.Key.Key);
        ResourceKind use = Wiring.UseOf(fleet, device.Resource);
        RegisterMap? map = device.Reader.Map.IsSunSpec ? Discover(use) : device.Reader.Map;
        ProbedPoint[] points = [.. (map?.Reads ?? []).OrderBy(point => point.Quantity).Select(point => fault is null ? Read(point) : null).OfType<ProbedPoint>()];
        return new ProbedDevice(stem.TrimEnd('.'), device.Key.Value!, config.Meters.Find(stem + "map")!.Value!, points, map is null ? null : Wiring.Warning(map, use), fault);
    }

    private RegisterMap? Discover(ResourceKind use)
    {
        var finder = new SunSpecFinder();
        string? silence = null;
        while (finder.Next is { } asked)
        {
            ProbeReply reply = line.Read(device.UnitId, asked);
            if (reply.Values is { } values)
            {
                finder.Take(values, 0);
                continue;
            }

            silence ??= reply.Refusal is not { } code ? reply.Fault : Refusal.IsOfAddress(code) ? null : Refusal.Explain(code, asked);
            finder.Pass();
        }

        RegisterMap? map = finder.ToMap(use);
        fault = map is null ? silence ?? SunSpecFinder.NothingFound : null;
        return map;
    }

    private ProbedPoint? Read(ReadPoint point)
    {
        var asked = new Stretch(point.Table, point.First, point.End - point.First);
        ProbeReply reply = line.Read(device.UnitId, asked);
        if (reply.Values is { } values)
        {
            double value = point.Decode(values, 0, point.First);
            return value == ReadPoint.NoValue
                ? new ProbedPoint(point, RawOf(point, values), null, "the device says that it has no value" + SwapHint(point, values, value))
                : new ProbedPoint(point, RawOf(point, values), device.Inverts && point.Quantity == Quantity.Kw ? 0 - value : value, Doubt(point, values, value));
        }

        if (reply.Refusal is { } code && !Refusal.IsPassing(code))
        {
            return new ProbedPoint(point, [], null, Refusal.Explain(code, asked) + Nearby(asked));
        }

        fault = reply.Fault ?? Refusal.Explain(reply.Refusal!.Value, asked);
        return null;
    }

    private string? Doubt(ReadPoint point, byte[] values, double value) =>
        Telemetry.Doubt(point, value, sizeKw) ?? (SwapHint(point, values, value) is { Length: > 0 } hint ? "it is all but 0" + hint : null);

    /// <summary>A float with its words swapped is as often tiny, or no number, as it is huge.</summary>
    private string SwapHint(ReadPoint point, byte[] values, double value)
    {
        if (point is not { Type: Point.F32, Count: 2, ScaleAddress: < 0, Quantity: Quantity.Kw } || (value != ReadPoint.NoValue && Math.Abs(value) > 1e-9 * sizeKw))
        {
            return "";
        }

        double swapped = point.Decode([values[2], values[3], values[0], values[1]], 0, point.First);
        return Math.Abs(swapped) > 1e-6 * sizeKw && Math.Abs(swapped) <= 2 * sizeKw ? $"; with its two words swapped it would be {NumberText.Rounded(swapped)} kW, so check wordOrder" : "";
    }

    /// <summary>Tries what a manual may have meant.</summary>
    private string Nearby(Stretch asked)
    {
        int otherTable = asked.Table + (asked.Table % 2 == 0 ? -1 : 1);
        (int Table, int Address)[] guesses = [(asked.Table, Refusal.FromManualsNumber(asked.Address)), (asked.Table, asked.Address - 1), (otherTable, asked.Address)];
        Stretch? answered = guesses.Where(guess => guess.Address >= 0).Select(guess => new Stretch(guess.Table, guess.Address, asked.Count))
            .FirstOrDefault(guess => line.Read(device.UnitId, guess).Values is not null);
        return answered is null ? "" : $". It does answer for {answered}";
    }
}
