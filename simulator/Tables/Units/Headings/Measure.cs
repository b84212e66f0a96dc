using System.Text.RegularExpressions;

namespace Basepoint.Tables.Units.Headings;

/// <summary>A column's unit of measurement, taken apart. A part that the heading leaves out is empty.</summary>
/// <param name="Power">"mw", "kw", "w", "gw", "pu", "%" or <see cref="ShareOfRating"/>.</param>
/// <param name="Exponent">Of the power, where it is a divisor: 2 in $/MW²h. Otherwise 0.</param>
/// <param name="Time">"h", "min" or "s".</param>
/// <param name="Currency">Such as "$" or "EUR".</param>
/// <param name="Amount">Of fuel or emission, such as "l" or "kg".</param>
internal sealed partial record Measure(string Power, int Exponent, string Time, string Currency, string Amount)
{
    public const string ShareOfRating = "share";

    /// <summary>Hundredths and thousandths of whatever currency the table is in.</summary>
    public const string Cents = "cents";
    public const string Mills = "mills";

    public const string AnyCurrency = @"(?<currency>[$€£¥₹]|us\$|usd|eur|gbp|chf|inr|rs|jpy|cny|aud|cad|nzd|sek|nok|dkk|pln|czk|brl|mxn|zar|ngn|kes|idr|php|pkr|aed|sar|krw)";

    private const string AnyPower = "(?<power>[kmg]?w|pu)(el?)?";
    private const string AnyAmount = "(?<amount>l|gal|kg|g|t|ton|lb|[ns]?m3|scf|mcf|therm|m{0,2}btu|[kmg]j|[kmg]cal|[km]wh(?=/)|(?<=/)[km]wh)(th)?";

    public static Measure None { get; } = new("", 0, "", "", "");

    /// <summary>True for a percentage or a share, which is of the unit's rating.</summary>
    public bool IsOfRating => Power is "%" or ShareOfRating;

    public static bool IsSameCurrency(string one, string other) => one == other || (one, other) is ("$", "USD") or ("USD", "$");

    /// <param name="field">What the column holds.</param>
    /// <param name="text">What is left of the folded heading without the column's name.</param>
    /// <returns>Null if that is no unit for this field.</returns>
    public static Measure? Parse(Field field, string text)
    {
        if (text.Length == 0)
        {
            return None;
        }

        Match? match = FormOf(field)?.Match(Spellings().Replace(text, Shorten));
        if (match is not { Success: true })
        {
            return null;
        }

        string Part(string name) => match.Groups[name].Value;
        int exponent = !match.Groups["per"].Success ? 0 : Part("exponent") is [var digit] ? digit - '0' : 1;
        return new Measure(Part("power"), exponent, Part("time"), NameCurrency(Part("currency")), Part("amount"));
    }

    public static string NameCurrency(string text) => text switch
    {
        "€" => "EUR",
        "£" => "GBP",
        "₹" or "rs" => "INR",
        "us$" => "USD",
        _ => text.ToUpperInvariant(),
    };

    private static Regex? FormOf(Field field) => field switch
    {
        Field.Id or Field.Bus or Field.FuelName or Field.FuelUnit or Field.Count => null,
        Field.MayStop or Field.MustRun or Field.InService or Field.OutOfService => YesOrNo(),
        Field.Efficiency => Percent(),
        Field.Min or Field.Initial or Field.MaxReserve => PowerOrShare(),
        Field.Max or Field.Rated or Field.From or Field.To or Field.ValveOrigin or Field.Zones or Field.ZoneFrom or Field.ZoneTo => PlainPower(),
        Field.Ramp or Field.RampUp or Field.RampDown => PowerPerTime(),
        Field.MinRun or Field.MinRest or Field.ColdAfter or Field.Cooling or Field.InitialStatus or Field.StartDelay or Field.RunHours => Duration(),
        Field.StartCost or Field.ColdStartCost => Money(),
        Field.FuelPrice => Price(),
        _ => Rate(),
    };

    private static string Shorten(Match word) => word.Groups.Values.Last(group => group.Success).Name switch
    {
        "nothing" => "",
        "per" => "/",
        "lph" => "l/h",
        "gph" => "gal/h",
        var name => name,
    };

    [GeneratedRegex("(?<nothing>^in(?!r)|of(rated|rating|p?max|capacity|nameplate)$|(?<=wh)(el?|net|sentout)$|hhv$|^20[0-9][0-9](?=[$€£]|usd|eur))|(?<share>fraction)|(?<pu>perunit)|(?<per>per)|(?<h>(op(erating)?|run(ning)?)?(hours?|hrs?))|(?<min>minutes?|mins)|(?<s>seconds?|secs?)|(?<lph>lph)|(?<gph>gph)|(?<l>lit(re|er)s?|ltrs?)|(?<gal>(us)?gal(lons?)?)|(?<t>tonnes?)|(?<ton>tons)|(?<lb>lbs)|(?<eur>euros?)", RegexOptions.ExplicitCapture)]
    private static partial Regex Spellings();

    [GeneratedRegex("^(y/n|yes/no|true/false|0/1|1/0|on/off|1(on|yes|inservice|online|active|available)(/?0[a-z]+)?)$")]
    private static partial Regex YesOrNo();

    [GeneratedRegex("^((?<power>%)|pu)$")]
    private static partial Regex Percent();

    [GeneratedRegex($"^{AnyPower}$")]
    private static partial Regex PlainPower();

    [GeneratedRegex($"^({AnyPower}|(?<power>%|{ShareOfRating}))$")]
    private static partial Regex PowerOrShare();

    [GeneratedRegex($"^({AnyPower}|(?<power>%))?(/?(?<time>h|min|s))?$")]
    private static partial Regex PowerPerTime();

    [GeneratedRegex("^(?<time>h|min|s)$")]
    private static partial Regex Duration();

    [GeneratedRegex($"^{AnyCurrency}?((?<per>/){AnyPower})?(/start)?$")]
    private static partial Regex Money();

    [GeneratedRegex($"^{AnyCurrency}?(/{AnyAmount})?$")]
    private static partial Regex Price();

    /// <summary>Such as $/h, EUR/MWh, kg/MW2h or rad/MW. "kW" alone only says what P is measured in.</summary>
    [GeneratedRegex($"^({AnyCurrency}|{AnyAmount}|rad|1)?(/?(?<time>h))?((?<per>/)?(?<time>h)?{AnyPower}(?<time>h)?(?<exponent>[23])?)?(/?(?<time>h))?$")]
    private static partial Regex Rate();
}
