using Basepoint.Control.Inputs;
using Basepoint.Control.Reporting;
using Basepoint.Devices;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Protocol;

namespace Basepoint.Runtime;

/// <summary>The running controller. A host calls <see cref="Poll"/> in a loop, from one thread.</summary>
internal sealed class Controller
{
    /// <summary>The longest sleep, and so the longest wait of a command, for a plant that needs the broker.</summary>
    public const int LongestSleepMs = 50;

    /// <summary>The same for one that does not. It has no flood to catch, and each poll costs a board's time.</summary>
    private const int SelfReliantSleepMs = 200;
    private const int StopSleepMs = 10;
    private const int StopPolls = 150;
    private const int RefusalLogGapMs = 10_000;

    private readonly CommandProcessor processor;
    private readonly MessageRouter router;
    private readonly Connection connection;
    private readonly Publisher publisher;
    private readonly Host host;
    private readonly Cadence cadence;
    private readonly Health health;

    /// <summary>Null unless remoteSetup is on.</summary>
    private readonly RemoteSetup? remote;

    /// <summary>The command that is being loaded, or null. Later ones wait for it.</summary>
    private CommandJob? job;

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
        this.host = host;
        var topics = new Topics(config.TopicRoot);
        router = new MessageRouter(topics, clock, health, new Leadership(bootId, clock.MonotonicMs, config.HasStandby), new CommandQueue(host.MaxCommandBytes, mayKeep: link is ISlowLink), link is ISlowLink slow ? new MeterValve(slow) : null);
        connection = new Connection(link, host, config.Broker, topics, router);
        publisher = new Publisher(connection, topics, host);
        processor = new CommandProcessor(config, fleet, store, host, connection);
        router.Serve(processor.Plant);
        SetupArchive? keys = host.TakesRemoteSetup ? new SetupArchive(store, config, host) : null;
        remote = keys != null && config.AllowsRemoteSetup ? new RemoteSetup(config, keys, processor, connection, host) : null;
        cadence = new Cadence(clock.MonotonicMs + Settings.CycleMs);
    }

    public long BootId => router.Leadership.BootId;

    /// <summary>The fleet in force.</summary>
    public Fleet Fleet => processor.Plant.Fleet;

    public ControlSettings Settings => processor.Plant.Cycle.Settings;

    /// <summary>What the last cycle decided.</summary>
    public Outcome Outcome => processor.Plant.Cycle.Outcome;

    /// <summary>Null unless the plant in force is a site.</summary>
    public SitePort? Site => processor.Plant.Site;

    /// <summary>The state message, during <see cref="Host.CycleEnded"/>.</summary>
    public JsonWriter StateJson => processor.Plant.State.Json;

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
            lock (router.Gate)
            {
                return router.InputCount;
            }
        }
    }

    /// <summary>True while a command is being loaded beside the cycles.</summary>
    public bool IsLoading => job != null;

    public bool IsStopped { get; private set; }

    /// <summary>True once a restart command has begun a stop. When that is complete, the host starts again.</summary>
    public bool WantsRestart => remote is { WantsRestart: true };

    private CommandRunner Runner => new(processor, router, connection, publisher, remote, host);

    /// <summary>True if the plant can be run without the broker, and no other controller could be running it. The router's lock guards it.</summary>
    private bool IsSelfReliant => !processor.Plant.Io.NeedsBroker && !router.Leadership.HasStandby;

    private IClock Clock => router.Clock;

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
        connection.TendValve(cadence.DueMs, Settings.CycleMs);
        FollowSetup();
        if (job != null || router.Commands.IsWaiting)
        {
            RunCommands();
            if (WantsRestart)
            {
                Stop();
                return 0;
            }
        }

        var devices = processor.Plant.Io as IPolledIo;
        long wakeMs = devices == null ? cadence.DueMs : Tend(devices, isAfterCycle: false);
        if (Clock.MonotonicMs >= cadence.DueMs)
        {
            RunCycle();
            wakeMs = devices == null ? cadence.DueMs : Tend(devices, isAfterCycle: true);
            if (job == null || (job.IsDone && !connection.IsUp))
            {
                // Only now have a fleet command's long answers left the heap.
                processor.Plant.Cycle.ResumeSearch();
            }

            job = job == null || Runner.Finish(job, IsInCommand, hasWholeCycle: true) ? null : job;
            if (processor.Plant.Site is SitePort site && IsInCommand && job == null)
            {
                site.SaveIfDue(Clock.MonotonicMs);
            }
        }

        long waitMs = wakeMs - Clock.MonotonicMs;
        int longestMs = devices != null && IsSelfReliant ? SelfReliantSleepMs : LongestSleepMs;
        return waitMs < 0 ? 0 : waitMs < longestMs ? (int)waitMs : longestMs;
    }

    /// <summary>Ends a trial of new keys when it is decided. A host that cannot poll, for want of a network, calls this instead.</summary>
    public void FollowSetup()
    {
        if (remote?.Unanswered is Command command)
        {
            remote.CheckTime(Clock.MonotonicMs);
            if (remote.IsDecided)
            {
                Runner.Conclude(command, remote.Conclude(IsInCommand));
            }
        }
    }

    /// <summary>Begins a clean stop: says offline. Go on polling until <see cref="IsStopped"/>, at most two seconds.</summary>
    public void Stop()
    {
        if (stopPollsLeft >= 0)
        {
            return;
        }

        stopPollsLeft = StopPolls;
        (processor.Plant.Io as IPolledIo)?.Close();
        lock (router.Gate)
        {
            router.HeardOffline = !IsInCommand;
        }

        if (IsInCommand)
        {
            publisher.Presence(Topics.Offline);
        }
    }

    private void RunCommands()
    {
        job = job == null || Runner.Finish(job, IsInCommand, hasWholeCycle: false) ? null : job;
        while (job == null && remote?.Unanswered == null && !WantsRestart && role != Leadership.Listening && connection.IsUp && router.TakeCommand() is CommandQueue.Entry command)
        {
            job = Runner.Run(command, IsInCommand);
            cadence.Shorten(Clock.MonotonicMs, Settings.CycleMs);
            if (Clock.MonotonicMs > cadence.DueMs)
            {
                break;
            }
        }

        cadence.Shorten(Clock.MonotonicMs, Settings.CycleMs);
    }

    /// <summary>DISCONNECT can overtake a queued message, so it waits until offline has come back. Failing that, the will says it.</summary>
    private int GoOnStopping()
    {
        bool isHeard;
        lock (router.Gate)
        {
            isHeard = router.HeardOffline;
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

    /// <returns>When the devices or the cycle next need a poll.</returns>
    private long Tend(IPolledIo devices, bool isAfterCycle)
    {
        long nowMs = Clock.MonotonicMs, wakeMs = devices.WakeMs;
        if (isAfterCycle || nowMs >= wakeMs)
        {
            bool isInCommand;
            long confirmedCycle;
            lock (router.Gate)
            {
                Leadership leadership = router.Leadership;
                isInCommand = IsInCommand && (connection.IsUp || IsSelfReliant);
                confirmedCycle = !leadership.HasStandby ? health.Cycle : leadership.HearsRival(nowMs, Settings.CycleMs) ? 0 : router.Echo.HeardCycle;
            }

            devices.Tend(nowMs, cadence.DueMs, isInCommand, confirmedCycle);
            wakeMs = isInCommand ? devices.WakeMs : long.MaxValue;
        }

        return wakeMs < cadence.DueMs ? wakeMs : cadence.DueMs;
    }

    /// <summary>Nothing heard or sent through the broker before an outage counts after it.</summary>
    private void FollowLink()
    {
        if (wasUp == connection.IsUp)
        {
            return;
        }

        wasUp = connection.IsUp;
        lock (router.Gate)
        {
            router.Echo.Reset();
            if (wasUp)
            {
                router.Leadership.Connected(Clock.MonotonicMs);
                processor.Plant.Mqtt.Reconnected(Clock.MonotonicMs);
                if (!(IsInCommand && IsSelfReliant))
                {
                    cadence.Restart(Clock.MonotonicMs, Settings.CycleMs);
                }
            }
            else if (!IsSelfReliant)
            {
                processor.Plant.StartAgain(Clock.MonotonicMs);
            }
        }
    }

    private void FollowRole()
    {
        Leadership leadership = router.Leadership;
        int roleBefore = role;
        bool owesAnnouncement;
        bool heardOffline;
        lock (router.Gate)
        {
            if (connection.IsUp || IsSelfReliant)
            {
                leadership.Review(Clock.MonotonicMs, Settings.CycleMs, Settings.StaleAfterS, host.LeastListenMs);
            }

            role = leadership.Role;
            owesAnnouncement = leadership.OwesAnnouncement;
            heardOffline = router.HeardOffline;
            leadership.OwesAnnouncement = router.HeardOffline = false;
        }

        if (role != roleBefore)
        {
            ChangeRole(roleBefore);
        }

        if (IsInCommand && owesAnnouncement)
        {
            publisher.Fleet(Publisher.TextOf(Fleet));
            publisher.Settings(Fleet, Settings);
        }

        if (IsInCommand && (owesAnnouncement || heardOffline))
        {
            publisher.Presence(Topics.Online);
        }
    }

    private void ChangeRole(int roleBefore)
    {
        if (IsInCommand)
        {
            host.Note(roleBefore == Leadership.Standby ? "Taking over: the other controller has fallen silent" : "In command");
            if (job == null)
            {
                processor.SaveBacklog();
            }
        }
        else if (role == Leadership.Standby)
        {
            host.Note("Standing by: another controller is in command");
        }

        // The other controller will move the units, so this one's last setpoints are no place to ramp from.
        if (roleBefore == Leadership.Commanding && role == Leadership.Standby)
        {
            StartAgain();
        }
    }

    private void StartAgain()
    {
        lock (router.Gate)
        {
            processor.Plant.StartAgain(Clock.MonotonicMs);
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
            connection.ExpectEcho(health.Cycle, Settings.CycleMs);
            publisher.Standby(health.BootId);
        }

        FollowLink();
    }

    private void Command(long startMs)
    {
        LoadedPlant plant = processor.Plant;
        bool hearsAnother;
        lock (router.Gate)
        {
            plant.Site?.BeginCycle(Clock.UnixTimeMs);
            plant.Freeze(Clock.MonotonicMs);
            hearsAnother = router.Leadership.HearsAnother(startMs, Settings.CycleMs);
        }

        plant.Cycle.Decide((hearsAnother ? Alarm.Duplicate : 0) | (cadence.IsOverrun ? Alarm.Overrun : 0) | (router.Valve is { IsShedding: true } ? Alarm.TooManyMessages : 0));
        health.Cycle++;
        health.UnixTimeMs = Clock.UnixTimeMs;
        health.CycleTimeMs = cadence.LastDurationMs;
        health.FreeHeapBytes = host.FreeHeapBytes;
        connection.ExpectEcho(health.Cycle, Settings.CycleMs);
        plant.Io.Send(Outcome, health.Cycle, Settings.SetpointLifeS);
        plant.Site?.EndCycle();
        plant.State.Write(Outcome, Settings, health);
        publisher.State(plant.State.Json);
        cadence.End(Clock.MonotonicMs - startMs);
        host.CycleEnded(this);
    }

    private void LogRefusal(long nowMs)
    {
        if (nowMs < nextRefusalLogMs || router.RefusedTopic == null)
        {
            return;
        }

        string line;
        lock (router.Gate)
        {
            line = "Refused a message on " + Spelling.Quote(router.RefusedTopic) + ": " + router.RefusalCause;
            router.RefusedTopic = null;
        }

        nextRefusalLogMs = nowMs + RefusalLogGapMs;
        host.Note(line);
    }
}
