using Basepoint.Plant.Physics;

namespace Basepoint.Tests.Plant;

/// <summary>
/// Load-dependent start and stop, as generator-set controllers offer it. The next set in a fixed order starts when the load and the reserve pass a
/// share of the running capacity, and the last one stops when the rest would be under a lower share. It keeps the sets' timers.
/// </summary>
internal sealed class ThresholdRule(int[] order, double startShare, double stopShare)
{
    private readonly double[] switchedAtS = new double[order.Length];
    private int running = order.Length;

    /// <summary>Both orders behind the island's swing set, with thresholds from cautious to none to spare.</summary>
    public static IEnumerable<ThresholdRule> Choices() =>
        from order in new int[][] { [0, 1, 2], [0, 2, 1] }
        from start in new[] { 0.85, 0.9, 0.95, 0.97, 0.98, 0.99, 1 }
        from band in new[] { 0.02, 0.05, 0.1 }
        select new ThresholdRule(order, start, start - band);

    public void Decide(IslandDay day)
    {
        Generator[] units = day.Plant.Station.Units;
        double nowS = day.Plant.NowS;
        if (day.Plant.Crew.IsBusy)
        {
            switchedAtS[order[units[order[running - 1]].Mode == UnitMode.Off ? running - 1 : running]] = nowS + IslandDay.CycleS;
            return;
        }

        double neededMw = day.Loop.Outcome.DemandMw + day.Fleet.ReserveMw;
        double capacityMw = order.Take(running).Sum(unit => units[unit].MaxMw);
        int last = order[running - 1];
        if (running < order.Length && neededMw > startShare * capacityMw && nowS - switchedAtS[order[running]] >= 60 * day.Fleet.MinRestMinutes![order[running]])
        {
            day.Plant.Crew.Start(order[running++]);
        }
        else if (running > 1 && neededMw < stopShare * (capacityMw - units[last].MaxMw) && nowS - switchedAtS[last] >= 60 * day.Fleet.MinRunMinutes![last])
        {
            day.Plant.Crew.Stop(order[--running]);
        }
    }

    public override string ToString() => FormattableString.Invariant($"{string.Join(", ", order.Select(unit => $"G{unit + 1}"))}; start at {100 * startShare:0}%, stop at {100 * stopShare:0}%");
}
