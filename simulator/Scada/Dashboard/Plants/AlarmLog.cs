namespace Basepoint.Scada.Dashboard.Plants;

/// <summary>When each alarm was first seen, and the last few that cleared, so that a brief one is not missed between two frames.</summary>
internal sealed class AlarmLog
{
    private const int ClearedKept = 20;

    private readonly Dictionary<Alarm, long> sinceMs = [];
    private readonly List<AlarmSpell> cleared = [];

    public void Note(Alarm[] alarms, long atMs)
    {
        foreach (Alarm ended in sinceMs.Keys.Except(alarms).ToArray())
        {
            // One that chatters takes a single line, and pushes no other out.
            cleared.RemoveAll(spell => spell.Code == ended.Code && spell.Unit == ended.Unit);
            cleared.Insert(0, new AlarmSpell(ended.Code, ended.Unit, sinceMs[ended], atMs));
            sinceMs.Remove(ended);
        }

        cleared.RemoveRange(Math.Min(ClearedKept, cleared.Count), Math.Max(0, cleared.Count - ClearedKept));
        Array.ForEach(alarms, alarm => sinceMs.TryAdd(alarm, atMs));
    }

    /// <summary>Those in force and then those that cleared, the newest first.</summary>
    public AlarmSpell[] Spells() =>
        [.. sinceMs.OrderByDescending(active => active.Value).Select(active => new AlarmSpell(active.Key.Code, active.Key.Unit, active.Value, ClearedMs: null)), .. cleared];
}

internal sealed record AlarmSpell(string Code, string? Unit, long SinceMs, long? ClearedMs);
