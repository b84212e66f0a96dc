using System.Text.Json.Nodes;
using Basepoint.Tests.Cli;

namespace Basepoint.Tests.Studies;

public class CheckCommandTests
{
    private const string Plant = """
        {"format":1,"name":"pair","demandMw":200,"units":[
          {"id":"A","minMw":20,"maxMw":200,"zonesMw":[[80,100]],"fuels":[{"fromMw":20,"toMw":200,"cost":{"c1":10},"emissions":{"NOx":{"c1":2}}}]},
          {"id":"B","minMw":10,"maxMw":150,"initialMw":70,"rampUpMwPerH":50,"rampDownMwPerH":40,"fuels":[{"fromMw":10,"toMw":150,"cost":{"c1":20}}]}]}
        """;

    [Fact]
    public void Check_FeasibleDispatch_IsSetAgainstTheOptimum()
    {
        CliRun run = Check("150,50", "--json");
        JsonObject json = run.Json;
        Assert.Equal((0, true, 0), (run.ExitCode, (bool)json["feasible"]!, json["violations"]!.AsArray().Count));
        Assert.Equal((2500, 300, 0), ((double)json["fuelCost"]!, (double)json["emissions"]!["NOx"]!, (double)json["mismatchMw"]!));
        Assert.Equal(2300, (double)json["optimum"]!, 1e-6);
        Assert.Equal(4800, (double)json["excessPerDay"]!, 1e-4);
        Assert.Contains("8.6957%", Check("150,50").Out, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("150,49", "balance: generation is 1 MW below demand plus loss")]
    [InlineData("90,110", "A: 90 MW is inside its prohibited zone, 80 to 100 MW")]
    [InlineData("175,25", "B: 25 MW is beyond its ramp from 70 MW, which reaches 30 MW")]
    [InlineData("201,50", "A: 201 MW is outside its limits, 20 to 200 MW", "--demand", "251")]
    [InlineData("80,120", "reserve: 30 MW is less than the 31 MW required", "--reserve", "31")]
    [InlineData("150,50.0005", "balance: generation is 0.0005 MW above demand plus loss", "--tolerance", "1e-4")]
    public void Check_BrokenConstraint_NamesItAndExits3(string outputs, string expected, params string[] more)
    {
        CliRun run = Check(outputs, [.. more, "--json"]);
        Assert.Equal((3, false), (run.ExitCode, (bool)run.Json["feasible"]!));
        Assert.Equal(expected, (string?)Assert.Single(run.Json["violations"]!.AsArray()));
    }

    [Fact]
    public void Check_RoundedIntoAZone_IsFeasibleAndKeepsItsReserve() => Assert.Equal(0, Check("99.9996,100", "--reserve", "140").ExitCode);

    [Fact]
    public void Check_WhatSolveWrote_IsOptimal()
    {
        using var folder = new ScratchFolder();
        string csv = Path.Combine(folder.Root, "a.csv");
        string json = folder.Write("a.json", CliRun.InProcess("solve", "ruta-10", "--objective", "combined", "--csv", csv, "--json").Out);
        Assert.All([csv, json], path =>
        {
            CliRun run = CliRun.InProcess("check", "ruta-10", "--objective", "combined", "--outputs", path, "--tolerance", "1e-6", "--json");
            Assert.Equal(0, run.ExitCode);
            Assert.Equal(0, (double)run.Json["excessShare"]!, 1e-9);
        });
    }

    [Fact]
    public void Check_BadOutputs_IsBadInput()
    {
        Check("1,2,3").ExpectBadInput("--outputs", "3 outputs", "2 units");
        Check("missing.csv").ExpectBadInput("missing.csv", "no such file");
        CliRun.InProcess("check", "gaing-6").ExpectBadInput("--outputs");
    }

    private static CliRun Check(string outputs, params string[] more)
    {
        using var folder = new ScratchFolder();
        return CliRun.InProcess(["check", folder.Write("pair.json", Plant), "--outputs", outputs, .. more]);
    }
}
