using System.Globalization;
using System.Text.RegularExpressions;
using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Profiles.Time;

internal enum TimePart
{
    Year,
    Month,
    Day,
    Hour,
    Minute,
    Second,

    /// <summary>An interval's number within its day or hour.</summary>
    Period,

    /// <summary>A time in a unit that the heading does not name.</summary>
    Clock,
}

/// <summary>What the headings of a profile's time columns say.</summary>
internal static partial class TimeNames
{
    public static bool IsAny(string heading) => AnyName().IsMatch(heading);

    public static bool Is(TimePart part, string heading) => (part switch
    {
        TimePart.Year => YearName(),
        TimePart.Month => MonthName(),
        TimePart.Day => DayName(),
        TimePart.Hour => HourName(),
        TimePart.Minute => MinuteName(),
        TimePart.Second => SecondName(),
        TimePart.Period => PeriodName(),
        _ => ClockName(),
    }).IsMatch(heading);

    /// <summary>True for a heading such as "Hour Ending", whose times close their intervals.</summary>
    public static bool MarksEnds(string heading) => EndName().IsMatch(heading);

    /// <summary>True for neighbours such as "hh" and "mm", which alone could be a half hour and a month.</summary>
    public static bool AreHourAndMinute(string first, string second) => ClockPair().IsMatch($"{first}:{second}");

    /// <summary>The minutes in one count, where the heading says so, as "Half hour" and "Interval (15 min)" do.</summary>
    public static double? StatedMinutes(string heading) => StatedLength().Match(heading) is { Success: true } match
        ? match.Groups["minutes"].Success ? int.Parse(match.Groups["minutes"].ValueSpan, CultureInfo.InvariantCulture) : match.Groups["half"].Success ? 30 : 15
        : null;

    /// <summary>True for weeks, months and years, which are too long for an interval.</summary>
    public static bool IsLong(string heading) => Is(TimePart.Month, heading) || Is(TimePart.Year, heading) || heading.Equals("week", StringComparison.OrdinalIgnoreCase);

    /// <summary>The minutes in "0130" or "01.30".</summary>
    public static double? ClockDigits(Cell cell) => DigitsForm().IsMatch(cell.Text) ? (60 * int.Parse(cell.Text[..2], CultureInfo.InvariantCulture)) + int.Parse(cell.Text[^2..], CultureInfo.InvariantCulture) : null;

    /// <summary>The number in a count that is written as "HE01", "02X", "2*" or "1 - 2", or in a month's name; otherwise null.</summary>
    public static int? Count(Cell cell, string heading) =>
        CountForm().Match(cell.Text) is { Success: true } match && (Is(TimePart.Hour, heading) || !cell.Text.Contains('-')) ? int.Parse(match.Groups["number"].ValueSpan, CultureInfo.InvariantCulture)
        : Is(TimePart.Month, heading) && Stamp.MonthNamed(cell.Text) is > 0 and var month ? month
        : null;

    /// <summary>True if the cell has the digits and signs of a date or time, readable or not.</summary>
    public static bool LooksLikeTime(Cell cell, string heading) =>
        TimeForm().IsMatch(cell.Text) || (IsAny(heading) && !IndexName().IsMatch(heading) && cell.Text.Any(char.IsAsciiDigit) && !SheetNumbers.IsNumber(cell));

    [GeneratedRegex(@"(?<![a-z])(time|date|hour|hr|min|second|sec|period|interval|step|slot|index|year|month|day|zeit|uhrzeit|datum|jahr|monat|stunde|heure|hora|fecha|epoch|unix|snapshot|stamp)|(?-i:[a-z](Hour|Period|Interval))|\A(h|he|hh|sp|tp|ptu|isp|mtu|block|quarter|viertelstunde|t|n|no\.?|nr\.?|id|#|yr|mo|dy|tag|yyyy|mm|dd|mn|mi|qh|position|week|doy|año|année|mes|mois|día|jour|when|start|from|elapsed|tid|tijd)\z", RegexOptions.IgnoreCase)]
    private static partial Regex AnyName();

    [GeneratedRegex(@"\A(index|n|no\.?|nr\.?|id|#|tag)\z|zone", RegexOptions.IgnoreCase)]
    private static partial Regex IndexName();

    [GeneratedRegex(@"\A(year|yr|yyyy|jahr|año|année)\z", RegexOptions.IgnoreCase)]
    private static partial Regex YearName();

    [GeneratedRegex(@"\A(month|mo|mm|monat|mes|mois)\z", RegexOptions.IgnoreCase)]
    private static partial Regex MonthName();

    [GeneratedRegex(@"\A(day|dy|dd|tag|día|jour|day.?of.?month)\z", RegexOptions.IgnoreCase)]
    private static partial Regex DayName();

    [GeneratedRegex(@"(?<!(half|quarter|viertel).?)(hour|stunde)|heure|hora|\b(h|he|hrs?)\b|\Ahr_", RegexOptions.IgnoreCase)]
    private static partial Regex HourName();

    [GeneratedRegex(@"(?<![0-9][-\s_]?)(minut|(?<![a-z])mins?\b)", RegexOptions.IgnoreCase)]
    private static partial Regex MinuteName();

    [GeneratedRegex(@"second|(?<![a-z])(s|secs?)\b", RegexOptions.IgnoreCase)]
    private static partial Regex SecondName();

    [GeneratedRegex(@"period|interval|slot|step|(half|quarter|viertel).?(hour|stunde)|\A(sp|hh|qh|position|tp|ptu|isp|mtu|(time.?)?block|quarter)\z", RegexOptions.IgnoreCase)]
    private static partial Regex PeriodName();

    [GeneratedRegex(@"time|zeit|dat|stamp|\A(t|when|start|from|elapsed|tid|tijd)\z", RegexOptions.IgnoreCase)]
    private static partial Regex ClockName();

    [GeneratedRegex(@"\A(hh?|hr|hour):(mm|mn|mi)\z", RegexOptions.IgnoreCase)]
    private static partial Regex ClockPair();

    [GeneratedRegex(@"(?<minutes>[1-9][0-9]{0,2})[-\s_]?min|(?<half>half.?hour|settlement.?period)|(quarter|viertel).?(hour|stunde)|\Aqh\z", RegexOptions.IgnoreCase)]
    private static partial Regex StatedLength();

    [GeneratedRegex(@"\A([01][0-9]|2[0-4])\.?[0-5][0-9]\z")]
    private static partial Regex DigitsForm();

    [GeneratedRegex(@"(?<![a-z])(end(ing|e)?|he)(?![a-z])|(?-i:[a-z]End)", RegexOptions.IgnoreCase)]
    private static partial Regex EndName();

    [GeneratedRegex(@"\A([a-z]{1,6}\s?)?(?<number>[0-9]{1,4})(\s?([abhx*]|dst)|\s*-\s*[0-9]{1,2})?\z", RegexOptions.IgnoreCase)]
    private static partial Regex CountForm();

    [GeneratedRegex(@"[0-9][:h][0-9]{2}|[0-9]{1,2}([-/])[0-9]{1,2}\1[0-9]{2}|\A(19|20)[0-9]{2}[-/]W?[0-9]")]
    private static partial Regex TimeForm();
}
