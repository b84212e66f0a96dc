namespace Basepoint.Scada.Dashboard.Plants;

/// <summary>All that has been heard of one plant. Its board's lock guards it.</summary>
internal sealed class WatchedPlant(TimeProvider clock, double speed)
{
    private const int CyclesUntilSilent = 3;
    private const double LeastSilenceS = 3;
    private const double UsualCycleMs = 2000;

    private Freshness lastWord = Freshness.Unheard;
    private long? heardAt;

    public PlantState? State { get; private set; }

    public FleetOutline? Fleet { get; set; }

    public PlantSettings? Settings { get; set; }

    public Trend Trend { get; } = new();

    public AlarmLog Alarms { get; } = new();

    /// <summary>By the dashboard's own clock, because a board's may be unset. Null until a state has come live.</summary>
    public double? AgeS => heardAt is { } then ? clock.GetElapsedTime(then).TotalSeconds : null;

    public Freshness Freshness => lastWord == Freshness.Live && AgeS > Math.Max(LeastSilenceS, LongestPauseMs / 1000 / speed) ? Freshness.Silent : lastWord;

    private double LongestPauseMs => Math.Max(LeastSilenceS * 1000, CyclesUntilSilent * (State?.CycleMs ?? UsualCycleMs));

    /// <summary>Takes a message from the state topic: null if it could not be read.</summary>
    public void Hear(PlantState? state, bool retained)
    {
        if (state is null)
        {
            lastWord = Freshness.Unreadable;
            return;
        }

        State = state with { Alarms = [.. state.Alarms.Union(Trips(state))] };
        long atMs = (state.Time ?? clock.GetUtcNow()).ToUnixTimeMilliseconds();
        Alarms.Note(State.Alarms, atMs);
        if (retained)
        {
            lastWord = lastWord == Freshness.Offline ? lastWord : Freshness.Retained;
            return;
        }

        (lastWord, heardAt) = (Freshness.Live, clock.GetTimestamp());
        Trend.Add(atMs, state, LongestPauseMs);
    }

    /// <summary>Saying online does not make old figures new: only a state does.</summary>
    public void HearConnection(bool isOnline) =>
        lastWord = !isOnline ? Freshness.Offline : lastWord != Freshness.Offline ? lastWord : State is null ? Freshness.Unheard : Freshness.Silent;

    /// <summary>What was live before the broker was lost must be heard again.</summary>
    public void Doubt() => lastWord = lastWord == Freshness.Live ? Freshness.Silent : lastWord;

    /// <summary>
    /// The controller raises no alarm for a unit that says it is off. But an operator must hear of one that went off while it was
    /// being dispatched, without being taken to manual or ordered off first.
    /// </summary>
    private IEnumerable<Alarm> Trips(PlantState state)
    {
        IEnumerable<string> dispatched = State?.Units.Where(unit => unit.State is not ("off" or "manual")).Select(unit => unit.Id) ?? [];
        IEnumerable<string> tripped = State?.Alarms.Where(alarm => alarm.Code == "off").Select(alarm => alarm.Unit ?? "") ?? [];
        return state.Units.Where(unit => unit.State == "off").Select(unit => unit.Id)
            .Intersect(dispatched.Concat(tripped)).Except(Settings?.OrderedOff ?? []).Select(id => new Alarm("off", id));
    }
}
