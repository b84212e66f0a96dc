using Basepoint.Control.Inputs;
using Basepoint.Formats;
using Basepoint.Model;

namespace Basepoint.Devices.Mqtt;

/// <summary>Reads demand and telemetry, without allocating. One thread uses it at a time.</summary>
internal sealed class MeterReader(bool bareIsKw)
{
    public const int MaxBytes = 1024;

    /// <summary>Why the last message was refused.</summary>
    public string Fault { get; private set; } = "";

    // The fields, as indexes of values and as bits of the mask of those given.
    private const int Output = 0;
    private const int Other = 1;
    private const int Min = 2;
    private const int Max = 3;
    private const int RampUp = 4;
    private const int RampDown = 5;
    private const int Mode = 6;

    /// <summary>What the resource's kind adds: a unit's hours, a battery's charge or a renewable's available power.</summary>
    private const int Reading = 7;
    private const int Unknown = -1;
    private const int LiveLimits = (1 << Min) | (1 << Max) | (1 << RampUp) | (1 << RampDown);

    /// <summary>A message may state a power in both units if they agree to the published precision.</summary>
    private const double AgreementMw = 1e-6;

    private readonly JsonReader json = new();
    private readonly double[] values = new double[Reading + 1];
    private int given;

    /// <returns>False if the message was refused and counted.</returns>
    public bool ReadDemand(byte[] payload, int length, Inbox inbox, long nowMs)
    {
        if (!Read(payload, length, null, 0) || !((given & (1 << Output)) != 0 || Fail("it has no mw or kw")))
        {
            return inbox.Refuse();
        }

        return inbox.SetDemand(values[Output], ValueOr(Other, 0), nowMs) || Fail("a value is over twice the fleet's capacity");
    }

    /// <returns>False if the message was refused and counted.</returns>
    public bool ReadTelemetry(byte[] payload, int length, int unit, Inbox inbox, long nowMs)
    {
        if (!Read(payload, length, inbox, unit))
        {
            return inbox.Refuse();
        }

        byte mode = (given & (1 << Mode)) == 0 ? UnitMode.Unstated : (byte)values[Mode];
        bool hasOutput = (given & (1 << Output)) != 0;
        if (!hasOutput && mode != UnitMode.Off && mode != UnitMode.Fault)
        {
            return Fail("it has no mw or kw") || inbox.Refuse();
        }

        bool hasReading = (given & (1 << Reading)) != 0;
        if (hasReading && !inbox.IsPlausible(unit, values[Reading]))
        {
            return Fail("its charge, available power or run hours cannot be true; a charge is socShare from 0 to 1, or socPercent") || inbox.Refuse();
        }

        const double None = Inbox.NotGiven;
        double outputMw = hasOutput ? values[Output] : 0;
        bool isTaken = (given & LiveLimits) == 0
            ? inbox.SetTelemetry(unit, outputMw, mode, nowMs)
            : inbox.SetTelemetry(unit, outputMw, mode, ValueOr(Min, None), ValueOr(Max, None), ValueOr(RampUp, None), ValueOr(RampDown, None), nowMs);
        if (hasReading && isTaken)
        {
            inbox.Site?.Set(unit, values[Reading], nowMs);
        }

        return isTaken || Fail("a value is over twice the unit's capacity, or its limits are impossible");
    }

    private double ValueOr(int field, double otherwise) => (given & (1 << field)) != 0 ? values[field] : otherwise;

    /// <summary>Reads a resource's message, or without an inbox the demand.</summary>
    private bool Read(byte[] payload, int length, Inbox? inbox, int unit)
    {
        if (length > MaxBytes)
        {
            return Fail("it is larger than the limit of 1 KB");
        }

        if (ReadPlain(payload, length, inbox, unit))
        {
            return true;
        }

        given = 0;
        bool isRead = ReadAnyForm(payload, length, inbox == null, inbox?.Site == null ? ResourceKind.Grid : inbox.KindOf(unit));
        json.Release();
        return isRead;
    }

    /// <summary>Most meters send 12.5, or {"mw":12.5} and perhaps a mode and a reading, without spaces. This reads those in a third of the instructions.</summary>
    private bool ReadPlain(byte[] payload, int end, Inbox? inbox, int unit)
    {
        bool isFramed = end > 7 && payload[0] == '{' && payload[1] == '"' && payload[2] == 'm' && payload[3] == 'w' && payload[4] == '"' && payload[5] == ':' && payload[--end] == '}';
        given = 0;
        int at = ReadPlainNumber(payload, isFramed ? 6 : 0, end, Output);
        if (!isFramed)
        {
            values[Output] /= bareIsKw ? 1000 : 1;
            return at == end;
        }

        while (at >= 0 && at < end && inbox != null)
        {
            at = ReadPlainMember(payload, at, end, inbox, unit);
        }

        return at == end;
    }

    /// <summary>This and the next two return where what they have read ends, or -1 if it is not there.</summary>
    private int ReadPlainMember(byte[] payload, int at, int end, Inbox inbox, int unit)
    {
        int valueAt = (given & (1 << Mode)) == 0 ? Skip(payload, at, end, ",\"mode\":\"") : -1;
        for (byte mode = UnitMode.Auto; valueAt >= 0 && mode <= UnitMode.Fault; mode++)
        {
            int quoteAt = Skip(payload, valueAt, end, UnitMode.Name(mode));
            if (quoteAt >= 0 && payload[quoteAt] == '"')
            {
                Take(Mode, mode);
                return quoteAt + 1;
            }
        }

        ResourceKind kind = inbox.Site == null || (given & (1 << Reading)) != 0 ? ResourceKind.Grid : inbox.KindOf(unit);
        valueAt = kind == ResourceKind.Grid ? -1 : Skip(payload, at, end, kind == ResourceKind.Unit ? ",\"runHours\":" : kind == ResourceKind.Battery ? ",\"socShare\":" : ",\"availableMw\":");
        return valueAt < 0 ? -1 : ReadPlainNumber(payload, valueAt, end, Reading);
    }

    private static int Skip(byte[] payload, int at, int end, string text)
    {
        int length = text.Length;
        if (at + length > end)
        {
            return -1;
        }

        for (int place = 0; place < length; place++)
        {
            if (payload[at++] != text[place])
            {
                return -1;
            }
        }

        return at;
    }

    /// <summary>Reads at most 15 digits. Those and their power of ten are exact as doubles, so one division gives the same number as the full parser.</summary>
    private int ReadPlainNumber(byte[] payload, int from, int end, int field)
    {
        int start = from < end && payload[from] == '-' ? from + 1 : from;
        int last = end - start > 15 ? start + 15 : end;
        int at = start, digit;
        double digits = 0;
        for (; at < last && (digit = payload[at] - '0') >= 0 && digit <= 9; at++)
        {
            digits = (digits * 10) + digit;
        }

        if (at == start || (payload[start] == '0' && at > start + 1))
        {
            return -1;
        }

        if (at < last && payload[at] == '.')
        {
            double scale = 1;
            for (at++; at < last && (digit = payload[at] - '0') >= 0 && digit <= 9; at++)
            {
                digits = (digits * 10) + digit;
                scale *= 10;
            }

            digits /= scale;
            at = scale == 1 ? -1 : at;
        }

        values[field] = start == from ? digits : -digits;
        given |= 1 << field;
        return at;
    }

    private bool ReadAnyForm(byte[] payload, int length, bool isDemand, ResourceKind kind)
    {
        json.ResetToMessage(payload, length);
        JsonToken token = json.Next();
        if (token == JsonToken.Number)
        {
            Take(Output, bareIsKw ? json.Number / 1000 : json.Number);
        }
        else if (token != JsonToken.ObjectStart)
        {
            return Fail("it is neither a number nor a JSON object");
        }

        while (token == JsonToken.ObjectStart && json.Next() == JsonToken.Key)
        {
            if (!ReadField(isDemand, kind))
            {
                return false;
            }
        }

        return json.Next() == JsonToken.End || Fail("it is not valid JSON");
    }

    private bool ReadField(bool isDemand, ResourceKind kind)
    {
        int field = FieldOfKey(isDemand, kind, out bool isKw);
        bool isPercent = field == Unknown && kind == ResourceKind.Battery && json.Is("socPercent");
        field = isPercent ? Reading : field;
        if (field == Unknown)
        {
            return json.SkipValue() || Fail("it is not valid JSON");
        }

        JsonToken token = json.Next();
        if (token == JsonToken.Null)
        {
            return true;
        }

        if (field != Mode)
        {
            double divisor = isKw ? 1000 : isPercent ? 100 : 1;
            return token == JsonToken.Number || json.IsNumber(token) ? Take(field, json.Number / divisor) : Fail("a power or ramp is not a number");
        }

        for (byte mode = UnitMode.Auto; token == JsonToken.Text && mode <= UnitMode.Fault; mode++)
        {
            if (json.Is(UnitMode.Name(mode)))
            {
                return Take(Mode, mode);
            }
        }

        return Fail("its mode is not auto, manual, swing, off or fault");
    }

    private int FieldOfKey(bool isDemand, ResourceKind kind, out bool isKw)
    {
        if (IsKey("mw", "kw", out isKw))
        {
            return Output;
        }

        if (isDemand)
        {
            return IsKey("otherMw", "otherKw", out isKw) ? Other : Unknown;
        }

        return json.Is("mode") ? Mode
            : IsReadingOf(kind, out isKw) ? Reading
            : IsKey("minMw", "minKw", out isKw) ? Min
            : IsKey("maxMw", "maxKw", out isKw) ? Max
            : IsKey("rampUpMwPerH", "rampUpKwPerH", out isKw) ? RampUp
            : IsKey("rampDownMwPerH", "rampDownKwPerH", out isKw) ? RampDown
            : Unknown;
    }

    private bool IsReadingOf(ResourceKind kind, out bool isKw)
    {
        isKw = false;
        return kind == ResourceKind.Unit ? json.Is("runHours")
            : kind == ResourceKind.Battery ? json.Is("socShare")
            : kind == ResourceKind.Renewable && IsKey("availableMw", "availableKw", out isKw);
    }

    private bool IsKey(string inMw, string inKw, out bool isKw)
    {
        isKw = false;
        return json.Is(inMw) || (isKw = json.Is(inKw));
    }

    private bool Take(int field, double value)
    {
        if ((given & (1 << field)) != 0)
        {
            return (value <= values[field] + AgreementMw && value >= values[field] - AgreementMw) || Fail("it gives two values for one field");
        }

        given |= 1 << field;
        values[field] = value;
        return true;
    }

    private bool Fail(string cause)
    {
        Fault = cause;
        return false;
    }
}
