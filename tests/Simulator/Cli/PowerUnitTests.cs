using System.Text.RegularExpressions;

namespace Basepoint.Tests.Cli;

public sealed class PowerUnitTests : IDisposable
{
    private const string Small = """
        {"format": 1, "name": "small", "reportUnit": "kW", "profileMw": [0.3, 0.4], "losses": {"b00": 0.002}, "units": [
          {"id": "A", "minMw": 0.1, "maxMw": 0.4, "fuelPrice": 1.5, "fuelUnit": "L", "fuels": [{"fromMw": 0, "toMw": 1, "cost": {"c1": 300}, "emissions": {"NOx": {"c1": 2}}}]},
          {"id": "B", "minMw": 0.05, "maxMw": 0.2, "fuelPrice": 1.5, "fuelUnit": "L", "fuels": [{"fromMw": 0, "toMw": 1, "cost": {"c1": 450}, "emissions": {"NOx": {"c1": 1}}}]}]}
        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("600")]
    [InlineData("600MW")]
    [InlineData("600 mw")]
    [InlineData("600000kW")]
    [InlineData("6e5KW")]
    [InlineData("0.6GW")]
    [InlineData("600000000W")]
    public void Demand_InAnyUnit_IsTheSamePower(string typed) => Assert.Equal(600, (double)CliRun.InProcess("solve", "walters-3", "--demand", typed, "--json").Json["demandMw"]!, 1e-9);

    [Theory]
    [InlineData("--demand 600kVA", "is not a power")]
    [InlineData("--demand 600kWh", "is not a power")]
    [InlineData("--reserve 10%", "is not a power")]
    [InlineData("--reserve -5kW", "cannot be below 0")]
    [InlineData("--demand 0,6MW", "decimals with a point")]
    [InlineData("--demand kW", "is not a number")]
    [InlineData("--demand 600 kW", "as in 600kW")]
    public void Power_Mistyped_IsRefused(string options, string cause) => CliRun.InProcess(["solve", "walters-3", .. options.Split(' ')]).ExpectBadInput(cause);

    [Theory]
    [InlineData("solve --demand 300kW --reserve 20kW --plot p.svg", @"at 300 kW.*Output kW.*A +252\.000 +100 +400.*65\.400 L/h.*0\.300000 for one more kW")]
    [InlineData("commit --demand 300kW --may-stop B", @"at 300 kW.*A +302\.000.*60\.400 L/h")]
    [InlineData("check --demand 300kW --outputs 0.42,0.05 --tolerance 1kW", @"tolerance of 1 kW.*A: 420 kW is outside its limits, 100 to 400 kW")]
    [InlineData("compare --demand 300kW --solvers gwo --trials 1 --evaluations 50", "at 300 kW")]
    [InlineData("pareto --demand 300kW --points 2", @"at 300 kW.*B \d\d+\.\d+ kW")]
    [InlineData("schedule --plot p.svg", @"Demand kW.*300\.0 +252\.0.*150\.80 L.*700\.0000 kWh")]
    [InlineData("plan --plot p.svg", @"in kW.*300\.0 +252\.0.*150\.80 L.*700\.0 kWh")]
    [InlineData("simulate --demand 300kW --hours 0.01 --port 0", @"Demand +3\.00000 kWh")]
    [InlineData("budget --demand 300kW --solver exact", "300 kW")]
    [InlineData("import --demand 300kW --out out.json", "150 to 600 kW")]
    public void Report_OfAFleetInKilowatts_IsInKilowatts(string line, string pattern)
    {
        string[] words = [.. line.Split(' ').Select(word => word is "p.svg" or "out.json" ? Path.Combine(folder.Root, word) : word)];

        string shown = CliRun.InProcess([words[0], folder.Write("small.json", Small), .. words[1..]]).Out;

        Assert.Matches(new Regex(pattern, RegexOptions.Singleline), shown);
        Assert.DoesNotMatch(@"\bMWh?\b", shown + string.Concat(Directory.GetFiles(folder.Root, "*.svg").Select(File.ReadAllText)));
    }

    [Fact]
    public void Json_OfAFleetInKilowatts_StaysInMegawatts() =>
        Assert.Equal(0.252, (double)CliRun.InProcess("solve", folder.Write("small.json", Small), "--demand", "300kW", "--json").Json["outputsMw"]![0]!, 1e-9);

    [Fact]
    public void Demand_WithoutItsUnitForAFleetInKilowatts_GetsAHint() =>
        Assert.Contains("as in 300kW", CliRun.InProcess("solve", folder.Write("small.json", Small), "--demand", "300").Error, StringComparison.Ordinal);
}
