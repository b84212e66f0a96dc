using Basepoint.Control;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Numerics;
using Basepoint.Solving;

namespace Basepoint.Protocol;

/// <summary>Turns keys and values into checked settings for one fleet. The file, the store and commands all pass through it.</summary>
internal sealed class SettingsReader(Fleet fleet)
{
    public readonly ControlSettings Settings = new(fleet);

    private const double HourMs = 3_600_000;
    private const double YearS = 366 * 86_400;

    private string key = "";
    private string value = "";

    /// <summary>What is wrong with the <see cref="Culprit"/>; null if nothing is.</summary>
    public string? Fault { get; private set; }

    public Assignment? Culprit { get; private set; }

    /// <summary>Why a key names no unit of the fleet; null if it does, or is not a unit's key.</summary>
    public static string? UnknownUnit(Fleet fleet, string key)
    {
        string? id = SettingKeys.UnitId(key);
        return id == null || SettingKeys.IndexOf(fleet.Ids, id) >= 0 ? null : "the fleet has no unit " + Spelling.Quote(id) + Spelling.Hint(id, fleet.Ids);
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
                key = entry.Key;
                value = entry.Value;
                ReadOne();
            }
        }

        if (Fault == null)
        {
            CheckTogether(assignments);
        }

        return Fault == null;
    }

    private void ReadOne()
    {
        string? id = SettingKeys.UnitId(key);
        if (id == null)
        {
            ReadPlantKey();
            return;
        }

        int unit = SettingKeys.IndexOf(fleet.Ids, id);
        if (unit >= 0)
        {
            ReadUnitKey(unit);
        }
    }

    private void ReadPlantKey()
    {
        ControlSettings settings = Settings;
        switch (key)
        {
            case "controlMode": settings.IsControl = Choose("advisory", "control"); break;
            case "telemetry": settings.NeedsTelemetry = !Choose("required", "none"); break;
            case "demandFrom": settings.DemandFromGeneration = Choose("topic", "generation"); break;
            case "solver": settings.Solver = Require(Planners.IsKnown(value), Planners.Names); break;
            case "objective": settings.Objective = value; break;
            case "emissionPrice": settings.EmissionPrice = value; break;
            case "cycleMs": settings.CycleMs = Whole(50, HourMs); break;
            case "validForS": settings.ValidForS = Number(0.001, YearS); break;
            case "seed": settings.Seed = Whole(int.MinValue, int.MaxValue); break;
            case "population": settings.Population = Whole(3, 1000); break;
            case "reserveMw": settings.ReserveMw = Number(0, FleetRules.MaxTotalMw); break;
            case "staleAfterS": settings.StaleAfterS = Number(0, YearS); break;
            case "holdDemandS": settings.HoldDemandS = Number(0, YearS); break;
            case "followToleranceShare": settings.FollowToleranceShare = Number(0, 1); break;
            case "followAfterS": settings.FollowAfterS = Number(0, YearS); break;
            case "minSavingShare": settings.MinSavingShare = Number(0, 1); break;
            case "dwellS": settings.DwellS = Number(0, YearS); break;
            case "lookAheadMinutes": settings.LookAheadMinutes = Number(1e-6, FleetRules.MaxMinutes); break;
            default: settings.DeadbandMw = Number(0, FleetRules.MaxTotalMw); break;
        }
    }

    private void ReadUnitKey(int unit)
    {
        double largestMw = 2 * Real.Max(fleet.MaxMw[unit], -fleet.MinMw[unit]);
        switch (SettingKeys.Field(key))
        {
            case "mode": Settings.UnitMode[unit] = Mode(); break;
            case "mw": Settings.SetUnitMw(unit, Number(Real.Min(0, 2 * fleet.MinMw[unit]), largestMw)); break;
            case "marginMw": Settings.SetMarginMw(unit, Number(0, (fleet.MaxMw[unit] - fleet.MinMw[unit]) / 2)); break;
            default: Settings.SetCostFactor(unit, Number(0, 1e6)); break;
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

    private byte Mode()
    {
        byte mode = UnitMode.Off;
        while (mode != UnitMode.Unstated && SettingKeys.ModeName(mode) != value)
        {
            mode--;
        }

        Require(mode != UnitMode.Unstated, "auto, manual, swing or off");
        return mode;
    }

    /// <returns>True for the second word.</returns>
    private bool Choose(string first, string second) => Require(value == first || value == second, first + " or " + second) == second;

    private int Whole(double low, double high)
    {
        bool isValid = NumberText.TryParse(value, out double number) && number >= low && number <= high && number == (int)number;
        Require(isValid, "a whole number" + Range(low, high));
        return isValid ? (int)number : 0;
    }

    private double Number(double low, double high)
    {
        Require(NumberText.TryParse(value, out double number) && number >= low && number <= high, "a number" + Range(low, high));
        return number;
    }

    private static string Range(double low, double high) => " from " + NumberText.Rounded(low) + " to " + NumberText.Rounded(high);

    private string Require(bool isValid, string wanted)
    {
        if (!isValid)
        {
            string hint = value.IndexOf('#') >= 0 ? "; # starts a comment only at the start of a line"
                : value.IndexOf(',') >= 0 ? "; write decimals with a point, and no thousands separator"
                : "";
            Fault = key + " must be " + wanted + ", not " + Spelling.Quote(value) + hint;
        }

        return value;
    }
}
