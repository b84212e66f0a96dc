using System.CommandLine;
using System.Text.Json;
using Basepoint.Tests.Planning.Rig;

namespace Basepoint.Benchmarks.Planning;

/// <summary>How the time and memory of a plan grow from a week to a year, and what a short time limit leaves of it.</summary>
internal sealed class HorizonBenchmark : IBenchmark
{
    private readonly Option<string> plant = new("--case") { Description = "A case file.", DefaultValueFactory = _ => Checkout.PlanPath("island-hybrid.json") };
    private readonly Option<string> year = new("--profile") { Description = "A year in hours, in MW.", DefaultValueFactory = _ => Path.Combine(Checkout.Root, "..", "shared", "hybrid", "island-year.csv") };

    public Command Create()
    {
        var command = new Command("plan-horizon", "Time and memory of a plan, from a week to a year.") { plant, year };
        command.SetAction(given =>
        {
            if (!File.Exists(given.GetValue(year)))
            {
                Console.Error.WriteLine($"{given.GetValue(year)} is absent.");
                return 2;
            }

            Report.Header("Days", "Time limit, s", "Seconds", "ms a day", "Process, MB", "Cost", "Proven gap", "Referee");
            (int Days, double LimitS)[] runs = [(7, 30), (28, 30), (91, 30), (365, 30), (365, 0.3)];
            int feasible = runs.Count(run => Run(given.GetValue(plant)!, given.GetValue(year)!, run.Days, run.LimitS));
            Report.Machine();
            return feasible == runs.Length ? 0 : 1;
        });
        return command;
    }

    private static bool Run(string casePath, string yearPath, int days, double limitS)
    {
        string path = Path.Combine(Path.GetTempPath(), Path.GetRandomFileName() + ".csv");
        File.WriteAllLines(path, File.ReadLines(yearPath).Take(1 + (24 * days)));
        (JsonElement plan, long peakBytes) = Programs.Plan(casePath, "--profile", path, "--time-limit", Programs.Text(limitS), "--repeat", "3");
        bool isFeasible = new PlanReferee(PaperPlant.Read(casePath, path)).Judge(plan.GetProperty("outputsMw").Deserialize<double[][]>()!) is ({ IsMet: true }, true);
        File.Delete(path);

        double ms = plan.GetProperty("solveMs").GetDouble();
        Report.Row(
            $"{days}", $"{limitS}", $"{ms / 1000:0.000}", $"{ms / days:0.0}", $"{peakBytes >> 20}", $"{plan.GetProperty("objectiveValue").GetDouble():N0}",
            $"{plan.GetProperty("gap").Deserialize<double?>():P3}", isFeasible ? "feasible" : "**infeasible**");
        return isFeasible;
    }
}
