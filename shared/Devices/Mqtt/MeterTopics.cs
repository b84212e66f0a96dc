using System.Collections;

namespace Basepoint.Devices.Mqtt;

/// <summary>The topics of a plant's meters and setpoints.</summary>
internal sealed class MeterTopics
{
    public readonly string Demand;
    public readonly string[] Setpoint;

    private const string TelemetryLevel = "/telemetry";

    /// <summary>What stands before a unit's id. Telemetry topics are matched in parts, since keeping each would cost the device 60 bytes a unit.</summary>
    private readonly string unitRoot;
    private readonly string[] ids;

    /// <summary>Each unit's own topic, or null; null altogether if no unit has one.</summary>
    private readonly string?[]? ownTopics;

    /// <summary>The unit that reported after each unit last time. Meters keep their order, so the search usually ends at its first guess.</summary>
    private readonly short[] successor;
    private int lastUnit;

    /// <param name="root">The prefix and the plant, with a closing slash.</param>
    /// <param name="ids">The resources.</param>
    /// <param name="demandTopic">Null for the usual one.</param>
    /// <param name="unitTopics">Each unit's, or null for the usual one.</param>
    public MeterTopics(string root, string[] ids, string? demandTopic, string?[] unitTopics)
    {
        int count = ids.Length;
        this.ids = ids;
        Demand = demandTopic ?? root + "demand";
        Setpoint = new string[count];
        unitRoot = root + "unit/";
        successor = new short[count];
        lastUnit = count - 1;
        for (int unit = 0; unit < count; unit++)
        {
            Setpoint[unit] = unitRoot + ids[unit] + "/setpoint";
            successor[unit] = (short)((unit + 1) % count);
            if (unitTopics[unit] is string own && own != unitRoot + ids[unit] + TelemetryLevel)
            {
                ownTopics ??= new string?[count];
                ownTopics[unit] = own;
            }
        }
    }

    /// <summary>How many meters there are: the units, and the demand after them.</summary>
    public int Count => ids.Length + 1;

    /// <summary>Matches each unit's usual topic.</summary>
    public string Wildcard => unitRoot + "+" + TelemetryLevel;

    /// <summary>The topic of each meter.</summary>
    public string[] Names()
    {
        string[] names = new string[Count];
        for (int unit = 0; unit < ids.Length; unit++)
        {
            names[unit] = ownTopics?[unit] ?? unitRoot + ids[unit] + TelemetryLevel;
        }

        names[ids.Length] = Demand;
        return names;
    }

    /// <summary>Where a unit is asked to run or to stop. It allocates.</summary>
    public string Run(int unit) => unitRoot + ids[unit] + "/run";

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
    public string[] Filters()
    {
        var filters = new ArrayList { Demand, Wildcard };
        for (int unit = 0; ownTopics != null && unit < ownTopics.Length; unit++)
        {
            if (ownTopics[unit] != null)
            {
                filters.Add(ownTopics[unit]);
            }
        }

        return (string[])filters.ToArray(typeof(string));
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
