namespace Basepoint.Control.Inputs;

/// <summary>What a cycle asks of a set's own controller.</summary>
internal static class RunRequest
{
    /// <summary>The set is left to its own logic. This never means stop.</summary>
    public const byte None = 0;
    public const byte Run = 1;
    public const byte Stop = 2;
}
