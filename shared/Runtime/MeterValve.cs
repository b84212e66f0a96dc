using System.Collections;
using Basepoint.Devices.Mqtt;

namespace Basepoint.Runtime;

/// <summary>
/// Subscribes a slow link to the meters, and sheds at the broker what it could not parse. While they publish too often, it subscribes
/// to them by name shortly before each cycle, for one of its <see cref="MeterRounds"/>.
/// The link's thread only counts. A count that is lost to the race delays a decision by one message.
/// </summary>
internal sealed class MeterValve(ISlowLink link)
{
    private const int LongestLeadMs = 2000;
    private const int FewestCalmRounds = 5;
    private const int MostCalmRounds = 640;

    /// <summary>The client repeats a request whose answer is late, so an old one may undo a newer. The last is made this often.</summary>
    private const int ProbationCycles = 3;

    private MqttPlantIo meters = null!;

    /// <summary>Null unless shedding.</summary>
    private MeterRounds? rounds;
    private long cycleDueMs;
    private int cyclesSinceRound;
    private int calmRounds;
    private int calmRoundsNeeded = FewestCalmRounds;
    private int probationLeft;

    /// <summary>A leaky bucket: messages fill it, and it drains at <see cref="maxPerS"/>.</summary>
    private double bucket;
    private int arrivals;
    private long drainedAtMs;
    private int maxPerS;

    public bool IsShedding => rounds != null;

    public void Count(string topic, bool retained)
    {
        if (!retained)
        {
            arrivals++;
            rounds?.Count(topic);
        }
    }

    /// <summary>For a new connection, a new fleet, or to have the broker repeat what it has retained.</summary>
    /// <returns>False if the link is down.</returns>
    public bool Subscribe(MqttPlantIo inForce)
    {
        meters = inForce;
        if (rounds == null)
        {
            return link.TrySubscribe(meters.Filters(), false);
        }

        // The loop has long messages to write now, and could not close a meter in time.
        ArrayList open = rounds.Those(areOpen: true);
        ArrayList others = Except(meters.Filters(), AwaitRound());
        return Unsubscribe(open) && (others.Count == 0 || link.TrySubscribe(ToArray(others), false));
    }

    /// <returns>False if the link is down.</returns>
    public bool Tend(long nowMs, long dueMs, int cycleMs, EchoWatch echo)
    {
        if (dueMs != cycleDueMs)
        {
            cycleDueMs = dueMs;
            maxPerS = link.MaxMessagesPerS(meters.Topics.Count, cycleMs);
            return BeginCycle();
        }

        if (rounds == null)
        {
            return !IsFlooded(nowMs, echo) || BeginShedding();
        }

        // A round waits for the echo, which shows that the last one's messages are all through.
        if (cyclesSinceRound == 0 || echo.Unheard > 0 || dueMs - nowMs > (cycleMs / 2 < LongestLeadMs ? cycleMs / 2 : LongestLeadMs))
        {
            return Unsubscribe(rounds.CloseThoseHeard(nowMs));
        }

        calmRounds = rounds.MessagesPerS(nowMs) <= 0.9 * maxPerS ? calmRounds + 1 : 0;
        if (calmRounds >= calmRoundsNeeded)
        {
            return EndShedding(rounds);
        }

        rounds.Begin(nowMs);
        cyclesSinceRound = 0;
        return link.TrySubscribe(rounds.Names, false);
    }

    private static ArrayList Except(IList topics, IList unwanted)
    {
        var left = new ArrayList();
        for (int index = 0; index < topics.Count; index++)
        {
            if (!unwanted.Contains(topics[index]))
            {
                left.Add(topics[index]);
            }
        }

        return left;
    }

    private static string[] ToArray(ArrayList topics) => (string[])topics.ToArray(typeof(string));

    private bool BeginCycle()
    {
        if (rounds != null)
        {
            // A round that is overdue may be waiting behind a meter that a repeated request has opened again.
            return ++cyclesSinceRound != 2 || Unsubscribe(rounds.Those(areOpen: false));
        }

        if (probationLeft == 0)
        {
            return true;
        }

        calmRoundsNeeded = --probationLeft == 0 ? FewestCalmRounds : calmRoundsNeeded;
        return link.TrySubscribe(meters.Filters(), false);
    }

    private bool IsFlooded(long nowMs, EchoWatch echo)
    {
        if (arrivals == 0)
        {
            return false;
        }

        // Under an overdue echo nothing drains: the board is slower than its estimate.
        double left = bucket - (echo.IsOverdue(nowMs) ? 0 : (nowMs - drainedAtMs) * 0.001 * maxPerS);
        bucket = (left > 0 ? left : 0) + arrivals;
        arrivals = 0;
        drainedAtMs = nowMs;
        return bucket > (MeterRounds.MessagesPerMeter * meters.Topics.Count) + (maxPerS / 2);
    }

    private bool BeginShedding()
    {
        // A flood that returns at once was not over, but hidden: it may be on topics that no meter has.
        calmRoundsNeeded *= probationLeft > 0 && calmRoundsNeeded < MostCalmRounds ? 2 : 1;
        return Unsubscribe(AwaitRound());
    }

    /// <returns>Every filter that brings a meter's messages.</returns>
    private ArrayList AwaitRound()
    {
        rounds = new MeterRounds(meters.MeterNames());
        cyclesSinceRound = 2;
        calmRounds = -1;
        ArrayList filters = rounds.Those(areOpen: false);
        filters.Add(meters.Topics.Wildcard);
        return filters;
    }

    private bool EndShedding(MeterRounds last)
    {
        string[] filters = meters.Filters();
        rounds = null;
        bucket = arrivals = 0;
        probationLeft = ProbationCycles;
        return link.TrySubscribe(filters, false) && Unsubscribe(Except(last.Those(areOpen: true), filters));
    }

    private bool Unsubscribe(ArrayList? topics) => topics == null || topics.Count == 0 || link.TryUnsubscribe(ToArray(topics));
}
