namespace Basepoint.Scada.Sparkplug;

/// <summary>What the primary host application says of itself on its STATE topic.</summary>
internal sealed class PrimaryHost
{
    private double latestTimestamp;

    public bool IsOnline { get; private set; }

    /// <summary>An older timestamp marks the will of a session that the host has already replaced.</summary>
    public void Hear(byte[] payload)
    {
        if (Document.Parse(payload) is { } state && state["online"] is bool online && state["timestamp"] is double timestamp && timestamp >= latestTimestamp)
        {
            latestTimestamp = timestamp;
            IsOnline = online;
        }
    }
}
