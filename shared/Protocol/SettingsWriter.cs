using Basepoint.Control.Inputs;
using Basepoint.Formats;
using Basepoint.Model;

namespace Basepoint.Protocol;

/// <summary>The settings in force, in the form that a command's set takes.</summary>
internal sealed class SettingsWriter(JsonWriter json) : SettingTable
{
    private char separator = '{';

    /// <summary>The unit whose keys are being written; null for the plant's.</summary>
    private string? unitId;

    /// <summary>Writes every key of the plant, and the keys of units that are not at their default.</summary>
    public void Write(Fleet fleet, ControlSettings settings)
    {
        SiteSettings site = settings.Site ?? new SiteSettings(fleet);
        WalkPlant(settings);
        WalkSite(site);
        for (int index = 0; index < fleet.ResourceCount; index++)
        {
            unitId = fleet.ResourceId(index);
            WalkUnit(settings, site, index, fleet.LowestMw(index), fleet.HighestMw(index));
        }

        json.Byte('}');
    }

    protected override void Choice(string key, ref bool field, string whenFalse, string whenTrue) => Key(key).Text(field ? whenTrue : whenFalse);

    protected override void Flag(string key, ref bool field)
    {
        if (field || unitId == null)
        {
            Key(key).Raw(field ? "true" : "false");
        }
    }

    protected override void Text(string key, ref string field, TextRule? isValid = null, string wanted = "") => Key(key).Text(field);

    protected override void Whole(string key, ref int field, double low, double high) => Key(key).Raw(field < low ? "null" : NumberText.Format(field));

    protected override void Number(string key, ref double field, double low, double high, double derived = 0) => Key(key).Exact(field < low ? derived : field);

    protected override void Mode(string key, ref byte field)
    {
        if (field != UnitMode.Unstated)
        {
            Key(key).Text(UnitMode.Name(field));
        }
    }

    protected override bool UnitNumber(string key, double present, double byDefault, double low, double high, out double given)
    {
        if (present != byDefault)
        {
            Key(key).Exact(present);
        }

        given = present;
        return false;
    }

    private JsonWriter Key(string key)
    {
        json.Byte(separator);
        separator = ',';
        json.Text(unitId == null ? key : SettingKeys.UnitKey(unitId, key));
        json.Byte(':');
        return json;
    }
}
