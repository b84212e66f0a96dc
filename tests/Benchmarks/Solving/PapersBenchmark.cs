using System.CommandLine;
using System.Text.Json;
using Basepoint.Cli.Output;
using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Studies.Checking;
using Basepoint.Studies.Fronts;
using Basepoint.Studies.Methods;

namespace Basepoint.Benchmarks.Solving;

/// <summary>Rewrites the table of the papers' dispatch claims in docs/papers.md, and nothing else on that page.</summary>
internal sealed class PapersBenchmark : IBenchmark
{
    private const int Seeds = 10;
    private const string Begin = "<!-- dispatch claims: begin -->\n";
    private const string End = "<!-- dispatch claims: end -->";

    private static readonly Dictionary<string, string> Methods = new() { ["Ruta"] = "mfo-bat", ["Kadali"] = "gwo", ["Rehman"] = "mfo-sqp", ["Sundaram"] = "hybrid" };

    public Command Create()
    {
        Option<string> folder = new("--reference") { Description = "The folder with reference.json.", DefaultValueFactory = _ => Path.Combine(Checkout.Root, "..", "shared") };
        Option<string> page = new("--page") { Description = "The page to update.", DefaultValueFactory = _ => Path.Combine(Checkout.Root, "docs", "papers.md") };
        var command = new Command("papers", "Each paper's figure, ours by its method, and the proven optimum.") { folder, page };
        command.SetAction(given =>
        {
            try
            {
                return Run(Path.Combine(given.GetValue(folder)!, "reference.json"), given.GetValue(page)!);
            }
            catch (Exception error) when (error is IOException or JsonException)
            {
                Console.Error.WriteLine(error.Message);
                return 2;
            }
        });
        return command;
    }

    private static int Run(string referencePath, string pagePath)
    {
        if (File.ReadAllText(pagePath).ReplaceLineEndings("\n").Split([Begin, End], StringSplitOptions.None) is not [string before, _, string after])
        {
            throw new IOException($"{pagePath}: the table's place must be marked once, by {Begin.Trim()} and {End}");
        }

        Claim[] claims = [.. JsonSerializer.Deserialize<Claim[]>(File.ReadAllBytes(referencePath), JsonSerializerOptions.Web)!.Where(claim => claim.Claimed is not null)];
        (string Line, bool Holds)[] rows = [.. claims.Select(Row)];
        string table = "| Paper | Case | MW | Objective | Its figure | Ours, best | Ours, worst | Proven optimum | Its printed dispatch |\n|---|---|--:|---|--:|--:|--:|--:|---|\n"
            + string.Concat(rows.Select(row => row.Line + "\n"));
        File.WriteAllText(pagePath, before + Begin + "\n" + table + "\n" + End + after);
        Console.WriteLine(table);
        Console.WriteLine($"{rows.Count(row => row.Holds)} of {rows.Length} rows hold: ours is at least as good as a figure that can be reached, and the optimum agrees with the reference.");
        return rows.All(row => row.Holds) ? 0 : 1;
    }

    private static (string Line, bool Holds) Row(Claim claim)
    {
        Fleet fleet = Cases.Load(claim.Case);
        var options = new SolverOptions { Solver = Methods[claim.Author], Objective = claim.Objective, Gap = 1e-9, TimeLimitSeconds = 600 };
        options.EmissionPrice = claim.Weights is null ? options.EmissionPrice : string.Join(',', claim.Weights.Select(price => $"{price.Key}={price.Value}"));
        (DispatchProblem problem, DispatchResult optimum) = StudySolvers.FindOptimum(fleet, options, claim.DemandMw, fleet.ReserveMw);
        double[] ours = [.. Enumerable.Range(1, Seeds).AsParallel().Select(seed => Ours(problem, options, seed))];
        (double claimed, double least) = (claim.Claimed!.Value, optimum.ObjectiveValue);
        bool holds = optimum.Status == DispatchStatus.Optimal && Math.Abs(least - claim.Best) <= 1e-7 * least
            && ours.All(value => double.IsFinite(value) && value >= claim.LowerBound * (1 - 1e-9)) && (ours.Min() <= claimed || claimed < least);
        string[] cells =
        [
            $"{claim.Author} {claim.Table}", $"`{claim.Case}`", $"{claim.DemandMw}", claim.Objective.Replace("emission:", ""), $"{claimed}",
            .. new[] { ours.Min(), ours.Max(), least }.Select(value => Show.Number(value, least < 1 ? 6 : 8)),
            claim.Remark + (holds ? "" : " **(this row does not hold)**"),
        ];
        return ($"| {string.Join(" | ", cells)} |", holds);
    }

    /// <summary>The objective as <c>check</c> works it out; infinite if the dispatch is not feasible.</summary>
    private static double Ours(DispatchProblem problem, SolverOptions asked, int seed)
    {
        SolverOptions options = asked.Copy();
        options.Seed = seed;
        var result = new DispatchResult(problem.Fleet);
        double[][] dispatches = [result.OutputsMw];
        if (NamedMethod.Find(options.Solver) is null)
        {
            options.Objective = "emission";
            dispatches = [.. FrontSolver.Solve(problem.Fleet, problem.DemandMw, problem.ReserveMw, options, points: 20).Points.Select(point => point.OutputsMw)];
        }
        else
        {
            StudySolvers.Create(problem.Fleet, options).Solve(problem.DemandMw, result);
        }

        return dispatches.Select(outputsMw => new Judgement(problem, outputsMw, 1e-6)).Min(judged => judged.IsFeasible ? judged.ObjectiveValue : double.PositiveInfinity);
    }

    private sealed record Claim(
        string Case, double DemandMw, string Objective, Dictionary<string, double>? Weights, double Best, double LowerBound,
        double? Claimed, string ClaimedBy, double? ClaimedRecomputed, double? ClaimedMismatchMw)
    {
        public string Author => ClaimedBy.Split(' ')[0];

        public string Table => ClaimedBy.Split("Table ")[1].Split(' ')[0];

        public string Remark => ClaimedMismatchMw is not { } mw ? "Not available in full"
            : (Math.Abs(mw) < 0.001 ? "Balances" : $"{Math.Abs(mw):0.000} MW {(mw < 0 ? "short" : "over")}")
            + (ClaimedRecomputed is { } value && Math.Abs(value - Claimed!.Value) > 1e-4 * value ? $"; gives {value:0.00}" : "");
    }
}
