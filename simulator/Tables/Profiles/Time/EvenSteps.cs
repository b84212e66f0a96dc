using System.Globalization;
using Basepoint.Tables.Profiles.Series;
using Basepoint.Tables.Sheets;

namespace Basepoint.Tables.Profiles.Time;

/// <summary>Turns a logger's rows into even intervals: --fill bridges what is missing, and --resample takes means.</summary>
internal sealed class EvenSteps(Sheet sheet, ProfileClock clock, ProfileOptions options, List<string> notes)
{
    private readonly Spacing spacing = clock.Spacing;

    /// <param name="rows">A value for each of the clock's rows, where <see cref="SeriesValues.Missing"/> stands for one that is missing.</param>
    public LoadProfile Apply(LoadProfile rows)
    {
        foreach ((SeriesKey key, double[] values) in rows.Series)
        {
            FillCells(key, values);
        }

        return options.ResampleMinutes is { } minutes ? Resample(rows, minutes) : clock.IsEven ? rows : FillRows(rows);
    }

    /// <summary>A load or the weather moves between two readings, while a price or a limit holds until it changes.</summary>
    private static double Between(SeriesKey key, double from, double to, double share) => key.NeedsEveryValue ? from + ((to - from) * share) : from;

    private void FillCells(SeriesKey key, double[] values)
    {
        int[] known = [.. Enumerable.Range(0, values.Length).Where(at => values[at] != SeriesValues.Missing)];
        int first = Array.IndexOf(values, SeriesValues.Missing);
        if (first < 0)
        {
            return;
        }

        for (int at = first, next = 0; at < values.Length; at++)
        {
            while (next < known.Length && known[next] <= at)
            {
                next++;
            }

            (int from, int to) = (known[Math.Max(0, next - 1)], known[Math.Min(next, known.Length - 1)]);
            double span = spacing.Minutes[to] - spacing.Minutes[from];
            values[at] = from == at ? values[at] : Between(key, values[from], values[to], span > 0 ? (spacing.Minutes[at] - spacing.Minutes[from]) / span : 0);
        }

        string how = key.NeedsEveryValue ? "on a line between its neighbours" : "with the value before";
        notes.Add($"{sheet.Label}: --fill: filled {key.Heading} in {values.Length - known.Length} of the rows, the first in {sheet.Place(clock.Rows[first].Number)}, {how}");
    }

    private LoadProfile FillRows(LoadProfile rows)
    {
        var places = new List<(int From, double Steps, int Step)>();
        for (int from = 0; from < clock.Rows.Count; from++)
        {
            double steps = from + 1 < clock.Rows.Count ? spacing.WholeSteps(from + 1) : 1;
            if (places.Count + steps > ProfileReader.MostIntervals)
            {
                throw sheet.Fault(clock.Rows[Math.Min(from + 1, clock.Rows.Count - 1)], $"with the gaps filled up to here, the profile is past the limit of {ProfileReader.MostIntervals} intervals; mend the time, or split the file");
            }

            places.AddRange(Enumerable.Range(0, (int)steps).Select(step => (from, steps, step)));
        }

        (int longest, double most, _) = places.MaxBy(place => place.Steps);
        notes.Add($"{sheet.Label}: --fill: added {places.Count - clock.Rows.Count} missing {(places.Count - clock.Rows.Count == 1 ? "interval" : "intervals")}; the longest gap is {Spacing.Span((most - 1) * spacing.Usual)}, after {sheet.Place(clock.Rows[longest].Number)}");
        double[] Fill(SeriesKey key, double[] values) => [.. places.Select(place => place.Step == 0 ? values[place.From] : Between(key, values[place.From], values[place.From + 1], place.Step / place.Steps))];
        return Rebuild(rows, spacing.Usual, [.. places.Select(place => (place.From, place.Step * spacing.Usual))], Fill);
    }

    /// <summary>Each reading holds until the next, and the last for a usual step. Across a gap, --fill draws a line instead.</summary>
    private LoadProfile Resample(LoadProfile rows, double minutes)
    {
        double[] edges = Edges(out double typical);
        bool IsGap(int from) => edges[from + 1] - edges[from] >= 1.99 * Math.Max(minutes, typical);
        int[] gaps = [.. Enumerable.Range(0, edges.Length - 2).Where(IsGap)];
        if (gaps.Length > 0 && !options.Fills)
        {
            throw clock.Fault(gaps[0] + 1, "that leaves an interval without a reading, so add --fill, or resample to longer intervals");
        }

        // The intervals start on the clock's own multiples where the first reading is near one.
        double early = (rows.Starts?[0].TimeOfDay.TotalMinutes ?? edges[0]) % minutes;
        double start = edges[0] - (early < Math.Min(typical, minutes) / 2 ? early : 0);

        // Rows in step have a known end. Others end with the interval of the last reading.
        bool isInStep = clock.IsEven || Enumerable.Range(1, clock.Rows.Count - 1).All(place => spacing.WholeSteps(place) > 0);
        double count = isInStep ? Math.Max(1, Math.Floor(((edges[^1] - start) / minutes) + 0.5)) : Math.Floor(((edges[^2] - start) / minutes) + 1e-9) + 1;
        if (count > ProfileReader.MostIntervals)
        {
            throw sheet.Fault($"--resample gives more than the limit of {ProfileReader.MostIntervals} intervals; make them longer, or split the file");
        }

        var places = new (int From, double Minutes)[(int)count];
        for (int at = 0, from = 0; at < places.Length; at++)
        {
            while (from < edges.Length - 2 && edges[from + 1] <= start + (at * minutes) + 1e-9)
            {
                from++;
            }

            places[at] = (from, start + (at * minutes) - edges[from]);
        }

        double Mean(SeriesKey key, double[] values, int first, double begin)
        {
            (double sum, double covered, double least) = (0, 0, double.NaN);
            for (int from = first; from < values.Length && edges[from] < begin + minutes - 1e-9; from++)
            {
                (double low, double high) = (Math.Max(begin, edges[from]), Math.Min(begin + minutes, edges[from + 1]));
                double value = from + 1 < values.Length && IsGap(from) ? Between(key, values[from], values[from + 1], Math.Max(0, ((low + high - typical) / 2) - edges[from]) / (edges[from + 1] - edges[from])) : values[from];
                (sum, covered, least) = high > low ? (sum + (value * (high - low)), covered + high - low, double.MinNumber(least, value)) : (sum, covered, least);
            }

            return key.Kind == SeriesKind.MaxMw ? least : double.IsNaN(sum) || covered == 0 ? values[first] : Units.Values.Tidy(sum / covered);
        }

        double beyond = edges[^1] - start - (count * minutes);
        notes.Add($"{sheet.Label}: --resample: made {count} intervals of {Spacing.Span(minutes)} from {clock.Rows.Count} rows, each the mean over its time"
            + (gaps.Length > 0 ? $"; --fill bridged {gaps.Length} of the steps, the first after {sheet.Place(clock.Rows[gaps[0]].Number)}" : "")
            + (!isInStep || Math.Abs(beyond) < 0.1 ? "" : beyond > 0 ? $"; the last {Spacing.Span(beyond)} are left out" : $"; the rows end {Spacing.Span(-beyond)} before the last one does"));
        return Rebuild(rows, minutes, places, (key, values) => [.. places.Select(place => Mean(key, values, place.From, edges[place.From] + place.Minutes))], keepsLabels: false);
    }

    /// <summary>When each row begins, and the last one ends. Even rows lose their jitter.</summary>
    private double[] Edges(out double typical)
    {
        typical = clock.IsEven ? clock.IntervalMinutes : Enumerable.Range(1, clock.Rows.Count - 1).Select(spacing.Step).Where(step => step > 0).Order().ToArray() is var steps ? steps[(steps.Length - 1) / 2] : 0;
        return clock.IsEven ? [.. Enumerable.Range(0, clock.Rows.Count + 1).Select(at => spacing.Minutes[0] + (at * clock.IntervalMinutes))] : [.. spacing.Minutes, spacing.Minutes[^1] + typical];
    }

    /// <summary>Each new interval starts some minutes after a row.</summary>
    private LoadProfile Rebuild(LoadProfile rows, double minutes, (int From, double Minutes)[] places, Func<SeriesKey, double[], double[]> make, bool keepsLabels = true)
    {
        Dictionary<SeriesKey, double[]> series = rows.Series.ToDictionary(pair => pair.Key, pair => make(pair.Key, pair.Value));
        DateTime Later(DateTime time, double after) => time.AddMinutes(after).AddMilliseconds(500) is var later ? later.AddTicks(-(later.Ticks % TimeSpan.TicksPerSecond)) : time;
        DateTime[]? starts = rows.Starts is { } known ? [.. places.Select(place => Later(known[place.From], place.Minutes))] : null;
        string clockForm = double.IsInteger(minutes) ? "HH:mm" : "HH:mm:ss";
        string Label((int From, double Minutes) place, int at) =>
            keepsLabels && place.Minutes == 0 ? rows.Times![place.From]
            : starts?[at].AddMinutes(keepsLabels && spacing.Times.MarksEnds ? minutes : 0).ToString("yyyy-MM-dd " + clockForm, CultureInfo.InvariantCulture)
            ?? Later(DateTime.UnixEpoch, (spacing.Minutes[place.From] + place.Minutes) % RowTimes.DayMinutes).ToString(clockForm, CultureInfo.InvariantCulture);
        return new LoadProfile(series[SeriesKey.Load], minutes, rows.Times is null ? null : [.. places.Select(Label)], notes) { Series = series, Starts = starts };
    }
}
