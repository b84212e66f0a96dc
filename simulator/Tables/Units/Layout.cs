using Basepoint.Model;
using Basepoint.Tables.Sheets;
using Basepoint.Tables.Units.Headings;
using Basepoint.Tables.Units.Resources;

namespace Basepoint.Tables.Units;

/// <summary>A sheet's header and the rows of units below it, without titles, totals and footnotes.</summary>
internal sealed record Layout(Sheet Sheet, Row Header, List<Row> Rows)
{
    public const int MaxTitleRows = 100;

    private static readonly string[] Totals = ["total", "totals", "grandtotal", "subtotal", "sum", "summe", "gesamt"];

    /// <summary>A title or footnote that speaks of kW.</summary>
    public Cell? KilowattRemark { get; private init; }

    /// <summary>The cells of all rows as they were read, which show the decimal mark to a part of them.</summary>
    public IEnumerable<Cell> Neighbours => AllRows.Count == Rows.Count ? [] : AllRows.SelectMany(row => row.Filled);

    private List<Row> AllRows { get; } = Rows;

    /// <summary>The row with the most known names, above the first that is mostly numbers; null if none has two.</summary>
    public static Row? FindHeader(Sheet sheet)
    {
        (Row? header, int most) = (null, 1);
        foreach (Row row in sheet.Rows.Take(MaxTitleRows))
        {
            int known = row.Filled.Count(cell => Heading.Parse(cell) is { } heading ? heading.Field != Field.Letter || row.Cells.Length > 2 : ResourceHeading.IsKnown(cell));
            if (known > most)
            {
                (header, most) = (row, known);
            }
            else if (most > 2 && row.Cells.Any(SheetNumbers.IsNumber))
            {
                break;
            }
        }

        return header ?? sheet.Rows.Take(MaxTitleRows).TakeWhile(row => !row.Cells.Any(SheetNumbers.IsNumber))
            .FirstOrDefault(row => row.Filled.Any(cell => Heading.Parse(cell)?.Field == Field.Id) && Essentials.Rating(row.Filled) is not null && Essentials.Cost(row.Filled) is not null);
    }

    public static Layout Read(Sheet sheet, Row header, List<string> notes)
    {
        header = WithHeadingsAbove(sheet, header);
        int maxRows = header.Filled.Any(cell => Heading.Parse(cell)?.Field == Field.From) ? FleetRules.MaxFuels : FleetRules.MaxUnits;
        var layout = new Layout(sheet, header, []);
        var skipped = new List<Row>();
        int[] known = [.. header.Filled.Where(cell => Heading.Parse(cell) is not null || ResourceHeading.IsKnown(cell)).Select(cell => cell.Column)];
        foreach (Row row in sheet.Rows.SkipWhile(row => row.Number <= header.Number))
        {
            if (row.Cells.All(cell => cell.IsBlank || cell.Text.All(letter => letter is '-' or '=' or ':')) || row.Filled.Select(cell => cell.Text).SequenceEqual(header.Filled.Select(cell => cell.Text)))
            {
                continue;
            }

            if (layout.Rows.Count == 0 && IsRowOfUnits(header, row))
            {
                layout = layout with { Header = Join(layout.Header, row) };
            }
            else
            {
                (IsRemark(row) || Array.TrueForAll(known, column => row[column].IsBlank) ? skipped : layout.Rows).Add(row);
            }

            if (layout.Rows.Count > maxRows || skipped.Count > FleetRules.MaxUnits)
            {
                throw sheet.Fault(row, maxRows == FleetRules.MaxUnits ? $"the table is past the limit of {maxRows} units" : $"the table is past the limit of {maxRows} fuels");
            }
        }

        if (skipped.Count > 0)
        {
            string more = skipped.Count > 3 ? $" and {skipped.Count - 3} more" : "";
            notes.Add($"{sheet.Label}: skipped as no unit: {string.Join(", ", skipped.Take(3).Select(row => $"{sheet.Place(row.Number)} ({row.Filled.First().Quoted})"))}{more}");
        }

        layout.CheckWidths();
        Cell? kilowatts = sheet.Rows.TakeWhile(row => row.Number < header.Number).Concat(skipped).FindKilowatts();
        return layout.Rows.Count > 0 ? layout with { KilowattRemark = kilowatts } : throw sheet.Fault(header, "there is no unit below the header");
    }

    /// <summary>A column's cells that are not blank.</summary>
    public Cell[] Below(int column) => [.. Rows.Select(row => row[column]).Where(cell => !cell.IsBlank)];

    /// <summary>A heading that is merged over two rows is saved in the upper one.</summary>
    private static Row WithHeadingsAbove(Sheet sheet, Row header)
    {
        if (sheet.Rows.TakeWhile(row => row.Number < header.Number).LastOrDefault() is not { } above || above.Number != header.Number - 1 || above.Filled.Count() < 2)
        {
            return header;
        }

        IEnumerable<int> columns = Enumerable.Range(0, Math.Max(header.Cells.Length, above.Cells.Length));
        return header with { Cells = [.. columns.Select(column => header[column].Text.Length == 0 && Heading.Parse(above[column]) is not null ? above[column] : header[column])] };
    }

    /// <summary>A second line of the header, such as "MW, MW, $/h".</summary>
    private static bool IsRowOfUnits(Row header, Row row) =>
        !row.Cells.Any(SheetNumbers.IsNumber)
        && row.Filled.Count(cell => !cell.IsBlank && Join(header[cell.Column], cell) is var joined && (Heading.Parse(joined) is { Field: not Field.Id } || ResourceHeading.IsOwnOfAny(joined))) >= (row[0].IsBlank ? 1 : 2);

    private static Row Join(Row header, Row units) => header with { Cells = [.. header.Cells.Select(cell => Join(cell, units[cell.Column]))] };

    private static Cell Join(Cell name, Cell unit) =>
        unit.IsBlank || Heading.Parse(name)?.Field == Field.Id || Restates(name, unit) ? name : name with { Text = $"{name.Text} ({unit.Text.Trim('(', ')', '[', ']')})" };

    private static bool Restates(Cell name, Cell unit) =>
        Heading.Parse(name) is { } heading && heading.Measure != Measure.None && Measure.Parse(heading.Field, Heading.Fold(unit.Text)) == heading.Measure;

    /// <summary>A total, a comment, or a line of text. A lone short word may be a unit that was left unfinished, so it is not one.</summary>
    private static bool IsRemark(Row row)
    {
        string first = row.Filled.First().Text;
        bool hasNumbers = row.Cells.Any(SheetNumbers.IsNumber);
        return Totals.Contains(Heading.Fold(first)) || (!hasNumbers && (first.StartsWith('#') || (row.Filled.Count() <= 2 && first.Contains(' ') && first.Length > 8)));
    }

    /// <summary>An unquoted comma in a number moves every later cell under the wrong heading.</summary>
    private void CheckWidths()
    {
        int headed = Header.Filled.Last().Column + 1;
        bool someFit = Rows.Exists(row => row.Cells.Length <= Header.Cells.Length);
        foreach (Row row in Sheet.Separator is ',' or ' ' ? Rows : [])
        {
            if (row.Cells.Skip(headed).Any(SheetNumbers.IsNumber) || (someFit && row.Cells.Length > Header.Cells.Length && SheetNumbers.IsNumber(row[headed - 1]) && Rows.Exists(other => other[headed - 1].IsBlank)))
            {
                throw Sheet.Fault(row, $"the row has {row.Cells.Length} cells, but the header has {headed}; put quotes round a value that holds the separator, such as a decimal comma, or give every column a heading");
            }
        }
    }
}
