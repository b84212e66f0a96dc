namespace Basepoint.Control.Inputs;

/// <summary>What a unit's telemetry, or the operator, says about who drives it.</summary>
internal static class UnitMode
{
    public const byte Unstated = 0;
    public const byte Auto = 1;
    public const byte Manual = 2;
    public const byte Swing = 3;
    public const byte Off = 4;

    /// <summary>Off, and unable to start. Only telemetry says it.</summary>
    public const byte Fault = 5;

    /// <summary>The word for a mode that is stated.</summary>
    public static string Name(byte mode) => mode == Auto ? "auto" : mode == Manual ? "manual" : mode == Swing ? "swing" : mode == Off ? "off" : "fault";
}
