using System.Text.Json.Nodes;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Tables.Sheets;
using Basepoint.Tables.Units.Headings;
using static Basepoint.Tables.Units.Resources.ResourceHeading;

namespace Basepoint.Tables.Units.Resources;

/// <summary>Turns rows into the batteries, renewables and grid of a case. A count makes one resource so many times as large.</summary>
/// <param name="options">What the user says about the table.</param>
/// <param name="units">The scales of the table's units; null if it has none.</param>
/// <param name="notes">Gets what was ignored or assumed.</param>
internal sealed class ResourceList(TableOptions options, Scales? units, List<string> notes)
{
    private readonly List<JsonObject> resources = [];

    /// <summary>Where each resource is from, in the order of reading.</summary>
    public List<(string Id, ResourceKind Kind, Sheet Sheet, Row Row)> Places { get; } = [];

    /// <summary>That of the whole table.</summary>
    public string? Currency { get; private set; } = units?.Currency;

    public bool IsInKw { get; private set; } = options.PowerUnit == "kW";

    public void Add(ResourceKind kind, Layout layout)
    {
        Sheet sheet = layout.Sheet;
        var cells = new ResourceCells(kind, layout, options, units?.NotInMw, notes);
        var roster = new Roster(sheet, cells.General);
        AgreeOnCurrency(sheet, cells);
        IsInKw |= cells.Headings.Any(heading => heading is { Quantity: Quantity.Power, Power: "kw" });
        foreach (Row row in layout.Rows)
        {
            string id = ReadId(kind, layout, cells, row);
            if (roster.Count(id, row) is > 0 and var count)
            {
                var reading = new Reading(sheet, cells, row, count, kind);
                JsonObject resource = kind switch { ResourceKind.Battery => Battery(reading), ResourceKind.Renewable => Renewable(reading), _ => Grid(reading) };
                resource.Insert(0, "id", id);
                resources.Add(resource);
                Places.Add((id, kind, sheet, row));
            }
        }

        string? halves = cells[RoundTrip] is { } both ? $"took {both.Cell.Quoted} for the round trip, so each way has its square root" : null;
        notes.AddRange(roster.Remarks.Append(halves).OfType<string>().Select(remark => $"{sheet.Label}: {remark}").Append(cells.Numbers.Note).OfType<string>());
    }

    public void WriteTo(JsonObject document)
    {
        JsonObject[] Of(ResourceKind kind) => [.. resources.Where((_, at) => Places[at].Kind == kind)];
        if (Places.FindAll(place => place.Kind == ResourceKind.Grid) is [var first, var second, ..])
        {
            throw second.Sheet.Fault(second.Row, $"a plant has one grid connection, and that is {Spelling.Quote(first.Id)}; merge the two, or make one a unit");
        }

        document["batteries"] = new JsonArray(Of(ResourceKind.Battery));
        document["renewables"] = new JsonArray(Of(ResourceKind.Renewable));
        document["grid"] = Of(ResourceKind.Grid).FirstOrDefault();
    }

    private static JsonObject Battery(Reading row)
    {
        double? ratedMw = row.Size(Most) ?? row.Size(Rated);
        double dischargeMw = row.Size("maxDischargeMw") ?? ratedMw ?? throw row.Lacks("power", "Max discharge (kW)");
        double? eachWay = row[RoundTrip] is { } both ? both > 0 ? Values.Tidy(Math.Sqrt(both)) : both : null;
        return new JsonObject
        {
            ["capacityMwh"] = row.Size("capacityMwh") ?? (row[Duration] is { } hours ? Values.Tidy(hours * dischargeMw) : throw row.Lacks("energy", "Capacity (kWh)")),
            ["maxChargeMw"] = row.Size("maxChargeMw") ?? row.Intake ?? ratedMw ?? throw row.Lacks("charging power", "Max charge (kW)"),
            ["maxDischargeMw"] = dischargeMw,
            ["chargeEfficiency"] = row["chargeEfficiency"] ?? eachWay,
            ["dischargeEfficiency"] = row["dischargeEfficiency"] ?? eachWay,
            ["minSocShare"] = row["minSocShare"],
            ["maxSocShare"] = row["maxSocShare"],
            ["initialSocShare"] = row["initialSocShare"],
            ["finalSocShare"] = row["finalSocShare"],
            ["wearCostPerMwh"] = (row["wearCostPerMwh"] ?? row[Cost] ?? 0) + (row[Upkeep] ?? 0),
            ["formsGrid"] = row.Cells.Flag(row.Row, "formsGrid"),
        };
    }

    private static JsonObject Renewable(Reading row) => row.Intake is not null ? throw row.Sheet.Fault(row.Row, "a renewable cannot take power; leave its least output blank") : new()
    {
        ["maxMw"] = row.Size(Most) ?? row.Size(Rated) ?? throw row.Lacks("largest output", "Rated kW"),
        ["costPerMwh"] = (row[Cost] ?? 0) + (row[Upkeep] ?? 0),
        ["curtailable"] = row.Cells.Flag(row.Row, "curtailable"),
        ["dropShare"] = row["dropShare"],
    };

    private static JsonObject Grid(Reading row) => new()
    {
        ["maxImportMw"] = row.Size("maxImportMw") ?? row.Size(Most) ?? row.Size(Rated) ?? throw row.Lacks("largest import", "Max import (kW)"),
        ["maxExportMw"] = row.Size("maxExportMw") ?? row.Intake,
        ["importPricePerMwh"] = (row["importPricePerMwh"] ?? row[Cost] ?? 0) + (row[Upkeep] ?? 0),
        ["exportPricePerMwh"] = row["exportPricePerMwh"],
        ["peakPricePerMw"] = row["peakPricePerMw"],
        ["paidPeakMw"] = row["paidPeakMw"],
        ["peakPeriod"] = row.Cells.Cell(row.Row, "peakPeriod")?.Text.ToLowerInvariant().Replace("monthly", "month") ?? (row.Cells["peakPricePerMw"]?.Unit.Groups["monthly"].Success == true ? "month" : null),
    };

    /// <summary>Without a column of ids, a resource is named for its sheet or its kind.</summary>
    private static string ReadId(ResourceKind kind, Layout layout, ResourceCells cells, Row row)
    {
        if (cells.General.Where(heading => heading.Field == Field.Id).MinBy(heading => Array.IndexOf(Vocabulary.Ids, heading.Tag)) is { } ids)
        {
            Cell cell = row[ids.Cell.Column];
            return FleetRules.NameFault(cell.Text) is { } fault ? throw layout.Sheet.Fault(cell, $"the id {cell.Quoted} {fault}") : cell.Text;
        }

        Cell first = row.Filled.First();
        bool namesItself = !SheetNumbers.IsNumber(first) && YesOrNo.InService(first.Text) is null && FleetRules.NameFault(first.Text) is null;
        string name = kind == ResourceKind.Renewable && layout.Sheet.Name is { } own && FleetRules.NameFault(own) is null ? own : kind.ToString();
        return namesItself ? first.Text : layout.Rows.Count == 1 ? name : name + (layout.Rows.IndexOf(row) + 1);
    }

    private void AgreeOnCurrency(Sheet sheet, ResourceCells cells)
    {
        foreach (ResourceHeading heading in cells.Headings.Where(heading => heading.Unit.Groups["currency"].Success))
        {
            string own = Measure.NameCurrency(heading.Unit.Groups["currency"].Value);
            Currency = Measure.IsSameCurrency(Currency ?? own, own) ? Currency ?? own : throw sheet.Fault(heading.Cell, $"{heading.Cell.Quoted} is not in the currency of the other columns, {Currency}; use one for all");
        }
    }

    private sealed record Reading(Sheet Sheet, ResourceCells Cells, Row Row, int Count, ResourceKind Kind)
    {
        /// <summary>A least output below 0 is what the resource can take.</summary>
        public double? Intake => Size(Least) switch
        {
            < 0 and var leastMw => -leastMw,
            > 0 => throw Sheet.Fault(Cells.Cell(Row, Least)!.Value, $"a {Resource.Noun(Kind)} has no least output above 0; leave it blank"),
            _ => null,
        };

        public double? this[string key] => Cells.Number(Row, key);

        public double? Size(string key) => this[key] is { } one ? Values.Tidy(one * Count) : null;

        public InvalidDataException Lacks(string what, string heading) => Sheet.Fault(Row, $"the {Resource.Noun(Kind)}'s {what} is missing; give it under \"{heading}\"");
    }
}
