using Basepoint.Runtime;

namespace Basepoint.Scada.Sparkplug;

/// <summary>Which plant the bridge mirrors, and how it appears to a host.</summary>
internal sealed record BridgeOptions(PlantConfig Plant, string Group, string Node)
{
    public const string Namespace = "spBv1.0";

    /// <summary>The host application whose STATE the births wait for; null to wait for none.</summary>
    public string? PrimaryHost { get; init; }

    public bool IsReadOnly { get; init; }

    public bool UsesAliases { get; init; } = true;

    public string? HostStateTopic => PrimaryHost is null ? null : $"{Namespace}/STATE/{PrimaryHost}";

    public string DemandTopic => Plant.Meters.Find("demand.topic")?.Value ?? Plant.TopicRoot + "demand";

    public string Topic(string type, string? device = null) => $"{Namespace}/{Group}/{type}/{Node}" + (device is null ? "" : "/" + device);
}

/// <summary>Publishes one message, never retained, in the order of the calls.</summary>
internal delegate void Publish(string topic, byte[] payload, bool atLeastOnce);
