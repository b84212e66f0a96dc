using Basepoint.Devices.Mqtt;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Protocol;

namespace Basepoint.Runtime;

/// <summary>The keys of nf.config that say where a meter is, and how to read it. A meter's keys share a stem: "demand." or "unit.(id).".</summary>
internal static class MeterKeys
{
    public const string DemandStem = "demand.";

    private const string ChargeLevel = "soc.";

    public static string Stem(string key) => key.Substring(0, key.LastIndexOf('.') + 1);

    /// <summary>The stem of a resource's keys, or of the demand's.</summary>
    public static string Stem(Fleet fleet, int resource) => resource == OwnMeter.Demand ? DemandStem : SettingKeys.UnitKey(fleet.ResourceId(resource), "");

    /// <summary>Checks the keys against each other.</summary>
    /// <exception cref="ConfigException">Two of them do not go together.</exception>
    public static void Check(PlantConfig config)
    {
        Assignments keys = config.Meters;
        for (Assignment? entry = keys.First; entry != null; entry = entry.Next)
        {
            string stem = Stem(entry.Key);
            string field = entry.Key.Substring(stem.Length);
            string? fault = field == "modbus" ? (keys.Find(stem + "map") == null ? " needs " + stem + "map" : null)
                : field == "map" ? (keys.Find(stem + "modbus") == null ? " needs " + stem + "modbus" : null)
                : field != "invert" && keys.Find(stem + "modbus") != null ? " is for a meter on MQTT, but " + stem + "modbus is set"
                : field == "topic" ? TopicFault(config, entry)
                : null;
            if (fault != null)
            {
                throw ConfigException.At(config.FileName, entry.Line, entry.Key + fault);
            }
        }
    }

    /// <summary>Why a key does not suit the fleet; null if it does.</summary>
    public static string? Misfit(Fleet fleet, string key)
    {
        string? id = SettingKeys.UnitId(key);
        if (id == null || fleet.IndexOf(id) >= 0)
        {
            return null;
        }

        int owner = Stem(key).EndsWith("." + ChargeLevel) && id.Length > ChargeLevel.Length ? fleet.IndexOf(id.Substring(0, id.Length - ChargeLevel.Length)) : -1;
        return owner < 0 ? SettingsReader.UnknownUnit(fleet, key)
            : fleet.KindOf(owner) != ResourceKind.Battery ? "only a battery has a charge, and " + Spelling.Quote(fleet.ResourceId(owner)) + " is none"
            : SettingKeys.Field(key) is "topic" or "field" ? null
            : "a charge has only the keys soc.topic and soc.field";
    }

    /// <summary>Null if every meter sends the standard form.</summary>
    public static OwnPayloads? PayloadsOf(PlantConfig config, Fleet fleet)
    {
        Assignments keys = config.Meters;
        OwnPayloads? payloads = null;
        for (int resource = OwnMeter.Demand; resource < fleet.ResourceCount && keys.First != null; resource++)
        {
            string stem = Stem(fleet, resource);
            string standard = StandardTopic(config, stem);
            string topic = keys.Find(stem + "topic")?.Value ?? standard;
            string? field = keys.Find(stem + "field")?.Value, unit = keys.Find(stem + "powerUnit")?.Value;
            bool isBattery = resource >= 0 && fleet.KindOf(resource) == ResourceKind.Battery;
            string? chargeField = isBattery ? keys.Find(stem + ChargeLevel + "field")?.Value : null;
            string? chargeTopic = (isBattery ? keys.Find(stem + ChargeLevel + "topic")?.Value : null) ?? (chargeField == null ? null : topic);
            if (chargeTopic != null)
            {
                (payloads ??= new OwnPayloads()).Add(new OwnMeter(chargeTopic, chargeTopic != standard, chargeField ?? "", resource, 0));
            }

            bool inverts = Inverts(keys, stem);
            if (keys.Find(stem + "modbus") == null && (field != null || unit != null || inverts || chargeTopic == topic))
            {
                double perMw = unit == "W" ? 1e6 : unit == "kW" || (unit == null && config.UsesKw) ? 1000 : 1;
                (payloads ??= new OwnPayloads()).Add(new OwnMeter(topic, topic != standard, field ?? "", resource, inverts ? -perMw : perMw));
            }
        }

        return payloads;
    }

    /// <summary>The first key that names a Modbus device, or null.</summary>
    public static Assignment? FirstModbus(PlantConfig config)
    {
        Assignment? entry = config.Meters.First;
        while (entry != null && !entry.Key.EndsWith(".modbus"))
        {
            entry = entry.Next;
        }

        return entry;
    }

    public static bool Inverts(Assignments keys, string stem) => keys.Find(stem + "invert")?.Value == "true";

    private static string StandardTopic(PlantConfig config, string stem) =>
        config.TopicRoot + (stem == DemandStem ? "demand" : "unit/" + SettingKeys.UnitId(stem + "topic") + "/telemetry");

    private static string? TopicFault(PlantConfig config, Assignment meter)
    {
        Assignments keys = config.Meters;
        string stem = Stem(meter.Key);
        bool isStandard = meter.Value == StandardTopic(config, stem)
            || (stem.EndsWith("." + ChargeLevel) && meter.Value == StandardTopic(config, stem.Substring(0, stem.Length - ChargeLevel.Length)));
        if (!isStandard && Topics.IsReserved(config.TopicRoot, meter.Value!))
        {
            return " names a topic that the plant uses for something else";
        }

        for (Assignment earlier = keys.First!; earlier != meter; earlier = earlier.Next!)
        {
            string earlierStem = Stem(earlier.Key);
            if (earlier.Value == meter.Value && earlier.Key == earlierStem + "topic" && (keys.Find(stem + "field") == null || keys.Find(earlierStem + "field") == null))
            {
                return " names the same topic as " + earlier.Key + "; meters may share one if each has a field";
            }
        }

        return null;
    }
}
