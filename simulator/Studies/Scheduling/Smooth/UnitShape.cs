using Basepoint.Model;

namespace Basepoint.Studies.Scheduling.Smooth;

/// <summary>A convex stand-in for one unit's objective in one interval: a parabola about an output, with corners where its slope rises.</summary>
internal readonly record struct UnitShape(double LowMw, double HighMw, double AtMw, double Slope, double Curvature, (double Mw, double Rise)[] Corners)
{
    private const int Samples = 12;
    private const double NearMw = 1e-6;

    /// <summary>The lower convex hull over the unit's whole range, through its corners and some outputs between.</summary>
    public static UnitShape Hull(ScheduleProblem problem, Objective objective, int unit)
    {
        (double minMw, double maxMw) = (problem.Fleet.MinMw[unit], problem.Fleet.MaxMw[unit]);
        List<(double Mw, double Value)> hull = [];
        double SlopeTo(int index, double mw, double value) => (value - hull[index].Value) / (mw - hull[index].Mw);
        foreach (double mw in Enumerable.Range(1, Samples - 1).Select(part => minMw + ((maxMw - minMw) * part / Samples)).Concat(problem.Corners[unit]).Order())
        {
            double value = objective.UnitValue(unit, mw);
            if (hull.Count == 0 || mw - hull[^1].Mw > NearMw)
            {
                while (hull.Count > 1 && SlopeTo(hull.Count - 1, mw, value) is var slope && slope - SlopeTo(hull.Count - 2, hull[^1].Mw, hull[^1].Value) <= 1e-9 * Math.Abs(slope))
                {
                    hull.RemoveAt(hull.Count - 1);
                }

                hull.Add((mw, value));
            }
        }

        double[] slopes = [.. hull.Skip(1).Select((point, index) => SlopeTo(index, point.Mw, point.Value))];
        return new UnitShape(minMw, maxMw, minMw, slopes.FirstOrDefault(), 0, [.. slopes.Skip(1).Select((slope, index) => (hull[index + 1].Mw, slope - slopes[index]))]);
    }

    /// <summary>The curve near an output, as far as the next corner each way. On a corner, a side that starts with a jump or bends down is closed.</summary>
    public static UnitShape Near(ScheduleProblem problem, Objective objective, int unit, double mw)
    {
        (double lowMw, double highMw) = BetweenZones(problem.Fleet, unit, mw);
        if (problem.IsSmooth(unit))
        {
            return new UnitShape(lowMw, highMw, mw, 0, 0, []);
        }

        double[] corners = problem.Corners[unit];
        lowMw = Math.Max(lowMw, corners.LastOrDefault(corner => corner < mw - NearMw, mw));
        highMw = Math.Min(highMw, corners.FirstOrDefault(corner => corner > mw + NearMw, mw));
        (double Slope, double Curvature)? below = Side(objective, unit, mw, lowMw), above = Side(objective, unit, mw, highMw);
        if (below is { } left && above is { } right && right.Slope >= left.Slope - (1e-4 * Math.Abs(left.Slope)))
        {
            double rise = right.Slope - left.Slope;
            return new UnitShape(lowMw, highMw, mw, left.Slope, Math.Max(left.Curvature, right.Curvature), rise > 1e-6 * Math.Abs(left.Slope) ? [(mw, rise)] : []);
        }

        return above is { } up ? new UnitShape(mw, highMw, mw, up.Slope, up.Curvature, [])
            : below is { } down ? new UnitShape(lowMw, mw, mw, down.Slope, down.Curvature, [])
            : new UnitShape(mw, mw, mw, 0, 0, []);
    }

    private static (double LowMw, double HighMw) BetweenZones(Fleet fleet, int unit, double mw)
    {
        Zones zones = fleet.Zones;
        double lowMw = zones.ToMw[zones.Start[unit]..zones.Start[unit + 1]].LastOrDefault(edge => edge <= mw, fleet.MinMw[unit]);
        return (lowMw, zones.CeilingMw(unit, mw, fleet.MaxMw[unit]));
    }

    /// <summary>The slope and curvature on the way to an end, from a parabola through three outputs; null if there is no room, or a jump.</summary>
    private static (double Slope, double Curvature)? Side(Objective objective, int unit, double mw, double endMw)
    {
        double stepMw = (endMw - mw) / 1000;
        if (Math.Abs(stepMw) < NearMw)
        {
            return null;
        }

        (double one, double two, double three) = (objective.UnitValue(unit, mw + stepMw), objective.UnitValue(unit, mw + (2 * stepMw)), objective.UnitValue(unit, mw + (3 * stepMw)));
        double bend = one - (2 * two) + three;
        bool jumps = Math.Abs((3 * (one - two)) + three - objective.UnitValue(unit, mw)) > (0.01 * Math.Abs(two - one)) + (1e-9 * Math.Abs(one));
        return jumps ? null : ((two - one - (1.5 * bend)) / stepMw, Math.Max(0, bend / (stepMw * stepMw)));
    }
}
