namespace Basepoint.Control;

/// <summary>How a cycle treated a unit. The order matters: those up to <see cref="Swing"/> are dispatched.</summary>
internal static class UnitState
{
    public const byte Auto = 0;

    /// <summary>Passing through a prohibited zone at full ramp.</summary>
    public const byte Crossing = 1;

    /// <summary>Outside its limits, and moving toward them at full ramp.</summary>
    public const byte Starting = 2;
    public const byte Swing = 3;
    public const byte NotFollowing = 4;
    public const byte Manual = 5;
    public const byte Stale = 6;
    public const byte Off = 7;

    /// <summary>The word for a state, which is also the code of an alarm on a unit in that state.</summary>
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
