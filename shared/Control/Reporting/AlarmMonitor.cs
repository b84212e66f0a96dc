using Basepoint.Control.Inputs;
using Basepoint.Control.Resources;
using Basepoint.Control.Tracking;
using Basepoint.Numerics;

namespace Basepoint.Control.Reporting;

/// <summary>Decides which <see cref="Alarm"/>s stand after a cycle. What rests on comparing meters must first last for followAfterS.</summary>
internal sealed class AlarmMonitor(PlantImage image, DemandEstimate demand, Setpoints setpoints)
{
    /// <summary>How long a bad message keeps its alarm up, so that a display that polls can see it.</summary>
    private const int BadInputMs = 30000;

    /// <summary>A miss of this share of the demand is alarmed at once, and a smaller one if it lasts.</summary>
    private const double SeriousMissShare = 0.005;

    /// <summary>Stands for the start of a spell that has not begun.</summary>
    private const long NotYet = long.MaxValue;

    /// <summary>For each place in a list of outputs.</summary>
    public readonly int[] OfUnit = new int[image.Fleet.ResourceCount];

    /// <summary>Since when each unit's meter has shown some fault.</summary>
    private readonly long[] faultSinceMs = new long[image.UnitCount];

    /// <summary>False for a unit that was all right in the last cycle, whose time above means nothing.</summary>
    private readonly bool[] isSuspect = new bool[image.UnitCount];

    private readonly SiteAlarms? siteAlarms = image.Settings.Site == null ? null : new SiteAlarms(image);

    private int badInputs;
    private long badInputAtMs = Inbox.Never;
    private long unmetSinceMs = NotYet;
    private long mismatchSinceMs = NotYet;

    /// <summary>The unit that last held the frequency, or -1; and what the operator had ordered for it in the last cycle.</summary>
    private int lastSwing = -1;
    private byte lastSwingOrder;

    public int OfPlant { get; private set; }

    /// <param name="hasDispatch">False if the cycle gave no setpoints.</param>
    /// <param name="isUnmet">True if they miss the balance or the reserve.</param>
    /// <param name="ofRuntime">What only the runtime can notice.</param>
    /// <param name="site">Null unless the plant is a site.</param>
    public void Review(bool hasDispatch, bool isUnmet, int ofRuntime, SiteDispatch? site)
    {
        badInputAtMs = image.BadInputs == badInputs ? badInputAtMs : image.NowMs;
        badInputs = image.BadInputs;
        OfPlant = ofRuntime
            | (demand.IsStale ? Alarm.StaleDemand : 0)
            | (Time(isUnmet, ref unmetSinceMs) || (isUnmet && IsMissSerious(site)) ? Alarm.Unmet : 0)
            | (image.NowMs - badInputAtMs < BadInputMs ? Alarm.BadInput : 0)
            | (hasDispatch && !(setpoints.PassedCheck && (site == null || site.PassedCheck)) ? Alarm.CheckFailed : 0)
            | (Time(hasDispatch && MeterWatch.MissDemand(image, demand, setpoints, site), ref mismatchSinceMs) ? Alarm.MeterMismatch : 0);
        OfPlant |= ReviewUnits() || (site != null && site.HasSwing) ? 0 : ReviewLostSwing();
        OfPlant |= site == null ? 0 : siteAlarms!.Review(site, OfUnit);
    }

    /// <returns>True if a unit is the swing.</returns>
    private bool ReviewUnits()
    {
        bool hasSwing = false;
        double[] metersMw = image.MeasuredMw, maxMw = image.MaxMw;
        for (int unit = 0; unit < metersMw.Length; unit++)
        {
            // Most units, in most cycles, follow their setpoints and read within their limits.
            if (image.IsSteered[unit] && metersMw[unit] >= 0 && metersMw[unit] <= maxMw[unit])
            {
                isSuspect[unit] = false;
                OfUnit[unit] = 0;
                continue;
            }

            OfUnit[unit] = StateAlarm(unit) | TimeMeterFault(unit);
            if (image.State[unit] == UnitState.Swing)
            {
                hasSwing = true;
                lastSwing = unit;
                lastSwingOrder = image.Settings.UnitMode[unit];
            }
        }

        return hasSwing;
    }

    private int StateAlarm(int unit)
    {
        byte state = image.State[unit];
        return (state == UnitState.Stale ? Alarm.Stale : state == UnitState.NotFollowing ? Alarm.NotFollowing : 0)
            | (!image.HasTripped[unit] ? 0 : image.IsInferredOff[unit] ? Alarm.Tripped | Alarm.Off : Alarm.Tripped);
    }

    private int TimeMeterFault(int unit)
    {
        int fault = MeterWatch.FaultOf(image, setpoints, unit);
        long sinceMs = isSuspect[unit] ? faultSinceMs[unit] : NotYet;
        bool hasLasted = Time(fault != 0, ref sinceMs);
        faultSinceMs[unit] = sinceMs;
        isSuspect[unit] = fault != 0;
        return hasLasted ? fault : 0;
    }

    /// <summary>An operator who sets the unit to auto while the alarm stands says that the plant needs no swing unit any more.</summary>
    private int ReviewLostSwing()
    {
        if (lastSwing < 0 || image.IsWaiting)
        {
            return 0;
        }

        byte order = image.Settings.UnitMode[lastSwing];
        bool isAcknowledged = order == UnitMode.Auto && lastSwingOrder != UnitMode.Auto && lastSwingOrder != UnitMode.Swing;
        lastSwingOrder = order;
        lastSwing = isAcknowledged ? -1 : lastSwing;
        return isAcknowledged ? 0 : Alarm.NoSwing;
    }

    private bool IsMissSerious(SiteDispatch? site) => SeriousMissShare * Real.Abs(demand.Mw) < (site == null
        ? Real.Max(Real.Abs(setpoints.ShortfallMw), image.Settings.ReserveMw - setpoints.ReserveMw)
        : Real.Max(Real.Abs(site.ShortfallMw), site.RequiredReserveMw - site.SpareMw));

    /// <summary>Times a spell. True once it has lasted.</summary>
    private bool Time(bool holds, ref long sinceMs)
    {
        sinceMs = !holds ? NotYet : sinceMs == NotYet ? image.NowMs : sinceMs;
        return holds && image.NowMs - sinceMs >= image.Settings.FollowAfterS * 1000;
    }
}
