using System.Text.RegularExpressions;

namespace Basepoint.Tables.Units.Headings;

/// <summary>Names that mean a field only with a suitable unit, or that give way where the table has a plainer heading for it.</summary>
internal static partial class Synonyms
{
    private const string Upkeep = "om oandm omcost omcosts oandmcost maintenance maintenancecost opex";
    private const string Costs = "cost costs price energycost unitcost generationcost productioncost operatingcost operationcost runningcost varcost offer offerprice bid bidprice srmc mc fuelcost";

    private static readonly (Field Field, Func<Measure, bool> Suits, string Names)[] Entries =
    [
        (Field.Rated, Always, "generatorsize gensetsize gensize unitsize enginesize generatorrating gensetrating unitcapacity netcapacity ratedsize continuous continuouspower continuousrating"),
        (Field.Rated, measure => measure.Power.Length > 0, "power cap installed installedpower"),
        (Field.Min, Always, "minstablelevel minimumstablelevel msl minloading minimumloading minloadratio minimumloadratio minpartload ecomin technicalminimum"),
        (Field.Max, Always, "ecomax"),
        (Field.Max, measure => measure.Power is "kw" or "mw", "available availablecapacity availablepower"),
        (Field.Bus, Always, "busid"),
        (Field.InService, Always, "status unitstatus genstatus generatorstatus operatingstatus servicestatus inservice service active available availability online enabled state isactive isavailable isonline isenabled operational inoperation inuse onoff on/off"),
        (Field.OutOfService, Always, "outofservice oos retired outage onoutage offline unavailable disabled inmaintenance mothballed decommissioned"),
        (Field.Count, Always, "count unitcount quantity qty copies multiplicity anzahl n num"),
        (Field.MayStop, Always, "committable"),
        (Field.MustRun, Always, "mustrun"),
        (Field.StartCost, Always, "hotstartcost hotstartupcost startcosthot startupcosthot hotcost hcost hsc suhot"),
        (Field.StartCost, IsMoney, "hotstart hotstartup start startup"),
        (Field.ColdStartCost, Always, "coldstartcost coldstartupcost startcostcold startupcostcold coldcost ccost csc sucold"),
        (Field.ColdStartCost, IsMoney, "coldstart coldstartup"),
        (Field.ColdAfter, Always, "coldafter"),
        (Field.Cooling, Always, "coldstarttime coldtime tcold csh chour"),
        (Field.Cooling, HasTime, "coldstart cold"),
        (Field.InitialStatus, Always, "initialstatus initstatus inistatus initialstate inistate initstate running isrunning"),
        (Field.StartDelay, HasTime, "startdelay starttime startuptime timetostart"),
        (Field.RunHours, Always, "runhours runninghours hoursrun operatinghours enginehours hourmeter"),
        (Field.C1, measure => IsPerEnergy(measure) && measure.Amount.Length == 0, Costs),
        (Field.C1, Always, "varcost srmc"),
        (Field.C0, measure => IsMoney(measure) && IsPerHour(measure), "noload standbycost"),
        (Field.C0, IsPerHour, "noloadheat noloadheatinput fuelintercept"),
        (Field.FuelPrice, Always, "fuelcost costoffuel priceoffuel gasprice dieselprice oilprice coalprice gascost dieselcost"),
        (Field.FuelPrice, measure => measure.Amount.Length > 0, "price cost fuel"),
        (Field.FuelUnit, Always, "fuelunit"),
        (Field.HeatRate, measure => measure == Measure.None || (IsPerEnergy(measure) && !IsMoney(measure)), "heatrate avgheatrate averageheatrate netheatrate fullloadheatrate incrementalheatrate"),
        (Field.HeatRate, measure => IsPerEnergy(measure) && measure.Amount.Length > 0, "hr sfc bsfc sfoc fuel fuelconsumption specificfuelconsumption consumption fueluse fuelrate fuelslope"),
        (Field.Efficiency, Always, "efficiency electricalefficiency thermalefficiency netefficiency"),
        (Field.VariableUpkeep, IsNotHourly, "vom vomc varom variableom"),
        (Field.VariableUpkeep, IsPerEnergy, Upkeep),
        (Field.RunCost, IsPerHour, Upkeep + " vom variableom fixedom runningcost operatingcost operationcost"),
        (Field.RunCost, measure => measure.Exponent == 0, "runcost"),
    ];

    /// <summary>Columns that change the answer, and that people word in too many ways to list.</summary>
    private static readonly (Field Field, Func<Measure, bool> Suits, Regex Names)[] Patterns =
    [
        (Field.VariableUpkeep, IsNotHourly, UpkeepName()),
        (Field.VariableUpkeep, IsPerEnergy, AnyUpkeepName()),
        (Field.VariableUpkeep, IsMoneyPerEnergy, FurtherCostName()),
        (Field.RunCost, IsPerHour, AnyUpkeepName()),
        (Field.Count, Always, CountName()),
        (Field.FuelPrice, Always, FuelPriceName()),
        (Field.FuelPrice, measure => IsMoney(measure) && measure.Amount is not ("" or "kwh" or "mwh"), FuelName()),
    ];

    private static readonly ILookup<string, (Field Field, Func<Measure, bool> Suits)> ByName =
        Entries.SelectMany(entry => entry.Names.Split(' ').Select(name => (name, entry.Field, entry.Suits))).ToLookup(entry => entry.name, entry => (entry.Field, entry.Suits));

    /// <summary>The fields that a name may stand for, whatever its unit.</summary>
    public static IEnumerable<Field> FieldsOf(string name) => Meanings(name).Select(entry => entry.Field);

    public static IEnumerable<string> NamesOf(Field field) => Entries.Where(entry => entry.Field == field).SelectMany(entry => entry.Names.Split(' '));

    /// <summary>True for a cost that comes on top of both fuel and upkeep.</summary>
    public static bool IsFurtherCost(string name) => FurtherCostName().IsMatch(name);

    /// <param name="name">The start of a folded heading.</param>
    /// <param name="unit">The rest of it.</param>
    public static (Field Field, Measure Measure)? Find(string name, string unit)
    {
        foreach ((Field field, Func<Measure, bool> suits) in Meanings(name))
        {
            if (Measure.Parse(field, unit) is { } measure && suits(measure))
            {
                return (field, measure);
            }
        }

        return null;
    }

    private static IEnumerable<(Field Field, Func<Measure, bool> Suits)> Meanings(string name) =>
        ByName[name].Concat(Patterns.Where(entry => entry.Names.IsMatch(name)).Select(entry => (entry.Field, entry.Suits)));

    [GeneratedRegex("^(vom|var(iable)?(nonfuel|costs?)?(om|oandm|opex|operating|operations?(and)?(maintenance)?|maintenance|nonfuel)|nonfuel(variable|operating)?(om)?|(om|oandm|opex)(costs?)?var(iable)?)(costs?|charge|rate|adder)?$")]
    private static partial Regex UpkeepName();

    [GeneratedRegex("^(operations?(and)?maintenance|service|servicing|upkeep|wartung|instandhaltung)(costs?|skosten)?$")]
    private static partial Regex AnyUpkeepName();

    [GeneratedRegex("^((other(variable)?|carbon|co2|emissions?|water)(costs?|tax|charge)|(consumables?|lube(oil)?|lubricants?)(costs?)?|[a-z]*adder)$")]
    private static partial Regex FurtherCostName();

    [GeneratedRegex("^(((number|no|num|n|count)(of)?(identical|installed)?|identical|installed)(units|sets|gensets|generators|machines|engines)|(units|sets|gensets)installed)$")]
    private static partial Regex CountName();

    [GeneratedRegex("^[a-z]+(fuel|gas|diesel|coal|oil)price$")]
    private static partial Regex FuelPriceName();

    [GeneratedRegex("^([a-z]*(fuel|gas|diesel|coal|oil|lng|lpg|hfo)(costs?|price)?)?$")]
    private static partial Regex FuelName();

    private static bool IsNotHourly(Measure measure) => !IsPerHour(measure) && measure.Amount.Length == 0;

    private static bool Always(Measure measure) => true;

    private static bool IsMoney(Measure measure) => measure.Currency.Length > 0;

    private static bool HasTime(Measure measure) => measure.Time.Length > 0;

    private static bool IsPerHour(Measure measure) => measure is { Exponent: 0, Time: "h" };

    private static bool IsPerEnergy(Measure measure) => measure is { Exponent: 1, Time: "h" };

    private static bool IsMoneyPerEnergy(Measure measure) => IsMoney(measure) && IsPerEnergy(measure);
}
