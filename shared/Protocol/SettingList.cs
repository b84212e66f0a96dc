using System.Collections;
using Basepoint.Control.Inputs;

namespace Basepoint.Protocol;

/// <summary>The keys of the <see cref="SettingTable"/>. It is made on demand, so it costs the device no heap while it runs.</summary>
internal sealed class SettingList : SettingTable
{
    private readonly ArrayList keys = [];
    private readonly ArrayList textKeys = [];
    private readonly ArrayList flagKeys = [];

    /// <param name="isOfUnit">True for what may follow unit.(id)., and false for the plant's own keys.</param>
    public SettingList(bool isOfUnit)
    {
        var settings = new ControlSettings(unitCount: 1);
        var site = new SiteSettings(resourceCount: 1);
        if (isOfUnit)
        {
            WalkUnit(settings, site, 0, 0, 0);
        }
        else
        {
            WalkPlant(settings);
            WalkSite(site);
        }
    }

    public string[] Keys => (string[])keys.ToArray(typeof(string));

    public bool Has(string key) => keys.Contains(key);

    public bool TakesText(string key) => textKeys.Contains(key);

    public bool IsFlag(string key) => flagKeys.Contains(key);

    protected override void Flag(string key, ref bool field)
    {
        keys.Add(key);
        flagKeys.Add(key);
    }

    protected override void Choice(string key, ref bool field, string whenFalse, string whenTrue) => AddText(key);

    protected override void Text(string key, ref string field, TextRule? isValid = null, string wanted = "") => AddText(key);

    protected override void Whole(string key, ref int field, double low, double high) => keys.Add(key);

    protected override void Number(string key, ref double field, double low, double high, double derived = 0) => keys.Add(key);

    protected override void Mode(string key, ref byte field) => AddText(key);

    protected override bool UnitNumber(string key, double present, double byDefault, double low, double high, out double given)
    {
        keys.Add(key);
        given = present;
        return false;
    }

    private void AddText(string key)
    {
        keys.Add(key);
        textKeys.Add(key);
    }
}
