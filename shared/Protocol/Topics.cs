using System.Collections;
using Basepoint.Model;

namespace Basepoint.Protocol;

/// <summary>A plant's topics. Those that every cycle needs are built once.</summary>
internal sealed class Topics
{
    public const string Online = "online";
    public const string Offline = "offline";

    public readonly string Demand;
    public readonly string State;
    public readonly string Standby;
    public readonly string[] Setpoint;

    private const string ConnectionLeaf = "connection";
    private const string CommandLeaf = "command";
    private const string UnitLevel = "unit/";
    private const string TelemetryLevel = "/telemetry";

    // On the device, loading a literal allocates. A meter's message is told from these by its length alone.
    private const int ConnectionLength = 10;
    private const int CommandLength = 7;
    private const int UnitLevelLength = 5;

    /// <summary>What stands before a unit's id. Telemetry topics are matched in parts, since keeping each would cost the device 60 bytes a unit.</summary>
    private readonly string unitRoot;
    private readonly string[] ids;

    /// <summary>Each unit's own topic, or null; null altogether if no unit has one.</summary>
    private readonly string?[]? ownTopics;

    /// <summary>The unit that reported after each unit last time. Meters keep their order, so the search usually ends at its first guess.</summary>
    private readonly short[] successor;
    private int lastUnit;

    /// <param name="root">The prefix and the plant, with a closing slash.</param>
    /// <param name="fleet">The units.</param>
    /// <param name="meterTopics">The demand.topic and unit.(id).topic keys that are set.</param>
    public Topics(string root, Fleet fleet, Assignments meterTopics)
    {
        int count = fleet.UnitCount;
        Demand = meterTopics.Find("demand.topic")?.Value ?? root + "demand";
        State = root + "state";
        Standby = root + "standby";
        Setpoint = new string[count];
        unitRoot = root + UnitLevel;
        ids = fleet.Ids;
        successor = new short[count];
        lastUnit = count - 1;
        for (int unit = 0; unit < count; unit++)
        {
            Setpoint[unit] = unitRoot + ids[unit] + "/setpoint";
            successor[unit] = (short)((unit + 1) % count);
            string? own = meterTopics.Find(SettingKeys.UnitKey(ids[unit], "topic"))?.Value;
            if (own != null && !IsUnder(unitRoot, own))
            {
                ownTopics ??= new string?[count];
                ownTopics[unit] = own;
            }
        }
    }

    public string Connection => Root + ConnectionLeaf;

    public string Command => Root + CommandLeaf;

    public string Ack => Root + "ack";

    public string Fleet => Root + "fleet";

    public string Settings => Root + "settings";

    private string Root => unitRoot.Substring(0, unitRoot.Length - UnitLevel.Length);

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
        return IsUnder(UnitLevel, leaf) || leaf is "demand" or "state" or "standby" or "connection" or "command" or "ack" or "fleet" or "settings";
    }

    public bool IsConnection(string topic) => topic.Length == unitRoot.Length - UnitLevelLength + ConnectionLength && IsLeaf(topic, ConnectionLeaf);

    public bool IsCommand(string topic) => topic.Length == unitRoot.Length - UnitLevelLength + CommandLength && IsLeaf(topic, CommandLeaf);

    /// <summary>The unit whose telemetry comes on this topic, or -1.</summary>
    public int UnitOf(string topic)
    {
        int idAt = unitRoot.Length;
        int idLength = topic.Length - idAt - TelemetryLevel.Length;
        if (idLength > 0 && !(topic.StartsWith(unitRoot) && topic.EndsWith(TelemetryLevel)))
        {
            idLength = 0;
        }

        int unit = successor[lastUnit];
        for (int candidate = ids.Length; !Reports(unit, topic, idAt, idLength); unit = candidate)
        {
            if (--candidate < 0)
            {
                return -1;
            }
        }

        successor[lastUnit] = (short)unit;
        return lastUnit = unit;
    }

    /// <summary>What to subscribe to for the demand and all telemetry.</summary>
    public string[] MeterFilters()
    {
        var filters = new ArrayList { Demand, unitRoot + "+" + TelemetryLevel };
        for (int unit = 0; ownTopics != null && unit < ownTopics.Length; unit++)
        {
            if (ownTopics[unit] != null)
            {
                filters.Add(ownTopics[unit]);
            }
        }

        return (string[])filters.ToArray(typeof(string));
    }

    /// <summary>For a topic of the right length.</summary>
    private bool IsLeaf(string topic, string leaf)
    {
        int rootLength = topic.Length - leaf.Length;
        int at = topic.Length - 1;
        while (at >= 0 && topic[at] == (at < rootLength ? unitRoot[at] : leaf[at - rootLength]))
        {
            at--;
        }

        return at < 0;
    }

    private bool Reports(int unit, string topic, int idAt, int idLength)
    {
        if (ownTopics != null && ownTopics[unit] != null)
        {
            return ownTopics[unit] == topic;
        }

        string id = ids[unit];
        if (id.Length != idLength)
        {
            return false;
        }

        // Ids tend to differ at their ends.
        int index = idLength - 1;
        while (index >= 0 && id[index] == topic[idAt + index])
        {
            index--;
        }

        return index < 0;
    }
}
