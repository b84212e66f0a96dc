using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Solving;

/// <summary>
/// What one more MW of demand adds to the objective, with the same units running: the cheapest way in which they can deliver it
/// without entering a zone, passing a jump in cost, or giving up reserve that is needed. Only building it allocates.
/// </summary>
internal sealed class MarginalCost(DispatchProblem problem, UnitCurve curve, double[]? lossSlopes)
{
    /// <summary>Looking this far to one side of an output finds the piece on that side.</summary>
    private const double StepMw = 2e-6;

    /// <summary>A dispatch with less reserve than this to spare has none.</summary>
    private const double SpareMw = 1e-5;

    /// <summary>An exchange must beat the price in hand by this share of the slopes, which a finished search leaves a little unequal.</summary>
    private const double NoiseShare = 1e-5;
    private const int MostExchanges = 8;

    public MarginalCost(DispatchProblem problem)
        : this(problem, new UnitCurve(problem.Objective), problem.Fleet.Losses == null ? null : new double[problem.Role.Length])
    {
    }

    /// <summary>The cost at the problem's own windows; Real.Huge if no running unit can deliver more.</summary>
    public double At(double[] outputsMw) => At(outputsMw, problem.LowMw, problem.HighMw, ReserveBinds(outputsMw));

    /// <summary>The same within other windows, for a caller who knows whether the reserve binds.</summary>
    public double At(double[] outputsMw, double[] lowMw, double[] highMw, bool reserveBinds)
    {
        if (lossSlopes != null)
        {
            problem.Fleet.Losses!.Linearise(outputsMw, lossSlopes);
        }

        double least = Real.Huge;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            // Under heavy losses a unit delivers more by falling.
            double yield = lossSlopes == null ? 1 : 1 - lossSlopes[unit];
            int side = yield > 0 ? 1 : -1;
            double slope = yield == 0 ? Real.Huge : Slope(unit, outputsMw[unit], side, side > 0 ? highMw[unit] : lowMw[unit]);
            if (slope < Real.Huge && slope / yield < least && !(reserveBinds && side > 0 && TradesReserve(unit, outputsMw[unit], 1)))
            {
                least = slope / yield;
            }
        }

        least = reserveBinds && lossSlopes != null ? CheapestExchange(outputsMw, lowMw, highMw, least) : least;

        // The curve of the loss objective is generation, of which the demand itself is no loss.
        return least < Real.Huge && problem.Objective.IsLoss ? least - 1 : least;
    }

    private bool ReserveBinds(double[] outputsMw)
    {
        double lackingMw = problem.ReserveMw > 0 ? problem.ReserveMw + SpareMw : 0;
        for (int unit = 0; unit < outputsMw.Length && lackingMw > 0; unit++)
        {
            lackingMw -= problem.UnitReserveMw(unit, outputsMw[unit]);
        }

        return lackingMw > 0;
    }

    /// <summary>The slope of a unit's curve above (1) or below (-1) its output; Real.Huge if it cannot move that way smoothly.</summary>
    private double Slope(int unit, double outputMw, int side, double endMw)
    {
        Fuels fuels = problem.Fleet.Fuels;
        double besideMw = outputMw + (side * StepMw);
        if (side * (endMw - besideMw) < 0 || (outputMw == 0 && problem.IsStopped(unit, 0)) || problem.Fleet.Zones.Forbidding(unit, besideMw) >= 0)
        {
            return Real.Huge;
        }

        int fuel = fuels.Burnt(unit, besideMw);
        curve.Unload();
        curve.Load(unit, fuel);
        curve.EvaluateSmooth(outputMw);
        double slope = curve.Amplitude == 0 ? curve.Slope : curve.Slope + curve.RippleSlope(besideMw);
        return fuels.Start[unit] + 1 < fuels.Start[unit + 1] && Jumps(unit, fuel, outputMw, slope) ? Real.Huge : slope;
    }

    private bool Jumps(int unit, int fuel, double outputMw, double slope)
    {
        double value = problem.Objective.UnitValue(unit, outputMw);
        return Real.Abs(problem.Objective.FuelValue(unit, fuel, outputMw) - value) > (10 * StepMw * Real.Abs(slope)) + (1e-11 * Real.Abs(value));
    }

    /// <summary>Whether a unit's reserve shrinks as it rises (1), or grows as it falls (-1).</summary>
    private bool TradesReserve(int unit, double outputMw, int side) =>
        side * (problem.UnitReserveMw(unit, outputMw) - problem.UnitReserveMw(unit, outputMw + (side * StepMw))) > 0.5 * StepMw;

    /// <summary>
    /// One unit rises and another falls as far, which keeps the reserve, and delivers the difference of their losses.
    /// Each round finds the pair that gains most at the price in hand, and takes that pair's price (Dinkelbach, 1967).
    /// </summary>
    private double CheapestExchange(double[] outputsMw, double[] lowMw, double[] highMw, double price)
    {
        for (int round = 0; round < MostExchanges; round++)
        {
            int riser = BestTrader(outputsMw, highMw, 1, price, out double riseSlope);
            int faller = BestTrader(outputsMw, lowMw, -1, price, out double fallSlope);
            double yield = riser < 0 || faller < 0 ? 0 : lossSlopes![faller] - lossSlopes[riser];
            if (yield < 1e-9 || (price * yield) - (riseSlope - fallSlope) <= NoiseShare * Real.Abs(riseSlope))
            {
                break;
            }

            price = (riseSlope - fallSlope) / yield;
        }

        return price;
    }

    /// <returns>The unit that gains most at the price by trading reserve on one side; -1 if none can.</returns>
    private int BestTrader(double[] outputsMw, double[] endsMw, int side, double price, out double bestSlope)
    {
        int best = -1;
        double bestGain = 0;
        bestSlope = 0;
        for (int unit = 0; unit < outputsMw.Length; unit++)
        {
            double slope = Slope(unit, outputsMw[unit], side, endsMw[unit]);
            double gain = side * ((price * (1 - lossSlopes![unit])) - slope);
            if (slope < Real.Huge && (best < 0 || gain > bestGain) && TradesReserve(unit, outputsMw[unit], side))
            {
                best = unit;
                bestGain = gain;
                bestSlope = slope;
            }
        }

        return best;
    }
}
