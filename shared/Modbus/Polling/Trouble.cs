using Basepoint.Formats;

namespace Basepoint.Modbus.Polling;

/// <summary>A device's fault as the log last had it, so that one which lasts, or comes and goes, is named once.</summary>
internal sealed class Trouble
{
    // The causes. Those below them are exception codes.
    public const int Silence = 256;
    public const int Link = 257;
    public const int NoValue = 258;
    public const int OutOfRange = 259;
    public const int NoModel = 260;

    private const int CalmMs = 10_000;

    private int cause = -1;
    private long loggedMs = long.MinValue / 2;
    private long seenMs;

    public static void Log(Assignment device, string what, Round round) =>
        round.Host.Note(device.Key.Substring(0, device.Key.LastIndexOf('.')) + " at " + device.Value + ": " + what);

    /// <summary>Notes a fault. Its words are made only if this says that they are wanted.</summary>
    public bool IsNews(int newCause, long nowMs)
    {
        seenMs = nowMs;
        if (newCause == cause || nowMs - loggedMs < CalmMs)
        {
            return false;
        }

        cause = newCause;
        loggedMs = nowMs;
        return true;
    }

    public bool IsOver(Round round) => round.NowMs - seenMs > CalmMs + round.CycleMs;
}
