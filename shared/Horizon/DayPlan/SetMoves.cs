using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Horizon.DayPlan;

/// <summary>
/// The ways in which one running set can get through one interval. The store goes to each level that it can reach, rests, works at its limits,
/// or takes up the difference while the rest of the plant sits at a corner of its supply curve.
/// </summary>
internal sealed class SetMoves
{
    /// <summary>What misses cost, as multiples of the dearest energy. They are mild, because a value between two levels is a blend of both.</summary>
    private const double ShortOfReserve = 10;
    private const double OutOfBalance = 100;

    public readonly MeritList Merit;

    /// <summary>The dearest price of a MWh in the outlook.</summary>
    public double DearestPerMwh;

    /// <summary>What <see cref="Best"/> chose: the store's output, its next place, the way of trade, and the interval's own cost.</summary>
    public double OutputMw;
    public double NextPlace;
    public bool Exports;
    public double OwnCost;

    private readonly Outlook outlook;
    private readonly BatteryPool pool;

    // For each move: the levels that the store gains, the interval's cost, and the firm power that the reserve needs.
    private readonly float[] gains;
    private readonly float[] costs;
    private readonly float[] firmsMw;
    private int count;
    private int firstExporting;

    private int interval;
    private long available;
    private double hours;
    private double loadMw;

    /// <summary>The levels that one MW gains while charging, and loses while discharging.</summary>
    private double gainPerMw;
    private double lossPerMw;

    /// <summary>The firm power that the weighed set needs, and what it needs on top of the store's output if its units' reserve is capped.</summary>
    private double firmMw;
    private double cappedMw;
    private double setCost;

    public SetMoves(Outlook outlook, UnitSteps steps, BatteryPool pool, int levels)
    {
        this.outlook = outlook;
        this.pool = pool;
        Merit = new MeritList(outlook, steps);
        int most = (outlook.Fleet.Grid == null ? 1 : 2) * ((2 * levels) + 3 + Merit.TotalsMw.Length);
        gains = new float[most];
        costs = new float[most];
        firmsMw = new float[most];
    }

    /// <summary>The units of the weighed set that are not out.</summary>
    public long Running { get; private set; }

    /// <summary>How many moves were last listed.</summary>
    public int Count => count;

    /// <summary>A value between two levels.</summary>
    public static double Between(float[] values, int first, double place)
    {
        int at = first + (int)place;
        double share = place - (int)place;
        return share > 0 ? values[at] + (share * (values[at + 1] - values[at])) : values[at];
    }

    public void Open(int at)
    {
        Merit.Open(at);
        interval = at;
        available = outlook.Available(at);
        hours = outlook.Minutes[at] / 60.0;
        loadMw = outlook.LoadMw[at];
        gainPerMw = pool.Levels == 1 ? 0 : hours * pool.ChargeEfficiency / pool.StepMwh;
        lossPerMw = pool.Levels == 1 ? 0 : hours / pool.DischargeEfficiency / pool.StepMwh;
    }

    /// <summary>Finds what the reserve asks of the store beside a set. With the balance put in, it does not depend on how they share the load.</summary>
    /// <returns>False if the set misses its load, its reserve or the forming rule even with the store's full help.</returns>
    public bool Weigh(long set)
    {
        Fleet fleet = outlook.Fleet;
        double topMw = 0;
        double largestMw = 0;
        double leastMw = 0;
        double roomMw = 0;
        int lacking = outlook.LeastRunningUnits;
        Running = set &= available;
        for (int unit = 0, at = interval * outlook.Runs.Length; set != 0; set >>= 1, unit++)
        {
            if ((set & 1) != 0)
            {
                double maxMw = outlook.UnitMaxMw[at + unit];
                topMw += maxMw;
                largestMw = maxMw > largestMw ? maxMw : largestMw;
                leastMw += fleet.MinMw[unit];
                roomMw += fleet.MaxReserveMw[unit] < maxMw ? fleet.MaxReserveMw[unit] : maxMw;
                lacking--;
            }
        }

        double reserveMw = outlook.ReserveMw + (outlook.ReserveLoadShare * loadMw);
        double lackMw = loadMw - topMw - outlook.MaxImportMw - Merit.RenewableMw;
        double exposedMw = Merit.RenewableMw > 0 ? Merit.ExposedMw * Real.Clamp((loadMw - leastMw) / Merit.RenewableMw, 0, 1) : 0;
        firmMw = lackMw + Real.Max(reserveMw + Merit.ExposedMw, outlook.CoverLargestUnit ? largestMw : 0) - 1e-6;
        cappedMw = reserveMw + exposedMw - roomMw - outlook.MaxImportMw - 1e-6;
        setCost = lacking > 0 ? lacking * ShortOfReserve * DearestPerMwh * Real.Abs(loadMw) : 0;
        return lacking <= 0 && firmMw <= pool.DischargeMw && leastMw - loadMw <= pool.ChargeMw + outlook.MaxExportMw + 1e-6;
    }

    /// <summary>Lists the weighed set's moves from a charge that is so far above a level.</summary>
    public void List(double offset)
    {
        count = 0;
        ListOneWay(offset, exports: false);
        firstExporting = count;
        if (Merit.TradesOneWay)
        {
            ListOneWay(offset, exports: true);
        }
    }

    /// <summary>Writes the cost to go from each level, given that from each level at the interval's end. The moves must be listed from a level.</summary>
    public void StepBack(float[] after, float[] before, int into)
    {
        int top = pool.Levels - 1;
        for (int level = 0; level <= top; level++)
        {
            before[into + level] = (float)Real.Huge;
        }

        for (int move = 0; move < count; move++)
        {
            float gain = gains[move];
            int whole = (int)(gain + top + 1) - top - 1;
            float share = gain - whole;
            float cost = costs[move];
            int level = whole < 0 ? -whole : 0;
            int last = gain > 0 ? top - whole - (share > 0 ? 1 : 0) : top;

            // Only the lowest levels can lack firm power.
            double firm = firmsMw[move];
            double ample = firm > pool.DischargeMw ? top + 1 : (firm / pool.FirmMwPerLevel) - (gain < 0 ? gain : 0);
            for (int at = level + whole; level <= last; level++, at++)
            {
                float value = share > 0 ? cost + after[at] + (share * (after[at + 1] - after[at])) : cost + after[at];
                if (value < before[into + level])
                {
                    value += level < ample ? (float)ShortCost(firm, gain < 0 ? level + gain : level) : 0;
                    before[into + level] = value < before[into + level] ? value : before[into + level];
                }
            }
        }
    }

    /// <summary>Chooses the best move from any charge, for which the moves must be listed. A tie stores the more.</summary>
    /// <returns>The cost to go.</returns>
    public double Best(double place, float[] after)
    {
        double least = Real.Huge;
        int top = pool.Levels - 1;
        for (int move = 0; move < count; move++)
        {
            double gain = gains[move];
            double next = place + gain;
            if (next > -1e-5 && next < top + 1e-5)
            {
                next = next < 0 ? 0 : next > top ? top : next;
                double own = costs[move] + ShortCost(firmsMw[move], gain < 0 ? next : place);
                double value = own + Between(after, 0, next) - (1e-6 * DearestPerMwh * pool.StepMwh * gain);
                if (value < least)
                {
                    least = value;
                    OwnCost = own;
                    NextPlace = next;
                    Exports = move >= firstExporting;
                    OutputMw = gain == 0 ? 0 : -gain / (gain > 0 ? gainPerMw : lossPerMw);
                }
            }
        }

        return least;
    }

    private double ShortCost(double neededMw, double place)
    {
        double hasMw = pool.FirmMwPerLevel == Real.Huge ? pool.DischargeMw : place * pool.FirmMwPerLevel;
        neededMw -= hasMw < pool.DischargeMw ? hasMw : pool.DischargeMw;
        return neededMw > 0 ? ShortOfReserve * DearestPerMwh * hours * neededMw : 0;
    }

    private void ListOneWay(double offset, bool exports)
    {
        Merit.Stack(Running, exports);
        Add(0, 0);
        if (pool.Levels == 1)
        {
            return;
        }

        // Beyond its curve the plant is out of balance, so the store goes no further than that needs.
        double[] totalsMw = Merit.TotalsMw;
        int top = pool.Levels - 1;

        // An island's cycle never spills free power to make room in the store, so the plan must not count on that.
        int free = outlook.Fleet.Grid == null && Merit.Corners > 1 && Merit.Costs[1] <= Merit.Costs[0] ? 1 : 0;
        double mostMw = Real.Min(pool.DischargeMw, Real.Max(0, loadMw - totalsMw[free]));
        double leastMw = Real.Max(-pool.ChargeMw, Real.Min(0, loadMw - totalsMw[Merit.Corners - 1]));
        for (int whole = -top; whole <= top; whole++)
        {
            double gain = whole - offset;
            double mw = -gain / (gain > 0 ? gainPerMw : lossPerMw);
            if (mw > leastMw && mw < mostMw && mw != 0)
            {
                Add(mw, gain);
            }
        }

        for (int corner = -2; corner < Merit.Corners; corner++)
        {
            double mw = corner == -2 ? leastMw : corner == -1 ? mostMw : loadMw - totalsMw[corner];
            double gain = -mw * (mw < 0 ? gainPerMw : lossPerMw);
            if (mw != 0 && (corner < 0 || (mw > leastMw && mw < mostMw)) && gain < top && gain > -top)
            {
                Add(mw, gain);
            }
        }
    }

    private void Add(double outputMw, double gain)
    {
        double[] totalsMw = Merit.TotalsMw;
        double[] corners = Merit.Costs;
        double totalMw = loadMw - outputMw;
        int last = Merit.Corners - 1;
        int at = 0;
        while (at < last && totalsMw[at + 1] <= totalMw)
        {
            at++;
        }

        double pastMw = totalMw - totalsMw[at];
        double price = pastMw < 0 ? -OutOfBalance * DearestPerMwh : at == last ? OutOfBalance * DearestPerMwh : (corners[at + 1] - corners[at]) / (totalsMw[at + 1] - totalsMw[at]);
        gains[count] = (float)gain;
        costs[count] = (float)(hours * (setCost + corners[at] + (price * pastMw) + (outputMw > 0 ? pool.WearPerMwh * outputMw : 0)));
        firmsMw[count++] = (float)(cappedMw + outputMw > firmMw ? cappedMw + outputMw : firmMw);
    }
}
