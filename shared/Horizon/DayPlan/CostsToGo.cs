using System;
using Basepoint.Numerics;

namespace Basepoint.Horizon.DayPlan;

/// <summary>The table of the dynamic programme: the cost from each interval to the end, for each running set and level of charge.</summary>
internal sealed class CostsToGo(Outlook outlook, SetChoice sets, BatteryPool pool, int levels)
{
    /// <summary>The chance that an interval's weather is worse than forecast by its doubt, and the chance that it is so much better.</summary>
    private const double MissChance = 0.25;

    /// <summary>What a MWh that an empty store cannot give costs, as a multiple of the final worth.</summary>
    private const double OverdraftFactor = 1.25;

    /// <summary>At <see cref="Row"/> + level, with the set's starts already paid. It is <see cref="Real.Huge"/> for a set that is ruled out.</summary>
    public readonly float[] During = new float[outlook.Minutes.Length * sets.Masks.Length * levels];

    /// <summary>For each level: what <see cref="FindAfter"/> found.</summary>
    public readonly float[] After = new float[levels];

    /// <summary>What <see cref="After"/> would be if the forecast came true.</summary>
    private readonly float[] asForecast = new float[levels];

    public int Row(int interval, int set) => ((interval * sets.Count) + set) * levels;

    /// <summary>The cost to go once a set has run through an interval: the best next set's, with its starts.</summary>
    /// <returns>How many sets were compared.</returns>
    public int FindAfter(int interval, int set)
    {
        float[] after = After;
        float[] during = During;
        int count = pool.Levels;
        bool isLast = interval + 1 == outlook.Count;
        for (int level = 0; level < count; level++)
        {
            after[level] = (float)(isLast ? (pool.Place - level) * pool.StepMwh * outlook.FinalWorthPerMwh : Real.Huge);
        }

        int compared = 0;
        for (int next = 0, row = Row(interval + 1, 0); next < sets.Count && !isLast; next++, row += levels)
        {
            if (during[row] < (float)Real.Huge)
            {
                float starts = sets.SwitchCosts[(set * sets.Count) + next];
                for (int level = 0; level < count; level++)
                {
                    float value = starts + during[row + level];
                    if (value < after[level])
                    {
                        after[level] = value;
                    }
                }

                compared++;
            }
        }

        if (IsInDoubt(interval))
        {
            Blur(outlook.DoubtMwh[interval] / pool.StepMwh);
        }

        for (int level = 0; level < pool.NeededPlace; level++)
        {
            after[level] += (float)pool.LackCost(interval, level);
        }

        return compared;
    }

    public bool IsInDoubt(int interval) => outlook.DoubtMwh[interval] > 0 && pool.Levels > 1;

    /// <summary>
    /// Averages each level's cost with those of a fuller and an emptier store. A full one spills the gain, and an empty one buys the loss.
    /// The plan then keeps away from both ends, and does not count on a charge that would only just spare a start.
    /// </summary>
    private void Blur(double doubtLevels)
    {
        int top = pool.Levels - 1;
        Array.Copy(After, asForecast, top + 1);

        // A doubt of less than a level is a rarer miss of a whole one, with the same variance.
        double chance = MissChance * Real.Min(1, doubtLevels * doubtLevels);
        double miss = Real.Clamp(doubtLevels, 1, top);
        double overdraftPerLevel = OverdraftFactor * outlook.FinalWorthPerMwh * pool.StepMwh;
        for (int level = 0; level <= top; level++)
        {
            double emptier = level < miss ? asForecast[0] + ((miss - level) * overdraftPerLevel) : SetMoves.Between(asForecast, 0, level - miss);
            double fuller = level + miss > top ? asForecast[top] : SetMoves.Between(asForecast, 0, level + miss);
            After[level] += (float)(chance * (emptier + fuller - (2.0 * asForecast[level])));
        }
    }
}
