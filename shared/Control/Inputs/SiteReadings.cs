namespace Basepoint.Control.Inputs;

/// <summary>The part of the <see cref="Inbox"/> that only a site has: what telemetry adds to a resource's output. Each is for a place in a list of outputs.</summary>
internal sealed class SiteReadings
{
    /// <summary>A battery's charge as a share, a renewable's available MW, or a unit's hour meter.</summary>
    public readonly double[] Value;
    public readonly long[] ArrivedMs;

    public SiteReadings(int count)
    {
        Value = new double[count];
        ArrivedMs = new long[count];
        Clear();
    }

    public void Clear()
    {
        for (int index = 0; index < ArrivedMs.Length; index++)
        {
            ArrivedMs[index] = Inbox.Never;
        }
    }

    public void Set(int index, double value, long nowMs)
    {
        Value[index] = value;
        ArrivedMs[index] = nowMs;
    }
}
