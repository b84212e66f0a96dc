using System;
using Basepoint.Formats;

namespace Basepoint.Protocol;

/// <summary>A unit's setpoint, put together from text that the state already holds: printing a number costs the device 150 instructions.</summary>
internal sealed class SetpointMessage
{
    public readonly JsonWriter Json = new(SharedEndAt + 64);

    private const string Opening = "{\"mw\":";

    /// <summary>Where the end that a cycle's setpoints share is kept in the buffer, past the longest three numbers.</summary>
    private const int SharedEndAt = 96;

    private readonly Form sharedEnd;

    /// <summary>Null unless setpoints carry kW too.</summary>
    private readonly Form? kw;
    private int sharedEndLength;

    public SetpointMessage(bool carriesKw)
    {
        sharedEnd = new Form(Json, ",\"cycle\":#,\"validForS\":");
        kw = carriesKw ? new Form(Json, ",\"kw\":") : null;
        Json.Raw(Opening);
    }

    /// <summary>Comes before each cycle's first <see cref="Write"/>.</summary>
    public void Begin(long cycle, double validForS)
    {
        Json.Length = SharedEndAt;
        sharedEnd.Integer(cycle);
        sharedEnd.Number(true, validForS);
        Json.Byte('}');
        sharedEndLength = Json.Length - SharedEndAt;
    }

    /// <param name="state">This cycle's state, already written.</param>
    /// <param name="unit">A unit that has a setpoint.</param>
    /// <param name="setpointMw">That setpoint.</param>
    public void Write(StateMessage state, int unit, double setpointMw)
    {
        JsonWriter json = Json;
        int length = state.SetpointLength[unit];
        Array.Copy(state.Json.Bytes, state.SetpointAt[unit], json.Bytes, Opening.Length, length);
        json.Length = Opening.Length + length;
        if (kw != null)
        {
            kw.Number(true, setpointMw * 1000);
        }

        Array.Copy(json.Bytes, SharedEndAt, json.Bytes, json.Length, sharedEndLength);
        json.Length += sharedEndLength;
    }
}
