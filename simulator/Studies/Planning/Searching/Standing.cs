using Basepoint.Studies.Planning.Dispatching;
using Basepoint.Studies.Planning.Modelling;
using Basepoint.Studies.Planning.Stepping;
using Basepoint.Studies.Scheduling;

namespace Basepoint.Studies.Planning.Searching;

/// <summary>The best plan and the best bound so far, and the time that is left. Every search offers what it finds here.</summary>
internal sealed class Standing
{
    /// <summary>A shorter time limit is stretched to this while the plan misses what might be met.</summary>
    private const double LeastSecondsToMeet = 1;

    private readonly Action<PlanProgress>? progress;
    private readonly Deadline grace;
    private readonly Follower follower;
    private readonly double guess;
    private double reported = double.NegativeInfinity;

    public Standing(Site site, PlanOptions options, Action<PlanProgress>? progress, Deadline deadline, CancellationToken stopping)
    {
        (Site, Options, this.progress, Deadline, Stopping, Workshop) = (site, options, progress, deadline, stopping, new Workshop(site));
        grace = new Deadline(LeastSecondsToMeet, stopping);
        guess = GuessCost(site);
        follower = new Follower(site, Workshop, 0.03 * Math.Clamp(options.Gap, 1e-5, 1e-3) * guess / (site.Count * site.Hours * Math.Max(1, site.Units.Length)), () => deadline.HasPassed);
        Refiner = new Refiner(site, Workshop, MustStop);
    }

    public Site Site { get; }

    public PlanOptions Options { get; }

    public Workshop Workshop { get; }

    public Refiner Refiner { get; }

    public Deadline Deadline { get; }

    public CancellationToken Stopping { get; }

    public Candidate? Best { get; private set; }

    /// <summary>No plan that meets the profile is better. It is infinite if there is none.</summary>
    public double Bound { get; private set; } = double.NegativeInfinity;

    public bool IsMet => Best is { IsMet: true };

    /// <summary>The size of the objective.</summary>
    public double Scale => IsMet ? Math.Max(Math.Abs(Best!.Value), 1e-3 * guess) : guess;

    /// <summary>A difference in the objective that is only rounding and padding.</summary>
    public double Noise => 1e-7 * Site.DearestPerMwh * Math.Max(1, 1e-3 * Site.SizeMw) * Site.Count * Site.Hours;

    /// <summary>A bound this high ends the search. It is a little inside the gap, so that the plan is within the gap of the optimum too.</summary>
    public double Cutoff => IsMet ? Best!.Value - Math.Max(Noise, 0.95 * Options.Gap * Math.Abs(Best.Value)) : double.PositiveInfinity;

    public bool IsProven => IsMet && Bound >= Cutoff;

    public bool IsOver => IsProven || MustStop();

    /// <summary>How far apart the plan and the bound are; infinite while either is lacking.</summary>
    public double Distance => IsMet ? Best!.Value - Bound : double.PositiveInfinity;

    /// <returns>The share of the time limit that is used up.</returns>
    public double ReportProgress()
    {
        double spent = Deadline.Spent;
        if (progress is not null && spent >= reported + 0.002)
        {
            progress(new PlanProgress(Math.Min(1, reported = spent), IsMet ? Best!.Value : null, double.IsFinite(Bound) ? Bound : null));
        }

        return spent;
    }

    /// <summary>Also reports progress, and sees to it that there is a plan once half the time is up.</summary>
    public bool MustStop()
    {
        double spent = ReportProgress();
        if (spent >= 0.5 && Best is null)
        {
            OfferQuickPlan();
        }

        return spent >= 1 && (Best!.Serves || Bound == double.PositiveInfinity || grace.HasPassed);
    }

    /// <summary>It leaves the batteries idle, unless it then misses.</summary>
    public void OfferQuickPlan()
    {
        Candidate plan = follower.Follow(new PriorityList(Site).Draw(), hurries: true);
        Offer(plan);
        if (!Best!.Serves)
        {
            Refine(plan);
        }
    }

    public void Raise(double bound) => Bound = Math.Max(Bound, bound);

    /// <summary>For when the question has been made easier.</summary>
    public void ForgetBound() => Bound = double.NegativeInfinity;

    public void Offer(Candidate plan) => Best = plan.Beats(Best) ? plan : Best;

    /// <summary>Offers the best dispatch of a plan's starts and stops.</summary>
    public Candidate Refine(Candidate plan)
    {
        Offer(plan = Refiner.Refine(plan, follower));
        return plan;
    }

    /// <summary>Dispatches an outline, and refines it unless it already costs no more than expected.</summary>
    public Candidate Offer(Outline outline, double expected = double.NegativeInfinity)
    {
        Candidate plan = follower.Follow(outline);
        Offer(plan);
        bool isLinked = Site.Stores.Length > 0 || !Site.IsSeenWhole || Site.PeakPricePerMw > 0 || !plan.IsMet;

        // A peak is searched only roughly, and a site would not accept a charge for a rounding.
        bool isEnough = (IsProven || (plan.IsMet && plan.Value <= expected + (0.2 * Options.Gap * Scale))) && !(plan.PeakCost > 0 && plan == Best);
        if (isLinked && !isEnough && !MustStop())
        {
            plan = Refine(plan);
        }

        return plan;
    }

    public Candidate Offer(Stages stages, Route route)
    {
        (Store[] stores, Framing framing) = (Site.Stores, stages.Framing);
        double[][] storedMwh = new double[Site.Count][];
        for (int at = 0; at < Site.Count; at++)
        {
            storedMwh[at] = stores.Length == 0 ? [] : new double[stores.Length];
            for (int index = 0; index < stores.Length; index++)
            {
                storedMwh[at][index] = stores.Length == 1 || index == framing.Battery ? route.StoredMwh[at + 1]
                    : framing.Battery == Framing.Pooled ? Portion(stores[index], stages.Store!, route.StoredMwh[at + 1])
                    : (framing.Others ?? Best)?.StoredMwh[at][index] ?? stores[index].FirstMwh;
            }
        }

        double[]? peaksMw = Site.Grid is null ? null : route.PeaksMw;
        return Offer(new Outline(stages.Sets.Timetable(route.Sets), storedMwh, peaksMw), framing.IsElastic ? double.NegativeInfinity : route.Value);
    }

    /// <summary>A battery's charge if it is as full as its pool.</summary>
    private static double Portion(Store store, Store pool, double poolMwh) =>
        store.LowestMwh + ((store.HighestMwh - store.LowestMwh) * (poolMwh - pool.FloorMwh) / Math.Max(1e-12, pool.RoofMwh - pool.FloorMwh));

    /// <summary>The load that renewables leave, at the cheapest source's price.</summary>
    private static double GuessCost(Site site)
    {
        double unitPrice = site.Units.Select(unit => Math.Abs(site.UnitValue(unit.Index, 0, unit.MaxMw)) / Math.Max(unit.MaxMw, 1e-3 * site.SizeMw)).DefaultIfEmpty(site.DearestPerMwh).Min();
        double total = 0;
        for (int at = 0; at < site.Count; at++)
        {
            double price = Math.Max(0.02 * site.DearestPerMwh, site.Grid is null ? unitPrice : Math.Min(unitPrice, site.MoneyWeight * Math.Abs(site.ImportPrice(at))));
            double leftMw = site.LoadMw(at) - Enumerable.Range(0, site.Renewables.Length).Sum(source => site.RenewableWindow(source, at).High);
            total += price * Math.Max(leftMw, 0.05 * site.SizeMw) * site.Hours;
        }

        return total;
    }
}
