namespace Basepoint.Tests.Cli;

/// <summary>Case files that the first release wrote, with the answers that it gave.</summary>
public sealed class ReleasedCaseTests
{
    [Theory]
    [InlineData("harbour.json")]
    [InlineData("gensets.json")]
    public void Import_ReleasedCase_WritesTheSameFile(string name) => Assert.Equal(File.ReadAllText(PathOf(name)), CliRun.InProcess("import", PathOf(name)).Out);

    [Theory]
    [InlineData("solve", "harbour.json", "", 2193.00409)]
    [InlineData("commit", "harbour.json", "", 2096.05215)]
    [InlineData("schedule", "harbour.json", "", 2831.61387)]
    [InlineData("solve", "gensets.json", "", 137.1)]
    [InlineData("commit", "gensets.json", "", 126)]
    [InlineData("commit", "gensets.json", "--may-stop all --demand 0", 0)]
    public void Command_OnAReleasedCase_GivesTheReleasedAnswer(string command, string name, string options, double value) =>
        Assert.Equal(value, (double)CliRun.InProcess([command, PathOf(name), .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries), "--json"]).Json["objectiveValue"]!, 1e-3);

    private static string PathOf(string name) => Path.Combine(Checkout.Root, "tests", "Simulator", "Cli", "Released", name);
}
