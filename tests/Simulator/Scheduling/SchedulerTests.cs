using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Studies.Scheduling;

namespace Basepoint.Tests.Scheduling;

public sealed class SchedulerTests
{
    /// <summary>A cheap unit that is quick, and a dear one that is slow.</summary>
    private const string QuickAndSlow = """
        {"format":1,"name":"pair","units":[
          {"id":"Quick","minMw":0,"maxMw":100,"fuels":[{"fromMw":0,"toMw":100,"cost":{"c1":10}}]},
          {"id":"Slow","minMw":0,"maxMw":100,"initialMw":0,"rampUpMwPerH":20,"rampDownMwPerH":20,"fuels":[{"fromMw":0,"toMw":100,"cost":{"c1":30}}]}]}
        """;

    [Fact]
    public void Solve_PeakAhead_RampsEarlyAndProvesIt()
    {
        Schedule schedule = Solve(Cases.FromJson(QuickAndSlow), 80, 80, 80, 160);

        Assert.Equal(DispatchStatus.Optimal, schedule.Status);
        Assert.Equal([0, 20, 40, 60], schedule.Steps.Select(step => Math.Round(step.OutputsMw[1], 6)));
        Assert.Equal(6400, schedule.ObjectiveValue, 1e-4);
    }

    [Theory]
    [InlineData(new double[] { 80, 80, 210, 80 }, 2, "capacity")]
    [InlineData(new double[] { 80, 150, 80 }, 1, "ramp")]
    [InlineData(new double[] { 80, 80, 80, 160, 30, 300 }, 4, "ramp")]
    [InlineData(new double[] { 80, 80, 10, 80, 160, 80 }, 4, "ramp")]
    [InlineData(new double[] { -5, 80 }, 0, "minimum")]
    public void Solve_ProfileOutOfReach_ProvesTheFirstIntervalThatCannotBeMet(double[] demandsMw, int index, string reason)
    {
        Schedule schedule = Solve(Cases.FromJson(QuickAndSlow), demandsMw);

        Assert.Equal(new UnmetInterval(index, reason, IsProven: true), schedule.Unmet);
        Assert.Equal(index, Step.CountMet(schedule.Steps));
    }

    [Theory]
    [InlineData(true, 150)]
    [InlineData(false, 60)]
    public void Solve_PlantedDays_MeetsThemWithAValidBound(bool isConvex, int days)
    {
        Assert.All(Enumerable.Range(1, days), seed =>
        {
            var day = PlantedDay.Make(seed, isConvex);
            ScheduleProblem problem = day.Pose();
            Schedule schedule = Scheduler.Solve(problem, day.Options);
            double planted = day.OutputsMw.Select((row, at) => problem.Judge(at, row).Value).Sum();

            Assert.Null(schedule.Unmet);
            PlantedDay.AssertFeasible(schedule);
            Assert.True(schedule.ObjectiveValue <= planted * (1 + 2e-6), $"{schedule.ObjectiveValue} is above the planted {planted}");

            // Where ramps force a surplus, it pays to raise the losses, and that is not convex.
            Assert.True(!isConvex || day.Fleet.Losses is not null || schedule.Status == DispatchStatus.Optimal, $"a convex day of {day.Options.Objective} kept a gap of {schedule.Gap}");
        });
    }

    [Fact]
    public void RampBound_AnyPrices_StaysBelowAPlantedSchedule()
    {
        Assert.All(Enumerable.Range(1, 60), seed =>
        {
            var day = PlantedDay.Make(seed, isConvex: false);
            ScheduleProblem problem = day.Pose();
            var bound = new RampBound(problem, () => new IntervalSolver(problem, 1e-7, new Deadline(100)));
            double planted = day.OutputsMw.Select((row, at) => problem.Judge(at, row).Value).Sum();
            for (int raise = 0; raise < 30 && bound.CanRise; raise++)
            {
                bound.Raise(planted * 1.01);
            }

            Assert.InRange(bound.Value, 0, planted * (1 + 1e-9));
        });
    }

    [Fact]
    public void Solve_SameSeed_GivesTheSameSchedule()
    {
        Fleet fleet = Cases.Load("dynamic-5");
        double[] Outputs() => [.. Solve(fleet, fleet.ProfileMw![..5]).Steps.SelectMany(step => step.OutputsMw)];

        Assert.Equal(Outputs(), Outputs());
    }

    [Theory]
    [InlineData("dynamic-5", 42_984.5)]
    [InlineData("dynamic-10", 1_016_181)]
    public void Solve_NoTime_IsStillFeasibleAndBounded(string name, double known)
    {
        Fleet fleet = Cases.Load(name);
        var options = new SolverOptions { TimeLimitSeconds = 1e-9 };
        Schedule schedule = Scheduler.Solve(new ScheduleProblem(fleet, fleet.ProfileMw!, 60, 0, options), options);

        Assert.Equal(DispatchStatus.Feasible, schedule.Status);
        PlantedDay.AssertFeasible(schedule);
        Assert.InRange(schedule.LowerBound!.Value, 0.9 * known, known);
    }

    private static Schedule Solve(Fleet fleet, params double[] demandsMw)
    {
        var options = new SolverOptions { TimeLimitSeconds = 100 };
        return Scheduler.Solve(new ScheduleProblem(fleet, demandsMw, 60, 0, options), options);
    }
}
