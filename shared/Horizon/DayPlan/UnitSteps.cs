using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Horizon.DayPlan;

/// <summary>Each unit's cost as a few straight steps of rising price, from its minimum to its maximum. Zones and valve points are left to the cycle.</summary>
/// <param name="units">How many there are.</param>
internal sealed class UnitSteps(int units)
{
    public const int PerUnit = 3;

    /// <summary>Per hour, at the minimum, without the running cost.</summary>
    public readonly float[] LeastCost = new float[units];

    /// <summary>At unit · <see cref="PerUnit"/> + step. A step that is not needed has no width.</summary>
    public readonly float[] WidthMw = new float[units * PerUnit];
    public readonly float[] Price = new float[units * PerUnit];

    /// <summary>For each MWh at full output, with the running cost.</summary>
    public readonly float[] MeanPrice = new float[units];

    /// <summary>Steps end where a fuel table's do. Where the price would fall, two steps become one.</summary>
    public void Tabulate(Outlook outlook, int unit)
    {
        Fleet fleet = outlook.Fleet;
        int fuel = fleet.Fuels.Start[unit];
        bool isTable = fleet.Fuels.Start[unit + 1] - fuel == PerUnit;
        double fromMw = fleet.MinMw[unit];
        double maxMw = fleet.MaxMw[unit];
        double cost = outlook.Objective.UnitValue(unit, fromMw);
        LeastCost[unit] = (float)cost;
        int first = unit * PerUnit;
        int end = first;
        for (int step = 0; step < PerUnit; step++)
        {
            double toMw = step + 1 < PerUnit && isTable ? Real.Clamp(fleet.Fuels.ToMw[fuel + step], fromMw, maxMw) : fromMw + ((maxMw - fromMw) / (PerUnit - step));
            double widthMw = toMw - fromMw;
            WidthMw[first + step] = 0;
            if (widthMw > 1e-9)
            {
                double next = outlook.Objective.UnitValue(unit, toMw);
                double price = (next - cost) / widthMw;
                while (end > first && price <= Price[end - 1] + (1e-5 * Real.Abs(price)))
                {
                    end--;
                    price = ((price * widthMw) + ((double)Price[end] * WidthMw[end])) / (widthMw + WidthMw[end]);
                    widthMw += WidthMw[end];
                    WidthMw[end] = 0;
                }

                WidthMw[end] = (float)widthMw;
                Price[end++] = (float)price;
                cost = next;
                fromMw = toMw;
            }
        }

        MeanPrice[unit] = (float)(maxMw > 0 ? ((cost * outlook.CostFactor[unit]) + fleet.Details(unit).RunCostPerHour) / maxMw : 0);
    }
}
