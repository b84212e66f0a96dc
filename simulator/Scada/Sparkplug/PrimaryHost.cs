namespace Basepoint.Scada.Sparkplug;

/// <summary>What the primary host application says of itself on its STATE topic. It outlives the bridge's connections.</summary>
internal sealed class PrimaryHost
{
    private double latestTimestamp;

    public bool IsOnline { get; private set; }

    /// <summary>Each connection must hear afresh that the host is online, but no older word counts for more than it did before.</summary>
    public void Reconnect() => IsOnline = false;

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
