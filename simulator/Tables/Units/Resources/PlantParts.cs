using System.Text.RegularExpressions;
using Basepoint.Model;
using Basepoint.Tables.Sheets;
using Basepoint.Tables.Units.Headings;

namespace Basepoint.Tables.Units.Resources;

/// <summary>Parts a file's rows into units, batteries, renewables and the grid, by a column of types or by the names of its sheets.</summary>
internal sealed partial class PlantParts
{
    private static readonly string[] TypeNames = ["type", "kind", "resourcetype", "assettype", "unittype", "resource", "technology", "tech", "category", "carrier"];

    /// <summary>Null if the plant has none.</summary>
    public Layout? Units { get; private set; }

    public List<(ResourceKind Kind, Layout Layout)> Others { get; } = [];

    public static PlantParts Find(IReadOnlyList<Sheet> sheets, string path, TableOptions options, List<string> notes)
    {
        var parts = new PlantParts();
        Sheet? chosen = options.Sheet is { } name ? sheets.Named(name) : null;
        foreach (Sheet sheet in sheets.Where(sheet => sheets.Count > 1 && sheet != chosen))
        {
            if (KindOfSheet(sheet.Name!) is { } kind && ReadSheet(sheet, kind, notes) is { } own)
            {
                parts.Others.Add((kind, own));
            }
        }

        Sheet[] rest = [.. sheets.Where(sheet => !parts.Others.Exists(part => part.Layout.Sheet == sheet))];
        Layout? main = null;
        if (parts.Others.Count == 0 || options.Sheet is not null || Array.Exists(rest, sheet => Layout.FindHeader(sheet) is not null))
        {
            main = SheetChoice.ForUnits(parts.Others.Count == 0 ? sheets : rest, path, options.Sheet, notes);
        }
        else if (rest.Length > 0)
        {
            notes.Add($"{path}: no sheet holds units; not read: {rest.ListNames()}");
        }

        parts.LeaveOut(main, options.IgnoreColumns, notes);
        return parts;
    }

    private static bool IsType(Cell heading) => TypeNames.Contains(Heading.Fold(heading.Text));

    private static ResourceKind? KindOf(string words) =>
        words.Length > Heading.LongestText || OtherMachine().IsMatch(words) ? null
        : BatteryName().IsMatch(words) ? ResourceKind.Battery
        : RenewableName().IsMatch(words) ? ResourceKind.Renewable
        : GridName().IsMatch(words) ? ResourceKind.Grid
        : null;

    /// <summary>"Solar and diesel" or "Off-grid sets" names no one kind.</summary>
    private static ResourceKind? KindOfSheet(string name) => UnitsName().IsMatch(name) ? null : KindOf(name);

    /// <returns>Null if the sheet has no such table, as one of hourly sunshine has not, or if it is a table of fuel-burning units.</returns>
    private static Layout? ReadSheet(Sheet sheet, ResourceKind kind, List<string> notes)
    {
        bool Sizes(Cell cell) => ResourceHeading.Parse(cell, kind) is { Quantity: Quantity.Power or Quantity.Energy };
        Row[] top = [.. sheet.Rows.Take(Layout.MaxTitleRows)];
        if (Layout.FindHeader(sheet) is { } header)
        {
            bool holdsUnits = header.Filled.Any(cell => IsType(cell) ? top.Any(row => row.Number > header.Number && UnitsName().IsMatch(row[cell.Column].Text)) : Heading.Parse(cell)?.Field is Field.FuelPoint or Field.C2 or Field.Letter or Field.HeatRate);
            return !holdsUnits && header.Filled.Any(Sizes) ? Layout.Read(sheet, header, notes) : null;
        }

        // One resource is often written downward, as a name and a value in each row.
        Row[] pairs = [.. top.Where(row => row.Filled.Count() == 2 && (ResourceHeading.Parse(row.Filled.First(), kind) is not null || SheetNumbers.IsNumber(row.Filled.Last()) || Heading.Parse(row.Filled.First()) is { Field: Field.Id, Tag: "id" or "name" } && row != top[0]))];
        return pairs.Any(row => Sizes(row.Filled.First()))
            ? new Layout(sheet, new Row(pairs[0].Number, [.. pairs.Select(row => row.Filled.First())]), [new Row(pairs[0].Number, [.. pairs.Select(row => row.Filled.Last())])])
            : null;
    }

    /// <summary>What a row needs a column for before it can be of that kind. For a battery, that is its energy.</summary>
    private static bool HasOwnColumns(Row header, ResourceKind kind) =>
        header.Filled.Select(cell => ResourceHeading.Parse(cell, kind)).Any(heading => kind == ResourceKind.Battery ? heading?.Key is "capacityMwh" or ResourceHeading.Duration : heading?.IsOwn == true);

    private static Layout Without(Layout layout, Func<int, bool> isDropped)
    {
        bool[] dropped = [.. Enumerable.Range(0, layout.Header.Cells.Length).Select(isDropped)];
        Row Blank(Row row) => row with { Cells = [.. row.Cells.Select((cell, column) => column < dropped.Length && dropped[column] ? new Cell(cell.Row, cell.Column, "") : cell)] };
        return dropped.Contains(true) ? layout with { Header = Blank(layout.Header), Rows = layout.Rows.ConvertAll(Blank) } : layout;
    }

    [GeneratedRegex(@"batter|(?<![a-z])(b?ess|storage|li-?ion|lithium|lfp)(?![a-z])|speicher", RegexOptions.IgnoreCase)]
    private static partial Regex BatteryName();

    [GeneratedRegex(@"renewable|solar|photovolt|(?<![a-z])((rt)?pv|(on|off)?wind(farm|park)?|wtg)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex RenewableName();

    [GeneratedRegex(@"(?<![a-z-])(grid|utility|mains|netz)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex GridName();

    /// <summary>A reservoir is no battery, and Solar also makes gas turbines.</summary>
    [GeneratedRegex("hydro(?!gen)|solar.?turbine|gas|diesel", RegexOptions.IgnoreCase)]
    private static partial Regex OtherMachine();

    [GeneratedRegex("diesel|gas|genset|off.?grid|micro.?grid|engine", RegexOptions.IgnoreCase)]
    private static partial Regex UnitsName();

    /// <summary>Takes the user's --ignore-columns out of every sheet, and then parts the main one.</summary>
    private void LeaveOut(Layout? main, string? list, List<string> notes)
    {
        string[] names = list?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];
        Layout[] all = [.. new[] { main }.OfType<Layout>(), .. Others.Select(part => part.Layout)];
        if (Array.Find(names, name => !all.Any(layout => layout.Header.Filled.Any(cell => Heading.Fold(cell.Text) == Heading.Fold(name)))) is { } unknown)
        {
            throw all[0].Sheet.Fault(all[0].Header, $"--ignore-columns names {Formats.Spelling.Quote(unknown)}, but no column has that heading");
        }

        Layout Wanted(Layout layout)
        {
            bool IsUnwanted(Cell heading) => heading.Text.Length > 0 && names.Any(name => Heading.Fold(name) == Heading.Fold(heading.Text));
            string[] dropped = [.. layout.Header.Cells.Where(IsUnwanted).Select(cell => cell.Quoted)];
            notes.AddRange(dropped.Length > 0 ? [$"{layout.Sheet.Label}: ignored {string.Join(", ", dropped)}"] : []);
            return Without(layout, column => IsUnwanted(layout.Header[column]));
        }

        for (int at = 0; at < Others.Count; at++)
        {
            Layout own = Wanted(Others[at].Layout);
            Others[at] = (Others[at].Kind, Without(own, column => IsType(own.Header[column])));
        }

        Units = main is null ? null : Split(Wanted(main), notes);
    }

    /// <returns>The rows that stay units; null if none does.</returns>
    private Layout? Split(Layout layout, List<string> notes)
    {
        int[] types = [.. layout.Header.Filled.Where(IsType).Select(cell => cell.Column)];
        int[] costs = [.. layout.Header.Filled.Where(cell => Heading.Parse(cell)?.Field is >= Field.C0 and <= Field.Efficiency).Select(cell => cell.Column)];
        ResourceKind? ofSheet = types.Length == 0 && layout.Sheet.Name is { } name && KindOfSheet(name) is { } named && HasOwnColumns(layout.Header, named) ? named : null;
        List<(Row Row, ResourceKind? Kind)> typed = layout.Rows.ConvertAll(row => (row, types.Select(column => KindOf(row[column].Text)).FirstOrDefault(kind => kind is not null) ?? ofSheet));

        // Once the plant is known to be a hybrid, its renewables and its grid need no columns of their own. Nor do they without a cost, which no unit lacks.
        HashSet<ResourceKind> equipped = [.. ResourceHeading.Kinds.Where(kind => typed.Exists(row => row.Kind == kind) && HasOwnColumns(layout.Header, kind))];
        bool isHybrid = Others.Count > 0 || equipped.Count > 0;
        bool LacksCost(Row row) => Dialect.Of(layout.Header) is null && costs.Length > 0 && Array.TrueForAll(costs, column => row[column].IsBlank);
        bool Changes((Row Row, ResourceKind? Kind) row) => row.Kind is { } kind && (equipped.Contains(kind) || (kind != ResourceKind.Battery && (isHybrid || LacksCost(row.Row))));
        foreach (var kept in typed.Where(row => row.Kind is not null && !Changes(row)).GroupBy(row => row.Kind!.Value))
        {
            string column = kept.Key switch { ResourceKind.Battery => "Capacity (kWh)", ResourceKind.Renewable => "Curtailable", _ => "Max import (kW)" };
            string more = kept.Count() > 1 ? $", like {kept.Count() - 1} more," : "";
            notes.Add($"{layout.Sheet.Label}: {layout.Sheet.Place(kept.First().Row.Number)}{more} is typed as a {Resource.Noun(kept.Key)} but stays a unit, which can give its largest output at any time; add a column \"{column}\" to make it one");
        }

        if (!typed.Exists(Changes))
        {
            return layout;
        }

        Layout Part(IEnumerable<Row> rows) => layout with { Rows = [.. rows] } is var part ? Without(part, column => types.Contains(column) || part.Rows.TrueForAll(row => row[column].IsBlank)) : layout;
        Others.InsertRange(0, typed.Where(Changes).GroupBy(row => row.Kind!.Value).Select(rows => (rows.Key, Part(rows.Select(row => row.Row)))));
        return typed.TrueForAll(Changes) ? null : Part(typed.Where(row => !Changes(row)).Select(row => row.Row));
    }
}
