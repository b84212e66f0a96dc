using System.Text.Json.Nodes;
using Basepoint.Model;
using Basepoint.Tables.Sheets;
using Basepoint.Tables.Units.Headings;

namespace Basepoint.Tables.Units;

/// <summary>The generating units of one sheet, as a case lists them.</summary>
internal sealed class UnitSheet
{
    private readonly UnitRows reader;
    private readonly OrderedDictionary<string, List<Row>> listed;

    public UnitSheet(Layout layout, TableOptions options, List<string> notes)
    {
        Sheet = layout.Sheet;
        Columns = new Columns(layout, options, notes);
        Scales = new Scales(layout, Columns, options);
        var values = new Values(layout, Columns, Scales, options.Decimal);
        var points = new FuelPoints(Sheet, Columns, Scales, values, options.FuelPrice);
        var curves = new FuelCurves(Sheet, Columns, Scales, values, points);
        var starts = new StartColumns(layout, Columns, values, points);
        var roster = new Roster(Sheet, Columns.All);
        reader = new UnitRows(Sheet, Columns, values, points, curves, starts);
        listed = reader.Group(layout.Rows);
        foreach ((int place, (string id, List<Row> rows)) in listed.Index())
        {
            Add(place, id, rows, roster.Count(id, rows[0]));
        }

        if (!points.UsedPrice && Units.Count > 0 && !Columns.Has(Field.HeatRate) && !Columns.Has(Field.FuelUnit) && Columns[Field.FuelPrice] is { } price && !(price.IsLoose && Scales.Currency is not null && Columns.All.Any(IsMoneyCurve)))
        {
            throw Sheet.Fault(price.Cell, $"{price.Cell.Quoted} has nothing to price, because the costs are taken as money; give them a unit of fuel, as in \"c1 (GJ/MWh)\", or leave it out with --ignore-columns");
        }

        string?[] remarks =
        [
            points.UsedPrice || options.FuelPrice is null ? null : "--fuel-price has no effect, because the costs are money already",
            points.UsedPrice || Columns.Has(Field.FuelUnit) || Columns[Field.FuelPrice] is not { } idle ? null : $"{idle.Cell.Quoted} has no effect, because the costs are money already",
            options.FuelPrice is null || !Columns.Has(Field.FuelPrice) ? null : "--fuel-price counts only for rows without a price of their own",
            Columns.Has(Field.Min) || Columns.Has(Field.From) ? null : "no column gives the least output, so it is " + (Columns.Has(Field.FuelPoint) ? "the fuel table's lowest load" : "0"),
            Columns.Dialect == Dialect.PyPsa && !Columns.All.Any(heading => heading.Field is >= Field.C0 and <= Field.Efficiency) ? "no column gives a marginal_cost, so it is 0" : null,
            .. curves.Remarks,
            .. starts.Remarks,
            .. roster.Remarks,
        ];
        notes.AddRange(remarks.OfType<string>().Select(remark => $"{Sheet.Label}: {remark}").Append(values.Numbers.Note).OfType<string>());
    }

    public Sheet Sheet { get; }

    public Columns Columns { get; }

    public Scales Scales { get; }

    /// <summary>Those in service, each with its first row and its place among all that the table lists.</summary>
    public List<(JsonObject Unit, Row Row, int Place)> Units { get; } = [];

    /// <summary>True unless some are out of service or counted.</summary>
    public bool IsAsListed => Units.Select(unit => unit.Place).SequenceEqual(Enumerable.Range(0, listed.Count));

    /// <summary>One unit for each that the table lists, in service or not.</summary>
    public JsonArray ReadListed() => new([.. listed.Select(unit => reader.Read(unit.Key, unit.Value))]);

    private static bool IsMoneyCurve(Heading heading) => heading.Field is Field.C1 or Field.FuelPoint && heading.Measure.Currency.Length > 0;

    private void Add(int place, string id, List<Row> rows, int count)
    {
        if (Units.Count + count > FleetRules.MaxUnits)
        {
            throw Sheet.Fault(rows[0], $"the table is past the limit of {FleetRules.MaxUnits} units");
        }

        JsonObject? unit = count > 0 ? reader.Read(id, rows) : null;
        for (int copy = 1; copy <= count; copy++)
        {
            JsonObject own = count == 1 ? unit! : unit!.DeepClone().AsObject();
            own["id"] = count == 1 ? id : $"{id}-{copy}";
            Units.Add((own, rows[0], place));
        }
    }
}
