using System.Text.Json;
using System.Text.Json.Nodes;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Tables.Sheets;
using Basepoint.Tables.Units.Headings;
using Basepoint.Tables.Units.Resources;

namespace Basepoint.Tables.Units;

/// <summary>A table of units and other resources, read as a case.</summary>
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
        var parts = PlantParts.Find([.. sheets.Where(sheet => sheet.Label != lossSheet?.Label)], path, options, notes);
        UnitSheet? units = parts.Units is { } layout ? new UnitSheet(layout, options, notes) : null;
        var others = new ResourceList(options, units?.Scales, notes);
        parts.Others.ForEach(part => others.Add(part.Kind, part.Layout));
        var document = new JsonObject
        {
            ["format"] = CaseReader.Format,
            ["name"] = NameOf(path),
            ["currency"] = others.Currency,
            ["emissionUnit"] = units?.Scales.EmissionUnit,
            ["reportUnit"] = units?.Scales.LimitsAreInKw ?? others.IsInKw ? "kW" : null,
            ["units"] = new JsonArray([.. units?.Units.Select(unit => unit.Unit) ?? []]),
        };
        others.WriteTo(document);
        List<(string Id, ResourceKind Kind, Sheet Sheet, Row Row)> places = [.. units?.Units.Select(unit => ((string)unit.Unit["id"]!, ResourceKind.Unit, units.Sheet, unit.Row)) ?? [], .. others.Places];
        RefuseRepeatedIds(places);
        Fleet fleet = Check(document, fault => places.Find(place => place.Id == fault.Unit) is { Id: not null } at
            ? at.Sheet.Fault(at.Row, $"{Resource.Noun(at.Kind)} {at.Id}: {fault.Cause}")
            : new InvalidDataException($"{units?.Sheet.Label ?? path}: {(places.Count == 0 ? "nothing in the table is in service" : fault.Cause)}"));
        if (lossSheet is not null)
        {
            document["losses"] = ReadLosses(lossSheet, units ?? throw lossSheet.Fault("a loss matrix covers the units alone, and the table has none"), fleet, options, notes);
            fleet = Check(document, fault => lossSheet.Fault(fault.Cause));
        }
        else if (options.BaseMva is not null && options.PowerUnit != "pu" && units?.Columns.All.Any(heading => heading.Measure.Power == "pu") != true)
        {
            throw new InvalidDataException($"{units?.Sheet.Label ?? path}: --base-mva is for --losses, and for columns in per unit; if the whole table is per unit, add --power-unit pu");
        }

        if (options.PowerUnit is not null && lossSheet is null && parts.Others.Count == 0 && units?.Scales.AssumedPower == false)
        {
            notes.Add($"{units.Sheet.Label}: --power-unit has no effect, because every column names its own");
        }

        if (options.RampPer is not null && units?.Columns.All.Any(heading => heading is { Field: Field.Ramp or Field.RampUp or Field.RampDown, Measure.Time: "" }) != true)
        {
            notes.Add($"{units?.Sheet.Label ?? path}: --ramp-per has no effect, because no ramp lacks its time");
        }

        return new UnitTable(fleet, notes);
    }

    private static void RefuseRepeatedIds(List<(string Id, ResourceKind Kind, Sheet Sheet, Row Row)> places)
    {
        if (places.GroupBy(place => place.Id).FirstOrDefault(same => same.Count() > 1)?.ToArray() is [var first, var second, ..])
        {
            string other = first.Sheet.Place(first.Row.Number) + (first.Sheet.Name == second.Sheet.Name ? "" : $" of the sheet {Spelling.Quote(first.Sheet.Name!)}");
            throw second.Sheet.Fault(second.Row, $"the id {Spelling.Quote(second.Id)} is also that of {other}; rename one");
        }
    }

    /// <summary>The matrix is that of the table's rows. Copies of a unit share its coefficients, and one out of service loses them.</summary>
    private static JsonValue? ReadLosses(Sheet sheet, UnitSheet units, Fleet fleet, TableOptions options, List<string> notes)
    {
        Fleet listed = units.IsAsListed ? fleet : Check(new JsonObject { ["format"] = CaseReader.Format, ["name"] = fleet.Name, ["units"] = units.ReadListed() }, fault => units.Sheet.Fault($"unit {fault.Unit}: {fault.Cause}"));
        (double[][] b, double[]? b0, double? b00) = new LossTable(sheet, listed, LossBaseMw(sheet, units.Scales, options), options.Decimal).Read(notes);
        T[] Pick<T>(T[] all) => [.. units.Units.Select(unit => all[unit.Place])];
        return JsonValue.Create(new { b = Pick(b).Select(Pick).ToArray(), b0 = b0 is null ? null : Pick(b0), b00 });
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
