using System.Text.Json;
using Basepoint.Model;
using Basepoint.Studies.Planning;
using Basepoint.Studies.Plots;

namespace Basepoint.Cli.Output;

/// <summary>A plan for scripts and spreadsheets, in MW and at full precision. Intervals are counted from 1.</summary>
internal sealed class PlanExport(PlanTally tally, Timeline timeline, string objective, double solveMs)
{
    private readonly PlanResult plan = tally.Plan;
    private readonly Fleet fleet = tally.Fleet;

    private IEnumerable<string> Ids => Enumerable.Range(0, fleet.ResourceCount).Select(fleet.ResourceId);

    public void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteString("status", plan.Status.ToString().ToLowerInvariant());
        json.WriteString("objective", objective);
        json.WriteNumberOrNull("objectiveValue", plan.ObjectiveValue);
        json.WriteNumberOrNull("lowerBound", plan.LowerBound);
        json.WriteNumberOrNull("gap", plan.Gap);
        json.WriteNumberOrNull("fuelCost", plan.FuelCost);
        json.WriteNumberOrNull("startCost", plan.StartCost);
        json.WriteNumberOrNull("runCost", plan.RunCost);
        json.WriteNumberOrNull("wearCost", plan.WearCost);
        json.WriteNumberOrNull("renewableCost", plan.RenewableCost);
        json.WriteNumberOrNull("gridCost", plan.GridCost);
        json.WriteNumberOrNull("peakCost", plan.PeakCost);
        new FuelUse(fleet, tally.PlainFuelCost).WriteMember(json);
        json.WriteKeyed("emissions", fleet.Fuels.Pollutants, tally.Emission);
        json.WriteNumber("starts", plan.Starts);
        json.WriteNumberOrNull("lossMwh", tally.LossMwh);
        json.WriteNumberOrNull("curtailedMwh", plan.CurtailedMwh);
        json.WriteNumberOrNull("unservedMwh", plan.UnservedMwh);
        json.WriteNumberOrNull("firstUnmetInterval", tally.Intervals.Where(tally.IsMissed).Select(at => (int?)at + 1).FirstOrDefault());
        json.WriteBoolean("unmetIsProven", plan.IsUnmetProven);
        json.WriteStrings("notes", plan.Notes);
        json.WriteNumber("intervalMinutes", timeline.Minutes);
        json.WriteStrings("ids", Ids);
        json.WriteNumbers("demandMw", plan.Problem.LoadMw);
        json.WriteRows("outputsMw", plan.OutputsMw);
        json.WriteRows("socShare", plan.SocShare);
        json.WriteNumbers("shortfallMw", plan.UnservedMw);
        json.WriteNumbers("reserveShortfallMw", plan.ReserveShortMw);
        json.WriteNumber("solveMs", solveMs);
    }

    public CsvTable Tabulate()
    {
        (string Header, Func<int, object> Cell)[] columns = [.. Columns()];
        var table = new CsvTable(columns.Select(column => column.Header));
        foreach (int at in tally.Intervals)
        {
            table.Add([.. columns.Select(column => column.Cell(at))]);
        }

        return table;
    }

    private IEnumerable<(string Header, Func<int, object> Cell)> Columns()
    {
        yield return ("interval", at => at + 1);
        yield return ("time", timeline.Time);
        yield return ("demandMw", at => plan.Problem.LoadMw[at]);
        foreach ((int resource, string id) in Ids.Index())
        {
            yield return ("outputMw." + id, at => plan.OutputsMw[at][resource]);
        }

        foreach ((int index, Battery battery) in fleet.Batteries.Index())
        {
            yield return ("socShare." + battery.Id, at => plan.SocShare[at][index]);
        }

        foreach ((int index, Renewable renewable) in fleet.Renewables.Index())
        {
            yield return ("curtailedMw." + renewable.Id, at => tally.CurtailedMw(at, index));
        }

        foreach (int unit in tally.Units)
        {
            yield return ("running." + fleet.Ids[unit], at => tally.Runs(at, unit) ? 1 : 0);
        }

        if (fleet.Grid is not null)
        {
            yield return ("importPrice", at => tally.ImportPrice(at));
            yield return ("exportPrice", at => tally.ExportPrice(at));
        }

        yield return ("lossMw", at => tally.LossMw(at));
        yield return ("shortfallMw", at => plan.UnservedMw[at]);
        yield return ("reserveShortfallMw", at => plan.ReserveShortMw[at]);
    }
}
