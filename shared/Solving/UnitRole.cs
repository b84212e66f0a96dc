namespace Basepoint.Solving;

/// <summary>What a solver may do with a unit. These are bytes, because the device packs only arrays of primitives.</summary>
internal static class UnitRole
{
    /// <summary>Runs anywhere in its window, outside its zones.</summary>
    public const byte Free = 0;

    /// <summary>Runs at its window's one point, even inside a zone or outside its limits. It has its cost, but no reserve.</summary>
    public const byte Held = 1;

    /// <summary>Has no output, cost or reserve. Its window is 0 to 0.</summary>
    public const byte Off = 2;

    /// <summary>Free, or stopped. An output of exactly 0 means stopped, so its window starts above 0.</summary>
    public const byte MayStop = 3;
}
