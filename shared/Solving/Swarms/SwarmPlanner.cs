using System;
using Basepoint.Numerics;

namespace Basepoint.Solving.Swarms;

/// <summary>A swarm as a whole planner: one run from random positions as in its paper, or live, without end.</summary>
internal sealed class SwarmPlanner : Planner
{
    /// <summary>A live swarm narrows its search over this many iterations, and then widens it again.</summary>
    private const int LiveIterations = 30;
    private const int NearbyIterations = 15;

    /// <summary>In a <see cref="NearbySpace"/> a member from a random position would never catch up, so it starts up to this many units from the best.</summary>
    private const int ScatteredAxes = 6;

    /// <summary>A demand that has moved by this share since the search last widened counts as a change of plant.</summary>
    private const double DemandStepShare = 0.02;

    public readonly Swarm Swarm;

    private readonly DispatchSpace space;
    private readonly Swarm? partner;

    /// <summary>0 for a live swarm.</summary>
    private readonly long maxEvaluations;

    private bool hasPack;
    private bool hasBegun;
    private bool isWarm;
    private double widenedAtMw;
    private double plantPrint;

    /// <summary>A live planner.</summary>
    /// <param name="space">The space of the swarm's pack.</param>
    /// <param name="swarm">The method.</param>
    /// <param name="partner">A second method on the same pack, which makes every other evaluation; or null.</param>
    public SwarmPlanner(DispatchSpace space, Swarm swarm, Swarm? partner)
        : base(space.Problem, space.Best)
    {
        this.space = space;
        this.partner = partner;
        Swarm = swarm;
        swarm.Iterations = (partner ?? swarm).Iterations = space is NearbySpace ? NearbyIterations : LiveIterations;
    }

    /// <summary>A planner that finishes.</summary>
    /// <param name="space">The space of the swarm's pack.</param>
    /// <param name="swarm">The method.</param>
    /// <param name="iterations">0 for those of its paper.</param>
    /// <param name="maxEvaluations">0 for no cap. The schedule is shortened to fit a cap, so that the search still narrows.</param>
    public SwarmPlanner(DispatchSpace space, Swarm swarm, int iterations, long maxEvaluations)
        : this(space, swarm, null)
    {
        this.maxEvaluations = maxEvaluations > 0 ? maxEvaluations : long.MaxValue;
        long affordable = swarm.IterationsFor(this.maxEvaluations);
        iterations = iterations > 0 ? iterations : swarm.PaperIterations;
        swarm.Iterations = affordable < iterations ? (int)affordable : iterations;
    }

    private bool IsLive => maxEvaluations == 0;

    public override void Restart(bool warm)
    {
        Best.Forget();
        Evaluations = 0;
        IsFinished = false;
        hasBegun = false;
        isWarm = warm;
        hasPack &= warm && IsLive;
    }

    public override void Advance(int instructions)
    {
        if (IsFinished)
        {
            return;
        }

        space.Instructions = InstructionCosts.SwarmSlice;
        if (!hasBegun)
        {
            Begin();
        }

        Adopt();
        do
        {
            Step();
        }
        while (!IsFinished && space.Instructions < instructions);
    }

    private void Begin()
    {
        space.Refresh();
        double print = PlantPrint();
        bool hasChanged = print != plantPrint || Real.Abs(Problem.DemandMw - widenedAtMw) > DemandStepShare * Real.Abs(widenedAtMw);
        plantPrint = print;
        if (!hasPack)
        {
            Swarm.Pack.Reset();
            Swarm.Reset();
            partner?.Reset();
        }
        else
        {
            // Each member is repaired to the new problem when its turn comes, so that frequent restarts still leave time to search.
            Swarm.Pack.Outdate(0);
            if (hasChanged)
            {
                Widen();
            }
        }

        widenedAtMw = hasChanged || !hasPack ? Problem.DemandMw : widenedAtMw;
        hasPack = hasBegun = true;
    }

    /// <summary>A number that changes with the reserve, and with any unit's role, capacity or cost factor. A change that it missed would only delay a widening.</summary>
    private double PlantPrint()
    {
        DispatchProblem problem = Problem;
        double print = problem.ReserveMw;
        for (int unit = 0; unit < problem.Role.Length; unit++)
        {
            print += (unit + Real.Pi) * (problem.Role[unit] + (Real.Pi * (problem.CapacityMw[unit] + (Real.Pi * problem.Objective.FuelWeight[unit]))));
        }

        return print;
    }

    // Takes in an answer that another stage found, in place of the worst member.
    private void Adopt()
    {
        Pack pack = Swarm.Pack;
        double violation = DispatchSpace.ViolationOf(Best.ShortfallMw, Best.ReserveDeficitMw);
        if (Best.Exists && pack.Beats(Best.Value, violation, pack.Ranking[0]))
        {
            pack.Place(pack.Ranking[pack.Size - 1], Best.OutputsMw, Best.Value, violation);
        }
    }

    private void Step()
    {
        Swarm swarm = partner != null && (Evaluations & 1) != 0 ? partner : Swarm;
        Pack pack = swarm.Pack;
        space.Finder = swarm.Name;
        if (isWarm)
        {
            // The last answer comes first, so that a tie goes to it.
            isWarm = false;
            Array.Copy(Best.OutputsMw, pack.Trial, pack.Dimensions);
            space.Evaluate(pack.Trial);
            pack.Keep(pack.Ranking[pack.IsStale(pack.Ranking[0]) ? 0 : pack.Size - 1]);
        }
        else
        {
            swarm.Step();
        }

        Evaluations++;
        space.Instructions += InstructionCosts.SwarmPlannerStep;
        if (IsLive && swarm.IsFinished)
        {
            Widen();
        }
        else if (!IsLive && (swarm.IsFinished || Evaluations >= maxEvaluations))
        {
            Finish();
        }
    }

    private void Widen()
    {
        Pack pack = Swarm.Pack;
        if (space is NearbySpace)
        {
            pack.ScatterAround(Best.OutputsMw, (pack.Size + 1) / 2, ScatteredAxes);
        }
        else
        {
            pack.Scatter((pack.Size + 1) / 2);
        }

        Swarm.Iteration = (partner ?? Swarm).Iteration = 1;
    }

    // A space that searches with a penalty has offered nothing yet.
    private void Finish()
    {
        IsFinished = true;
        if (!Best.Exists)
        {
            Swarm.Pack.Load(Swarm.Pack.Ranking[0]);
            space.RepairAndOffer(Swarm.Pack.Trial);
        }
    }
}
