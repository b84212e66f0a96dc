using Basepoint.Formats;
using Basepoint.Tables.Sheets;
using Basepoint.Tables.Units.Headings;

namespace Basepoint.Tables.Units;

/// <summary>Reads the points of a row's fuel table, or of its steps of heat rate, and prices its fuel.</summary>
internal sealed class FuelPoints(Sheet sheet, Columns columns, Scales scales, Values values, double? fuelPrice)
{
    public bool UsedPrice { get; private set; }

    /// <summary>In order of output; none if the row has no such table.</summary>
    public List<(double Mw, double CostPerHour)> Read(Row row, double ratedMw)
    {
        List<(double Mw, double CostPerHour)> points = columns.Has(Field.CurveHeat) ? HeatSteps(row, ratedMw) : Datasheet(row, ratedMw);
        points.Sort();
        string? fault = points.Count == 1 ? "a fuel table needs two points or more"
            : points.Zip(points.Skip(1)).Any(pair => pair.First.Mw == pair.Second.Mw) ? "two points of the fuel table are at the same output"
            : points.Exists(point => point.CostPerHour < 0) ? "fuel use cannot be negative"
            : points.Zip(points.Skip(1)).Any(pair => pair.Second.CostPerHour < pair.First.CostPerHour) ? "fuel use falls as the load rises; if it is per kWh, say so in the headings, as in \"g/kWh at 50%\""
            : null;
        return fault is null ? points : throw sheet.Fault(row, fault);
    }

    /// <summary>The row's own price, or else the user's; null if there is neither.</summary>
    public double? StatedPrice(Row row) => values.Read(row, columns[Field.FuelPrice]) ?? fuelPrice;

    /// <param name="row">A unit's.</param>
    /// <param name="heading">The column of fuel that is to be priced.</param>
    public double Price(Row row, Heading heading)
    {
        UsedPrice = true;
        string unit = scales.FuelUnit switch { null => "unit of that fuel", "l" => "litre", var other => FuelUnits.Spell(other) };
        double price = StatedPrice(row)
            ?? throw sheet.Fault(row[heading.Cell.Column], $"{heading.Cell.Quoted} is fuel, not money; give the price of one {unit} with --fuel-price, or in a column \"Fuel price\"");
        return price >= 0 ? price : throw sheet.Fault(row, $"the fuel price {NumberText.Format(price)} is negative");
    }

    private List<(double Mw, double CostPerHour)> Datasheet(Row row, double ratedMw)
    {
        var points = new List<(double Mw, double CostPerHour)>();
        foreach (Heading heading in columns.Each(Field.FuelPoint))
        {
            if (values.Read(row, heading) is { } use)
            {
                double mw = Values.Tidy(heading.Load.Value * scales.Megawatts(heading.Load.Power, heading.Cell) * (heading.Load.Power == "%" ? ratedMw : 1));
                points.Add((mw, use * (heading.Measure.Exponent == 1 ? mw : 1) * (heading.Measure.Currency.Length > 0 ? 1 : Price(row, heading))));
            }
        }

        return points;
    }

    /// <summary>The first heat rate is the average up to the first output, and each later one is incremental. Steps that a unit lacks are 0 or blank.</summary>
    private List<(double Mw, double CostPerHour)> HeatSteps(Row row, double ratedMw)
    {
        List<(double Mw, double CostPerHour)> points = [(0, 0)];
        foreach (Heading heat in columns.Each(Field.CurveHeat).OrderBy(heading => heading.Tag, StringComparer.Ordinal))
        {
            double mw = Math.Round((values.Read(row, columns.Each(Field.CurveShare).FirstOrDefault(share => share.Tag == heat.Tag)) ?? 0) * ratedMw, 6);
            if (mw > points[^1].Mw && values.Read(row, heat) is { } rate)
            {
                points.Add((mw, points[^1].CostPerHour + (rate * (mw - points[^1].Mw) * Price(row, heat))));
            }
        }

        return points.Count > 2 ? points[1..] : points.Count == 2 ? points : [(0, 0), (Math.Max(ratedMw, 1), 0)];
    }
}
