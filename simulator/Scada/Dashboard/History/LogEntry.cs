using System.Text.Json.Serialization;

namespace Basepoint.Scada.Dashboard.History;

/// <summary>The numbers are stored in the history file.</summary>
internal enum EntryKind
{
    Alarm = 0,
    Advice = 1,
    Command = 2,

    /// <summary>A command that the dashboard turned away. These are counted apart, so that a flood of them pushes no real command out.</summary>
    Attempt = 3,
}

/// <summary>One line of a plant's event log: a spell of an alarm or of advice, or a command with its answer. Times are the plant's.</summary>
/// <param name="Kind">What happened.</param>
/// <param name="Code">The alarm's code; <c>start</c> or <c>stop</c>; or <c>set</c>, <c>fleet</c>, <c>setup</c> or <c>restart</c>.</param>
/// <param name="Unit">Null for the whole plant.</param>
/// <param name="SinceMs">When it began.</param>
internal sealed record LogEntry(EntryKind Kind, string Code, string? Unit, long SinceMs)
{
    /// <summary>When it was first recorded, in ticks of the dashboard's clock, and unique.</summary>
    [JsonIgnore]
    public long Id { get; init; }

    /// <summary>Null while it stands, or awaits its answer.</summary>
    public long? ClearedMs { get; init; }

    /// <summary>One of <see cref="Outcomes"/>.</summary>
    public string? Outcome { get; init; }

    /// <summary>Why the demand was unmet, or the command refused.</summary>
    public string? Reason { get; init; }

    public string? By { get; init; }

    public string? CommandId { get; init; }

    /// <summary>A command's settings as JSON, or the objective in whose units advice saves.</summary>
    public string? Detail { get; init; }

    public double? SavingPerHour { get; init; }
}

internal static class Outcomes
{
    public const string Cleared = "cleared";

    /// <summary>It cleared while the dashboard was not running, at some time before the one recorded.</summary>
    public const string ClearedUnseen = "cleared-unseen";

    public const string Followed = "followed";
    public const string Unloading = "unloading";
    public const string Withdrawn = "withdrawn";
    public const string Accepted = "accepted";
    public const string Refused = "refused";
    public const string Unanswered = "unanswered";
}
