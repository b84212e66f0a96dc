using System.Globalization;
using Basepoint.Solving;
using Basepoint.Studies.Planning.Modelling;
using Basepoint.Studies.Planning.Searching;
using Basepoint.Studies.Planning.Stepping;
using Basepoint.Studies.Scheduling;

namespace Basepoint.Studies.Planning;

/// <summary>Finds the cheapest way through a profile, and a bound on it. docs/explanation/plan-method.md describes the method.</summary>
internal sealed class PlanSolver
{
    /// <summary>The most running sets that are searched at once, with a battery. Without one, four times as many.</summary>
    private const int MostSets = 4096;

    /// <summary>About how many sets a desktop takes through an interval in a second, with a battery. It only decides which search goes first.</summary>
    private const double SetsPerSecond = 200_000;

    /// <summary>About how many sweeps it takes to find a peak.</summary>
    private const int SweepsPerPeak = 7;

    private readonly Site site;
    private readonly Standing standing;
    private readonly List<string> notes = [];

    /// <summary>Null for a fleet with too many sets.</summary>
    private readonly RunningSets? sets;

    private PlanSolver(PlanProblem problem, PlanOptions options, Action<PlanProgress>? progress, CancellationToken stopping)
    {
        var deadline = new Deadline(options.TimeLimitSeconds, stopping);
        site = new Site(problem, options);
        standing = new Standing(site, options, progress, deadline, stopping);
        UnitRules[][] kinds = RunningSets.Sort(site);
        sets = RunningSets.CountOf(kinds) <= MostSets * (site.Stores.Length == 0 ? 4 : 1) ? new RunningSets(site, kinds) : null;
    }

    /// <param name="problem">The plant and its profile.</param>
    /// <param name="options">The objective, gap and time limit.</param>
    /// <param name="progress">Told of the search now and then, on the caller's thread.</param>
    /// <param name="stopping">Ends the search as the time limit does.</param>
    /// <exception cref="ArgumentException">The objective or its price does not suit the fleet.</exception>
    public static PlanResult Solve(PlanProblem problem, PlanOptions options, Action<PlanProgress>? progress = null, CancellationToken stopping = default) =>
        new PlanSolver(problem, options, progress, stopping).Run();

    private static string Percent(double share) => (100 * share).ToString("0.#", CultureInfo.InvariantCulture) + "%";

    private PlanResult Run()
    {
        double[] wantedMwh = [.. site.Stores.Select(store => store.FinalMwh)];
        LowerFinalCharges([.. site.Stores.Select(store => store.FirstMwh + store.GainMwh(-store.ChargeMw, site.Hours * site.Count))]);
        bool isRefuted = PriorityList.IsHopeless(site);
        standing.Raise(isRefuted ? double.PositiveInfinity : double.NegativeInfinity);
        if (!PlainFleet.Schedule(standing))
        {
            Search();
        }

        if (standing.Best is { Serves: true, IsMet: false } nearest)
        {
            LowerFinalCharges(nearest.StoredMwh[^1]);
            standing.ForgetBound();
            Search();
        }

        Candidate plan = standing.Best!;
        if (!plan.Serves && !isRefuted && standing.Bound == double.PositiveInfinity)
        {
            isRefuted = site.Stores.Length == 0 || (sets is not null && new FleetSearch(standing, sets, new GroupSearch(standing)).Refutes());
        }

        Explain(plan, wantedMwh);
        return Report(plan, isRefuted);
    }

    private void LowerFinalCharges(double[] reachedMwh)
    {
        for (int index = 0; index < reachedMwh.Length; index++)
        {
            site.Stores[index] = site.Stores[index] with { FinalMwh = Math.Min(site.Stores[index].FinalMwh, reachedMwh[index]) };
        }
    }

    private void Search()
    {
        var groups = new GroupSearch(standing);
        double work = sets is null ? double.PositiveInfinity : sets.Count > 64 ? site.Count * (double)sets.Count / (site.Stores.Length == 0 ? 10 : 1) : 0;
        bool isSlow = work > SetsPerSecond * standing.Options.TimeLimitSeconds / 5;

        // Beside a grid, units mostly just answer its prices. The market then often proves a plan sooner than a sweep could.
        bool triesMarket = isSlow || (site.Grid is not null && work * (site.PeakPricePerMw > 0 ? SweepsPerPeak : 1) > SetsPerSecond / 4);
        if (standing.Best is null && (triesMarket || site.Count > 2000))
        {
            standing.OfferQuickPlan();
        }

        if (triesMarket)
        {
            groups.ClearMarket(until: standing.Bound == double.PositiveInfinity ? 0 : sets is null ? 0.4 : 0.1);
            groups.Regroup(patience: sets is null ? 60 + (8 * site.Units.Length) : isSlow ? 30 : 3, until: sets is null ? double.PositiveInfinity : 0.3);
        }

        if (sets is not null)
        {
            var fleet = new FleetSearch(standing, sets, groups);
            fleet.Run();
            if (!standing.IsMet && standing.Bound == double.PositiveInfinity)
            {
                fleet.ComeNearest();
            }
        }

        if (standing.Best is null)
        {
            standing.OfferQuickPlan();
        }

        if (!site.IsSeenWhole || site.PeriodStarts.Length > 2 || (!standing.IsMet && standing.Bound < double.PositiveInfinity))
        {
            groups.Nudge();
        }
    }

    private void Explain(Candidate plan, double[] wantedMwh)
    {
        foreach ((int index, Model.Battery battery) in site.Fleet.Batteries.Index())
        {
            if (battery.InitialSocShare < battery.MinSocShare || battery.InitialSocShare > battery.MaxSocShare)
            {
                notes.Add($"{battery.Id} starts at {Percent(battery.InitialSocShare)}, outside its limits of {Percent(battery.MinSocShare)} to {Percent(battery.MaxSocShare)}, and only moves toward them.");
            }

            if (plan.StoredMwh[^1][index] < wantedMwh[index] - Candidate.Tolerance)
            {
                notes.Add($"{battery.Id} ends at {Percent(plan.StoredMwh[^1][index] / battery.CapacityMwh)}: no way was found to reach its final charge of {Percent(wantedMwh[index] / battery.CapacityMwh)}.");
            }
        }

        notes.AddRange(plan.Leaps.DistinctBy(leap => leap.Unit).Select(leap => $"{site.Fleet.Ids[leap.Unit]} cannot ramp to an allowed output in interval {leap.At + 1}, so the plan breaks its ramp there."));
        if (plan.Unformed > 0)
        {
            notes.Add($"Too few units run to form the grid in {plan.Unformed} of the {site.Count} intervals.");
        }
    }

    private PlanResult Report(Candidate plan, bool isRefuted)
    {
        // Next to a cost of 0, rounding alone would look like a gap of 100%.
        double bound = standing.Distance <= standing.Noise && standing.Distance > standing.Options.Gap * Math.Abs(plan.Value) ? plan.Value : Math.Min(standing.Bound, plan.Value);
        return new PlanResult
        {
            Problem = site.Problem,
            Status = !plan.Serves ? DispatchStatus.Unmet : double.IsFinite(standing.Bound) && plan.Value - bound <= standing.Options.Gap * Math.Abs(plan.Value) ? DispatchStatus.Optimal : DispatchStatus.Feasible,
            OutputsMw = plan.OutputsMw,
            SocShare = [.. plan.StoredMwh.Select(all => all.Select((mwh, index) => Math.Clamp(mwh / site.Fleet.Batteries[index].CapacityMwh, 0, 1)).ToArray())],
            UnservedMw = plan.UnservedMw,
            ReserveShortMw = plan.ShortMw,
            ObjectiveValue = plan.Value,
            LowerBound = plan.Serves && double.IsFinite(standing.Bound) ? bound : null,
            IsUnmetProven = isRefuted && !plan.Serves,
            FuelCost = plan.FuelCost,
            StartCost = plan.StartCost,
            RunCost = plan.RunCost,
            WearCost = plan.WearCost,
            RenewableCost = plan.RenewableCost,
            GridCost = plan.TradeCost + plan.PeakCost,
            PeakCost = plan.PeakCost,
            Starts = plan.Starts,
            CurtailedMwh = plan.CurtailedMwh,
            Notes = notes,
        };
    }
}
