using System.Text.Json.Nodes;
using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Studies.Commitment;
using Basepoint.Tests.Cli;

namespace Basepoint.Tests.Studies;

/// <summary>The reserve as a share of the load, the cover of the largest unit, and forming the grid, in one dispatch.</summary>
public sealed class ReserveRuleTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Solve_GeneratedFleets_MatchAnExhaustiveSearch(bool mayStop)
    {
        int trials = int.TryParse(Environment.GetEnvironmentVariable("BASEPOINT_TRIALS"), out int many) ? many : 150;
        (int met, int bound) = (0, 0);
        List<string> wrong = [];

        // These three can only be met on an edge: with a unit that idles, or with no spare left over at any level.
        foreach (int seed in Enumerable.Range(0, trials).Union([233, 4370, 4759]))
        {
            var plant = new Plant(new Random(seed), mayStop);
            Fleet fleet = Cases.FromJson(plant.Json());
            DispatchResult result = mayStop
                ? new CommitSolver(fleet, fleet.MayStop, new SolverOptions { Gap = 1e-5 }).Solve(plant.DemandMw, fleet.RequiredReserveMw(plant.DemandMw)).Dispatch
                : SolveAllRunning(fleet, plant.DemandMw);

            double best = plant.Least(keepsRules: true);
            bool isRight = result.Status == DispatchStatus.Unmet ? double.IsInfinity(best) && (result.UnmetIsProven || plant.DemandMw == 0)
                : result.Status == DispatchStatus.Optimal && result.LowerBound <= best + 1e-6 && result.ObjectiveValue <= best + (2e-5 * best) + 1e-4
                    && Math.Abs(plant.Cost(result.OutputsMw, keepsRules: true) - result.ObjectiveValue) < 1e-5;
            if (!isRight)
            {
                wrong.Add($"seed {seed}: {result.Status} {result.ObjectiveValue}, bound {result.LowerBound}, exhaustive {best}; demand {plant.DemandMw} of {plant.Json()}");
            }

            if (result.Status != DispatchStatus.Unmet)
            {
                met++;
                bound += result.ObjectiveValue > plant.Least(keepsRules: false) + 1e-2 ? 1 : 0;
            }
        }

        Assert.True(wrong.Count == 0, string.Join('\n', wrong));
        Assert.InRange(met, trials / 4, trials - 10);
        Assert.InRange(bound, trials / 20, trials);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("gwo")]
    public void Commit_Mine_RunsEnoughSetsToLoseOne(string solver)
    {
        JsonObject json = CliRun.InProcess("commit", "mine", "--demand", "450kW", "--solver", solver, "--iterations", "30", "--json").Json;

        // One 500 kW set would carry it.
        Assert.Equal(["G1", "G2"], json["running"]!.AsArray().Select(id => (string?)id));
        Assert.Equal(12, (double)json["runCost"]!);
        Assert.Equal((double)json["fuelCost"]! + 12, (double)json["objectiveValue"]!, 6);
        Assert.Equal((double)json["fuelCost"]! / 1.4, (double)json["fuelUsed"]!["L"]!, 6);
    }

    [Fact]
    public void Solve_TooMuchToLoseTheLargest_IsUnmetAndSaysWhy()
    {
        var run = CliRun.InProcess("solve", "mine", "--demand", "1.2");

        Assert.Equal(3, run.ExitCode);
        Assert.Matches(@"Reserve short by 0\.15 MW\s+Reason +reserve: .* the loss of the largest unit", run.Out);
    }

    [Theory]
    [InlineData("0.3,0.3,0.2,0.1", null)]
    [InlineData("0.5,0.3,0.2,0.1", "reserve: the other units' 0.45 MW cannot cover the loss of G1 at 0.5 MW")]
    public void Check_Mine_JudgesTheCover(string outputs, string? violation)
    {
        string demand = violation is null ? "0.9" : "1.1";

        JsonArray violations = CliRun.InProcess("check", "mine", "--demand", demand, "--outputs", outputs, "--json").Json["violations"]!.AsArray();

        Assert.Equal(violation, (string?)violations.SingleOrDefault());
    }

    [Theory]
    [InlineData("", 0)]
    [InlineData("\"reserveLoadShare\": 0.1,", 1)]
    [InlineData("\"coverLargestUnit\": true,", 2)]
    [InlineData("\"coverLargestUnit\": true, \"grid\": {\"id\": \"N\", \"maxImportMw\": 1},", 0)]
    public void Commit_NoLoad_KeepsTheUnitsThatFormTheGrid(string keys, int running)
    {
        IEnumerable<string> units = "ABC".Select(id => $$$"""{"id":"{{{id}}}","minMw":0,"maxMw":1,"mayStop":true,"fuels":[{"fromMw":0,"toMw":1,"cost":{"c0":5}}]}""");
        string path = folder.Write("idle.json", $$"""{"format":1,"name":"idle",{{keys}}"units":[{{string.Join(',', units)}}]}""");

        JsonObject json = CliRun.InProcess("commit", path, "--demand", "0", "--json").Json;

        Assert.Equal(("optimal", running), ((string?)json["status"], json["running"]!.AsArray().Count));
    }

    private static DispatchResult SolveAllRunning(Fleet fleet, double demandMw)
    {
        var result = new DispatchResult(fleet);
        new DispatchSolver(fleet, new SolverOptions { Gap = 1e-5 }).Solve(demandMw, result);
        return result;
    }

    /// <summary>A small plant in whole MW, with its rules written out from the manual.</summary>
    private sealed class Plant
    {
        private const double Slack = 1e-6;

        private readonly Unit[] units;
        private readonly int reserveMw;
        private readonly double share;

        public Plant(Random random, bool mayStop)
        {
            units = [.. Enumerable.Range(0, random.Next(2, 5)).Select(_ => Draw(random, mayStop))];
            (reserveMw, share) = (random.Next(3) == 0 ? random.Next(6) : 0, random.Next(3) == 0 ? 0.25 : 0);
            int least = units.Sum(unit => unit.MayStop ? 0 : unit.Min);
            DemandMw = random.Next(least, Math.Max(least, units.Sum(unit => unit.Max) - units.Max(unit => unit.Max)) + 2);
        }

        public int DemandMw { get; }

        public string Json() => FormattableString.Invariant(
            $$"""{"format":1,"name":"x","coverLargestUnit":true,"reserveMw":{{reserveMw}},"reserveLoadShare":{{share}},"units":[{{string.Join(',', units.Select(UnitJson))}}]}""");

        /// <summary>The least cost over all outputs in halves of a MW; infinite if none is allowed.</summary>
        public double Least(bool keepsRules) => Least(new double[units.Length], 0, DemandMw, keepsRules);

        /// <summary>Infinite if a rule is broken.</summary>
        public double Cost(double[] outputsMw, bool keepsRules)
        {
            (double cost, double spareMw, double neededMw, int running) = (0, 0, reserveMw + (share * DemandMw), 0);
            foreach ((Unit unit, double mw) in units.Zip(outputsMw).Where(pair => pair.Second != 0 || !pair.First.MayStop))
            {
                double ownMw = Math.Min(unit.MaxReserve, (unit.Zone > 0 && mw < unit.Zone + 2 - Slack ? unit.Zone : unit.Max) - mw);
                bool isAllowed = mw >= unit.Min - Slack && mw <= unit.Max + Slack && ownMw >= -Slack;
                cost += isAllowed ? unit.C0 + unit.RunCost + (unit.C1 * mw) + (unit.C2 * mw * mw) : double.PositiveInfinity;
                (spareMw, neededMw, running) = (spareMw + ownMw, Math.Max(neededMw, mw + ownMw), running + 1);
            }

            return Math.Abs(outputsMw.Sum() - DemandMw) < Slack && (!keepsRules || (spareMw >= neededMw - Slack && running >= 2)) ? cost : double.PositiveInfinity;
        }

        private static Unit Draw(Random random, bool mayStop)
        {
            (int min, int span) = (random.Next(4), random.Next(4, 11));
            return new Unit(
                min, min + span, random.Next(3) == 0 ? min + random.Next(1, span - 2) : 0, random.Next(2) == 0 ? random.Next(2, 8) : 99,
                random.Next(20), random.Next(5, 30), random.Next(4) / 4.0, mayStop ? random.Next(15) : 0, mayStop && random.Next(5) > 0);
        }

        private static string UnitJson(Unit unit, int index) => FormattableString.Invariant($$$"""
            {"id":"G{{{index}}}","minMw":{{{unit.Min}}},"maxMw":{{{unit.Max}}},"maxReserveMw":{{{unit.MaxReserve}}},"runCostPerHour":{{{unit.RunCost}}},
            "mayStop":{{{(unit.MayStop ? "true" : "false")}}},"zonesMw":[{{{(unit.Zone > 0 ? $"[{unit.Zone},{unit.Zone + 2}]" : "")}}}],
            "fuels":[{"fromMw":0,"toMw":99,"cost":{"c0":{{{unit.C0}}},"c1":{{{unit.C1}}},"c2":{{{unit.C2}}} } }]}
            """);

        private double Least(double[] outputsMw, int at, double leftMw, bool keepsRules)
        {
            if (at == units.Length)
            {
                return Cost(outputsMw, keepsRules);
            }

            double least = double.PositiveInfinity;
            for (double mw = at == units.Length - 1 ? leftMw : 0; mw <= Math.Min(leftMw, units[at].Max); mw += 0.5)
            {
                foreach (double outputMw in mw == 0 && units[at].MayStop ? [0, 1e-9] : new[] { mw })
                {
                    outputsMw[at] = outputMw;
                    least = Math.Min(least, Least(outputsMw, at + 1, leftMw - mw, keepsRules));
                }
            }

            return least;
        }

        private sealed record Unit(int Min, int Max, int Zone, int MaxReserve, int C0, int C1, double C2, int RunCost, bool MayStop);
    }
}
