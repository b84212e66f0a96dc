using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control;

/// <summary>What a new plan must save, per hour, to be worth the move.</summary>
internal static class Hurdle
{
    /// <summary>A saving below this share of the objective is a tie.</summary>
    public const double TieShare = 1e-10;

    /// <summary>A saving of ripple counts for nothing if the demand moves this many radians of a lobe while the units change places.</summary>
    private const double FleetingRadians = 1.0 / 30;

    /// <summary>True if a unit leaves its piece. Starting up a valve lobe, or going far along one, counts as well.</summary>
    public static bool IsChange(Snapshot snapshot, Plan plan, Plan candidate)
    {
        Fuels fuels = snapshot.Fleet.Fuels;
        for (int unit = 0; unit < snapshot.State.Length; unit++)
        {
            double fromMw = plan.TargetMw[unit];
            double toMw = candidate.TargetMw[unit];
            if (toMw != fromMw && snapshot.State[unit] <= UnitState.Swing)
            {
                int fuel = fuels.Burnt(unit, toMw);
                double leastRadians = fromMw == plan.LowMw[unit] || fromMw == plan.HighMw[unit] ? 1e-6 : 0.1;
                if (plan.IsLeftFor(unit, toMw) || (fuels.ValveAmplitude[fuel] > 0 && Real.Abs(toMw - fromMw) * fuels.ValveFrequency[fuel] > leastRadians))
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>The operator's least saving on an objective of this size, and whatever the demand's noise or drift could undo.</summary>
    public static double LeastSaving(Snapshot snapshot, DemandWatch demand, Targeter targeter, Plan plan, Plan candidate, double size)
    {
        Fuels fuels = snapshot.Fleet.Fuels;
        double steepest = 0;
        for (int unit = 0; unit < snapshot.State.Length; unit++)
        {
            if (candidate.TargetMw[unit] != plan.TargetMw[unit] && snapshot.State[unit] <= UnitState.Swing)
            {
                int fuel = fuels.Burnt(unit, candidate.TargetMw[unit]);
                steepest = Real.Max(steepest, fuels.ValveAmplitude[fuel] * fuels.ValveFrequency[fuel] * targeter.Objective.FuelWeight[unit]);
            }
        }

        // The two plans' costs part at the difference of their prices, and at a valve point by the ripple's slope.
        double minuteMw = demand.UnrestMw * 60000 / snapshot.Settings.CycleMs;
        double saving = ((snapshot.Settings.MinSavingShare + TieShare) * size)
            + (demand.BandMw * Real.Abs(candidate.Price - plan.Price)) + (((1.5 * demand.BandMw) + minuteMw) * steepest);
        return steepest > 0 && demand.UnrestMw > 0 ? saving + FleetingSaving(snapshot, demand, targeter, plan, candidate) : saving;
    }

    /// <summary>
    /// While the demand is on the move, some unit is always on a hump, so a saving of ripple is gone before slow units
    /// have made the change; and on their way they pay the ripple themselves. Neither counts once the demand is still.
    /// </summary>
    private static double FleetingSaving(Snapshot snapshot, DemandWatch demand, Targeter targeter, Plan plan, Plan candidate)
    {
        Fuels fuels = snapshot.Fleet.Fuels;
        double rippleSaving = 0, transitCost = 0, longestCycles = 0, frequency = 0;
        for (int unit = 0; unit < snapshot.State.Length; unit++)
        {
            double fromMw = plan.TargetMw[unit];
            double toMw = candidate.TargetMw[unit];
            double rampMw = toMw > fromMw ? snapshot.UpMw[unit] : snapshot.DownMw[unit];
            if (toMw != fromMw && snapshot.State[unit] < UnitState.Swing && rampMw > 0 && Real.Abs(toMw - fromMw) > rampMw)
            {
                int fuel = fuels.Burnt(unit, toMw);
                double cycles = Real.Abs(toMw - fromMw) / rampMw;
                rippleSaving += targeter.Slopes.Ripple(unit, fromMw) - targeter.Slopes.Ripple(unit, toMw);
                transitCost += 2 / Real.Pi * fuels.ValveAmplitude[fuel] * targeter.Objective.FuelWeight[unit] * cycles;
                longestCycles = Real.Max(longestCycles, cycles);
                frequency = Real.Max(frequency, fuels.ValveFrequency[fuel]);
            }
        }

        double motion = Real.Min(1, demand.UnrestMw * longestCycles * frequency / FleetingRadians);
        return motion * (Real.Max(0, rippleSaving) + (transitCost / snapshot.LookAheadCycles));
    }
}
