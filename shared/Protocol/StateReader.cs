using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Protocol;

/// <summary>Reads what other controllers say. One thread uses it at a time.</summary>
internal sealed class StateReader
{
    private readonly JsonReader json = new();

    /// <summary>Finds who sent a state; the boot id is -1 if it is not a whole number.</summary>
    /// <returns>False for a payload that is no state.</returns>
    public bool ReadBootId(byte[] payload, int length, out long bootId)
    {
        json.Reset(payload, 0, length);
        bool isFound = false;
        bool goesOn = json.Next() == JsonToken.ObjectStart;
        while (goesOn && json.Next() == JsonToken.Key)
        {
            isFound = json.Is("bootId");
            goesOn = !isFound && json.SkipValue();
        }

        bootId = isFound ? NextWhole() : -1;
        json.Release();
        return isFound;
    }

    /// <summary>The boot id of a standby message, or -1.</summary>
    public long ReadStandby(byte[] payload, int length)
    {
        json.Reset(payload, 0, length);
        return NextWhole();
    }

    private long NextWhole() => json.Next() == JsonToken.Number && json.Number >= 0 && json.Number < 9e18 ? (long)json.Number : -1;

    /// <summary>Copies each setpoint that the state holds for a unit of this fleet, unless it is over twice the unit's capacity.</summary>
    /// <returns>False if there was none.</returns>
    public static bool ReadSetpoints(byte[] payload, int length, Fleet fleet, double[] setpointsMw)
    {
        var json = new JsonReader();
        json.Reset(payload, 0, length);
        json.Next();
        while (json.Next() == JsonToken.Key && !json.Is("units"))
        {
            json.SkipValue();
        }

        bool isAnyRead = false;
        for (bool isList = json.Next() == JsonToken.ArrayStart; isList && json.Next() == JsonToken.ObjectStart;)
        {
            isAnyRead |= ReadUnit(json, fleet, setpointsMw);
        }

        return isAnyRead;
    }

    private static bool ReadUnit(JsonReader json, Fleet fleet, double[] setpointsMw)
    {
        int unit = -1;
        bool isRead = false;
        while (json.Next() == JsonToken.Key)
        {
            bool isId = json.Is("id");
            bool isSetpoint = json.Is("setpointMw");
            JsonToken token = json.Next();
            json.Skip(token);
            if (isId && token == JsonToken.Text)
            {
                unit = SettingKeys.IndexOf(fleet.Ids, json.Text());
            }
            else if (isSetpoint && token == JsonToken.Number && unit >= 0 && Real.Abs(json.Number) <= 2 * Real.Max(fleet.MaxMw[unit], -fleet.MinMw[unit]))
            {
                setpointsMw[unit] = json.Number;
                isRead = true;
            }
        }

        return isRead;
    }
}
