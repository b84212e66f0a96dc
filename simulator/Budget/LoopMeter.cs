using Basepoint.Budget.Bench;
using Basepoint.Budget.Metering;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Solving;

namespace Basepoint.Budget;

/// <summary>Counts whole cycles of the running controller, from the first telemetry read to the last message written.</summary>
internal sealed class LoopMeter
{
    public const int MostReplanCycles = 200;

    private const double StepShare = 0.05;
    private const double NearShare = 0.001;
    private const double BalancedShare = 1e-4;
    private const int SettlingCycles = 30;
    private const int SwingCycles = 40;
    private const int ReferenceSlices = 1000;

    private readonly BudgetRequest request;
    private readonly Fleet fleet;
    private readonly double[] startMw;
    private Count worst = new(0, []);

    private LoopMeter(BudgetRequest request)
    {
        this.request = request;
        fleet = CaseReader.Read(request.Case);
        startMw = BestKnown(new DispatchProblem(fleet) { DemandMw = request.DemandMw }).OutputsMw;
    }

    public static LoopBudget Measure(BudgetRequest request) => MeteredCore.Run(Metered, request);

    /// <summary>The most heap in use while the case is read, the controller is built and its first messages go out. It is slow, because it collects garbage often.</summary>
    public static long LoadingPeakBytes(BudgetRequest request) => MeteredCore.Run(MeteredLoading, request);

    /// <summary>As <see cref="Measure"/>, but the metered core is loaded once for all.</summary>
    public static LoopBudget[] MeasureAll(BudgetRequest[] requests) => MeteredCore.Run(MeteredAll, requests);

    /// <summary>The replan cycles alone, which need no meter.</summary>
    /// <param name="settings">More lines for nf.config.</param>
    public static int? ReplanCycles(BudgetRequest request, string settings = "") => new LoopMeter(request).MostReplans(settings);

    private static LoopBudget[] MeteredAll(BudgetRequest[] requests) => [.. requests.Select(Metered)];

    private static LoopBudget Metered(BudgetRequest request)
    {
        if (CaseReader.Read(request.Case).IsHybrid)
        {
            return SiteMeter.Metered(request);
        }

        var meter = new LoopMeter(request);
        BenchPlant plant = meter.Settled("");

        // First a swing that ramps can follow, then one that leaves most fleets behind.
        meter.Swing(plant, 0.0005);
        meter.Swing(plant, 0.03);
        int? replanCycles = meter.MostReplans("");
        return new LoopBudget(meter.worst, replanCycles, DeviceHeap.Kept(plant.Controller), plant.Link.LargestBytes);
    }

    private static long MeteredLoading(BudgetRequest request)
    {
        using var peak = new HeapPeak();
        BenchPlant plant = Started(ReadCopy(request.Case), request);
        return Math.Max(peak.Bytes, DeviceHeap.Kept(plant.Controller).Values.Sum());
    }

    private static BenchPlant Started(Fleet fleet, BudgetRequest request)
    {
        if (fleet.IsHybrid)
        {
            var site = new BenchSite(fleet, "solver = " + request.Solver);
            site.Start(request.DemandMw);
            return site.Plant;
        }

        var plant = new BenchPlant(fleet, "solver = " + request.Solver);
        plant.Start(request.DemandMw);
        return plant;
    }

    // A board holds the file while it reads it, and not afterwards.
    private static Fleet ReadCopy(byte[] text)
    {
        byte[] copy = [.. text];
        Tally.Allocated(copy);
        return CaseReader.Read(copy);
    }

    private static Incumbent BestKnown(DispatchProblem problem)
    {
        Planner planner = Planners.CreateLive("auto", problem, new Incumbent(problem.Fleet.UnitCount), population: 0, seed: 1);
        planner.Gap = NearShare / 100;
        planner.Restart(warm: false);
        BenchPlanner.Finish(planner, ReferenceSlices);
        return planner.Best;
    }

    private BenchPlant Settled(string settings)
    {
        var plant = new BenchPlant(fleet, $"solver = {request.Solver}\n{settings}");

        // Three decimals would round away a small plant's step.
        plant.MeterDecimals = Math.Abs(request.DemandMw) < 20 ? 6 : plant.MeterDecimals;
        startMw.CopyTo(plant.MeterMw, 0);
        plant.Start(request.DemandMw);
        for (int cycle = 0; cycle < SettlingCycles; cycle++)
        {
            Cycle(plant, request.DemandMw);
        }

        return plant;
    }

    private void Swing(BenchPlant plant, double share)
    {
        for (int cycle = 1; cycle <= SwingCycles; cycle++)
        {
            // A triangle: up, down through the case's demand, and back.
            double phase = 4.0 * cycle / SwingCycles;
            Cycle(plant, request.DemandMw * (1 + (share * (phase < 1 ? phase : phase < 3 ? 2 - phase : phase - 4))));
        }
    }

    private int? MostReplans(string settings)
    {
        int?[] replans = [.. Replans(settings)];
        return replans.Contains(null) ? null : replans.Max();
    }

    private IEnumerable<int?> Replans(string settings)
    {
        foreach (double demandMw in new[] { request.DemandMw * (1 + StepShare), request.DemandMw * (1 - StepShare) })
        {
            // A dwell would make a finished plan wait, and this counts the planner's cycles.
            BenchPlant plant = Settled("dwellS = 0\n" + settings);
            var problem = new DispatchProblem(fleet) { DemandMw = demandMw };
            for (int unit = 0; unit < fleet.UnitCount; unit++)
            {
                problem.FreeWithinReach(unit, plant.MeterMw[unit], fleet.IntervalMinutes / 60);
            }

            if (BestKnown(problem) is { IsFeasible: true } best)
            {
                yield return CyclesToReach(plant, demandMw, best.Value);
            }
        }
    }

    private int? CyclesToReach(BenchPlant plant, double demandMw, double bestCost)
    {
        // The dearest cycle may come after the plan is near enough, as the planner finishes.
        int? reachedAt = null;
        for (int cycle = 1; cycle <= (reachedAt is null ? MostReplanCycles : SettlingCycles); cycle++)
        {
            Cycle(plant, demandMw);
            reachedAt ??= IsNear(plant.Outcome.TargetMw, demandMw, bestCost) ? cycle : null;
        }

        return reachedAt;
    }

    // The old plan is cheaper than any for a higher demand, so the targets must also meet the new one.
    private bool IsNear(double[] targetsMw, double demandMw, double bestCost) =>
        Math.Abs(targetsMw.Sum() - fleet.LossMw(targetsMw) - demandMw) <= BalancedShare * Math.Abs(demandMw)
        && targetsMw.Select((mw, unit) => fleet.FuelCost(unit, mw)).Sum() <= bestCost + (NearShare * Math.Abs(bestCost));

    private void Cycle(BenchPlant plant, double demandMw)
    {
        Count count = Tally.Measure(() => plant.Cycle(demandMw));
        worst = count.Instructions > worst.Instructions ? count : worst;
    }
}
