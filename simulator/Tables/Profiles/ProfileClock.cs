using System.Text.RegularExpressions;
using Basepoint.Formats;
using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Profiles;

/// <summary>Works out a profile's interval from its times. The rows must be evenly spaced, but for a change of the clocks.</summary>
internal sealed partial class ProfileClock(Sheet sheet, List<Row> rows, ProfileColumns columns, ProfileOptions options, List<string> notes)
{
    private const double DayMinutes = 24 * 60;
    private const string Remedy = "mend the file, or give --interval MINUTES to take the rows as they come";

    private readonly int[] used = Pick(rows[0], columns);

    /// <summary>True if the newest row comes first. Known after <see cref="IntervalMinutes"/>.</summary>
    public bool RunsBackward { get; private set; }

    /// <summary>Null without dates. Known after <see cref="IntervalMinutes"/>.</summary>
    public DateTime[]? Starts { get; private set; }

    public string[]? Labels() => used.Length == 0 ? null : [.. rows.Select(Label)];

    public double IntervalMinutes()
    {
        if (options.IntervalMinutes is { } given)
        {
            return given;
        }

        Reading? reading = used.Length == 0 ? null : columns.Stamps.Length > 0 ? ReadStamps() : ReadCounter(used[0]);
        if (reading is null || rows.Count == 1)
        {
            notes.Add($"{sheet.Label}: no times tell the interval, so it is the case's {Span(options.UsualMinutes)} (--interval says otherwise)");
            return options.UsualMinutes;
        }

        if (reading.Uneven > 0)
        {
            (Row row, double step) = (rows[reading.Uneven], reading.Steps[reading.Uneven - 1]);
            string relation = step == 0 ? "repeats the time before it" : $"is {Span(Math.Abs(step))} {(step > 0 ? "after" : "before")} {Spelling.Quote(Label(rows[reading.Uneven - 1]))}";
            throw sheet.Fault(row, $"{Spelling.Quote(Label(row))} {relation}{(reading.Usual == 0 ? "" : $", but the usual step is {Span(Math.Abs(reading.Usual))}")}; {Remedy}");
        }

        notes.AddRange(reading.ClockChanges.Select(at => $"{sheet.Label}: {sheet.Place(rows[at].Number)}: took the jump to {Spelling.Quote(Label(rows[at]))} for a change of the clocks"));
        RunsBackward = reading.Usual < 0;
        if (RunsBackward)
        {
            notes.Add($"{sheet.Label}: the newest row comes first, so the rows are taken from the last up");
        }

        return Math.Abs(reading.Usual);
    }

    private static string Span(double minutes) => NumberText.Rounded(minutes) + (minutes == 1 ? " minute" : " minutes");

    private static Stamp? StampOf(Cell cell) => cell.Date is { } date ? Stamp.Of(date) : Stamp.Parse(cell.Text);

    /// <summary>The first column with a date, and the first that adds a time of day or an hour to it. Any later ones are the intervals' ends.</summary>
    private static int[] Pick(Row first, ProfileColumns columns)
    {
        int[] dates = [.. columns.Stamps.Where(column => StampOf(first[column])!.Value.HasDate).Take(1)];
        int[] times = [.. columns.Stamps.Where(column => !StampOf(first[column])!.Value.HasDate).Take(1)];
        int[] hours = [.. columns.Counters.Where(column => HourName().IsMatch(columns.Name(column))).Take(1)];
        bool isBareDate = dates.Length > 0 && StampOf(first[dates[0]])!.Value.Minutes is var minutes && (minutes is null || (minutes == 0 && first[dates[0]].Date is not null));
        int[] counters = [.. columns.Counters.OrderBy(column => MinuteName().IsMatch(columns.Name(column)) ? 0 : hours.Contains(column) ? 1 : columns.Name(column).Length > 4 ? 2 : 3).Take(1)];
        return times.Length > 0 && (isBareDate || dates.Length == 0) ? [.. dates, .. times] : isBareDate ? [.. dates, .. hours] : dates.Length > 0 ? dates : counters;
    }

    [GeneratedRegex(@"hour|stunde|heure|hora|\b(h|he|hrs?)\b", RegexOptions.IgnoreCase)]
    private static partial Regex HourName();

    [GeneratedRegex(@"minute|(?<![a-z])mins?\b", RegexOptions.IgnoreCase)]
    private static partial Regex MinuteName();

    [GeneratedRegex(@"second|(?<![a-z])(s|secs?)\b", RegexOptions.IgnoreCase)]
    private static partial Regex SecondName();

    [GeneratedRegex(@"time|zeit|dat|\At\z", RegexOptions.IgnoreCase)]
    private static partial Regex ClockName();

    private string Label(Row row) => string.Join(' ', used.Select(column => row[column].Text)).Trim();

    private Reading ReadStamps()
    {
        Stamp[] stamps = [.. rows.Select(ReadStamp)];
        if (!stamps[0].HasDate)
        {
            return Measure([.. stamps.Select(stamp => (stamp.Minutes ?? 0) - (stamp.OffsetMinutes ?? 0))], DayMinutes);
        }

        bool[] orders = options.IsDayFirst is { } stated ? [stated] : [true, false];
        Reading[] readings = [.. orders.Where(isDayFirst => stamps.All(stamp => DateOf(stamp, isDayFirst) is not null)).Select(isDayFirst => Measure(stamps, isDayFirst))];
        if (readings.Length == 0)
        {
            Row row = rows[orders.Max(isDayFirst => Array.FindIndex(stamps, stamp => DateOf(stamp, isDayFirst) is null))];
            throw sheet.Fault(row, $"{Spelling.Quote(Label(row))} is no date in the order of {(orders.Length == 1 ? "--dates" : "the rows above")}; {Remedy}");
        }

        if (readings is [{ Uneven: 0 } one, { Uneven: 0 } other] && one.Usual != other.Usual)
        {
            throw sheet.Fault(rows[1], $"{Spelling.Quote(Label(rows[1]))} is ambiguous: give --dates day-first for steps of {Span(one.Usual)}, or --dates month-first for {Span(other.Usual)}");
        }

        Reading best = readings.MaxBy(reading => reading.Uneven == 0 ? int.MaxValue : reading.Uneven)!;
        Starts = [.. stamps.Select(stamp => DateOf(stamp, best.IsDayFirst)!.Value.ToDateTime(default).AddMinutes(stamp.Minutes ?? 0))];
        return best;
    }

    private static DateOnly? DateOf(Stamp stamp, bool isDayFirst) => isDayFirst ? stamp.DayFirst : stamp.MonthFirst;

    private Stamp ReadStamp(Row row)
    {
        Stamp Read(Cell cell) => StampOf(cell) ?? throw sheet.Fault(cell, $"the time {(cell.Text.Length == 0 ? "is empty" : cell.Quoted + " is not a date or time")}; {Remedy}");
        Stamp stamp = Read(row[used[0]]);
        return used.Length == 1 ? stamp
            : columns.Counters.Contains(used[1]) ? stamp with { Minutes = 60 * new SheetNumbers(sheet, [], options.Decimal).Read(row[used[1]], "the hour") }
            : Read(row[used[1]]) with { DayFirst = stamp.DayFirst, MonthFirst = stamp.MonthFirst };
    }

    /// <returns>Null if the numbers only count the rows.</returns>
    private Reading? ReadCounter(int column)
    {
        var numbers = new SheetNumbers(sheet, rows.Select(row => row[column]), options.Decimal);
        double[] values = [.. rows.Select(row => numbers.Read(row[column], "the time"))];
        string name = columns.Name(column);
        bool isClock = ClockName().IsMatch(name) || name.Length == 0;
        (double Minutes, double Wrap)? unit = values[0] > 1e11 ? (1 / 60_000.0, 0) : values[0] > 1e8 || SecondName().IsMatch(name) ? (1 / 60.0, 0)
            : MinuteName().IsMatch(name) ? (1, values.Max() < 60 ? 60 : DayMinutes)
            : HourName().IsMatch(name) ? (60, DayMinutes)
            : isClock && values[0] is > 20_000 and < 80_000 ? (DayMinutes, 0)
            : null;
        if (unit is { } known)
        {
            // A spreadsheet's day numbers are often saved with five decimals, which is good to a second.
            return Measure([.. values.Select(value => known.Minutes == DayMinutes ? Math.Round(value * DayMinutes * 6) / 6 : value * known.Minutes)], known.Wrap);
        }

        if (isClock && values.Length > 1 && values[1] - values[0] != 1)
        {
            throw sheet.Fault(rows[1][column], $"the time {rows[1][column].Quoted} has no unit; name the column Hour or Minute, or give --interval MINUTES");
        }

        int gap = Enumerable.Range(1, values.Length - 1).FirstOrDefault(at => values[at] > values[at - 1] + 1);
        return gap == 0 ? null : throw sheet.Fault(rows[gap][column], $"{rows[gap][column].Quoted} follows {rows[gap - 1][column].Quoted}, so a row is missing; {Remedy}");
    }

    private static Reading Measure(Stamp[] stamps, bool isDayFirst)
    {
        // Clocks change by an hour, in the small hours of a Sunday in spring or autumn.
        bool MayChange(int at) => stamps[at].OffsetMinutes is null && stamps[at].Minutes <= 4 * 60 && DateOf(stamps[at], isDayFirst) is { DayOfWeek: DayOfWeek.Sunday, Month: 3 or 4 or 9 or 10 or 11 };
        int firstDay = DateOf(stamps[0], isDayFirst)!.Value.DayNumber;
        return Measure([.. stamps.Select(stamp => ((DateOf(stamp, isDayFirst)!.Value.DayNumber - firstDay) * DayMinutes) + (stamp.Minutes ?? 0) - (stamp.OffsetMinutes ?? 0))], 0, MayChange) with { IsDayFirst = isDayFirst };
    }

    /// <param name="minutes">Each row's time.</param>
    /// <param name="wrap">The span after which the times start again; 0 if they do not.</param>
    /// <param name="mayChange">Whether the clocks may have changed just before a row.</param>
    private static Reading Measure(double[] minutes, double wrap, Func<int, bool>? mayChange = null)
    {
        double[] steps = [.. minutes.Skip(1).Select((now, at) => Math.Round((now - minutes[at]) * 60) / 60).Select(step => step < -wrap / 2 ? step + wrap : step > wrap / 2 && step < wrap ? step - wrap : step)];
        double usual = steps.CountBy(step => step).OrderByDescending(pair => pair.Value).ThenBy(pair => pair.Key <= 0).ThenBy(pair => Math.Abs(pair.Key)).FirstOrDefault().Key;

        // A logger's stamps may be a second or two off.
        double jitter = Math.Min(Math.Abs(usual) / 100, 0.05);
        usual = Math.Abs(usual - Math.Round(usual)) <= jitter ? Math.Round(usual) : usual;
        int[] odd = [.. Enumerable.Range(1, steps.Length).Where(at => usual == 0 || Math.Abs(steps[at - 1] - usual) > 2 * jitter)];
        int[] changes = [.. odd.Where(at => usual != 0 && Math.Abs(Math.Abs(steps[at - 1] - usual) - 60) <= 2 * jitter && mayChange?.Invoke(at) == true)];
        return new Reading(steps, usual, odd.Except(changes).FirstOrDefault(), changes);
    }

    /// <param name="Steps">The minutes from each row to the next.</param>
    /// <param name="Usual">The most common of them.</param>
    /// <param name="Uneven">The first row that is out of step; 0 if none is.</param>
    /// <param name="ClockChanges">The rows after which the clocks read an hour more or less.</param>
    private sealed record Reading(double[] Steps, double Usual, int Uneven, int[] ClockChanges)
    {
        public bool IsDayFirst { get; init; }
    }
}
