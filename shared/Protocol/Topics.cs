using System.Collections;
using Basepoint.Model;

namespace Basepoint.Protocol;

/// <summary>A plant's topics. Those used in every cycle are built once.</summary>
internal sealed class Topics
{
    public const string Online = "online";
    public const string Offline = "offline";

    /// <summary>The prefix and the plant, with a closing slash.</summary>
    public readonly string Root;
    public readonly string Demand;
    public readonly string State;
    public readonly string Standby;
    public readonly string Connection;
    public readonly string Command;
    public readonly string[] Telemetry;
    public readonly string[] Setpoint;

    /// <summary>The unit that reported after each unit last time. Meters keep their order, so the search usually ends at its first guess.</summary>
    private readonly short[] successor;
    private int lastUnit;

    /// <param name="root">The prefix and the plant, with a closing slash.</param>
    /// <param name="fleet">The units.</param>
    /// <param name="meterTopics">The demand.topic and unit.(id).topic keys that are set.</param>
    public Topics(string root, Fleet fleet, Assignments meterTopics)
    {
        int count = fleet.UnitCount;
        Root = root;
        Demand = meterTopics.Find("demand.topic")?.Value ?? root + "demand";
        State = root + "state";
        Standby = root + "standby";
        Connection = root + "connection";
        Command = root + "command";
        Telemetry = new string[count];
        Setpoint = new string[count];
        successor = new short[count];
        for (int unit = 0; unit < count; unit++)
        {
            string id = fleet.Ids[unit];
            Telemetry[unit] = meterTopics.Find("unit." + id + ".topic")?.Value ?? UnitTopic(id, "/telemetry");
            Setpoint[unit] = UnitTopic(id, "/setpoint");
            successor[unit] = (short)((unit + 1) % count);
        }

        lastUnit = count - 1;
    }

    public string Ack => Root + "ack";

    public string Fleet => Root + "fleet";

    public string Settings => Root + "settings";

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

    /// <summary>True for a topic that has a meaning of its own under this root.</summary>
    public static bool IsReserved(string root, string topic)
    {
        string leaf = IsUnder(root, topic) ? topic.Substring(root.Length) : "";
        return IsUnder("unit/", leaf) || leaf is "demand" or "state" or "standby" or "connection" or "command" or "ack" or "fleet" or "settings";
    }

    /// <summary>The unit whose telemetry comes on this topic, or -1.</summary>
    public int UnitOf(string topic)
    {
        string[] telemetry = Telemetry;
        int unit = successor[lastUnit];
        if (telemetry[unit] != topic)
        {
            unit = telemetry.Length - 1;
            while (unit >= 0 && telemetry[unit] != topic)
            {
                unit--;
            }

            if (unit < 0)
            {
                return -1;
            }

            successor[lastUnit] = (short)unit;
        }

        return lastUnit = unit;
    }

    /// <summary>What to subscribe to for the demand and all telemetry.</summary>
    public string[] MeterFilters()
    {
        var filters = new ArrayList { Demand, UnitTopic("+", "/telemetry") };
        foreach (string topic in Telemetry)
        {
            if (!IsUnder(Root + "unit/", topic))
            {
                filters.Add(topic);
            }
        }

        return (string[])filters.ToArray(typeof(string));
    }

    /// <summary>True for a topic that begins with this root, letter for letter.</summary>
    public static bool IsUnder(string root, string topic) => topic.Length >= root.Length && topic.Substring(0, root.Length) == root;

    private string UnitTopic(string id, string leaf) => Root + "unit/" + id + leaf;
}
