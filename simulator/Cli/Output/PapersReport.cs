using System.Text.Json;
using Basepoint.Cli.Frame;
using Basepoint.Formats;
using Basepoint.Studies.Papers;

namespace Basepoint.Cli.Output;

/// <summary>The papers' claims, as JSON or as the Markdown table of the manual.</summary>
internal sealed class PapersReport(Replication[] rows)
{
    public void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteStartArray("claims");
        foreach (Replication row in rows)
        {
            json.WriteStartObject();
            json.WriteString("author", row.Claim.Author);
            json.WriteString("table", row.Claim.Table);
            json.WriteString("case", row.Claim.Case);
            json.WriteNumber("demandMw", row.Claim.DemandMw);
            json.WriteString("objective", row.Claim.Objective);
            json.WriteNumber("claimed", row.Claim.Figure);
            json.WriteNumberOrNull("best", row.Ours.Min());
            json.WriteNumberOrNull("worst", row.Ours.Max());
            json.WriteNumberOrNull("optimum", row.Optimum.ObjectiveValue);
            json.WriteNumberOrNull("printedMismatchMw", row.Printed?.MismatchMw);
            json.WriteBoolean("holds", row.Holds);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public void Print(Invocation run)
    {
        run.Out.WriteLine("| Paper | Case | MW | Objective | Its figure | Ours, best | Ours, worst | Proven optimum | Its printed dispatch |");
        run.Out.WriteLine("|---|---|--:|---|--:|--:|--:|--:|---|");
        foreach (Replication row in rows)
        {
            (Claim claim, double least) = (row.Claim, row.Optimum.ObjectiveValue);
            string[] cells =
            [
                $"{claim.Author} {claim.Table}", $"`{claim.Case}`", NumberText.Format(claim.DemandMw), claim.Objective.Replace("emission:", ""), NumberText.Format(claim.Figure),
                .. new[] { row.Ours.Min(), row.Ours.Max(), least }.Select(value => double.IsFinite(value) ? Show.Number(value, least < 1 ? 6 : 8) : "not feasible"),
                Remark(row) + (row.Holds ? "" : " **(this row does not hold)**"),
            ];
            run.Out.WriteLine($"| {string.Join(" | ", cells)} |");
        }
    }

    private static string Remark(Replication row) => row.Printed is not { MismatchMw: var mw, ObjectiveValue: var value } ? "Not available in full"
        : (Math.Abs(mw) < 0.001 ? "Balances" : $"{Show.Fixed(Math.Abs(mw), 3)} MW {(mw < 0 ? "short" : "over")}")
        + (Math.Abs(value - row.Claim.Figure) > 1e-4 * value ? $"; gives {Show.Fixed(value, 2)}" : "");
}
