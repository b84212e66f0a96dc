using Basepoint.Formats;

namespace Basepoint.Tables.Profiles.Time;

/// <summary>The columns of numbers that tell the time of day. Each is null where the table has none.</summary>
/// <param name="Hours">From 0 or from 1, or as 0130 for half past one.</param>
/// <param name="MinutesPast">Of the hour, or else of the day.</param>
/// <param name="Seconds">Of the minute.</param>
/// <param name="Periods">Numbered within the hour, or else within the day.</param>
internal sealed record DayNumbers(double[]? Hours, double[]? MinutesPast, double[]? Seconds, double[]? Periods)
{
    private static readonly int[] PeriodsInADay = [24, 48, 96, 144, 288];

    /// <param name="days">Each row's date.</param>
    /// <param name="headings">Those of the time's columns.</param>
    /// <param name="usualMinutes">A period's length where nothing shows it.</param>
    /// <param name="note">Is told what was assumed.</param>
    /// <returns>Each row's start, from its midnight; null without any such column.</returns>
    public double[]? Minutes(Stamp[] days, string headings, double usualMinutes, Action<string> note)
    {
        if ((Hours ?? Periods) is { } numbers && MinutesPast is null && IsClockReading(numbers))
        {
            return [.. numbers.Select(number => (60 * Math.Floor(number / 100)) + (number % 100))];
        }

        if (Hours is null)
        {
            return Periods is null ? MinutesPast
                : Periods is [var one, var next, ..] && next - one == TimeNames.StatedMinutes(headings) ? Periods
                : Spread(Periods, PeriodMinutes(Periods, days, headings, usualMinutes, note));
        }

        int first = Hours.Min() >= 1 && (Hours.Max() >= 24 || TimeNames.MarksEnds(headings)) ? 1 : 0;
        double[]? past = Periods is null ? MinutesPast : Spread(Periods, 60 / (Periods.Max() - First(Periods) + 1));
        bool runsOn = Hours.Max() > 25 && days[0] != days[^1];
        return [.. WithExtraHourInPlace(Hours).Select((hour, at) => (60 * (runsOn ? (hour - first) % 24 : hour - first)) + (past?[at] ?? 0) + ((Seconds?[at] ?? 0) / 60))];
    }

    /// <summary>Some markets call the hour that a day has twice the 25th, and list it where it happens.</summary>
    private static double[] WithExtraHourInPlace(double[] hours)
    {
        double[] placed = [.. hours];
        for (int at = 1; at < placed.Length; at++)
        {
            placed[at] = placed[at] == 25 && placed[at - 1] is 2 or 3 ? placed[at - 1] : placed[at];
        }

        return placed;
    }

    private static int First(double[] periods) => periods.Contains(0) ? 0 : 1;

    private static double[] Spread(double[] periods, double minutes)
    {
        int first = First(periods);
        return [.. periods.Select(period => (period - first) * minutes)];
    }

    private static bool IsClockReading(double[] numbers) =>
        numbers.Length > 1 && numbers.Max() is >= 100 and <= 2400 && numbers.All(number => double.IsInteger(number) && number % 100 < 60) && Math.Abs(numbers[1] - numbers[0]) >= 5;

    /// <summary>A day has as many periods as its highest number, but for the hour that a change of the clocks adds or takes.</summary>
    private static double PeriodMinutes(double[] periods, Stamp[] days, string headings, double usualMinutes, Action<string> note)
    {
        double most = periods.Max() - First(periods) + 1;
        bool endsADay = Array.Exists(days, day => day != days[0]);
        bool isSunday = days[0].DayFirst?.DayOfWeek == DayOfWeek.Sunday || days[0].MonthFirst?.DayOfWeek == DayOfWeek.Sunday;
        double count = Array.Find(PeriodsInADay, count => most == count || most == count * 25 / 24 || ((endsADay || isSunday) && most == count * 23 / 24));
        double? minutes = TimeNames.StatedMinutes(headings) is { } stated && most * stated <= 25 * 60 && !endsADay ? stated : count > 0 ? RowTimes.DayMinutes / count : endsADay && RowTimes.DayMinutes % most == 0 ? RowTimes.DayMinutes / most : null;
        note(minutes is { } known
            ? $"the periods go up to {NumberText.Rounded(periods.Max())}, so each is taken to last {Spacing.Span(known)} (--interval says otherwise)"
            : $"the periods fill no day, so each lasts the case's {Spacing.Span(usualMinutes)} (--interval says otherwise)");
        return minutes ?? usualMinutes;
    }
}
