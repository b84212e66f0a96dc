using Basepoint.Model;
using Basepoint.Numerics;

namespace Basepoint.Horizon.DayPlan;

/// <summary>
/// An outlook with more load and less weather than is forecast, met by all that the sets and the grid can give. It tells what no saving
/// may give up: the charge that the load may need, and a set that would be missed during its rest. For most plants that is nothing.
/// </summary>
internal sealed class LeanDay(Outlook outlook)
{
    /// <summary>The charge is that for the start of this many intervals, which outlast a plan.</summary>
    public const int Intervals = 3;

    /// <summary>The load outgrows its forecast by this share in each hour: up to the second share, or the third while the forecast only repeats the present.</summary>
    private const double GrowthPerHour = 0.2;
    private const double MostGrowth = 0.2;
    private const double MostBlindGrowth = 1;

    /// <summary>The weather fades within hours to this share of its forecast.</summary>
    private const double LeastWeatherShare = 0.25;

    /// <summary>For each interval: what the load would lack without the batteries; negative for power to spare.</summary>
    private readonly float[] lacksMw = new float[outlook.Minutes.Length];

    /// <summary>How far that lies above the first interval's as forecast, but for the sets that rest.</summary>
    private readonly float[] risesMw = new float[outlook.Minutes.Length];

    /// <summary>Takes what the outlook now holds.</summary>
    /// <param name="knownMinutes">For how long the load's forecast is more than the guess that the present lasts.</param>
    public void Pose(double knownMinutes)
    {
        bool[] runs = outlook.Runs;
        int sources = outlook.AvailableMw.Length / lacksMw.Length;
        double fromMinutes = 0, presentMw = 0;
        for (int interval = 0; interval < outlook.Count; fromMinutes += outlook.Minutes[interval++])
        {
            double minutes = fromMinutes + (outlook.Minutes[interval] / 2);
            double weatherMw = 0, setsMw = 0, restingMw = 0;
            for (int at = interval * sources, end = at + sources; at < end; at++)
            {
                weatherMw += outlook.AvailableMw[at];
            }

            for (int unit = 0, at = interval * runs.Length; unit < runs.Length; unit++, at++)
            {
                double maxMw = (runs[unit] || outlook.MaySwitch[unit]) && outlook.UnitMaxMw[at] >= (float)outlook.Fleet.MinMw[unit] ? outlook.UnitMaxMw[at] : 0;
                setsMw += maxMw;
                restingMw += !runs[unit] && interval < 2 * Intervals && outlook.WaitMinutes(unit, false, outlook.StateMinutes[unit]) > minutes ? maxMw : 0;
            }

            double growth = Real.Min(GrowthPerHour * minutes / 60, minutes > knownMinutes ? MostBlindGrowth : MostGrowth);
            double leanMw = (outlook.LoadMw[interval] * (1 + growth)) - (weatherMw * (LeastWeatherShare + ((1 - LeastWeatherShare) * 60 / (60 + minutes)))) - setsMw;
            presentMw = interval == 0 ? outlook.LoadMw[0] - weatherMw - setsMw : presentMw;
            lacksMw[interval] = (float)(leanMw + restingMw - outlook.MaxImportMw);
            risesMw[interval] = (float)(leanMw - presentMw);
        }
    }

    /// <summary>The most by which load, weather and outages add to the present need within so long.</summary>
    public double RiseMw(double minutes)
    {
        double riseMw = 0;
        for (int interval = 0; interval < outlook.Count && minutes > 0; minutes -= outlook.Minutes[interval++])
        {
            riseMw = Real.Max(riseMw, risesMw[interval]);
        }

        return riseMw;
    }

    /// <summary>The share of each battery's range of charge that carries the day.</summary>
    public double NeededShare(Battery[] batteries)
    {
        double storeMwh = 0, chargeMw = 0, dischargeMw = 0, roundTrip = 1;
        foreach (Battery battery in batteries)
        {
            storeMwh += (battery.MaxSocShare - battery.MinSocShare) * battery.CapacityMwh * battery.DischargeEfficiency;
            chargeMw += battery.MaxChargeMw;
            dischargeMw += battery.MaxDischargeMw;
            roundTrip = Real.Min(roundTrip, battery.ChargeEfficiency * battery.DischargeEfficiency);
        }

        double neededMwh = 0, mostMwh = 0;
        for (int interval = outlook.Count - 1; interval >= 0; interval--)
        {
            double lackMw = Real.Clamp(lacksMw[interval], -chargeMw, dischargeMw);
            neededMwh = Real.Clamp(neededMwh + (outlook.Minutes[interval] / 60 * (lackMw > 0 ? lackMw : lackMw * roundTrip)), 0, storeMwh);
            mostMwh = interval < Intervals ? Real.Max(mostMwh, neededMwh) : 0;
        }

        return storeMwh > 0 ? mostMwh / storeMwh : 0;
    }
}
