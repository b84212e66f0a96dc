using System.Text.Json.Nodes;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Tables.Sheets;
using Basepoint.Tables.Units.Headings;

namespace Basepoint.Tables.Units;

/// <summary>Turns rows into the units of a case. A unit has one row, or one for each fuel where fromMw and toMw give their ranges.</summary>
internal sealed class UnitRows(Sheet sheet, Columns columns, Values values, FuelPoints points, FuelCurves curves, StartColumns starts)
{
    public OrderedDictionary<string, List<Row>> Group(List<Row> rows)
    {
        var units = new OrderedDictionary<string, List<Row>>();
        string? id = null;
        foreach (Row row in rows)
        {
            id = ReadId(row, id, units.Count);
            if (!units.TryAdd(id, [row]))
            {
                units[id].Add(columns.Has(Field.From) ? row : throw sheet.Fault(row, $"the id {Spelling.Quote(id)} is also that of {sheet.Place(units[id][0].Number)}; rename one or, for several fuels of one unit, add the columns fromMw and toMw"));
            }

            if (units.Count > FleetRules.MaxUnits)
            {
                throw sheet.Fault(row, $"the table is past the limit of {FleetRules.MaxUnits} units");
            }
        }

        return units;
    }

    public JsonObject Read(string id, List<Row> rows)
    {
        double? ratedMw = values.Shared(rows, columns[Field.Rated]);
        double? Get(Field field, double? ofMw) => values.Shared(rows, columns[field]) is not { } value ? null
            : columns[field]!.Measure.IsOfRating ? Values.Tidy(value * (ofMw ?? throw Empty(rows[0], columns[Field.Rated] ?? columns[field]!)))
            : value;
        double maxMw = Get(Field.Max, ratedMw) ?? ratedMw ?? rows.Max(row => values.Read(row, columns[Field.To]))
            ?? throw Empty(rows[0], columns[Field.Rated] ?? columns[Field.Max] ?? columns[Field.To]!);
        ratedMw ??= maxMw;
        var tables = rows.ConvertAll(row => points.Read(row, ratedMw.Value));
        double minMw = Get(Field.Min, ratedMw) ?? rows.Min(row => values.Read(row, columns[Field.From]))
            ?? ((columns[Field.Min] ?? columns[Field.From]) is { } least && columns.Dialect != Dialect.PyPsa ? throw Empty(rows[0], least) : tables[0] is [var lowest, ..] ? lowest.Mw : 0);
        if (minMw > maxMw)
        {
            throw sheet.Fault(rows[0], $"the least output, {NumberText.Format(minMw)} MW, is above the largest, {NumberText.Format(maxMw)} MW");
        }

        var unit = new JsonObject { ["id"] = id, ["minMw"] = minMw, ["maxMw"] = maxMw, ["zonesMw"] = ReadZones(rows) };
        foreach (Field field in (Field[])[Field.Initial, Field.RampUp, Field.RampDown, Field.MaxReserve, Field.Bus])
        {
            unit[field.Key()] = Get(field, ratedMw) ?? (field is Field.RampUp or Field.RampDown ? Get(Field.Ramp, ratedMw) : null);
        }

        starts.Read(rows, unit);
        double Edge(Row row, Field field, double limitMw) => values.Read(row, columns[field]) ?? (rows.Count == 1 ? limitMw : throw Empty(row, columns[field]!));
        unit["fuels"] = new JsonArray([.. rows.SelectMany((row, index) => curves.Read(row, Edge(row, Field.From, minMw), Edge(row, Field.To, maxMw), tables[index]))]);
        (unit["fuelPrice"], unit["fuelUnit"], unit["nonFuelCostPerMwh"]) = curves.Burnt(rows);
        return unit;
    }

    /// <summary>Merged cells leave the id of a unit's later fuels empty.</summary>
    private string ReadId(Row row, string? previous, int count)
    {
        if (columns[Field.Id] is not { } heading)
        {
            return columns.Has(Field.From) ? throw sheet.Fault(row, "a table with fromMw and toMw needs a column id, to tell whose fuel each row is") : $"G{count + 1}";
        }

        Cell cell = row[heading.Cell.Column];
        string? fault = cell.Text == WorkbookArchive.Uncomputed ? "needs the workbook to be opened in a spreadsheet and saved again" : FleetRules.NameFault(cell.Text);
        return cell.Text.Length == 0 && previous is not null && columns.Has(Field.From) ? previous
            : fault is null ? cell.Text
            : throw sheet.Fault(cell, $"the id {cell.Quoted} {fault}");
    }

    private JsonArray ReadZones(List<Row> rows)
    {
        var zones = new JsonArray();
        foreach (Row row in rows)
        {
            foreach (Heading heading in columns.Each(Field.Zones))
            {
                Cell cell = row[heading.Cell.Column];
                Cell[] edges = ZoneText.Edges(cell) ?? throw sheet.Fault(cell, cell.Date is null
                    ? $"{heading.Cell.Quoted} {cell.Quoted} is no list of zones; write them as in 210-240; 350-380"
                    : "the spreadsheet has made a date of this zone; write it as in \"10 to 12\"");
                foreach (Cell[] pair in edges.Chunk(2))
                {
                    zones.Add(new JsonArray(values.Read(pair[0], heading), values.Read(pair[1], heading)));
                }
            }

            foreach (Heading from in columns.Each(Field.ZoneFrom))
            {
                Heading to = columns.Each(Field.ZoneTo).First(edge => edge.Tag == from.Tag);
                if (!row[from.Cell.Column].IsBlank || !row[to.Cell.Column].IsBlank)
                {
                    zones.Add(new JsonArray(values.Read(row[from.Cell.Column], from), values.Read(row[to.Cell.Column], to)));
                }
            }
        }

        return zones;
    }

    private InvalidDataException Empty(Row row, Heading heading) => sheet.Fault(row[heading.Cell.Column], $"{heading.Cell.Quoted} is empty");
}
