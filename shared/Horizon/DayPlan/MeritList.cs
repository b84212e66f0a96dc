using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Horizon.DayPlan;

/// <summary>One interval's offers of power in order of price, and the supply curve that a running set makes of them.</summary>
internal sealed class MeritList
{
    /// <summary>The corners of the supply curve: the total, and its cost per hour.</summary>
    public readonly double[] TotalsMw;
    public readonly double[] Costs;
    public int Corners;

    /// <summary>True where exports pay more than imports cost. The grid then has a curve for each way.</summary>
    public bool TradesOneWay;

    /// <summary>The renewable power that is available, and the part of it that may vanish.</summary>
    public double RenewableMw;
    public double ExposedMw;

    private const int Exporting = 1;
    private const int Importing = 2;

    private readonly Outlook outlook;
    private readonly UnitSteps steps;
    private readonly Renewable[] renewables;
    private readonly float[] prices;
    private readonly float[] widthsMw;

    /// <summary>For each offer, the bit that it needs: a unit's, or one of the two above them for the grid's ways; 0 for none.</summary>
    private readonly long[] needs;
    private readonly byte[] owners;

    /// <summary>Each unit's cost per hour at its minimum, in this interval.</summary>
    private readonly float[] leastCosts;
    private int count;
    private int interval;

    /// <summary>What cannot be curtailed, and its cost per hour.</summary>
    private double forcedMw;
    private double forcedCost;

    public MeritList(Outlook outlook, UnitSteps steps)
    {
        this.outlook = outlook;
        this.steps = steps;
        renewables = outlook.Fleet.Renewables;
        int most = steps.Price.Length + renewables.Length + (outlook.Fleet.Grid == null ? 0 : 3);
        prices = new float[most];
        widthsMw = new float[most];
        needs = new long[most];
        owners = new byte[most];
        leastCosts = new float[outlook.Runs.Length];
        TotalsMw = new double[most + 1];
        Costs = new double[most + 1];
    }

    public void Open(int at)
    {
        Fleet fleet = outlook.Fleet;
        interval = at;
        count = 0;
        RenewableMw = ExposedMw = forcedMw = forcedCost = 0;
        for (int source = 0; source < renewables.Length; source++)
        {
            Renewable renewable = renewables[source];
            double mw = AvailableMw(source);
            RenewableMw += mw;
            ExposedMw += renewable.DropShare * mw;
            forcedMw += renewable.Curtailable ? 0 : mw;
            forcedCost += renewable.Curtailable ? 0 : mw * renewable.CostPerMwh;
            Offer(fleet.FirstRenewable + source, 0, renewable.Curtailable ? mw : 0, renewable.CostPerMwh);
        }

        int units = leastCosts.Length;
        TradesOneWay = false;
        if (fleet.Grid != null)
        {
            double paidMw = Real.Clamp(outlook.PeakMw, 0, outlook.MaxImportMw);
            TradesOneWay = outlook.ExportPrice[at] > outlook.ImportPrice[at] && outlook.MaxExportMw > 0;
            Offer(fleet.GridIndex, (long)Exporting << units, outlook.MaxExportMw, outlook.ExportPrice[at]);
            Offer(fleet.GridIndex, (long)Importing << units, paidMw, outlook.ImportPrice[at]);
            Offer(fleet.GridIndex, (long)Importing << units, outlook.MaxImportMw - paidMw, outlook.ImportPrice[at] + outlook.OverPeakPerMwh);
        }

        for (int unit = 0; unit < units; unit++)
        {
            double factor = outlook.CostFactor[(at * units) + unit];
            double roomMw = outlook.UnitMaxMw[(at * units) + unit] - fleet.MinMw[unit];
            leastCosts[unit] = (float)((factor * steps.LeastCost[unit]) + fleet.Details(unit).RunCostPerHour);
            for (int step = unit * UnitSteps.PerUnit, end = step + UnitSteps.PerUnit; step < end && steps.WidthMw[step] > 0; roomMw -= steps.WidthMw[step++])
            {
                Offer(unit, 1L << unit, Real.Min(roomMw, steps.WidthMw[step]), factor * steps.Price[step]);
            }
        }
    }

    /// <summary>Makes the supply curve of a set.</summary>
    /// <param name="running">A bit for each unit.</param>
    /// <param name="exports">Which way to trade, if <see cref="TradesOneWay"/>.</param>
    public void Stack(long running, bool exports)
    {
        long taken = WithWays(running, exports);
        double[] minMw = outlook.Fleet.MinMw;
        double totalMw = forcedMw - ExportMw(exports);
        double cost = forcedCost - (outlook.MaxExportMw > 0 ? ExportMw(exports) * outlook.ExportPrice[interval] : 0);
        for (int unit = 0; running != 0; running >>= 1, unit++)
        {
            if ((running & 1) != 0)
            {
                totalMw += minMw[unit];
                cost += leastCosts[unit];
            }
        }

        double[] totalsMw = TotalsMw;
        double[] costs = Costs;
        totalsMw[0] = totalMw;
        costs[0] = cost;
        int last = 0;
        float lastPrice = 0;
        for (int offer = 0, end = count; offer < end; offer++)
        {
            if ((needs[offer] & ~taken) == 0)
            {
                float price = prices[offer];
                last += last > 0 && price == lastPrice ? 0 : 1;
                totalsMw[last] = totalMw += widthsMw[offer];
                costs[last] = cost += (double)widthsMw[offer] * price;
                lastPrice = price;
            }
        }

        Corners = last + 1;
    }

    /// <summary>Writes the outputs with which a set supplies a total, but not the batteries'.</summary>
    /// <returns>What is left unserved.</returns>
    public double Dispatch(long running, bool exports, double totalMw, float[] outputsMw, int first)
    {
        Fleet fleet = outlook.Fleet;
        for (int place = 0, end = fleet.ResourceCount; place < end; place++)
        {
            int source = place - fleet.FirstRenewable;
            double leastMw = place < leastCosts.Length ? ((running >> place) & 1) * fleet.MinMw[place]
                : source == renewables.Length ? -ExportMw(exports)
                : source < 0 || renewables[source].Curtailable ? 0 : AvailableMw(source);
            outputsMw[first + place] = (float)leastMw;
            totalMw -= leastMw;
        }

        long taken = WithWays(running, exports);
        for (int offer = 0; offer < count && totalMw > 0; offer++)
        {
            if ((needs[offer] & ~taken) == 0)
            {
                outputsMw[first + owners[offer]] += (float)Real.Min(totalMw, widthsMw[offer]);
                totalMw -= widthsMw[offer];
            }
        }

        return totalMw > 1e-6 ? totalMw : 0;
    }

    private double AvailableMw(int source) => Real.Clamp(outlook.AvailableMw[(interval * renewables.Length) + source], 0, renewables[source].MaxMw);

    private double ExportMw(bool exports) => TradesOneWay && !exports ? 0 : outlook.MaxExportMw;

    private long WithWays(long running, bool exports) => running | ((long)(!TradesOneWay ? Exporting + Importing : exports ? Exporting : Importing) << leastCosts.Length);

    private void Offer(int owner, long need, double widthMw, double price)
    {
        if (widthMw <= 0)
        {
            return;
        }

        int place = count++;
        for (; place > 0 && prices[place - 1] > (float)price; place--)
        {
            prices[place] = prices[place - 1];
            widthsMw[place] = widthsMw[place - 1];
            needs[place] = needs[place - 1];
            owners[place] = owners[place - 1];
        }

        prices[place] = (float)price;
        widthsMw[place] = (float)widthMw;
        needs[place] = need;
        owners[place] = (byte)owner;
    }
}
