using Basepoint.Scada.Dashboard.History;

namespace Basepoint.Scada.Dashboard.Plants;

/// <summary>All that has been heard of one plant. Its board's lock guards it.</summary>
internal sealed class WatchedPlant
{
    private const int CyclesUntilSilent = 3;
    private const double LeastSilenceS = 3;
    private const double UsualCycleMs = 2000;
    private const double UsualFollowAfterS = 30;

    private readonly TimeProvider clock;
    private readonly double speed;
    private readonly Trend trend;
    private readonly DeadMeters deadMeters = new();
    private Freshness lastWord = Freshness.Unheard;
    private long? heardAt;

    /// <summary>Whether the broker holds a state, as far as is known.</summary>
    private bool hasState;

    /// <summary>As it came. The broker replays the retained topics in any order.</summary>
    private PlantState? heard;

    public WatchedPlant(string name, TimeProvider clock, double speed, Archive archive)
    {
        (this.clock, this.speed) = (clock, speed);
        PlantPast past = archive.Recall(name);
        trend = new Trend(name, archive, past);
        Journal = new Journal(name, archive, past);
    }

    public PlantState? State { get; private set; }

    public FleetOutline? Fleet { get; private set; }

    public PlantSettings? Settings { get; private set; }

    public DayPlan? Plan { get; set; }

    public Journal Journal { get; }

    /// <summary>Clearing its retained state takes a plant off a broker, but a running plant outlives that.</summary>
    public bool IsListed => hasState || Freshness == Freshness.Live;

    /// <summary>By the dashboard's own clock, because a board's may be unset. Null until a state has come live.</summary>
    public double? AgeS => heardAt is { } then ? clock.GetElapsedTime(then).TotalSeconds : null;

    public Freshness Freshness => lastWord == Freshness.Live && AgeS > Math.Max(LeastSilenceS, LongestPauseMs / 1000 / speed) ? Freshness.Silent : lastWord;

    /// <summary>The plant's time while it is live and has one; otherwise the dashboard's.</summary>
    public long NowMs => ((Freshness == Freshness.Live ? State?.Time : null) ?? clock.GetUtcNow()).ToUnixTimeMilliseconds();

    private double LongestPauseMs => Math.Max(LeastSilenceS * 1000, CyclesUntilSilent * (State?.CycleMs ?? UsualCycleMs));

    public TrendSample[] TrendOver(int spanS) => trend.Over(spanS, LongestPauseMs);

    /// <summary>Takes a message from the state topic: null if it could not be read.</summary>
    public void Hear(PlantState? state, bool retained)
    {
        hasState = true;
        if (state is null)
        {
            lastWord = Freshness.Unreadable;
            return;
        }

        long atMs = (state.Time ?? clock.GetUtcNow()).ToUnixTimeMilliseconds();
        heard = deadMeters.Mark(state, atMs, (1000 * (Settings?.FollowAfterS ?? UsualFollowAfterS)) + LongestPauseMs);
        State = heard.With(Fleet, Settings);
        Journal.Note(State, atMs);
        if (retained)
        {
            lastWord = lastWord == Freshness.Offline ? lastWord : Freshness.Retained;
            return;
        }

        (lastWord, heardAt) = (Freshness.Live, clock.GetTimestamp());
        trend.Add(atMs, State);
    }

    /// <summary>A live state keeps the fleet and settings under which it was made.</summary>
    public void Hear(FleetOutline? fleet, PlantSettings? settings)
    {
        (Fleet, Settings) = (fleet ?? Fleet, settings ?? Settings);
        State = heardAt is null ? heard?.With(Fleet, Settings) : State;
    }

    public void HearStateCleared() => hasState = false;

    /// <summary>Saying online does not make old figures new: only a state does.</summary>
    public void HearConnection(bool isOnline) =>
        lastWord = !isOnline ? Freshness.Offline : lastWord != Freshness.Offline ? lastWord : State is null ? Freshness.Unheard : Freshness.Silent;

    /// <summary>What was live before the broker was lost must be heard again.</summary>
    public void Doubt() => lastWord = lastWord == Freshness.Live ? Freshness.Silent : lastWord;
}
