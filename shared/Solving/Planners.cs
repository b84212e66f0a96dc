using System;
using Basepoint.Solving.Exact;
using Basepoint.Solving.Swarms;
using Basepoint.Solving.Twins;

namespace Basepoint.Solving;

/// <summary>Builds a planner that finishes.</summary>
internal delegate Planner PlannerFactory(DispatchProblem problem, Incumbent best, SolverOptions options);

/// <summary>The core's solvers, by name.</summary>
internal static class Planners
{
    public const string Names = "auto, exact, gwo or mfo-bat";

    private const int PaperPopulation = 40;
    private const int LivePopulation = 5;

    /// <summary>A repair cannot stop at the end of a slice, so in the loop it gives up on the reserve after this many instructions.</summary>
    private const int LiveRepairPerUnit = 4000;

    /// <summary>The most set-up that comes before a time limit starts to count: about a millisecond on a desktop.</summary>
    private const int SetUpInstructions = 3_000_000;

    public static bool IsKnown(string name) => name == "auto" || name == "exact" || name == GreyWolves.Method || name == MothsAndBats.Method;

    /// <summary>A planner for the control loop. A swarm is small, and never finishes.</summary>
    /// <param name="name">One of <see cref="Names"/>.</param>
    /// <param name="problem">The question, which the caller changes between restarts.</param>
    /// <param name="best">Receives the answers.</param>
    /// <param name="population">The size of the swarm; 0 for the default.</param>
    /// <param name="seed">The same seed repeats a run.</param>
    /// <param name="scratch">Arrays to borrow; null to have its own.</param>
    public static Planner CreateLive(string name, DispatchProblem problem, Incumbent best, int population, int seed, Scratch? scratch = null)
    {
        if (!IsKnown(name))
        {
            throw new ArgumentException("solver '" + name + "' is unknown: use " + Names);
        }

        scratch ??= Scratch.For(problem);
        var repair = new Repair(problem, scratch, LiveRepairPerUnit * problem.Fleet.UnitCount);
        bool wantsProof = name == "exact" || name == "auto";
        FuelWalk? walk = wantsProof ? FuelWalk.For(problem.Fleet) : null;
        bool canProve = wantsProof && (walk == null || walk.Advance(Planner.MostInstructions));
        ExactPlanner? exact = canProve ? new ExactPlanner(problem, best, repair, scratch, walk?.Ranges, isLean: true) : null;
        if (name == "exact" && exact != null)
        {
            return exact;
        }

        bool isNearby = NearbySpace.Suits(problem.Fleet);

        // Beside the exact search the swarms matter little, unless units may stop: those proofs seldom end on a board.
        bool isSmall = isNearby || (exact != null && !problem.Fleet.AnyMayStop);
        int members = population > Pack.LeastSize ? population : population > 0 || isSmall ? Pack.LeastSize : LivePopulation;
        DispatchSpace space = isNearby ? new NearbySpace(problem, best, repair, scratch.KeptMw, members) : new DispatchSpace(problem, best, repair, problem.Fleet.AnyMayStop);
        var pack = new Pack(space, members, seed, scratch.TrialMw);
        if (!wantsProof)
        {
            return new SwarmPlanner(space, CreateSwarm(name, pack), null);
        }

        // A fleet whose fuels cross too often to be cut into pieces is left to the swarms.
        return exact == null ? BothSwarms(space, pack) : new AutoPlanner(exact, BothSwarms(space, pack), repair);
    }

    /// <summary>A planner for one answer. A swarm runs its paper's population and iterations, unless the options say otherwise.</summary>
    public static Planner CreateOneShot(DispatchProblem problem, Incumbent best, SolverOptions options)
    {
        string name = options.Solver;
        if (name == "exact" || name == "auto")
        {
            FuelWalk? walk = FuelWalk.For(problem.Fleet);
            return walk == null || walk.Advance(SetUpInstructions)
                ? CreateProver(problem, best, walk?.Ranges, name == "auto", options.Population, options.Seed)
                : new LateStartPlanner(walk, CreateBothSwarms(problem, best, new Repair(problem), options.Population, options.Seed), options);
        }

        if (name != GreyWolves.Method && name != MothsAndBats.Method)
        {
            return CreateLive(name, problem, best, options.Population, options.Seed);
        }

        var space = new DispatchSpace(problem, best, new Repair(problem));
        var pack = new Pack(space, options.Population > 0 ? options.Population : PaperPopulation, options.Seed);
        return new SwarmPlanner(space, CreateSwarm(name, pack), options.Iterations, options.MaxEvaluations);
    }

    /// <summary>The exact search at a desktop's size, alone or with the swarms.</summary>
    public static Planner CreateProver(DispatchProblem problem, Incumbent best, FuelRanges? ranges, bool withSwarms, int population, int seed)
    {
        var scratch = Scratch.For(problem);
        var repair = new Repair(problem, scratch);
        var exact = new ExactPlanner(problem, best, repair, scratch, ranges, isLean: false);
        return new TwinPlanner(withSwarms ? new AutoPlanner(exact, CreateBothSwarms(problem, best, repair, population, seed), repair) : exact, ranges);
    }

    /// <summary>GWO and MFO-BAT, live, taking turns on one pack: the swarm stage of auto.</summary>
    public static SwarmPlanner CreateBothSwarms(DispatchProblem problem, Incumbent best, Repair repair, int population, int seed)
    {
        var space = new DispatchSpace(problem, best, repair);
        return BothSwarms(space, new Pack(space, population > 0 ? population : LivePopulation, seed));
    }

    private static SwarmPlanner BothSwarms(DispatchSpace space, Pack pack) => new(space, new GreyWolves(pack), new MothsAndBats(pack));

    private static Swarm CreateSwarm(string name, Pack pack) => name == GreyWolves.Method ? new GreyWolves(pack) : new MothsAndBats(pack);
}
