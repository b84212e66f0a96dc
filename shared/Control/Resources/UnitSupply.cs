using Basepoint.Control.Inputs;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control.Resources;

/// <summary>
/// What the units together supply at a price. Each unit's fuel cost is taken as its convex hull, without zones or ripple: how they share
/// their part is the solver's question.
/// </summary>
internal sealed class UnitSupply
{
    /// <summary>A straight cost is given this much rise in price, so that a price near its own moves it smoothly and does not make it hunt.</summary>
    private const double LeastRiseShare = 0.01;

    private readonly PlantImage image;
    private readonly double[] factors;

    /// <summary>Each unit's steps end here. Its price rises evenly along each, around the mean.</summary>
    private readonly int[] ends;
    private readonly double[] widthsMw;
    private readonly double[] meanPrices;
    private readonly double[] rises;

    /// <param name="image">Has the units.</param>
    /// <param name="factors">On each unit's cost. They may change between cycles.</param>
    public UnitSupply(PlantImage image, double[] factors)
    {
        this.factors = factors;
        this.image = image;
        Fleet fleet = image.Fleet;
        ends = new int[fleet.UnitCount];
        widthsMw = new double[2 * fleet.Fuels.C0.Length];
        meanPrices = new double[widthsMw.Length];
        rises = new double[widthsMw.Length];
        for (int unit = 0; unit < ends.Length; unit++)
        {
            Tabulate(unit);
        }
    }

    /// <summary>The units that are not dispatched count at their fixed outputs.</summary>
    public double SupplyMw(double price)
    {
        PlantImage plant = image;
        double totalMw = 0;
        for (int unit = 0, step = 0; unit < ends.Length; step = ends[unit++])
        {
            if (!plant.IsDispatched[unit])
            {
                totalMw += plant.FromMw[unit];
                continue;
            }

            double own = price / (1e-12 + factors[unit]);
            double outputMw = plant.Fleet.MinMw[unit];
            for (int end = ends[unit]; step < end; step++)
            {
                double share = 0.5 + ((own - meanPrices[step]) / rises[step]);
                outputMw += share <= 0 ? 0 : share < 1 ? share * widthsMw[step] : widthsMw[step];
            }

            totalMw += Real.Clamp(outputMw, plant.MinMw[unit], plant.MaxMw[unit]);
        }

        return totalMw;
    }

    private static double SmoothCost(Fuels fuels, int fuel, double mw) => fuels.C0[fuel] + (mw * (fuels.C1[fuel] + (mw * (fuels.C2[fuel] + (mw * fuels.C3[fuel])))));

    /// <summary>A step ends wherever a fuel's range does. Where the price would fall, two steps become one.</summary>
    private void Tabulate(int unit)
    {
        Fleet fleet = image.Fleet;
        Fuels fuels = fleet.Fuels;
        int first = unit == 0 ? 0 : ends[unit - 1];
        int end = first;
        for (double fromMw = fleet.MinMw[unit], toMw; fromMw < fleet.MaxMw[unit] - 1e-9; fromMw = toMw)
        {
            toMw = NextEdgeMw(unit, fromMw);
            int fuel = fuels.Burnt(unit, (fromMw + toMw) / 2);
            double widthMw = toMw - fromMw;
            double price = (SmoothCost(fuels, fuels.Burnt(unit, toMw), toMw) - SmoothCost(fuels, fuels.Burnt(unit, fromMw), fromMw)) / widthMw;
            double rise = widthMw * ((2 * fuels.C2[fuel]) + (3 * fuels.C3[fuel] * (fromMw + toMw)));
            for (; end > first && price <= meanPrices[end - 1] + (1e-9 * Real.Abs(price)); rise = 0)
            {
                end--;
                price = ((price * widthMw) + (meanPrices[end] * widthsMw[end])) / (widthMw + widthsMw[end]);
                widthMw += widthsMw[end];
            }

            widthsMw[end] = widthMw;
            meanPrices[end] = price;
            rises[end++] = Real.Max(rise, (LeastRiseShare * Real.Abs(price)) + 1e-9);
        }

        ends[unit] = end;
    }

    private double NextEdgeMw(int unit, double fromMw)
    {
        Fuels fuels = image.Fleet.Fuels;
        double edgeMw = image.Fleet.MaxMw[unit];
        for (int fuel = fuels.Start[unit]; fuel < fuels.Start[unit + 1]; fuel++)
        {
            edgeMw = fuels.FromMw[fuel] > fromMw + 1e-9 ? Real.Min(edgeMw, fuels.FromMw[fuel]) : edgeMw;
            edgeMw = fuels.ToMw[fuel] > fromMw + 1e-9 ? Real.Min(edgeMw, fuels.ToMw[fuel]) : edgeMw;
        }

        return edgeMw;
    }
}
