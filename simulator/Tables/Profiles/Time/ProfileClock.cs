using Basepoint.Formats;
using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Profiles.Time;

/// <summary>Puts a profile's rows in order and finds their interval. They must be evenly spaced, unless the user allows gaps or any steps.</summary>
internal sealed class ProfileClock
{
    private readonly ProfileTable table;
    private readonly ProfileColumns columns;
    private readonly ProfileOptions options;
    private readonly List<string> notes;
    private readonly TimeColumns time;
    private readonly List<Row> all;

    public ProfileClock(ProfileTable table, ProfileColumns columns, ProfileOptions options, List<string> notes)
    {
        (this.table, this.columns, this.options, this.notes) = (table, columns, options, notes);
        time = new TimeColumns(table, columns, options);
        all = table.Rows[..Math.Max(1, table.Rows.FindLastIndex(row => !LacksLoad(row) || time.Label(row).Length > 0 || !time.HasLabels) + 1)];
        RowTimes[] readings = options.IntervalMinutes is null ? time.Read(all, notes) : [];
        Spacing = Choose([.. readings.Select(Space)]);
        if (Spacing.Order.Length == 1 || readings.Length == 0)
        {
            double minutes = options.IntervalMinutes ?? options.UsualMinutes;
            DateTime? first = readings.Length == 0 ? time.FirstStart() : Spacing.Times.Calendar?[Spacing.Order[0]];
            double[] counted = [.. all.Select((_, at) => at * minutes)];
            bool fits = first?.Year < 9000 && counted[^1] < 1e8;
            Spacing = new Spacing(new RowTimes(counted, fits ? [.. counted.Select(first!.Value.AddMinutes)] : null), Spacing.Order, isLoose: false);
            (IntervalMinutes, IsEven) = (minutes, true);
            notes.AddRange(options.IntervalMinutes is null ? [$"{Sheet.Label}: no times tell the interval, so it is the case's {Spacing.Span(minutes)} (--interval says otherwise)"] : []);
        }
        else
        {
            RequireSteps();
            (IntervalMinutes, IsEven) = (Spacing.Usual, Spacing.Uneven == 0);
            Report();
        }

        Rows = [.. Spacing.Order.Select(at => all[at])];
        if (all.Count > Rows.Count)
        {
            Row blank = all[Enumerable.Range(0, all.Count).Except(Spacing.Order).First()];
            notes.Add($"{Sheet.Label}: left out {all.Count - Rows.Count} of the rows, from {Sheet.Place(blank.Number)}: they have no load, and come after the last one or in an hour that the day lacks");
        }
    }

    /// <summary>The earliest first, without the blank rows of the future and of a skipped hour.</summary>
    public List<Row> Rows { get; }

    public Spacing Spacing { get; }

    /// <summary>The usual step.</summary>
    public double IntervalMinutes { get; }

    public bool IsEven { get; }

    private Sheet Sheet => table.Sheet;

    public string[]? Labels() => time.HasLabels ? [.. Rows.Select(time.Label)] : null;

    /// <summary>Null without dates. A start is rounded to the minute where it is within a logger's jitter of one.</summary>
    public DateTime[]? Starts()
    {
        DateTime Start(DateTime written)
        {
            double minute = written.TimeOfDay.TotalMinutes;
            return written.Date.AddMinutes((Math.Abs(minute - Math.Round(minute)) <= Spacing.Jitter ? Math.Round(minute) : minute) - (Spacing.Times.MarksEnds ? Math.Min(IntervalMinutes, RowTimes.DayMinutes) : 0));
        }

        return Spacing.Times.Calendar is { } calendar ? [.. Spacing.Order.Select(at => Start(calendar[at]))] : null;
    }

    /// <summary>Says how the row at a place stands to the one before it.</summary>
    public InvalidDataException Fault(int place, string remedy)
    {
        (Row row, Row before, double step) = (all[Spacing.Order[place]], all[Spacing.Order[place - 1]], Math.Round(Spacing.Step(place) * 60) / 60);
        string relation = step == 0 ? "repeats the time before it" : $"is {Spacing.Span(Math.Abs(step))} {(step > 0 ? "after" : "before")} {Spelling.Quote(time.Label(before))}";
        return Sheet.Fault(row, $"{Spelling.Quote(time.Label(row))} {relation}{(Spacing.Usual == 0 ? "" : $", but the usual step is {Spacing.Span(Spacing.Usual)}")}; {remedy}");
    }

    private bool LacksLoad(Row row) => row[columns.Load].IsMissing;

    private Spacing Space(RowTimes times)
    {
        int[] rows = [.. Enumerable.Range(0, all.Count)];
        double last = rows.Where(at => !LacksLoad(all[at])).Select(at => times.Minutes[at]).DefaultIfEmpty(double.PositiveInfinity).Max();
        rows = [.. rows.Where(at => times.Minutes[at] <= last && !(times.IsExtra(at) && LacksLoad(all[at]) && double.IsFinite(last)))];
        bool isLoose = options.ResampleMinutes is not null || options.Fills;
        var spacing = new Spacing(times, rows, isLoose);
        int[] skipped = [.. rows.Where(at => LacksLoad(all[at]) && times.MayBeSkipped(at)).GroupBy(at => times.Calendar![at].Date).Where(day => day.Count() * spacing.Usual == 60).SelectMany(day => day)];
        return skipped.Length == 0 || skipped.Length == rows.Length ? spacing : new Spacing(times, [.. rows.Except(skipped)], isLoose, spacing.Usual);
    }

    /// <summary>Of two orders of day and month, the one that keeps the rows in step.</summary>
    private Spacing Choose(Spacing[] readings)
    {
        if (readings.Length == 0)
        {
            return new Spacing(new RowTimes(new double[all.Count], null), [.. Enumerable.Range(0, Math.Max(1, all.FindLastIndex(row => !LacksLoad(row)) + 1))], isLoose: false);
        }

        if (readings is [{ Uneven: 0 } one, { Uneven: 0 } other] && one.Usual != other.Usual && one.WasSorted == other.WasSorted)
        {
            throw Sheet.Fault(all[1], $"{Spelling.Quote(time.Label(all[1]))} is ambiguous: give --dates day-first for steps of {Spacing.Span(one.Usual)}, or --dates month-first for {Spacing.Span(other.Usual)}");
        }

        Spacing best = readings.OrderBy(reading => reading.Uneven > 0).ThenBy(reading => reading.WasSorted).ThenBy(reading => reading.Uneven == 0 ? reading.Order.Length : reading.Minutes.Max() - reading.Minutes.Min()).First();
        if (readings is [var dayFirst, var monthFirst] && !dayFirst.Minutes.SequenceEqual(monthFirst.Minutes) && best.Uneven > 0)
        {
            notes.Add($"{Sheet.Label}: took the dates as {(best == dayFirst ? "day" : "month")} first, which leaves the shorter gaps (--dates says otherwise)");
        }

        return best;
    }

    private void RequireSteps()
    {
        int Breaks(Func<int, bool> isAllowed) => Enumerable.Range(1, Spacing.Order.Length - 1).FirstOrDefault(place => !isAllowed(place));
        int place = Spacing.Usual == 0 ? Math.Max(1, Breaks(place => Spacing.Step(place) > 0))
            : options.ResampleMinutes is not null ? Breaks(place => Spacing.Step(place) >= 0)
            : options.Fills ? Breaks(place => Spacing.WholeSteps(place) > 0)
            : Spacing.Uneven;
        if (place == 0)
        {
            return;
        }

        (Row row, Row before) = (all[Spacing.Order[place]], all[Spacing.Order[place - 1]]);
        int[] differing = [.. columns.Others.Where(column => row[column].Text != before[column].Text && !SheetNumbers.IsNumber(row[column]))];
        throw Fault(place, Spacing.Usual == 0 && differing is [var column, ..] ? $"the file has a row for each {Spelling.Quote(table.Name(column))}, so keep those of one, or add them up"
            : Spacing.Usual == 0 || (Spacing.Step(place) < 0 && Spacing.Times.Calendar is null) ? TimeColumns.Remedy
            : Spacing.WholeSteps(place) > 1 ? "give --fill to fill the gap, or --interval MINUTES to take the rows as they come"
            : "give --resample MINUTES for the means over even intervals, or --interval MINUTES to take the rows as they come");
    }

    private void Report()
    {
        notes.AddRange(Spacing.ClockChanges.Select(at => $"{Sheet.Label}: {Sheet.Place(all[at].Number)}: took the jump to {Spelling.Quote(time.Label(all[at]))} for a change of the clocks"));
        if (Spacing.RunsBackward || Spacing.WasSorted)
        {
            notes.Add($"{Sheet.Label}: " + (Spacing.WasSorted ? "the rows are out of order, so they are sorted by their times" : "the newest row comes first, so the rows are taken from the last up"));
        }
    }
}
