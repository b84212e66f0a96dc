using Basepoint.Formats;
using Basepoint.Horizon.DayPlan;

namespace Basepoint.Tests.Planning.Rig;

/// <summary>Runs a profile with the board's planner and a true forecast: a new plan in each interval, of which the first is carried out.</summary>
internal static class RollingPlans
{
    /// <summary>Fills an outlook with a profile's rows from one on.</summary>
    public static void Look(Outlook outlook, PaperPlant plant, int from)
    {
        outlook.Count = Math.Min(outlook.Minutes.Length, plant.Rows.Length - from);
        for (int at = 0; at < outlook.Count; at++)
        {
            PaperRow row = plant.Rows[from + at];
            (outlook.Minutes[at], outlook.LoadMw[at]) = ((float)plant.IntervalMinutes, (float)row.LoadMw);
            Put(outlook.AvailableMw, row.AvailableMw);
            Put(outlook.UnitMaxMw, row.MaxMw ?? []);
            Put(outlook.CostFactor, row.CostFactor ?? []);
            Put(outlook.ImportPrice, plant.Grid is null ? [] : [row.ImportPrice]);
            Put(outlook.ExportPrice, plant.Grid is null ? [] : [row.ExportPrice]);

            void Put(float[] series, double[] values) => Array.ConvertAll(values, value => (float)value).CopyTo(series, at * values.Length);
        }
    }

    /// <returns>The outputs, and their cost less the worth of the charge that they gain.</returns>
    public static (double[][] OutputsMw, double Cost) Run(PaperPlant plant, int intervals, int levels, int sets, double worthPerMwh)
    {
        var outlook = new Outlook(CaseReader.Read(plant.ToCase()), intervals) { FinalWorthPerMwh = worthPerMwh };
        var planner = new DayPlanner(outlook, levels, sets);
        (CoarsePlan plan, double firstMwh, double[][] outputsMw) = (planner.NewPlan(), outlook.StoredMwh.Sum(), new double[plant.Rows.Length][]);
        for (int at = 0; at < outputsMw.Length; at++)
        {
            Look(outlook, plant, at);
            planner.Restart(plan);
            planner.Advance(int.MaxValue);
            double[] mw = outputsMw[at] = [.. plan.OutputsMw[..outlook.Fleet.ResourceCount].Select(value => (double)value)];
            for (int unit = 0; unit < outlook.Runs.Length; unit++)
            {
                outlook.StateMinutes[unit] = plant.IntervalMinutes + (plan.Runs(0, unit) == outlook.Runs[unit] ? outlook.StateMinutes[unit] : 0);
                outlook.Runs[unit] = plan.Runs(0, unit) || !plant.Units[unit].MayStop;
                outlook.RunHours[unit] += plan.Runs(0, unit) ? plant.IntervalMinutes / 60 : 0;
                mw[unit] = plan.Runs(0, unit) ? Math.Clamp(mw[unit], Math.Max(1e-9, plant.Units[unit].MinMw), plant.Units[unit].MaxMw) : 0;
            }

            for (int battery = 0; battery < outlook.StoredMwh.Length; battery++)
            {
                outlook.StoredMwh[battery] = outlook.Fleet.Batteries[battery].StoredAfterMwh(outlook.StoredMwh[battery], mw[outlook.Runs.Length + battery], plant.IntervalMinutes / 60);
            }

            outlook.PeakMw = plant.Grid is null ? 0 : Math.Max(outlook.PeakMw, mw[^1]);
        }

        return (outputsMw, new PlanReferee(plant).Judge(outputsMw).Verdict.Value - (worthPerMwh * (outlook.StoredMwh.Sum() - firstMwh)));
    }
}
