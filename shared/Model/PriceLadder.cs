namespace Basepoint.Model;

/// <summary>The units in order of fuel cost over emission of one pollutant, both at full output.</summary>
internal sealed class PriceLadder
{
    private readonly double[] maxMw;

    /// <summary>Before cost factors; 0 for a unit that emits nothing.</summary>
    private readonly double[] ratios;

    /// <summary>The units that emit.</summary>
    private readonly int[] order;

    public PriceLadder(Fleet fleet, int pollutant)
    {
        maxMw = fleet.MaxMw;
        ratios = new double[maxMw.Length];
        int[] emitters = new int[maxMw.Length];
        int count = 0;
        for (int unit = 0; unit < maxMw.Length; unit++)
        {
            double emission = fleet.Emission(unit, pollutant, maxMw[unit]);
            if (emission > 0)
            {
                double cost = fleet.FuelCost(unit, maxMw[unit]);
                ratios[unit] = cost > 0 ? cost / emission : 0;
                emitters[count++] = unit;
            }
        }

        order = new int[count];
        System.Array.Copy(emitters, order, count);
    }

    public double UnitRatio(int unit, double[] costFactors) => ratios[unit] * costFactors[unit];

    /// <summary>The price factor at a demand. Beyond the capacity of all that emit, it is the highest ratio.</summary>
    public double Factor(double demandMw, double[] costFactors, bool interpolate)
    {
        Sort(costFactors);
        double belowMw = 0;
        double ratioBelow = 0;
        for (int rung = 0; rung < order.Length; rung++)
        {
            double sizeMw = maxMw[order[rung]];
            double ratio = UnitRatio(order[rung], costFactors);
            if (belowMw + sizeMw >= demandMw)
            {
                return interpolate && rung > 0 && sizeMw > 0 ? ratioBelow + ((ratio - ratioBelow) * (demandMw - belowMw) / sizeMw) : ratio;
            }

            belowMw += sizeMw;
            ratioBelow = ratio;
        }

        return ratioBelow;
    }

    // An insertion sort, because the order changes only when a cost factor does.
    private void Sort(double[] costFactors)
    {
        for (int next = 1; next < order.Length; next++)
        {
            int unit = order[next];
            double ratio = UnitRatio(unit, costFactors);
            int at = next;
            for (; at > 0 && UnitRatio(order[at - 1], costFactors) > ratio; at--)
            {
                order[at] = order[at - 1];
            }

            order[at] = unit;
        }
    }
}
