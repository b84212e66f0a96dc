using System;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Solving.Swarms;

/// <summary>
/// The space of a live swarm on a fleet with too many pieces to roam among. A move changes one or two units, and only those
/// are costed again. The balance goes to the cheapest of a few more.
/// </summary>
/// <param name="outputsMw">Borrowed for the length of one evaluation.</param>
internal sealed class NearbySpace(DispatchProblem problem, Incumbent best, Repair repair, double[] outputsMw)
    : DispatchSpace(problem, best, repair, problem.Fleet.AnyMayStop)
{
    private const int MostPiecesToRoam = 80;
    private const int MostClosersTried = 12;

    /// <summary>A smaller mismatch is rounding.</summary>
    private const double ClosedMw = 1e-10;

    private double mismatchMw;
    private int valueInstructions;
    private bool needsWholeRepair;

    /// <summary>The unit that took the balance in the last move that gained. It is off its valve point already, so it often takes more most cheaply.</summary>
    private int lastCloser;

    public override int MostAxes => 2;

    /// <summary>Whether a fleet has too many fuels and valve lobes for long moves to find anything in a board's time.</summary>
    public static bool Suits(Fleet fleet)
    {
        Fuels fuels = fleet.Fuels;
        double pieces = 0;
        for (int fuel = 0; fuel < fuels.FromMw.Length; fuel++)
        {
            pieces += 1 + (fuels.ValveAmplitude[fuel] == 0 ? 0 : (fuels.ToMw[fuel] - fuels.FromMw[fuel]) / UnitCurve.LobeWidthMw(fuels, fuel));
        }

        return pieces > MostPiecesToRoam;
    }

    public override void Refresh()
    {
        base.Refresh();
        valueInstructions = InstructionCosts.ValuingFuel(Problem.Fleet) + InstructionCosts.ValuingExtras(Problem.Objective);
        needsWholeRepair = Problem.Objective.IsLoss;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            needsWholeRepair |= Problem.Role[unit] == UnitRole.MayStop;
        }
    }

    public override void EvaluateMove(Pack pack, bool snaps)
    {
        if (needsWholeRepair || pack.Violations[pack.Origin] != 0)
        {
            base.EvaluateMove(pack, snaps);
            return;
        }

        double[] trialMw = pack.Trial, movedMw = outputsMw;
        double originValue = Value = pack.Values[pack.Origin];
        mismatchMw = Violation = 0;
        Array.Copy(pack.Positions, pack.Origin * movedMw.Length, movedMw, 0, movedMw.Length);
        for (int unit = 0; unit < movedMw.Length; unit++)
        {
            if (trialMw[unit] != movedMw[unit])
            {
                Move(unit, Landing(unit, trialMw[unit], snaps));
            }
        }

        int closer = Real.Abs(mismatchMw) <= ClosedMw ? lastCloser : Close(pack.Random);
        Array.Copy(movedMw, trialMw, movedMw.Length);
        Instructions += InstructionCosts.NearbyMove + (InstructionCosts.NearbyMovePerUnit * movedMw.Length);
        if (closer >= 0 && Value < originValue)
        {
            lastCloser = closer;
            Confirm(trialMw);
        }
        else if (closer < 0 || Problem.ReserveMw > 0)
        {
            // It is out of balance, or its reserve is uncounted: no member may take it.
            Violation = Real.Huge;
        }
    }

    /// <summary>The reserve is counted only for a move that gains.</summary>
    private void Confirm(double[] trialMw)
    {
        Instructions += InstructionCosts.OfferTrial + (Problem.ReserveMw > 0 ? InstructionCosts.MeasureReservePerUnit * trialMw.Length : 0);
        if (Problem.ReserveDeficitMw(trialMw) > DispatchProblem.ToleranceMw)
        {
            RepairAndOffer(trialMw);
        }
        else
        {
            Best.Offer(trialMw, Value, 0, 0, Finder);
        }
    }

    /// <summary>Where a unit ends that was sent to an output. One that would snap back to where it is goes on to the next valve point instead.</summary>
    private double Landing(int unit, double toMw, bool snaps)
    {
        double fromMw = outputsMw[unit];
        toMw = Real.Clamp(toMw, Problem.LowMw[unit], High[unit]);
        toMw = snaps ? Snapped(unit, toMw, fromMw) : toMw;
        Zones zones = Problem.Fleet.Zones;
        int zone = zones.Forbidding(unit, toMw);
        Instructions += InstructionCosts.Land;
        return zone < 0 ? toMw : Nearer(toMw, zones.FromMw[zone], zones.ToMw[zone], fromMw);
    }

    /// <returns>The unit that took the balance, or -1 if none of those tried could.</returns>
    private int Close(SeededRandom random)
    {
        int count = outputsMw.Length;
        int cheapest = -1;
        double cheapestMw = 0, leastCost = Real.Huge;
        for (int asked = 0, tried = 0, next = random.Next(count); asked <= count && tried < MostClosersTried; asked++)
        {
            int unit = asked == 0 ? lastCloser : (next + asked) % count;
            double toMw = outputsMw[unit] + mismatchMw;
            Instructions += InstructionCosts.AskCloser;
            if ((asked > 0 && unit == lastCloser) || toMw < Problem.LowMw[unit] || toMw > High[unit])
            {
                continue;
            }

            toMw = ClosingMw(unit);
            tried++;
            if (toMw >= Problem.LowMw[unit] && toMw <= High[unit] && Problem.Fleet.Zones.Forbidding(unit, toMw) < 0)
            {
                double cost = CostOfMove(unit, toMw);
                if (cost < leastCost)
                {
                    cheapest = unit;
                    cheapestMw = toMw;
                    leastCost = cost;
                }
            }
        }

        if (cheapest >= 0)
        {
            outputsMw[cheapest] = cheapestMw;
            Value += leastCost;
        }

        return cheapest;
    }

    private void Move(int unit, double toMw)
    {
        double stepMw = toMw - outputsMw[unit];
        Losses? losses = Problem.Fleet.Losses;
        mismatchMw -= losses == null ? stepMw : stepMw * (Delivery(losses, unit) - (losses.Diagonal(unit) * stepMw));
        Value += CostOfMove(unit, toMw);
        outputsMw[unit] = toMw;
    }

    private double ClosingMw(int unit)
    {
        Losses? losses = Problem.Fleet.Losses;
        Instructions += losses == null ? InstructionCosts.TryCloser : InstructionCosts.TryCloser + InstructionCosts.ClosingWithLosses;
        return losses == null ? outputsMw[unit] + mismatchMw : losses.ClosingMw(unit, outputsMw[unit], Delivery(losses, unit), mismatchMw);
    }

    private double Delivery(Losses losses, int unit)
    {
        Instructions += InstructionCosts.LossPerUnit + (InstructionCosts.LossSlopePerUnit * outputsMw.Length);
        return 1 - losses.Slope(outputsMw, unit);
    }

    private double CostOfMove(int unit, double toMw)
    {
        Instructions += InstructionCosts.CostOfMove + (2 * valueInstructions);
        return Problem.UnitValue(unit, toMw) - Problem.UnitValue(unit, outputsMw[unit]);
    }
}
