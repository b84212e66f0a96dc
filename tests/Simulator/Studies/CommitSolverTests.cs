using System.Text;
using Basepoint.Formats;
using Basepoint.Solving;
using Basepoint.Studies.Commitment;
using Basepoint.Tests.Solving.Exact;

namespace Basepoint.Tests.Studies;

public sealed class CommitSolverTests
{
    [Theory]
    [InlineData(2, 1200)]
    [InlineData(3, 1200)]
    [InlineData(4, 500)]
    [InlineData(5, 100)]
    public void Solve_GeneratedFleets_EqualsTheBestOfEverySubset(int unitCount, int fleets)
    {
        int withStops = 0, unmet = 0;
        for (int seed = 0; seed < fleets; seed++)
        {
            SmallFleet small = new SmallFleetGenerator(seed).Next(unitCount, unitsMayStop: true);
            var fleet = CaseReader.Read(small.ToJson());
            CommitResult result = new CommitSolver(fleet, fleet.MayStop, Options(small)).Solve(small.DemandMw, small.ReserveMw);
            double? value = result.Dispatch.Status == DispatchStatus.Unmet ? null : result.Dispatch.ObjectiveValue;
            double?[] subsets = [.. Enumerable.Range(0, 1 << unitCount).Select(stopped => SolveWithout(small, stopped))];

            if (!Agree(subsets.Min(), value) || !Agree(subsets[0], result.AllRunningValue))
            {
                Assert.Fail($"Seed {seed}, {small.Objective}: {value} against {subsets.Min()}\n{Encoding.UTF8.GetString(small.ToJson())}");
            }

            withStops += value is not null && result.Stopped.Length > 0 ? 1 : 0;
            unmet += value is null ? 1 : 0;
        }

        // Each kind of answer must have been put to the test.
        Assert.InRange(withStops, fleets / 5, fleets - (fleets / 10));
        Assert.InRange(unmet, 1, fleets / 3);
    }

    private static bool Agree(double? expected, double? actual) =>
        expected is { } best && actual is { } value ? Math.Abs(value - best) <= (3e-7 * Math.Abs(best)) + 1e-5 : expected == actual;

    private static SolverOptions Options(SmallFleet small) =>
        new() { Objective = small.Objective, EmissionPrice = FormattableString.Invariant($"NOx={small.EmissionPrice}"), MaxEvaluations = 200_000, TimeLimitSeconds = 600 };

    /// <summary>Solves a case from which the units in the mask have been deleted. Null if one must run, or the rest cannot meet the demand.</summary>
    private static double? SolveWithout(SmallFleet small, int stopped)
    {
        if (small.Units.Where((unit, index) => !unit.MayStop && (stopped >> index & 1) != 0).Any())
        {
            return null;
        }

        int[] kept = [.. Enumerable.Range(0, small.Units.Length).Where(index => (stopped >> index & 1) == 0)];
        if (kept.Length == 0)
        {
            double[] none = new double[small.Units.Length];
            return Math.Abs(small.ShortfallMw(none)) <= 1e-7 && small.ReserveMw <= 1e-7 ? small.Value(none) : null;
        }

        SmallFleet rest = small with
        {
            Units = [.. kept.Select(index => small.Units[index])],
            Losses = small.Losses is not { } all ? null
                : new SmallLosses([.. kept.Select(row => kept.Select(column => all.B[row][column]).ToArray())], [.. kept.Select(index => all.B0[index])], all.B00),
        };
        var fleet = CaseReader.Read(rest.ToJson());
        var result = new DispatchResult(fleet);
        new DispatchSolver(fleet, Options(small)).Solve(small.DemandMw, small.ReserveMw, result);
        return result.Status == DispatchStatus.Unmet ? null : result.ObjectiveValue;
    }
}
