using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Units;

/// <summary>Turns each column's unit into the case format's, and refuses a table that leaves one in doubt.</summary>
internal sealed class Scales
{
    private static readonly Dictionary<string, double> Kilograms = new() { ["g"] = 0.001, ["kg"] = 1, ["t"] = 1000, ["lb"] = 0.45359237 };

    private readonly Sheet sheet;
    private readonly TableOptions options;
    private readonly string? emissionMass;

    public Scales(Layout layout, Columns columns, TableOptions options)
    {
        (sheet, this.options) = (layout.Sheet, options);
        Heading[] stating = [.. columns.All.Where(heading => heading.Measure.Power is not ("" or "%"))];
        bool statesLimits = Array.Exists(stating, heading => heading.Field is Field.Max or Field.Rated or Field.To);
        NotInMw = Array.Find(stating, heading => heading.Measure.Power != "mw")?.Cell ?? (statesLimits ? null : layout.KilowattRemark);
        Currency = Agree(columns.All, heading => heading.Measure.Currency, (one, other) => one == other || (one, other) is ("$", "USD") or ("USD", "$"), "currency");
        FuelUnit = Agree(columns.All.Where(heading => !IsEmission(heading)), heading => heading.Measure.Amount == "g" && heading.Field != Field.FuelPrice ? "kg" : heading.Measure.Amount, string.Equals, "unit of fuel");
        emissionMass = Agree(columns.All.Where(IsEmission), heading => heading.Measure.Amount, (one, other) => one == other || (Kilograms.ContainsKey(one) && Kilograms.ContainsKey(other)), "unit of mass");
        Agree(columns.Each(Field.FuelPoint), heading => $"{heading.Measure.Power}{heading.Measure.Currency}" is { Length: > 0 } kind ? kind : heading.Measure.Amount, string.Equals, "unit");
    }

    public string? Currency { get; }

    /// <summary>What the fuel price is the price of.</summary>
    public string? FuelUnit { get; }

    public string? EmissionUnit => emissionMass is null ? null : emissionMass + "/h";

    /// <summary>The heading or remark that casts doubt on MW, for columns that name no unit.</summary>
    public Cell? NotInMw { get; }

    /// <summary>What a cell is multiplied by. A percentage becomes a share, and fuel is not priced yet.</summary>
    public double Of(Heading heading) => heading.Field switch
    {
        Field.Id or Field.FuelName or Field.MayStop or Field.Bus or Field.StartCost or Field.FuelPrice => 1,
        Field.Ramp or Field.RampUp or Field.RampDown => Megawatts(heading) * 60 / Minutes(heading, options.RampPer, "does not say per what time; give --ramp-per minute or --ramp-per hour, or add (MW/min) or (MW/h) to it"),
        Field.MinRun or Field.MinRest => Minutes(heading, null, "does not say in what time; add (min) or (h) to it"),
        Field.C0 or Field.ValveAmplitude or Field.EmissionC0 or Field.ExpAmplitude => Term(heading, 0),
        Field.C1 or Field.ValveFrequency or Field.EmissionC1 or Field.ExpRate => Term(heading, 1),
        Field.C2 or Field.EmissionC2 => Term(heading, 2),
        Field.C3 => Term(heading, 3),
        Field.FuelPoint => Term(heading, heading.Measure.Exponent),
        _ => Megawatts(heading),
    };

    /// <summary>The MW in one of a unit of power, or the share in one per cent.</summary>
    public double Megawatts(string power, Cell heading) => power.ToLowerInvariant() switch
    {
        "%" => 0.01,
        "w" => 1e-6,
        "kw" => 1e-3,
        "gw" => 1e3,
        "pu" => options.BaseMva ?? throw sheet.Fault(heading, $"{heading.Quoted} is per unit; give its base with --base-mva"),
        _ => 1,
    };

    private static bool IsEmission(Heading heading) => heading.Field >= Field.EmissionC0;

    private double Megawatts(Heading heading)
    {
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

        double amount = !IsEmission(heading) ? measure.Amount == "g" ? 0.001 : 1
            : measure.Amount.Length == 0 || measure.Amount == emissionMass ? 1
            : Kilograms[measure.Amount] / Kilograms[emissionMass!];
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
