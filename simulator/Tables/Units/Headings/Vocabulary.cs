namespace Basepoint.Tables.Units.Headings;

/// <summary>The usual names of columns, in lower case and without spaces or punctuation.</summary>
internal static class Vocabulary
{
    /// <summary>Where several columns could name the units, the earliest of these does.</summary>
    public static readonly string[] Ids = Words("id unitid genid generatorid gensetid tag name unitname genname generatorname gensetname unit generator gen genset units generators gensets engine machine set dg plant unitno unitnumber genno generatorno number no nr");

    public static readonly Dictionary<string, Field> Fields = new (Field Field, string[] Names)[]
    {
        (Field.Id, Ids),
        (Field.Min, Words("min pmin minp minimum pgmin pimin minpower minimumpower powermin minoutput minimumoutput outputmin minload minimumload mingen mingeneration minimumgeneration mincapacity minimumcapacity minstable minstableload minimumstableload minstablegeneration minimumstablegeneration lowerlimit minlimit")),
        (Field.Max, Words("max pmax maxp maximum pgmax pimax maxpower maximumpower powermax maxoutput maximumoutput outputmax maxload maximumload maxgen maxgeneration maximumgeneration maxcapacity maximumcapacity upperlimit maxlimit")),
        (Field.Rated, Words("rated rating ratedpower ratedoutput ratedcapacity prated powerrating capacity installedcapacity nameplate nameplatecapacity nominal nominalpower pnom prime primepower primerating size")),
        (Field.Initial, Words("initial init p0 pi0 pg0 pinit pinitial initialoutput initialpower initialload presentoutput currentoutput previousoutput")),
        (Field.Ramp, Words("ramp ramprate ramplimit maxramp")),
        (Field.RampUp, Words("rampup rampuprate ramprateup rampuplimit ramplimitup upramp upramprate uprate maxrampup ur uri ru")),
        (Field.RampDown, Words("rampdown rampdownrate rampratedown rampdownlimit ramplimitdown rampdn downramp downramprate downrate maxrampdown dr dri rd")),
        (Field.MaxReserve, Words("maxreserve maximumreserve reservemax reservecap reservelimit maxspinningreserve")),
        (Field.MayStop, Words("maystop canstop stoppable")),
        (Field.StartCost, Words("startcost startupcost startingcost")),
        (Field.MinRun, Words("minrun minruntime minimumruntime minup minuptime minimumuptime mut")),
        (Field.MinRest, Words("minrest minresttime minimumresttime mindown mindowntime minimumdowntime minofftime mdt")),
        (Field.Bus, Words("bus busno busnumber")),
        (Field.FuelName, Words("fuel fuelname fueltype")),
        (Field.FuelPrice, Words("fuelprice")),
        (Field.From, Words("from pfrom fuelfrom")),
        (Field.To, Words("to pto fuelto")),
        (Field.C0, Words("c0 costc0 c0cost fuelc0 constant constantcost constantterm fixedcost noloadcost")),
        (Field.C1, Words("c1 costc1 c1cost fuelc1 linear linearcost linearterm variablecost marginalcost incrementalcost")),
        (Field.C2, Words("c2 costc2 c2cost fuelc2 quadratic quadraticcost quadraticterm")),
        (Field.C3, Words("c3 costc3 c3cost fuelc3 cubic cubiccost cubicterm")),
        (Field.ValveAmplitude, Words("valveamplitude valveamp valvepointamplitude valvee")),
        (Field.ValveFrequency, Words("valvefrequency valvefreq valvepointfrequency valvef")),
        (Field.ValveOrigin, Words("valveorigin")),
        (Field.Letter, Words("a b c d e f ai bi ci di ei fi costa costb costc")),
    }.SelectMany(entry => entry.Names.Select(name => KeyValuePair.Create(name, entry.Field))).ToDictionary();

    /// <summary>The terms of an emission curve, which follow or precede the pollutant's name.</summary>
    public static readonly Dictionary<string, Field> EmissionTerms = new()
    {
        ["c0"] = Field.EmissionC0,
        ["c1"] = Field.EmissionC1,
        ["c2"] = Field.EmissionC2,
        ["expamplitude"] = Field.ExpAmplitude,
        ["exprate"] = Field.ExpRate,
    };

    /// <summary>Those that need no "emission" before their name.</summary>
    public static readonly string[] Pollutants = Words("CO2e PM2.5 PM10 NOx SOx COx NO2 SO2 CO2 CH4 N2O VOC CO HC PM");

    /// <summary>A field's plainest heading, which is its key in a case file if it has one.</summary>
    public static string Key(this Field field) => field switch
    {
        Field.Min or Field.Max or Field.Rated or Field.Initial or Field.Zones or Field.MaxReserve or Field.From or Field.To or Field.ValveOrigin => Camel(field) + "Mw",
        Field.Ramp or Field.RampUp or Field.RampDown => Camel(field) + "MwPerH",
        Field.MinRun or Field.MinRest => Camel(field) + "Minutes",
        Field.InService => "In service",
        Field.Count => "Count",
        Field.HeatRate => "Heat rate (MMBtu/MWh)",
        Field.VariableUpkeep => "O&M ($/MWh)",
        Field.RunCost => "O&M ($/h)",
        Field.EmissionC0 or Field.EmissionC1 or Field.EmissionC2 => "c" + (field - Field.EmissionC0),
        _ => Camel(field),
    };

    public static IEnumerable<string> NamesOf(Field field) => Fields.Where(entry => entry.Value == field).Select(entry => entry.Key);

    private static string Camel(Field field) => char.ToLowerInvariant(field.ToString()[0]) + field.ToString()[1..];

    private static string[] Words(string list) => list.Split(' ');
}
