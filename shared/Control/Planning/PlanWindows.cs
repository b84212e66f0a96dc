using Basepoint.Control.Inputs;
using Basepoint.Numerics;
using Basepoint.Solving;

namespace Basepoint.Control.Planning;

/// <summary>The outputs among which the search may choose for each unit: its reach and its target, but only its piece while it crosses or dwells.</summary>
internal sealed class PlanWindows(PlantImage image, PlanKeeper keeper, DispatchProblem problem)
{
    public void Pose()
    {
        bool isPressed = !image.IsFirst && keeper.IsPressed;
        double cycles = image.Settings.LookAheadCycles;
        for (int unit = 0; unit < image.UnitCount; unit++)
        {
            Find(unit, cycles, isPressed, out double lowMw, out double highMw);
            problem.CapacityMw[unit] = image.CapacityMw(unit);
            if (image.State[unit] == UnitState.Off)
            {
                problem.TurnOff(unit);
            }
            else if (!image.IsDispatched[unit] || !problem.Free(unit, lowMw, highMw))
            {
                problem.Hold(unit, lowMw);
            }
        }
    }

    /// <summary>True if an end of any window is further than this from where it was posed.</summary>
    public bool HaveMoved(double toleranceMw)
    {
        bool isPressed = keeper.IsPressed;
        double cycles = image.Settings.LookAheadCycles;
        for (int unit = 0; unit < image.UnitCount; unit++)
        {
            Find(unit, cycles, isPressed, out double lowMw, out double highMw);
            if (problem.Role[unit] == UnitRole.Free)
            {
                image.Fleet.Zones.Trim(unit, ref lowMw, ref highMw);
            }

            lowMw -= problem.LowMw[unit];
            highMw -= problem.HighMw[unit];
            if (lowMw > toleranceMw || -lowMw > toleranceMw || highMw > toleranceMw || -highMw > toleranceMw)
            {
                return true;
            }
        }

        return false;
    }

    private void Find(int unit, double cycles, bool isPressed, out double lowMw, out double highMw)
    {
        if (!image.IsDispatched[unit])
        {
            lowMw = highMw = image.FromMw[unit];
            return;
        }

        Plan plan = keeper.Plan;
        image.Reach(unit, cycles, out lowMw, out highMw);
        double targetMw = plan.TargetMw[unit];
        if (targetMw < lowMw || targetMw > highMw)
        {
            lowMw = Real.Max(Real.Min(lowMw, targetMw), image.MinMw[unit]);
            highMw = Real.Min(Real.Max(highMw, targetMw), image.MaxMw[unit]);
        }

        if ((image.State[unit] == UnitState.Crossing && image.Continues) || (!isPressed && keeper.IsDwelling(unit)))
        {
            lowMw = Real.Clamp(lowMw, plan.LowMw[unit], plan.HighMw[unit]);
            highMw = Real.Clamp(highMw, plan.LowMw[unit], plan.HighMw[unit]);
        }
    }
}
