namespace Basepoint.Control.Tracking;

/// <summary>What keeps a unit from a cheaper output.</summary>
internal static class UnitLimit
{
    public const byte None = 0;
    public const byte Min = 1;
    public const byte Max = 2;
    public const byte Ramp = 3;
    public const byte Zone = 4;
    public const byte Reserve = 5;

    /// <summary>Of a battery that is full or empty, and of the grid at its peak.</summary>
    public const byte Charge = 6;
    public const byte Peak = 7;

    /// <summary>Null for <see cref="None"/>.</summary>
    public static string? Name(byte limit) => limit switch
    {
        Min => "min",
        Max => "max",
        Ramp => "ramp",
        Zone => "zone",
        Reserve => "reserve",
        Charge => "charge",
        Peak => "peak",
        _ => null,
    };
}
