namespace Basepoint.Tables.Profiles.Time;

/// <summary>The time of each row, in the file's order.</summary>
/// <param name="Minutes">From any origin, with offsets from UTC applied.</param>
/// <param name="Calendar">The date and time as written; null without dates.</param>
internal sealed record RowTimes(double[] Minutes, DateTime[]? Calendar)
{
    public const double DayMinutes = 24 * 60;

    /// <summary>True if each time closes its interval.</summary>
    public bool MarksEnds { get; init; }

    /// <summary>Each row's minute of the day if its hours or periods are numbered, so that a change of the clocks shows at the day's end.</summary>
    public double[]? Counted { get; init; }

    /// <summary>Each row's date where its clock may change, which is when it has a year and no offset from UTC.</summary>
    private DateOnly?[]? LocalDates { get; init; }

    /// <summary>Times that start again after a span, such as those of the day; 0 if they do not.</summary>
    public static RowTimes Wrapping(double[] minutes, double wrap)
    {
        double[] running = [.. minutes];
        for (int at = 1; at < minutes.Length; at++)
        {
            double step = minutes[at] - minutes[at - 1];
            bool endsLongDay = wrap == DayMinutes && minutes[at - 1] == 25 * 60 && minutes[at] == 60;
            running[at] = running[at - 1] + (endsLongDay ? 60 : step <= -wrap / 2 ? step + wrap : step > wrap / 2 && step < wrap ? step - wrap : step);
        }

        return new RowTimes(running, null);
    }

    public static RowTimes Since(DateTime epoch, double[] minutes) =>
        new(minutes, Array.TrueForAll(minutes, minute => minute is > 0 and < 1e9) ? [.. minutes.Select(epoch.AddMinutes)] : null);

    /// <summary>Every stamp has a date in that order of day and month.</summary>
    public static RowTimes Dated(Stamp[] stamps, bool isDayFirst, bool isUtc)
    {
        DateOnly[] dates = [.. stamps.Select(stamp => stamp.Date(isDayFirst)!.Value)];
        if (Array.TrueForAll(stamps, stamp => stamp.LacksYear))
        {
            AddYears(dates);
        }

        return new RowTimes(
            [.. stamps.Select((stamp, at) => ((dates[at].DayNumber - dates[0].DayNumber) * DayMinutes) + (stamp.Minutes ?? 0) - (stamp.OffsetMinutes ?? 0))],
            Array.TrueForAll(dates, date => date.Year is > 1 and < 9990) ? [.. stamps.Select((stamp, at) => dates[at].ToDateTime(default).AddMinutes(stamp.Minutes ?? 0))] : null)
        {
            LocalDates = [.. stamps.Select((stamp, at) => isUtc || stamp.LacksYear || stamp.OffsetMinutes is not null ? null : (DateOnly?)dates[at])],
        };
    }

    /// <summary>Clocks change by an hour, in the small hours of a Sunday in spring or autumn.</summary>
    /// <param name="before">A row.</param>
    /// <param name="after">The row that follows it in time.</param>
    /// <param name="isForward">True if an hour seems to be missing between them.</param>
    public bool MayChange(int before, int after, bool isForward) =>
        (Changes(after, isForward) && MinuteOfDay(after) <= 4 * 60)
        || (Counted is not null && (Changes(before, isForward) || (!isForward && IsExtra(before))) && Counted[after] < Counted[before] && Counted[after] <= 60);

    /// <summary>True if the row's time may be one that the clocks skipped.</summary>
    public bool MayBeSkipped(int row) => Changes(row, isForward: true) && MinuteOfDay(row) <= 4 * 60;

    /// <summary>True in a day's 25th hour.</summary>
    public bool IsExtra(int row) => Counted?[row] is >= DayMinutes and < DayMinutes + 60;

    /// <summary>The year is a leap year only if it has the 29th of February, and the next begins after December.</summary>
    private static void AddYears(DateOnly[] dates)
    {
        int[] years = new int[dates.Length];
        for (int at = 1; at < dates.Length; at++)
        {
            years[at] = years[at - 1] + ((dates[at - 1].Month, dates[at].Month) switch { (12, 1) => 1, (1, 12) => -1, _ => 0 });
        }

        int leap = Array.FindIndex(dates, date => date is { Month: 2, Day: 29 });
        int first = leap < 0 ? Stamp.AnyLeapYear + 1 : Stamp.AnyLeapYear - years[leap];
        for (int at = 0; at < dates.Length; at++)
        {
            dates[at] = dates[at].AddYears(Math.Clamp(first + years[at] - Stamp.AnyLeapYear, -1000, 1000));
        }
    }

    /// <summary>The Sundays on which North America, Europe and the southern summers change, and until 2022 Mexico.</summary>
    private bool Changes(int row, bool isForward) => Calendar is not null && LocalDates?[row] is { DayOfWeek: DayOfWeek.Sunday } day && (isForward
        ? day is { Month: 3, Day: (>= 8 and <= 14) or >= 25 } or { Month: 10, Day: <= 7 } or { Month: 9, Day: <= 8 or >= 24 } or { Month: 4, Day: <= 7, Year: <= 2022 }
        : day is { Month: 10, Day: >= 25 } or { Month: 11, Day: <= 7 } or { Month: 4, Day: <= 8 });

    private double MinuteOfDay(int row) => (Calendar![row] - LocalDates![row]!.Value.ToDateTime(default)).TotalMinutes;
}
