using Basepoint.Formats;
using Basepoint.Horizon.Forecasts;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Protocol;

/// <summary>Reads one forecast message. It is taken whole or not at all.</summary>
/// <param name="fleet">Whose series it may name.</param>
/// <param name="mostValues">How many values all series together may have.</param>
internal sealed class ForecastReader(Fleet fleet, int mostValues)
{
    private const double WeekMinutes = 7 * 24 * 60;

    private readonly JsonReader json = new();
    private readonly JsonReader counter = new();
    private float[]?[] values = new float[0][];
    private byte[] payload = new byte[0];
    private int end;
    private int valueCount;
    private long startMs;
    private double intervalMinutes;
    private bool repeats;
    private string? fault;

    /// <summary>True if the message changed a series that repeats.</summary>
    public bool HasNewTariff { get; private set; }

    /// <summary>Puts a message's series in place of those of the same names. An empty list takes one away.</summary>
    /// <param name="bytes">Holds the message.</param>
    /// <param name="start">Where it starts.</param>
    /// <param name="length">Its size.</param>
    /// <param name="nowMs">Since 1970; 0 if the time is not known.</param>
    /// <param name="given">What is in force.</param>
    /// <returns>Why it was refused, and changed nothing; null if it was not.</returns>
    public string? Read(byte[] bytes, int start, int length, long nowMs, GivenForecasts given)
    {
        int mark = length >= 3 && bytes[start] == 0xEF && bytes[start + 1] == 0xBB && bytes[start + 2] == 0xBF ? 3 : 0;
        payload = bytes;
        end = start + length;
        values = new float[given.Count][];
        json.Reset(bytes, start + mark, length - mark);
        Require(json.Next() == JsonToken.ObjectStart, "it is not a JSON object");
        while (fault == null && json.Next() == JsonToken.Key)
        {
            ReadField(json.Text(), given);
        }

        if (fault == null && json.Next() != JsonToken.End)
        {
            fault = "it is not valid JSON: " + json.Problem;
        }

        Require(startMs > 0, "it has no start");
        Require(intervalMinutes > 0, "it has no intervalMinutes");
        return fault ?? Check(nowMs, given) ?? Put(given);
    }

    private void ReadField(string key, GivenForecasts given)
    {
        JsonToken token = json.Next();
        if (token == JsonToken.Error)
        {
            fault = "it is not valid JSON: " + json.Problem;
        }
        else if (token != JsonToken.ArrayStart && key == "start")
        {
            startMs = token == JsonToken.Text ? IsoTime.Parse(json.Text()) : 0;
            Require(startMs > 0, "start must be a time with its zone, such as 2030-01-31T10:00:00Z");
        }
        else if (token != JsonToken.ArrayStart && key == "intervalMinutes")
        {
            intervalMinutes = json.Number;
            Require(token == JsonToken.Number && intervalMinutes >= 1 && intervalMinutes <= WeekMinutes, "intervalMinutes must be a number from 1 to 10080");
        }
        else if (token != JsonToken.ArrayStart && key == "repeats")
        {
            repeats = token == JsonToken.True;
            Require(repeats || token == JsonToken.False || token == JsonToken.Null, "repeats must be true or false");
        }
        else
        {
            int number = Find(key, given, out double scale);
            if (number >= 0 && Require(token == JsonToken.ArrayStart, Spelling.Quote(key) + " must be a list of numbers") && Require(values[number] == null, Spelling.Quote(key) + " is given twice"))
            {
                ReadSeries(key, number, scale, given);
            }
        }
    }

    /// <summary>A series' number. A power may be named with Kw at its end, or in place of Mw.</summary>
    private int Find(string key, GivenForecasts given, out double scale)
    {
        string[] names = new string[given.Count + 3];
        for (int number = 0; number < given.Count; number++)
        {
            names[number] = given.Name(number);
        }

        scale = 1;
        int found = SettingKeys.IndexOf(names, key);
        for (int number = 0; number < given.Count && found < 0; number++)
        {
            bool isPower = number == GivenForecasts.Load || (number >= GivenForecasts.FirstRenewable && number < given.FirstUnit);
            bool isKw = isPower ? key == names[number] + "Kw" : number >= given.FirstUnit && key == fleet.Ids[(number - given.FirstUnit) / 2] + ".maxKw";
            found = isKw || (isPower && key == names[number] + "Mw") ? number : -1;
            scale = isKw ? 0.001 : 1;
        }

        names[given.Count] = "start";
        names[given.Count + 1] = "intervalMinutes";
        names[given.Count + 2] = "repeats";
        Require(found >= 0, "the plant has no series " + Spelling.Quote(key) + (found < 0 ? Spelling.Hint(key, names) : ""));
        return found;
    }

    private void ReadSeries(string key, int number, double scale, GivenForecasts given)
    {
        int count = CountValues();
        valueCount += count;
        if (!Require(valueCount <= mostValues, TooLarge()))
        {
            return;
        }

        bool isPrice = number == GivenForecasts.ImportPrice || number == GivenForecasts.ExportPrice;
        double most = isPrice ? FleetRules.MaxPrice : Most(number, given);
        float[] series = values[number] = new float[count];
        for (int at = 0; at <= count && fault == null; at++)
        {
            JsonToken token = json.Next();
            double value = json.Number * scale;

            // A renewable may draw a little while it stands.
            double least = isPrice || number == GivenForecasts.Load ? -most : number < given.FirstUnit ? -0.05 * most : 0;
            if (at < count && (token == JsonToken.Null || (token == JsonToken.Number && value >= least && value <= most)))
            {
                series[at] = token == JsonToken.Null ? GivenSeries.None : (float)value;
            }
            else if (token != JsonToken.ArrayEnd)
            {
                fault = token == JsonToken.Error ? "it is not valid JSON: " + json.Problem
                    : "value " + (at + 1).ToString() + " of " + Spelling.Quote(key) + " must be a number from " + NumberText.Rounded(least / scale) + " to " + NumberText.Rounded(most / scale) + ", or null";
            }
        }
    }

    /// <summary>Twice a rating, as for a meter. A forecast in kW that is read as MW is far above it.</summary>
    private double Most(int number, GivenForecasts given)
    {
        if (number >= given.FirstUnit)
        {
            return (number - given.FirstUnit) % 2 == 0 ? 2 * Real.Abs(fleet.MaxMw[(number - given.FirstUnit) / 2]) : 1e6;
        }

        return 2 * (number == GivenForecasts.Load ? fleet.SizeMw(0, fleet.ResourceCount) : fleet.Renewables[number - GivenForecasts.FirstRenewable].MaxMw);
    }

    private int CountValues()
    {
        counter.Reset(payload, json.TokenStart, end - json.TokenStart);
        counter.Next();
        int count = 0;
        for (JsonToken token = counter.Next(); (token == JsonToken.Number || token == JsonToken.Null) && count <= mostValues; token = counter.Next())
        {
            count++;
        }

        return count;
    }

    private string TooLarge() => "the forecasts would hold more than " + mostValues.ToString() + " values, the limit of this controller; send fewer or longer intervals";

    private string? Check(long nowMs, GivenForecasts given)
    {
        int longest = -1;
        int total = given.ValueCount;
        for (int number = 0; number < values.Length; number++)
        {
            if (values[number] is float[] series)
            {
                longest = series.Length > longest ? series.Length : longest;
                total += series.Length - (given.Series[Place(number)] is GivenSeries old ? old.Values.Length : 0);
                if (repeats && series.Length > 0 && WeekMinutes % (series.Length * intervalMinutes) > 1e-6)
                {
                    return Spelling.Quote(given.Name(number)) + " repeats, so it must fill a day or a week, or go into one evenly";
                }
            }
        }

        return longest < 0 ? "it has no series"
            : !repeats && longest > 0 && startMs + (longest * intervalMinutes * SiteClock.MinuteMs) <= nowMs ? "it is stale: its last interval has ended"
            : total > mostValues ? TooLarge() : null;
    }

    private string? Put(GivenForecasts given)
    {
        for (int number = 0; number < values.Length; number++)
        {
            if (values[number] is float[] list)
            {
                GivenSeries? series = list.Length == 0 ? null : new GivenSeries(startMs, (long)(intervalMinutes * SiteClock.MinuteMs), list, repeats);
                GivenSeries? old = given.Series[Place(number)];
                HasNewTariff |= repeats && (series == null ? old != null : !series.IsSameAs(old));
                given.Series[Place(number)] = series;
            }
        }

        return null;
    }

    private int Place(int number) => (2 * number) + (repeats ? 1 : 0);

    private bool Require(bool isValid, string otherwise)
    {
        fault ??= isValid ? null : otherwise;
        return isValid;
    }
}
