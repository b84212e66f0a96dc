using System;
using Basepoint.Numerics;

namespace Basepoint.Solving.Exact;

/// <summary>Finds the second price, that of reserve. Each trial is a whole search for the price of power.</summary>
internal sealed class ReserveSearch(DispatchProblem problem, UnitResponse response, PriceSearch power)
{
    private const int MostTrials = 40;
    private const double NoiseMw = 1e-9;

    /// <summary>No price need rise for a deficit that the answer is allowed anyway.</summary>
    private const double AllowedMw = 0.99 * DispatchProblem.ToleranceMw;

    /// <summary>The price, left at 0 while the reserve does not bind.</summary>
    public double Price;

    /// <summary>True if no price brought enough reserve. The answer then has the most reserve that was found.</summary>
    public bool IsShort;

    private readonly double[] scarceMw = new double[power.OutputsMw.Length];
    private readonly double[] ampleMw = new double[power.OutputsMw.Length];

    // The last trial: its spare reserve, and its cost without the reserve's price.
    private double spareMw;
    private double cost;

    /// <summary>Leaves the answer in the search for the price of power.</summary>
    /// <param name="size">The size of the objective's terms, which sets the first and the highest price to try.</param>
    /// <param name="hopelessCost">Once the relaxation is known to cost more than this, the price rises no further.</param>
    public void Solve(double targetMw, double reserveMw, double size, double hopelessCost)
    {
        // Every price above some point may bring just enough reserve, and a needlessly high one weakens the bound. So start low each time.
        double nextPrice = 0.02 * size / (1e-9 + Real.Abs(targetMw) + reserveMw);
        IsShort = false;
        Try(0, targetMw, reserveMw);
        if (spareMw >= -AllowedMw || power.MissMw != 0)
        {
            return;
        }

        double scarcePrice, scarceSpareMw, scarceCost;
        do
        {
            IsShort = Price > 1e8 * size;
            if (IsShort || cost - (Price * spareMw) > hopelessCost)
            {
                return;
            }

            scarcePrice = Price;
            scarceSpareMw = spareMw;
            scarceCost = cost;
            Array.Copy(power.OutputsMw, scarceMw, scarceMw.Length);
            Try(nextPrice, targetMw, reserveMw);
            nextPrice *= nextPrice < size ? 8 : 512;
        }
        while (spareMw < -AllowedMw);

        if (spareMw > NoiseMw)
        {
            Narrow(targetMw, reserveMw, scarcePrice, scarceSpareMw, scarceCost);
        }
    }

    /// <summary>Alternates the price at which both ends are equally good, which finds a jump, with the secant, which finds a slope.</summary>
    private void Narrow(double targetMw, double reserveMw, double scarcePrice, double scarceSpareMw, double scarceCost)
    {
        double amplePrice = 0, ampleSpareMw = 0, ampleCost = 0;
        double bestDual = scarceCost - (scarcePrice * scarceSpareMw);
        double bestPrice = scarcePrice, bestPowerPrice = Real.Huge;
        double share = 1;
        for (int trial = 0; trial < MostTrials; trial++)
        {
            double dual = cost - (Price * spareMw);
            if (dual >= bestDual || bestPowerPrice == Real.Huge)
            {
                bestDual = dual;
                bestPrice = Price;
                bestPowerPrice = power.Price;
            }

            if (spareMw > 0)
            {
                amplePrice = Price;
                ampleSpareMw = spareMw;
                ampleCost = cost;
            }
            else
            {
                scarcePrice = Price;
                scarceSpareMw = spareMw;
                scarceCost = cost;
            }

            if (Real.Abs(spareMw) <= NoiseMw)
            {
                return;
            }

            Array.Copy(power.OutputsMw, spareMw > 0 ? ampleMw : scarceMw, ampleMw.Length);
            share = -scarceSpareMw / (ampleSpareMw - scarceSpareMw);
            double price = (trial & 1) == 0 ? (ampleCost - scarceCost) / (ampleSpareMw - scarceSpareMw) : scarcePrice + (share * (amplePrice - scarcePrice));
            double mostDual = scarceCost + (share * (ampleCost - scarceCost));
            if (mostDual - bestDual <= 1e-12 * (Real.Abs(cost) + (Price * reserveMw)))
            {
                break;
            }

            Try(Real.Clamp(price, scarcePrice, amplePrice), targetMw, reserveMw);
        }

        for (int unit = 0; unit < ampleMw.Length; unit++)
        {
            double fromMw = scarceMw[unit];
            double toMw = ampleMw[unit];
            power.OutputsMw[unit] = Real.Clamp(fromMw + (share * (toMw - fromMw)), Real.Min(fromMw, toMw), Real.Max(fromMw, toMw));
        }

        response.ReservePrice = Price = bestPrice;
        power.Price = bestPowerPrice;
    }

    private void Try(double price, double targetMw, double reserveMw)
    {
        response.ReservePrice = Price = price;
        power.Solve(targetMw);
        double totalMw = 0;
        for (int unit = 0; unit < ampleMw.Length; unit++)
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

        spareMw = totalMw - reserveMw;
        cost = power.Cost + (price * totalMw);
    }
}
