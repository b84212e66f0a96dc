using Basepoint.Model;

namespace Basepoint.Solving;

/// <summary>Says why a dispatch misses its demand or reserve.</summary>
internal static class Shortfall
{
    /// <summary>One of capacity, minimum, ramp, zone and reserve; null if nothing is missed.</summary>
    /// <param name="problem">The question that was asked.</param>
    /// <param name="shortfallMw">Of the nearest dispatch; negative for a surplus, and exactly 0 when the balance is met.</param>
    /// <param name="reserveDeficitMw">Of the same dispatch; exactly 0 when the reserve is met.</param>
    /// <param name="heldByRamp">True if held units are only on their way into their limits, so that more time would free them.</param>
    public static string? Reason(DispatchProblem problem, double shortfallMw, double reserveDeficitMw, bool heldByRamp = false)
    {
        if (shortfallMw == 0)
        {
            return reserveDeficitMw == 0 ? null : "reserve";
        }

        bool up = shortfallMw > 0;
        if (Reaches(problem, up, ramps: true, heldByRamp))
        {
            // Without zones, the only gap in a unit's range lies between stopped and its minimum.
            return problem.Fleet.Zones.FromMw.Length > 0 ? "zone" : "minimum";
        }

        return Reaches(problem, up, ramps: false, heldByRamp) ? "ramp" : up ? "capacity" : "minimum";
    }

    // Whether the demand is reached with every unit at its upper or lower end.
    private static bool Reaches(DispatchProblem problem, bool up, bool ramps, bool heldByRamp)
    {
        Losses? losses = problem.Fleet.Losses;
        int count = problem.Fleet.UnitCount;
        double missingMw = problem.DemandMw + (losses == null ? 0 : losses.B00);
        for (int unit = 0; unit < count; unit++)
        {
            double mw = EndMw(problem, unit, up, ramps, heldByRamp);
            missingMw -= mw;
            if (losses != null)
            {
                missingMw += mw * (losses.B0[unit] + (losses.Diagonal(unit) * mw));
                for (int other = 0; other < unit; other++)
                {
                    missingMw += 2 * mw * losses.B(unit, other) * EndMw(problem, other, up, ramps, heldByRamp);
                }
            }
        }

        return (up ? missingMw : -missingMw) <= DispatchProblem.ToleranceMw;
    }

    private static double EndMw(DispatchProblem problem, int unit, bool up, bool ramps, bool heldByRamp)
    {
        byte role = problem.Role[unit];
        if (role == UnitRole.MayStop && !up)
        {
            return 0;
        }

        if (ramps || role == UnitRole.Off || (role == UnitRole.Held && !heldByRamp))
        {
            return up ? problem.HighMw[unit] : problem.LowMw[unit];
        }

        // A limit inside a zone is one that no ramp would reach.
        Zones zones = problem.Fleet.Zones;
        double limitMw = up ? problem.CapacityMw[unit] : problem.Fleet.MinMw[unit];
        int zone = zones.Forbidding(unit, limitMw);
        return zone < 0 ? limitMw : up ? zones.FromMw[zone] : zones.ToMw[zone];
    }
}
