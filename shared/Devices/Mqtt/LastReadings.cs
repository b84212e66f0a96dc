using Basepoint.Control.Inputs;

namespace Basepoint.Devices.Mqtt;

/// <summary>
/// What the meters said before an outage. A unit that stays silent afterwards gets its old reading back once that is stale,
/// as if there had been no outage. Otherwise it would count as never heard from, and one dead meter would stop the plant.
/// </summary>
internal sealed class LastReadings
{
    private readonly long[] arrivedMs;
    private readonly double[] outputMw;
    private readonly byte[] mode;
    private readonly bool[] wasStale;

    /// <summary>Since when the meters could have been heard again.</summary>
    private long listeningSinceMs;

    public LastReadings(int count)
    {
        arrivedMs = new long[count];
        outputMw = new double[count];
        mode = new byte[count];
        wasStale = new bool[count];
        for (int unit = 0; unit < count; unit++)
        {
            arrivedMs[unit] = Inbox.Never;
        }
    }

    /// <summary>Notes what the inbox is about to forget. What it forgot in an earlier outage is still known here.</summary>
    public void Keep(Inbox inbox, long nowMs, double staleAfterS)
    {
        Listen(nowMs);
        for (int unit = 0; unit < mode.Length; unit++)
        {
            if (inbox.ArrivedMs[unit] != Inbox.Never)
            {
                arrivedMs[unit] = inbox.ArrivedMs[unit];
                outputMw[unit] = inbox.OutputMw[unit];
                mode[unit] = inbox.Mode[unit];
                wasStale[unit] = nowMs - arrivedMs[unit] > staleAfterS * 1000;
            }
        }
    }

    public void Listen(long nowMs) => listeningSinceMs = nowMs;

    /// <returns>True while a reading is still held back, because its meter has not had the time to speak.</returns>
    public bool GiveBack(Inbox inbox, long nowMs, double staleAfterS)
    {
        bool isHoldingBack = false;
        for (int unit = 0; unit < mode.Length && staleAfterS > 0; unit++)
        {
            if (arrivedMs[unit] == Inbox.Never || inbox.ArrivedMs[unit] != Inbox.Never)
            {
                continue;
            }

            if (nowMs - (wasStale[unit] ? arrivedMs[unit] : listeningSinceMs) > (staleAfterS * 1000) + 1)
            {
                inbox.SetTelemetry(unit, outputMw[unit], mode[unit], arrivedMs[unit]);
            }
            else
            {
                isHoldingBack = true;
            }
        }

        return isHoldingBack;
    }
}
