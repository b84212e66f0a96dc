using System.Text.Json.Nodes;
using Basepoint.Formats;
using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Units;

/// <summary>Turns a row's coefficients, or its datasheet fuel table, into the fuels of a case.</summary>
internal sealed class FuelCurves(Sheet sheet, Columns columns, Scales scales, Values values, double? fuelPrice)
{
    private static readonly Field[] Polynomial = [Field.C0, Field.C1, Field.C2, Field.C3];

    /// <summary>The rows whose fuel table had to be extended to their unit's limits.</summary>
    public List<Row> Extended { get; } = [];

    /// <summary>The cells of c0 to c2 that were left blank in a row that has others.</summary>
    public List<Cell> Blanks { get; } = [];

    public bool UsedPrice { get; private set; }

    /// <summary>The fuel table's points in order of output; none if the row has no fuel table.</summary>
    public List<(double Mw, double CostPerHour)> ReadPoints(Row row, double ratedMw)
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

        points.Sort();
        string? fault = points.Count == 1 ? "a fuel table needs two points or more"
            : points.Zip(points.Skip(1)).Any(pair => pair.First.Mw == pair.Second.Mw) ? "two points of the fuel table are at the same output"
            : points.Exists(point => point.CostPerHour < 0) ? "fuel use cannot be negative"
            : points.Zip(points.Skip(1)).Any(pair => pair.Second.CostPerHour < pair.First.CostPerHour) ? "fuel use falls as the load rises; if it is per kWh, say so in the headings, as in \"g/kWh at 50%\""
            : null;
        return fault is null ? points : throw sheet.Fault(row, fault);
    }

    public IEnumerable<JsonObject> Read(Row row, double fromMw, double toMw, List<(double Mw, double CostPerHour)> points)
    {
        bool hasCurve = Polynomial.Any(field => values.Read(row, columns[field]) is not null);
        if (hasCurve == points.Count > 0)
        {
            throw sheet.Fault(row, hasCurve ? "the row has both cost coefficients and a fuel table; keep one" : "the row has no cost; write 0 if the unit's output is free");
        }

        return hasCurve ? [Fuel(row, fromMw, toMw, Coefficients(row))] : Segments(row, fromMw, toMw, points);
    }

    /// <summary>A straight line between each two points. The outer ones reach on to the unit's limits.</summary>
    private List<JsonObject> Segments(Row row, double fromMw, double toMw, List<(double Mw, double CostPerHour)> points)
    {
        if (fromMw < points[0].Mw || toMw > points[^1].Mw)
        {
            Extended.Add(row);
        }

        if (values.Read(row, columns[Field.ValveAmplitude]) is not (null or 0))
        {
            throw sheet.Fault(row, "a valve term goes with cost coefficients, not with a fuel table");
        }

        var fuels = new List<JsonObject>();
        for (int next = 1; next < points.Count; next++)
        {
            ((double lowMw, double lowCost), (double highMw, double highCost)) = (points[next - 1], points[next]);
            double startMw = next == 1 ? fromMw : Math.Max(fromMw, lowMw);
            double endMw = next == points.Count - 1 ? toMw : Math.Min(toMw, highMw);
            if (startMw < endMw || (startMw == endMw && fromMw == toMw && fuels.Count == 0))
            {
                double slope = (highCost - lowCost) / (highMw - lowMw);
                fuels.Add(Fuel(row, startMw, endMw, new JsonObject { ["c0"] = Short(lowCost - (slope * lowMw)), ["c1"] = Short(slope) }));
            }
        }

        return fuels;
    }

    /// <summary>Differences leave noise in the last three digits.</summary>
    private static double Short(double value) => double.Parse(FormattableString.Invariant($"{value:G13}"), System.Globalization.CultureInfo.InvariantCulture);

    private JsonObject Coefficients(Row row)
    {
        var cost = new JsonObject();
        bool isFuelUse = Polynomial.Any(field => columns[field]?.Measure.Amount.Length > 0);
        foreach (Heading heading in columns.All.Where(heading => heading.Field is >= Field.C0 and <= Field.ValveOrigin))
        {
            if (values.Read(row, heading) is { } value)
            {
                bool isPriced = heading.Field <= Field.ValveAmplitude && heading.Measure.Currency.Length == 0 && (isFuelUse || heading.Measure.Amount.Length > 0);
                cost[heading.Field.Key()] = isPriced ? Values.Tidy(value * Price(row, heading)) : value;
            }
            else if (heading.Field <= Field.C2)
            {
                Blanks.Add(row[heading.Cell.Column]);
            }
        }

        return cost;
    }

    private JsonObject Fuel(Row row, double fromMw, double toMw, JsonObject cost)
    {
        var fuel = new JsonObject { ["fromMw"] = fromMw, ["toMw"] = toMw, ["cost"] = cost };
        if (columns[Field.FuelName] is { } name && row[name.Cell.Column] is { IsBlank: false } cell)
        {
            fuel["name"] = cell.Text.ReplaceLineEndings(" ");
        }

        foreach (Heading heading in columns.All.Where(heading => heading.Field >= Field.EmissionC0))
        {
            if (values.Read(row, heading) is { } value)
            {
                JsonNode emissions = fuel["emissions"] ??= new JsonObject();
                (emissions[heading.Tag] ??= new JsonObject())[heading.Field.Key()] = value;
            }
        }

        return fuel;
    }

    private double Price(Row row, Heading heading)
    {
        UsedPrice = true;
        string unit = scales.FuelUnit switch { null => "unit of that fuel", "l" => "litre", var other => other };
        double price = values.Read(row, columns[Field.FuelPrice]) ?? fuelPrice
            ?? throw sheet.Fault(row[heading.Cell.Column], $"{heading.Cell.Quoted} is fuel, not money; give the price of one {unit} with --fuel-price, or in a column \"Fuel price\"");
        return price >= 0 ? price : throw sheet.Fault(row, $"the fuel price {NumberText.Format(price)} is negative");
    }
}
