using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Units.Headings;

/// <summary>Settles which columns make up the cost, where a table has more than one way to it. It changes the list of headings in place.</summary>
internal sealed class CostColumns(Layout layout, List<Heading> headings)
{
    /// <summary>A sum of rounded parts may be this much above the rounded total.</summary>
    private const double Rounding = 1.01;

    /// <summary>Beside the fuel's cost for each MWh, another such cost is the total if it is large enough, and else a further part.</summary>
    public void TakeParts()
    {
        if (headings.Find(IsFuelCost) is not { } fuel || headings.FindAll(heading => heading.Field == Field.C1 && heading != fuel) is not [var other] || other.Measure != fuel.Measure)
        {
            return;
        }

        bool Covers(List<Heading> parts) => layout.Rows.TrueForAll(row => Figure(row, other) * Rounding >= parts.Sum(part => Figure(row, part)));
        List<Heading> all = [fuel, .. headings.Where(heading => heading.Field == Field.VariableUpkeep && heading.Measure == fuel.Measure)];
        if (Covers([fuel]))
        {
            headings.RemoveAll(Covers(all) ? all.Contains : fuel.Equals);
        }
        else
        {
            headings[headings.IndexOf(other)] = other with { Field = Field.VariableUpkeep, Tag = Heading.Fold(other.Cell.Text) };
        }
    }

    /// <summary>Beside a linear cost, and without other points, "No load" is no fuel table.</summary>
    public void TakeNoLoadAsConstant()
    {
        if (headings.FindAll(heading => heading.Field == Field.FuelPoint) is [{ Load.Value: 0, Measure.Exponent: 0 } lone] && Has(Field.C1, Field.HeatRate))
        {
            headings[headings.IndexOf(lone)] = new Heading(lone.Cell, Field.C0, lone.Measure);
        }
    }

    /// <summary>A heat rate or an efficiency gives the cost, unless the table has that already.</summary>
    public void TakeFuelUse()
    {
        bool hasCost = Has(Field.C1, Field.Letter, Field.FuelPoint, Field.CurveHeat);
        bool pricesHeat = headings.Exists(heading => heading.Field == Field.FuelPrice && FuelUnits.IsHeat(heading.Measure.Amount));
        if (hasCost && Has(Field.FuelPrice) && headings.Find(heading => heading.Field == Field.HeatRate) is { } rate
            && headings.Find(heading => heading is { Field: Field.C1, Measure.Amount: "" }) is { } cost)
        {
            throw layout.Sheet.Fault(cost.Cell, $"{cost.Cell.Quoted} may or may not include the fuel of {rate.Cell.Quoted}; head it VOM if it does not, or leave out the heat rate and the fuel price with --ignore-columns");
        }

        if (headings.Find(IsFuelCost) is { } fuel && headings.Find(heading => heading.Field == Field.Efficiency) is { } efficiency)
        {
            throw layout.Sheet.Fault(fuel.Cell, $"{fuel.Cell.Quoted} may be per MWh of fuel or of output; head it \"Fuel price\" with its unit if it is of fuel, or else leave out {efficiency.Cell.Quoted} with --ignore-columns");
        }

        bool hasHeatRate = Has(Field.HeatRate);
        headings.RemoveAll(heading => (heading.Field == Field.HeatRate && hasCost) || (heading.Field == Field.Efficiency && (hasCost || hasHeatRate || !pricesHeat)));
    }

    /// <summary>An emission for each unit of fuel counts where the table gives that fuel, and the pollutant has no curve of its own.</summary>
    public void TakeEmissionFactors()
    {
        bool IsMoney(Heading heading) => heading.Field is Field.C1 or Field.Letter or Field.FuelPoint && heading.Measure.Amount.Length == 0;
        string? fuel = headings.Exists(IsMoney) ? null : headings.Find(heading => heading.Field < Field.EmissionC0 && heading.Measure.Amount.Length > 0)?.Measure.Amount;
        string[] withCurve = [.. headings.Where(heading => heading.Field >= Field.EmissionC0 && heading.PerFuel is null).Select(heading => heading.Tag)];
        headings.RemoveAll(heading => heading.PerFuel is { } per && (fuel is null || FuelUnits.Ratio(fuel, per) is null || withCurve.Contains(heading.Tag)));
    }

    private static bool IsFuelCost(Heading heading) => heading.Field == Field.C1 && Heading.Fold(heading.Cell.Text).StartsWith("fuelcost", StringComparison.Ordinal);

    private static double Figure(Row row, Heading heading) => Numeral.Parse(row[heading.Cell.Column].Text.Trim('$', '€', '£', ' ')).Either ?? 0;

    private bool Has(params Field[] fields) => headings.Exists(heading => fields.Contains(heading.Field));
}
