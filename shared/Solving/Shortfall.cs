using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Solving;

/// <summary>Says why a dispatch misses its demand or reserve.</summary>
internal static class Shortfall
{
    /// <summary>The reason when the balance is met, but the reserve is not.</summary>
    public const string Reserve = "reserve";

    /// <summary>One of capacity, minimum, ramp, zone and reserve; null if nothing is missed.</summary>
    /// <param name="problem">The question that was asked.</param>
    /// <param name="shortfallMw">Of the nearest dispatch; negative for a surplus, and exactly 0 when the balance is met.</param>
    /// <param name="reserveDeficitMw">Of the same dispatch; exactly 0 when the reserve is met.</param>
    /// <param name="heldByRamp">True if held units are only on their way into their limits, so that more time would free them.</param>
    public static string? Reason(DispatchProblem problem, double shortfallMw, double reserveDeficitMw, bool heldByRamp = false)
    {
        if (shortfallMw == 0)
        {
            return reserveDeficitMw == 0 ? null : Reserve;
        }

        bool up = shortfallMw > 0;
        bool rampsReach = Reaches(problem, up, ramps: true, heldByRamp);
        return OfBalance(up, rampsReach || Reaches(problem, up, ramps: false, heldByRamp), rampsReach, problem.Fleet.Zones.FromMw.Length > 0);
    }

    /// <summary>Why the balance is missed: the limits if even those fall short, else the ramps if those do, else a gap in some unit's range.</summary>
    /// <param name="isShort">True for too little output, and false for a surplus.</param>
    /// <param name="limitsReach">Whether the demand lies within the units' limits.</param>
    /// <param name="rampsReach">Whether it lies within their ramps too.</param>
    /// <param name="hasZones">Without zones, the only gap lies between stopped and a unit's minimum.</param>
    public static string OfBalance(bool isShort, bool limitsReach, bool rampsReach, bool hasZones) =>
        !limitsReach ? (isShort ? "capacity" : "minimum") : !rampsReach ? "ramp" : hasZones ? "zone" : "minimum";

    /// <summary>True if a plain sum proves the balance out of reach: every unit at its window's end misses it, and more output always delivers more.</summary>
    public static bool IsBeyondTheWindows(DispatchProblem problem, double shortfallMw)
    {
        Losses? losses = problem.Fleet.Losses;
        for (int unit = 0; losses != null && unit < losses.B0.Length; unit++)
        {
            double steepest = losses.B0[unit];
            for (int other = 0; other < losses.B0.Length; other++)
            {
                steepest += 2 * Real.Abs(losses.B(unit, other)) * Real.Max(problem.HighMw[other], -problem.LowMw[other]);
            }

            if (steepest > 1)
            {
                return false;
            }
        }

        return shortfallMw != 0 && !Reaches(problem, shortfallMw > 0, ramps: true, heldByRamp: false);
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
