using Basepoint.Control.Inputs;
using Basepoint.Formats;
using Basepoint.Model;

namespace Basepoint.Protocol;

/// <summary>Turns keys and values into checked settings for one fleet. The file, the store and commands all pass through it.</summary>
internal sealed class SettingsReader(Fleet fleet) : SettingTable
{
    public readonly ControlSettings Settings = new(fleet);

    private readonly SiteSettings site = new(fleet);

    /// <summary>The key being read, whole and as its row names it.</summary>
    private string wholeKey = "";
    private string rowKey = "";
    private string value = "";

    /// <summary>What is wrong with the <see cref="Culprit"/>; null if nothing is.</summary>
    public string? Fault { get; private set; }

    public Assignment? Culprit { get; private set; }

    /// <summary>Why a key names no unit of the fleet; null if it does, or is not a unit's key.</summary>
    public static string? UnknownUnit(Fleet fleet, string key)
    {
        string? id = SettingKeys.UnitId(key);
        return id == null || fleet.IndexOf(id) >= 0 ? null : "the fleet has no unit " + Spelling.Quote(id) + Spelling.Hint(id, fleet.ResourceIds());
    }

    /// <summary>Reads live keys. Those of units that the fleet lacks are passed over: a fleet may have replaced the one they were meant for.</summary>
    /// <returns>False at the first fault.</returns>
    public bool Read(Assignments assignments)
    {
        for (Assignment? entry = assignments.First; entry != null && Fault == null; entry = entry.Next)
        {
            if (entry.Value != null)
            {
                Culprit = entry;
                wholeKey = entry.Key;
                rowKey = SettingKeys.Field(wholeKey);
                value = entry.Value;
                ReadOne();
            }
        }

        Settings.Site = fleet.IsHybrid || site.BindUnits ? site : null;
        if (Fault == null)
        {
            CheckTogether(assignments);
        }

        return Fault == null;
    }

    protected override void Choice(string key, ref bool field, string whenFalse, string whenTrue)
    {
        if (IsRead(key) && Require(value == whenFalse || value == whenTrue, whenFalse + " or " + whenTrue))
        {
            field = value == whenTrue;
        }
    }

    protected override void Text(string key, ref string field, TextRule? isValid = null, string wanted = "")
    {
        if (IsRead(key) && Require(isValid == null || isValid(value), wanted))
        {
            field = value;
        }
    }

    protected override void Whole(string key, ref int field, double low, double high)
    {
        if (IsRead(key) && Require(NumberText.TryParse(value, out double number) && number >= low && number <= high && number == (int)number, "a whole number" + Range(low, high)))
        {
            field = (int)number;
        }
    }

    protected override void Number(string key, ref double field, double low, double high, double derived = 0)
    {
        if (UnitNumber(key, field, field, low, high, out double number))
        {
            field = number;
        }
    }

    protected override void Mode(string key, ref byte field)
    {
        if (IsRead(key))
        {
            for (byte mode = UnitMode.Auto; mode <= UnitMode.Off; mode++)
            {
                field = UnitMode.Name(mode) == value ? mode : field;
            }

            Require(field != UnitMode.Unstated, "auto, manual, swing or off");
        }
    }

    protected override bool UnitNumber(string key, double present, double byDefault, double low, double high, out double given)
    {
        given = present;
        return IsRead(key) && Require(NumberText.TryParse(value, out given) && given >= low && given <= high, "a number" + Range(low, high));
    }

    private bool IsRead(string key) => key == rowKey;

    private void ReadOne()
    {
        string? id = SettingKeys.UnitId(wholeKey);
        int unit = id == null ? -1 : fleet.IndexOf(id);
        if (id == null)
        {
            WalkPlant(Settings);
            WalkSite(site);
        }
        else if (unit >= 0)
        {
            WalkUnit(Settings, site, unit, fleet.LowestMw(unit), fleet.HighestMw(unit));
        }
    }

    private void CheckTogether(Assignments assignments)
    {
        if (ObjectiveRule.Parse(fleet, Settings.Objective, "max-max", out string error) == null)
        {
            Blame(assignments.Find("objective"), error);
        }
        else if (ObjectiveRule.Parse(fleet, Settings.Objective, Settings.EmissionPrice, out error) == null)
        {
            Blame(assignments.Find("emissionPrice"), error);
        }
        else if (Settings.DemandFromGeneration && !Settings.NeedsTelemetry)
        {
            // A stored key gives way to the file's.
            Assignment? telemetry = assignments.Find("telemetry");
            Blame(telemetry != null && telemetry.Line == 0 ? telemetry : assignments.Find("demandFrom"), "demandFrom = generation needs the meters that telemetry = none does without");
        }
    }

    private void Blame(Assignment? culprit, string fault)
    {
        Culprit = culprit;
        Fault = fault;
    }

    private static string Range(double low, double high) => " from " + NumberText.Rounded(low) + " to " + NumberText.Rounded(high);

    private bool Require(bool isValid, string wanted)
    {
        if (!isValid)
        {
            string hint = value.IndexOf('#') >= 0 ? "; # starts a comment only at the start of a line"
                : value.IndexOf(',') >= 0 ? "; write decimals with a point, and no thousands separator"
                : "";
            Fault = wholeKey + " must be " + wanted + ", not " + Spelling.Quote(value) + hint;
        }

        return isValid;
    }
}
