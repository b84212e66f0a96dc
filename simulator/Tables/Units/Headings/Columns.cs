using Basepoint.Tables.Sheets;
using Basepoint.Tables.Units.Resources;

namespace Basepoint.Tables.Units.Headings;

/// <summary>Which column holds what. Every other column is either reported as ignored, or refused.</summary>
internal sealed class Columns
{
    private readonly Sheet sheet;
    private readonly ILookup<Field, Heading> byField;

    public Columns(Layout layout, TableOptions options, List<string> notes)
    {
        sheet = layout.Sheet;
        Dialect = Dialect.Of(layout.Header);
        List<Heading> headings = [.. layout.Header.Filled.Select(Parse).OfType<Heading>()];
        Heading? id = headings.Where(heading => heading.Field == Field.Id).MinBy(heading => Array.IndexOf(Vocabulary.Ids, heading.Tag));
        new Context(layout, headings, options, notes).Settle(id);
        All = [.. Letters.Resolve(sheet, headings, options.Quadratic), .. (id ?? FindUnnamedIds(layout, headings, notes)) is { } ids ? [ids] : Array.Empty<Heading>()];
        byField = All.ToLookup(heading => heading.Field);
        RefuseRepeats();
        RefuseRunStates(layout);
        ReportOthers(layout, notes);
        ReportPyPsa(layout, notes);
        RequireEssentials(layout.Header);
        if (options.Quadratic is not null && !headings.Exists(heading => heading.Field == Field.Letter))
        {
            notes.Add($"{sheet.Label}: --quadratic has no effect, because there are no columns a, b, c");
        }
    }

    /// <summary>Null for a table in the user's own words.</summary>
    public Dialect? Dialect { get; }

    public IReadOnlyList<Heading> All { get; }

    public Heading? this[Field field] => byField[field].FirstOrDefault();

    public IEnumerable<Heading> Each(Field field) => byField[field];

    public bool Has(Field field) => byField.Contains(field);

    private Heading? Parse(Cell cell) => Dialect is null ? Heading.Parse(cell) : Dialect.Parse(cell);

    /// <summary>A first column of distinct words names the units, whatever its heading.</summary>
    private Heading? FindUnnamedIds(Layout layout, List<Heading> headings, List<string> notes)
    {
        int column = layout.Rows[0].Filled.First().Column;
        bool fits = !headings.Exists(heading => heading.Cell.Column == column)
            && layout.Rows.TrueForAll(row => !row[column].IsBlank && !SheetNumbers.IsNumber(row[column]))
            && layout.Rows.DistinctBy(row => row[column].Text).Count() == layout.Rows.Count;
        notes.Add($"{sheet.Label}: no column is headed id or name, so the units are named {(fits ? "by the first column" : "G1, G2 and so on")}");
        return fits ? new Heading(layout.Header[column], Field.Id, Measure.None) : null;
    }

    private void RefuseRepeats()
    {
        foreach (var same in All.Where(heading => heading.Field is not (Field.FuelName or Field.InService or Field.OutOfService)).GroupBy(heading => (heading.Field, heading.Tag.ToUpperInvariant())))
        {
            if (same.ToArray() is [var first, var second, ..])
            {
                throw sheet.Fault(second.Cell, $"{second.Cell.Quoted} repeats {first.Cell.Quoted} of {sheet.Place(first.Cell)}; remove or rename one");
            }
        }
    }

    /// <summary>Beside "Running", "Off" may only mean stopped, and such a set must not drop out of the fleet.</summary>
    private void RefuseRunStates(Layout layout)
    {
        foreach (Cell heading in Each(Field.InService).Select(heading => heading.Cell))
        {
            string[] words = [.. layout.Rows.Select(row => Heading.Fold(row[heading.Column].Text))];
            if (words.Contains("running") && words.Contains("off"))
            {
                throw sheet.Fault(heading, $"under {heading.Quoted}, \"off\" may mean stopped or out of service; head the column Running if it means stopped, or else write \"out of service\"");
            }
        }
    }

    private void ReportOthers(Layout layout, List<string> notes)
    {
        HashSet<int> used = [.. All.Select(heading => heading.Cell.Column)];
        var ignored = new List<string>();
        foreach (int column in Enumerable.Range(0, layout.Rows.Max(row => row.Cells.Length)).Where(column => !used.Contains(column)))
        {
            Cell cell = layout.Header[column];
            bool hasValues = layout.Rows.Exists(row => row[column].Text.Any(char.IsAsciiDigit) || YesOrNo.Parse(row[column].Text) is not null);
            if (hasValues && Parse(cell) is null && Dialect?.LeavesOut(cell) != true && !ResourceHeading.IsOwnOfAny(cell) && NearMiss.Explain(cell, Has) is { } cause)
            {
                throw sheet.Fault(cell, $"{cell.Quoted} {cause}, or leave it out with --ignore-columns");
            }

            if (!Has(Field.InService) && !Has(Field.OutOfService) && Array.Find(layout.Below(column), below => YesOrNo.SaysAbsent(below.Text)) is { Text: not null } absent)
            {
                throw sheet.Fault(absent, $"{absent.Quoted} may take the unit out of service; say so in a column \"In service\", with yes or no, or leave this one out with --ignore-columns");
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

    private void ReportPyPsa(Layout layout, List<string> notes)
    {
        IEnumerable<Cell> Cells(string name) => layout.Header.Filled.Where(cell => Dialect == Dialect.PyPsa && cell.Text == name).SelectMany(heading => layout.Rows.Select(row => row[heading.Column])).Where(cell => !cell.IsBlank);
        if (Cells("sign").FirstOrDefault(cell => Numeral.Parse(cell.Text).WithPoint != 1) is { Text: not null } sign)
        {
            throw sheet.Fault(sign, $"a sign of {sign.Quoted} rescales the unit's power; write the row for a sign of 1, or delete it");
        }

        if (Cells("p_nom_extendable").Any(cell => YesOrNo.Parse(cell.Text) == true))
        {
            notes.Add($"{sheet.Label}: no capacity is planned here, so extendable units keep their p_nom");
        }

        if (Dialect == Dialect.PyPsa && (Has(Field.MinRun) || Has(Field.MinRest) || Has(Field.RampUp) || Has(Field.RampDown)))
        {
            notes.Add($"{sheet.Label}: took {Dialect.Name}'s snapshots, in which it counts ramps and least times, to be hours");
        }
    }

    private void RequireEssentials(Row header)
    {
        bool hasCurve = Has(Field.C0) || Has(Field.C1) || Has(Field.C2) || Has(Field.C3) || Has(Field.HeatRate) || Has(Field.Efficiency) || Has(Field.CurveHeat) || Dialect == Dialect.PyPsa;
        string? fault =
            Has(Field.From) != Has(Field.To) ? "a fuel's range needs both a fromMw and a toMw column"
            : !Has(Field.Max) && !Has(Field.Rated) && !Has(Field.To) ? "no column gives the largest output; head one maxMw, Pmax or \"Rated kW\""
            : !hasCurve && !Has(Field.FuelPoint) ? "no column gives a cost; head it \"Cost ($/MWh)\", c0 to c2, \"Heat rate (MMBtu/MWh)\", or as a fuel table with \"L/h at 50%\""
            : Has(Field.C2) && !Has(Field.C1) && !Has(Field.HeatRate) && Dialect is null ? "there is a quadratic cost but no linear one; add a column c1, of zeros if that is meant"
            : Has(Field.ValveAmplitude) != Has(Field.ValveFrequency) ? "a valve term needs both a valveAmplitude and a valveFrequency column"
            : !Each(Field.ZoneFrom).Select(edge => edge.Tag).Order().SequenceEqual(Each(Field.ZoneTo).Select(edge => edge.Tag).Order()) ? "each zone needs both its edges, as in \"Zone 1 from\" and \"Zone 1 to\""
            : null;
        if (fault is not null)
        {
            throw sheet.Fault(header, fault);
        }
    }
}
