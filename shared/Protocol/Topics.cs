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

    /// <summary>True for a topic without wildcards or control characters.</summary>
    public static bool IsName(string text)
    {
        foreach (char letter in text.ToCharArray())
        {
            if (letter == '+' || letter == '#' || FleetRules.IsControl(letter))
            {
                return false;
            }
        }

        return text.Length > 0;
    }

    /// <summary>True for a topic that begins with this root, letter for letter.</summary>
    public static bool IsUnder(string root, string topic) => topic.Length >= root.Length && topic.Substring(0, root.Length) == root;

    /// <summary>True for a topic that has a meaning of its own under this root.</summary>
    public static bool IsReserved(string root, string topic)
    {
        string leaf = IsUnder(root, topic) ? topic.Substring(root.Length) : "";
        return IsUnder("unit/", leaf) || leaf is "demand" or "state" or "standby" or "connection" or "command" or "ack" or "fleet" or "settings";
    }
}
