using Basepoint.Model;

namespace Basepoint.Studies.Scheduling;

/// <summary>The allowed outputs at which a unit's curve ends or bends: limits, zone edges, changes of fuel, valve points, and where its reserve is capped.</summary>
internal static class UnitCorners
{
    /// <summary>A fuel still counts a little outside its range, so the other side of a joint starts here.</summary>
    private const double JointMw = 2 * Fuels.EdgeMw;

    /// <returns>In ascending order.</returns>
    public static double[] Find(ScheduleProblem problem, int unit)
    {
        (Fleet fleet, Fuels fuels, Zones zones) = (problem.Fleet, problem.Fleet.Fuels, problem.Fleet.Zones);
        (double minMw, double maxMw) = (fleet.MinMw[unit], fleet.MaxMw[unit]);
        Range own = zones.Start[unit]..zones.Start[unit + 1];
        List<double> corners = [minMw, maxMw, .. zones.FromMw[own], .. zones.ToMw[own]];
        if (problem.ReserveMw > 0)
        {
            corners.AddRange(zones.FromMw[own].Append(maxMw).Select(ceilingMw => ceilingMw - fleet.MaxReserveMw[unit]));
        }

        for (int fuel = fuels.Start[unit]; fuel < fuels.Start[unit + 1]; fuel++)
        {
            (double fromMw, double toMw) = (Math.Max(minMw, fuels.FromMw[fuel]), Math.Min(maxMw, fuels.ToMw[fuel]));
            corners.AddRange(fromMw, toMw);
            if (fuels.Pollutants.Length > 0)
            {
                corners.AddRange(fromMw - JointMw, toMw + JointMw);
            }

            if (fuels.ValveAmplitude[fuel] != 0)
            {
                for (double lobe = UnitCurve.LobeAt(fuels, fuel, fromMw) + 1; UnitCurve.ValvePointMw(fuels, fuel, lobe) < toMw; lobe++)
                {
                    corners.Add(UnitCurve.ValvePointMw(fuels, fuel, lobe));
                }
            }
        }

        return [.. corners.Where(mw => mw >= minMw && mw <= maxMw && zones.Forbidding(unit, mw) < 0).Distinct().Order()];
    }
}
