using System.Text.RegularExpressions;

namespace Basepoint.Tests.Manual;

public sealed class LinkTests
{
    [Fact]
    public void EachLink_InTheManual_LeadsToItsFileAndHeading()
    {
        string[] pages = [.. Directory.GetFiles(Checkout.Root, "*.md"), .. Directory.GetFiles(Path.Combine(Checkout.Root, "docs"), "*.md", SearchOption.AllDirectories)];
        var links = pages.SelectMany(page => Regex.Matches(File.ReadAllText(page), @"\]\((?!https?:)([^)#]*)#?([^)]*)\)").Select(link => (page, link))).ToList();

        Assert.NotEmpty(links);
        Assert.All(links, each =>
        {
            (string file, string heading) = (each.link.Groups[1].Value, each.link.Groups[2].Value);
            string target = file.Length == 0 ? each.page : Path.Combine(Path.GetDirectoryName(each.page)!, file);
            Assert.True(Path.Exists(target) && (heading.Length == 0 || Anchors(target).Contains(heading)), $"{each.page}: {each.link.Value} leads nowhere");
        });
    }

    private static IEnumerable<string> Anchors(string page) =>
        File.ReadLines(page).Where(line => line.StartsWith('#')).Select(line => Regex.Replace(line.ToLowerInvariant(), @"[^\w -]", "").Trim().Replace(' ', '-'));
}
