using Basepoint.Solving;
using Basepoint.Studies.Planning.Modelling;
using Basepoint.Studies.Scheduling;

namespace Basepoint.Studies.Planning.Searching;

/// <summary>Units that all run throughout are a schedule. Its search is the better one for valve points and zones under ramps.</summary>
internal static class PlainFleet
{
    /// <returns>True if the plant is such a fleet, and its schedule meets the profile.</returns>
    public static bool Schedule(Standing standing)
    {
        Site site = standing.Site;
        if (site.Fleet is not { HasOnlyUnits: true, CoverLargestUnit: false, ReserveLoadShare: 0 } || !AllRun(site) || standing.Bound == double.PositiveInfinity)
        {
            return false;
        }

        Schedule schedule = Solve(standing, [.. site.Problem.LoadMw.Select(_ => Array.Empty<double>())], site.Problem.ReserveMw, timeShare: ValveSearch.Suits(site) ? 0.3 : 1);
        double runCost = site.Units.Sum(unit => unit.RunCostPerHour) * site.Count * site.Hours;
        standing.Raise(schedule.Unmet is { IsProven: true } ? double.PositiveInfinity : (schedule.LowerBound ?? double.NegativeInfinity) + runCost);
        ValveSearch.Run(standing, until: 1);
        return standing.IsMet;
    }

    /// <summary>Schedules such units beside other resources, which keep to the best plan so far.</summary>
    public static void Reschedule(Standing standing)
    {
        Site site = standing.Site;
        bool isRough = site.Units.Any(unit => unit.IsZoned) || site.Fleet.Fuels.ValveAmplitude.Any(amplitude => amplitude > 0) || site.Fleet.Fuels.C0.Length > site.Units.Length;
        if (isRough && site.HasRamps && !site.Fleet.HasOnlyUnits && AllRun(site) && !standing.IsOver && standing.Best is { IsMet: true } best)
        {
            Solve(standing, [.. best.OutputsMw.Select(outputs => outputs[site.Units.Length..])], 0, timeShare: 0.3);
            standing.Refine(standing.Best);
        }
    }

    /// <summary>Offers the schedule for the load that the other outputs leave.</summary>
    private static Schedule Solve(Standing standing, double[][] othersMw, double reserveMw, double timeShare)
    {
        (Site site, PlanOptions options) = (standing.Site, standing.Options);
        var solving = new SolverOptions
        {
            Objective = options.Objective,
            EmissionPrice = options.EmissionPrice,
            Gap = 0.95 * options.Gap,
            TimeLimitSeconds = Math.Max(1e-3, timeShare * (1 - standing.Deadline.Spent) * options.TimeLimitSeconds),
        };
        var problem = new ScheduleProblem(site.Fleet, [.. othersMw.Select((others, at) => site.LoadMw(at) - others.Sum())], site.Problem.IntervalMinutes, reserveMw, solving);
        Schedule schedule = Scheduler.Solve(problem, solving, _ => standing.ReportProgress(), standing.Stopping);
        if (schedule.Status != DispatchStatus.Unmet)
        {
            standing.Offer(new Candidate(site, [.. schedule.Steps.Select((step, at) => (double[])[.. step.OutputsMw.Select(mw => mw == 0 ? Candidate.IdlingMw : mw), .. othersMw[at]])]));
        }

        return schedule;
    }

    /// <summary>A first output above the maximum is left out, because a schedule must ramp down from it and a plan need not.</summary>
    private static bool AllRun(Site site) => !site.Fleet.AnyMayStop
        && site.Units.All(unit => !(unit.FirstMw > unit.MaxMw) && Enumerable.Range(0, site.Count).All(at =>
            !unit.IsOut(at) && unit.MostMw(at) == unit.MaxMw && (site.Problem.CostFactor?[unit.Index]?[at] ?? 1) == 1));
}
