using Basepoint.Formats;
using Basepoint.Model;

namespace Basepoint.Protocol;

/// <summary>A plant's supervisory topics. Those that every cycle needs are built once.</summary>
/// <param name="root">The prefix and the plant, with a closing slash.</param>
internal sealed class Topics(string root)
{
    public const string Online = "online";
    public const string Offline = "offline";

    public readonly string State = root + "state";
    public readonly string Standby = root + "standby";
    public readonly string Connection = root + "connection";
    public readonly string Command = root + "command";

    public string Ack => root + "ack";

    public string Fleet => root + "fleet";

    public string Settings => root + "settings";

    /// <summary>Why a broker would refuse this topic, or a plant's topics under it; null if it would not.</summary>
    public static string? Fault(string text)
    {
        // MQTT allows 65,535 bytes, and Mosquitto 200 slashes. A plant's name and a unit's levels must still fit.
        const int MostBytes = 64_000;
        const int MostSlashes = 196;
        byte[] bytes = Utf8.Encode(text);
        int slashes = 0;
        bool hasWildcard = false;
        foreach (byte letter in bytes)
        {
            slashes += letter == '/' ? 1 : 0;
            hasWildcard |= letter == '+' || letter == '#';
        }

        return bytes.Length == 0 || hasWildcard || !FleetRules.IsMqttText(text) ? "must name one topic, without +, # or a control character or non-character"
            : bytes.Length > MostBytes || slashes > MostSlashes ? "is longer than a broker allows"
            : null;
    }

    /// <summary>True for a topic that begins with this root, letter for letter.</summary>
    public static bool IsUnder(string root, string topic) => topic.Length >= root.Length && topic.Substring(0, root.Length) == root;

    /// <summary>True for a topic that has a meaning of its own under this root.</summary>
    public static bool IsReserved(string root, string topic)
    {
        string leaf = IsUnder(root, topic) ? topic.Substring(root.Length) : "";
        return IsUnder("unit/", leaf) || leaf is "demand" or "state" or "standby" or "connection" or "command" or "ack" or "fleet" or "settings" or "forecast" or "plan";
    }
}
