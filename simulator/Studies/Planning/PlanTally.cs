using Basepoint.Model;
using Basepoint.Solving;

namespace Basepoint.Studies.Planning;

/// <summary>What a plan comes to for each resource, for reports. A resource is its place in a list of outputs.</summary>
internal sealed class PlanTally(PlanResult plan)
{
    public PlanResult Plan => plan;

    public Fleet Fleet => plan.Problem.Fleet;

    public IEnumerable<int> Intervals => Enumerable.Range(0, plan.Problem.Count);

    public IEnumerable<int> Units => Enumerable.Range(0, Fleet.UnitCount);

    public double LossMwh => Intervals.Sum(LossMw) * Hours;

    private double Hours => plan.Problem.Hours;

    public bool IsMissed(int at) => Math.Abs(plan.UnservedMw[at]) > DispatchProblem.ToleranceMw || plan.ReserveShortMw[at] > DispatchProblem.ToleranceMw;

    public bool IsOut(int at, int unit) => Math.Min(Fleet.MaxMw[unit], plan.Problem.UnitMaxMw?[unit]?[at] ?? double.MaxValue) is var mostMw && (mostMw <= 0 || mostMw < Fleet.MinMw[unit]);

    public bool Runs(int at, int unit) => plan.OutputsMw[at][unit] != 0 || !(Fleet.MayStop[unit] || IsOut(at, unit));

    public double RunHours(int unit) => Intervals.Count(at => Runs(at, unit)) * Hours;

    public int Starts(int unit) => Intervals.Count(at => Runs(at, unit) && !(at == 0 ? Fleet.RunsAtFirst(unit) : Runs(at - 1, unit)));

    public double GivenMwh(int resource) => plan.OutputsMw.Sum(row => Math.Max(0, row[resource])) * Hours;

    /// <summary>What a battery was charged with, or what the grid took.</summary>
    public double TakenMwh(int resource) => plan.OutputsMw.Sum(row => Math.Max(0, -row[resource])) * Hours;

    /// <summary>At the case's own price, without any cost factor, so that it measures the fuel itself.</summary>
    public double PlainFuelCost(int unit) => WhileRunning(unit, mw => Fleet.BurntCost(unit, mw));

    public double Emission(int pollutant) => Units.Sum(unit => WhileRunning(unit, mw => Fleet.Emission(unit, pollutant, mw)));

    public double LossMw(int at) => Fleet.LossMw(plan.OutputsMw[at]);

    public double CurtailedMw(int at, int renewable) =>
        Math.Max(0, Math.Min(plan.Problem.AvailableMw[renewable][at], Fleet.Renewables[renewable].MaxMw) - plan.OutputsMw[at][Fleet.FirstRenewable + renewable]);

    public double CurtailedMw(int at) => Enumerable.Range(0, Fleet.GridIndex - Fleet.FirstRenewable).Sum(renewable => CurtailedMw(at, renewable));

    public double ImportPrice(int at) => plan.Problem.ImportPricePerMwh?[at] ?? Fleet.Grid!.ImportPricePerMwh;

    public double ExportPrice(int at) => plan.Problem.ExportPricePerMwh?[at] ?? Fleet.Grid!.ExportPricePerMwh;

    private double WhileRunning(int unit, Func<double, double> perHour) => Intervals.Where(at => Runs(at, unit)).Sum(at => perHour(plan.OutputsMw[at][unit])) * Hours;
}
