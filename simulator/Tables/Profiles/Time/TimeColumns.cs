using Basepoint.Formats;
using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Profiles.Time;

/// <summary>Puts each row's time together from the columns that hold its parts.</summary>
internal sealed class TimeColumns
{
    public const string Remedy = "mend the file, or give --interval MINUTES to take the rows as they come";

    private const double DayMinutes = RowTimes.DayMinutes;

    private readonly ProfileTable table;
    private readonly ProfileColumns columns;
    private readonly ProfileOptions options;
    private readonly int? date;
    private readonly int? time;
    private readonly Dictionary<TimePart, int> parts = [];

    /// <summary>A number that stands alone for the time, such as a Unix time or the hour of the year.</summary>
    private readonly int? counter;
    private readonly int[] used;

    /// <summary>Takes the first column with a date, and the first that adds a time of day to it. Any later ones are the intervals' ends.</summary>
    public TimeColumns(ProfileTable table, ProfileColumns columns, ProfileOptions options)
    {
        (this.table, this.columns, this.options) = (table, columns, options);
        int? FirstStamp(bool withDate) => columns.Stamps.Cast<int?>().FirstOrDefault(column => Stamp.Of(table.Rows[0][column!.Value])!.Value.HasDate == withDate);
        date = FirstStamp(withDate: true);
        bool lacksTime = date is null || table.Sample(date.Value).All(cell => Stamp.Of(cell)?.Minutes is null or 0);
        time = lacksTime ? FirstStamp(withDate: false) : null;
        if (date is null && new[] { TimePart.Month, TimePart.Day }.All(part => Counter(part) is not null))
        {
            Take(TimePart.Year, TimePart.Month, TimePart.Day);
        }

        if (lacksTime && time is null)
        {
            TakeTimeOfDay();
        }

        counter = date is null && time is null && parts.Count == 0
            ? columns.Counters.OrderBy(column => Is(TimePart.Minute, column) ? 0 : Is(TimePart.Hour, column) ? 1 : TimeNames.IsLong(table.Name(column)) ? 4 : table.Name(column).Length > 4 ? 2 : 3).Cast<int?>().FirstOrDefault()
            : null;
        used = [.. new[] { date, counter }.OfType<int>(), .. parts.OrderBy(part => part.Key).Select(part => part.Value), .. new[] { time }.OfType<int>()];
    }

    public bool HasLabels => used.Length > 0;

    private bool HasDates => date is not null || parts.ContainsKey(TimePart.Day);

    private Sheet Sheet => table.Sheet;

    /// <summary>The row's time as the file wrote it.</summary>
    public string Label(Row row) => used is [var only] ? row[only].Text : string.Join(' ', used.Select(column => row[column].Text)).Trim();

    /// <summary>The first row's date and time, if it has one that can be read in one way only.</summary>
    public DateTime? FirstStart()
    {
        Stamp? stamp = date is null ? null : Stamp.Of(table.Rows[0][date.Value]);
        DateOnly? day = options.IsDayFirst is { } isDayFirst ? stamp?.Date(isDayFirst) : stamp?.DayFirst == stamp?.MonthFirst ? stamp?.DayFirst : stamp?.DayFirst is null ? stamp?.MonthFirst : stamp?.MonthFirst is null ? stamp?.DayFirst : null;
        return day?.ToDateTime(default).AddMinutes((time is null ? stamp : Stamp.Of(table.Rows[0][time.Value]))?.Minutes ?? 0);
    }

    /// <returns>A reading for each order of day and month that the dates allow; none if nothing tells the interval.</returns>
    public RowTimes[] Read(List<Row> rows, List<string> notes)
    {
        RowTimes[] readings = used.Length == 0 ? [] : counter is { } column ? new TimeCounter(table, columns, options, column).Read(rows, Numbers(rows, column, "the time")) : ReadStamps(rows, notes);
        if (readings.Length == 0 && rows.Count > 1 && columns.Others.SelectMany(other => table.Sample(other).Take(3)).FirstOrDefault(cell => TimeNames.LooksLikeTime(cell, table.Name(cell.Column))) is { Text: not null } unread)
        {
            throw Sheet.Fault(unread, $"the times in the column of {unread.Quoted} are not all in a form that is understood; write them as 2026-12-25 00:15, or give --interval MINUTES to take the rows as they come");
        }

        return readings;
    }

    private bool Is(TimePart part, int column) =>
        TimeNames.AreHourAndMinute(table.Name(column), table.Name(column + 1)) ? part == TimePart.Hour
        : column > 0 && TimeNames.AreHourAndMinute(table.Name(column - 1), table.Name(column)) ? part == TimePart.Minute
        : TimeNames.Is(part, table.Name(column));

    private int? Counter(TimePart part) => columns.Counters.Except(parts.Values).Cast<int?>().FirstOrDefault(column => Is(part, column!.Value));

    private void Take(params TimePart[] wanted)
    {
        foreach (TimePart part in wanted)
        {
            if (Counter(part) is { } column)
            {
                parts[part] = column;
            }
        }
    }

    /// <summary>Without a date, an hour or a minute alone is a counter, which may run on past the day.</summary>
    private void TakeTimeOfDay()
    {
        bool Repeats(int column) => table.Rows.Take(50).Zip(table.Rows.Skip(1)).Any(pair => pair.First[column].Text == pair.Second[column].Text);
        bool repeatsDays = HasDates && Repeats(date ?? parts[TimePart.Day]);
        if (Counter(TimePart.Hour) is { } hour && (HasDates || (Repeats(hour) && (Counter(TimePart.Minute) ?? Counter(TimePart.Period)) is not null) || (Counter(TimePart.Minute) is { } minute && Repeats(minute))))
        {
            Take(TimePart.Hour, TimePart.Minute, TimePart.Second);
            Take(Repeats(hour) && !parts.ContainsKey(TimePart.Minute) ? [TimePart.Period] : []);
        }
        else if (repeatsDays)
        {
            Take(Counter(TimePart.Minute) is not null ? TimePart.Minute : Counter(TimePart.Period) is not null ? TimePart.Period : TimePart.Clock);
        }
    }

    private double[] Numbers(List<Row> rows, int column, string what)
    {
        var numbers = new SheetNumbers(Sheet, rows.Select(row => row[column]), options.Decimal);
        string heading = table.Name(column);
        double Read(Cell cell) => (SheetNumbers.IsNumber(cell) ? null : TimeNames.Count(cell, heading)) ?? numbers.Read(cell, what);
        return [.. rows.Select(row => Read(row[column]))];
    }

    private double[]? Part(List<Row> rows, TimePart part) => parts.TryGetValue(part, out int column) ? Numbers(rows, column, "the " + part.ToString().ToLowerInvariant()) : null;

    private Stamp ReadStamp(Cell cell) => Stamp.Of(cell) ?? throw Sheet.Fault(cell, $"the time {(cell.Text.Length == 0 ? "is empty" : cell.Quoted + " is not a date or time")}; {Remedy}");

    private RowTimes[] ReadStamps(List<Row> rows, List<string> notes)
    {
        (double[]? years, double[]? months, double[]? days) = (Part(rows, TimePart.Year), Part(rows, TimePart.Month), Part(rows, TimePart.Day));
        Stamp[] stamps = [.. rows.Select((row, at) => date is { } column ? ReadStamp(row[column]) : days is null ? default : Stamp.Of(years?[at], months![at], days[at]))];
        var numbers = new DayNumbers(Part(rows, TimePart.Hour), Part(rows, TimePart.Minute), Part(rows, TimePart.Second), Part(rows, TimePart.Period) ?? Part(rows, TimePart.Clock));
        double[]? counted = numbers.Minutes(stamps, string.Join(' ', parts.Values.Select(table.Name)), options.UsualMinutes, note => notes.Add($"{Sheet.Label}: {note}"));
        if (counted is not null && Array.FindIndex(counted, minutes => minutes < 0 || minutes > 400 * DayMinutes) is >= 0 and var wrong)
        {
            throw Sheet.Fault(rows[wrong], $"{Spelling.Quote(Label(rows[wrong]))} is no time; {Remedy}");
        }

        for (int at = 0; at < stamps.Length; at++)
        {
            Stamp? clock = time is { } column ? ReadStamp(rows[at][column]) : null;
            stamps[at] = stamps[at] with { Minutes = clock?.Minutes ?? counted?[at] ?? stamps[at].Minutes, OffsetMinutes = clock?.OffsetMinutes ?? stamps[at].OffsetMinutes };
        }

        if (!HasDates)
        {
            return [RowTimes.Wrapping([.. stamps.Select(stamp => (stamp.Minutes ?? 0) - (stamp.OffsetMinutes ?? 0))], DayMinutes)];
        }

        bool[] orders = options.IsDayFirst is { } stated ? [stated] : Array.TrueForAll(stamps, stamp => stamp.DayFirst == stamp.MonthFirst) ? [true] : [true, false];
        bool marksEnds = counted is null && ((time ?? date) is { } named && TimeNames.MarksEnds(table.Name(named)) || Array.Exists(stamps, stamp => stamp.Minutes == DayMinutes));
        bool isUtc = used.Any(column => table.Name(column).Contains("utc", StringComparison.OrdinalIgnoreCase));
        RowTimes[] readings = [.. orders.Where(isDayFirst => stamps.All(stamp => stamp.Date(isDayFirst) is not null)).Select(isDayFirst => RowTimes.Dated(stamps, isDayFirst, isUtc) with { MarksEnds = marksEnds, Counted = counted })];
        if (readings.Length == 0)
        {
            Row row = rows[orders.Max(isDayFirst => Array.FindIndex(stamps, stamp => stamp.Date(isDayFirst) is null))];
            throw Sheet.Fault(row, $"{Spelling.Quote(Label(row))} is no date{(options.IsDayFirst is not null ? " in the order of --dates" : orders.Length > 1 ? " in the order of the rows above" : "")}; {Remedy}");
        }

        return readings;
    }
}
