using System.CommandLine;
using System.ComponentModel;
using System.Text.Json;
using Basepoint.Tests.Planning.Rig;

namespace Basepoint.Benchmarks.Planning;

/// <summary>The time to a proven plan, beside HiGHS's on the same plants at the same gap.</summary>
internal sealed class HighsBenchmark : IBenchmark
{
    private readonly Option<string> folder = new("--reference") { Description = "The folder with hybrid/ and tools/.", DefaultValueFactory = _ => Path.Combine(Checkout.Root, "..", "shared") };
    private readonly Option<string> python = new("--python") { Description = "A Python that has scipy.", DefaultValueFactory = _ => "python3" };
    private readonly Option<double[]> gaps = new("--gap") { Description = "The relative gaps at which both stop.", DefaultValueFactory = _ => [5e-3, 1e-3] };
    private readonly Option<string> only = new("--only") { Description = "Only these profiles or kinds, with commas between." };
    private readonly Option<int> madeUp = new("--made-up") { Description = "Made-up plants with so many intervals in a day, instead of the reference rows." };
    private readonly Option<double> highsLimit = new("--highs-time-limit") { Description = "Seconds.", DefaultValueFactory = _ => 60 };
    private readonly Option<int> repeat = new("--repeat") { Description = "Plans from scratch, of which the median counts.", DefaultValueFactory = _ => 7 };

    public Command Create()
    {
        var command = new Command("highs", "Time to a proven plan, beside HiGHS.") { folder, python, gaps, only, madeUp, highsLimit, repeat };
        command.SetAction(given =>
        {
            DirectoryInfo scratch = Directory.CreateTempSubdirectory();
            try
            {
                return Run(given, scratch.FullName);
            }
            catch (Exception error) when (error is IOException or Win32Exception)
            {
                Console.Error.WriteLine(error.Message);
                return 2;
            }
            finally
            {
                scratch.Delete(recursive: true);
            }
        });
        return command;
    }

    private static Row MakeUp(string kind, int intervals, string scratch)
    {
        PaperPlant plant = MadeUpPlants.Of(kind, intervals, 1440.0 / intervals);
        var row = new Row(kind, Path.Combine(scratch, kind + ".json"), Path.Combine(scratch, kind + ".csv"), null);
        File.WriteAllBytes(row.Case, plant.ToCase());
        File.WriteAllLines(row.Profile, MadeUpPlants.ToCsv(plant));
        return row;
    }

    private static double? Number(JsonElement json, string name) => json.TryGetProperty(name, out JsonElement value) && value.ValueKind == JsonValueKind.Number ? value.GetDouble() : null;

    private int Run(ParseResult given, string scratch)
    {
        string hybrid = Path.Combine(given.GetValue(folder)!, "hybrid");
        IEnumerable<Row> all = given.GetValue(madeUp) > 0
            ? MadeUpPlants.Kinds.Keys.Select(kind => MakeUp(kind, given.GetValue(madeUp), scratch))
            : JsonElement.Parse(File.ReadAllBytes(Path.Combine(hybrid, "reference.json"))).EnumerateArray().Select(row => new Row(
                $"{row.GetProperty("profile")}", Path.Combine(hybrid, $"{row.GetProperty("case")}.json"), Path.Combine(hybrid, $"{row.GetProperty("profile")}.csv"), Number(row, "best")));
        Row[] rows = [.. all.Where(row => given.GetValue(only)?.Split(',').Contains(row.Name) != false)];
        Report.Header("Profile", "Gap", "Basepoint, ms", "HiGHS, ms", "Times faster", "Proven gap", "Best known", "Above it", "Verdict");
        bool[] verdicts = [.. rows.SelectMany(row => given.GetValue(gaps)!.Select(gap => Compare(row, gap, given, scratch)))];
        Console.WriteLine($"\n{verdicts.Count(isMet => isMet)} of {verdicts.Length} rows are met. At a gap of 5e-3, one that takes HiGHS over a second must be 10 times faster. \">\" marks HiGHS's time limit.");
        Report.Machine();
        return verdicts.Length > 0 && !verdicts.Contains(false) ? 0 : 1;
    }

    private bool Compare(Row row, double gap, ParseResult given, string scratch)
    {
        JsonElement Tool(string script, params string[] more) =>
            Programs.Run(given.GetValue(python)!, ["-B", Path.Combine(given.GetValue(folder)!, "tools", script), row.Case, row.Profile, .. more]).Json;
        JsonElement highs = Tool("highs_reference.py", "--gap", Programs.Text(gap), "--time-limit", Programs.Text(given.GetValue(highsLimit)));
        JsonElement plan = Programs.Plan(row.Case, "--profile", row.Profile, "--gap", Programs.Text(gap), "--repeat", $"{given.GetValue(repeat)}").Json;
        File.WriteAllText(Path.Combine(scratch, "plan.json"), plan.GetRawText());
        JsonElement judged = Tool("check_plan.py", Path.Combine(scratch, "plan.json"));

        (double ms, double highsMs, double? cost, double? best) = (Number(plan, "solveMs")!.Value, 1000 * Number(highs, "seconds")!.Value, Number(judged, "objectiveValue"), row.Best ?? Number(highs, "objectiveValue"));
        string? fault = !judged.GetProperty("feasible").GetBoolean() ? "infeasible"
            : Number(plan, "lowerBound") > best + (1e-7 * Math.Abs(best ?? 0)) ? "bound above best"
            : cost > best + (Math.Max(gap, 2e-3) * Math.Abs(best ?? 0)) ? "above best"
            : plan.GetProperty("status").GetString() != "optimal" ? "not proven"
            : gap >= 5e-3 && highsMs > 1000 && highsMs < 10 * ms ? "too slow"
            : null;
        string over = highs.GetProperty("status").GetString() == "optimal" ? "" : "> ";
        Report.Row(row.Name, $"{gap:0e0}", $"{ms:N1}", $"{over}{highsMs:N0}", $"{over}{highsMs / ms:N1}", $"{Number(plan, "gap"):P3}", $"{best:N4}", $"{(cost - best) / Math.Abs(best ?? 1):P3}", fault is null ? "met" : $"**{fault}**");
        return fault is null;
    }

    private sealed record Row(string Name, string Case, string Profile, double? Best);
}
