using Basepoint.Model;

namespace Basepoint.Studies.Scheduling;

/// <summary>The outputs at which a unit's curve ends or bends, in ascending order.</summary>
internal static class UnitCorners
{
    /// <summary>A fuel still counts a little outside its range, so the other side of a joint starts here.</summary>
    private const double JointMw = 2 * Fuels.EdgeMw;

    /// <summary>A finer ripple has no valve points worth visiting.</summary>
    private const int MostLobes = 200;

    /// <summary>Its limits, zone edges, changes of fuel and valve points.</summary>
    public static double[] Of(Fleet fleet, int unit)
    {
        (Fuels fuels, Zones zones, double minMw, double maxMw) = (fleet.Fuels, fleet.Zones, fleet.MinMw[unit], fleet.MaxMw[unit]);
        Range own = zones.Start[unit]..zones.Start[unit + 1];
        List<double> corners = [minMw, maxMw, .. zones.FromMw[own], .. zones.ToMw[own]];
        for (int fuel = fuels.Start[unit]; fuel < fuels.Start[unit + 1]; fuel++)
        {
            corners.AddRange(Lobes(fuels, fuel, Math.Max(minMw, fuels.FromMw[fuel]), Math.Min(maxMw, fuels.ToMw[fuel])));
        }

        return [.. corners.Where(mw => mw >= minMw && mw <= maxMw).Distinct().Order()];
    }

    /// <summary>Those that are allowed, and also where its reserve is capped and where its emission leaps.</summary>
    public static double[] Find(ScheduleProblem problem, int unit)
    {
        (Fleet fleet, Fuels fuels, Zones zones) = (problem.Fleet, problem.Fleet.Fuels, problem.Fleet.Zones);
        (double minMw, double maxMw) = (fleet.MinMw[unit], fleet.MaxMw[unit]);
        List<double> corners = [.. Of(fleet, unit)];
        if (problem.ReserveMw > 0)
        {
            corners.AddRange(zones.FromMw[zones.Start[unit]..zones.Start[unit + 1]].Append(maxMw).Select(ceilingMw => ceilingMw - fleet.MaxReserveMw[unit]));
        }

        for (int fuel = fuels.Start[unit]; fuel < fuels.Start[unit + 1] && fuels.Pollutants.Length > 0; fuel++)
        {
            corners.AddRange(Math.Max(minMw, fuels.FromMw[fuel]) - JointMw, Math.Min(maxMw, fuels.ToMw[fuel]) + JointMw);
        }

        return [.. corners.Where(mw => mw >= minMw && mw <= maxMw && zones.Forbidding(unit, mw) < 0).Distinct().Order()];
    }

    public static bool HasFewLobes(Fuels fuels, int fuel) =>
        fuels.ValveAmplitude[fuel] > 0 && fuels.ToMw[fuel] - fuels.FromMw[fuel] < MostLobes * UnitCurve.LobeWidthMw(fuels, fuel);

    /// <summary>The ends of a range of a fuel, and the valve points between them.</summary>
    public static List<double> Lobes(Fuels fuels, int fuel, double fromMw, double toMw)
    {
        List<double> ends = [fromMw];
        if (HasFewLobes(fuels, fuel))
        {
            for (double lobe = UnitCurve.LobeAt(fuels, fuel, fromMw + Fuels.EdgeMw) + 1; UnitCurve.ValvePointMw(fuels, fuel, lobe) < toMw - Fuels.EdgeMw; lobe++)
            {
                ends.Add(UnitCurve.ValvePointMw(fuels, fuel, lobe));
            }
        }

        ends.Add(toMw);
        return ends;
    }
}
