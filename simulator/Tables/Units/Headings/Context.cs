using System.Globalization;
using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Units.Headings;

/// <summary>Settles the headings whose meaning depends on their cells, or on the table's other columns.</summary>
internal sealed class Context(Layout layout, List<Heading> headings, TableOptions options, List<string> notes)
{
    private const double LongestTimerHours = 168;
    private const double MostCopies = 100;

    /// <summary>Changes the list of headings in place.</summary>
    /// <param name="id">The column that names the units, if one is headed so.</param>
    public void Settle(Heading? id)
    {
        Change(heading => heading.Field == Field.Id && heading != id && CountsUnits(heading), heading => new Heading(heading.Cell, Field.Count, Measure.None) { IsLoose = true });
        headings.RemoveAll(heading => heading.Field == Field.Id || IsLabelOnly(heading));
        headings.RemoveAll(heading => heading.IsLoose && headings.Exists(other => !other.IsLoose && (other.Field == heading.Field || Covers(other, heading))));
        TakeNoLoadAsConstant();
        TakeSharesOfRating();
        TakeFuelUse();
        TakeHours();
    }

    /// <summary>A loose word for a cost or a rating says nothing new beside the table's own curve or limit.</summary>
    private static bool Covers(Heading plain, Heading loose) =>
        (loose.Field, plain.Field) is (Field.C1, Field.Letter or Field.FuelPoint) or (Field.Rated, Field.Max) && !Heading.Fold(loose.Cell.Text).StartsWith("gen", StringComparison.Ordinal);

    private static Heading OfRating(Heading heading) => heading with { Measure = heading.Measure with { Power = Measure.ShareOfRating } };

    private static bool IsWhole(Cell cell, double least, double most) => double.TryParse(cell.Text, CultureInfo.InvariantCulture, out double value) && double.IsInteger(value) && value >= least && value <= most;

    private bool Has(params Field[] fields) => headings.Exists(heading => fields.Contains(heading.Field));

    private Cell[] Cells(Heading heading) => [.. layout.Rows.Select(row => row[heading.Cell.Column]).Where(cell => !cell.IsBlank)];

    private void Change(Predicate<Heading> test, Func<Heading, Heading> change)
    {
        for (int at = 0; at < headings.Count; at++)
        {
            headings[at] = test(headings[at]) ? change(headings[at]) : headings[at];
        }
    }

    /// <summary>Beside the names, "Units" is how many there are. "Number" is so only if it numbers no rows, since a value repeats.</summary>
    private bool CountsUnits(Heading heading) =>
        heading.Tag is "number" ? Repeats(heading) : heading.Tag is "units" or "generators" or "gensets" && Cells(heading) is { Length: > 0 } cells && Array.TrueForAll(cells, cell => IsWhole(cell, 0, MostCopies));

    private bool Repeats(Heading heading) =>
        !Has(Field.From) && Cells(heading) is var cells && Array.TrueForAll(cells, cell => IsWhole(cell, 0, MostCopies)) && cells.DistinctBy(cell => cell.Text).Count() < cells.Length;

    /// <summary>"Zone" and "Bus" also head the names of places, "Size" a class, "From" a date, and "Availability" a share of the year.</summary>
    private bool IsLabelOnly(Heading heading) => heading.Field switch
    {
        Field.Bus => Cells(heading) is var cells && (cells.Length == 0 || !Array.TrueForAll(cells, cell => IsWhole(cell, 1, int.MaxValue))),
        Field.Count => Heading.Fold(heading.Cell.Text) is "n" or "num" && !Repeats(heading),
        Field.InService or Field.OutOfService => !Heading.Fold(heading.Cell.Text).Contains("status", StringComparison.Ordinal) && !Cells(heading).Any(cell => YesOrNo.InService(cell.Text) is not null)
            || (Heading.Fold(heading.Cell.Text) is "availability" or "state" && Cells(heading).Any(cell => YesOrNo.InService(cell.Text) is null)),
        _ => Heading.Fold(heading.Cell.Text) is "zone" or "size" or "rating" or "from" or "to" && !Cells(heading).Any(cell => cell.Text.Any(char.IsAsciiDigit)),
    };

    /// <summary>Beside a linear cost, and without other points, "No load" is no fuel table.</summary>
    private void TakeNoLoadAsConstant()
    {
        if (headings.FindAll(heading => heading.Field == Field.FuelPoint) is [{ Load.Value: 0, Measure.Exponent: 0 } lone] && Has(Field.C1, Field.HeatRate))
        {
            headings[headings.IndexOf(lone)] = new Heading(lone.Cell, Field.C0, lone.Measure);
        }
    }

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

    /// <summary>A heat rate or an efficiency gives the cost, unless the table has that already.</summary>
    private void TakeFuelUse()
    {
        bool hasCost = Has(Field.C1, Field.Letter, Field.FuelPoint, Field.CurveHeat);
        bool pricesHeat = headings.Exists(heading => heading.Field == Field.FuelPrice && FuelUnits.IsHeat(heading.Measure.Amount));
        if (hasCost && Has(Field.FuelPrice) && headings.Find(heading => heading.Field == Field.HeatRate) is { } rate
            && headings.Find(heading => heading is { Field: Field.C1, Measure.Amount: "" }) is { } cost)
        {
            throw layout.Sheet.Fault(cost.Cell, $"{cost.Cell.Quoted} may or may not include the fuel of {rate.Cell.Quoted}; head it VOM if it does not, or leave out the heat rate and the fuel price with --ignore-columns");
        }

        bool hasHeatRate = Has(Field.HeatRate);
        headings.RemoveAll(heading => (heading.Field == Field.HeatRate && hasCost) || (heading.Field == Field.Efficiency && (hasCost || hasHeatRate || !pricesHeat)));
    }

    /// <summary>Unit commitment counts its times in hours, while a table of small sets in kW may as well count minutes.</summary>
    private void TakeHours()
    {
        bool IsTimer(Heading heading) => heading.Measure.Time.Length == 0
            && (heading.Field is Field.Cooling or Field.InitialStatus || (heading.Field is Field.MinRun or Field.MinRest && Heading.Fold(heading.Cell.Text) is var name && (name.Contains("up", StringComparison.Ordinal) || name.Contains("down", StringComparison.Ordinal) || name is "mut" or "mdt")));
        bool isSmall = options.PowerUnit == "kW" || headings.Exists(heading => heading.Measure.Power == "kw");
        Heading[] timers = [.. headings.Where(heading => IsTimer(heading) && (heading.Field == Field.InitialStatus || (!isSmall && !Cells(heading).Any(cell => Numeral.Parse(cell.Text).WithPoint > LongestTimerHours))))];
        if (timers.Length > 0)
        {
            notes.Add($"{layout.Sheet.Label}: took {string.Join(", ", timers.Select(heading => heading.Cell.Quoted))} to be in hours; add (min) to a heading that is in minutes");
            Change(timers.Contains, heading => heading with { Measure = heading.Measure with { Time = "h" } });
        }
    }
}
