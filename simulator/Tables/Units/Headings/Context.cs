using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Units.Headings;

/// <summary>Settles the headings whose meaning depends on their cells, or on the table's other columns.</summary>
internal sealed class Context(Layout layout, List<Heading> headings, TableOptions options, List<string> notes)
{
    private const double LongestTimerHours = 168;

    /// <summary>Changes the list of headings in place.</summary>
    /// <param name="id">The column that names the units, if one is headed so.</param>
    public void Settle(Heading? id)
    {
        var costs = new CostColumns(layout, headings);
        Change(heading => heading.Field == Field.Id && heading != id && CountsUnits(heading, id!), heading => new Heading(heading.Cell, Field.Count, Measure.None) { IsLoose = true });
        headings.RemoveAll(heading => heading.Field == Field.Id || IsLabelOnly(heading, id));
        TakeByCells(id);
        costs.TakeParts();
        headings.RemoveAll(heading => heading.IsLoose && headings.Exists(other => !other.IsLoose && (other.Field == heading.Field || Covers(other, heading))));
        TakeEssentials();
        costs.TakeNoLoadAsConstant();
        TakeSharesOfRating();
        costs.TakeFuelUse();
        costs.TakeEmissionFactors();
        TakePercentages();
        TakeHours();
    }

    /// <summary>A loose word for a cost or a rating says nothing new beside the table's own curve or limit.</summary>
    private static bool Covers(Heading plain, Heading loose) =>
        (loose.Field, plain.Field) is (Field.C1, Field.Letter or Field.FuelPoint) or (Field.Rated, Field.Max) && !Heading.Fold(loose.Cell.Text).StartsWith("gen", StringComparison.Ordinal);

    private static Heading OfRating(Heading heading) => heading with { Measure = heading.Measure with { Power = Measure.ShareOfRating } };

    private bool Has(params Field[] fields) => headings.Exists(heading => fields.Contains(heading.Field));

    private Cell[] Cells(Heading heading) => layout.Below(heading.Cell.Column);

    private Cell[] Unknown() => [.. layout.Header.Filled.Where(cell => Heading.Parse(cell) is null && !headings.Exists(heading => heading.Cell == cell))];

    private void Change(Predicate<Heading> test, Func<Heading, Heading> change)
    {
        for (int at = 0; at < headings.Count; at++)
        {
            headings[at] = test(headings[at]) ? change(headings[at]) : headings[at];
        }
    }

    /// <summary>Beside the names, "Units" is how many there are.</summary>
    private bool CountsUnits(Heading heading, Heading id) =>
        heading.Tag is "number" ? IsCount(heading, id) : heading.Tag is "units" or "generators" or "gensets" && RosterHeadings.AreCounts(Cells(heading));

    /// <summary>"Number" is a count if a value repeats, and a label if it numbers the rows or is part of the names.</summary>
    private bool IsCount(Heading heading, Heading? id)
    {
        Cell[] cells = Cells(heading);
        if (Has(Field.From) || !RosterHeadings.AreCounts(cells))
        {
            return false;
        }

        bool repeats = cells.DistinctBy(cell => cell.Text).Count() < cells.Length;
        bool isLabel = id is null || Array.TrueForAll(cells, cell => RosterHeadings.IsWhole(cell, 0, cells.Length))
            || layout.Rows.TrueForAll(row => row[id.Cell.Column].Text.EndsWith(row[heading.Cell.Column].Text, StringComparison.Ordinal));
        return repeats || isLabel ? repeats
            : throw layout.Sheet.Fault(heading.Cell, $"{heading.Cell.Quoted} may number the units or count them; head it Count if it counts them, or leave it out with --ignore-columns");
    }

    /// <summary>"Zone" and "Bus" also head the names of places, "Size" a class, "From" a date, and "Availability" a share of the year.</summary>
    private bool IsLabelOnly(Heading heading, Heading? id) => heading.Field switch
    {
        Field.Bus => Cells(heading) is var cells && (cells.Length == 0 || !Array.TrueForAll(cells, cell => RosterHeadings.IsWhole(cell, 1, int.MaxValue))),
        Field.Count => Heading.Fold(heading.Cell.Text) is "n" or "num" && !IsCount(heading, id),
        Field.InService or Field.OutOfService => !Heading.Fold(heading.Cell.Text).Contains("status", StringComparison.Ordinal) && !Cells(heading).Any(cell => YesOrNo.InService(cell.Text) is not null)
            || (Heading.Fold(heading.Cell.Text) is "availability" or "state" && Cells(heading).Any(cell => YesOrNo.InService(cell.Text) is null)),
        _ => Heading.Fold(heading.Cell.Text) is "zone" or "size" or "rating" or "from" or "to" && !Cells(heading).Any(cell => cell.Text.Any(char.IsAsciiDigit)),
    };

    /// <summary>In a table of starts and stops, a unit that is not on may still be started.</summary>
    private void TakeByCells(Heading? id)
    {
        bool hasStarts = Has(Field.MayStop, Field.MustRun, Field.StartCost, Field.MinRun) && !Has(Field.InitialStatus);
        foreach (Heading found in Unknown().Where(cell => cell != id?.Cell).Select(cell => RosterHeadings.Recognise(cell, layout.Below(cell.Column))).OfType<Heading>())
        {
            if (found.Field != Field.Count || !Has(Field.Count))
            {
                headings.Add(hasStarts && Heading.Fold(found.Cell.Text) is "committed" or "on" or "connected" ? found with { Field = Field.InitialStatus } : found);
            }
        }
    }

    private void TakeEssentials()
    {
        bool hasCost = Has(Field.C0, Field.C1, Field.C2, Field.Letter, Field.FuelPoint, Field.CurveHeat, Field.HeatRate) || (Has(Field.Efficiency) && Has(Field.FuelPrice));
        Heading?[] found = [Has(Field.Max, Field.Rated, Field.To) ? null : Essentials.Rating(Unknown()), hasCost ? null : Essentials.Cost(Unknown())];
        if (found[0] is not null && headings.Find(heading => heading is { Field: Field.Min, Measure.Power: "" }) is { } least && Cells(least).Max(cell => Numeral.Parse(cell.Text).Either) is > 0 and <= 1)
        {
            throw layout.Sheet.Fault(least.Cell, $"{least.Cell.Quoted} may be a power or a share of the rating; add (MW) or (pu) to it");
        }

        foreach (Heading heading in found.OfType<Heading>())
        {
            headings.Add(heading);
            notes.Add($"{layout.Sheet.Label}: took {heading.Cell.Quoted} for the {(heading.Field == Field.C1 ? "cost" : "largest output")}");
        }
    }

    /// <summary>The cells may say what the heading does not, and no efficiency is above 1.</summary>
    private void TakePercentages() => Change(
        heading => heading is { Field: Field.Min or Field.Initial or Field.MaxReserve or Field.Efficiency, Measure.Power: "" } && Cells(heading) is { Length: > 0 } cells
            && Array.TrueForAll(cells, cell => cell.Text.EndsWith('%') || (heading.Field == Field.Efficiency && Numeral.Parse(cell.Text).Either > 5)),
        heading => heading with { Measure = heading.Measure with { Power = "%" } });

    /// <summary>Beside a rating in real power, and without a base, a limit per unit is of that rating.</summary>
    private void TakeSharesOfRating()
    {
        if (headings.Exists(heading => heading is { Field: Field.Max or Field.Rated, Measure.Power: not "pu" }))
        {
            Change(heading => heading.Cell.Text is "p_min_pu" || (heading.Cell.Text is "p_max_pu" && Has(Field.Rated)), OfRating);
        }

        if (options.BaseMva is null && headings.Exists(heading => heading is { Field: Field.Rated, Measure.Power: not "pu" }))
        {
            Change(
                heading => heading is { Field: Field.Min or Field.Max or Field.Initial or Field.MaxReserve or Field.Ramp or Field.RampUp or Field.RampDown, Measure.Power: "pu" },
                OfRating);
        }
    }

    /// <summary>Unit commitment counts its times in hours, while a table of small sets in kW may as well count minutes.</summary>
    private void TakeHours()
    {
        bool IsTimer(Heading heading) => heading.Measure.Time.Length == 0
            && (heading.Field is Field.Cooling or Field.InitialStatus || (heading.Field is Field.MinRun or Field.MinRest && Heading.Fold(heading.Cell.Text) is var name && (name.Contains("up", StringComparison.Ordinal) || name.Contains("down", StringComparison.Ordinal) || name is "mut" or "mdt")));
        bool isSmall = options.PowerUnit == "kW" || headings.Exists(heading => heading.Measure.Power == "kw");
        Heading[] timers = [.. headings.Where(heading => IsTimer(heading) && (heading.Field == Field.InitialStatus || (!isSmall && !Cells(heading).Any(cell => Numeral.Parse(cell.Text).WithPoint > LongestTimerHours))))];
        string[] timed = [.. timers.Where(heading => heading.Field != Field.InitialStatus || Cells(heading).Any(cell => YesOrNo.Runs(cell.Text) is null)).Select(heading => heading.Cell.Quoted)];
        notes.AddRange(timed.Length > 0 ? [$"{layout.Sheet.Label}: took {string.Join(", ", timed)} to be in hours; add (min) to a heading that is in minutes"] : []);
        Change(timers.Contains, heading => heading with { Measure = heading.Measure with { Time = "h" } });
    }
}
