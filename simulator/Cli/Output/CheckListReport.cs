using System.Text.Json;
using Basepoint.Cli.Frame;
using Basepoint.Cli.Input;
using Basepoint.Studies.Checking;
using Basepoint.Studies.Plots;
using Spectre.Console;

namespace Basepoint.Cli.Output;

/// <summary>Several judged dispatches, as JSON or with a line each.</summary>
internal sealed class CheckListReport(SolveRequest request, Judgement[] judgements, Optimum optimum)
{
    private readonly PowerUnit power = PowerUnit.Of(optimum.Result.Fleet);

    public void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteBoolean("feasible", judgements.All(judgement => judgement.IsFeasible));
        optimum.WriteMembers(json);
        WriteDispatches(json);
    }

    public void WriteDispatches(Utf8JsonWriter json)
    {
        json.WriteStartArray("dispatches");
        foreach (Judgement judgement in judgements)
        {
            json.WriteStartObject();
            new CheckReport(request, judgement, optimum).WriteMembers(json);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public void Print(Invocation run)
    {
        run.Out.WriteLine(Show.Text($"{optimum.Result.Fleet.Name} at {power.Text(request.DemandMw)}: {judgements.Count(judgement => judgement.IsFeasible)} of {judgements.Length} dispatches are feasible"));
        Table table = Show.Table(">Dispatch", ">Objective", ">Above %", "Violations");
        foreach ((int index, Judgement judgement) in judgements.Index())
        {
            double share = optimum.ExcessShare(judgement.ObjectiveValue);
            string above = judgement.IsFeasible && double.IsFinite(share) ? Show.Fixed(100 * share, 4) : "-";
            table.AddCells($"{index + 1}", Show.Number(judgement.ObjectiveValue, 8), above, string.Join("; ", judgement.Violations(power)));
        }

        run.Terminal.Write(table);
        run.Out.WriteFact(optimum.Label, optimum.Description);
    }
}
