using Basepoint.Formats;

namespace Basepoint.Protocol;

/// <summary>The names of nf.config. The lists are made on demand, so they cost the device no heap while it runs.</summary>
internal static class SettingKeys
{
    private const string UnitPrefix = "unit.";
    private const string DemandPrefix = "demand.";

    /// <summary>The keys that a command may set too, but for those of units.</summary>
    public static string[] Live() => new SettingList(isOfUnit: false).Keys;

    public static string[] FileOnly() =>
    [
        "plant", "fleet", "broker.host", "broker.port", "broker.tls", "broker.ca", "broker.user", "broker.password", "broker.cert", "broker.key",
        "broker.clientId", "topicPrefix", "demand.topic", "powerUnit", "network", "wifi.ssid", "wifi.password", "ntp.host", "store", "remoteSetup",
        "hasStandby",
    ];

    /// <summary>What may follow unit.(id). in a command as in the file.</summary>
    public static string[] OfUnit() => new SettingList(isOfUnit: true).Keys;

    /// <summary>What may follow demand. or unit.(id). in the file alone. A battery's topic and field may also follow unit.(id).soc.</summary>
    public static string[] OfMeter() => ["topic", "field", "powerUnit", "invert", "modbus", "map"];

    /// <summary>The id in unit.(id).field, which may hold dots itself; null for any other key.</summary>
    public static string? UnitId(string key)
    {
        int lastDot = key.LastIndexOf('.');
        return lastDot > UnitPrefix.Length && Topics.IsUnder(UnitPrefix, key) ? key.Substring(UnitPrefix.Length, lastDot - UnitPrefix.Length) : null;
    }

    /// <summary>The field of a unit's key, or else the whole key.</summary>
    public static string Field(string key) => UnitId(key) == null ? key : key.Substring(key.LastIndexOf('.') + 1);

    public static string UnitKey(string id, string field) => UnitPrefix + id + "." + field;

    public static bool IsLive(string key) => new SettingList(UnitId(key) != null).Has(Field(key));

    public static bool IsFileOnly(string key) =>
        IndexOf(FileOnly(), key) >= 0 || IndexOf(OfMeter(), UnitId(key) != null ? Field(key) : Topics.IsUnder(DemandPrefix, key) ? key.Substring(DemandPrefix.Length) : "") >= 0;

    public static bool TakesText(string key) => new SettingList(UnitId(key) != null).TakesText(Field(key));

    public static bool IsFlag(string key) => new SettingList(UnitId(key) != null).IsFlag(Field(key));

    /// <summary>Rewrites a power in kW, and its key, as MW. Other keys stay as they are.</summary>
    public static void ConvertKw(ref string key, ref string? value)
    {
        string field = Field(key);
        if (UnitId(key) == null ? field is "reserveKw" or "deadbandKw" or "paidPeakKw" : field is "kw" or "marginKw")
        {
            key = key.Substring(0, key.Length - 2) + (field == "kw" ? "mw" : "Mw");
            value = value != null && NumberText.TryParse(value, out double kw) ? NumberText.Format(kw / 1000) : value;
        }
    }

    /// <summary>The end of a message about an unknown key, with the nearest known one if any is near.</summary>
    public static string Hint(string key)
    {
        string[] live = Live();
        string[] fileOnly = FileOnly();
        string[] ofUnit = OfUnit();
        string[] ofMeter = OfMeter();
        int count = live.Length + fileOnly.Length;
        string[] known = new string[count + ofUnit.Length + (2 * ofMeter.Length)];
        live.CopyTo(known, 0);
        fileOnly.CopyTo(known, live.Length);
        int firstDot = key.IndexOf('.');
        int lastDot = key.LastIndexOf('.');
        string id = lastDot > firstDot + 1 ? key.Substring(firstDot + 1, lastDot - firstDot - 1) : "<id>";
        foreach (string field in ofUnit)
        {
            known[count++] = UnitKey(id, field);
        }

        foreach (string field in ofMeter)
        {
            known[count++] = UnitKey(id, field);
            known[count++] = DemandPrefix + field;
        }

        return Spelling.Hint(key, known);
    }

    public static int IndexOf(string[] names, string name)
    {
        int index = names.Length - 1;
        while (index >= 0 && names[index] != name)
        {
            index--;
        }

        return index;
    }
}
