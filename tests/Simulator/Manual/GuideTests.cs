using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Basepoint.Tests.Manual;

/// <summary>Runs each walk-through's <c>sh</c> blocks, and holds what they print to the <c>text</c> block that follows.</summary>
public sealed class GuideTests
{
    [SkippableFact]
    public void ThermalPlant_AsWritten_PrintsWhatThePageShows()
    {
        using var broker = new Mosquitto(Outside.Program("mosquitto"));
        using var terminal = new Terminal(broker.Port);

        Follow("thermal-plant.md", terminal, text => text);
    }

    /// <summary>The page's costs move with any tuning of the controller, so only its words and whole numbers are held.</summary>
    [Fact]
    public void HybridIsland_AsWritten_PrintsWhatThePageShows()
    {
        using var terminal = new Terminal();

        Follow("hybrid-island.md", terminal, text => Regex.Replace(text, @"\d+\.\d+", "#"));
    }

    [Fact]
    public void Comparison_AsWritten_PrintsWhatThePageShows()
    {
        using var terminal = new Terminal();

        Follow("comparison.md", terminal, text => text);
    }

    private static void Follow(string guide, Terminal terminal, Func<string, string> held)
    {
        string page = File.ReadAllText(Path.Combine(Checkout.Root, "docs", "guides", guide)).ReplaceLineEndings("\n");
        MatchCollection steps = Regex.Matches(page, "```sh\n(?<commands>[^`]+)```(\n\n```text\n(?<shown>[^`]+)```)?");
        Assert.Contains(steps, step => step.Groups["shown"].Success);
        foreach (Match step in steps)
        {
            string[] commands = step.Groups["commands"].Value.Split('\n', StringSplitOptions.RemoveEmptyEntries);
            string[] shown = step.Groups["shown"].Value.Split(['\n', '…'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
            string Plain(string text) => held(Regex.Replace(text, " +", " "));
            string printed = Plain(string.Concat(commands.Select(terminal.Run)));

            // A reader who looks before the meters have been heard looks again.
            var waited = Stopwatch.StartNew();
            while (commands[^1].StartsWith("mosquitto_sub", StringComparison.Ordinal) && waited.Elapsed < ChildProcess.Patience
                && !shown.All(part => printed.Contains(Plain(part), StringComparison.Ordinal)))
            {
                Thread.Sleep(200);
                printed = Plain(terminal.Run(commands[^1]));
            }

            Assert.All(shown, part => Assert.True(printed.Contains(Plain(part), StringComparison.Ordinal), $"{guide} shows \"{part}\", but the output was:\n{printed}"));
        }
    }
}
