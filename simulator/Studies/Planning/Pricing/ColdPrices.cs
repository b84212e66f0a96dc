using Basepoint.Studies.Planning.Modelling;

namespace Basepoint.Studies.Planning.Pricing;

/// <summary>
/// Tells a search that forgets how long a unit has rested about its cold starts. A start pays a share of the cold premium, which depends on its
/// interval. A stop is refunded the highest share that a warm start after it could pay, so no timetable pays more than it truly does.
/// </summary>
internal sealed class ColdPrices
{
    private const int Rounds = 100;

    /// <summary>A timetable that is dearer by this share of a cold start is taken e times less often.</summary>
    private const double Spread = 0.03;

    private readonly UnitRules unit;
    private readonly int count;
    private readonly double[] surcharges;
    private readonly double[] refunds;

    /// <summary>Finds the shares by the method of Frank and Wolfe, against a unit that takes each timetable the more often the cheaper it is.</summary>
    /// <param name="unit">One whose cold start is the dearer.</param>
    /// <param name="runningCosts">What running costs it in each interval, less what that is worth.</param>
    /// <param name="mustStop">Ends the rounds early. The prices are valid after each.</param>
    public ColdPrices(UnitRules unit, double[] runningCosts, Func<bool> mustStop)
    {
        (this.unit, count) = (unit, runningCosts.Length);
        (surcharges, refunds) = (new double[count], new double[count]);
        for (int round = 0; round < Rounds && !mustStop(); round++)
        {
            (double[] starts, double[] stops) = SwitchChances(runningCosts);
            bool[] isCharged = BestToCharge(starts, stops);
            for (int at = 0; at < count; at++)
            {
                surcharges[at] += ((isCharged[at] ? unit.ColdCost - unit.WarmCost : 0) - surcharges[at]) * 2 / (round + 2);
            }

            for (int at = 0; at < count; at++)
            {
                refunds[at] = 0;
                for (int start = at + unit.FirstRestart; start < Math.Min(count, at + unit.WarmIntervals); start++)
                {
                    refunds[at] = Math.Max(refunds[at], surcharges[start]);
                }
            }
        }
    }

    /// <summary>On top of <see cref="UnitRules.LeastStartCost"/>.</summary>
    public double SwitchPrice(int at, bool starts) => starts ? surcharges[at] : -refunds[at];

    /// <summary>The chance of a start and of a stop in each interval, if a timetable's chance falls exponentially with its cost.</summary>
    private (double[] Starts, double[] Stops) SwitchChances(double[] runningCosts)
    {
        double spread = Spread * unit.ColdCost;
        (double[] starts, double[] stops) = (new double[count], new double[count]);

        // Backward: how much more it costs to come into the next interval running than resting.
        for ((int at, double ahead) = (count - 1, 0); at >= 0; at--)
        {
            double running = !unit.CanRun(at) ? 1e3 : unit.MustRun(at) ? -1e3 : ahead + (runningCosts[at] / spread);
            (double starting, double stopping) = ((unit.LeastStartCost(at) + surcharges[at]) / spread, -refunds[at] / spread);
            (starts[at], stops[at]) = (1 / (1 + Math.Exp(running + starting)), 1 / (1 + Math.Exp(stopping - running)));
            ahead = SoftMin(running, stopping) - SoftMin(0, running + starting);
        }

        for ((int at, double runs) = (0, unit.First.IsOn ? 1 : 0); at < count; at++)
        {
            (starts[at], stops[at]) = ((1 - runs) * starts[at], runs * stops[at]);
            runs += starts[at] - stops[at];
        }

        return (starts, stops);

        static double SoftMin(double a, double b) => Math.Min(a, b) - Math.Log(1 + Math.Exp(-Math.Abs(a - b)));
    }

    /// <summary>The intervals in which to charge the whole premium, so that the starts pay the most beyond what the stops are refunded.</summary>
    private bool[] BestToCharge(double[] starts, double[] stops)
    {
        // The best gain with each interval as the last that is charged, and the one that is charged before it.
        (double[] gains, int[] before) = (new double[count], new int[count]);
        (int longAgo, int best) = (-1, -1);
        int span = unit.WarmIntervals - unit.FirstRestart;
        for (int at = 0; at < count; at++)
        {
            longAgo = at >= span && gains[at - span] > Gain(longAgo) ? at - span : longAgo;
            (gains[at], before[at]) = (double.NegativeInfinity, -1);
            double refunded = 0;
            for (int back = 1; back <= span && (unit.First.IsOn || at >= unit.First.Fresh); back++)
            {
                // Each stop is refunded once, so only those count that the earlier interval did not reach.
                refunded += at - unit.FirstRestart - back + 1 is >= 0 and var stop ? stops[stop] : 0;
                int earlier = back == span ? longAgo : Math.Max(-1, at - back);
                double gain = Gain(earlier) + starts[at] - refunded;
                (gains[at], before[at]) = gain > gains[at] ? (gain, earlier) : (gains[at], before[at]);
            }

            best = gains[at] > Gain(best) ? at : best;
        }

        bool[] isCharged = new bool[count];
        for (; best >= 0; best = before[best])
        {
            isCharged[best] = true;
        }

        return isCharged;

        double Gain(int at) => at < 0 ? 0 : gains[at];
    }
}
