using System.Globalization;
using System.Text.Json;
using Basepoint.Budget;
using Basepoint.Budget.Metering;
using Basepoint.Cli.Frame;
using Basepoint.Model;
using Basepoint.Studies.Plots;
using Spectre.Console;

namespace Basepoint.Cli.Output;

/// <summary>A device budget, as JSON or for people.</summary>
internal sealed class BudgetReport(Fleet fleet, DeviceBudget budget, bool withProfile)
{
    private const int ProfileRows = 30;

    private PlannerBudget Planner => budget.Planner;

    private LoopBudget Loop => budget.Loop;

    public void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteString("solver", budget.Request.Solver);
        json.WriteNumber("loadInstructions", Planner.Load.Instructions);
        json.WriteNumber("firstAnswerInstructions", Planner.FirstAnswer.Instructions);
        json.WriteNumberOrNull("firstAnswerObjective", Planner.FirstAnswerObjective);
        json.WriteNumberOrNull("proofInstructions", Planner.Proof?.Instructions);
        json.WriteNumber("cycleInstructions", Loop.WorstCycle.Instructions);
        json.WriteNumberOrNull("horizonInstructions", Loop.Horizon?.Instructions);
        json.WriteNumberOrNull("replanCycles", Loop.ReplanCycles);
        json.WriteNumber("heapBytes", Loop.HeapBytes);
        json.WriteNumber("loadingPeakBytes", budget.LoadingPeakBytes);
        json.WriteNumber("largestMessageBytes", Loop.LargestMessageBytes);
        json.WriteNumber("assemblyBytes", budget.AssemblyBytes);
        json.WriteNumber("boardHeapBytes", budget.BoardHeapBytes);
        json.WriteNumber("clientInstructions", budget.ClientInstructions);
        json.WriteNumber("maxMessagesPerS", budget.MaxMessagesPerS);
        json.WriteNumber("estimatedCycleMs", budget.EstimatedCycleMs);
        json.WriteBoolean("fitsWithoutPsram", budget.FitsWithoutPsram);
        if (budget.Modbus is { } modbus)
        {
            json.WriteStartObject("modbus");
            json.WriteNumber("instructions", modbus.Instructions);
            json.WriteNumber("mqttInstructions", modbus.MqttInstructions);
            json.WriteNumber("heapBytes", modbus.HeapBytes);
            json.WriteEndObject();
        }

        if (withProfile)
        {
            json.WriteStartObject("profile");
            foreach ((string key, _, Dictionary<string, long> shares) in Profiles())
            {
                KeyValuePair<string, long>[] rows = Largest(shares);
                json.WriteKeyed(key, [.. rows.Select(row => row.Key)], index => rows[index].Value);
            }

            json.WriteEndObject();
        }
    }

    public void Print(Invocation run)
    {
        run.Out.WriteLine(Show.Text($"{fleet.Name} on the device: {fleet.UnitCount} units, {PowerUnit.Of(fleet).Text(budget.Request.DemandMw)}, solver {budget.Request.Solver}"));
        Table table = Show.Table("Work", ">IL instructions", ">On an ESP32, estimated", "");
        AddWork(table, "Load the fleet", Planner.Load, "");
        AddWork(table, "First answer", Planner.FirstAnswer, Planner.FirstAnswerObjective is { } cost ? $"costs {Show.Number(cost)} per hour" : "no dispatch meets the demand");
        AddWork(table, "Proof", Planner.Proof, Planner.Proof is null ? NoProofReason() : "that the answer is the optimum");
        AddWork(table, "Cycle", Loop.WorstCycle, "the worst over a moving demand");
        AddWork(table, "MQTT client", new Count(budget.ClientInstructions, []), "its part of each cycle");
        if (Loop.Horizon is not null)
        {
            AddWork(table, "Horizon", Loop.Horizon, "a day's plan, spread over many cycles");
        }

        run.Terminal.Write(table);

        run.Out.WriteFact("Replan cycles", Loop.ReplanCycles is { } cycles
            ? $"{cycles}, from a 5% step in demand to within 0.1% of the best known dispatch"
            : Loop.Horizon is not null ? "not measured for a hybrid plant"
            : $"none known: no 5% step can be met, or the plan was not within 0.1% after {LoopMeter.MostReplanCycles}");
        run.Out.WriteFact("Heap", $"{Kb(Loop.HeapBytes)} kept; about {Kb(budget.LoadingPeakBytes)} at the peak while loading");
        run.Out.WriteFact("Assembly", $"about {Kb(budget.AssemblyBytes)} of flash");
        run.Out.WriteFact("cycleMs", $"{budget.EstimatedCycleMs} or more. This is an estimate: no board has been timed");
        run.Out.WriteFact("Messages", $"{budget.MaxMessagesPerS} a second from all meters at cycleMs {budget.UsualCycleMs}; beyond that the board samples them");
        run.Out.WriteFact("Board", $"{(budget.FitsWithoutPsram ? "fits without PSRAM" : "needs PSRAM")}: {Kb(budget.BoardHeapBytes)} with the runtime and the MQTT client, of about {Kb(DeviceBudget.HeapWithoutPsramBytes)} without it");
        if (budget.Modbus is { } modbus)
        {
            run.Out.WriteFact("Modbus", $"{Grouped(modbus.Instructions)} instructions a cycle, where MQTT's meters and setpoints take {Grouped(modbus.MqttInstructions)}; {Kb(modbus.HeapBytes)} more heap in the core");
        }

        foreach ((_, string title, Dictionary<string, long> shares) in withProfile ? Profiles() : [])
        {
            PrintProfile(run, title, shares);
        }
    }

    private static void AddWork(Table table, string work, Count? count, string note) => table.AddCells(
        work,
        count is null ? "none" : Grouped(count.Instructions),
        count is null ? "" : $"{Seconds(count, DeviceBudget.FastInstructionsPerS)} to {Seconds(count, DeviceBudget.SlowInstructionsPerS)} s",
        note);

    private static void PrintProfile(Invocation run, string title, Dictionary<string, long> shares)
    {
        double total = shares.Values.Sum();
        Table table = Show.Table(title, ">Count", ">Share");
        foreach ((string name, long amount) in Largest(shares))
        {
            table.AddCells(name, Grouped(amount), Show.Fixed(100 * amount / total, 1) + "%");
        }

        run.Terminal.Write(table);
    }

    private static KeyValuePair<string, long>[] Largest(Dictionary<string, long> shares) =>
        [.. shares.OrderByDescending(share => share.Value).ThenBy(share => share.Key, StringComparer.Ordinal).Take(ProfileRows)];

    private static string Seconds(Count count, int perS) => Show.Number((double)count.Instructions / perS, 2);

    private static string Grouped(long number) => number.ToString("N0", CultureInfo.InvariantCulture);

    private static string Kb(long bytes) => Show.Fixed(bytes / 1024.0, bytes % 1024 == 0 ? 0 : 1) + " KB";

    private string NoProofReason() =>
        Planner.IsSwarm ? "a swarm proves nothing"
        : Planner.FirstAnswerObjective is null ? ""
        : $"not within {Grouped(PlannerMeter.ProofLimitInstructions)} instructions";

    private IEnumerable<(string Key, string Title, Dictionary<string, long> Shares)> Profiles()
    {
        yield return ("firstAnswer", "First answer, by method", Planner.FirstAnswer.ByMethodName());
        if (Planner.Proof is { } proof)
        {
            yield return ("proof", "Proof, by method", proof.ByMethodName());
        }

        yield return ("cycle", "Cycle, by method", Loop.WorstCycle.ByMethodName());
        if (Loop.Horizon is { } horizon)
        {
            yield return ("horizon", "Horizon, by method", horizon.ByMethodName());
        }

        yield return ("heap", "Heap bytes, by type", Loop.Heap.GroupBy(kept => kept.Key.Split('.')[0], kept => kept.Value).ToDictionary(type => type.Key, type => type.Sum()));
        yield return ("heapFields", "Heap bytes, by field", Loop.Heap);
        if (budget.Modbus is { } modbus)
        {
            yield return ("modbus", "Modbus, by method", modbus.Profile);
            yield return ("modbusHeap", "Modbus heap bytes, by field", modbus.Heap);
        }
    }
}
