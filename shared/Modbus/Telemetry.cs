using Basepoint.Control.Inputs;
using Basepoint.Devices.Mqtt;
using Basepoint.Formats;
using Basepoint.Modbus.Maps;
using Basepoint.Modbus.Polling;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Modbus;

/// <summary>What a device's values mean to the controller.</summary>
internal static class Telemetry
{
    private const int Flags = (1 << Quantity.Running) | (1 << Quantity.Auto) | (1 << Quantity.Fault) | (1 << Quantity.Swing);
    private const int Limits = (1 << Quantity.MinKw) | (1 << Quantity.MaxKw);
    private const int Extras = (1 << Quantity.RunHours) | (1 << Quantity.SocPercent) | (1 << Quantity.AvailableKw);

    /// <summary>Moves a device's reading into the inbox.</summary>
    public static void Deliver(Device device, Inbox inbox, Fleet fleet, bool commandsStarts, Round round)
    {
        DeviceReader reader = device.Reader;
        RegisterMap map = reader.Map;
        double[] values = reader.Values;
        int resource = device.Resource, has = map.Quantities;
        double mw = (device.Inverts ? 0 - values[Quantity.Kw] : values[Quantity.Kw]) / 1000;
        byte mode = (has & Flags) == 0 ? UnitMode.Unstated : ModeOf(has, values, resource < fleet.UnitCount, commandsStarts);
        reader.HasReading = false;
        bool isTaken = resource == OwnMeter.Demand ? inbox.SetDemand(mw, map.Has(Quantity.OtherKw) ? values[Quantity.OtherKw] / 1000 : 0, reader.BeganMs)
            : (has & Limits) == 0 ? inbox.SetTelemetry(resource, mw, mode, reader.BeganMs)
            : inbox.SetTelemetry(resource, mw, mode, LimitMw(reader, Quantity.MinKw), LimitMw(reader, Quantity.MaxKw), Inbox.NotGiven, Inbox.NotGiven, reader.BeganMs);
        isTaken = isTaken && ((has & Extras) == 0 || DeliverExtras(reader, resource, inbox, Wiring.UseOf(fleet, resource)));
        if (!isTaken && reader.Fail(Trouble.OutOfRange, round))
        {
            Trouble.Log(device.Key, Doubt(map, values, Wiring.SizeKw(fleet, resource)) ?? "its limits are impossible", round);
        }
    }

    /// <summary>A set counts as off, and so may be started, only if it is known to be in auto. Where starts are only advised, it need not say.</summary>
    private static byte ModeOf(int has, double[] values, bool isUnit, bool commandsStarts)
    {
        bool tellsRunning = (has & (1 << Quantity.Running)) != 0, tellsAuto = (has & (1 << Quantity.Auto)) != 0;
        bool isAuto = tellsAuto && values[Quantity.Auto] != 0;
        bool isFaulted = (has & (1 << Quantity.Fault)) != 0 && values[Quantity.Fault] != 0;
        if (tellsRunning ? values[Quantity.Running] == 0 : isFaulted)
        {
            return !isUnit || ((isAuto || !(tellsAuto || commandsStarts)) && !isFaulted) ? UnitMode.Off : UnitMode.Fault;
        }

        return isFaulted || (tellsAuto && !isAuto) ? UnitMode.Manual
            : (has & (1 << Quantity.Swing)) != 0 && values[Quantity.Swing] != 0 ? UnitMode.Swing
            : tellsRunning && isAuto ? UnitMode.Auto
            : UnitMode.Unstated;
    }

    /// <summary>Why a value cannot be believed; null if it can.</summary>
    public static string? Doubt(ReadPoint point, double value, double sizeKw) =>
        Quantity.IsFlag(point.Quantity) || point.Quantity == Quantity.SetpointExponent ? null
        : point.Quantity == Quantity.SocPercent ? (value >= -5 && value <= 105 ? null : "socPercent is " + NumberText.Format(value) + "; check the scale")
        : point.Quantity == Quantity.RunHours ? (value >= 0 && value <= 2e7 ? null : "runHours is " + NumberText.Format(value) + "; check the scale and wordOrder")
        : Real.Abs(value) > 2 * sizeKw ? Wiring.TooLarge(point, value, sizeKw)
        : null;

    private static string? Doubt(RegisterMap map, double[] values, double sizeKw)
    {
        string? doubt = null;
        foreach (ReadPoint point in map.Reads)
        {
            doubt ??= Doubt(point, values[point.Quantity], sizeKw);
        }

        return doubt;
    }

    private static double LimitMw(DeviceReader reader, int quantity) => reader.Map.Has(quantity) ? reader.Values[quantity] / 1000 : Inbox.NotGiven;

    private static bool DeliverExtras(DeviceReader reader, int resource, Inbox inbox, ResourceKind use)
    {
        double[] values = reader.Values;
        return use == ResourceKind.Unit ? !reader.Map.Has(Quantity.RunHours) || inbox.SetRunHours(resource, values[Quantity.RunHours])
            : use == ResourceKind.Battery ? !reader.Map.Has(Quantity.SocPercent) || inbox.SetCharge(resource, values[Quantity.SocPercent] / 100, reader.BeganMs)
            : use != ResourceKind.Renewable || !reader.Map.Has(Quantity.AvailableKw) || inbox.SetAvailable(resource, values[Quantity.AvailableKw] / 1000, reader.BeganMs);
    }
}
