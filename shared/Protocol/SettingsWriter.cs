using Basepoint.Control;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Protocol;

/// <summary>The settings in force, in the form that a command's set takes.</summary>
internal static class SettingsWriter
{
    public static string ControlMode(ControlSettings settings) => settings.IsControl ? "control" : "advisory";

    /// <summary>Writes every key of the plant, and the keys of units that are not at their default.</summary>
    public static void Write(JsonWriter json, Fleet fleet, ControlSettings settings)
    {
        json.Raw("{\"controlMode\":");
        json.Text(ControlMode(settings));
        Text(json, "telemetry", settings.NeedsTelemetry ? "required" : "none");
        Text(json, "demandFrom", settings.DemandFromGeneration ? "generation" : "topic");
        Number(json, "cycleMs", settings.CycleMs);
        Number(json, "validForS", settings.SetpointLifeS);
        Text(json, "solver", settings.Solver);
        Text(json, "objective", settings.Objective);
        Text(json, "emissionPrice", settings.EmissionPrice);
        Number(json, "seed", settings.Seed);
        Key(json, "population");
        json.Raw(settings.Population == 0 ? "null" : NumberText.Format(settings.Population));
        Number(json, "reserveMw", settings.ReserveMw);
        Number(json, "staleAfterS", settings.StaleAfterS);
        Number(json, "holdDemandS", settings.HoldDemandS);
        Number(json, "followToleranceShare", settings.FollowToleranceShare);
        Number(json, "followAfterS", settings.FollowAfterS);
        Number(json, "minSavingShare", settings.MinSavingShare);
        Number(json, "dwellS", settings.DwellS);
        Number(json, "lookAheadMinutes", settings.LookAheadMinutes);
        Number(json, "deadbandMw", settings.DeadbandMw);
        for (int unit = 0; unit < fleet.UnitCount; unit++)
        {
            WriteUnit(json, fleet.Ids[unit], settings, unit);
        }

        json.Byte('}');
    }

    private static void WriteUnit(JsonWriter json, string id, ControlSettings settings, int unit)
    {
        if (settings.UnitMode[unit] != UnitMode.Unstated)
        {
            Text(json, SettingKeys.UnitKey(id, "mode"), SettingKeys.ModeName(settings.UnitMode[unit]));
        }

        UnitNumber(json, id, "mw", settings.UnitMw(unit), Real.Huge);
        UnitNumber(json, id, "marginMw", settings.MarginMw(unit), 0);
        UnitNumber(json, id, "costFactor", settings.CostFactor(unit), 1);
    }

    private static void UnitNumber(JsonWriter json, string id, string field, double value, double byDefault)
    {
        if (value != byDefault)
        {
            Number(json, SettingKeys.UnitKey(id, field), value);
        }
    }

    private static void Text(JsonWriter json, string key, string value)
    {
        Key(json, key);
        json.Text(value);
    }

    private static void Number(JsonWriter json, string key, double value)
    {
        Key(json, key);
        json.Exact(value);
    }

    private static void Key(JsonWriter json, string key)
    {
        json.Byte(',');
        json.Text(key);
        json.Byte(':');
    }
}
