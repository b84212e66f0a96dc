using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Horizon.DayPlan;

/// <summary>The running sets among which a day's plan chooses. A small plant has all of them; a larger one has the cheapest of each size.</summary>
internal sealed class SetChoice
{
    /// <summary>A start is weighed against so many hours of running, when sets of one size are compared.</summary>
    private const double PaybackHours = 4;

    /// <summary>A bit for each unit. The first set is the one that runs now.</summary>
    public readonly long[] Masks;

    /// <summary>At from · <see cref="Count"/> + to: what the starts cost.</summary>
    public readonly float[] SwitchCosts;

    public int Count;

    private readonly Outlook outlook;
    private readonly UnitSteps steps;

    /// <summary>The units that may switch, in the order in which equal ones are taken.</summary>
    private readonly byte[] order;
    private readonly float[] startCosts;
    private int freeCount;

    public SetChoice(Outlook outlook, UnitSteps steps, int mostSets)
    {
        this.outlook = outlook;
        this.steps = steps;
        Masks = new long[mostSets];
        SwitchCosts = new float[mostSets * mostSets];
        order = new byte[outlook.Runs.Length];
        startCosts = new float[order.Length];
    }

    /// <summary>How many sets a plant can have, up to a limit of at least 4.</summary>
    public static int MostFor(Fleet fleet, int limit)
    {
        int count = 1;
        for (int unit = 0; unit < fleet.UnitCount && count < limit; unit++)
        {
            count *= fleet.MayStop[unit] ? 2 : 1;
        }

        return count < limit ? count : limit;
    }

    public void Choose()
    {
        long held = RankFreeUnits();
        Masks[0] = held;
        for (int place = 0; place < freeCount; place++)
        {
            Masks[0] |= outlook.Runs[order[place]] ? 1L << order[place] : 0;
        }

        long present = Masks[0];
        if (!ListAll(held))
        {
            ListCheapest(held);
        }

        int at = 0;
        while (at < Count && Masks[at] != present)
        {
            at++;
        }

        Count += at == Count ? 1 : 0;
        Masks[at] = Masks[0];
        Masks[0] = present;
    }

    /// <summary>Fills one set's row of <see cref="SwitchCosts"/>.</summary>
    public void PriceSwitches(int from)
    {
        for (int to = 0; to < Count; to++)
        {
            float cost = 0;
            int unit = 0;
            for (long started = Masks[to] & ~Masks[from]; started != 0; started >>= 1, unit++)
            {
                cost += (started & 1) == 0 ? 0 : startCosts[unit];
            }

            SwitchCosts[(from * Count) + to] = cost;
        }
    }

    /// <returns>The units that run whatever the set.</returns>
    private long RankFreeUnits()
    {
        long held = 0;
        freeCount = 0;
        for (int unit = 0; unit < order.Length; unit++)
        {
            bool runs = outlook.Runs[unit];
            startCosts[unit] = (float)outlook.Fleet.StartCostAfter(unit, runs ? 0 : outlook.StateMinutes[unit]);
            if (!outlook.MaySwitch[unit] || !outlook.Fleet.MayStop[unit])
            {
                held |= runs ? 1L << unit : 0;
                continue;
            }

            int place = freeCount++;
            for (; place > 0 && GoesBefore(unit, order[place - 1]); place--)
            {
                order[place] = order[place - 1];
            }

            order[place] = (byte)unit;
        }

        return held;
    }

    /// <summary>Running units come first. Those that may switch soonest stand next to the others, and then the hours decide.</summary>
    private bool GoesBefore(int unit, int other)
    {
        bool runs = outlook.Runs[unit];
        if (runs != outlook.Runs[other])
        {
            return runs;
        }

        double longer = Real.Max(0, outlook.WaitMinutes(unit, runs, outlook.StateMinutes[unit])) - Real.Max(0, outlook.WaitMinutes(other, runs, outlook.StateMinutes[other]));
        return longer == 0 ? outlook.RunHours[unit] < outlook.RunHours[other] : longer > 0 == runs;
    }

    /// <summary>Every set in which no unit runs while an equal one before it rests.</summary>
    /// <returns>False if they are too many.</returns>
    private bool ListAll(long held)
    {
        Masks[0] = held;
        Count = 1;
        for (int place = 0; place < freeCount; place++)
        {
            long twins = 0;
            for (int earlier = 0; earlier < place; earlier++)
            {
                twins |= AreEqual(order[earlier], order[place]) ? 1L << order[earlier] : 0;
            }

            for (int set = 0, known = Count; set < known; set++)
            {
                if ((Masks[set] & twins) == twins)
                {
                    if (Count == Masks.Length)
                    {
                        return false;
                    }

                    Masks[Count++] = Masks[set] | (1L << order[place]);
                }
            }
        }

        return true;
    }

    private bool AreEqual(int unit, int other)
    {
        Fleet fleet = outlook.Fleet;
        bool areEqual = fleet.MinMw[unit] == fleet.MinMw[other] && fleet.MaxMw[unit] == fleet.MaxMw[other] && fleet.MaxReserveMw[unit] == fleet.MaxReserveMw[other]
            && steps.LeastCost[unit] == steps.LeastCost[other] && steps.MeanPrice[unit] == steps.MeanPrice[other] && startCosts[unit] == startCosts[other];
        for (int at = 0, end = outlook.Count * order.Length; at < end && areEqual; at += order.Length)
        {
            areEqual = outlook.UnitMaxMw[at + unit] == outlook.UnitMaxMw[at + other] && outlook.CostFactor[at + unit] == outlook.CostFactor[at + other];
        }

        return areEqual;
    }

    /// <summary>
    /// A knapsack over ranges of capacity, up to what the highest load could need. Each range keeps the set with the least cost for each MW.
    /// The last places are for all units together, and for the present set.
    /// </summary>
    private void ListCheapest(long held)
    {
        // Until the switches are priced, their table holds each range's capacity and cost.
        int ranges = Masks.Length - 2;
        float[] totals = SwitchCosts;
        double rangeMw = UsefulMw() / (ranges - 1);
        long all = held;
        for (int range = 0; range < ranges; range++)
        {
            Masks[range] = range == 0 ? held : -1;
            totals[range] = totals[ranges + range] = 0;
        }

        for (int place = 0; place < freeCount; place++)
        {
            int unit = order[place];
            double maxMw = outlook.UnitMaxMw[unit];
            all |= 1L << unit;

            // A unit that its timer holds must be in the sets if it runs, and out of them if it rests.
            double cost = (steps.MeanPrice[unit] * maxMw) + (outlook.Runs[unit] ? 0 : startCosts[unit] / PaybackHours);
            bool isHeld = outlook.WaitMinutes(unit, outlook.Runs[unit], outlook.StateMinutes[unit]) > 0;
            cost *= !isHeld ? 1 : outlook.Runs[unit] ? 0.5 : 2;
            for (int range = ranges - 1; range >= 0 && maxMw > 0; range--)
            {
                double sumMw = totals[range] + maxMw;
                int to = 1 + (int)(sumMw / rangeMw);
                if (Masks[range] >= 0 && to < ranges && (Masks[to] < 0 || (totals[ranges + range] + cost) * totals[to] < totals[ranges + to] * sumMw))
                {
                    Masks[to] = Masks[range] | (1L << unit);
                    totals[ranges + to] = (float)(totals[ranges + range] + cost);
                    totals[to] = (float)sumMw;
                }
            }
        }

        Count = 0;
        for (int range = 0; range < ranges; range++)
        {
            Masks[Count] = Masks[range];
            Count += Masks[Count] >= 0 && Masks[Count] != all ? 1 : 0;
        }

        Masks[Count++] = all;
    }

    /// <summary>No more capacity than this need ever run.</summary>
    private double UsefulMw()
    {
        double loadMw = 0;
        for (int at = 0; at < outlook.Count; at++)
        {
            loadMw = Real.Max(loadMw, outlook.LoadMw[at]);
        }

        double totalMw = 0;
        double largestMw = 0;
        for (int place = 0; place < freeCount; place++)
        {
            totalMw += outlook.UnitMaxMw[order[place]];
            largestMw = Real.Max(largestMw, outlook.UnitMaxMw[order[place]]);
        }

        double neededMw = (loadMw * (1 + outlook.ReserveLoadShare)) + outlook.ReserveMw + (outlook.CoverLargestUnit ? 2 * largestMw : largestMw);
        return Real.Max(1e-9, Real.Min(totalMw, neededMw) * 1.001);
    }
}
