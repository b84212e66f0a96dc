using Basepoint.Formats;

namespace Basepoint.Tables.Profiles.Time;

/// <summary>The rows in order of time, and how far apart they are.</summary>
internal sealed class Spacing
{
    private const double Second = 1 / 60.0;

    private readonly bool isLoose;

    /// <param name="times">Each row's.</param>
    /// <param name="rows">Those that count, in the file's order.</param>
    /// <param name="isLoose">True if the user allows any order and any steps.</param>
    /// <param name="usual">The step, if it is known already.</param>
    public Spacing(RowTimes times, int[] rows, bool isLoose, double? usual = null)
    {
        (Times, this.isLoose) = (times, isLoose);
        double[] steps = [.. rows.Skip(1).Select((row, at) => times.Minutes[row] - times.Minutes[rows[at]])];
        RunsBackward = steps.Count(step => step < 0) > steps.Count(step => step > 0);
        Order = RunsBackward ? [.. Enumerable.Reverse(rows)] : rows;
        Usual = usual ?? UsualStep(RunsBackward ? [.. steps.Select(step => -step)] : steps);
        Measure();
        if (Uneven > 0 && Usual > 0 && SortRuns())
        {
            Measure();
        }
    }

    public RowTimes Times { get; }

    /// <summary>The rows, the earliest first.</summary>
    public int[] Order { get; private set; }

    /// <summary>The time at each place of <see cref="Order"/>, with changes of the clocks taken out.</summary>
    public double[] Minutes { get; private set; } = [];

    /// <summary>The most common step.</summary>
    public double Usual { get; }

    /// <summary>The first place that is out of step; 0 if none is.</summary>
    public int Uneven { get; private set; }

    public bool RunsBackward { get; }

    public bool WasSorted { get; private set; }

    /// <summary>The rows at which the clocks read an hour more or less.</summary>
    public List<int> ClockChanges { get; } = [];

    /// <summary>How far a step may be off.</summary>
    public double Jitter => JitterOf(Usual);

    public static string Span(double minutes) => NumberText.Rounded(minutes) + (minutes == 1 ? " minute" : " minutes");

    /// <summary>The minutes from the place before.</summary>
    public double Step(int place) => Minutes[place] - Minutes[place - 1];

    /// <summary>The usual steps in the step to this place; 0 if it is no whole number of them.</summary>
    public double WholeSteps(int place) => Usual > 0 && Math.Round(Step(place) / Usual) is >= 1 and var count && Math.Abs(Step(place) - (count * Usual)) <= Jitter ? count : 0;

    /// <summary>A logger's stamps may each be a second or two off.</summary>
    private static double JitterOf(double step) => Math.Max(Math.Min(step / 50, 6 * Second), Math.Min(step / 4, 4.01 * Second));

    private static double UsualStep(double[] steps)
    {
        static double Snap(double step) => Math.Abs(step - Math.Round(step)) <= JitterOf(Math.Round(step)) ? Math.Round(step) : Math.Round(step * 60) / 60;
        double common = steps.CountBy(Snap).OrderByDescending(pair => pair.Value).ThenBy(pair => pair.Key <= 0).ThenBy(pair => Math.Abs(pair.Key)).FirstOrDefault().Key;
        if (common <= 0)
        {
            return 0;
        }

        // Jitter cancels over a run of steps, while a step that is truly a little longer adds up.
        double[] near = [.. steps.Where(step => Math.Abs(step - common) <= Math.Max(1.5 * JitterOf(common), Second / 2))];
        double mean = near.Average();
        return Math.Round(mean) > 0 && Math.Abs(mean - Math.Round(mean)) <= Math.Max(Math.Min(mean / 100, 3 * Second), JitterOf(mean) / near.Length) ? Math.Round(mean) : Math.Round(mean * 60) / 60;
    }

    /// <summary>The minutes that the clocks gained between two rows: 60, -60 or 0.</summary>
    private double ClockChange(int before, int after)
    {
        double excess = Times.Minutes[after] - Times.Minutes[before] - Usual;
        double slack = isLoose && Usual < 15 ? Math.Max(Usual * 0.9, Jitter) : Jitter;
        return Usual > 0 && Math.Abs(Math.Abs(excess) - 60) <= slack && Times.MayChange(before, after, excess > 0) ? Math.Sign(excess) * 60 : 0;
    }

    private void Measure()
    {
        ClockChanges.Clear();
        Minutes = new double[Order.Length];
        Uneven = 0;
        double gained = 0;
        for (int place = 0; place < Order.Length; place++)
        {
            if (place > 0 && ClockChange(Order[place - 1], Order[place]) is not 0 and var change)
            {
                gained += change;
                ClockChanges.Add(Order[place]);
            }

            Minutes[place] = Times.Minutes[Order[place]] - gained;
            Uneven = Uneven == 0 && place > 0 && WholeSteps(place) != 1 ? place : Uneven;
        }
    }

    /// <summary>Moves whole runs of rows, so that the hour which a day has twice stays in order.</summary>
    /// <returns>False if they are in order, or if rows within one day are not and the user has not allowed that.</returns>
    private bool SortRuns()
    {
        int[] places = [.. Enumerable.Range(1, Order.Length - 1)];
        int[] back = [.. places.Where(place => Step(place) < 0)];
        if (back.Length == 0 || Times.Calendar is not { } calendar || (!isLoose && back.Any(place => calendar[Order[place]].Date == calendar[Order[place - 1]].Date)))
        {
            return false;
        }

        int[] starts = [0, .. places.Where(place => WholeSteps(place) != 1 && !ClockChanges.Contains(Order[place])), Order.Length];
        Order = [.. starts.Zip(starts.Skip(1), (from, to) => Order[from..to]).OrderBy(run => Times.Minutes[run[0]]).SelectMany(run => run)];
        return WasSorted = true;
    }
}
