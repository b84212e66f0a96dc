using Basepoint.Cli.Frame;

namespace Basepoint.Tests.Cli;

public class ApplicationTests
{
    public static TheoryData<string> Commands => [.. Application.FindCommands().Select(command => command.Definition.Name)];

    [Theory]
    [MemberData(nameof(Commands))]
    public void Help_OfEachCommand_HasAnExampleWithRealOptions(string command)
    {
        CliRun run = CliRun.InProcess(command, "--help");
        string[] halves = run.Out.Split("Example:");

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.StartsWith($"basepoint {command}", halves[1].Trim(), StringComparison.Ordinal);
        Assert.All(halves[1].Split().Where(word => word.StartsWith("--", StringComparison.Ordinal)), option => Assert.Contains(option + " ", halves[0], StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("slove gaing-6", "unknown command \"slove\"; did you mean \"solve\"?")]
    [InlineData("--json", "a command is needed")]
    [InlineData("solve", "solve needs CASE")]
    [InlineData("solve gaing6", "did you mean \"gaing-6\"?")]
    [InlineData("solve gaing-6 extra", "unexpected argument \"extra\"")]
    [InlineData("solve --demnd 5 gaing-6", "unknown option \"--demnd\"; did you mean \"--demand\"?")]
    [InlineData("solve gaing-6 --jsno", "did you mean \"--json\"?")]
    [InlineData("solve gaing-6 --demand", "--demand needs a value")]
    [InlineData("solve gaing-6 --demand 1,250", "write decimals with a point")]
    [InlineData("solve gaing-6 --demand NaN", "--demand \"NaN\" is not a number")]
    [InlineData("solve gaing-6 --reserve -1", "--reserve \"-1\" cannot be below 0")]
    [InlineData("solve gaing-6 --repeat 1.5", "is not a whole number")]
    [InlineData("solve gaing-6 --seed 1 --seed 2", "--seed is given more than once")]
    [InlineData("solve gaing-6 --solver mfobat", "did you mean \"mfo-bat\"?")]
    [InlineData("solve gaing-6 --objective cheap", "cheap")]
    [InlineData("cases park140", "did you mean \"park-140\"?")]
    public void Run_BadCommandLine_GivesOneMessage(string line, string message) => CliRun.InProcess(line.Split(' ')).ExpectBadInput(message);

    [Fact]
    public void Process_InAGermanLocale_ReadsAndPrintsPoints()
    {
        CliRun run = CliRun.AsProcess(["solve", "walters-3", "--demand", "5000.5"], ("LC_ALL", "de_DE.UTF-8"));

        Assert.Equal((3, ""), (run.ExitCode, run.Error));
        Assert.Matches(@"Shortfall +3800\.5 MW", run.Out);
    }

    [Fact]
    public void Process_BadInput_WritesOneLineToStandardError() => CliRun.AsProcess(["solve", "missing.json", "--json"]).ExpectBadInput("missing.json", "no such file");

    [Fact]
    public void Cases_AsJson_ListsEachBundledCaseWithItsSource()
    {
        var cases = CliRun.InProcess("cases", "--json").Json["cases"]!.AsArray();

        Assert.Equal(Cases.Names.Concat(["factory", "island-hybrid", "kazarlis-10", "mine"]).Order(StringComparer.Ordinal), cases.Select(entry => (string?)entry!["name"]));
        Assert.All(cases, entry => Assert.NotEmpty((string)entry!["source"]!));
    }

    [Fact]
    public void Cases_WithAName_PrintsThatFile() => Assert.Equal(File.ReadAllText(Checkout.CasePath("gaing-6")), CliRun.InProcess("cases", "gaing-6").Out);
}
