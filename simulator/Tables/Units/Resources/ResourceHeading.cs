using System.Text.RegularExpressions;
using Basepoint.Model;
using Basepoint.Tables.Sheets;
using Basepoint.Tables.Units.Headings;

namespace Basepoint.Tables.Units.Resources;

internal enum Quantity
{
    Power,
    Energy,
    Share,
    Hours,
    EnergyPrice,
    PeakPrice,
    Flag,
    Text,
}

/// <summary>A column that is understood for a battery, a renewable or the grid.</summary>
/// <param name="Cell">The heading.</param>
/// <param name="Key">The case's key, or one of the constants here for what a key is worked out from.</param>
/// <param name="Quantity">What it measures.</param>
/// <param name="Unit">The heading's unit, taken apart.</param>
internal sealed partial record ResourceHeading(Cell Cell, string Key, Quantity Quantity, Match Unit)
{
    public const string Most = "most";
    public const string Rated = "rated";
    public const string Least = "least";
    public const string Cost = "cost";
    public const string Upkeep = "upkeep";
    public const string Duration = "duration";
    public const string RoundTrip = "roundTrip";

    private const string Money = $"({Measure.AnyCurrency})?(?<cents>c|ct|cents?|p|¢)?";

    /// <summary>The columns that units have too. A row of another kind uses them where it has none of its own.</summary>
    private static readonly (string Key, Quantity Quantity, IEnumerable<string> Names)[] Common =
    [
        (Most, Quantity.Power, Vocabulary.NamesOf(Field.Max)),
        (Rated, Quantity.Power, [.. Vocabulary.NamesOf(Field.Rated), .. Synonyms.NamesOf(Field.Rated), "inverter", "inverterpower", "inverterrating", "peakpower", "limit"]),
        (Least, Quantity.Power, Vocabulary.NamesOf(Field.Min)),
        (Cost, Quantity.EnergyPrice, [.. Vocabulary.NamesOf(Field.C1), .. Synonyms.NamesOf(Field.C1)]),
        (Upkeep, Quantity.EnergyPrice, Synonyms.NamesOf(Field.VariableUpkeep)),
    ];

    private static readonly (ResourceKind Kind, string Key, Quantity Quantity, string Names)[] Own =
    [
        (ResourceKind.Battery, "capacityMwh", Quantity.Energy, "capacity energy energycapacity storage storagecapacity batterycapacity battery ratedenergy ratedcapacity nominalcapacity usablecapacity usableenergy size emax enom"),
        (ResourceKind.Battery, Duration, Quantity.Hours, "duration storageduration storagehours maxhours"),
        (ResourceKind.Battery, "maxChargeMw", Quantity.Power, "maxcharge maximumcharge charge chargemax chargepower maxchargepower chargingpower maxcharging chargerate maxchargerate chargelimit"),
        (ResourceKind.Battery, "maxDischargeMw", Quantity.Power, "maxdischarge maximumdischarge discharge dischargemax dischargepower maxdischargepower dischargingpower maxdischarging dischargerate maxdischargerate dischargelimit"),
        (ResourceKind.Battery, "chargeEfficiency", Quantity.Share, "chargeefficiency chargingefficiency chargeeff efficiencycharge efficiencystore efficiencyin"),
        (ResourceKind.Battery, "dischargeEfficiency", Quantity.Share, "dischargeefficiency dischargingefficiency dischargeeff efficiencydischarge efficiencydispatch efficiencyout"),
        (ResourceKind.Battery, RoundTrip, Quantity.Share, "roundtrip roundtripefficiency roundtripeff rte efficiency"),
        (ResourceKind.Battery, "minSocShare", Quantity.Share, "minsoc minimumsoc socmin minstateofcharge minimumstateofcharge"),
        (ResourceKind.Battery, "maxSocShare", Quantity.Share, "maxsoc maximumsoc socmax maxstateofcharge maximumstateofcharge"),
        (ResourceKind.Battery, "initialSocShare", Quantity.Share, "initialsoc initsoc startsoc socinitial socinit soc0 soc stateofcharge initialstateofcharge initialcharge"),
        (ResourceKind.Battery, "finalSocShare", Quantity.Share, "finalsoc endsoc socfinal socend finalstateofcharge finalcharge"),
        (ResourceKind.Battery, "wearCostPerMwh", Quantity.EnergyPrice, "wear wearcost degradation degradationcost cyclecost cyclingcost throughputcost"),
        (ResourceKind.Battery, "formsGrid", Quantity.Flag, "formsgrid gridforming"),
        (ResourceKind.Renewable, "curtailable", Quantity.Flag, "curtailable maycurtail cancurtail"),
        (ResourceKind.Renewable, "dropShare", Quantity.Share, "drop maxdrop suddendrop"),
        (ResourceKind.Grid, "maxImportMw", Quantity.Power, "maximport maximumimport import importmax importlimit importcapacity"),
        (ResourceKind.Grid, "maxExportMw", Quantity.Power, "maxexport maximumexport export exportmax exportlimit exportcapacity"),
        (ResourceKind.Grid, "importPricePerMwh", Quantity.EnergyPrice, "importprice importtariff importcost import buyprice buy purchaseprice tariff energyprice gridprice"),
        (ResourceKind.Grid, "exportPricePerMwh", Quantity.EnergyPrice, "exportprice exporttariff export sellprice sell feedin feedintariff feedinprice"),
        (ResourceKind.Grid, "peakPricePerMw", Quantity.PeakPrice, "peakprice peakcharge demandcharge demandprice capacitycharge"),
        (ResourceKind.Grid, "paidPeakMw", Quantity.Power, "paidpeak"),
        (ResourceKind.Grid, "peakPeriod", Quantity.Text, "peakperiod billingperiod"),
    ];

    private static readonly ILookup<(ResourceKind, string), (string Key, Quantity Quantity)> ByName =
        Own.SelectMany(entry => entry.Names.Split(' ').Select(name => (entry.Kind, name, entry.Key, entry.Quantity)))
            .Concat(Kinds.SelectMany(kind => Common.SelectMany(entry => entry.Names.Select(name => (Kind: kind, name, entry.Key, entry.Quantity)))))
            .ToLookup(entry => (entry.Kind, entry.name), entry => (entry.Key, entry.Quantity));

    public static ResourceKind[] Kinds => [ResourceKind.Battery, ResourceKind.Renewable, ResourceKind.Grid];

    /// <summary>False for a column that units have too.</summary>
    public bool IsOwn => Key is not (Most or Rated or Least or Cost or Upkeep);

    /// <summary>"kw", "mw" and so on, also in an energy or a price; empty if it names none.</summary>
    public string Power => Unit.Groups["power"].Value;

    public static bool IsKnown(Cell cell) => Kinds.Any(kind => Parse(cell, kind) is not null);

    public static bool IsOwnOfAny(Cell cell) => Kinds.Any(kind => Parse(cell, kind)?.IsOwn == true);

    /// <returns>Null if it is no known name of that kind with a unit that suits it.</returns>
    public static ResourceHeading? Parse(Cell cell, ResourceKind kind)
    {
        string folded = cell.Text.Length > Heading.LongestText ? "" : Heading.Fold(cell.Text);
        folded = folded is "kwh" or "mwh" ? "energy" + folded : folded is "kwp" or "mwp" ? "rated" + folded : folded;
        for (int length = folded.Length; length > 0; length--)
        {
            foreach ((string key, Quantity quantity) in ByName[(kind, folded[..length])])
            {
                if (FormOf(quantity).Match(folded[length..].Replace("per", "/").Replace("/cent", "%")) is { Success: true } unit)
                {
                    return new ResourceHeading(cell, key, quantity, unit);
                }
            }
        }

        return null;
    }

    /// <summary>The key that an unknown heading starts like, or is a slip for; null if there is none.</summary>
    public static string? Meant(Cell cell, ResourceKind kind)
    {
        string name = Heading.Fold(cell.Text.Split('(', '[')[0]);
        return Own.Where(entry => entry.Kind == kind && entry.Names.Split(' ').Any(known => name == known || NearMiss.IsSlip(name, known)))
            .Select(entry => entry.Key switch { Duration => "Duration (h)", RoundTrip => "Round-trip efficiency (%)", var key => key }).FirstOrDefault();
    }

    private static Regex FormOf(Quantity quantity) => quantity switch
    {
        Quantity.Power => PowerForm(),
        Quantity.Energy => EnergyForm(),
        Quantity.Share => ShareForm(),
        Quantity.Hours => HoursForm(),
        Quantity.EnergyPrice => EnergyPriceForm(),
        Quantity.PeakPrice => PeakPriceForm(),
        _ => WordsForm(),
    };

    [GeneratedRegex("^(in)?((?<power>[kmg]?w)(p|e|ac)?)?$")]
    private static partial Regex PowerForm();

    [GeneratedRegex("^(in)?(?<power>[kmg]?w)h$")]
    private static partial Regex EnergyForm();

    [GeneratedRegex("^(share|pu|(in)?(?<percent>%|pct))?$")]
    private static partial Regex ShareForm();

    [GeneratedRegex("^(h|hrs?|hours)?$")]
    private static partial Regex HoursForm();

    [GeneratedRegex($"^{Money}(/(?<power>[km]w)h)?$")]
    private static partial Regex EnergyPriceForm();

    [GeneratedRegex($"^{Money}(/(?<power>[km]w)(?<monthly>/?(month|mo))?)?$")]
    private static partial Regex PeakPriceForm();

    [GeneratedRegex("^(y/n|yes/no)?$")]
    private static partial Regex WordsForm();
}
