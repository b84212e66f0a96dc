namespace Basepoint.Scada.Sparkplug;

/// <summary>Sparkplug's numbers for the types that the bridge sends, and for those that it must tell apart in a write.</summary>
internal enum DataType : uint
{
    Unstated = 0,
    Int8 = 1,
    Int16 = 2,
    Int32 = 3,
    Int64 = 4,
    UInt8 = 5,
    UInt16 = 6,
    UInt32 = 7,
    UInt64 = 8,
    Double = 10,
    Boolean = 11,
    String = 12,
}

internal enum Quality : uint
{
    Bad = 0,
    Good = 192,
    Stale = 500,
}

/// <param name="Value">A double for every numeric type, a bool, a string or null.</param>
/// <param name="Quality">How far it can be trusted.</param>
internal readonly record struct Reading(object? Value, Quality Quality = Quality.Good);

/// <summary>One value of the node or of a device.</summary>
internal sealed record Metric(string Name, DataType Type, Func<Reading> Read)
{
    /// <summary>Null for a metric that always goes by its name.</summary>
    public ulong? Alias { get; init; }

    public string? EngineeringUnit { get; init; }

    /// <summary>The key of a command's set that a write to it changes.</summary>
    public string? Setting { get; init; }

    public bool IsWritable { get; init; }
}

/// <summary>One metric of an NCMD or DCMD.</summary>
/// <param name="Name">Null if it was sent by its alias alone.</param>
/// <param name="Alias">Null if it was sent by its name alone.</param>
/// <param name="Value">As in a <see cref="Reading"/>.</param>
/// <param name="IsNull">True if the null is meant, and not a value that is missing or of a type that no metric has.</param>
internal sealed record Write(string? Name, ulong? Alias, object? Value, bool IsNull);
