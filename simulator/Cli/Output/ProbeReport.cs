using System.Globalization;
using System.Text.Json;
using Basepoint.Cli.Frame;
using Basepoint.Formats;
using Basepoint.Modbus.Maps;
using Basepoint.Modbus.Wire;
using Basepoint.Plant.Modbus;

namespace Basepoint.Cli.Output;

/// <summary>Each device's raw registers beside their meaning.</summary>
internal sealed class ProbeReport(ProbedDevice[] devices)
{
    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartArray("devices");
        foreach (ProbedDevice device in devices)
        {
            json.WriteStartObject();
            json.WriteString("name", device.Name);
            json.WriteString("modbus", device.Address);
            json.WriteString("map", device.Map);
            json.WriteBoolean("ok", device.IsSound);
            json.WriteString("fault", device.Fault);
            json.WriteString("warning", device.Warning);
            json.WriteStartArray("points");
            Array.ForEach(device.Points, point => WritePoint(json, point));
            json.WriteEndArray();
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public void Print(Invocation run)
    {
        foreach (ProbedDevice device in devices)
        {
            run.Out.WriteLine(Show.Text($"{device.Name} at {device.Address}, by the map {device.Map}"));
            foreach (ProbedPoint point in device.Points)
            {
                string raw = string.Join(' ', point.Raw.Select(word => word.ToString(point.Point.HoldsBits ? "D" : "X4", CultureInfo.InvariantCulture)));
                run.Out.WriteLine($"  {Quantity.Name(point.Point.Quantity),-12} {Place(point.Point),-28} {raw,-15} {Meaning(point)}".TrimEnd());
                PrintNote(run, "    fault: ", point.Fault);
            }

            PrintNote(run, "  fault: ", device.Fault);
            PrintNote(run, "  ", device.Warning);
            run.Out.WriteLine();
        }

        run.Out.WriteLine($"{devices.Count(device => device.IsSound)} of {devices.Length} devices read without a fault. Registers are in hexadecimal. Nothing was written.");
    }

    private static void PrintNote(Invocation run, string lead, string? note)
    {
        if (note is not null)
        {
            run.Out.WriteLine(Show.Text(lead + note));
        }
    }

    private static string Place(ReadPoint point) =>
        point + (point.HoldsBits ? "" : point.Bit >= 0 ? $", bit {point.Bit}" : ", " + Point.TypeNames()[point.Type]) + (point.ScaleAddress >= 0 ? $", SF {point.ScaleAddress}" : "");

    private static string Meaning(ProbedPoint point) => point.Value is not { } value ? ""
        : Quantity.IsFlag(point.Point.Quantity) ? (value != 0 ? "yes" : "no")
        : (Math.Abs(value) < 1e9 ? NumberText.Rounded(value) : NumberText.Format(value))
            + point.Point.Quantity switch { Quantity.RunHours => " h", Quantity.SocPercent => " %", Quantity.SetpointExponent => "", _ => " kW" };

    private static void WritePoint(Utf8JsonWriter json, ProbedPoint point)
    {
        json.WriteStartObject();
        json.WriteString("name", Quantity.Name(point.Point.Quantity));
        json.WriteString("table", Stretch.TableNames()[point.Point.Table - 1]);
        json.WriteNumber("address", point.Point.Address);
        json.WriteNumbers("raw", point.Raw.Select(word => (double)word));
        json.WriteNumberOrNull("value", point.Value);
        json.WriteString("fault", point.Fault);
        json.WriteEndObject();
    }
}
