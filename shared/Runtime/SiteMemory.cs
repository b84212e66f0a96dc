using System;
using Basepoint.Control.Resources;
using Basepoint.Formats;
using Basepoint.Horizon.Forecasts;
using Basepoint.Horizon.Live;
using Basepoint.Model;

namespace Basepoint.Runtime;

/// <summary>
/// What a site has learned and its tariffs, as one JSON object of lists of numbers. Lists go by the resources' ids, so a changed
/// fleet keeps what still applies, and an unknown list is passed over.
/// </summary>
internal sealed class SiteMemory(Fleet fleet, SiteDispatch site, SiteHorizon horizon, GivenForecasts given)
{
    private const string Tariff = "tariff ";

    /// <summary>The number that orders the copies of a record; -1 if it is not one.</summary>
    public static long SequenceOf(byte[]? record)
    {
        var json = new JsonReader();
        json.Reset(record ?? new byte[0], record == null ? 0 : Records.HeaderBytes, record == null ? 0 : record.Length - Records.HeaderBytes);
        return json.Next() == JsonToken.ObjectStart && json.Next() == JsonToken.Key && json.Next() == JsonToken.Number ? (long)json.Number : -1;
    }

    public JsonWriter Write(long sequence)
    {
        Forecaster forecaster = horizon.Forecaster;
        JsonWriter json = Records.Begin(1024);
        json.Raw("{\"sequence\":");
        json.Integer(sequence);
        Put(json, "clock", [forecaster.Clock.NowMs, forecaster.Clock.IsInPhase ? 1 : 0], null);
        for (int power = 0; power < forecaster.Usual.Length; power++)
        {
            Put(json, "usual " + PowerName(power), new double[0], forecaster.Usual[power].MeanMw);
            Put(json, "days " + PowerName(power), new double[0], forecaster.Usual[power].Days);
        }

        for (int unit = 0; unit < fleet.UnitCount; unit++)
        {
            Put(json, "unit " + fleet.Ids[unit], [site.RunHours[unit], site.IsLockedOut[unit] ? 1 : 0, site.HasFailedStart[unit] ? 1 : 0], null);
        }

        if (horizon.Grid is GridGuide grid)
        {
            Put(json, "peak", [grid.Meter.HighestMw, grid.Meter.Month, grid.Meter.IsFirstPeriod ? 1 : 0], null);
            Put(json, "peak worst", [fleet.Grid!.MaxImportMw], grid.History?.WorstMwh);
            Put(json, "peak premiums", [fleet.Grid.MaxImportMw], grid.History?.Premiums);
        }

        for (int number = 0; number < given.Count; number++)
        {
            if (given.Series[(2 * number) + 1] is GivenSeries tariff)
            {
                Put(json, Tariff + given.Name(number), [tariff.StartMs, tariff.StepMs], tariff.Values);
            }
        }

        json.Raw("}\n");
        return json;
    }

    /// <summary>Takes up a record whose checksum is good.</summary>
    public void Read(byte[] record, int length)
    {
        var json = new JsonReader();
        json.Reset(record, Records.HeaderBytes, length - Records.HeaderBytes);
        json.Next();
        double[] list = new double[64];
        while (json.Next() == JsonToken.Key)
        {
            string name = json.Text();
            int count = 0;
            for (bool isList = json.Next() == JsonToken.ArrayStart; isList && json.Next() == JsonToken.Number; list[count++] = json.Number)
            {
                if (count == list.Length)
                {
                    double[] longer = new double[2 * count];
                    Array.Copy(list, longer, count);
                    list = longer;
                }
            }

            Take(name, list, count);
        }
    }

    private static void Put(JsonWriter json, string name, double[] head, float[]? rest)
    {
        json.Raw(",\n");
        json.Text(name);
        json.Raw(":[");
        for (int at = 0; at < head.Length + (rest == null ? 0 : rest.Length); at++)
        {
            json.Raw(at == 0 ? "" : ",");
            double value = at < head.Length ? head[at] : rest![at - head.Length];
            if (value == GivenSeries.None)
            {
                json.Raw("1e30");
            }
            else
            {
                json.Number(value);
            }
        }

        json.Byte(']');
    }

    private static void Fill(float[]? values, double[] list, int first, int count)
    {
        for (int at = 0; values != null && count - first == values.Length && at < values.Length; at++)
        {
            values[at] = (float)list[first + at];
        }
    }

    private string PowerName(int power) => power == 0 ? "" : fleet.ResourceId(fleet.FirstRenewable + power - 1);

    private void Take(string name, double[] list, int count)
    {
        Forecaster forecaster = horizon.Forecaster;
        if (name == "clock" && count == 2)
        {
            forecaster.Clock.Resume((long)list[0], list[1] != 0);
        }

        for (int power = 0; power < forecaster.Usual.Length; power++)
        {
            UsualDay usual = forecaster.Usual[power];
            Fill(name == "usual " + PowerName(power) ? usual.MeanMw : name == "days " + PowerName(power) ? usual.Days : null, list, 0, count);
        }

        for (int unit = 0; unit < fleet.UnitCount && count == 3; unit++)
        {
            if (name == "unit " + fleet.Ids[unit])
            {
                site.RunHours[unit] = list[0] > fleet.Details(unit).RunHours ? list[0] : fleet.Details(unit).RunHours;
                site.IsLockedOut[unit] = list[1] != 0;
                site.HasFailedStart[unit] = list[2] != 0;
            }
        }

        TakePeak(name, list, count);
        for (int number = 0; number < given.Count && count > 2 && list[1] >= 1; number++)
        {
            if (name == Tariff + given.Name(number))
            {
                float[] values = new float[count - 2];
                Fill(values, list, 2, count);
                given.Series[(2 * number) + 1] = new GivenSeries((long)list[0], (long)list[1], values, repeats: true);
            }
        }
    }

    private void TakePeak(string name, double[] list, int count)
    {
        if (horizon.Grid is not GridGuide grid || count < 3)
        {
            return;
        }

        if (name == "peak")
        {
            grid.Meter.HighestMw = list[0];
            grid.Meter.Month = (int)list[1];
            grid.Meter.IsFirstPeriod = list[2] != 0;
        }
        else if (Numerics.Real.Abs(list[0] - fleet.Grid!.MaxImportMw) < 1e-6)
        {
            // The levels are shares of the connection's size.
            Fill(name == "peak worst" ? grid.History?.WorstMwh : name == "peak premiums" ? grid.History?.Premiums : null, list, 1, count);
        }
    }
}
