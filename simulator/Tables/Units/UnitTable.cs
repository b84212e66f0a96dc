using System.Text.Json;
using System.Text.Json.Nodes;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Units;

/// <summary>A table of units, read as a case.</summary>
/// <param name="Fleet">The fleet, checked by the same reader as a case file.</param>
/// <param name="Notes">What was ignored or assumed, for the user.</param>
internal sealed record UnitTable(Fleet Fleet, IReadOnlyList<string> Notes)
{
    /// <param name="file">A CSV, TSV or XLSX.</param>
    /// <param name="path">For messages, and the case's name.</param>
    /// <param name="options">What the user says about it.</param>
    /// <param name="readFile">Reads the file of the loss matrix.</param>
    /// <exception cref="InvalidDataException">The table is wrong, ambiguous or past a limit.</exception>
    public static UnitTable Read(byte[] file, string path, TableOptions options, Func<string, byte[]> readFile)
    {
        var notes = new List<string>();
        IReadOnlyList<Sheet> sheets = SheetFile.Read(file, path);
        Sheet? lossSheet = options.Losses is { } losses ? SheetChoice.ForLosses(sheets, losses, readFile) : null;
        Layout layout = SheetChoice.ForUnits([.. sheets.Where(sheet => sheet.Label != lossSheet?.Label)], path, options.Sheet, notes);
        var columns = new Columns(layout, options, notes);
        var scales = new Scales(layout, columns, options);
        var document = new JsonObject { ["format"] = CaseReader.Format, ["name"] = NameOf(path), ["currency"] = scales.Currency, ["emissionUnit"] = scales.EmissionUnit };
        Fleet fleet = ReadUnits(layout, columns, scales, options, document, notes);
        if (lossSheet is not null)
        {
            (double[][] b, double[]? b0, double? b00) = new LossTable(lossSheet, fleet, LossBaseMw(lossSheet, scales, options), options.Decimal).Read(notes);
            document["losses"] = JsonValue.Create(new { b, b0, b00 });
            fleet = Check(document, fault => lossSheet.Fault(fault.Cause));
        }
        else if (options.BaseMva is not null && options.PowerUnit != "pu" && !columns.All.Any(heading => heading.Measure.Power == "pu"))
        {
            throw layout.Sheet.Fault("--base-mva is for --losses, and for columns in per unit; if the whole table is per unit, add --power-unit pu");
        }

        return new UnitTable(fleet, notes);
    }

    private static Fleet ReadUnits(Layout layout, Columns columns, Scales scales, TableOptions options, JsonObject document, List<string> notes)
    {
        Sheet sheet = layout.Sheet;
        var values = new Values(layout, columns, scales, options.Decimal);
        var curves = new FuelCurves(sheet, columns, scales, values, options.FuelPrice);
        var reader = new UnitRows(sheet, columns, values, curves);
        OrderedDictionary<string, List<Row>> units = reader.Group(layout.Rows);
        document["units"] = new JsonArray([.. units.Select(unit => reader.Read(unit.Key, unit.Value))]);
        Fleet fleet = Check(document, fault => fault.Unit is { } id && units.TryGetValue(id, out List<Row>? rows) ? sheet.Fault(rows[0], $"unit {id}: {fault.Cause}") : sheet.Fault(fault.Cause));
        if (!curves.UsedPrice && columns[Field.FuelPrice] is { } price)
        {
            throw sheet.Fault(price.Cell, $"{price.Cell.Quoted} has nothing to price, because the costs are taken as money; give them a unit of fuel, as in \"c1 (GJ/MWh)\", or leave it out with --ignore-columns");
        }

        string?[] remarks =
        [
            curves.UsedPrice || options.FuelPrice is null ? null : "--fuel-price has no effect, because the costs are money already",
            options.FuelPrice is null || !columns.Has(Field.FuelPrice) ? null : "--fuel-price counts only for rows without a price of their own",
            columns.Has(Field.Min) || columns.Has(Field.From) ? null : "no column gives the least output, so it is the fuel table's lowest load",
            curves.Blanks is [var blank, ..] ? $"the blank cost coefficient in {sheet.Place(blank)}{(curves.Blanks.Count > 1 ? $", like {curves.Blanks.Count - 1} more," : "")} counts as 0" : null,
            curves.Extended is [var first, ..] ? $"the fuel table does not reach the unit's limits in {sheet.Place(first.Number)}{(curves.Extended.Count > 1 ? $" and {curves.Extended.Count - 1} more" : "")}, so its outer line is extended" : null,
        ];
        notes.AddRange(remarks.OfType<string>().Select(remark => $"{sheet.Label}: {remark}").Append(values.Numbers.Note).OfType<string>());
        return fleet;
    }

    private static Fleet Check(JsonObject document, Func<CaseFormatException, InvalidDataException> place)
    {
        try
        {
            return CaseReader.Read(JsonSerializer.SerializeToUtf8Bytes(document));
        }
        catch (CaseFormatException fault)
        {
            throw place(fault);
        }
    }

    private static double LossBaseMw(Sheet sheet, Scales scales, TableOptions options) => options.BaseMva ?? options.PowerUnit switch
    {
        "kW" => 0.001,
        null when scales.NotInMw is { } heading => throw sheet.Fault($"B could be per kW or per MW, because {heading.Quoted} is not in MW; give --power-unit kW or --power-unit MW, or --base-mva if it is per unit"),
        _ => 1,
    };

    private static string NameOf(string path) => Path.GetFileNameWithoutExtension(path).Trim() is var name && FleetRules.LabelFault(name) is null ? name : "fleet";
}
