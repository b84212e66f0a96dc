namespace Basepoint.Devices.Mqtt;

/// <summary>A connection to the broker, as far as setpoints need one.</summary>
internal interface IMessageOutlet
{
    bool IsUp { get; }

    /// <summary>Sends a message now or never.</summary>
    void Publish(string topic, byte[] payload, int length, bool atLeastOnce, bool retain);
}
