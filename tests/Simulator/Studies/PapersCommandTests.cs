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
        Assert.All(lines, line => Assert.Contains(line, page, StringComparison.Ordinal));
    }
}
