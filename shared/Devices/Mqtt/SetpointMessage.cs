using Basepoint.Formats;

namespace Basepoint.Devices.Mqtt;

/// <summary>A unit's setpoint. Printing a number costs the device 150 instructions, so the end that a cycle's setpoints share is printed once.</summary>
internal sealed class SetpointMessage
{
    public readonly JsonWriter Json = new(160);

    private readonly JsonWriter sharedEnd = new(72);
    private readonly Form end;
    private readonly Form start;
    private readonly bool carriesKw;

    public SetpointMessage(bool carriesKw)
    {
        this.carriesKw = carriesKw;
        start = new Form(Json, carriesKw ? "{\"mw\":#,\"targetMw\":#,\"kw\":" : "{\"mw\":#,\"targetMw\":");
        end = new Form(sharedEnd, ",\"cycle\":#,\"validForS\":");
    }

    /// <summary>Comes before each cycle's first <see cref="Write"/>.</summary>
    public void Begin(long cycle, double validForS)
    {
        sharedEnd.Clear();
        end.Integer(cycle);
        end.Number(true, validForS);
        sharedEnd.Byte('}');
    }

    public void Write(double setpointMw, double targetMw)
    {
        Json.Length = 0;
        start.NumberPair(true, setpointMw, true, targetMw);
        if (carriesKw)
        {
            start.Number(true, setpointMw * 1000);
        }

        Json.Raw(sharedEnd.Bytes, 0, sharedEnd.Length);
    }
}
