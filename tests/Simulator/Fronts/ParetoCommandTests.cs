using System.Text.Json.Nodes;
using Basepoint.Tests.Cli;

namespace Basepoint.Tests.Fronts;

public class ParetoCommandTests
{
    [Fact]
    public void Pareto_OnePollutant_EndsAreWhatSolveFinds()
    {
        JsonObject front = CliRun.InProcess("pareto", "ruta-6-three-gas", "--pollutant", "sox", "--points", "7", "--json").Json;
        JsonArray points = front["points"]!.AsArray();

        Assert.Equal(("optimal", "SOx", 7), ((string)front["status"]!, (string)front["pollutant"]!, points.Count));
        Assert.Equal(1, (double)points[0]!["fuelCost"]! / Optimum("fuel"), 2e-7);
        Assert.Equal(1, (double)points[^1]!["emission"]! / Optimum("emission:SOx"), 2e-7);
        Assert.InRange((int)front["compromise"]!, 1, 5);

        static double Optimum(string objective) => (double)CliRun.InProcess("solve", "ruta-6-three-gas", "--objective", objective, "--json").Json["objectiveValue"]!;
    }

    [Fact]
    public void Pareto_ValvePoints_PrintsDrawsAndTabulatesTheBreak()
    {
        using var folder = new ScratchFolder();
        (string plot, string csv) = (Path.Combine(folder.Root, "front.svg"), Path.Combine(folder.Root, "front.csv"));
        CliRun run = CliRun.InProcess("pareto", "sundaram-6-valve", "--points", "8", "--time-limit", "600", "--plot", plot, "--csv", csv);

        Assert.All(["8 points, optimal", "proven, non-convex", "best compromise", "613.3380 to 613.4401: the front jumps"], part => Assert.Contains(part, run.Out, StringComparison.Ordinal));
        Assert.Contains("Break in the front", File.ReadAllText(plot), StringComparison.Ordinal);
        Assert.Equal(Enumerable.Repeat(14, 9), File.ReadLines(csv).Select(line => line.Split(',').Length));
    }

    [Theory]
    [InlineData("exact")]
    [InlineData("hybrid")]
    public void Pareto_DemandOutOfReach_PrintsTheNearestDispatch(string solver)
    {
        CliRun run = CliRun.InProcess("pareto", "sundaram-6", "--demand", "900", "--solver", solver, "--iterations", "3", "--json");

        Assert.Equal((3, "capacity", 0), (run.ExitCode, (string)run.Json["reason"]!, run.Json["points"]!.AsArray().Count));
    }

    [Theory]
    [InlineData("gaing-6", "gaing-6: the case has no emissions")]
    [InlineData("ruta-10 --pollutant CO2", "no pollutant 'CO2'; it has NOx")]
    [InlineData("ruta-10 --points 1", "cannot be below 2")]
    [InlineData("ruta-10 --solver gwo", "exact, nsga2, mopso, hybrid")]
    public void Pareto_BadInput_NamesTheCause(string arguments, string cause) => CliRun.InProcess(["pareto", .. arguments.Split(' ')]).ExpectBadInput(cause);
}
