using Basepoint.Studies.Planning.Dispatching;
using Basepoint.Studies.Planning.Modelling;
using Basepoint.Studies.Planning.Pricing;
using Basepoint.Studies.Planning.Stepping;

namespace Basepoint.Studies.Planning.Searching;

/// <summary>A quick plan that leaves the batteries idle: each unit in turn, cheapest first, runs wherever the others leave something lacking.</summary>
internal sealed class PriorityList(Site site)
{
    private readonly double firmMw = site.Stores.Sum(store => store.FirmMw(store.FirstMwh));
    private readonly double lossShare = Math.Clamp(site.Fleet.LossMw(site.Fleet.MaxMw) / Math.Max(1e-9, site.Fleet.MaxMw.Sum()), 0, 0.5);
    private readonly UnitTimetable timetable = new(site.Count);

    /// <summary>Whether some interval lacks power or reserve even with every unit running and every battery full.</summary>
    public static bool IsHopeless(Site site) => site.Fleet.Losses is null && Enumerable.Range(0, site.Count).Any(at =>
    {
        Team all = site.Units.Where(unit => unit.CanRun(at)).Aggregate(Team.Nobody, (team, unit) => With(team, unit, at));
        var needs = new ReserveNeeds(site, at, site.LoadMw(at), null);

        // One more unit never makes the cover worse, but with none there is nothing to cover.
        double firmMw = needs.FirmMw(site.LeastRunning == 0 ? all with { Count = 0 } : all, needs.CurtailableMw);
        return all.Count < site.LeastRunning || firmMw > site.Stores.Sum(store => store.FirmMw(store.HighestMwh)) + Candidate.Tolerance;
    });

    /// <param name="market">Timetables and prices to begin from; null to begin with all units at rest.</param>
    public Outline Draw(Market? market = null)
    {
        bool[][] runs = [.. site.Units.Select(unit => market?.Runs[unit.Index].ToArray() ?? new bool[site.Count])];
        ReserveNeeds[] needs = [.. Enumerable.Range(0, site.Count).Select(at => new ReserveNeeds(site, at, site.LoadMw(at) * (1 + lossShare), null))];
        double[] costs = new double[site.Count];
        double urgent = 100 * (site.Units.Select(unit => unit.ColdCost + unit.WarmCost).DefaultIfEmpty().Max() + (site.DearestPerMwh * site.SizeMw * site.Hours));
        foreach (UnitRules unit in site.Units.OrderBy(unit => unit.MayStop).ThenBy(unit => site.UnitValue(unit.Index, 0, unit.MaxMw) / Math.Max(unit.MaxMw, 1e-9)))
        {
            for (int at = 0; at < site.Count; at++)
            {
                (Team others, double leastMw) = (Team.Nobody, -(site.Grid?.MaxExportMw ?? 0));
                foreach (UnitRules other in site.Units)
                {
                    (others, leastMw) = other != unit && runs[other.Index][at] ? (With(others, other, at), leastMw + other.MinMw) : (others, leastMw);
                }

                costs[at] = (market?.RunningCosts[unit.Index][at] ?? (0.3 * site.Hours * Math.Abs(site.UnitValue(unit.Index, at, unit.MinMw))) + (1e-9 * urgent))
                    + (leastMw + unit.MinMw > site.LoadMw(at) ? urgent / 2 : 0) - (Lacks(others, needs[at], at) ? urgent : 0);
            }

            timetable.Solve(unit, costs, runs[unit.Index]);
        }

        double[] goalsMwh = [.. site.Stores.Select(store => Math.Max(store.FinalMwh, store.FirstMwh))];
        return new Outline([.. Enumerable.Range(0, site.Count).Select(at => Array.ConvertAll(runs, own => own[at]))], [.. Enumerable.Repeat(goalsMwh, site.Count)]);
    }

    private static Team With(Team team, UnitRules unit, int at) =>
        team.With(new Team(default, 1, unit.MostMw(at), unit.MostMw(at), unit.MostRoomMw(at), unit.MostRoomMw(at), true), default);

    private bool Lacks(Team team, ReserveNeeds needs, int at)
    {
        double leftMw = (site.LoadMw(at) * (1 + lossShare)) - Enumerable.Range(0, site.Renewables.Length).Sum(source => site.RenewableWindow(source, at).High);
        return team.Count < site.LeastRunning || needs.FirmMw(team, needs.CurtailableMw) > firmMw + 1e-9 || team.TopMw + (site.Grid?.MaxImportMw ?? 0) < leftMw - 1e-9
            || needs.LeastOutputMw(team, firmMw, 0) > site.LoadMw(at) * (1 + lossShare) + 1e-9;
    }
}
