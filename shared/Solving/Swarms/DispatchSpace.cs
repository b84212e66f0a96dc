using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Solving.Swarms;

/// <summary>A dispatch problem as a swarm sees it: one coordinate for each unit. Every evaluation is offered to the best answer.</summary>
/// <remarks>Unless <c>mayStop</c>, the box is the problem's own windows, and is not stretched down to 0 for a unit that may stop.</remarks>
internal class DispatchSpace(DispatchProblem problem, Incumbent best, Repair repair, bool mayStop = true)
    : SearchSpace(mayStop ? new double[problem.Fleet.UnitCount] : problem.LowMw, problem.HighMw)
{
    /// <summary>Makes a miss of the balance outrank a miss of the reserve.</summary>
    private const double BalanceWeight = 1000;

    private const double SameMw = 1e-6;

    public readonly DispatchProblem Problem = problem;
    public readonly Incumbent Best = best;

    /// <summary>The name under which dispatches are offered.</summary>
    public string Finder = "";

    protected readonly Repair Repair = repair;

    private bool hasRipple;

    public static double ViolationOf(double shortfallMw, double reserveDeficitMw) =>
        (BalanceWeight * (shortfallMw < 0 ? -shortfallMw : shortfallMw)) + reserveDeficitMw;

    /// <summary>Takes up the problem's present windows.</summary>
    public virtual void Refresh()
    {
        DispatchProblem problem = Problem;
        Fuels fuels = problem.Fleet.Fuels;
        hasRipple = false;
        for (int unit = 0; unit < Low.Length; unit++)
        {
            byte role = problem.Role[unit];
            Low[unit] = role == UnitRole.MayStop && Low != problem.LowMw ? 0 : problem.LowMw[unit];
        }

        for (int fuel = 0; fuel < fuels.ValveAmplitude.Length && !hasRipple; fuel++)
        {
            hasRipple = fuels.ValveAmplitude[fuel] != 0;
        }

        Instructions += InstructionCosts.RefreshSpace + (InstructionCosts.RefreshSpacePerUnit * Low.Length);
    }

    public override void Evaluate(double[] position) => RepairAndOffer(position);

    public void RepairAndOffer(double[] outputsMw)
    {
        Repair.Apply(outputsMw);
        Value = Repair.Value;
        Violation = ViolationOf(Repair.ShortfallMw, Repair.ReserveDeficitMw);
        Best.Offer(outputsMw, Value, Repair.ShortfallMw, Repair.ReserveDeficitMw, Finder);
        Instructions += InstructionCosts.OfferTrial + Repair.Instructions;
    }

    /// <summary>Moves each unit whose ripple makes its cost concave to the nearest valve point, or end of its window or fuel.</summary>
    /// <remarks>At a local minimum all such units but one sit on these points, and the repair then chooses that one.</remarks>
    public override void Snap(double[] position)
    {
        if (!hasRipple)
        {
            return;
        }

        for (int unit = 0; unit < position.Length; unit++)
        {
            position[unit] = Snapped(unit, position[unit], Real.Huge);
        }
    }

    /// <summary>The nearer of two outputs, or the other one if the unit is at the nearer already.</summary>
    protected static double Nearer(double mw, double belowMw, double aboveMw, double fromMw) =>
        Real.Abs(fromMw - aboveMw) < SameMw || (mw - belowMw < aboveMw - mw && Real.Abs(fromMw - belowMw) >= SameMw) ? belowMw : aboveMw;

    /// <param name="fromMw">Where the unit is, and so is not to end; Real.Huge if it may end anywhere.</param>
    protected double Snapped(int unit, double mw, double fromMw)
    {
        Fuels fuels = Problem.Fleet.Fuels;
        double lowMw = Problem.LowMw[unit];
        Instructions += InstructionCosts.SnapPerUnit;
        if (!hasRipple || mw <= lowMw || mw >= High[unit])
        {
            return mw;
        }

        bool hasOneFuelEach = fuels.FromMw.Length == Low.Length;
        int fuel = hasOneFuelEach ? unit : fuels.Burnt(unit, mw);
        if (fuels.ValveAmplitude[fuel] == 0 || !IsConcave(unit, fuel))
        {
            return mw;
        }

        double belowMw = UnitCurve.ValvePointMw(fuels, fuel, UnitCurve.LobeAt(fuels, fuel, mw));
        double aboveMw = Real.Min(belowMw + UnitCurve.LobeWidthMw(fuels, fuel), Real.Min(High[unit], fuels.ToMw[fuel]));
        Instructions += hasOneFuelEach ? InstructionCosts.SnapUnit : InstructionCosts.SnapUnitWithFuels;
        return Nearer(mw, Real.Max(belowMw, Real.Max(lowMw, fuels.FromMw[fuel])), aboveMw, fromMw);
    }

    // Whether the ripple bends the objective down, at its crest, more than the quadratic terms bend it up.
    private bool IsConcave(int unit, int fuel)
    {
        Fuels fuels = Problem.Fleet.Fuels;
        Objective objective = Problem.Objective;
        double frequency = fuels.ValveFrequency[fuel];
        double ripple = objective.FuelWeight[unit] * fuels.ValveAmplitude[fuel] * frequency * frequency;
        double curve = objective.FuelWeight[unit] * fuels.C2[fuel];
        for (int pollutant = 0, count = objective.WeighsEmission ? fuels.Pollutants.Length : 0; pollutant < count; pollutant++)
        {
            curve += objective.EmissionWeight[(unit * count) + pollutant] * fuels.Emissions[(((fuel * count) + pollutant) * Fuels.EmissionTerms) + 2];
        }

        return ripple > 0 && ripple > 2 * curve;
    }
}
