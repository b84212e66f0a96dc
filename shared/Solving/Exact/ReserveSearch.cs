using System;
using Basepoint.Numerics;

namespace Basepoint.Solving.Exact;

/// <summary>Finds the second price, that of reserve. Each trial is a whole search for the price of power, so it makes one trial a step.</summary>
internal sealed class ReserveSearch(DispatchProblem problem, UnitResponse response, PriceSearch power)
{
    private const int MostTrials = 60;
    private const double NoiseMw = 1e-9;

    /// <summary>No price need rise for a deficit that the answer is allowed anyway.</summary>
    private const double AllowedMw = 0.99 * DispatchProblem.ToleranceMw;

    /// <summary>True if no price brought enough reserve. The answer then has the most reserve that was found.</summary>
    public bool IsShort;

    // The bracket: a price that brings too little reserve, and one that brings too much.
    private readonly End scarce = new(power.OutputsMw.Length);
    private readonly End ample = new(power.OutputsMw.Length);
    private int trials;
    private bool isBracketed;

    /// <summary>Starts a search. Its first trial has no price, since the reserve seldom binds.</summary>
    public void Begin()
    {
        response.ReservePrice = 0;
        trials = 0;
        IsShort = isBracketed = false;
    }

    /// <summary>Makes one trial.</summary>
    /// <param name="size">The size of the objective's terms, which sets the first and the highest price to try.</param>
    /// <param name="hopelessCost">Once the relaxation is known to cost more than this, the price rises no further.</param>
    /// <returns>True when the search has ended, with its answer in the search for the price of power and its price in the response.</returns>
    public bool Step(double targetMw, double reserveMw, double size, double hopelessCost)
    {
        power.Solve(targetMw, PriceSearch.AmpleTrials, int.MaxValue);
        double price = response.ReservePrice;
        double spareMw = TotalReserveMw() - reserveMw;
        double cost = power.Cost + (price * (spareMw + reserveMw));
        if (power.MissMw != 0 || (spareMw >= (isBracketed ? -NoiseMw : -AllowedMw) && (price == 0 || spareMw <= NoiseMw)))
        {
            return true;
        }

        trials++;
        (spareMw > 0 ? ample : scarce).Take(power, price, spareMw, cost);
        isBracketed |= spareMw > 0;
        if (isBracketed)
        {
            return Narrow(1e-12 * (Real.Abs(cost) + (price * reserveMw)));
        }

        IsShort = price > 1e8 * size;
        if (IsShort || scarce.Dual > hopelessCost)
        {
            return true;
        }

        // Every price above some point may bring just enough reserve, and a needlessly high one weakens the bound. So start low each time.
        response.ReservePrice = price == 0 ? 0.02 * size / (1e-9 + Real.Abs(targetMw) + reserveMw) : price * (price < size ? 8 : 512);
        return false;
    }

    /// <summary>Alternates the price at which both ends are equally good, which finds a jump, with the secant, which finds a slope.</summary>
    private bool Narrow(double noise)
    {
        double share = -scarce.SpareMw / (ample.SpareMw - scarce.SpareMw);
        End best = ample.Dual > scarce.Dual ? ample : scarce;
        if (scarce.Cost + (share * (ample.Cost - scarce.Cost)) - best.Dual > noise && trials < MostTrials)
        {
            double price = (trials & 1) == 0
                ? (ample.Cost - scarce.Cost) / (ample.SpareMw - scarce.SpareMw)
                : scarce.Price + (share * (ample.Price - scarce.Price));
            response.ReservePrice = Real.Clamp(price, scarce.Price, ample.Price);
            return false;
        }

        for (int unit = 0; unit < power.OutputsMw.Length; unit++)
        {
            double fromMw = scarce.OutputsMw[unit];
            double toMw = ample.OutputsMw[unit];
            power.OutputsMw[unit] = Real.Clamp(fromMw + (share * (toMw - fromMw)), Real.Min(fromMw, toMw), Real.Max(fromMw, toMw));
        }

        response.ReservePrice = best.Price;
        power.Price = best.PowerPrice;
        return true;
    }

    /// <summary>A unit between two responses has the reserve on the straight line between theirs.</summary>
    private double TotalReserveMw()
    {
        double totalMw = 0;
        for (int unit = 0; unit < power.OutputsMw.Length; unit++)
        {
            double outputMw = power.OutputsMw[unit];
            if (unit == power.Straddler)
            {
                double from = problem.UnitReserveMw(unit, power.StraddleFromMw);
                double share = (outputMw - power.StraddleFromMw) / (power.StraddleToMw - power.StraddleFromMw);
                totalMw += from + (share * (problem.UnitReserveMw(unit, power.StraddleToMw) - from));
            }
            else
            {
                totalMw += problem.UnitReserveMw(unit, outputMw);
            }
        }

        return totalMw;
    }

    private sealed class End(int unitCount)
    {
        public readonly double[] OutputsMw = new double[unitCount];
        public double Price;
        public double PowerPrice;
        public double SpareMw;

        /// <summary>Without the reserve's price.</summary>
        public double Cost;

        public double Dual => Cost - (Price * SpareMw);

        public void Take(PriceSearch power, double price, double spareMw, double cost)
        {
            Array.Copy(power.OutputsMw, OutputsMw, OutputsMw.Length);
            Price = price;
            PowerPrice = power.Price;
            SpareMw = spareMw;
            Cost = cost;
        }
    }
}
