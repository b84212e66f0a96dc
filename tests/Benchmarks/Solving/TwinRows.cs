using System.Diagnostics;
using System.Text.Json.Nodes;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Solving;

namespace Basepoint.Benchmarks.Solving;

/// <summary>The rows of the SCIP benchmark with many units of one model. Each solver has one run, and its gap is the figure.</summary>
internal sealed class TwinRows(ReferenceFolder reference, double scipLimitS)
{
    public const double TargetGap = 5e-4;

    /// <summary>Solves as <c>solve</c> does, or as <c>commit</c> where units may stop.</summary>
    public static (DispatchResult Result, double Seconds) Solve(Fleet fleet, SolverOptions options)
    {
        long started = Stopwatch.GetTimestamp();
        var solver = new DispatchSolver(fleet, options);
        foreach (int unit in Enumerable.Range(0, fleet.UnitCount).Where(unit => fleet.MayStop[unit]))
        {
            solver.Planner.Problem.AllowStop(unit);
        }

        var result = new DispatchResult(fleet);
        solver.Solve(fleet.DemandMw, result);
        return (result, Stopwatch.GetElapsedTime(started).TotalSeconds);
    }

    /// <returns>True if every row meets its target.</returns>
    public bool Run()
    {
        Report.Header("Twins", "Basepoint, s", "Gap", "SCIP, s", "Gap", "Above SCIP's best", "Verdict");
        bool[] met =
        [
            Compare("twin-valves", reference.Plant("twin-valves"), mayStop: false),
            Compare("twin-sets", reference.Plant("twin-sets"), mayStop: true),
            Compare("tight-reserve", reference.Plant("tight-reserve"), mayStop: false),
            Compare("40 generated, valves", new TwinFleets(1, TwinTraits.Valves).Case(40, 1, 0.02), mayStop: false),
            Compare("40 generated, stops and losses", new TwinFleets(1, TwinTraits.Stops | TwinTraits.Losses).Case(40, 1, 0.02), mayStop: true),
        ];
        return met.All(row => row);
    }

    /// <summary>SCIP's model and the referee know no stops, so a stop becomes a free fuel at 0 MW, below a zone.</summary>
    private static void WriteStopAsZone(JsonNode unit)
    {
        JsonArray zones = (unit["zonesMw"] ??= new JsonArray()).AsArray();
        zones.Insert(0, new JsonArray(0, (double)unit["minMw"]!));
        unit["fuels"]!.AsArray().Insert(0, new JsonObject { ["fromMw"] = 0, ["toMw"] = 0, ["cost"] = new JsonObject() });
        unit["minMw"] = 0;
    }

    private bool Compare(string name, byte[] text, bool mayStop)
    {
        Fleet fleet = CaseReader.Read(text);
        Array.Fill(fleet.MayStop, mayStop);
        JsonNode forPeers = JsonNode.Parse(text)!;
        foreach (JsonNode? unit in forPeers["units"]!.AsArray().Where(_ => mayStop))
        {
            WriteStopAsZone(unit!);
        }

        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        try
        {
            var row = new ReferenceRow(Path.Combine(folder.FullName, "twins"), fleet.DemandMw, "fuel", null, 0, 0);
            File.WriteAllText(reference.CasePath(row), forPeers.ToJsonString());
            ScipAnswer scip = reference.Scip(row, 1e-7, scipLimitS);
            (DispatchResult result, double seconds) = Solve(fleet, new SolverOptions());
            double? judged = reference.Judge(row, result.OutputsMw);
            string? fault = judged is null ? "infeasible"
                : result.LowerBound > scip.Best * (1 + 1e-9) ? "bound above best"
                : !result.HasBound || result.Gap > TargetGap ? "gap too wide"
                : null;
            Report.Row(
                name, $"{seconds:0.000}", $"{result.Gap:0.0e0}", $"{scip.Seconds:0.0}", scip.Best is null ? "no answer" : $"{(scip.Best - scip.Bound) / scip.Best:0.0e0}",
                $"{(judged - scip.Best) / scip.Best:0.0e0}", fault is null ? "met" : $"**{fault}**");
            return fault is null;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
