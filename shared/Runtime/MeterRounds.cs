using System.Collections;

namespace Basepoint.Runtime;

/// <summary>
/// Which meters a <see cref="MeterValve"/> has open. A round opens them all, and each closes at its second message,
/// so one that reports seldom stays open and loses nothing. They begin closed.
/// </summary>
internal sealed class MeterRounds
{
    public const int MessagesPerMeter = 2;

    public readonly string[] Names;

    private const int FirstWindowMs = 200;

    /// <summary>Each meter's messages in this round.</summary>
    private readonly int[] heard;

    /// <summary>How long each was open in this round; 0 if it still is.</summary>
    private readonly int[] openMs;

    /// <summary>When each is closed unheard. In a heavy flood its second message is parsed long after its hundredth was sent.</summary>
    private readonly int[] windowMs;
    private long startMs;

    public MeterRounds(string[] names)
    {
        Names = names;
        heard = new int[names.Length];
        openMs = new int[names.Length];
        windowMs = new int[names.Length];
        for (int meter = 0; meter < names.Length; meter++)
        {
            openMs[meter] = windowMs[meter] = FirstWindowMs;
            heard[meter] = MessagesPerMeter;
        }
    }

    public void Count(string topic)
    {
        string[] names = Names;
        for (int meter = 0; meter < names.Length; meter++)
        {
            if (names[meter] == topic)
            {
                heard[meter]++;
                return;
            }
        }
    }

    public void Begin(long nowMs)
    {
        startMs = nowMs;
        for (int meter = 0; meter < heard.Length; meter++)
        {
            // A window aims at twice the meter's share, and is given up if it brought less than that share.
            windowMs[meter] = heard[meter] < MessagesPerMeter ? int.MaxValue
                : heard[meter] > 2 * MessagesPerMeter ? openMs[meter] * 2 * MessagesPerMeter / heard[meter]
                : windowMs[meter];
            heard[meter] = openMs[meter] = 0;
        }
    }

    /// <summary>Closes the meters that have had their share.</summary>
    /// <returns>Their topics; null for none.</returns>
    public ArrayList? CloseThoseHeard(long nowMs)
    {
        int elapsedMs = (int)(nowMs - startMs) + 1;
        ArrayList? closed = null;
        for (int meter = 0; meter < heard.Length; meter++)
        {
            if (openMs[meter] == 0 && (heard[meter] >= MessagesPerMeter || elapsedMs >= windowMs[meter]))
            {
                openMs[meter] = elapsedMs;
                (closed ??= new ArrayList()).Add(Names[meter]);
            }
        }

        return closed;
    }

    public ArrayList Those(bool areOpen)
    {
        var topics = new ArrayList();
        for (int meter = 0; meter < heard.Length; meter++)
        {
            if ((openMs[meter] == 0) == areOpen)
            {
                topics.Add(Names[meter]);
            }
        }

        return topics;
    }

    /// <summary>What the meters would send if all were open, by the pace that each kept while it was.</summary>
    public double MessagesPerS(long nowMs)
    {
        double perMs = 0;
        for (int meter = 0; meter < heard.Length; meter++)
        {
            // The wait for a first message is half a period on average.
            perMs += openMs[meter] > 0 && heard[meter] > 0 ? (heard[meter] - 0.5) / openMs[meter] : (double)heard[meter] / (nowMs - startMs + 1);
        }

        return 1000 * perMs;
    }
}
