using System.Xml.Linq;
using Basepoint.Cli.Output;
using Basepoint.Studies.Plots;
using Basepoint.Tests.Cli;

namespace Basepoint.Tests.Plots;

public sealed class ExportTests : IDisposable
{
    private const string Case = """
        {"format":1,"name":"<b>Süd & x_{1}</b>","demandMw":150,"units":[
          {"id":"=SUM(A1,\"x\")","minMw":0,"maxMw":100,"zonesMw":[[20,30]],"fuels":[{"fromMw":0,"toMw":100,"cost":{"c1":10}}]},
          {"id":"<i>{0}Ü","minMw":0,"maxMw":100,"initialMw":40,"rampUpMwPerH":20,"fuels":[{"name":"@gas;=1","fromMw":0,"toMw":100,"cost":{"c1":20}}]}]}
        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Solve_Plot_KeepsUsersTextAsText()
    {
        string plot = folder.Write("old.svg", "replaced");
        Assert.Equal(0, CliRun.InProcess("solve", folder.Write("case.json", Case), "--plot", plot).ExitCode);

        string[] texts = Texts(File.ReadAllText(plot));
        Assert.All(["<b>Süd & x_\u2060{1}</b> at 150 MW", "<i>{0}Ü", "Prohibited zone", "Within ramp", "50"], text => Assert.Contains(text, texts));
    }

    [Fact]
    public void Draw_TrialsThatDifferByRoundingAlone_RepeatsNoLabel()
    {
        TrialCloud cloud = new("gwo", [(2668, 75.8), (2668, 75.79999999999998), (2668, 75.80000000000001)]);

        string[] texts = Texts(TradeOffPlot.Draw("Title", "Subtitle", Cases.Load("ruta-10"), "NOx", [cloud], null).ToSvg());

        Assert.Distinct(texts);
    }

    [Fact]
    public void Solve_Csv_StartsNoCellAsAFormula()
    {
        string csv = Path.Combine(folder.Root, "out.csv");
        CliRun.InProcess("solve", folder.Write("case.json", Case), "--csv", csv);

        Assert.Equal(0xEF, File.ReadAllBytes(csv)[0]);
        Assert.Equal(
            ["unit,outputMw,minMw,maxMw,limit,fuel,fuelCost", "\"'=SUM(A1,\"\"x\"\")\",100,0,100,max,,1000", "<i>{0}Ü,50,0,100,,'@gas_=1,1000"],
            File.ReadAllLines(csv));
    }

    [Fact]
    public void CsvTable_NegativeNumber_StaysANumber()
    {
        var table = new CsvTable("a");
        table.Add(-1.5, -2, "-x", double.NaN, null, true);

        Assert.Equal("a\n-1.5,-2,'-x,,,true\n"u8.ToArray(), table.ToBytes());
    }

    [Theory]
    [InlineData("--plot", "a.png", "must end in .svg")]
    [InlineData("--plot", "missing/a.svg", "folder does not exist")]
    [InlineData("--csv", ".", "it is a folder")]
    [InlineData("--csv", "case.json", "reads that file")]
    public void Solve_BadPath_IsRefusedAndChangesNothing(string option, string name, string cause)
    {
        string input = folder.Write("case.json", Case);
        CliRun.InProcess("solve", input, option, Path.Combine(folder.Root, name)).ExpectBadInput(option, cause);

        Assert.Equal(Case, File.ReadAllText(Assert.Single(Directory.GetFileSystemEntries(folder.Root))));
    }

    [Fact]
    public void Solve_RefusedAfterThePathsWereChecked_LeavesFilesAsTheyWere()
    {
        string old = folder.Write("old.csv", "kept");
        CliRun.InProcess("solve", "gaing-6", "--objective", "emission", "--csv", old, "--plot", Path.Combine(folder.Root, "new.svg")).ExpectBadInput("emissions");

        Assert.Equal("kept", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Root))));
    }

    [Fact]
    public void Solve_LargeFleet_LabelsEveryUnit()
    {
        string plot = Path.Combine(folder.Root, "large.svg");
        CliRun.InProcess("solve", "park-140", "--plot", plot);

        Assert.Empty(Cases.Load("park-140").Ids.Except(Texts(File.ReadAllText(plot))));
    }

    [Fact]
    public void Convergence_CurvesThatReachTheOptimumOrStartInfeasible_AreDrawn()
    {
        Convergence[] curves = [new("a\u0001", [(1, double.PositiveInfinity), (2, 110), (3, 100)]), new("b", [])];

        Assert.All(["a?", "b", "1%", "Above the optimum of 100"], text => Assert.Contains(text, Texts(ConvergencePlot.Draw("t", "s", "cost", curves, 100).ToSvg())));
    }

    private static string[] Texts(string svg) => [.. XDocument.Parse(svg).Descendants().Where(element => element.Name.LocalName == "text").Select(text => text.Value)];
}
