using Basepoint.Numerics;

namespace Basepoint.Horizon.DayPlan;

/// <summary>The table of the dynamic programme: the cost from each interval to the end, for each running set and level of charge.</summary>
internal sealed class CostsToGo(Outlook outlook, SetChoice sets, BatteryPool pool, int levels)
{
    /// <summary>At <see cref="Row"/> + level, with the set's starts already paid. It is <see cref="Real.Huge"/> for a set that is ruled out.</summary>
    public readonly float[] During = new float[outlook.Minutes.Length * sets.Masks.Length * levels];

    /// <summary>For each level: what <see cref="FindAfter"/> found.</summary>
    public readonly float[] After = new float[levels];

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

        for (int level = 0; level < pool.NeededPlace; level++)
        {
            after[level] += (float)pool.LackCost(interval, level);
        }

        return compared;
    }
}
