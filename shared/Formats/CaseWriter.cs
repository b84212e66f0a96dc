using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Formats;

/// <summary>Writes a fleet as a case that reads back to the same numbers. What has its default is left out.</summary>
internal sealed class CaseWriter
{
    private readonly Fleet fleet;
    private readonly JsonWriter json;
    private readonly bool indented;

    /// <summary>True until the innermost open object or list has a member.</summary>
    private bool empty = true;

    private CaseWriter(Fleet fleet, JsonWriter json, bool indented)
    {
        this.fleet = fleet;
        this.json = json;
        this.indented = indented;
    }

    /// <param name="fleet">The fleet.</param>
    /// <param name="indented">True for a file, with a line for each unit, fuel and row of B; false for a message.</param>
    public static byte[] Write(Fleet fleet, bool indented)
    {
        var json = new JsonWriter(256 + (200 * fleet.UnitCount));
        new CaseWriter(fleet, json, indented).WriteCase();
        return json.ToArray();
    }

    /// <summary>Appends the case to a message, without spaces.</summary>
    public static void Write(Fleet fleet, JsonWriter json) => new CaseWriter(fleet, json, false).WriteCase();

    private void WriteCase()
    {
        Open('{');
        Number("format", CaseReader.Format, 0, 1);
        Text("name", fleet.Name, 1);
        Text("source", fleet.Source, 1);
        Text("currency", fleet.Currency, 1);
        Text("emissionUnit", fleet.EmissionUnit, 1);
        Number("demandMw", fleet.HasDemand ? fleet.DemandMw : Real.Huge, Real.Huge, 1);
        Number("reserveMw", fleet.ReserveMw, 0, 1);
        Number("intervalMinutes", fleet.IntervalMinutes, 60, 1);
        Key("units", 1);
        Open('[');
        for (int unit = 0; unit < fleet.UnitCount; unit++)
        {
            WriteUnit(unit);
        }

        NewLine(1);
        Close(']');
        if (fleet.Losses != null)
        {
            WriteLosses(fleet.Losses);
        }

        if (fleet.ProfileMw != null)
        {
            Key("profileMw", 1);
            List(fleet.ProfileMw, 0, fleet.ProfileMw.Length);
        }

        NewLine(0);
        Close('}');
        NewLine(0);
    }

    private void WriteUnit(int unit)
    {
        Item(2);
        Open('{');
        Text("id", fleet.Ids[unit], 0);
        Number("bus", fleet.Bus == null ? 0 : fleet.Bus[unit], 0, 0);
        Number("minMw", fleet.MinMw[unit], Real.Huge, 0);
        Number("maxMw", fleet.MaxMw[unit], Real.Huge, 0);
        Number("initialMw", fleet.HasInitial[unit] ? fleet.InitialMw[unit] : Real.Huge, Real.Huge, 0);
        Number("rampUpMwPerH", fleet.RampUpMwPerH[unit], Real.Huge, 0);
        Number("rampDownMwPerH", fleet.RampDownMwPerH[unit], Real.Huge, 0);
        Number("maxReserveMw", fleet.MaxReserveMw[unit], Real.Huge, 0);
        if (fleet.MayStop[unit])
        {
            Key("mayStop", 0);
            json.Raw("true");
        }

        Number("startCost", fleet.StartCost == null ? 0 : fleet.StartCost[unit], 0, 0);
        Number("minRunMinutes", fleet.MinRunMinutes == null ? 0 : fleet.MinRunMinutes[unit], 0, 0);
        Number("minRestMinutes", fleet.MinRestMinutes == null ? 0 : fleet.MinRestMinutes[unit], 0, 0);
        WriteZones(fleet.Zones, unit);
        Key("fuels", 3);
        Open('[');
        for (int fuel = fleet.Fuels.Start[unit]; fuel < fleet.Fuels.Start[unit + 1]; fuel++)
        {
            WriteFuel(fleet.Fuels, fuel);
        }

        Close(']');
        Close('}');
    }

    private void WriteZones(Zones zones, int unit)
    {
        if (zones.Start[unit] == zones.Start[unit + 1])
        {
            return;
        }

        Key("zonesMw", 3);
        Open('[');
        for (int zone = zones.Start[unit]; zone < zones.Start[unit + 1]; zone++)
        {
            Item(0);
            List([zones.FromMw[zone], zones.ToMw[zone]], 0, 2);
        }

        Close(']');
    }

    private void WriteFuel(Fuels fuels, int fuel)
    {
        Item(4);
        Open('{');
        Text("name", fuels.Names?[fuel], 0);
        Number("fromMw", fuels.FromMw[fuel], Real.Huge, 0);
        Number("toMw", fuels.ToMw[fuel], Real.Huge, 0);
        Key("cost", 0);
        Open('{');
        Number("c0", fuels.C0[fuel], 0, 0);
        Number("c1", fuels.C1[fuel], 0, 0);
        Number("c2", fuels.C2[fuel], 0, 0);
        Number("c3", fuels.C3[fuel], 0, 0);
        Number("valveAmplitude", fuels.ValveAmplitude[fuel], 0, 0);
        Number("valveFrequency", fuels.ValveFrequency[fuel], 0, 0);
        Number("valveOriginMw", fuels.ValveOriginMw[fuel], fuels.FromMw[fuel], 0);
        Close('}');
        if (fuels.Pollutants.Length > 0)
        {
            WriteEmissions(fuels, fuel);
        }

        Close('}');
    }

    /// <summary>Names every pollutant, even with an empty curve, so that they keep their order.</summary>
    private void WriteEmissions(Fuels fuels, int fuel)
    {
        string[] keys = FuelReader.EmissionKeys();
        int at = fuel * fuels.Pollutants.Length * Fuels.EmissionTerms;
        Key("emissions", 5);
        Open('{');
        foreach (string pollutant in fuels.Pollutants)
        {
            Key(pollutant, 0);
            Open('{');
            foreach (string key in keys)
            {
                Number(key, fuels.Emissions[at++], 0, 0);
            }

            Close('}');
        }

        Close('}');
    }

    private void WriteLosses(Losses losses)
    {
        int size = fleet.UnitCount;
        Key("losses", 1);
        Open('{');
        Key("b", 2);
        Open('[');
        double[] entries = new double[size];
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < size; column++)
            {
                entries[column] = losses.B(row, column);
            }

            Item(3);
            List(entries, 0, size);
        }

        Close(']');
        Key("b0", 2);
        List(losses.B0, 0, size);
        Number("b00", losses.B00, 0, 2);
        NewLine(1);
        Close('}');
    }

    private void List(double[] values, int start, int count)
    {
        Open('[');
        for (int at = start; at < start + count; at++)
        {
            Item(0);
            json.Exact(values[at]);
        }

        Close(']');
    }

    private void Number(string key, double value, double leftOut, int indent)
    {
        if (value != leftOut)
        {
            Key(key, indent);
            json.Exact(value);
        }
    }

    private void Text(string key, string? value, int indent)
    {
        if (value != null)
        {
            Key(key, indent);
            json.Text(value);
        }
    }

    private void Key(string key, int indent)
    {
        Item(indent);
        json.Text(key);
        json.Raw(indented ? ": " : ":");
    }

    /// <summary>Starts a member on a new line with this indent, or with 0 on the same line.</summary>
    private void Item(int indent)
    {
        json.Raw(empty ? "" : indented && indent == 0 ? ", " : ",");
        empty = false;
        if (indent > 0)
        {
            NewLine(indent);
        }
    }

    private void NewLine(int indent)
    {
        for (int step = 0; indented && step <= indent; step++)
        {
            json.Raw(step == 0 ? "\n" : "  ");
        }
    }

    private void Open(char bracket)
    {
        json.Byte(bracket);
        empty = true;
    }

    private void Close(char bracket)
    {
        json.Byte(bracket);
        empty = false;
    }
}
