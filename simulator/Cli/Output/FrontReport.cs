using System.Text.Json;
using Basepoint.Cli.Frame;
using Basepoint.Cli.Input;
using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Studies.Fronts;
using Basepoint.Studies.Plots;
using Spectre.Console;

namespace Basepoint.Cli.Output;

/// <summary>A front of one point or more, as JSON, a table, CSV or a picture.</summary>
internal sealed class FrontReport(Fleet fleet, SolveRequest request, string pollutant, Front front, double solveMs)
{
    private readonly IReadOnlyList<FrontPoint> points = front.Points;
    private readonly Scale scale = new(front.Points[0], front.Points[^1]);
    private readonly double[] memberships = Indicators.Memberships(front.Points);
    private readonly int compromise = Indicators.Compromise(front.Points);

    private string Status => front.Status == DispatchStatus.Optimal ? "optimal" : "feasible";

    private string Title => $"{fleet.Name} at {PowerUnit.Of(fleet).Text(request.DemandMw)}";

    private string Count => points.Count == 1 ? "1 point" : $"{points.Count} points";

    public void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteString("status", Status);
        json.WriteString("solver", request.Options.Solver);
        json.WriteString("pollutant", pollutant);
        json.WriteNumberOrNull("demandMw", request.DemandMw);
        json.WriteStrings("unitIds", fleet.Ids);
        json.WriteStartArray("points");
        for (int index = 0; index < points.Count; index++)
        {
            WritePoint(json, points[index], memberships[index]);
        }

        json.WriteEndArray();
        json.WriteNumber("compromise", compromise);
        json.WriteNumberOrNull("hypervolume", Indicators.Hypervolume(points, scale));
        json.WriteNumberOrNull("spacing", Indicators.Spacing(points, scale));
        WriteStretches(json, "breaks", isBreak: true);
        WriteStretches(json, "leftOut", isBreak: false);
        json.WriteNumber("evaluations", front.Evaluations);
        json.WriteNumber("solveMs", solveMs);
    }

    public void Print(Invocation run)
    {
        run.Out.WriteLine(Show.Text($"{Title}, fuel cost against {pollutant}: {Count}, {Status}"));
        run.Terminal.Write(PointTable());
        if (points.Count == 1)
        {
            run.Out.WriteFact("No trade-off", "the cheapest dispatch found is also the cleanest");
        }

        run.Out.WriteFact("Best compromise", $"point {compromise}: " + string.Join(", ", fleet.Ids.Zip(points[compromise].OutputsMw, (id, mw) => $"{id} {Show.Number(PowerUnit.Of(fleet).From(mw), 6)}")) + " " + PowerUnit.Of(fleet).Name);
        foreach (Stretch stretch in front.Stretches)
        {
            string span = $"fuel cost {Show.Number(stretch.From.FuelCost)} to {Show.Number(stretch.To.FuelCost)}";
            run.Out.WriteFact(stretch.IsBreak ? "Break" : "Left out", span + (stretch.IsBreak ? ": the front jumps" : ": the search ended first; raise --time-limit"));
        }

        run.Out.WriteFact("Hypervolume", Show.Number(Indicators.Hypervolume(points, scale), 4));
        run.Out.WriteFact("Spacing", Show.Number(Indicators.Spacing(points, scale), 3));
        run.Out.WriteFact("Solver", $"{request.Options.Solver}; evaluations {front.Evaluations}; {Show.Number(solveMs, 3)} ms");
    }

    public Chart Draw() => FrontPlot.Draw(Title, $"{Count} by {request.Options.Solver}", fleet, pollutant, front);

    public CsvTable Tabulate()
    {
        var table = new CsvTable(["point", "fuelCost", "emission", "membership", "compromise", "proven", "gap", "nonConvex", .. fleet.Ids.Select(id => $"unit.{id}.outputMw")]);
        for (int index = 0; index < points.Count; index++)
        {
            FrontPoint point = points[index];
            Proof? proof = point.Proof;
            table.Add([index, point.FuelCost, point.Emission, memberships[index], index == compromise, proof?.IsProven == true, proof?.Gap, proof?.IsNonConvex, .. point.OutputsMw]);
        }

        return table;
    }

    private static void WritePoint(Utf8JsonWriter json, FrontPoint point, double membership)
    {
        json.WriteStartObject();
        json.WriteNumberOrNull("fuelCost", point.FuelCost);
        json.WriteNumberOrNull("emission", point.Emission);
        json.WriteNumbers("outputsMw", point.OutputsMw);
        json.WriteNumberOrNull("membership", membership);
        json.WriteBoolean("proven", point.Proof?.IsProven == true);
        json.WriteNumberOrNull("gap", point.Proof?.Gap);
        if (point.Proof is { } proof)
        {
            json.WriteBoolean("nonConvex", proof.IsNonConvex);
        }
        else
        {
            json.WriteNull("nonConvex");
        }

        json.WriteEndObject();
    }

    private static string Describe(Proof? proof) => proof switch
    {
        null => "",
        { IsProven: true } => proof.IsNonConvex ? "proven, non-convex" : "proven",
        _ => double.IsFinite(proof.Gap) ? "not proven, gap " + Show.Number(proof.Gap, 2) : "not proven",
    };

    private void WriteStretches(Utf8JsonWriter json, string name, bool isBreak)
    {
        json.WriteStartArray(name);
        foreach (Stretch stretch in front.Stretches.Where(stretch => stretch.IsBreak == isBreak))
        {
            json.WriteStartObject();
            json.WriteNumbers("fuelCost", [stretch.From.FuelCost, stretch.To.FuelCost]);
            json.WriteNumbers("emission", [stretch.From.Emission, stretch.To.Emission]);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private Table PointTable()
    {
        int costDecimals = Show.DecimalsFor(points.Max(point => Math.Abs(point.FuelCost)), 7);
        int emissionDecimals = Show.DecimalsFor(points.Max(point => Math.Abs(point.Emission)), 7);
        Table table = Show.Table(">Point", ">Fuel cost " + (fleet.Currency is null ? "per hour" : fleet.Currency + "/h"), ">Emission " + (fleet.EmissionUnit ?? "per hour"), ">Cost per unit saved", "Note");
        for (int index = 0; index < points.Count; index++)
        {
            FrontPoint point = points[index];
            string[] notes = [Describe(point.Proof), index == compromise ? "best compromise" : ""];
            table.AddCells(
                Show.Fixed(index, 0),
                Show.Fixed(point.FuelCost, costDecimals),
                Show.Fixed(point.Emission, emissionDecimals),
                index == 0 ? "" : Show.Number((point.FuelCost - points[index - 1].FuelCost) / (points[index - 1].Emission - point.Emission), 4),
                string.Join("; ", notes.Where(note => note.Length > 0)));
        }

        return table;
    }
}
