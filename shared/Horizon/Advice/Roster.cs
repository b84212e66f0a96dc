using Basepoint.Control.Inputs;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Horizon.Advice;

/// <summary>Which units run, since when, and which are free to be started or stopped.</summary>
internal sealed class Roster(PlantImage image, AdviceList advice)
{
    /// <summary>A starting unit carries its load from this share of its minimum.</summary>
    private const double LoadedShare = 0.9;

    /// <summary>What the units that stay can supply: up to their targets' limits, and with a swing unit's margin as well.</summary>
    public double DispatchableMw { get; private set; }

    public double CapacityMw { get; private set; }

    /// <summary>The reserve that they would have with all at their minimum.</summary>
    public double MostReserveMw { get; private set; }

    /// <summary>The least that they can supply.</summary>
    public double LeastMw { get; private set; }

    /// <summary>True while a unit that has just started does not carry its load yet. No other is stopped meanwhile.</summary>
    public bool IsAnyLoading { get; private set; }

    /// <summary>True if, in this cycle, a unit has started or begun to stop that was not advised to. It may have done so in another's place.</summary>
    public bool HasUnadvisedChange { get; private set; }

    /// <summary>True while a unit that runs is starting, or is not dispatched. The sums then depend on its meter.</summary>
    public bool IsUnsteady { get; private set; }

    /// <summary>Set when settings change or cycles are missed, which the states alone would not show.</summary>
    public bool IsOutdated { get; set; } = true;

    private readonly Departures departures = new(image, advice);
    private readonly byte[] seenState = new byte[image.UnitCount];

    /// <summary><see cref="Inbox.Never"/> for a unit that has not been seen to start or stop.</summary>
    private readonly long[] switchedAtMs = new long[image.UnitCount];
    private long firstSeenMs = Inbox.Never;

    /// <summary>Takes in this cycle's states.</summary>
    /// <returns>True if the settings are new, or a unit has started, stopped, or joined or left the dispatch.</returns>
    public bool Update()
    {
        byte[] states = image.State;
        bool isFirst = firstSeenMs == Inbox.Never;
        bool hasChanged = IsOutdated;
        bool isNew = IsOutdated || IsUnsteady || image.IsAnyLimitNew;
        HasUnadvisedChange = false;
        for (int unit = 0; unit < states.Length; unit++)
        {
            if (isFirst)
            {
                firstSeenMs = image.NowMs;
                switchedAtMs[unit] = Inbox.Never;
                seenState[unit] = states[unit];
            }
            else if (states[unit] != seenState[unit])
            {
                hasChanged |= Note(unit, states[unit]);
                isNew = true;
            }

            if (isNew && departures.Update(unit))
            {
                HasUnadvisedChange |= advice.IsLeaving[unit] && advice.Action[unit] != AdviceList.Stop;
                hasChanged = true;
            }
        }

        IsOutdated = false;
        if (isNew)
        {
            AddUp();
        }

        return hasChanged;
    }

    /// <summary>True for a unit that only the advice's timers keep from stopping: never the swing unit, nor one that is not dispatched.</summary>
    public bool IsStoppable(int unit) => image.IsSteered[unit] && IsOptional(unit) && !advice.IsLeaving[unit];

    /// <summary>A unit that the operator has marked off is out of service. Without telemetry, that mark is the only way to report a stop.</summary>
    public bool IsStartable(int unit) =>
        image.State[unit] == UnitState.Off && IsOptional(unit) && (image.Settings.UnitMode[unit] != UnitMode.Off || !image.Settings.NeedsTelemetry);

    /// <summary>True unless the unit is known to have stopped less than its rest ago.</summary>
    public bool IsRested(int unit) => image.NowMs - switchedAtMs[unit] >= TimerMs(unit);

    /// <summary>True if economy is reason enough to start or stop the unit, so long from now. A timer whose start was not seen runs from the first cycle.</summary>
    public bool IsSettled(int unit, int aheadMs)
    {
        long atMs = image.NowMs + aheadMs;
        return atMs - firstSeenMs >= TimerMs(unit) && atMs - switchedAtMs[unit] >= Real.Max(TimerMs(unit), image.Settings.DwellS * 1000);
    }

    /// <summary>A unit's <c>startCost</c>, spread over the look-ahead. It counts only in an objective that counts fuel.</summary>
    public double StartCostPerHour(int unit, Objective objective)
    {
        double[]? costs = image.Fleet.StartCost;
        return costs == null || objective.FuelWeight[unit] == 0 ? 0 : costs[unit] * 3600000 / (image.Settings.LookAheadCycles * image.Settings.CycleMs);
    }

    /// <summary>A unit's live maximum if it runs, and its rating if it is off.</summary>
    public double SizeMw(int unit) => image.State[unit] == UnitState.Off ? image.Fleet.MaxMw[unit] : image.CapacityMw(unit);

    public double UnitMostReserveMw(int unit) => Real.Min(image.Fleet.MaxReserveMw[unit], SizeMw(unit) - image.Fleet.MinMw[unit]);

    // For a unit that can run below 0, such as a battery, 0 is an ordinary output.
    private bool IsOptional(int unit) => image.Fleet.MayStop[unit] && image.Fleet.MinMw[unit] >= 0;

    /// <summary>The rest of a unit that is off, or the least run of any other.</summary>
    private double TimerMs(int unit)
    {
        double[]? minutes = image.State[unit] == UnitState.Off ? image.Fleet.MinRestMinutes : image.Fleet.MinRunMinutes;
        return minutes == null ? 0 : minutes[unit] * 60000;
    }

    private bool Note(int unit, byte state)
    {
        byte before = seenState[unit];
        seenState[unit] = state;
        if (state == UnitState.Off || before == UnitState.Off)
        {
            switchedAtMs[unit] = image.NowMs;
            HasUnadvisedChange |= before == UnitState.Off ? advice.Action[unit] != AdviceList.Start : !advice.IsOnItsWayOut(unit);
        }

        return !(image.IsSteered[unit] && UnitState.IsSteered(before));
    }

    private void AddUp()
    {
        double[] mostMw = image.Fleet.MaxReserveMw;
        double totalMw = 0, marginsMw = 0, reserveMw = 0, leastMw = 0;
        IsUnsteady = IsAnyLoading = false;
        for (int unit = 0; unit < mostMw.Length; unit++)
        {
            byte state = image.State[unit];
            if (!image.IsDispatched[unit] || advice.IsLeaving[unit])
            {
                double outputMw = advice.IsLeaving[unit] ? 0 : image.FromMw[unit];
                totalMw += outputMw;
                leastMw += outputMw;
                IsUnsteady |= state != UnitState.Off;
                continue;
            }

            if (state == UnitState.Starting)
            {
                IsUnsteady = true;
                IsAnyLoading |= image.FromMw[unit] < LoadedShare * image.MinMw[unit];
            }

            double maxMw = image.MaxMw[unit];
            double marginMw = state == UnitState.Swing ? image.CapacityMw(unit) - maxMw : 0;
            double spanMw = maxMw + marginMw - image.MinMw[unit];
            totalMw += maxMw;
            leastMw += image.LeastMw(unit);
            marginsMw += marginMw;
            reserveMw += spanMw < mostMw[unit] ? spanMw : mostMw[unit];
        }

        DispatchableMw = totalMw;
        CapacityMw = totalMw + marginsMw;
        MostReserveMw = reserveMw;
        LeastMw = leastMw;
    }
}
