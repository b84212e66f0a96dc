using Basepoint.Tables.Sheets;
using Basepoint.Tables.Units.Headings;

namespace Basepoint.Tables.Units;

/// <summary>Turns each column's unit into the case format's, and refuses a table that leaves one in doubt.</summary>
internal sealed class Scales
{
    private readonly Sheet sheet;
    private readonly TableOptions options;
    private readonly string? emissionMass;

    public Scales(Layout layout, Columns columns, TableOptions options)
    {
        (sheet, this.options) = (layout.Sheet, options);
        Heading[] stating = [.. columns.All.Where(heading => heading.Measure.Power.Length > 0 && !heading.Measure.IsOfRating && heading.Field is not (Field.HeatRate or Field.CurveHeat))];
        bool statesLimits = Array.Exists(stating, heading => heading.Field is Field.Max or Field.Rated or Field.To);
        NotInMw = Array.Find(stating, heading => heading.Measure.Power != "mw")?.Cell ?? (statesLimits ? null : layout.KilowattRemark);
        LimitsAreInKw = (columns[Field.Max] ?? columns[Field.Rated] ?? columns[Field.To])?.Measure.Power is "kw" or "w" || (!statesLimits && options.PowerUnit == "kW");
        Currency = Agree(columns.All.Where(heading => heading.Measure.Currency is not (Measure.Cents or Measure.Mills)), heading => heading.Measure.Currency, Measure.IsSameCurrency, "currency");
        Heading[] fuels = [.. columns.All.Where(heading => !IsEmission(heading) && heading.Measure.Amount.Length > 0).OrderBy(heading => heading.Field != Field.FuelPrice)];
        Agree(fuels, heading => heading.Measure.Amount, (one, other) => FuelUnits.Ratio(one, other) is not null, "unit of fuel");
        FuelUnit = fuels is [var first, ..] ? first.Field == Field.FuelPrice ? first.Measure.Amount : FuelUnits.Priced(first) : null;
        emissionMass = Agree(columns.All.Where(IsEmission), heading => heading.Measure.Amount, (one, other) => FuelUnits.Ratio(one, other) is not null, "unit of mass");
        Agree(columns.Each(Field.FuelPoint), heading => $"{heading.Measure.Power}{heading.Measure.Currency}" is { Length: > 0 } kind ? kind : heading.Measure.Amount, string.Equals, "unit");
    }

    public bool LimitsAreInKw { get; }

    public string? Currency { get; }

    /// <summary>What the fuel price is the price of.</summary>
    public string? FuelUnit { get; }

    public string? EmissionUnit => emissionMass is null ? null : emissionMass + "/h";

    /// <summary>The heading or remark that casts doubt on MW, for columns that name no unit.</summary>
    public Cell? NotInMw { get; }

    /// <summary>True once a column that names no unit of power has been scaled.</summary>
    public bool AssumedPower { get; private set; }

    /// <summary>What a cell is multiplied by. A percentage becomes a share, and fuel is not priced yet.</summary>
    public double Of(Heading heading) => heading.Field switch
    {
        Field.Id or Field.FuelName or Field.FuelUnit or Field.MayStop or Field.MustRun or Field.InService or Field.OutOfService or Field.Count or Field.Bus or Field.FuelPrice or Field.CurveShare => 1,
        Field.StartCost or Field.ColdStartCost => Term(heading, heading.Measure.Exponent),
        Field.RunHours => Minutes(heading, "h", "") / 60,
        Field.StartDelay => 60 * Minutes(heading, null, ""),
        Field.Efficiency => heading.Measure.Power == "%" ? 0.01 : 1,
        Field.HeatRate when heading.Measure == Measure.None => 1,
        Field.Ramp or Field.RampUp or Field.RampDown => Megawatts(heading) * 60 / Minutes(heading, options.RampPer, "does not say per what time; give --ramp-per minute or --ramp-per hour, or add (MW/min) or (MW/h) to it"),
        Field.MinRun or Field.MinRest or Field.ColdAfter or Field.Cooling or Field.InitialStatus => Minutes(heading, null, "does not say in what time; add (min) or (h) to it"),
        Field.C0 or Field.RunCost or Field.StartFuel or Field.ColdStartFuel or Field.ValveAmplitude or Field.EmissionC0 or Field.ExpAmplitude => Term(heading, 0),
        Field.C1 or Field.HeatRate or Field.CurveHeat or Field.VariableUpkeep or Field.ValveFrequency or Field.EmissionC1 or Field.ExpRate => Term(heading, 1),
        Field.C2 or Field.EmissionC2 => Term(heading, 2),
        Field.C3 => Term(heading, 3),
        Field.FuelPoint => Term(heading, heading.Measure.Exponent),
        _ => Megawatts(heading),
    };

    /// <summary>The MW in one of a unit of power, or the share in one per cent.</summary>
    public double Megawatts(string power, Cell heading) => power.ToLowerInvariant() switch
    {
        "%" => 0.01,
        Measure.ShareOfRating => 1,
        "w" => 1e-6,
        "kw" => 1e-3,
        "gw" => 1e3,
        "pu" => options.BaseMva ?? throw sheet.Fault(heading, $"{heading.Quoted} is per unit; give its base with --base-mva"),
        _ => 1,
    };

    private static bool IsEmission(Heading heading) => heading.Field >= Field.EmissionC0;

    private double Megawatts(Heading heading)
    {
        AssumedPower |= heading.Measure.Power.Length == 0;
        string? power = heading.Measure.Power.Length > 0 ? heading.Measure.Power : options.PowerUnit;
        if (power is null && NotInMw is { } other)
        {
            throw sheet.Fault(heading.Cell, $"{heading.Cell.Quoted} does not say whether it is for power in kW or MW, and {other.Quoted} is not in MW; give --power-unit kW or --power-unit MW, or add the unit to the heading");
        }

        return Megawatts(power ?? "mw", heading.Cell);
    }

    private double Minutes(Heading heading, string? otherwise, string fault) => (heading.Measure.Time.Length > 0 ? heading.Measure.Time : otherwise) switch
    {
        "h" or "hour" => 60,
        "min" or "minute" => 1,
        "s" or "second" => 1.0 / 60,
        _ => throw sheet.Fault(heading.Cell, $"{heading.Cell.Quoted} {fault}"),
    };

    private double Term(Heading heading, int exponent)
    {
        Measure measure = heading.Measure;
        if (measure.Exponent != 0 && measure.Exponent != exponent)
        {
            throw sheet.Fault(heading.Cell, $"{heading.Cell.Quoted} is read as the term in P^{exponent}, but its unit is that of the term in P^{measure.Exponent}");
        }

        double amount = measure.Amount.Length == 0 ? measure.Currency switch { Measure.Cents => 0.01, Measure.Mills => 0.001, _ => 1 } : FuelUnits.Ratio(measure.Amount, (IsEmission(heading) ? emissionMass : FuelUnit)!)!.Value;
        return exponent == 0 ? amount : amount / Math.Pow(Megawatts(heading), exponent);
    }

    /// <summary>The first of the parts that the headings state, if all suit it.</summary>
    private string? Agree(IEnumerable<Heading> headings, Func<Heading, string> part, Func<string, string, bool> suits, string what)
    {
        Heading[] stating = [.. headings.Where(heading => part(heading).Length > 0)];
        return stating.FirstOrDefault(heading => !suits(part(stating[0]), part(heading))) is { } other
            ? throw sheet.Fault(other.Cell, $"{other.Cell.Quoted} and {stating[0].Cell.Quoted} differ in their {what}; use one for both")
            : stating.Select(part).FirstOrDefault();
    }
}
