using Basepoint.Devices.Mqtt;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Protocol;

namespace Basepoint.Runtime;

/// <summary>An nf.config that has been read and checked, but for the values of its settings, which depend on the fleet.</summary>
internal sealed class PlantConfig(string fileName)
{
    /// <summary>For messages.</summary>
    public string FileName { get; } = fileName;

    public BrokerConfig Broker { get; } = new();

    public string Plant { get; set; } = "";

    /// <summary>The fleet key as written: a path relative to the file, or the name of a bundled case.</summary>
    public string FleetPath { get; set; } = "";

    public string TopicPrefix { get; set; } = "basepoint";

    /// <summary>What every topic of the plant starts with, up to the slash after its name.</summary>
    public string TopicRoot => TopicPrefix + "/" + Plant + "/";

    /// <summary>True if bare numbers are kW, and setpoints also carry kw.</summary>
    public bool UsesKw { get; set; }

    /// <summary>True if the setup and restart commands are obeyed.</summary>
    public bool AllowsRemoteSetup { get; set; }

    /// <summary>True if another controller may take over, so that this one commands only through the broker.</summary>
    public bool HasStandby { get; set; }

    public bool UsesEthernet { get; set; }

    public string? WifiSsid { get; set; }

    public string? WifiPassword { get; set; }

    public string? NtpHost { get; set; }

    /// <summary>The store key as written; null for the default, beside the file.</summary>
    public string? StorePath { get; set; }

    /// <summary>The <see cref="MeterKeys"/>.</summary>
    public Assignments Meters { get; } = new();

    /// <summary>The keys that a command may set too.</summary>
    public Assignments Settings { get; } = new();

    public MeterTopics MeterTopicsOf(Fleet fleet)
    {
        string[] ids = fleet.ResourceIds();
        string?[] unitTopics = new string?[ids.Length];
        for (int unit = 0; unit < unitTopics.Length && Meters.First != null; unit++)
        {
            unitTopics[unit] = Meters.Find(SettingKeys.UnitKey(ids[unit], "topic"))?.Value;
        }

        return new MeterTopics(TopicRoot, ids, Meters.Find("demand.topic")?.Value, unitTopics);
    }

    /// <summary>Reads the file's bytes. The name is for messages.</summary>
    /// <exception cref="ConfigException">The file is malformed, or has an unknown key or a bad value.</exception>
    public static PlantConfig Read(byte[] text, string fileName) => new PlantConfigReader(text, fileName).Read();
}
