using Basepoint.Control.Inputs;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Control.Planning;

/// <summary>What a new plan must save, per hour, to be worth the move.</summary>
internal sealed class MoveThreshold(PlantImage image, DemandEstimate demand, Objective objective, UnitCurve curve)
{
    /// <summary>A saving below this share of the objective is a tie.</summary>
    public const double TieShare = 1e-10;

    /// <summary>A saving of ripple counts for nothing if the demand moves this many radians of a lobe while the units change places.</summary>
    private const double FleetingRadians = 1.0 / 30;

    /// <summary>True if a unit leaves its piece. Starting up a valve lobe, or going far along one, counts as well.</summary>
    public bool IsChange(Plan plan, Plan candidate)
    {
        Fuels fuels = image.Fleet.Fuels;
        for (int unit = 0; unit < image.UnitCount; unit++)
        {
            double fromMw = plan.TargetMw[unit];
            double toMw = candidate.TargetMw[unit];
            if (toMw != fromMw && image.IsDispatched[unit])
            {
                int fuel = fuels.Burnt(unit, toMw);
                double leastRadians = fromMw == plan.LowMw[unit] || fromMw == plan.HighMw[unit] ? 1e-6 : 0.1;
                if (plan.IsOffPiece(unit, toMw) || (fuels.ValveAmplitude[fuel] > 0 && Real.Abs(toMw - fromMw) * fuels.ValveFrequency[fuel] > leastRadians))
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>The operator's least saving on an objective of this size, and whatever the demand's noise or drift could undo.</summary>
    public double LeastSaving(Plan plan, Plan candidate, double size)
    {
        Fuels fuels = image.Fleet.Fuels;
        double steepest = 0;
        for (int unit = 0; unit < image.UnitCount; unit++)
        {
            if (candidate.TargetMw[unit] != plan.TargetMw[unit] && image.IsDispatched[unit])
            {
                int fuel = fuels.Burnt(unit, candidate.TargetMw[unit]);
                steepest = Real.Max(steepest, fuels.ValveAmplitude[fuel] * fuels.ValveFrequency[fuel] * objective.FuelWeight[unit]);
            }
        }

        // The two plans' costs part at the difference of their prices, and at a valve point by the ripple's slope.
        double minuteMw = demand.UnrestMw * 60000 / image.Settings.CycleMs;
        double saving = ((image.Settings.MinSavingShare + TieShare) * size)
            + (demand.BandMw * Real.Abs(candidate.Price - plan.Price)) + (((1.5 * demand.BandMw) + minuteMw) * steepest);
        return steepest > 0 && demand.UnrestMw > 0 ? saving + FleetingSaving(plan, candidate) : saving;
    }

    /// <summary>
    /// While the demand is on the move, some unit is always on a hump, so a saving of ripple is gone before slow units
    /// have made the change; and on their way they pay the ripple themselves. Neither counts once the demand is still.
    /// </summary>
    private double FleetingSaving(Plan plan, Plan candidate)
    {
        Fuels fuels = image.Fleet.Fuels;
        double rippleSaving = 0, transitCost = 0, longestCycles = 0, frequency = 0;
        for (int unit = 0; unit < image.UnitCount; unit++)
        {
            double fromMw = plan.TargetMw[unit];
            double toMw = candidate.TargetMw[unit];
            double rampMw = toMw > fromMw ? image.UpMw[unit] : image.DownMw[unit];
            if (toMw != fromMw && image.IsSteered[unit] && rampMw > 0 && Real.Abs(toMw - fromMw) > rampMw)
            {
                int fuel = fuels.Burnt(unit, toMw);
                double cycles = Real.Abs(toMw - fromMw) / rampMw;
                rippleSaving += curve.RippleAt(unit, fromMw) - curve.RippleAt(unit, toMw);
                transitCost += 2 / Real.Pi * fuels.ValveAmplitude[fuel] * objective.FuelWeight[unit] * cycles;
                longestCycles = Real.Max(longestCycles, cycles);
                frequency = Real.Max(frequency, fuels.ValveFrequency[fuel]);
            }
        }

        double motion = Real.Min(1, demand.UnrestMw * longestCycles * frequency / FleetingRadians);
        return motion * (Real.Max(0, rippleSaving) + (transitCost / image.Settings.LookAheadCycles));
    }
}
