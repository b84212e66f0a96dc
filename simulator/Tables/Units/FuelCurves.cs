using System.Text.Json.Nodes;
using Basepoint.Tables.Sheets;
using Basepoint.Tables.Units.Headings;

namespace Basepoint.Tables.Units;

/// <summary>Turns a row's coefficients, heat rate or fuel table into the fuels of a case.</summary>
internal sealed class FuelCurves(Sheet sheet, Columns columns, Scales scales, Values values, FuelPoints fuel)
{
    /// <summary>A heat rate that names no unit is about 10 in MMBtu or GJ for each MWh, and 10,000 in Btu or kJ for each kWh.</summary>
    private const double LeastHeatRatePerKwh = 1000;

    private static readonly Field[] Polynomial = [Field.C0, Field.C1, Field.C2, Field.C3, Field.HeatRate, Field.Efficiency];

    /// <summary>The rows whose fuel table had to be extended to their unit's limits.</summary>
    private readonly List<Row> extended = [];

    /// <summary>The cells of c0 to c2 that were left blank in a row that has others.</summary>
    private readonly List<Cell> blanks = [];

    private bool hidesFuel;

    public IEnumerable<string?> Remarks =>
    [
        blanks is [var blank, ..] ? $"the blank cost coefficient in {sheet.Place(blank)}{(blanks.Count > 1 ? $", like {blanks.Count - 1} more," : "")} counts as 0" : null,
        extended is [var first, ..] ? $"the fuel table does not reach the unit's limits in {sheet.Place(first.Number)}{(extended.Count > 1 ? $" and {extended.Count - 1} more" : "")}, so its outer line is extended" : null,
        columns[Field.HeatRate] is { Measure.Amount: "" } rate ? $"took {rate.Cell.Quoted} to be in the fuel price's unit for each MWh or, above {LeastHeatRatePerKwh}, in thousandths of that" : null,
        .. columns.Each(Field.VariableUpkeep).Select(upkeep => $"{upkeep.Cell.Quoted} is added to the cost of each MWh{(hidesFuel ? ", so reports cannot show the fuel of a unit whose rows differ in it" : "")}"),
    ];

    private bool IsFuelUse => columns.All.Any(heading => heading.Field is >= Field.C0 and <= Field.C3 && heading.Measure.Amount.Length > 0);

    public IEnumerable<JsonObject> Read(Row row, double fromMw, double toMw, List<(double Mw, double CostPerHour)> points)
    {
        bool hasCurve = Polynomial.Any(field => values.Read(row, columns[field]) is not null);
        bool isFree = !hasCurve && points.Count == 0 && (columns.Dialect == Dialect.PyPsa || (values.Read(row, columns[Field.VariableUpkeep]) is not null && values.Read(row, columns[Field.FuelPrice]) is null or 0 && columns.Has(Field.HeatRate)));
        if (hasCurve == points.Count > 0 && !isFree)
        {
            throw sheet.Fault(row, hasCurve ? "the row has both cost coefficients and a fuel table; keep one" : "the row has no cost; write 0 if the unit's output is free");
        }

        return points.Count == 0 ? [Fuel(row, fromMw, toMw, Coefficients(row))] : Segments(row, fromMw, toMw, points);
    }

    /// <summary>The price, unit and upkeep by which a unit's cost turns back into fuel; nulls if it holds other money, or fuels at several prices.</summary>
    public (double? Price, string? Unit, double? NonFuelPerMwh) Burnt(List<Row> rows)
    {
        string? named = columns[Field.FuelUnit] is { } column && rows[0][column.Cell.Column] is { IsBlank: false } cell ? cell.Text : null;
        string? unit = named ?? (scales.FuelUnit is { } amount ? FuelUnits.Spell(amount) : null);
        bool IsMoney(Heading heading) => heading.Field is (>= Field.C0 and <= Field.ValveAmplitude) or Field.FuelPoint && named is null && !IsPriced(heading);
        bool Holds(Func<Heading, bool> kind) => columns.All.Any(heading => kind(heading) && rows.Exists(row => values.Read(row, heading) is not (null or 0)));
        if (unit is null || rows.Select(fuel.StatedPrice).Distinct().ToArray() is not [> 0 and var price] || Holds(IsMoney))
        {
            return (null, null, null);
        }

        double[] upkeeps = [.. rows.Select(Upkeep).Distinct()];
        hidesFuel |= upkeeps.Length > 1;
        return upkeeps is [var upkeep] ? (price, unit, upkeep == 0 ? null : Values.Tidy(upkeep)) : (null, null, null);
    }

    /// <summary>A straight line between each two points. The outer ones reach on to the unit's limits.</summary>
    private List<JsonObject> Segments(Row row, double fromMw, double toMw, List<(double Mw, double CostPerHour)> points)
    {
        if (fromMw < points[0].Mw || toMw > points[^1].Mw)
        {
            extended.Add(row);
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
                fuels.Add(Fuel(row, startMw, endMw, new JsonObject { ["c0"] = Math.Abs(lowCost - (slope * lowMw)) <= 1e-12 * highCost ? 0.0 : Short(lowCost - (slope * lowMw)), ["c1"] = Short(slope + Upkeep(row)) }));
            }
        }

        return fuels;
    }

    /// <summary>Differences leave noise in the last three digits.</summary>
    private static double Short(double value) => double.Parse(FormattableString.Invariant($"{value:G13}"), System.Globalization.CultureInfo.InvariantCulture);

    private JsonObject Coefficients(Row row)
    {
        var cost = new JsonObject();
        foreach (Heading heading in columns.All.Where(heading => heading.Field is >= Field.C0 and <= Field.ValveOrigin))
        {
            if (values.Read(row, heading) is { } value)
            {
                cost[heading.Field.Key()] = IsPriced(heading) ? Values.Tidy(value * fuel.Price(row, heading)) : value;
            }
            else if (heading.Field <= Field.C2)
            {
                blanks.Add(row[heading.Cell.Column]);
            }
        }

        if (FuelPerMwh(row) + Upkeep(row) is not 0 and var more)
        {
            cost["c1"] = Values.Tidy(((double?)cost["c1"] ?? 0) + more);
        }

        return cost;
    }

    private bool IsPriced(Heading heading) => heading.Measure.Currency.Length == 0 && (heading.Field == Field.FuelPoint || (heading.Field <= Field.ValveAmplitude && (IsFuelUse || heading.Measure.Amount.Length > 0)));

    private double Upkeep(Row row) => columns.Each(Field.VariableUpkeep).Sum(upkeep => values.Read(row, upkeep) ?? 0);

    /// <summary>The money for each MWh by a heat rate or an efficiency; 0 without either.</summary>
    private double FuelPerMwh(Row row)
    {
        if ((columns[Field.HeatRate] ?? columns[Field.Efficiency]) is not { } heading || values.Read(row, heading) is not { } value || (value == 0 && heading.Field == Field.HeatRate))
        {
            return 0;
        }

        Cell cell = row[heading.Cell.Column];
        double use = heading.Field == Field.Efficiency ? value is > 0.01 and <= 1 ? FuelUnits.Ratio("mwh", scales.FuelUnit!)!.Value / value : throw sheet.Fault(cell, $"{heading.Cell.Quoted} {cell.Quoted} is not between 1% and 100%; a percentage needs (%) in the heading, and a share must not have it")
            : value < 0 ? throw sheet.Fault(cell, "fuel use cannot be negative")
            : heading.Measure != Measure.None ? value
            : scales.FuelUnit is null or "mmbtu" or "mbtu" or "gj" ? value / (value > LeastHeatRatePerKwh ? 1000 : 1)
            : throw sheet.Fault(heading.Cell, $"{heading.Cell.Quoted} names no unit; head it as in \"Heat rate (MMBtu/MWh)\" or \"Fuel (L/kWh)\"");
        return use * fuel.Price(row, heading);
    }

    private JsonObject Fuel(Row row, double fromMw, double toMw, JsonObject cost)
    {
        var segment = new JsonObject { ["fromMw"] = fromMw, ["toMw"] = toMw, ["cost"] = cost };
        if (columns[Field.FuelName] is { } name && row[name.Cell.Column] is { IsBlank: false } cell)
        {
            segment["name"] = cell.Text.ReplaceLineEndings(" ");
        }

        foreach (Heading heading in columns.All.Where(heading => heading.Field >= Field.EmissionC0))
        {
            if (values.Read(row, heading) is { } value)
            {
                JsonNode emissions = segment["emissions"] ??= new JsonObject();
                if (heading.PerFuel is null)
                {
                    (emissions[heading.Tag] ??= new JsonObject())[heading.Field.Key()] = value;
                }
                else
                {
                    emissions[heading.Tag] = Emitted(row, heading, value, cost);
                }
            }
        }

        return segment;
    }

    /// <summary>The fuel's own curve, which is the cost's less all other money, times the mass for each unit of fuel.</summary>
    private JsonObject Emitted(Row row, Heading heading, double mass, JsonObject cost)
    {
        double price = fuel.Price(row, heading);
        if (mass != 0 && (price == 0 || cost.Any(term => term.Key is "c3" or "valveAmplitude" && (double)term.Value! != 0)))
        {
            throw sheet.Fault(row[heading.Cell.Column], $"{heading.Cell.Quoted} needs a fuel that has a price, and no cubic or valve term; give it per MWh of output, or leave it out with --ignore-columns");
        }

        var curve = new JsonObject();
        foreach (Field field in (Field[])[Field.C0, Field.C1, Field.C2])
        {
            if (mass != 0 && (double?)cost[field.Key()] is { } money && (columns[field] is not { } column || IsPriced(column)))
            {
                curve[field.Key()] = Short((money - (field == Field.C1 ? Upkeep(row) : 0)) / price * mass * FuelUnits.Ratio(scales.FuelUnit!, heading.PerFuel!)!.Value);
            }
        }

        return curve;
    }
}
