using Basepoint.Control;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Protocol;

namespace Basepoint.Runtime;

/// <summary>The running controller. A host calls <see cref="Poll"/> in a loop, from one thread.</summary>
internal sealed class Controller
{
    /// <summary>The longest sleep, and so the longest wait of a command.</summary>
    public const int LongestSleepMs = 50;

    private const int StopSleepMs = 10;
    private const int StopPolls = 150;
    private const int RefusalLogGapMs = 10_000;

    private readonly CommandDesk desk;
    private readonly Mailroom mailroom;
    private readonly Connection connection;
    private readonly Cadence cadence;
    private readonly Health health;

    /// <summary>The role that this thread last acted on.</summary>
    private int role = Leadership.Listening;
    private bool wasUp;

    /// <summary>How many more polls a stop waits for its offline to come back; negative while running.</summary>
    private int stopPollsLeft = -1;
    private long nextRefusalLogMs = long.MinValue;

    /// <summary>Takes the file's settings and fleet, then what the store holds. It touches the link only in <see cref="Poll"/>.</summary>
    /// <exception cref="ConfigException">A setting does not suit the fleet, or the store cannot be used.</exception>
    public Controller(PlantConfig config, Fleet fleet, IClock clock, IMessageLink link, IStore store, Host host)
    {
        long bootId = Leadership.NewBootId(clock.UnixTimeMs, host.Entropy);
        health = new Health(bootId, host.RestartReason);
        desk = new CommandDesk(config, fleet, store, host);
        mailroom = new Mailroom(desk.Station, clock, health, new Leadership(bootId), new CommandQueue(host.MaxCommandBytes), config.UsesKw);
        connection = new Connection(link, host, config.Broker, mailroom);
        cadence = new Cadence(clock.MonotonicMs + Settings.CycleMs);
    }

    public long BootId => mailroom.Leadership.BootId;

    /// <summary>The fleet in force.</summary>
    public Fleet Fleet => desk.Station.Fleet;

    public ControlSettings Settings => desk.Station.Cycle.Settings;

    /// <summary>What the last cycle decided.</summary>
    public Outcome Outcome => desk.Station.Cycle.Outcome;

    /// <summary>The state message, during <see cref="Host.CycleEnded"/>.</summary>
    public JsonWriter StateJson => desk.Station.State.Json;

    /// <summary>When the next cycle is due, on the monotonic clock. A simulated clock may go straight there.</summary>
    public long NextCycleAtMs => cadence.DueMs;

    /// <summary>The number of the last cycle decided, from 1.</summary>
    public long CycleNumber => health.Cycle;

    /// <summary>True once the link is open and subscribed.</summary>
    public bool IsConnected => connection.IsUp;

    /// <summary>True while this controller is the one that publishes.</summary>
    public bool IsInCommand => role == Leadership.Commanding;

    /// <summary>How many demand and telemetry messages have arrived, good or bad. Any thread may read it.</summary>
    public int InputCount
    {
        get
        {
            lock (mailroom.Gate)
            {
                return mailroom.InputCount;
            }
        }
    }

    public bool IsStopped { get; private set; }

    private IClock Clock => mailroom.Clock;

    /// <summary>Does whatever is due: connecting, a command, a cycle.</summary>
    /// <returns>How many milliseconds the host may sleep before it calls again. Calling earlier does no harm.</returns>
    public int Poll()
    {
        if (stopPollsLeft >= 0)
        {
            return GoOnStopping();
        }

        FollowLink();
        connection.Tend();
        FollowLink();
        FollowRole();
        while (role != Leadership.Listening && connection.IsUp && mailroom.TakeCommand() is CommandQueue.Entry command)
        {
            new CommandRunner(desk, mailroom, connection, desk.Host).Run(command, IsInCommand);
            cadence.Shorten(Clock.MonotonicMs, Settings.CycleMs);
            if (Clock.MonotonicMs > cadence.DueMs)
            {
                break;
            }
        }

        if (Clock.MonotonicMs >= cadence.DueMs)
        {
            RunCycle();
        }

        long waitMs = cadence.DueMs - Clock.MonotonicMs;
        return waitMs < 0 ? 0 : waitMs < LongestSleepMs ? (int)waitMs : LongestSleepMs;
    }

    /// <summary>Begins a clean stop: says offline. Go on polling until <see cref="IsStopped"/>, at most two seconds.</summary>
    public void Stop()
    {
        if (stopPollsLeft >= 0)
        {
            return;
        }

        stopPollsLeft = StopPolls;
        lock (mailroom.Gate)
        {
            mailroom.HeardOffline = !IsInCommand;
        }

        if (IsInCommand)
        {
            Publisher.Presence(connection, desk.Station, Topics.Offline);
        }
    }

    /// <summary>DISCONNECT can overtake a queued message, so it waits until offline has come back. Failing that, the will says it.</summary>
    private int GoOnStopping()
    {
        bool isHeard;
        lock (mailroom.Gate)
        {
            isHeard = mailroom.HeardOffline;
        }

        if (!isHeard && connection.IsUp && stopPollsLeft > 0)
        {
            stopPollsLeft--;
            return StopSleepMs;
        }

        connection.Close(isHeard);
        IsStopped = true;
        return 0;
    }

    /// <summary>Nothing heard or sent before an outage counts after it.</summary>
    private void FollowLink()
    {
        if (wasUp == connection.IsUp)
        {
            return;
        }

        wasUp = connection.IsUp;
        lock (mailroom.Gate)
        {
            mailroom.Unheard = 0;
            mailroom.HeardEcho = false;
            if (wasUp)
            {
                mailroom.Leadership.Connected(Clock.MonotonicMs);
                desk.Station.Reconnected(Clock.MonotonicMs);
                cadence.Restart(Clock.MonotonicMs, Settings.CycleMs);
            }
            else
            {
                desk.Station.StartAgain(Clock.MonotonicMs);
            }
        }
    }

    private void FollowRole()
    {
        Leadership leadership = mailroom.Leadership;
        int roleBefore = role;
        bool owesAnnouncement;
        bool heardOffline;
        lock (mailroom.Gate)
        {
            if (connection.IsUp)
            {
                leadership.Review(Clock.MonotonicMs, Settings.CycleMs, Settings.StaleAfterS, desk.Host.LeastListenMs);
            }

            role = leadership.Role;
            owesAnnouncement = leadership.OwesAnnouncement;
            heardOffline = mailroom.HeardOffline;
            leadership.OwesAnnouncement = mailroom.HeardOffline = false;
        }

        if (role != roleBefore)
        {
            ChangeRole(roleBefore);
        }

        if (IsInCommand && owesAnnouncement)
        {
            Publisher.Fleet(connection, desk.Station, desk.Host);
            Publisher.Settings(connection, desk.Station);
        }

        if (IsInCommand && (owesAnnouncement || heardOffline))
        {
            Publisher.Presence(connection, desk.Station, Topics.Online);
        }
    }

    private void ChangeRole(int roleBefore)
    {
        if (IsInCommand)
        {
            desk.Host.Note(roleBefore == Leadership.Standby ? "Taking over: the other controller has fallen silent" : "In command");
            desk.SaveBacklog();
        }
        else if (role == Leadership.Standby)
        {
            desk.Host.Note("Standing by: another controller is in command");
        }

        // The other controller will move the units, so this one's last setpoints are no place to ramp from.
        if (roleBefore == Leadership.Commanding && role == Leadership.Standby)
        {
            StartAgain();
        }
    }

    private void StartAgain()
    {
        lock (mailroom.Gate)
        {
            desk.Station.StartAgain(Clock.MonotonicMs);
        }

        connection.SubscribeToMeters();
    }

    private void RunCycle()
    {
        long startMs = Clock.MonotonicMs;
        long pauseMs = startMs - cadence.DueMs - cadence.LastDurationMs;
        if (IsInCommand && pauseMs > Connection.EchoTimeoutMs && pauseMs > Settings.SetpointLifeS * 1000)
        {
            // The process was suspended. Its setpoints have expired, and what it has just read may have waited as long.
            StartAgain();
        }

        cadence.Begin(startMs, Settings.CycleMs);
        connection.CheckEcho(Settings.CycleMs);
        FollowLink();
        LogRefusal(startMs);
        if (IsInCommand)
        {
            Command(startMs);
        }
        else if (role == Leadership.Standby)
        {
            connection.ExpectEcho(health.Cycle);
            Publisher.Standby(connection, desk.Station, BootId);
        }

        FollowLink();
    }

    private void Command(long startMs)
    {
        Station station = desk.Station;
        bool hearsAnother;
        lock (mailroom.Gate)
        {
            station.Freeze(Clock.MonotonicMs, connection.IsUp);
            hearsAnother = mailroom.Leadership.HearsAnother(startMs, Settings.CycleMs);
        }

        station.Cycle.Decide();
        station.Cycle.Outcome.Alarms |= (hearsAnother ? PlantAlarm.Duplicate : 0) | (cadence.IsOverrun ? PlantAlarm.Overrun : 0);
        health.Cycle++;
        health.UnixTimeMs = Clock.UnixTimeMs;
        health.CycleTimeMs = cadence.LastDurationMs;
        health.FreeHeapBytes = desk.Host.FreeHeapBytes;
        connection.ExpectEcho(health.Cycle);
        Publisher.Cycle(connection, station, health);
        cadence.End(Clock.MonotonicMs - startMs);
        desk.Host.CycleEnded(this);
    }

    private void LogRefusal(long nowMs)
    {
        if (nowMs < nextRefusalLogMs || mailroom.RefusedTopic == null)
        {
            return;
        }

        string line;
        lock (mailroom.Gate)
        {
            line = "Refused a message on " + Spelling.Quote(mailroom.RefusedTopic) + ": " + mailroom.RefusalCause;
            mailroom.RefusedTopic = null;
        }

        nextRefusalLogMs = nowMs + RefusalLogGapMs;
        desk.Host.Note(line);
    }
}
