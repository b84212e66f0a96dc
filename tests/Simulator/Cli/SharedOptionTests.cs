using System.CommandLine;
using Basepoint.Cli.Frame;
using Basepoint.Tests.Tables;

namespace Basepoint.Tests.Cli;

public sealed class SharedOptionTests : IDisposable
{
    private static readonly string[] Shared =
        ["--demand", "--reserve", "--objective", "--emission-price", "--solver", "--seed", "--population", "--iterations", "--evaluations", "--constraints", "--gap", "--time-limit", "--repeat"];

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("solve")]
    [InlineData("check")]
    [InlineData("compare")]
    [InlineData("pareto")]
    [InlineData("schedule")]
    [InlineData("commit")]
    [InlineData("simulate")]
    [InlineData("budget")]
    public void Command_ThatSolves_TakesEachSharedOptionOnce(string name)
    {
        Command command = Application.FindCommands().Single(found => found.Definition.Name == name).Definition;

        Assert.All(Shared, shared => Assert.Single(command.Options, option => option.Name == shared || option.Aliases.Contains(shared)));
    }

    [Fact]
    public void Check_OptionWithoutMeaning_SaysSoAndStillJudges()
    {
        var run = CliRun.InProcess("check", "walters-3", "--outputs", "300,400,150", "--seed", "-7", "--json");

        Assert.True((bool)run.Json["feasible"]!);
        Assert.Equal("basepoint: check ignores --seed: the optimum always comes from the default solver", run.Error.Trim());
    }

    [Theory]
    [InlineData("solve --demand 5 --ramp-per hour", "--ramp-per has no effect")]
    [InlineData("solve --demand 5 --power-unit kW", "--power-unit has no effect")]
    [InlineData("schedule --dates day-first --profile", "ignores --dates")]
    [InlineData("compare --demand 5 --solvers exact --trials 1 --constraints penalty", "ignores --constraints")]
    public void Option_ThatTheFilesLeaveIdle_IsNoted(string line, string note)
    {
        string[] profile = line.EndsWith("--profile", StringComparison.Ordinal) ? [folder.Write("load.csv", "Hour,Load\n1,5\n2,6")] : [];
        var run = CliRun.InProcess([.. line.Split(' '), .. profile, folder.Write("units.csv", "id,Min MW,Max MW,c1 ($/MWh)\nA,1,9,3")]);

        Assert.Equal(0, run.ExitCode);
        Assert.Contains(note, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Pareto_Auto_IsExact() => Assert.Equal("exact", (string?)CliRun.InProcess("pareto", "sundaram-6", "--points", "2", "--solver", "auto", "--json").Json["solver"]);

    [Fact]
    public void Schedule_NamedSwarm_ListsItsOwnSolvers() => CliRun.InProcess("schedule", "dynamic-5", "--solver", "gwo").ExpectBadInput("auto, exact");

    [Fact]
    public void Simulate_Demand_IsASteadyLoad()
    {
        var run = CliRun.InProcess("simulate", folder.Write("units.csv", TableRun.Pair), "--demand", "200", "--hours", "0.05", "--port", "0", "--json");

        Assert.Equal(10, (double)run.Json["demandMwh"]!, 1e-6);
    }

    [Theory]
    [InlineData("solve", "--csv")]
    [InlineData("compare", "--csv")]
    [InlineData("simulate", "--record")]
    public void Export_OverAnInput_IsRefusedAndLeavesIt(string command, string option)
    {
        string[] inputs = [folder.Write("units.csv", TableRun.Pair), folder.Write("b.csv", "0.0001,0\n0,0.0004\n")];
        foreach (string input in inputs)
        {
            string before = File.ReadAllText(input);

            CliRun.InProcess(command, inputs[0], "--losses", inputs[1], "--demand", "200", option, input).ExpectBadInput(option, "left alone");

            Assert.Equal(before, File.ReadAllText(input));
        }
    }

    [Fact]
    public void Check_OutputsInAWorkbook_AreReadById()
    {
        string path = Path.Combine(folder.Root, "mine.xlsx");
        File.WriteAllBytes(path, Xlsx.Of(("Notes", "draft"), ("Outputs", "Unit,Output (kW)\nB,33500\nA,166500")));

        var run = CliRun.InProcess("check", folder.Write("units.csv", TableRun.Pair), "--demand", "200", "--outputs", path, "--json");

        TableRun.ExpectJson("[166.5,33.5]", run.Json["outputsMw"]);
    }
}
