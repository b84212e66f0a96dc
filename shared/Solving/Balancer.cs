using System;
using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Solving;

/// <summary>Closes a ledger's balance by moving as few units as it can, so that the rest stay on their valve points.</summary>
internal sealed class Balancer(Ledger ledger, MeritOrder order)
{
    /// <summary>A smaller mismatch is rounding, and is left alone.</summary>
    private const double ClosedMw = 1e-10;

    /// <summary>While true, no unit leaves its stretch between zones, stops, starts, or gives up reserve.</summary>
    public bool KeepsReserve;

    /// <summary>The way that each unit has jumped, up (1) or down (-1). It may go on that way, but not back.</summary>
    private readonly sbyte[] pins = new sbyte[ledger.Values.Length];
    private bool hasPins;

    public bool IsClosed => ledger.MismatchMw <= ClosedMw && ledger.MismatchMw >= -ClosedMw;

    /// <summary>Closes the balance, or comes as near as it can without passing it.</summary>
    public void Close()
    {
        if (!IsClosed && !CloseWithCheapestUnit())
        {
            CloseInMeritOrder();
        }
    }

    /// <summary>Takes the unit that overshoots least across the gap that stops it, and pins it so that the others must give way.</summary>
    /// <returns>False if no gap is in the way.</returns>
    public bool Jump()
    {
        bool up = ledger.MismatchMw > 0;
        int jumper = -1;
        double landingMw = 0;
        double leastMw = Real.Huge;
        for (int unit = 0; unit < pins.Length; unit++)
        {
            double closingMw = ledger.ClosingMw(unit);
            if (closingMw < EndMw(unit, true) && closingMw > EndMw(unit, false) && ledger.IsInGap(unit, closingMw))
            {
                double farMw = up ? ledger.GapToMw : ledger.GapFromMw;
                double overshootMw = Real.Abs(farMw - closingMw);
                if (overshootMw < leastMw)
                {
                    jumper = unit;
                    landingMw = farMw;
                    leastMw = overshootMw;
                }
            }
        }

        ledger.Instructions += InstructionCosts.JumpPerUnit * pins.Length;
        if (jumper >= 0)
        {
            ledger.Move(jumper, landingMw);
            Pin(jumper, up);
        }

        return jumper >= 0;
    }

    /// <summary>Keeps a unit that has just jumped from going back.</summary>
    public void Pin(int unit, bool up)
    {
        pins[unit] = (sbyte)(up ? 1 : -1);
        hasPins = true;
    }

    public void Unpin()
    {
        hasPins = false;
        Array.Clear(pins, 0, pins.Length);
    }

    /// <summary>The farthest that a unit may go, up or down.</summary>
    public double EndMw(int unit, bool up)
    {
        DispatchProblem problem = ledger.Problem;
        double mw = ledger.OutputsMw[unit];
        ledger.Instructions += KeepsReserve ? InstructionCosts.FindEndKeepingReserve : InstructionCosts.FindEnd;
        if (pins[unit] == (up ? -1 : 1))
        {
            return mw;
        }

        if (!KeepsReserve)
        {
            return up ? problem.HighMw[unit] : problem.Role[unit] == UnitRole.MayStop ? 0 : problem.LowMw[unit];
        }

        if (problem.IsStopped(unit, mw))
        {
            return mw;
        }

        return up ? Real.Clamp(KneeMw(unit), mw, problem.HighMw[unit]) : problem.Fleet.Zones.FloorMw(unit, mw, problem.LowMw[unit]);
    }

    /// <summary>The output above which each further MW comes out of the unit's reserve.</summary>
    public double KneeMw(int unit)
    {
        Fleet fleet = ledger.Problem.Fleet;
        return fleet.Zones.CeilingMw(unit, ledger.OutputsMw[unit], ledger.Problem.CapacityMw[unit]) - fleet.MaxReserveMw[unit];
    }

    private bool CloseWithCheapestUnit()
    {
        Ledger books = ledger;
        DispatchProblem problem = books.Problem;
        double[] lowMw = problem.LowMw;
        double[] highMw = problem.HighMw;
        int[] zoneStart = problem.Fleet.Zones.Start;
        bool up = books.MismatchMw > 0;
        bool restricted = KeepsReserve || hasPins;
        int cheapest = -1;
        double cheapestMw = 0;
        double leastPrice = double.MaxValue;
        for (int unit = 0; unit < lowMw.Length; unit++)
        {
            double mw = books.ClosingMw(unit);
            if (mw > highMw[unit] || mw < lowMw[unit]
                || (zoneStart[unit] != zoneStart[unit + 1] && books.IsInGap(unit, mw))
                || (restricted && (up ? mw > EndMw(unit, true) : mw < EndMw(unit, false))))
            {
                continue;
            }

            double price = books.CostOfMove(unit, mw);
            if (price < leastPrice)
            {
                cheapest = unit;
                cheapestMw = mw;
                leastPrice = price;
            }
        }

        books.Instructions += InstructionCosts.FindCheapest + (InstructionCosts.FindCheapestPerUnit * lowMw.Length);
        if (cheapest >= 0)
        {
            books.Move(cheapest, cheapestMw);
        }

        return cheapest >= 0;
    }

    // Units go to their ends, cheapest MW first, until one unit can take what is left.
    private void CloseInMeritOrder()
    {
        bool up = ledger.MismatchMw > 0;
        bool hasAskedAll = false;
        RankWholeMoves(up);
        while (order.Count > 0 && !IsClosed)
        {
            int unit = order.TakeCheapest();
            double endMw = EndMw(unit, up);
            double fromMw = ledger.OutputsMw[unit];
            double closingMw = ledger.ClosingMw(unit);
            ledger.Instructions += InstructionCosts.TakeInMeritOrder;
            if (up ? closingMw >= endMw || closingMw < fromMw : closingMw <= endMw || closingMw > fromMw)
            {
                if (Helps(unit, endMw, up))
                {
                    ledger.Move(unit, endMw);
                }

                continue;
            }

            // Asking every unit is linear work, so it is done once.
            if (!hasAskedAll && CloseWithCheapestUnit())
            {
                return;
            }

            hasAskedAll = true;
            ledger.Move(unit, !ledger.IsInGap(unit, closingMw) ? closingMw : up ? ledger.GapFromMw : ledger.GapToMw);
        }
    }

    private void RankWholeMoves(bool up)
    {
        order.Count = 0;
        for (int unit = 0; unit < pins.Length; unit++)
        {
            double endMw = EndMw(unit, up);
            double stepMw = endMw - ledger.OutputsMw[unit];
            if (stepMw != 0)
            {
                double deliveredMw = ledger.DeliveredMw(unit, stepMw);
                order.Add(unit, ledger.CostOfMove(unit, endMw) / Real.Max(up ? deliveredMw : -deliveredMw, ClosedMw));
            }
        }

        ledger.Instructions += (InstructionCosts.RankPerUnit * pins.Length) + (InstructionCosts.RankPerMove * order.Count);
    }

    // Under heavy losses a unit's last MW can deliver less than nothing.
    private bool Helps(int unit, double toMw, bool up)
    {
        double deliveredMw = ledger.DeliveredMw(unit, toMw - ledger.OutputsMw[unit]);
        return up ? deliveredMw > 0 : deliveredMw < 0;
    }
}
