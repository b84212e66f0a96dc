using Basepoint.Formats;

namespace Basepoint.Devices.Mqtt;

/// <summary>Finds the number at a path such as emeters.0.power in a message, without allocating. One thread uses it at a time.</summary>
internal sealed class FieldFinder
{
    /// <summary>The number that was found.</summary>
    public double Value;

    private readonly JsonReader json = new();
    private FieldState state;

    /// <param name="payload">A JSON message.</param>
    /// <param name="length">Its length.</param>
    /// <param name="path">In UTF-8; empty for a message that is only the number.</param>
    public FieldState Find(byte[] payload, int length, byte[] path)
    {
        state = FieldState.Absent;
        json.ResetToMessage(payload, length);
        bool isJson = Enter(payload, path, 0) && json.Next() == JsonToken.End;
        json.Release();
        return isJson ? state : FieldState.NotJson;
    }

    /// <summary>Reads the next value, which the path leads into from this place on.</summary>
    /// <returns>False if the JSON is broken.</returns>
    private bool Enter(byte[] payload, byte[] path, int pathAt) => Enter(json.Next(), payload, path, pathAt);

    private bool Enter(JsonToken token, byte[] payload, byte[] path, int pathAt)
    {
        if (pathAt >= path.Length)
        {
            state = json.IsNumber(token) ? FieldState.Found : token == JsonToken.Null ? FieldState.Absent : FieldState.NotANumber;
            Value = json.Number;
            return json.Skip(token);
        }

        return token == JsonToken.ObjectStart ? EnterObject(payload, path, pathAt) : token == JsonToken.ArrayStart ? EnterList(payload, path, pathAt) : token != JsonToken.Error;
    }

    private bool EnterObject(byte[] payload, byte[] path, int pathAt)
    {
        JsonToken token;
        while ((token = json.Next()) == JsonToken.Key)
        {
            int restAt = AfterKey(payload, path, pathAt);
            if (!(restAt < 0 ? json.SkipValue() : Enter(payload, path, restAt)))
            {
                return false;
            }
        }

        return token == JsonToken.ObjectEnd;
    }

    private bool EnterList(byte[] payload, byte[] path, int pathAt)
    {
        int wanted = 0;
        for (; pathAt < path.Length && path[pathAt] != '.'; pathAt++)
        {
            int digit = path[pathAt] - '0';
            wanted = digit >= 0 && digit <= 9 && wanted >= 0 && wanted < OwnPayloads.MaxBytes ? (wanted * 10) + digit : -1;
        }

        JsonToken token;
        for (int index = 0; (token = json.Next()) != JsonToken.ArrayEnd; index++)
        {
            if (!(index == wanted ? Enter(token, payload, path, pathAt + 1) : json.Skip(token)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Where the path goes on after the key just read, or -1 if it does not start with it. A key may hold dots itself, as OBIS codes do.</summary>
    private int AfterKey(byte[] payload, byte[] path, int pathAt)
    {
        for (int at = json.TokenStart + 1; payload[at] != '"';)
        {
            if (pathAt == path.Length
                || (payload[at] == '\\' ? JsonText.Read(payload, ref at, json.Position) != Utf8.Read(path, ref pathAt, path.Length) : payload[at++] != path[pathAt++]))
            {
                return -1;
            }
        }

        return pathAt == path.Length || path[pathAt] == '.' ? pathAt + 1 : -1;
    }
}

internal enum FieldState
{
    Found,

    /// <summary>The message lacks the field, or has null there.</summary>
    Absent,
    NotANumber,
    NotJson,
}
