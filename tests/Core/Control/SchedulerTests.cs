using System.Text;
using Basepoint.Control.Jobs;

namespace Basepoint.Tests.Control;

/// <summary>Each turn leaves a letter: T for the targets, W for weighing, P for the plan's search and S for a study. A bar stands for the setpoints.</summary>
public sealed class SchedulerTests
{
    private static readonly Allowance Slice = new(0, Cases.Load("gaing-6"));

    private readonly StringBuilder turns = new();
    private readonly Targets targets;
    private readonly Searcher weighing;
    private readonly Searcher plan;
    private readonly Searcher study;
    private readonly Scheduler scheduler;

    public SchedulerTests()
    {
        targets = new Targets(turns);
        weighing = new Searcher(turns, 'W', holds: true) { HasWork = false };
        plan = new Searcher(turns, 'P', holds: true) { Wish = SolverClaim.PlanImproving };
        study = new Searcher(turns, 'S', holds: false);
        scheduler = new Scheduler(targets, weighing, plan);
        scheduler.Add(study);
    }

    [Fact]
    public void Board_BusySearch_LeavesEveryFourthCycleToTheTargets() => Assert.Equal("|P |P |P T| |P", OnABoard(5));

    [Fact]
    public void Board_TargetsDueInEveryCycle_DoNotStarveTheSearch()
    {
        targets.IsUrgent = true;

        Assert.Equal("T| T| T| T| T|P T|P", OnABoard(6));
    }

    [Fact]
    public void Board_TwoJobsThatNeverEnd_TakeTurnsAfterAnyWeighing()
    {
        scheduler.Add(new Searcher(turns, 'X', holds: true));
        weighing.HasWork = true;
        Assert.Equal("|W", OnABoard(1));
        weighing.HasWork = false;

        Assert.Equal("|X |P T| |X", OnABoard(4));
    }

    [Fact]
    public void Solver_GoesToTheHighestClaim()
    {
        study.Wish = SolverClaim.StudyDue;
        Assert.Equal("|P", OnABoard(1));
        study.Wish = SolverClaim.StudyLate;
        Assert.Equal("|S", OnABoard(1));
        plan.Wish = SolverClaim.PlanOutdated;

        Assert.Equal(("|S T| |P", false), (OnABoard(3), study.HoldsSolver));
    }

    [Fact]
    public void Desktop_RunsEveryJobThatIsDue()
    {
        weighing.HasWork = true;

        scheduler.RunAll(Slice);

        Assert.Equal("PTW", turns.ToString());
    }

    private string OnABoard(int cycles)
    {
        turns.Clear();
        for (int cycle = 0; cycle < cycles; cycle++)
        {
            scheduler.RunBeforeSetpoints(Slice);
            turns.Append('|');
            scheduler.RunAfterSetpoints(Slice);
            turns.Append(' ');
        }

        return turns.ToString().TrimEnd();
    }

    private sealed class Targets(StringBuilder turns) : LeadingJob
    {
        public bool IsUrgent { get; set; }

        public override bool IsDue => IsUrgent;

        public override bool IsUnfinished => false;

        public override void Work(Allowance allowance) => turns.Append('T');
    }

    private sealed class Searcher(StringBuilder turns, char letter, bool holds) : SolverJob(holds)
    {
        public bool HasWork { get; set; } = true;

        public SolverClaim Wish { get; set; }

        public override bool IsDue => HasWork && HoldsSolver;

        public override SolverClaim Claim => Wish;

        public override void Work(Allowance allowance) => turns.Append(letter);

        protected override void OnSolverGained()
        {
        }
    }
}
