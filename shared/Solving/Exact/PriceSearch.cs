using Basepoint.Numerics;

namespace Basepoint.Solving.Exact;

/// <summary>
/// Finds the price at which the units' own responses deliver a target. Delivery rises with the price, so the search keeps a bracket,
/// and a unit that answers alike at both ends of it is not asked again.
/// </summary>
internal sealed class PriceSearch(Pieces pieces, UnitResponse response, LossModel? losses, Scratch scratch)
{
    public const int AmpleTrials = 80;

    /// <summary>Enough for Newton's method. A jump is then placed only roughly, which weakens the bound a little at a node that is split anyway.</summary>
    public const int FewTrials = 5;

    /// <summary>The fewest that still leave a better price for the next search.</summary>
    public const int LeastTrials = 3;

    /// <summary>The answer, until the step ends. During a search, the responses at the bracket's cheap end.</summary>
    public readonly double[] OutputsMw = scratch.KeptMw;

    /// <summary>Free for others to use between searches.</summary>
    public readonly double[] TrialMw = scratch.TrialMw;
    public readonly double[] TrialCost = new double[pieces.First.Length];

    /// <summary>The answer, and the first trial of the next search. Real.Huge when there is none yet.</summary>
    public double Price = Real.Huge;

    /// <summary>The target less the nearest that the units can deliver; 0 if that is within tolerance.</summary>
    public double MissMw;

    /// <summary>The answer's cost, with the pull and the reserve's price, and with <see cref="Straddler"/> on the straight line between its responses.</summary>
    public double Cost;

    /// <summary>The one unit that the answer leaves between two responses, or -1.</summary>
    public int Straddler;
    public double StraddleFromMw;
    public double StraddleToMw;

    private readonly double[] dearMw = scratch.Values;
    private readonly short[] open = scratch.Units;
    private int openCount;

    // Sums over the settled units, and over all units at the bracket's two ends and at the last trial.
    private double settledMw;
    private double settledCost;
    private double cheapTotalMw;
    private double cheapCost;
    private double dearTotalMw;
    private double dearCost;
    private double trialTotalMw;
    private double trialMwPerPrice;

    /// <param name="mostInstructions">Past these the search may end early.</param>
    /// <returns>False if it ended for that reason.</returns>
    public bool Solve(double targetMw, int mostTrials, int mostInstructions)
    {
        BracketByCorners();
        Straddler = -1;
        double reachedMw = Real.Clamp(targetMw, cheapTotalMw, dearTotalMw);
        MissMw = Real.Abs(targetMw - reachedMw) > DispatchProblem.ToleranceMw ? targetMw - reachedMw : 0;
        double noiseMw = 1e-11 + (4e-15 * Real.Abs(reachedMw));
        bool isWhole = MissMw != 0 || dearTotalMw - cheapTotalMw <= noiseMw || Narrow(reachedMw, noiseMw, mostTrials, mostInstructions);
        Price = Price == Real.Huge ? 0 : Price;
        Fill(reachedMw, noiseMw);
        return isWhole;
    }

    /// <summary>The lowest and highest outputs are the responses to endlessly low and high prices.</summary>
    private void BracketByCorners()
    {
        Pieces table = pieces;
        double lowTotalMw = 0, lowTotalCost = 0, highTotalMw = 0, highTotalCost = 0;
        bool plain = losses == null && response.ReservePrice == 0;
        int count = 0;
        settledMw = settledCost = 0;
        for (int unit = 0; unit < open.Length; unit++)
        {
            int first = table.First[unit];
            int last = table.Last[unit];
            double lowMw = table.LowMw[first];
            double highMw = table.HighMw[last];
            double lowCost, highCost;
            double yield = 1;
            if (plain)
            {
                lowCost = table.Value[first];
                highCost = table.Value[last] + (table.Chord[last] * (highMw - table.LowMw[last]));
            }
            else
            {
                yield = losses == null ? 1 : losses.PullTowardAnchor(unit, response);
                response.PricePiece(first, 0);
                lowCost = response.Value;
                response.PricePiece(last, 0);
                highCost = response.Value + (response.Chord * (highMw - table.LowMw[last]));
                if (yield < 0)
                {
                    // More output from this unit delivers less, so its corners trade places.
                    lowMw = highMw;
                    highMw = table.LowMw[first];
                    double costAtLow = lowCost;
                    lowCost = highCost;
                    highCost = costAtLow;
                }
            }

            OutputsMw[unit] = lowMw;
            dearMw[unit] = highMw;
            lowTotalMw += yield * lowMw;
            lowTotalCost += lowCost;
            highTotalMw += yield * highMw;
            highTotalCost += highCost;
            if (lowMw == highMw)
            {
                settledMw += yield * lowMw;
                settledCost += lowCost;
            }
            else
            {
                open[count++] = (short)unit;
            }
        }

        openCount = count;
        cheapTotalMw = lowTotalMw;
        cheapCost = lowTotalCost;
        dearTotalMw = highTotalMw;
        dearCost = highTotalCost;
        table.Instructions += open.Length * (plain ? InstructionCosts.BracketPerUnit : InstructionCosts.BracketPerPulledUnit);
    }

    /// <summary>Newton's step while it pays. Otherwise the price at which both ends are equally good, which lands exactly on a lone jump.</summary>
    private bool Narrow(double targetMw, double noiseMw, int mostTrials, int mostInstructions)
    {
        int startInstructions = pieces.Instructions;
        double cheapPrice = -Real.Huge, dearPrice = Real.Huge;
        double bestDual = -double.MaxValue;
        double lastMissMw = Real.Huge;
        double price = Price < Real.Huge ? Price : (dearCost - cheapCost) / (dearTotalMw - cheapTotalMw);
        for (int trial = 0; trial < mostTrials; trial++)
        {
            double cost = AskOpenUnits(price);
            double missMw = targetMw - trialTotalMw;
            double dual = cost + (price * missMw);
            bool hit = missMw <= noiseMw && missMw >= -noiseMw;
            if (dual >= bestDual || hit)
            {
                bestDual = dual;
                Price = price;
            }

            if (missMw > 0)
            {
                cheapPrice = price;
                cheapTotalMw = trialTotalMw;
                cheapCost = cost;
                MoveBracketEnd(OutputsMw, dearMw);
            }
            else
            {
                dearPrice = price;
                dearTotalMw = trialTotalMw;
                dearCost = cost;
                MoveBracketEnd(dearMw, OutputsMw);
            }

            if (hit || dearTotalMw - cheapTotalMw <= noiseMw)
            {
                return true;
            }

            bool newtonPays = trialMwPerPrice > 0 && Real.Abs(missMw) < 0.5 * lastMissMw;
            lastMissMw = Real.Abs(missMw);
            price = newtonPays ? price + (missMw / trialMwPerPrice) : cheapPrice;
            if (price <= cheapPrice || price >= dearPrice)
            {
                price = (dearCost - cheapCost) / (dearTotalMw - cheapTotalMw);
                double mostDual = cheapCost + (price * (targetMw - cheapTotalMw));
                if (mostDual - bestDual <= 1e-14 * (Real.Abs(cost) + Real.Abs(Price * targetMw)) || price <= cheapPrice || price >= dearPrice)
                {
                    return true;
                }

                lastMissMw = Real.Huge;
            }

            // Newton's method can go on from here in the next search. Placing a jump needs the bracket, and so has more room.
            if (trial + 1 >= LeastTrials && (pieces.Instructions - startInstructions) / (lastMissMw < Real.Huge ? 1 : 3) > mostInstructions)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Asks the open units for their responses, and returns the cost of all units.</summary>
    private double AskOpenUnits(double price)
    {
        UnitResponse unitResponse = response;
        double totalMw = settledMw, totalCost = settledCost, mwPerPrice = 0;
        for (int at = 0, count = openCount; at < count; at++)
        {
            int unit = open[at];
            double yield = losses == null ? 1 : losses.PullTowardAnchor(unit, unitResponse);
            double least = unitResponse.Least(unit, price * yield);
            double deliveredMw = yield * (TrialMw[unit] = unitResponse.OutputMw);
            totalCost += TrialCost[unit] = least + (price * deliveredMw);
            totalMw += deliveredMw;
            mwPerPrice += yield * yield * unitResponse.MwPerPrice;
        }

        trialTotalMw = totalMw;
        trialMwPerPrice = mwPerPrice;
        pieces.Instructions += InstructionCosts.TryPrice + (openCount * InstructionCosts.TryPricePerUnit);
        return totalCost;
    }

    /// <summary>Makes the trial one end of the bracket, and settles the units that answer alike at the other.</summary>
    private void MoveBracketEnd(double[] endMw, double[] otherEndMw)
    {
        int kept = 0;
        for (int at = 0, count = openCount; at < count; at++)
        {
            int unit = open[at];
            double outputMw = endMw[unit] = TrialMw[unit];
            if (outputMw == otherEndMw[unit])
            {
                settledMw += losses == null ? outputMw : losses.Yield[unit] * outputMw;
                settledCost += TrialCost[unit];
            }
            else
            {
                open[kept++] = (short)unit;
            }
        }

        openCount = kept;
    }

    /// <summary>Moves the open units to the dear end one after another, so that only one is left part of the way.</summary>
    private void Fill(double targetMw, double noiseMw)
    {
        double neededMw = targetMw - cheapTotalMw;
        double spanMw = dearTotalMw - cheapTotalMw;
        bool all = spanMw - neededMw <= noiseMw && neededMw > 0.5 * spanMw;
        Cost = spanMw > 0 ? cheapCost + ((dearCost - cheapCost) * neededMw / spanMw) : cheapCost;
        for (int at = 0; at < openCount && (all || neededMw > noiseMw); at++)
        {
            int unit = open[at];
            double stepMw = dearMw[unit] - OutputsMw[unit];
            double addsMw = losses == null ? stepMw : losses.Yield[unit] * stepMw;
            if (all || addsMw <= neededMw + noiseMw)
            {
                OutputsMw[unit] = dearMw[unit];
            }
            else
            {
                Straddler = unit;
                StraddleFromMw = OutputsMw[unit];
                StraddleToMw = dearMw[unit];
                OutputsMw[unit] += stepMw * neededMw / addsMw;
            }

            neededMw -= addsMw;
        }
    }
}
