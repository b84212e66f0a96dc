using System.Text.RegularExpressions;
using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Profiles.Series;

/// <summary>Finds the unit in a profile's heading or cell.</summary>
internal static partial class HeadingUnits
{
    /// <summary>The unit of power or energy that a text names, in capitals; null if it names none.</summary>
    public static string? PowerIn(string text) =>
        PowerName().Match(text) is { Success: true } match ? Letters(match.Groups["unit"].Value).ToUpperInvariant()[..^(match.Groups["hourly"].Success ? 1 : 0)]
        : CyrillicPower().Match(text) is { Success: true } cyrillic ? (cyrillic.Groups["kilo"].Success ? "KW" : "MW") + (cyrillic.Groups["hours"].Success ? "H" : "")
        : PowerWord().Match(text) is { Success: true } word ? $"{word.Groups["prefix"].Value.ToUpperInvariant().PadRight(1)[0]}W{(word.Groups["hours"].Success ? "H" : "")}".Trim()
        : null;

    /// <summary>A unit that is neither a power nor an energy, such as kVA, A or %; null if the text names none.</summary>
    public static string? ForeignIn(string text) => ForeignName().Match(text) is { Success: true } match ? match.Groups["unit"].Value : null;

    /// <summary>The same, unless a power is named too, as in "kW at 50 Hz". In "% of 500 kW" and "W/m²" it is part of the other unit.</summary>
    public static string? OnlyForeignIn(string text) => ForeignIn(text) is { } foreign && (PowerIn(text) is null || foreign.Contains('/') || ShareOf().IsMatch(text)) ? foreign : null;

    /// <summary>The unit of a title such as "Load in % of peak" or "Unit: A", and any apparent power; null if it states none that is foreign.</summary>
    public static string? ForeignInTitle(string text) =>
        OnlyForeignIn(text) is { } foreign && (foreign.EndsWith("va", StringComparison.OrdinalIgnoreCase) || StatesUnit().IsMatch(text[..text.IndexOf(foreign, StringComparison.Ordinal)])) ? foreign : null;

    /// <summary>True for a heading such as "MW x 10" or "100 kW".</summary>
    public static bool HasFactor(string text) => Factor().IsMatch(text);

    /// <summary>True for a cell such as "kWh", "kVA" or "EUR/MWh".</summary>
    public static bool IsUnitAlone(string text) =>
        text.Length <= 12 && (PowerName().Match(text).Length == text.Length || ForeignName().Match(text).Length == text.Length || PriceUnit().Match(text).Length == text.Length) && text.Length > 0;

    /// <summary>The share of a rating in one of the heading's unit; null if it is no share.</summary>
    public static double? ShareIn(string text) => Percent().IsMatch(text) ? 0.01 : PerUnit().IsMatch(text) ? 1 : null;

    /// <summary>True for a heading of money, such as "Tariff" or "Spot (EUR/MWh)".</summary>
    public static bool IsPrice(string text) => PriceUnit().IsMatch(text) || (PriceWord().IsMatch(text) && (PowerIn(text) is null or [.., 'H']));

    /// <summary>What turns the heading's price into one per MWh; null if it does not say per what energy.</summary>
    public static double? PriceScale(string text) => PowerIn(text.Replace("Per", " ", StringComparison.Ordinal)) is [.., 'H'] energy ? (Cents().IsMatch(text) ? 0.01 : 1) / Megawatts(energy) : null;

    public static bool NamesCents(string text) => Cents().IsMatch(text);

    /// <summary>The code of the currency that a text names; null for none, and for a sign that several share.</summary>
    public static string? CurrencyIn(string text) =>
        text.Contains('€') ? "EUR" : text.Contains('£') ? "GBP" : CurrencyCode().Match(text) is { Success: true } code ? code.Value.ToUpperInvariant() : null;

    /// <summary>The MW in one of a unit of power, or the MWh in one of a unit of energy.</summary>
    public static double Megawatts(string unit) => unit[0] switch { 'W' => 1e-6, 'K' => 1e-3, 'G' => 1e3, _ => 1 };

    /// <summary>An energy is spread evenly over its interval.</summary>
    public static double InMw(double value, string unit, double minutes) =>
        (unit[0] switch { 'W' => value / 1e6, 'K' => value / 1e3, 'G' => value * 1e3, _ => value }) * (unit[^1] == 'H' ? 60 / minutes : 1);

    /// <summary>Turns "170 MW" into "170".</summary>
    public static Cell WithoutPower(Cell cell) => cell.Text.Length > 0 && char.IsAsciiLetter(cell.Text[^1]) ? cell with { Text = PowerName().Replace(cell.Text, "").Trim() } : cell;

    /// <summary>A heading's letters and digits in lower case, without its unit: "PV_1 (kW)" becomes "pv1".</summary>
    public static string Bare(string heading) => Letters(PowerName().Replace(Bracketed().Replace(heading, ""), ""));

    public static string Letters(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>An energy for each hour, as in MWh/h, is a power.</summary>
    [GeneratedRegex("""
        (?<unit>
          ( (?<![A-Za-z])(?i:[kmg]\ ?w|w(?!e)) | (?<=[a-z])(Kw|Mw|KW|MW|kW|GW) | (?<=[A-Z])kW | (?i:(?<=load|demand|max|power|solar|pv|wind)[km]w) )
          ([-\ ·*.]?[hH](?![-\ ]?[0-9]))?
        )
        ((?<=[hH])(?<hourly>/h) | (?<=[hH])[rR]s? | (?i:el?|ac|p))?(?![A-Za-z])
        """, RegexOptions.ExplicitCapture | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex PowerName();

    [GeneratedRegex(@"(?<![a-z])(?<prefix>kilo|mega|giga)?watt([-\s]?(?<hours>hours?|stunden?)|s)?(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex PowerWord();

    [GeneratedRegex(@"((?<kilo>к)|М)Вт([\s·*.-]?(?<hours>ч))?")]
    private static partial Regex CyrillicPower();

    [GeneratedRegex("""
        (?<unit>[kmg]?wh?\s*/\s*m(2|²|\^2)|[%‰]|°\s?[cf]|m/s|km/h|m[3³](/h)?)
        | ((?<![a-z]|[0-9]\ ?)|(?-i:(?<=[a-z])(?=[KM]|kV)))(?<unit>[kmg]va(rh?|h)?|[kmg]j|m{0,2}btu(/hr?)?|therms?|amps?|amperes?|volts?|kv|hz|b?hp|pct|percent|prozent|p\.u\.?|pu|per.?unit|load.?(factor|multiplier|share|ratio)|tons?|mph|knots)(?![a-z])
        | (?<unit>(apparent|reactive)(\ (power|load|demand))?|(schein|blind)leistung|power.?factor|cos.?(phi|φ))|(?<=load_|\ in\ |/\ ?)(?<unit>(?-i:V?A))$
        | ^(?<unit>pf|current|i_?l?[1-3]|voltage|frequency|temp(erature)?|(normali[sz]ed|relative).?(load|demand))$
        | [(\[]\s*(?<unit>[km]?ah?|v|var?|j|twh?|ps|cv|rt|tr|bar|[kmg]cal(/h)?|(l|gal|kg|t|lb)/hr?|lbs?|dth|m*c?cf(/[dh])?|[-$€£]|gpm|cfm|share|fraction|normali[sz]ed)\s*[)\]]
        """, RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex ForeignName();

    [GeneratedRegex(@"wh?\s*[x×*/]\s*10+\b|[(\[]\s*[x×]?\s*10+\s*[kmg]wh?\s*[)\]]|((?<![0-9,.])000s?|thousands?( of)?|millions?( of)?|万)\s*[kmg]w", RegexOptions.IgnoreCase)]
    private static partial Regex Factor();

    [GeneratedRegex(@"(?<![0-9]\s?)(%|percent|pu)\s*of\b", RegexOptions.IgnoreCase)]
    private static partial Regex ShareOf();

    [GeneratedRegex(@"((load|demand|values)\s+in|\Aunits?\s*[:=])\s*\z", RegexOptions.IgnoreCase)]
    private static partial Regex StatesUnit();

    [GeneratedRegex("%|(?<![a-z])(pct|percent)", RegexOptions.IgnoreCase)]
    private static partial Regex Percent();

    [GeneratedRegex(@"(?<![a-z])(p\.?u|cf|per.unit|share)(?![a-z])|capacity.?factor|kw\s*/\s*kwp", RegexOptions.IgnoreCase)]
    private static partial Regex PerUnit();

    [GeneratedRegex("price|preis|prix|precio|prezzo|prijs|(?<![a-z])(el|spot)?pris|tarif|(?<![a-z])(lb?mp|rrp|spot)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex PriceWord();

    [GeneratedRegex(@"([$€£¥₹¢]|(?<![a-z])(euros?|eur|usd|gbp|chf|aud|cad|nzd|sek|nok|dkk|pln|czk|inr|jpy|cny|brl|mxn|zar|kr|rs|c|ct|cts|cents?|p|pence|[oöø]re|rp))[\s_.]*(/|per|_)[\s_]*[km]wh?(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex PriceUnit();

    [GeneratedRegex(@"¢|(?<![a-z])(ct|cts|(euro)?cents?|pence|[öø]re|rappen)(?![a-z])|(?<![a-z])(c|p|ore|rp|gr|gbp(?-i:(?<=GBp)))[\s_.]*(/|per|_)[\s_]*[km]wh", RegexOptions.IgnoreCase)]
    private static partial Regex Cents();

    [GeneratedRegex("(?<![a-z])(eur|usd|gbp|chf|aud|cad|nzd|sek|nok|dkk|pln|czk|inr|jpy|cny|brl|mxn|zar)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex CurrencyCode();

    [GeneratedRegex(@"[(\[][^)\]]*[)\]]")]
    private static partial Regex Bracketed();
}
