using Basepoint.Scada.Dashboard.History;

namespace Basepoint.Scada.Dashboard.Plants;

/// <summary>Turns a plant's messages into its event log. It holds what stands and the latest of the rest, for the page; the archive has all.</summary>
internal sealed class Journal
{
    /// <summary>Of each kind.</summary>
    public const int EndedKept = 50;

    private readonly string plant;
    private readonly Archive archive;
    private readonly List<LogEntry> entries;
    private bool hasSeenState;

    public Journal(string plant, Archive archive, PlantPast past)
    {
        (this.plant, this.archive) = (plant, archive);
        entries = [.. past.Entries.OrderBy(entry => entry.Id)];
        Array.ForEach(Enum.GetValues<EntryKind>(), Trim);
    }

    /// <summary>Those that stand and then the others, the newest first.</summary>
    public LogEntry[] Of(params EntryKind[] kinds) =>
        [.. entries.Where(entry => kinds.Contains(entry.Kind)).OrderByDescending(Stands).ThenByDescending(entry => entry.Id)];

    public void Note(PlantState state, long atMs)
    {
        NoteAlarms(state, atMs);
        NoteAdvice(state, atMs);
        hasSeenState = true;
    }

    /// <summary>A command is heard from the dashboard's own desk and again from the broker, and a sender may repeat it.</summary>
    public void NoteCommand(LogEntry command)
    {
        if (Awaiting(command.CommandId) is not { } known || (known.Code, known.Unit, known.Detail) != (command.Code, command.Unit, command.Detail))
        {
            Put(command);
        }
    }

    /// <summary>An answer stands alone where the broker lets the dashboard read no commands.</summary>
    public void NoteAnswer(LogEntry answer) =>
        Put(Awaiting(answer.CommandId) is { } command ? command with { ClearedMs = answer.ClearedMs, Outcome = answer.Outcome, Reason = answer.Reason } : answer);

    private static bool Stands(LogEntry entry) => entry.Outcome is null;

    /// <summary>A set is stopped by taking it to manual and unloading it, so the advice ends before the set does.</summary>
    private static string OutcomeOfAdvice(LogEntry advice, PlantState state) => (advice.Code, Array.Find(state.Units, unit => unit.Id == advice.Unit)?.State) switch
    {
        ("stop", "off") when !state.Alarms.Contains(new Alarm("tripped", advice.Unit)) => Outcomes.Followed,
        ("stop", "manual") => Outcomes.Unloading,
        ("start", not (null or "off" or "stale")) => Outcomes.Followed,
        _ => Outcomes.Withdrawn,
    };

    private LogEntry? Awaiting(string? commandId) => entries.FindLast(entry => entry.Outcome == Outcomes.Unanswered && entry.CommandId == commandId);

    private void NoteAlarms(PlantState state, long atMs)
    {
        HashSet<Alarm> raised = [.. state.Alarms];
        foreach (LogEntry standing in entries.FindAll(entry => entry.Kind == EntryKind.Alarm && Stands(entry)))
        {
            if (!raised.Remove(new Alarm(standing.Code, standing.Unit)))
            {
                Put(standing with { ClearedMs = atMs, Outcome = hasSeenState ? Outcomes.Cleared : Outcomes.ClearedUnseen });
            }
        }

        foreach (Alarm alarm in raised)
        {
            Put(new LogEntry(EntryKind.Alarm, alarm.Code, alarm.Unit, atMs) { Reason = alarm.Code == "unmet" ? state.Reason : null });
        }
    }

    private void NoteAdvice(PlantState state, long atMs)
    {
        List<Advice> given = [.. (state.Advice ?? []).DistinctBy(advice => (advice.Unit, advice.Action))];
        foreach (LogEntry open in entries.FindAll(entry => entry is { Kind: EntryKind.Advice, Outcome: null or Outcomes.Unloading }))
        {
            if (given.RemoveAll(advice => (advice.Unit, advice.Action) == (open.Unit, open.Code)) == 0 && OutcomeOfAdvice(open, state) is var outcome && outcome != open.Outcome)
            {
                Put(open with { ClearedMs = atMs, Outcome = outcome });
            }
        }

        given.ForEach(advice => Put(new LogEntry(EntryKind.Advice, advice.Action, advice.Unit, atMs) { SavingPerHour = advice.SavingPerHour, Detail = state.Objective }));
    }

    private void Put(LogEntry entry)
    {
        entry = archive.Record(plant, entry);
        if (entries.FindIndex(known => known.Id == entry.Id) is var at and >= 0)
        {
            entries[at] = entry;
        }
        else
        {
            entries.Add(entry);
        }

        Trim(entry.Kind);
    }

    /// <summary>An alarm that chatters gives up its own briefest spells, so it pushes out neither another alarm nor a long spell.</summary>
    private void Trim(EntryKind kind)
    {
        for (List<LogEntry> ended = entries.FindAll(entry => entry.Kind == kind && !Stands(entry)); ended.Count > EndedKept;)
        {
            IEnumerable<LogEntry> older = kind == EntryKind.Alarm ? ended.GroupBy(entry => (entry.Code, entry.Unit)).MaxBy(spells => spells.Count())!.SkipLast(1) : [];
            LogEntry dropped = older.MinBy(entry => entry.ClearedMs - entry.SinceMs) ?? ended[0];
            ended.Remove(dropped);
            entries.Remove(dropped);
        }
    }
}
