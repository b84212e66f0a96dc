namespace Basepoint.Runtime;

/// <summary>Decides which of a plant's controllers commands. The router's lock guards it.</summary>
/// <param name="bootId">This controller's.</param>
/// <param name="startMs">When it began to listen.</param>
/// <param name="hasStandby">True to act as if another had been heard, long ago.</param>
internal sealed class Leadership(long bootId, long startMs, bool hasStandby)
{
    public const int Listening = 0;
    public const int Standby = 1;
    public const int Commanding = 2;

    /// <summary>The boot id of a state that has none we can read. It counts as higher than any other.</summary>
    public const long UnknownId = long.MaxValue;

    private const int QuietCycles = 3;
    private const long Never = long.MinValue / 2;

    public readonly long BootId = bootId;

    /// <summary>True when what is retained on the broker may not be this controller's.</summary>
    public bool OwesAnnouncement;

    /// <summary>When another's state was last heard, or else when listening began.</summary>
    private long quietSinceMs = startMs;
    private long otherHeardMs = hasStandby ? Never + 1 : Never;
    private long rivalId = -1;

    public int Role { get; private set; }

    /// <summary>True if the plant is known to have another controller.</summary>
    public bool HasStandby => otherHeardMs != Never;

    /// <summary>The second of the start and then 20 random bits: the older of two controllers has the lower id, and JavaScript can hold it.</summary>
    public static long NewBootId(long unixTimeMs, int entropy)
    {
        long seconds = unixTimeMs > 0 ? (unixTimeMs / 1000) & 0xFFFFFFFFL : 0;
        return seconds == 0 ? entropy & 0xFFFFFFFFL : (seconds << 20) + ((entropy ^ (entropy >> 12)) & 0xFFFFF);
    }

    /// <summary>Silence counts only while the link is up, so each connection starts the wait again.</summary>
    public void Connected(long nowMs)
    {
        quietSinceMs = nowMs;
        OwesAnnouncement = true;

        // A standby may have taken over meanwhile. A controller that has always been alone goes straight on.
        if (Role == Commanding && HasStandby)
        {
            Role = Listening;
        }
    }

    public void HearState(long otherId, long nowMs)
    {
        if (Role != Commanding || otherId < BootId)
        {
            Role = Standby;
        }
        else if (otherId != rivalId)
        {
            OwesAnnouncement = true;
        }

        rivalId = otherId;
        quietSinceMs = nowMs;
        otherHeardMs = nowMs;
    }

    public void HearStandby(long nowMs, int cycleMs)
    {
        // A newcomer may have commanded for a moment, unheard.
        OwesAnnouncement |= !HearsAnother(nowMs, cycleMs);
        rivalId = -1;
        otherHeardMs = nowMs;
    }

    /// <summary>Takes command if the others have been silent for long enough.</summary>
    public void Review(long nowMs, int cycleMs, double staleAfterS, int leastListenMs)
    {
        long quietMs = nowMs - quietSinceMs;
        if (Role != Commanding && quietMs >= (long)QuietCycles * cycleMs && quietMs >= (Role == Listening ? leastListenMs : staleAfterS * 1000))
        {
            Role = Commanding;
            OwesAnnouncement = true;
        }
    }

    public bool HearsAnother(long nowMs, int cycleMs) => nowMs - otherHeardMs < (long)QuietCycles * cycleMs;

    /// <summary>True while another that was heard in command has not said that it stands by.</summary>
    public bool HearsRival(long nowMs, int cycleMs) => rivalId >= 0 && HearsAnother(nowMs, cycleMs);
}
