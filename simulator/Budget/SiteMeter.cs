using Basepoint.Budget.Bench;
using Basepoint.Budget.Metering;
using Basepoint.Control.Jobs;
using Basepoint.Formats;
using Basepoint.Horizon.Forecasts;
using Basepoint.Horizon.Live;
using Basepoint.Model;

namespace Basepoint.Budget;

/// <summary>Counts the cycles and the day's plans of a hybrid plant, through steps of load and weather that start and stop its sets.</summary>
internal static class SiteMeter
{
    private const int CyclesPerSpell = 150;

    /// <summary>The load as a share of the usual one, and the share of the renewables that is available.</summary>
    private static readonly (double Load, double Weather)[] Spells = [(1, 0.2), (1.5, 0), (0.6, 0.8), (1.1, 0.4)];

    /// <summary>Where a case gives none, half of what its units or its grid can supply.</summary>
    public static double UsualLoadMw(Fleet fleet) => fleet.UnitCount > 0 ? fleet.MaxMw.Sum() / 2 : (fleet.Grid?.MaxImportMw ?? fleet.SizeMw(0, fleet.ResourceCount)) / 2;

    /// <summary>It runs inside the metered core.</summary>
    public static LoopBudget Metered(BudgetRequest request)
    {
        var site = new BenchSite(CaseReader.Read(request.Case), "solver = " + request.Solver);
        SiteHorizon horizon = site.Plant.Controller.Site!.Horizon;
        TeachDay(horizon.Forecaster, site.Plant.Controller.Fleet, request.DemandMw);
        site.Start(request.DemandMw);
        Count worst = new(0, []);
        Count worstPlan = worst;
        foreach ((double load, double weather) in Spells)
        {
            site.WeatherShare = weather;
            for (int cycle = 0; cycle < CyclesPerSpell; cycle++)
            {
                double loadMw = request.DemandMw * load * (1 + (0.03 * Math.Sin(cycle / 6.0)));
                worst = Dearer(worst, Tally.Measure(() => site.Cycle(loadMw)));
                site.Obey();
            }

            worstPlan = Dearer(worstPlan, Tally.Measure(() => PlanAnew(horizon, site.Plant.Controller.Fleet)));
        }

        return new LoopBudget(worst, null, DeviceHeap.Kept(site.Plant.Controller), site.Plant.Link.LargestBytes) { Horizon = worstPlan };
    }

    private static Count Dearer(Count one, Count other) => other.Instructions > one.Instructions ? other : one;

    private static void PlanAnew(SiteHorizon horizon, Fleet fleet)
    {
        var allowance = new Allowance(0, fleet);
        horizon.NoteNewForecast();
        do
        {
            horizon.Work(allowance);
        }
        while (horizon.Plan is { IsPlanning: true });
    }

    /// <summary>A controller that has seen a day has more to work out than a new one.</summary>
    private static void TeachDay(Forecaster forecaster, Fleet fleet, double loadMw)
    {
        for (int power = 0; power < forecaster.Usual.Length; power++)
        {
            for (int hour = 0; hour < UsualDay.Hours; hour++)
            {
                double noon = -Math.Cos(2 * Math.PI * hour / UsualDay.Hours);
                forecaster.Usual[power].MeanMw[hour] = (float)(power == 0 ? loadMw * (1 + (0.2 * noon)) : 0.5 * fleet.Renewables[power - 1].MaxMw * Math.Max(0, noon));
                forecaster.Usual[power].Days[hour] = 1;
            }
        }
    }
}
