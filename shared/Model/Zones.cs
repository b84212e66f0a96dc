namespace Basepoint.Model;

/// <summary>The prohibited zones of all units: open intervals, so a unit may run on either edge.</summary>
/// <param name="start">Unit i has zones start[i] up to start[i + 1], ascending and without overlap.</param>
/// <param name="fromMw">Each zone's lower edge.</param>
/// <param name="toMw">Each zone's upper edge, above the lower.</param>
internal sealed class Zones(int[] start, double[] fromMw, double[] toMw)
{
    /// <summary>An output this near the upper edge has passed the zone.</summary>
    private const double EdgeMw = 1e-6;

    public readonly int[] Start = start;
    public readonly double[] FromMw = fromMw;
    public readonly double[] ToMw = toMw;

    /// <summary>While a fleet is built, gives its latest unit a zone. Zones that overlap merge; those that only touch keep their shared edge.</summary>
    public void Add(int unit, double fromMw, double toMw)
    {
        int kept = Start[unit];
        for (int zone = kept, end = Start[unit + 1]; zone < end; zone++)
        {
            if (FromMw[zone] < toMw && ToMw[zone] > fromMw)
            {
                fromMw = FromMw[zone] < fromMw ? FromMw[zone] : fromMw;
                toMw = ToMw[zone] > toMw ? ToMw[zone] : toMw;
            }
            else
            {
                FromMw[kept] = FromMw[zone];
                ToMw[kept++] = ToMw[zone];
            }
        }

        Start[unit + 1] = kept + 1;
        for (; kept > Start[unit] && FromMw[kept - 1] > fromMw; kept--)
        {
            FromMw[kept] = FromMw[kept - 1];
            ToMw[kept] = ToMw[kept - 1];
        }

        FromMw[kept] = fromMw;
        ToMw[kept] = toMw;
    }

    /// <summary>The zone that the output is strictly inside, or -1.</summary>
    public int Forbidding(int unit, double outputMw)
    {
        for (int zone = Start[unit], end = Start[unit + 1]; zone < end; zone++)
        {
            if (outputMw < ToMw[zone])
            {
                return outputMw > FromMw[zone] ? zone : -1;
            }
        }

        return -1;
    }

    /// <summary>Moves each end of a range that lies in a zone inward, to that zone's edge.</summary>
    /// <returns>False if no output in the range is allowed.</returns>
    public bool Trim(int unit, ref double lowMw, ref double highMw)
    {
        for (int zone = Start[unit], end = Start[unit + 1]; zone < end; zone++)
        {
            double belowMw = FromMw[zone];
            double aboveMw = ToMw[zone];
            if (lowMw > belowMw && lowMw < aboveMw)
            {
                lowMw = aboveMw;
            }

            if (highMw > belowMw && highMw < aboveMw)
            {
                highMw = belowMw;
            }
        }

        return lowMw <= highMw;
    }

    /// <summary>The upper edge of the last zone below the output, or <paramref name="minMw"/> if that is higher.</summary>
    public double FloorMw(int unit, double outputMw, double minMw)
    {
        for (int zone = Start[unit], end = Start[unit + 1]; zone < end && ToMw[zone] <= outputMw; zone++)
        {
            minMw = ToMw[zone] > minMw ? ToMw[zone] : minMw;
        }

        return minMw;
    }

    /// <summary>The lower edge of the next zone above the output, or <paramref name="maxMw"/> if that is lower.</summary>
    public double CeilingMw(int unit, double outputMw, double maxMw)
    {
        for (int zone = Start[unit], end = Start[unit + 1]; zone < end; zone++)
        {
            if (outputMw < ToMw[zone] - EdgeMw)
            {
                return FromMw[zone] < maxMw ? FromMw[zone] : maxMw;
            }
        }

        return maxMw;
    }
}
