using System;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Solving;

/// <summary>Turns any outputs into an allowed dispatch, with no penalty. Units that need not move stay where they are.</summary>
/// <remarks>Choosing sides of zones is a knapsack problem, so a miss here does not prove that the demand cannot be met.</remarks>
internal sealed class Repair
{
    private const double ToleranceMw = DispatchProblem.ToleranceMw;

    /// <summary>Bounds the zone jumps tried for the balance, and again for the reserve.</summary>
    private const int MostJumps = 4;

    /// <summary>The objective of the dispatch last repaired.</summary>
    public double Value;

    /// <summary>Its demand plus loss less generation; exactly 0 when the balance is met.</summary>
    public double ShortfallMw;

    /// <summary>Exactly 0 when the reserve is met.</summary>
    public double ReserveDeficitMw;

    /// <summary>An estimate of the device IL instructions that the last repair took.</summary>
    public int Instructions;

    private readonly Ledger ledger;
    private readonly MeritOrder order;
    private readonly Balancer balancer;
    private readonly double[] keptMw;
    private readonly int mostInstructions;

    public Repair(DispatchProblem problem)
        : this(problem, Scratch.For(problem))
    {
    }

    /// <param name="problem">The question.</param>
    /// <param name="scratch">Arrays to borrow.</param>
    /// <param name="mostInstructions">Past these it tries no further jump for the reserve.</param>
    public Repair(DispatchProblem problem, Scratch scratch, int mostInstructions = int.MaxValue)
    {
        this.mostInstructions = mostInstructions;
        ledger = new Ledger(problem, scratch);
        order = new MeritOrder(scratch.Prices, scratch.Units);
        balancer = new Balancer(ledger, order);
        keptMw = scratch.KeptMw;
    }

    /// <summary>What it took the last repair to value one unit at one output, in device IL instructions.</summary>
    public int ValueInstructions => ledger.ValueInstructions;

    /// <summary>The share of a unit's next MW that reaches the load. Ask it straight after a repair.</summary>
    public double Delivery(int unit) => ledger.DeliveredMw(unit, 1);

    /// <summary>Repairs in place. A unit that may stop is stopped below half its least output.</summary>
    public void Apply(double[] outputsMw)
    {
        ledger.Instructions = InstructionCosts.Repair;
        ledger.Open(outputsMw);
        Balance();
        ReserveDeficitMw = 0;
        if (ledger.Problem.ReserveMw > 0 && MeasureReserve() > 0)
        {
            RestoreReserve();
        }

        Value = ledger.Value;
        ShortfallMw = IsBalanced ? 0 : ledger.MismatchMw;
        Instructions = (uint)ledger.Instructions < Planner.MostInstructions ? ledger.Instructions : Planner.MostInstructions;
    }

    private bool IsBalanced => ledger.MismatchMw <= ToleranceMw && ledger.MismatchMw >= -ToleranceMw;

    private void Balance()
    {
        balancer.Close();
        if (IsBalanced)
        {
            return;
        }

        double nearestMw = Save();
        int jumps = 0;
        for (; jumps < MostJumps && !IsBalanced && balancer.Jump(); jumps++)
        {
            balancer.Close();
            if (Real.Abs(ledger.MismatchMw) < nearestMw)
            {
                nearestMw = Save();
            }
        }

        if (jumps > 0)
        {
            balancer.Unpin();
            if (!IsBalanced)
            {
                GoBack();
            }
        }
    }

    private void RestoreReserve()
    {
        // A change stands only if it gains reserve at no cost to the balance.
        for (int attempt = 0, failures = 0; attempt <= MostJumps && ReserveDeficitMw > 0; attempt++)
        {
            double deficitMw = ReserveDeficitMw;
            double missMw = Save();
            if (attempt > 0 && (ledger.Instructions > mostInstructions || !JumpForReserve(failures)))
            {
                return;
            }

            if (ReserveDeficitMw > 0)
            {
                ShiftLoadOffReserve();
                MeasureReserve();
            }

            balancer.Unpin();
            if (ReserveDeficitMw >= deficitMw || Real.Abs(ledger.MismatchMw) > Real.Max(missMw, ToleranceMw))
            {
                GoBack();
                ReserveDeficitMw = deficitMw;
                failures = attempt > 0 ? failures + 1 : 0;
            }
        }
    }

    // Lowers the dearest units whose reserve grows as they fall, and gives their load to units with more room than counts as reserve.
    private void ShiftLoadOffReserve()
    {
        double[] outputsMw = ledger.OutputsMw;
        balancer.KeepsReserve = true;
        order.Count = 0;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            double floorMw = ReserveFloorMw(unit);
            if (outputsMw[unit] - floorMw > ToleranceMw)
            {
                order.Add(unit, ledger.CostOfMove(unit, floorMw) / (outputsMw[unit] - floorMw));
            }
        }

        while (order.Count > 0 && ReserveDeficitMw > 0)
        {
            int unit = order.TakeCheapest();
            double toMw = Real.Max(ReserveFloorMw(unit), outputsMw[unit] - ReserveDeficitMw);
            MoveForReserve(unit, toMw);
        }

        CloseSparingReserve();
    }

    private void CloseSparingReserve()
    {
        balancer.KeepsReserve = true;
        balancer.Close();
        balancer.KeepsReserve = false;
        balancer.Close();
    }

    private double ReserveFloorMw(int unit)
    {
        ledger.Instructions += InstructionCosts.FindReserveFloor;
        return Real.Max(balancer.EndMw(unit, false), balancer.KneeMw(unit));
    }

    // Starts stopped units and takes running ones over the zone above them, those that gain most first, but for those already tried.
    private bool JumpForReserve(int tried)
    {
        double[] outputsMw = ledger.OutputsMw;
        order.Count = 0;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            // The MW that a jump adds are taken off other units, whose reserve may grow by as much. More than is needed only unsettles them.
            double toMw = NextStretchMw(unit);
            if (toMw > outputsMw[unit])
            {
                double gainMw = ledger.Problem.UnitReserveMw(unit, toMw) - ledger.Problem.UnitReserveMw(unit, outputsMw[unit]);
                order.Add(unit, Real.Abs(ReserveDeficitMw - gainMw - (toMw - outputsMw[unit])) - gainMw);
            }
        }

        ledger.Instructions += (InstructionCosts.ReserveJumpPerUnit * outputsMw.Length) + (InstructionCosts.ReserveJumpPerMove * order.Count);
        for (; tried > 0 && order.Count > 0; tried--)
        {
            order.TakeCheapest();
        }

        if (order.Count == 0)
        {
            return false;
        }

        while (order.Count > 0 && ReserveDeficitMw > (ledger.MismatchMw < 0 ? -ledger.MismatchMw : 0))
        {
            int unit = order.TakeCheapest();
            MoveForReserve(unit, NextStretchMw(unit));
            balancer.Pin(unit, up: true);
        }

        CloseSparingReserve();
        MeasureReserve();
        return true;
    }

    /// <summary>The lowest allowed output beyond the next gap above the unit; its present output if there is none.</summary>
    private double NextStretchMw(int unit)
    {
        double mw = ledger.OutputsMw[unit];
        if (mw < ledger.Problem.LowMw[unit])
        {
            return ledger.Problem.LowMw[unit];
        }

        Zones zones = ledger.Problem.Fleet.Zones;
        for (int zone = zones.Start[unit]; zone < zones.Start[unit + 1]; zone++)
        {
            if (zones.ToMw[zone] > mw)
            {
                return zones.ToMw[zone] <= ledger.Problem.HighMw[unit] ? zones.ToMw[zone] : mw;
            }
        }

        return mw;
    }

    private void MoveForReserve(int unit, double toMw)
    {
        double deficitMw = ReserveDeficitMw + ledger.Problem.UnitReserveMw(unit, ledger.OutputsMw[unit]) - ledger.Problem.UnitReserveMw(unit, toMw);
        ReserveDeficitMw = deficitMw > 1e-10 ? deficitMw : 0;
        ledger.Move(unit, toMw);
        ledger.Instructions += InstructionCosts.MoveForReserve;
    }

    private double MeasureReserve()
    {
        double deficitMw = ledger.Problem.ReserveDeficitMw(ledger.OutputsMw);
        ledger.Instructions += InstructionCosts.MeasureReservePerUnit * keptMw.Length;
        return ReserveDeficitMw = deficitMw > ToleranceMw ? deficitMw : 0;
    }

    /// <summary>Saves the dispatch for <see cref="GoBack"/>, and returns the size of its mismatch.</summary>
    private double Save()
    {
        Array.Copy(ledger.OutputsMw, keptMw, keptMw.Length);
        return Real.Abs(ledger.MismatchMw);
    }

    private void GoBack()
    {
        Array.Copy(keptMw, ledger.OutputsMw, keptMw.Length);
        ledger.Open(ledger.OutputsMw);
    }
}
