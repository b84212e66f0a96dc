using Basepoint.Model;

namespace Basepoint.Horizon.DayPlan;

/// <summary>
/// One question for a <see cref="DayPlanner"/>: the plant as it is now, and the intervals ahead. It starts as the case's own values.
/// Its owner fills it in, restarts the planner, and leaves it alone until the plan is finished. Series are floats, which halves their heap.
/// </summary>
internal sealed class Outlook
{
    public readonly Fleet Fleet;

    /// <summary>What a unit's output costs, before its <see cref="CostFactor"/>.</summary>
    public readonly Objective Objective;

    /// <summary>Each interval's length, above 0. Far ones may be long.</summary>
    public readonly float[] Minutes;

    /// <summary>With losses, and less what sources outside the case supply.</summary>
    public readonly float[] LoadMw;

    /// <summary>At interval · renewables + renewable.</summary>
    public readonly float[] AvailableMw;

    /// <summary>For each interval: how much fuller or emptier than planned the weather may leave the store.</summary>
    public readonly float[] DoubtMwh;

    /// <summary>For each interval; empty without a grid.</summary>
    public readonly float[] ImportPrice;
    public readonly float[] ExportPrice;

    /// <summary>At interval · units + unit. Where it is 0, or under the minimum, the unit is stopped whatever its timers say.</summary>
    public readonly float[] UnitMaxMw;

    /// <summary>At interval · units + unit.</summary>
    public readonly float[] CostFactor;

    /// <summary>Which units run now.</summary>
    public readonly bool[] Runs;

    /// <summary>False for a unit that must stay as it is, running or at rest.</summary>
    public readonly bool[] MaySwitch;

    /// <summary>How long each unit has run or rested.</summary>
    public readonly double[] StateMinutes;

    /// <summary>Of equal units, the one with the fewest starts first, and the one with the most stops first.</summary>
    public readonly double[] RunHours;

    /// <summary>Each battery's charge now.</summary>
    public readonly double[] StoredMwh;

    /// <summary>The charge above each battery's floor that the plan leaves alone.</summary>
    public readonly double[] KeptMwh;

    /// <summary>The batteries that are planned, as one store. The others stay idle. At first it leaves out those much less efficient than the best.</summary>
    public readonly bool[] IsPooled;

    /// <summary>How many intervals are filled in; at least 1.</summary>
    public int Count;

    /// <summary>The share of each battery's range of charge that the first intervals must end with. See <see cref="LeanDay"/>.</summary>
    public double NeededShare;

    public double ReserveMw;
    public double ReserveLoadShare;
    public bool CoverLargestUnit;
    public int LeastRunningUnits;

    /// <summary>Both 0 while the plant is islanded.</summary>
    public double MaxImportMw;
    public double MaxExportMw;

    /// <summary>The import that raises no peak charge.</summary>
    public double PeakMw;

    /// <summary>What each MWh above that costs on top. At first it is what one interval of the case's length would add to the charge.</summary>
    public double OverPeakPerMwh;

    /// <summary>What a MWh that is still stored at the end is worth.</summary>
    public double FinalWorthPerMwh;

    public Outlook(Fleet fleet, int mostIntervals)
    {
        int units = fleet.UnitCount;
        Battery[] batteries = fleet.Batteries;
        Fleet = fleet;
        Objective = new Objective(fleet);
        Count = mostIntervals;
        Minutes = Filled(mostIntervals, fleet.IntervalMinutes);
        LoadMw = new float[mostIntervals];
        AvailableMw = new float[mostIntervals * fleet.Renewables.Length];
        DoubtMwh = new float[mostIntervals];
        UnitMaxMw = new float[mostIntervals * units];
        CostFactor = Filled(mostIntervals * units, 1);
        Runs = new bool[units];
        MaySwitch = new bool[units];
        StateMinutes = new double[units];
        RunHours = new double[units];
        for (int unit = 0; unit < units; unit++)
        {
            Runs[unit] = fleet.RunsAtFirst(unit);
            MaySwitch[unit] = fleet.MayStop[unit];
            StateMinutes[unit] = fleet.Details(unit).InitialStateMinutes;
            RunHours[unit] = fleet.Details(unit).RunHours;
            Derate(unit, 0, fleet.MaxMw[unit]);
        }

        StoredMwh = new double[batteries.Length];
        KeptMwh = new double[batteries.Length];
        IsPooled = new bool[batteries.Length];
        for (int battery = 0; battery < batteries.Length; battery++)
        {
            StoredMwh[battery] = batteries[battery].InitialSocShare * batteries[battery].CapacityMwh;
            IsPooled[battery] = IsEfficient(batteries[battery], batteries);
        }

        ReserveMw = fleet.ReserveMw;
        ReserveLoadShare = fleet.ReserveLoadShare;
        CoverLargestUnit = fleet.CoverLargestUnit;
        LeastRunningUnits = fleet.LeastRunningUnits;
        GridConnection? grid = fleet.Grid;
        ImportPrice = grid == null ? new float[0] : Filled(mostIntervals, grid.ImportPricePerMwh);
        ExportPrice = grid == null ? ImportPrice : Filled(mostIntervals, grid.ExportPricePerMwh);
        if (grid != null)
        {
            MaxImportMw = grid.MaxImportMw;
            MaxExportMw = grid.MaxExportMw;
            PeakMw = grid.PaidPeakMw;
            OverPeakPerMwh = grid.PeakPricePerMw * 60 / fleet.IntervalMinutes;
        }
    }

    /// <summary>Sets a unit's available maximum from one interval on.</summary>
    public void Derate(int unit, int fromInterval, double maxMw)
    {
        for (int at = (fromInterval * Runs.Length) + unit; at < UnitMaxMw.Length; at += Runs.Length)
        {
            UnitMaxMw[at] = (float)maxMw;
        }
    }

    /// <summary>A bit for each unit that is not out in an interval.</summary>
    public long Available(int interval)
    {
        long available = 0;
        for (int unit = 0, at = interval * Runs.Length; unit < Runs.Length; unit++, at++)
        {
            available |= UnitMaxMw[at] > 0 && UnitMaxMw[at] >= (float)Fleet.MinMw[unit] ? 1L << unit : 0;
        }

        return available;
    }

    /// <summary>How long a unit must stay as it is, once it has been so for so long.</summary>
    public double WaitMinutes(int unit, bool runs, double sinceMinutes)
    {
        double[]? timers = runs ? Fleet.MinRunMinutes : Fleet.MinRestMinutes;
        return timers == null ? 0 : timers[unit] - sinceMinutes - 1e-6;
    }

    /// <summary>False for a battery that is much less efficient than the best.</summary>
    public static bool IsEfficient(Battery battery, Battery[] all)
    {
        foreach (Battery other in all)
        {
            if (battery.ChargeEfficiency * battery.DischargeEfficiency < 0.75 * other.ChargeEfficiency * other.DischargeEfficiency)
            {
                return false;
            }
        }

        return true;
    }

    private static float[] Filled(int count, double value)
    {
        float[] series = new float[count];
        for (int at = 0; at < count; at++)
        {
            series[at] = (float)value;
        }

        return series;
    }
}
