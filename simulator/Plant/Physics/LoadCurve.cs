using Basepoint.Model;

namespace Basepoint.Plant.Physics;

/// <summary>The load at each full hour from midnight, joined by straight lines. After the last hour it starts again.</summary>
internal sealed class LoadCurve(IReadOnlyList<double> hourlyMw)
{
    /// <summary>The share of the fleet's ramp that the steepest hour may take. Units at a limit or crossing a zone cannot help.</summary>
    private const double RampShare = 0.25;

    /// <summary>A working day, from 0 at night to 1 at the evening peak.</summary>
    private static readonly double[] DayShape =
        [0.2, 0.1, 0.03, 0, 0.02, 0.12, 0.3, 0.48, 0.64, 0.74, 0.8, 0.82, 0.8, 0.76, 0.74, 0.76, 0.84, 0.94, 1, 0.96, 0.84, 0.68, 0.5, 0.33];

    /// <summary>A day that this fleet can follow. It peaks at the case's demand, if that leaves the units room to move.</summary>
    public static LoadCurve WithinReachOf(Fleet fleet)
    {
        if (!fleet.HasOnlyUnits)
        {
            double firmMw = fleet.MaxMw.Sum() + (fleet.Grid?.MaxImportMw ?? 0);
            double highestMw = fleet.HasDemand ? fleet.DemandMw : firmMw > 0 ? 0.6 * firmMw : 0.2 * fleet.Renewables.Sum(renewable => renewable.MaxMw);
            return new LoadCurve([.. DayShape.Select(shape => highestMw * (0.6 + (0.4 * shape)))]);
        }

        var station = new Station(fleet, lagS: 0);
        double leastMw = station.NetMw(fleet.MinMw);
        double spanMw = Math.Max(0, station.NetMw(fleet.MaxMw) - fleet.ReserveMw - leastMw);
        double peakMw = new Band(leastMw + (0.4 * spanMw), leastMw + (0.85 * spanMw)).Clamp(fleet.HasDemand ? fleet.DemandMw : double.MaxValue);

        // One quick unit cannot carry the day for slow ones: it counts for its own range only.
        double rampMwPerH = station.Units.Sum(unit => Math.Min(3600 * Math.Min(unit.RampUpMwPerS, unit.RampDownMwPerS), unit.RatedMw - unit.MinMw));
        double steepestPerH = DayShape.Zip(DayShape.Skip(1), (from, to) => Math.Abs(to - from)).Max();
        double depthMw = Math.Min(peakMw - leastMw - (0.2 * spanMw), Math.Min(0.4 * Math.Abs(peakMw), RampShare * rampMwPerH / steepestPerH));
        return new LoadCurve([.. DayShape.Select(shape => peakMw - (depthMw * (1 - shape)))]);
    }

    public double AtMw(double seconds)
    {
        double hours = seconds / 3600;
        int hour = (int)hours;
        return double.Lerp(hourlyMw[hour % hourlyMw.Count], hourlyMw[(hour + 1) % hourlyMw.Count], hours - hour);
    }
}
