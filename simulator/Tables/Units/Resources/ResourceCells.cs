using System.Text.RegularExpressions;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Tables.Sheets;
using Basepoint.Tables.Units.Headings;

namespace Basepoint.Tables.Units.Resources;

/// <summary>The columns of one kind of resource, and their cells in the case format's units.</summary>
internal sealed partial class ResourceCells
{
    private readonly Sheet sheet;
    private readonly TableOptions options;
    private readonly Dictionary<string, (ResourceHeading Heading, int Column)> byKey = [];
    private readonly Cell? notInMw;

    /// <param name="kind">What the rows are.</param>
    /// <param name="layout">Those rows.</param>
    /// <param name="options">What the user says about the table.</param>
    /// <param name="notInMw">A heading of the units that casts doubt on MW.</param>
    /// <param name="notes">Gets the columns that are not used.</param>
    public ResourceCells(ResourceKind kind, Layout layout, TableOptions options, Cell? notInMw, List<string> notes)
    {
        (sheet, this.options) = (layout.Sheet, options);
        var ignored = new List<Cell>();
        foreach ((int column, Cell cell) in layout.Header.Cells.Index().Where(heading => heading.Item.Text.Length > 0))
        {
            if (ResourceHeading.Parse(cell, kind) is { } heading)
            {
                byKey[heading.Key] = byKey.TryGetValue(heading.Key, out var first) ? throw sheet.Fault(cell, $"{cell.Quoted} repeats {first.Heading.Cell.Quoted} of {sheet.Place(first.Heading.Cell)}; remove or rename one") : (heading, column);
            }
            else if ((Heading.Parse(cell) ?? RosterHeadings.Recognise(cell, layout.Below(column))) is { Field: Field.Id or Field.InService or Field.OutOfService or Field.Count } general)
            {
                General.Add(general with { Cell = cell with { Column = column } });
            }
            else if (layout.Rows.Exists(row => !row[column].IsBlank))
            {
                ignored.Add(ResourceHeading.Meant(cell, kind) is { } meant && !layout.Header.Filled.Any(other => ResourceHeading.Parse(other, kind)?.Key == meant)
                    ? throw sheet.Fault(cell, $"{cell.Quoted} is not a known column, or its unit is not understood; did you mean {Spelling.Quote(meant)}? Rename it, or leave it out with --ignore-columns")
                    : cell);
            }
        }

        notes.AddRange(ignored.Count > 0 ? [$"{sheet.Label}: ignored for a {Resource.Noun(kind)}: {string.Join(", ", ignored.Take(30).Select(cell => cell.Quoted))}"] : []);
        this.notInMw = Headings.FirstOrDefault(heading => heading.Power is not ("" or "mw"))?.Cell ?? notInMw ?? layout.KilowattRemark;
        Numbers = new SheetNumbers(sheet, layout.Rows.SelectMany(row => byKey.Values.Select(entry => Bare(row[entry.Column], entry.Heading))).Concat(layout.Neighbours), options.Decimal);
    }

    /// <summary>The columns of ids, service and counts, which every kind has.</summary>
    public List<Heading> General { get; } = [];

    public IEnumerable<ResourceHeading> Headings => byKey.Values.Select(entry => entry.Heading);

    public SheetNumbers Numbers { get; }

    public ResourceHeading? this[string key] => byKey.TryGetValue(key, out var entry) ? entry.Heading : null;

    /// <returns>Null if there is no such column, or the cell is blank.</returns>
    public Cell? Cell(Row row, string key) => byKey.TryGetValue(key, out var entry) && row[entry.Column] is { IsBlank: false } cell ? cell : null;

    public bool? Flag(Row row, string key) => Cell(row, key) is not { } cell ? null : YesOrNo.Parse(cell.Text) ?? throw sheet.Fault(cell, $"{this[key]!.Cell.Quoted} {cell.Quoted} is neither yes nor no");

    /// <returns>Null if there is no such column, or the cell is blank.</returns>
    public double? Number(Row row, string key)
    {
        if (Cell(row, key) is not { } cell)
        {
            return null;
        }

        ResourceHeading heading = this[key]!;
        double value = Numbers.Read(Bare(cell, heading), heading.Cell.Quoted);
        return Math.Abs(value) > FleetRules.MaxTotalMw * 1e6 ? throw sheet.Fault(cell, $"{heading.Cell.Quoted} {cell.Quoted} is too large") : Values.Tidy(heading.Quantity switch
        {
            Quantity.Power or Quantity.Energy => value * Megawatts(heading),
            Quantity.EnergyPrice or Quantity.PeakPrice => value == 0 ? 0 : value * (heading.Unit.Groups["cents"].Success ? 0.01 : 1) / Megawatts(heading),
            Quantity.Share => Share(cell, heading, value),
            _ => value,
        });
    }

    /// <summary>The cell without a per cent or currency sign, or a unit that repeats its heading's.</summary>
    private static Cell Bare(Cell cell, ResourceHeading heading)
    {
        string unit = heading.Quantity switch { Quantity.Share => "%", Quantity.Energy => heading.Power + "h", Quantity.Power => heading.Power, _ => "" };
        string text = unit.Length > 0 && cell.Text.EndsWith(unit, StringComparison.OrdinalIgnoreCase) ? cell.Text[..^unit.Length].Trim()
            : heading.Quantity is Quantity.EnergyPrice or Quantity.PeakPrice ? CurrencySign().Replace(cell.Text, "")
            : cell.Text;
        return text == cell.Text ? cell : cell with { Text = text, Number = null };
    }

    [GeneratedRegex(@"\s*[$€£¥₹]\s*")]
    private static partial Regex CurrencySign();

    private double Share(Cell cell, ResourceHeading heading, double value) =>
        cell.Text.EndsWith('%') ? value / 100
        : !heading.Unit.Groups["percent"].Success ? value <= 1 ? value : throw sheet.Fault(cell, $"{heading.Cell.Quoted} {cell.Quoted} is above 1; if it is a percentage, add (%) to the heading")
        : value is > 0 and < 1 ? throw sheet.Fault(cell, $"{heading.Cell.Quoted} {cell.Quoted} is under 1%; write it as {NumberText.Format(Values.Tidy(100 * value))} if it is a share, or as {cell.Text}%")
        : value / 100;

    private double Megawatts(ResourceHeading heading) => (heading.Power.Length > 0 ? heading.Power : options.PowerUnit?.ToLowerInvariant()) switch
    {
        "w" => 1e-6,
        "kw" => 1e-3,
        "gw" => 1e3,
        "mw" => 1,
        null when notInMw is null && !heading.Unit.Groups["cents"].Success => 1,
        _ => throw sheet.Fault(heading.Cell, $"{heading.Cell.Quoted} does not say whether it is for power in kW or MW{(notInMw is { } other ? $", and {other.Quoted} is not in MW" : "")}; give --power-unit kW or --power-unit MW, or add the unit to the heading"),
    };
}
