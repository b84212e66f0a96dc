using System.CommandLine;
using Basepoint.Tests.Plant;

namespace Basepoint.Benchmarks.Advice;

/// <summary>What following the advice saves over the island's day.</summary>
internal sealed class IslandBenchmark : IBenchmark
{
    private const int DesktopSlice = 2_000_000;

    public Command Create()
    {
        var seed = new Option<int>("--seed") { Description = "Seeds the meters' noise", DefaultValueFactory = _ => 1 };
        var command = new Command("island", "The island's day on advice, beside all sets running and the best fixed-threshold rules") { seed };
        command.SetAction(parsed => Run(parsed.GetValue(seed)));
        return command;
    }

    private static void Run(int seed)
    {
        IslandDay allRunning = IslandDay.Run(_ => { }, seed, slice: DesktopSlice);
        Report.Header("Starts and stops", "Fuel", "With starts", "Saving", "Starts", "Lost, kWh", "Short of reserve, min", "Broken timers");
        Print("All sets running", allRunning, allRunning);

        // The rule is tuned on the very day that it is judged on, which flatters it.
        var rules = ThresholdRule.Choices().Select(rule => (Rule: rule, Day: IslandDay.Run(rule.Decide, seed, slice: DesktopSlice))).OrderBy(trial => trial.Day.Plant.Station.TotalCost).ToList();
        foreach ((ThresholdRule rule, IslandDay day) in new[] { rules.First(trial => trial.Day is { LosesLoad: false, MinutesShortOfReserve: 0 }), rules[0] }.Distinct())
        {
            Print($"Rule: {rule}", day, allRunning);
        }

        foreach (string solver in new[] { "auto", "gwo", "mfo-bat" })
        {
            Print($"Advice, {solver}", IslandDay.Run(IslandDay.FollowAdvice, seed, solver, DesktopSlice), allRunning);
            Print($"Advice, {solver}, a board's slices", IslandDay.Run(IslandDay.FollowAdvice, seed, solver), allRunning);
        }
    }

    private static void Print(string name, IslandDay day, IslandDay allRunning)
    {
        var station = day.Plant.Station;
        Report.Row(
            name, $"{station.TotalCost - station.StartCost:F1}", $"{station.TotalCost:F1}", $"{100 * (1 - (station.TotalCost / allRunning.Plant.Station.TotalCost)):F2}%",
            $"{day.Plant.Crew.Starts}", $"{1000 * station.UnservedMwh:F3}", $"{day.MinutesShortOfReserve:F1}", $"{day.Plant.Crew.BrokenTimers}");
    }
}
