using System;

namespace Basepoint.Runtime;

/// <summary>An nf.config that has been read and checked, but for what depends on the fleet.</summary>
internal sealed class PlantConfig
{
    public BrokerConfig Broker { get; } = new();

    public string Plant { get; private set; } = "";

    /// <summary>The fleet key as written: a path relative to the file, or the name of a bundled case.</summary>
    public string FleetPath { get; private set; } = "";

    public string TopicPrefix { get; private set; } = "basepoint";

    public bool UsesEthernet { get; private set; }

    public string? WifiSsid { get; private set; }

    public string? WifiPassword { get; private set; }

    public string? NtpHost { get; private set; }

    /// <summary>The store key as written; null for the default, beside the file.</summary>
    public string? StorePath { get; private set; }

    /// <summary>Reads the file's bytes. The name is for messages.</summary>
    public static PlantConfig Read(byte[] text, string fileName) => throw new NotImplementedException();
}
