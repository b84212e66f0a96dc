using System;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Solving.Swarms;

/// <summary>
/// The space of a live swarm on a fleet with valve points. A move changes a few units, and one more takes the balance.
/// Only those are costed again: by a <see cref="MoveEstimate"/>, and exactly if that shows a gain.
/// </summary>
/// <param name="outputsMw">Borrowed for the length of one evaluation.</param>
/// <param name="members">The size of the pack.</param>
internal sealed class NearbySpace(DispatchProblem problem, Incumbent best, Repair repair, double[] outputsMw, int members)
    : DispatchSpace(problem, best, repair, problem.Fleet.AnyMayStop)
{
    private const int MostPiecesToRoam = 80;

    /// <summary>A smaller mismatch is rounding.</summary>
    private const double ClosedMw = 1e-10;

    private readonly MoveEstimate estimate = new(problem);

    /// <summary>For each member, the unit that last took its balance, and so is off its valve point.</summary>
    private readonly short[] closers = new short[members];

    private double mismatchMw;
    private bool needsWholeRepair;

    public override int MostAxes => 5;

    /// <summary>Whether a fleet is best searched by short moves. Starts and stops need the whole repair, unless the pieces are too many for it.</summary>
    public static bool Suits(Fleet fleet)
    {
        Fuels fuels = fleet.Fuels;
        double pieces = 0;
        for (int fuel = 0; fuel < fuels.FromMw.Length; fuel++)
        {
            pieces += 1 + (fuels.ValveAmplitude[fuel] == 0 ? 0 : (fuels.ToMw[fuel] - fuels.FromMw[fuel]) / UnitCurve.LobeWidthMw(fuels, fuel));
        }

        return pieces > MostPiecesToRoam || (fuels.HasRipple && !fleet.AnyMayStop);
    }

    public override void Refresh()
    {
        base.Refresh();
        needsWholeRepair = Problem.Objective.IsLoss;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            needsWholeRepair |= Problem.Role[unit] == UnitRole.MayStop;
        }
    }

    public override void Evaluate(double[] position)
    {
        base.Evaluate(position);
        estimate.Follow(Repair);
    }

    public override void EvaluateMove(Pack pack, bool snaps)
    {
        if (needsWholeRepair || pack.Violations[pack.Origin] != 0)
        {
            base.EvaluateMove(pack, snaps);
            return;
        }

        Array.Copy(pack.Positions, pack.Origin * outputsMw.Length, outputsMw, 0, outputsMw.Length);
        estimate.Begin();
        int closer = closers[pack.Origin];
        Land(pack.Trial, closer);
        closer = Real.Abs(estimate.MismatchMw) <= ClosedMw ? closer : estimate.Close(pack.Trial, closer, pack.Random);
        Instructions += InstructionCosts.NearbyMove + (InstructionCosts.NearbyMovePerUnit * outputsMw.Length) + estimate.Instructions;

        // No member may take a move that has only been estimated.
        Violation = Real.Huge;
        Value = pack.Values[pack.Origin];
        if (closer >= 0 && estimate.Cost < 0 && MoveExactly(pack.Trial, closer) && Value < pack.Values[pack.Origin])
        {
            closers[pack.Origin] = (short)closer;
            Confirm(pack.Trial);
        }
    }

    /// <summary>Puts each unit that the swarm has moved on a valve point, and then the last closer too, so that another may take its place.</summary>
    private void Land(double[] trialMw, int lastCloser)
    {
        double[] fromMw = outputsMw;
        for (int unit = 0; unit < fromMw.Length; unit++)
        {
            if (trialMw[unit] != fromMw[unit])
            {
                Send(trialMw, unit, fromMw[unit]);
            }
        }

        if (estimate.MismatchMw != 0 && trialMw[lastCloser] == fromMw[lastCloser])
        {
            Send(trialMw, lastCloser, Real.Huge);
        }
    }

    /// <param name="leftMw">Where the unit is not to end: it goes on to the next valve point instead. Real.Huge if it may end anywhere.</param>
    private void Send(double[] trialMw, int unit, double leftMw)
    {
        double toMw = Snapped(unit, Real.Clamp(trialMw[unit], Problem.LowMw[unit], High[unit]), leftMw);
        Zones zones = Problem.Fleet.Zones;
        int zone = zones.Forbidding(unit, toMw);
        trialMw[unit] = toMw = zone < 0 ? toMw : Nearer(toMw, zones.FromMw[zone], zones.ToMw[zone], leftMw);
        Instructions += InstructionCosts.Land;
        if (toMw != outputsMw[unit])
        {
            estimate.Move(unit, outputsMw[unit], toMw);
        }
    }

    /// <returns>False if the closer cannot take the balance after all.</returns>
    private bool MoveExactly(double[] trialMw, int closer)
    {
        mismatchMw = 0;
        for (int unit = 0; unit < trialMw.Length; unit++)
        {
            if (trialMw[unit] != outputsMw[unit])
            {
                Move(unit, trialMw[unit]);
            }
        }

        Losses? losses = Problem.Fleet.Losses;
        double toMw = losses == null ? outputsMw[closer] + mismatchMw : losses.ClosingMw(closer, outputsMw[closer], Delivery(losses, closer), mismatchMw);
        Instructions += InstructionCosts.NearbyMove + (InstructionCosts.NearbyMovePerUnit * trialMw.Length) + (losses == null ? 0 : InstructionCosts.ClosingWithLosses);
        if (toMw < Problem.LowMw[closer] || toMw > High[closer] || Problem.Fleet.Zones.Forbidding(closer, toMw) >= 0)
        {
            return false;
        }

        Value += CostOfMove(closer, toMw);
        trialMw[closer] = toMw;
        return true;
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
            Violation = 0;
            Best.Offer(trialMw, Value, 0, 0, Finder);
        }
    }

    private void Move(int unit, double toMw)
    {
        double stepMw = toMw - outputsMw[unit];
        Losses? losses = Problem.Fleet.Losses;
        mismatchMw -= losses == null ? stepMw : stepMw * (Delivery(losses, unit) - (losses.Diagonal(unit) * stepMw));
        Value += CostOfMove(unit, toMw);
        outputsMw[unit] = toMw;
    }

    private double Delivery(Losses losses, int unit)
    {
        Instructions += InstructionCosts.LossPerUnit + (InstructionCosts.LossSlopePerUnit * outputsMw.Length);
        return 1 - losses.Slope(outputsMw, unit);
    }

    private double CostOfMove(int unit, double toMw)
    {
        Instructions += InstructionCosts.CostOfMove + (2 * Repair.ValueInstructions);
        return Problem.UnitValue(unit, toMw) - Problem.UnitValue(unit, outputsMw[unit]);
    }
}
