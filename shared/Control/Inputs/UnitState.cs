namespace Basepoint.Control.Inputs;

/// <summary>How a cycle treats a unit.</summary>
internal static class UnitState
{
    public const byte Auto = 0;

    /// <summary>Passing through a prohibited zone at full ramp.</summary>
    public const byte Crossing = 1;

    /// <summary>Below its minimum, and rising to it at full ramp.</summary>
    public const byte Starting = 2;
    public const byte Swing = 3;
    public const byte NotFollowing = 4;
    public const byte Manual = 5;
    public const byte Stale = 6;
    public const byte Off = 7;

    /// <summary>True for the states in which a unit follows setpoints.</summary>
    public static bool IsSteered(byte state) => state == Auto || state == Crossing || state == Starting;

    public static string Name(byte state) => state switch
    {
        Auto => "auto",
        Crossing => "crossing",
        Starting => "starting",
        Swing => "swing",
        NotFollowing => "not-following",
        Manual => "manual",
        Stale => "stale",
        _ => "off",
    };
}
