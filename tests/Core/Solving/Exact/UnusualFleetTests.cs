using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Solving;

namespace Basepoint.Tests.Solving.Exact;

public class UnusualFleetTests
{
    [Fact]
    public void Solve_DemandAtTheMinimumsAndReserveShort_LetsAUnitIdle()
    {
        var fleet = Cases.FromJson("""
            { "format": 1, "name": "idle", "units": [
              { "id": "A", "minMw": 0, "maxMw": 8, "mayStop": true, "zonesMw": [[3, 5]], "fuels": [ { "fromMw": 0, "toMw": 8, "cost": { "c0": 6, "c1": 25 } } ] },
              { "id": "B", "minMw": 3, "maxMw": 6, "fuels": [ { "fromMw": 3, "toMw": 6, "cost": { "c0": 9, "c1": 29, "c2": 0.5 } } ] },
              { "id": "C", "minMw": 1, "maxMw": 8, "mayStop": true, "fuels": [ { "fromMw": 1, "toMw": 8, "cost": { "c0": 1, "c1": 27 } } ] } ] }
            """);
        var solver = new DispatchSolver(fleet, new SolverOptions { Solver = "exact" });
        solver.Planner.Problem.AllowStop(0);
        solver.Planner.Problem.AllowStop(2);
        var result = new DispatchResult(fleet);

        solver.Solve(3, 6, result);

        Assert.Equal(DispatchStatus.Optimal, result.Status);
        Assert.Equal(106.5, result.ObjectiveValue, 1e-5);
    }

    [Theory]
    [InlineData(1e4)]
    [InlineData(1e6)]
    [InlineData(1e9)]
    public void Solve_WithAnIdleUnitThatPricesLostLoad_ProvesTheSameOptimum(double pricePerMwh)
    {
        JsonNode root = JsonNode.Parse(File.ReadAllText(Checkout.CasePath("sinha-13")))!;
        root["units"]!.AsArray().Add(Unit("Lost load", 0, 10_000, new { c1 = pricePerMwh }));

        DispatchResult result = Solve(root);

        Assert.Equal(DispatchStatus.Optimal, result.Status);
        Assert.Equal(17963.8292005, result.ObjectiveValue, 2e-3);
        Assert.InRange(result.Gap, 0, 1e-7);
    }

    [Fact]
    public void Solve_SmoothAndValveUnitsWithIndefiniteLosses_IsProvenInAFewNodes()
    {
        int[] indices = [.. Enumerable.Range(0, 12)];
        JsonNode root = Case(2000, [.. indices.Select(i => Unit($"G{i}", 50, 300, new { c1 = 8 + (i * 7 % 5 * 0.25), c2 = 0.004, valveAmplitude = 150 * (i % 2), valveFrequency = 0.063 }))]);
        root["losses"] = JsonSerializer.SerializeToNode(new { b = indices.Select(i => indices.Select(j => 1e-5 * (i == j ? 4 : (((i * j) + i + j) % 7) - 3))) });

        DispatchResult result = Solve(root, mostEvaluations: 300);

        Assert.Equal(DispatchStatus.Optimal, result.Status);
        Assert.Equal(18275.902471, result.ObjectiveValue, 2e-3);
    }

    [Theory]
    [InlineData(0, 5)]
    [InlineData(120, 115)]
    [InlineData(67, 62)]
    public void Solve_UnitCannotReachAnAllowedOutput_IsUnmetForItsRamp(double initialMw, double reachedMw)
    {
        JsonNode slow = Unit("Slow", 50, 100, new { c1 = 10 });
        slow["initialMw"] = initialMw;
        slow["rampUpMwPerH"] = 5;
        slow["rampDownMwPerH"] = 5;
        slow["zonesMw"] = JsonNode.Parse("[[60, 90]]");

        DispatchResult result = Solve(Case(150, slow, Unit("Fast", 0, 200, new { c1 = 11 })));

        Assert.Equal((DispatchStatus.Unmet, "ramp", 0, false), (result.Status, result.Reason, result.ShortfallMw, result.HasBound));
        Assert.Equal(reachedMw, result.OutputMw(0));
    }

    // In binary, 0.7 + 0.1 is just below 0.8.
    [Theory]
    [InlineData(0.8, "[]")]
    [InlineData(0, "[[0.7, 0.8]]")]
    public void Solve_RampEndsOnAnEdgeButForRounding_ReachesIt(double minMw, string zones)
    {
        JsonNode unit = Unit("G", minMw, 2, new { c1 = 10 });
        unit["initialMw"] = 0.7;
        unit["rampUpMwPerH"] = 0.1;
        unit["zonesMw"] = JsonNode.Parse(zones);
        JsonNode root = Case(0.8, unit);
        root["reserveMw"] = 1;

        DispatchResult result = Solve(root);

        Assert.Equal((DispatchStatus.Optimal, 0.8), (result.Status, result.OutputMw(0)));
    }

    [Fact]
    public void Solve_FreeUnitsMeetTheWholeDemand_HasNoGap()
    {
        DispatchResult result = Solve(Case(100, Unit("Solar", 0, 100, new { c1 = 0 }), Unit("Diesel", 0, 100, new { c1 = 11 })));

        Assert.Equal((DispatchStatus.Optimal, 0, 0), (result.Status, result.ObjectiveValue, result.Gap));
    }

    [Fact]
    public void Solve_ReserveOfUnitsInTheMillions_IsProven()
    {
        for (int step = 0; step < 20; step++)
        {
            double maxMw = 3e6 + (step * 100_000.1);
            JsonNode dear = Unit("Dear", 0.1, 9e6, new { c1 = 20 });
            dear["maxReserveMw"] = 0;
            JsonNode root = Case(6e6, Unit("Cheap", 1234.567 * (step + 1), maxMw, new { c1 = 10 }), dear);
            root["reserveMw"] = 1e6;

            DispatchResult result = Solve(root, mostEvaluations: 100);

            Assert.Equal(DispatchStatus.Optimal, result.Status);
            Assert.Equal(maxMw - 1e6, result.OutputMw(0), 1e-5);
        }
    }

    private static JsonNode Unit(string id, double minMw, double maxMw, object cost) =>
        JsonSerializer.SerializeToNode(new { id, minMw, maxMw, fuels = new[] { new { fromMw = minMw, toMw = maxMw, cost } } })!;

    private static JsonNode Case(double demandMw, params JsonNode[] units) => JsonSerializer.SerializeToNode(new { format = 1, name = "test", demandMw, units })!;

    private static DispatchResult Solve(JsonNode root, long mostEvaluations = 100_000)
    {
        Fleet fleet = CaseReader.Read(Encoding.UTF8.GetBytes(root.ToJsonString()));
        var result = new DispatchResult(fleet);
        new DispatchSolver(fleet, new SolverOptions { MaxEvaluations = mostEvaluations, TimeLimitSeconds = 600 }).Solve(fleet.DemandMw, result);
        return result;
    }
}
