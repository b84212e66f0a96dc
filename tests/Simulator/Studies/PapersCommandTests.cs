using System.Text.RegularExpressions;
using Basepoint.Tests.Cli;

namespace Basepoint.Tests.Studies;

public class PapersCommandTests
{
    [Theory]
    [InlineData("ruta-6-900")]
    [InlineData("gaing-6")]
    public void Papers_OfOneCase_PrintsTheManualsRows(string name)
    {
        string page = File.ReadAllText(Directory.GetFiles(Path.Combine(Checkout.Root, "docs"), "papers.md", SearchOption.AllDirectories).Single());

        string[] lines = CliRun.InProcess("papers", name).Out.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

        Assert.Equal(3, lines.Length);
        string[] cells = lines[2].Split('|', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        (string best, string worst, string optimum, string imbalance) = (cells[5], cells[6], cells[7], Regex.Replace(cells[8], "(.*) MW short", "−$1"));

        // The page gives the optimum alone, and says that every seed reaches it.
        Assert.Equal((optimum, optimum), (best, worst));
        Assert.Contains($"| {cells[0]} | {cells[1]} | {cells[3]} | {cells[4]} | {optimum} | {imbalance} |", page, StringComparison.Ordinal);
    }
}
