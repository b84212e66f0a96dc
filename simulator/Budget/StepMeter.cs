using Basepoint.Budget.Metering;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Solving.Exact;
using Basepoint.Solving.Twins;

namespace Basepoint.Budget;

/// <summary>All the steps of one kind: what <see cref="InstructionCosts"/> makes of them, and what they took.</summary>
internal sealed record StepCost(long Estimated, long Metered);

/// <summary>Sets the planners' own estimates beside the meter, for each kind of step.</summary>
internal sealed class StepMeter
{
    private const int SliceInstructions = 200_000;
    private const int StepsPerDemand = 60;

    private readonly Dictionary<string, StepCost> costs = [];
    private readonly DispatchProblem problem;
    private FuelRanges? ranges;

    private StepMeter(Fleet fleet, string objective)
    {
        problem = new DispatchProblem(fleet);
        ObjectiveRule.Parse(fleet, objective, "max-max", out _)!.Fill(problem.Objective, fleet.DemandMw, null);
    }

    public static Dictionary<string, StepCost> Measure(byte[] caseText, string objective) => MeteredCore.Run(Metered, new Request(caseText, objective));

    private static Dictionary<string, StepCost> Metered(Request request)
    {
        var meter = new StepMeter(CaseReader.Read(request.Case), request.Objective);
        meter.Walk();
        meter.Search();
        meter.Repairs();
        meter.Swarm("gwo");
        meter.Swarm("mfo-bat");
        meter.Counts();
        return meter.costs;
    }

    private void Note(string kind, Func<int> estimatedWork)
    {
        long before = Tally.Instructions;
        int estimated = estimatedWork();
        StepCost sum = costs.GetValueOrDefault(kind, new StepCost(0, 0));
        costs[kind] = new StepCost(sum.Estimated + estimated, sum.Metered + Tally.Instructions - before);
    }

    private void Walk()
    {
        FuelWalk? walk = FuelWalk.For(problem.Fleet);
        while (walk is { Ranges: null })
        {
            Note("Walk", () =>
            {
                walk.Advance(SliceInstructions);
                return walk.Spent;
            });
        }

        ranges = walk?.Ranges;
    }

    private void Search()
    {
        var planner = new ExactPlanner(problem, new Incumbent(problem.Role.Length), new Repair(problem), Scratch.For(problem), ranges, isLean: true);
        foreach (double share in new[] { 0.8, 0.9, 0.95, 1 })
        {
            problem.DemandMw = share * problem.Fleet.DemandMw;
            planner.Restart(warm: true);
            for (int step = 0; step < StepsPerDemand && !planner.IsFinished; step++)
            {
                Note(planner.NextStage.ToString(), () =>
                {
                    planner.Advance(1);
                    return planner.Spent;
                });
            }
        }
    }

    private void Repairs()
    {
        var repair = new Repair(problem);
        var random = new Random(1);
        for (int trial = 0; trial < StepsPerDemand; trial++)
        {
            double[] outputsMw = [.. problem.LowMw.Zip(problem.HighMw, (lowMw, highMw) => lowMw + (random.NextDouble() * (highMw - lowMw)))];
            Note("Repair", () =>
            {
                repair.Apply(outputsMw);
                return repair.Instructions;
            });
        }
    }

    /// <summary>A swarm never finishes, so its estimate is its allowance.</summary>
    private void Swarm(string name)
    {
        Planner planner = Planners.CreateLive(name, problem, new Incumbent(problem.Role.Length), population: 0, seed: 1);
        planner.Restart(warm: false);
        Note(name, () =>
        {
            planner.Advance(10 * SliceInstructions);
            return 10 * SliceInstructions;
        });
    }

    private void Counts()
    {
        var groups = new TwinGroups(problem.Fleet);
        var cutter = new PieceCutter(problem, ranges);
        cutter.Pieces.PrepareForReserve();
        cutter.Cut();
        CountSearch? search = groups.Exist ? new CountSearch(problem, new Incumbent(problem.Role.Length), cutter.Pieces, groups) : null;
        while (search is { IsFinished: false, Evaluations: < 2 })
        {
            Note("Count", () => search.Step(0));
        }
    }

    private sealed record Request(byte[] Case, string Objective);
}
