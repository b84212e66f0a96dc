using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Units;

/// <summary>Which column holds what. Every other column is either reported as ignored, or refused.</summary>
internal sealed class Columns
{
    private readonly Sheet sheet;
    private readonly ILookup<Field, Heading> byField;

    public Columns(Layout layout, TableOptions options, List<string> notes)
    {
        sheet = layout.Sheet;
        HashSet<int> unwanted = FindUnwanted(layout, options.IgnoreColumns);
        List<Heading> headings = [.. layout.Header.Filled.Where(cell => !unwanted.Contains(cell.Column)).Select(Heading.Parse).OfType<Heading>()];
        Heading? id = headings.Where(heading => heading.Field == Field.Id).MinBy(heading => Array.IndexOf(Vocabulary.Ids, heading.Tag));
        headings.RemoveAll(heading => heading.Field == Field.Id || IsLabelOnly(heading, layout));
        TakeNoLoadAsConstant(headings);
        All = [.. Letters.Resolve(sheet, headings, options.Quadratic), .. (id ?? FindUnnamedIds(layout, headings, unwanted, notes)) is { } ids ? [ids] : Array.Empty<Heading>()];
        byField = All.ToLookup(heading => heading.Field);
        RefuseRepeats();
        ReportOthers(layout, unwanted, notes);
        RequireEssentials(layout.Header);
        if (options.Quadratic is not null && !headings.Exists(heading => heading.Field == Field.Letter))
        {
            notes.Add($"{sheet.Label}: --quadratic has no effect, because there are no columns a, b, c");
        }
    }

    public IReadOnlyList<Heading> All { get; }

    public Heading? this[Field field] => byField[field].FirstOrDefault();

    public IEnumerable<Heading> Each(Field field) => byField[field];

    public bool Has(Field field) => byField.Contains(field);

    /// <summary>"Zone" and "Bus" also head the names of places, "Size" a class, and "From" a date.</summary>
    private static bool IsLabelOnly(Heading heading, Layout layout) =>
        heading.Field == Field.Bus
            ? !layout.Rows.Exists(row => SheetNumbers.IsNumber(row[heading.Cell.Column]))
            : Heading.Fold(heading.Cell.Text) is "zone" or "size" or "rating" or "from" or "to" && !layout.Rows.Exists(row => row[heading.Cell.Column].Text.Any(char.IsAsciiDigit));

    /// <summary>Beside a linear cost, and without other points, "No load" is no fuel table.</summary>
    private static void TakeNoLoadAsConstant(List<Heading> headings)
    {
        if (headings.FindAll(heading => heading.Field == Field.FuelPoint) is [{ Load.Value: 0, Measure.Exponent: 0 } lone] && headings.Exists(heading => heading.Field == Field.C1))
        {
            headings[headings.IndexOf(lone)] = new Heading(lone.Cell, Field.C0, lone.Measure);
        }
    }

    private HashSet<int> FindUnwanted(Layout layout, string? list)
    {
        var columns = new HashSet<int>();
        foreach (string name in list?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [])
        {
            int[] found = [.. layout.Header.Filled.Where(cell => Heading.Fold(cell.Text) == Heading.Fold(name)).Select(cell => cell.Column)];
            columns.UnionWith(found.Length > 0 ? found : throw sheet.Fault(layout.Header, $"--ignore-columns names {Formats.Spelling.Quote(name)}, but no column has that heading"));
        }

        return columns;
    }

    /// <summary>A first column of distinct words names the units, whatever its heading.</summary>
    private Heading? FindUnnamedIds(Layout layout, List<Heading> headings, HashSet<int> unwanted, List<string> notes)
    {
        int column = layout.Rows[0].Filled.First().Column;
        bool fits = !unwanted.Contains(column) && !headings.Exists(heading => heading.Cell.Column == column)
            && layout.Rows.TrueForAll(row => !row[column].IsBlank && !SheetNumbers.IsNumber(row[column]))
            && layout.Rows.DistinctBy(row => row[column].Text).Count() == layout.Rows.Count;
        notes.Add($"{sheet.Label}: no column is headed id or name, so the units are named {(fits ? "by the first column" : "G1, G2 and so on")}");
        return fits ? new Heading(layout.Header[column], Field.Id, Measure.None) : null;
    }

    private void RefuseRepeats()
    {
        foreach (var same in All.Where(heading => heading.Field != Field.FuelName).GroupBy(heading => (heading.Field, heading.Tag.ToUpperInvariant())))
        {
            if (same.ToArray() is [var first, var second, ..])
            {
                throw sheet.Fault(second.Cell, $"{second.Cell.Quoted} repeats {first.Cell.Quoted} of {sheet.Place(first.Cell)}; remove or rename one");
            }
        }
    }

    private void ReportOthers(Layout layout, HashSet<int> unwanted, List<string> notes)
    {
        HashSet<int> used = [.. All.Select(heading => heading.Cell.Column)];
        var ignored = new List<string>();
        foreach (int column in Enumerable.Range(0, layout.Rows.Max(row => row.Cells.Length)).Where(column => !used.Contains(column)))
        {
            Cell cell = layout.Header[column];
            bool hasValues = layout.Rows.Exists(row => row[column].Text.Any(char.IsAsciiDigit) || YesOrNo.Parse(row[column].Text) is not null);
            if (hasValues && !unwanted.Contains(column) && Heading.Parse(cell) is null && NearMiss.Explain(cell, Has) is { } cause)
            {
                throw sheet.Fault(cell, $"{cell.Quoted} {cause}, or leave it out with --ignore-columns");
            }

            if (layout.Rows.Exists(row => !row[column].IsBlank))
            {
                ignored.Add(cell.Text.Length > 0 ? cell.Quoted : $"column {cell.ColumnLetters} (no heading)");
            }
        }

        if (ignored.Count > 0)
        {
            notes.Add($"{sheet.Label}: ignored {string.Join(", ", ignored.Take(30))}{(ignored.Count > 30 ? $" and {ignored.Count - 30} more columns" : "")}");
        }
    }

    private void RequireEssentials(Row header)
    {
        bool hasCurve = Has(Field.C0) || Has(Field.C1) || Has(Field.C2) || Has(Field.C3);
        string? fault =
            Has(Field.From) != Has(Field.To) ? "a fuel's range needs both a fromMw and a toMw column"
            : !Has(Field.Max) && !Has(Field.Rated) && !Has(Field.To) ? "no column gives the largest output; head one maxMw, Pmax or \"Rated kW\""
            : !Has(Field.Min) && !Has(Field.From) && !Has(Field.FuelPoint) ? "no column gives the least output; head one minMw, Pmin or \"Min kW\""
            : !hasCurve && !Has(Field.FuelPoint) ? "no column gives a cost; head them c0, c1, c2, or as a fuel table with \"L/h at 50%\""
            : Has(Field.C2) && !Has(Field.C1) ? "there is a quadratic cost but no linear one; add a column c1, of zeros if that is meant"
            : Has(Field.ValveAmplitude) != Has(Field.ValveFrequency) ? "a valve term needs both a valveAmplitude and a valveFrequency column"
            : !Each(Field.ZoneFrom).Select(edge => edge.Tag).Order().SequenceEqual(Each(Field.ZoneTo).Select(edge => edge.Tag).Order()) ? "each zone needs both its edges, as in \"Zone 1 from\" and \"Zone 1 to\""
            : null;
        if (fault is not null)
        {
            throw sheet.Fault(header, fault);
        }
    }
}
