using System.Globalization;
using System.Text.RegularExpressions;
using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Profiles.Time;

/// <summary>A date, a time of day or both, read from text before it is known whether days or months come first.</summary>
/// <param name="DayFirst">The date if 01/02 is in February; null if there is no date, or it cannot be read so.</param>
/// <param name="MonthFirst">The date if 01/02 is in January.</param>
/// <param name="Minutes">Since midnight.</param>
/// <param name="OffsetMinutes">Ahead of UTC.</param>
internal readonly partial record struct Stamp(DateOnly? DayFirst, DateOnly? MonthFirst, double? Minutes, int? OffsetMinutes)
{
    /// <summary>The year of a date that has none, until its neighbours are known.</summary>
    public const int AnyLeapYear = 2000;

    private const int LongestText = 90;

    private static readonly string[] Months = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

    /// <summary>Names of zones, with 60 for those in summer time. Only the change within a file matters.</summary>
    private static readonly Dictionary<string, int> Zones = "Z UTC GMT CET MEZ WET EET EST CST MST PST AEST NZST".Split(' ').Select(name => (name, 0))
        .Concat("BST CEST MESZ WEST EEST EDT CDT MDT PDT AEDT NZDT".Split(' ').Select(name => (name, 60))).ToDictionary(StringComparer.OrdinalIgnoreCase);

    public bool HasDate => DayFirst is not null || MonthFirst is not null;

    public bool LacksYear { get; private init; }

    /// <returns>Null if the cell is neither. Of a range, such as 00:00 - 00:15, the start counts.</returns>
    public static Stamp? Of(Cell cell) =>
        cell.Date is { } date ? Of(date)
        : cell.Text.Length is 0 or > LongestText ? null
        : YearlessForm().Match(cell.Text) is { Success: true } yearless && Parse($"{yearless.Groups["date"]}{(yearless.Groups["sign"].Success ? yearless.Groups["sign"].Value : " ")}{AnyLeapYear} {yearless.Groups["time"]}".Trim()) is { } dated
            ? dated with { LacksYear = true }
        : Parse(cell.Text);

    /// <summary>It has no date if the numbers make none.</summary>
    public static Stamp Of(double? year, double month, double day)
    {
        DateOnly? date = Date((int)(year < 100 ? year + 2000 : year ?? AnyLeapYear), (int)month, (int)day);
        return new Stamp(date, date, null, null) { LacksYear = year is null };
    }

    /// <returns>From 1; 0 if it names none.</returns>
    public static int MonthNamed(string text) => Array.FindIndex(Months, month => text.StartsWith(month, StringComparison.OrdinalIgnoreCase)) + 1;

    public DateOnly? Date(bool isDayFirst) => isDayFirst ? DayFirst : MonthFirst;

    private static Stamp? Parse(string text)
    {
        Match match = Form().Match(text.Replace('\u202F', ' '));
        if (!match.Success || !(match.Groups["year"].Success || match.Groups["hour"].Success))
        {
            return null;
        }

        int Number(string group) => match.Groups[group].Success ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture) : 0;
        int year = Number("year") + (match.Groups["year"].Length == 2 ? 2000 : 0);
        int month = match.Groups["name"].Success ? MonthNamed(match.Groups["name"].Value) : Number("month");
        (DateOnly? dayFirst, DateOnly? monthFirst) = match.Groups["one"].Success
            ? (Date(year, Number("two"), Number("one")), Date(year, Number("one"), Number("two")))
            : (Date(year, month, Number("day")), Date(year, month, Number("day")));
        string half = match.Groups["half"].Value.ToLowerInvariant();
        int hour = half.Length == 0 ? Number("hour") : (Number("hour") % 12) + (half == "p" ? 12 : 0);
        double seconds = match.Groups["second"].Success ? double.Parse(match.Groups["second"].Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;
        int? offset = match.Groups["sign"].Success ? (match.Groups["sign"].Value == "+" ? 1 : -1) * ((60 * Number("zoneHour")) + Number("zoneMinute"))
            : Zones.TryGetValue(match.Groups["zone"].Value, out int named) ? named : null;
        var stamp = new Stamp(dayFirst, monthFirst, match.Groups["hour"].Success ? (60 * hour) + Number("minute") + (seconds / 60) : null, offset);
        return match.Groups["year"].Success && !stamp.HasDate ? null : stamp;
    }

    /// <summary>A workbook's times alone, and its durations, fall around the start of 1900.</summary>
    private static Stamp Of(DateTime date) => date.Year <= 1900 && date.Date <= new DateTime(1899, 12, 31)
        ? new Stamp(null, null, date.TimeOfDay.TotalMinutes, null)
        : new Stamp(DateOnly.FromDateTime(date), DateOnly.FromDateTime(date), date.TimeOfDay.TotalMinutes, null);

    private static DateOnly? Date(int year, int month, int day) =>
        year is >= 1 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month) ? new DateOnly(year, month, day) : null;

    /// <summary>Without a time, 1.5 and 1-2 are no dates.</summary>
    [GeneratedRegex("""
        \A(?<date>((mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+)?
          ([0-9]{1,2}((?<sign>/)|(?<sign>[-.])(?=.*[:.]))[0-9]{1,2} | [0-9]{1,2}(st|nd|rd|th|\.)?[-/\ ]?[a-z]{3,9} | [a-z]{3,9}\.?[-\ ][0-9]{1,2}(st|nd|rd|th)?)
        )\.?((,?\s+|T)(?<time>[0-9]{1,2}(:[0-9]{2}|\s*[ap]m).*))?\z
        """, RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.CultureInvariant)]
    private static partial Regex YearlessForm();

    [GeneratedRegex("""
        \A'?((mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+)?
        ( (?<year>[0-9]{4})[-/.](?<month>[0-9]{1,2})[-/.](?<day>[0-9]{1,2})
        | (?<year>(19|20)[0-9]{2})(?<month>[01][0-9])(?<day>[0-3][0-9])
        | (?<one>[0-9]{1,2})[-/.]\ ?(?<two>[0-9]{1,2})[-/.]\ ?(?<year>[0-9]{4}|[0-9]{2})
        | (?<day>[0-9]{1,2})(st|nd|rd|th|\.)?[-/\ ]?(?<name>[a-z]{3})[a-z]*\.?[-/,\ ]*(?<year>[0-9]{4}|[0-9]{2})
        | (?<name>[a-z]{3})[a-z]*\.?[-\ ](?<day>[0-9]{1,2})(st|nd|rd|th)?[-,\ ]+(?<year>[0-9]{4}|[0-9]{2})
        )?
        ( (?(year)(T|_|:|,?\s+|(?<=[0-9]{8})))
          ( (?<hour>[0-9]{1,2})[:h](?<minute>[0-5][0-9])(:(?<second>[0-5][0-9]([.,][0-9]+)?))?
          | (?(year)(?<hour>[0-9]{1,2})(\.?(?<minute>[0-5][0-9])(\.?(?<second>[0-5][0-9]))?)?|(?<hour>[0-9]{1,2})(?=\s*[ap]\.?m))
          )
          (\s*(?<half>[ap])\.?m\.?)?
          (?(year)(\s*(UTC|GMT)?(?<sign>[-+−])(?<zoneHour>[0-9]{1,2})(:?(?<zoneMinute>[0-9]{2}))?)?|(\s*(?<sign>\+)(?<zoneHour>[0-9]{2})(:?(?<zoneMinute>[0-9]{2}))?)?)
          (\s*(-|–|to)\s*[0-9][-0-9:./\ T+]*([ap]m)?)?
          (\s*\(?(?<zone>[a-z]{1,4})\)?)?
        )?\z
        """, RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.CultureInvariant)]
    private static partial Regex Form();
}
