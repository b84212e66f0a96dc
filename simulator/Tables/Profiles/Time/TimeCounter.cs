using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Profiles.Time;

/// <summary>Reads a column of numbers that stands alone for the time, such as a Unix time or the hour of the year.</summary>
internal sealed class TimeCounter(ProfileTable table, ProfileColumns columns, ProfileOptions options, int column)
{
    private const double DayMinutes = RowTimes.DayMinutes;

    private readonly string name = table.Name(column);

    private bool IsClock => Is(TimePart.Clock) || name.Length == 0;

    /// <returns>None if the numbers only count the rows.</returns>
    public RowTimes[] Read(List<Row> rows, double[] values)
    {
        if ((Digits(rows) ?? Known(values)) is { } times)
        {
            return [times];
        }

        if (values.Length > 1 && TimeNames.IsLong(name) && values[1] != values[0])
        {
            throw table.Sheet.Fault(rows[1][column], $"{table.Heading(column).Quoted} is no length for an interval; give --interval MINUTES to take the rows as they come");
        }

        if (IsClock && values.Length > 1 && values[1] - values[0] != 1)
        {
            throw table.Sheet.Fault(rows[1][column], $"the time {rows[1][column].Quoted} has no unit; name the column Hour or Minute, or give --interval MINUTES");
        }

        int gap = Enumerable.Range(1, values.Length - 1).FirstOrDefault(at => values[at] > values[at - 1] + 1);
        return gap == 0 ? []
            : options.Fills ? [Scaled(values, options.UsualMinutes, 0)]
            : throw table.Sheet.Fault(rows[gap][column], $"{rows[gap][column].Quoted} follows {rows[gap - 1][column].Quoted}, so a row is missing; give --fill to fill the gap, or --interval MINUTES to take the rows as they come");
    }

    private static RowTimes Scaled(double[] values, double minutes, double wrap) => RowTimes.Wrapping([.. values.Select(value => value * minutes)], wrap);

    private bool Is(TimePart part) => TimeNames.Is(part, name);

    /// <summary>0015 and 00.15 are a clock's readings if they step as a clock does. Hours with decimals do not.</summary>
    private RowTimes? Digits(List<Row> rows)
    {
        double[] minutes = IsClock || Is(TimePart.Hour) ? [.. rows.Select(row => TimeNames.ClockDigits(row[column])).OfType<double>()] : [];
        return minutes.Length == rows.Count && minutes is [var first, var second, ..] && second - first is >= 5 and var step && (60 % step == 0 || step % 60 == 0)
            && rows.Exists(row => row[column].Text[0] == '0') && !Is(TimePart.Second) && !Is(TimePart.Minute) && !(Is(TimePart.Hour) && rows[0][column].Text.Contains('.'))
            ? RowTimes.Wrapping(minutes, DayMinutes)
            : null;
    }

    private RowTimes? Known(double[] values)
    {
        RowTimes Since(DateTime epoch, double minutes) => RowTimes.Since(epoch, [.. values.Select(value => value * minutes)]);
        double? step = values is [var first, var second, ..] ? second - first : null;
        double periods = values.Max() + (values.Contains(0) ? 1 : 0);
        bool endsDays = columns.Counters.Any(other => TimeNames.Is(TimePart.Day, table.Name(other))) && values.Zip(values.Skip(1)).Any(pair => pair.Second < pair.First);

        // A spreadsheet's day numbers are often saved with five decimals, which is good to a second.
        return values[0] > 1e11 ? Since(DateTime.UnixEpoch, 1 / 60_000.0)
            : values[0] > 1e8 ? Since(DateTime.UnixEpoch, 1 / 60.0)
            : TimeNames.StatedMinutes(name) is { } stated ? Scaled(values, step == stated ? 1 : stated, DayMinutes)
            : Is(TimePart.Second) ? Scaled(values, 1 / 60.0, 0)
            : Is(TimePart.Minute) ? Scaled(values, 1, values.Max() < 60 ? 60 : DayMinutes)
            : Is(TimePart.Hour) ? Scaled(values, 60, DayMinutes)
            : Is(TimePart.Period) && endsDays && periods >= 24 && DayMinutes % periods == 0 ? Scaled(values, DayMinutes / periods, DayMinutes)
            : (Is(TimePart.Day) || name.Equals("doy", StringComparison.OrdinalIgnoreCase)) && step > 0 ? Scaled(values, DayMinutes, 0)
            : IsClock && values[0] is > 20_000 and < 80_000 ? RowTimes.Since(DateTime.FromOADate(0), [.. values.Select(value => Math.Round(value * DayMinutes * 6) / 6)])
            : null;
    }
}
