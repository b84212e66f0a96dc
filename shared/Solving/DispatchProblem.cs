using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Solving;

/// <summary>One question for a planner. Its owner fills it in, calls <see cref="Planner.Restart"/>, and leaves it alone until the next restart.</summary>
internal sealed class DispatchProblem
{
    /// <summary>A balance or reserve that is missed by no more than this is met.</summary>
    public const double ToleranceMw = 1e-7;

    public readonly Fleet Fleet;
    public readonly Objective Objective;

    /// <summary>Each unit's <see cref="UnitRole"/>.</summary>
    public readonly byte[] Role;

    /// <summary>Each unit's window. Set it with <see cref="Free"/>, which keeps both ends out of the zones.</summary>
    public readonly double[] LowMw;
    public readonly double[] HighMw;

    /// <summary>The maximum up to which a unit's reserve counts: the fleet's, unless it is derated.</summary>
    public readonly double[] CapacityMw;

    /// <summary>What stopping each <see cref="UnitRole.MayStop"/> unit adds to the objective; null for nothing.</summary>
    public double[]? StopValue { get; set; }

    /// <summary>The load, without losses.</summary>
    public double DemandMw;
    public double ReserveMw;

    /// <summary>True once a unit whose minimum is 0 has been allowed to stop. It idles at a trickle, since 0 means stopped.</summary>
    public bool HasIdlers;

    private const double LeastRunningMw = 1e-9;

    /// <summary>Starts as the case's own question: its demand and reserve, within one interval's ramp of the initial outputs.</summary>
    public DispatchProblem(Fleet fleet)
    {
        int count = fleet.UnitCount;
        Fleet = fleet;
        Objective = new Objective(fleet);
        Role = new byte[count];
        LowMw = new double[count];
        HighMw = new double[count];
        CapacityMw = new double[count];
        DemandMw = fleet.DemandMw;
        ReserveMw = fleet.ReserveMw;
        for (int unit = 0; unit < count; unit++)
        {
            CapacityMw[unit] = fleet.MaxMw[unit];
            if (fleet.HasInitial[unit])
            {
                FreeWithinReach(unit, fleet.InitialMw[unit], fleet.IntervalMinutes / 60);
            }
            else
            {
                Free(unit, fleet.MinMw[unit], fleet.MaxMw[unit]);
            }
        }
    }

    /// <summary>Lets a unit run from low to high, less any end that lies in a zone.</summary>
    /// <returns>False, with nothing changed, if no output there is allowed.</returns>
    public bool Free(int unit, double lowMw, double highMw)
    {
        if (!Fleet.Zones.Trim(unit, ref lowMw, ref highMw))
        {
            return false;
        }

        Set(unit, UnitRole.Free, lowMw, highMw);
        return true;
    }

    /// <summary>Frees a unit as far as it can ramp. One that can reach no allowed output is held at full ramp toward the nearest.</summary>
    /// <returns>False if it had to be held.</returns>
    public bool FreeWithinReach(int unit, double fromMw, double hours)
    {
        bool isFree = RampWindow.ForInterval(Fleet, unit, fromMw, hours, out double lowMw, out double highMw);
        Set(unit, isFree ? UnitRole.Free : UnitRole.Held, lowMw, highMw);
        return isFree;
    }

    public void Hold(int unit, double outputMw) => Set(unit, UnitRole.Held, outputMw, outputMw);

    public void TurnOff(int unit) => Set(unit, UnitRole.Off, 0, 0);

    /// <summary>Lets a free unit stop as well. One that can run below 0 stays free: there, 0 is an ordinary output.</summary>
    public void AllowStop(int unit)
    {
        if (Role[unit] == UnitRole.Free && LowMw[unit] >= 0)
        {
            HasIdlers |= LowMw[unit] < LeastRunningMw;
            Set(unit, UnitRole.MayStop, Real.Max(LowMw[unit], LeastRunningMw), Real.Max(HighMw[unit], LeastRunningMw));
        }
    }

    public bool IsStopped(int unit, double outputMw) => outputMw == 0 && (Role[unit] == UnitRole.Off || Role[unit] == UnitRole.MayStop);

    /// <summary>One unit's share of the objective, running or stopped.</summary>
    public double UnitValue(int unit, double outputMw)
    {
        if (outputMw != 0 || !IsStopped(unit, outputMw))
        {
            return Objective.UnitValue(unit, outputMw);
        }

        return Role[unit] == UnitRole.MayStop && StopValue != null ? StopValue[unit] : 0;
    }

    /// <summary>The objective of a whole dispatch.</summary>
    public double Value(double[] outputsMw)
    {
        double value = Objective.IsLoss ? Fleet.LossMw(outputsMw) : 0;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            value += UnitValue(unit, outputsMw[unit]);
        }

        return value;
    }

    public double UnitReserveMw(int unit, double outputMw) =>
        Role[unit] == UnitRole.Held || IsStopped(unit, outputMw) ? 0 : Fleet.UnitReserveMw(unit, outputMw, CapacityMw[unit]);

    /// <summary>The reserve that a dispatch lacks; 0 if it has enough.</summary>
    public double ReserveDeficitMw(double[] outputsMw)
    {
        double deficitMw = ReserveMw;
        for (int unit = 0; unit < outputsMw.Length && deficitMw > 0; unit++)
        {
            deficitMw -= UnitReserveMw(unit, outputsMw[unit]);
        }

        return deficitMw > 0 ? deficitMw : 0;
    }

    /// <summary>Whether a unit is held outside its limits or inside a zone, so that no dispatch is feasible.</summary>
    public bool IsStranded(int unit) =>
        Role[unit] == UnitRole.Held && (LowMw[unit] < Fleet.MinMw[unit] || LowMw[unit] > Fleet.MaxMw[unit] || Fleet.Zones.Forbidding(unit, LowMw[unit]) >= 0);

    private void Set(int unit, byte role, double lowMw, double highMw)
    {
        Role[unit] = role;
        LowMw[unit] = lowMw;
        HighMw[unit] = highMw;
    }
}
