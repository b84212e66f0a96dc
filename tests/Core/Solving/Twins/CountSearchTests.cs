using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Solving.Exact;
using Basepoint.Solving.Twins;
using Basepoint.Tests.Solving.Exact;

namespace Basepoint.Tests.Solving.Twins;

public class CountSearchTests
{
    private const TwinTraits Zoned = TwinTraits.Zones | TwinTraits.Losses | TwinTraits.Reserve;

    [Theory]
    [InlineData((int)TwinTraits.Valves, 30, 0.02, 0)]
    [InlineData((int)(TwinTraits.Stops | TwinTraits.Losses), 30, 0.02, 1)]
    [InlineData((int)(TwinTraits.Stops | TwinTraits.Valves), 30, 0.001, 2)]
    [InlineData((int)(TwinTraits.Stops | Zoned), 30, 0.001, 3)]
    public void Solve_ManyOfOneModel_ClosesGapsThatSplittingUnitsCannot(int traits, int unitCount, double jitterShare, int firstSeed)
    {
        int stalled = 0;
        for (int seed = firstSeed; seed < 20; seed += 4)
        {
            Fleet fleet = CaseReader.Read(new TwinFleets(seed, (TwinTraits)traits).Case(unitCount, 1, jitterShare));

            Assert.True(Run(Planners.CreateOneShot(Question(fleet), new Incumbent(unitCount), new SolverOptions()), 5e-4, 20_000).IsProven, $"Seed {seed}");
            stalled += stalled > 0 || Run(UnitSplitting(Question(fleet)), 5e-4, 400).IsProven ? 0 : 1;
        }

        Assert.Equal(1, stalled);
    }

    [Fact]
    public void Step_AloneOnSmallTwinFleets_BoundsAndFindsTheProvenOptimum()
    {
        const int Fleets = 128;
        int closed = 0;
        for (int seed = 0; seed < Fleets; seed++)
        {
            Fleet fleet = CaseReader.Read(new TwinFleets(seed, (TwinTraits)(seed % 64)).Case(6, 1 + (seed % 3 / 2), seed % 5 * 0.01));
            closed += Agrees(Question(fleet), seed) ? 1 : 0;
        }

        Assert.InRange(closed, Fleets * 9 / 10, Fleets);
    }

    [Fact]
    public void Step_AloneOnAwkwardFleets_BoundsAndFindsTheProvenOptimum()
    {
        const int Fleets = 300;
        int closed = 0;
        for (int seed = 0; seed < Fleets; seed++)
        {
            SmallFleet small = new SmallFleetGenerator(seed).Next(4, unitsMayStop: seed % 3 == 0);
            DispatchProblem problem = Question(CaseReader.Read(small.ToJson()));
            ObjectiveRule.Parse(problem.Fleet, small.Objective, "NOx=7.5", out _)!.Fill(problem.Objective, small.DemandMw, null);
            closed += Agrees(problem, seed) ? 1 : 0;
        }

        Assert.InRange(closed, Fleets * 8 / 10, Fleets);
    }

    [Fact]
    public void Solve_TwinsWithValvePoints_AreProvenInFull() => Assert.All(Enumerable.Range(0, 20), seed =>
    {
        Fleet fleet = CaseReader.Read(new TwinFleets(seed, TwinTraits.Valves).Case(40, 1, 0.02));

        Assert.True(Run(Planners.CreateOneShot(Question(fleet), new Incumbent(40), new SolverOptions()), 1e-7, 4000).IsProven, $"Seed {seed}");
    });

    [Fact]
    public void Solve_ReserveThatFewCountsOfTwinsKeep_IsFoundOrProvenUnmet()
    {
        // Only with every unit on the foot of a stretch, and the right number on each, is this much reserve left.
        static DispatchResult Solve(double reserveMw, long evaluations)
        {
            IEnumerable<string> units = Enumerable.Range(0, 36).Select(unit => FormattableString.Invariant($$"""
                { "id": "G{{unit}}", "minMw": 40, "maxMw": 130, "zonesMw": [[{{71 + (unit % 5 * 1e-3)}}, 77], [96, 123]],
                  "fuels": [ { "fromMw": 40, "toMw": 130, "cost": { "c1": {{10 + (unit * 1e-3)}}, "c2": -0.001 } } ] }
                """));
            Fleet fleet = Cases.FromJson($$"""{ "format": 1, "name": "tight", "units": [ {{string.Join(',', units)}} ] }""");
            var result = new DispatchResult(fleet);
            new DispatchSolver(fleet, new SolverOptions { MaxEvaluations = evaluations, TimeLimitSeconds = 600 }).Solve((20 * 40) + (5 * 77) + (11 * 123), reserveMw, result);
            return result;
        }

        Assert.NotEqual(DispatchStatus.Unmet, Solve((20 * 31) + (5 * 19) + (11 * 7), 3000).Status);
        Assert.True(Solve((20 * 31) + (5 * 19) + (11 * 7) + 2, 3000).UnmetIsProven);
        Assert.False(Solve((20 * 31) + (5 * 19) + (11 * 7) + 2, 1).UnmetIsProven);
    }

    /// <summary>Holds the count search's bound to the other search's answer, after every node.</summary>
    /// <returns>True if it also came to the same answer, or to the same proof that there is none.</returns>
    private static bool Agrees(DispatchProblem problem, int seed)
    {
        Incumbent optimum = Run(UnitSplitting(problem), 1e-7, 200).Best;
        var best = new Incumbent(problem.Fleet.UnitCount);
        var cutter = new PieceCutter(problem, Ranges(problem.Fleet));
        cutter.Pieces.PrepareForReserve();
        cutter.Cut();
        var search = new CountSearch(problem, best, cutter.Pieces, new TwinGroups(problem.Fleet));
        double allowance = 1e-5 * (1 + Math.Abs(optimum.Value));
        for (int step = 0; step < 300 && !search.IsFinished; step++)
        {
            search.Step(allowance);
            Assert.True(!optimum.IsFeasible || search.Bound <= optimum.Value + (0.01 * allowance), $"Seed {seed}: the bound {search.Bound} is above {optimum.Value}");
        }

        return optimum.IsFeasible ? best.IsFeasible && best.Value - search.Bound <= allowance : search.Bound > 1e29;
    }

    private static DispatchProblem Question(Fleet fleet)
    {
        var problem = new DispatchProblem(fleet);
        foreach (int unit in Enumerable.Range(0, fleet.UnitCount).Where(unit => fleet.MayStop[unit]))
        {
            problem.AllowStop(unit);
        }

        return problem;
    }

    private static FuelRanges? Ranges(Fleet fleet) => FuelWalk.For(fleet) is { } walk && walk.Advance(Planner.MostInstructions) ? walk.Ranges : null;

    private static ExactPlanner UnitSplitting(DispatchProblem problem) =>
        new(problem, new Incumbent(problem.Fleet.UnitCount), new Repair(problem), Scratch.For(problem), Ranges(problem.Fleet), isLean: false);

    private static Planner Run(Planner planner, double gap, int slices)
    {
        planner.Gap = gap;
        planner.Restart(warm: false);
        for (int slice = 0; slice < slices && !planner.IsFinished; slice++)
        {
            planner.Advance(250_000);
        }

        return planner;
    }
}
