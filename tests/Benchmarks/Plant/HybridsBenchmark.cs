using System.CommandLine;
using Basepoint.Tests.Plant;

namespace Basepoint.Benchmarks.Plant;

/// <summary>The long form of the test on made-up hybrid plants.</summary>
internal sealed class HybridsBenchmark : IBenchmark
{
    public Command Create()
    {
        var count = new Option<int>("--plants") { DefaultValueFactory = _ => 300 };
        var seed = new Option<int>("--seed") { Description = "The first plant's", DefaultValueFactory = _ => 1 };
        var hours = new Option<int>("--hours") { DefaultValueFactory = _ => 60 };
        var board = new Option<bool>("--board") { Description = "With a board's slices" };
        var command = new Command("hybrids", "Backtests of made-up hybrid plants: load lost and money saved, against the best rule") { count, seed, hours, board };
        command.SetAction(parsed =>
        {
            Contest[] all = [.. Enumerable.Range(parsed.GetValue(seed), parsed.GetValue(count)).Select(each => new GeneratedHybrid(each, parsed.GetValue(hours)).Run(parsed.GetValue(board)))];
            Report.Header("Plants", "Count", "Unserved, kWh", "By the best rule", "Broken limits and timers");
            Row("All", all);
            foreach (Contest failed in all.Where(contest => contest.HasFailed))
            {
                Row($"Seed {failed.Seed}", [failed]);
            }

            Console.WriteLine();
            Report.Header("Plants that serve their load", "Count", "Median saving", "Save 1% or more", "Lose 1% or more", "Worst");
            foreach (IGrouping<bool, Contest> kind in all.Where(contest => contest.IsServed).GroupBy(contest => contest.IsIsland))
            {
                double[] shares = [.. kind.Select(contest => contest.SavingShare).Order()];
                Report.Row(
                    kind.Key ? "Islands" : "On a grid", $"{shares.Length}", $"{shares[shares.Length / 2]:P1}", $"{shares.Count(share => share >= 0.01)}", $"{shares.Count(share => share <= -0.01)}", $"{shares[0]:P1}");
            }
        });
        return command;
    }

    private static void Row(string name, Contest[] contests) => Report.Row(
        name, $"{contests.Length}", $"{1000 * contests.Sum(each => each.UnservedMwh):0}", $"{1000 * contests.Sum(each => each.RuleUnservedMwh):0}", $"{contests.Sum(each => each.Faults)}");
}
