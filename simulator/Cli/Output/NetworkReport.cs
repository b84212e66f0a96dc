using System.Text.Json;
using Basepoint.Cli.Frame;
using Basepoint.Network.Flow;
using Basepoint.Network.Model;
using Basepoint.Network.Opf;
using Basepoint.Solving;
using Spectre.Console;

namespace Basepoint.Cli.Output;

/// <summary>A power flow or an optimal power flow, for people or as JSON.</summary>
internal sealed class NetworkReport(PowerNetwork network, OperatingPoint point, Audit audit, TimeSpan time)
{
    private const int MostViolationsPrinted = 20;

    /// <summary>Null for a power flow alone.</summary>
    public (OpfProblem Problem, SolverOptions Options, OpfResult Result)? Search { get; init; }

    /// <summary>The Newton steps of a power flow alone.</summary>
    public int Iterations { get; init; }

    public int Exit => Search is null || audit.IsFeasible ? ExitCode.Done : ExitCode.Unmet;

    private string Status => Search is null ? "converged" : audit.IsFeasible ? "feasible" : "unmet";

    private UnitAssignment? Units => Search?.Problem.Units;

    private string[] Pollutants => Units?.Fleet.Fuels.Pollutants ?? [];

    /// <summary>Null if a running generator has no cost.</summary>
    private double? FuelCost => network.Running().Aggregate((double?)0, (sum, index) => sum + CostOf(index));

    public void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteString("status", Status);
        json.WriteNumberOrNull("objectiveValue", Search?.Result.Answer.Value ?? FuelCost);
        json.WriteNumberOrNull("fuelCost", FuelCost);
        json.WriteKeyed("emissions", Pollutants, pollutant => Units!.Emission(pollutant, point.OutputsMw));
        json.WriteNumberOrNull("lossMw", audit.LossMw);
        json.WriteNumbers("outputsMw", point.OutputsMw);
        json.WriteNumbers("outputsMvar", point.OutputsMvar);
        json.WriteNumbers("voltagesPu", point.VoltagesPu);
        json.WriteNumbers("anglesDeg", point.AnglesDeg);
        json.WriteNumbers("loadingsMva", Enumerable.Range(0, network.Branches.Length).Select(audit.LoadingMva));
        WriteList(json, "taps", point.Taps, tap => WritePair(json, "branch", tap.Branch + 1, "ratio", tap.Ratio));
        WriteList(json, "shuntsMvar", point.Shunts, shunt => WritePair(json, "bus", network.Buses[shunt.Bus].Number, "mvar", shunt.Mvar));
        json.WriteNumberOrNull("maxViolation", audit.MaxViolationPu);
        WriteList(json, "violations", audit.Violations, violation => WriteViolation(json, violation));
        WriteWork(json);
        json.WriteNumber("solveMs", time.TotalMilliseconds);
    }

    public void Print(Invocation run)
    {
        run.Out.WriteLine(Show.Text($"{network.Label}: {Status}, {Verdict()}"));
        run.Terminal.Write(Generators());
        run.Terminal.Write(Buses());
        PrintFacts(run.Out);
        foreach (Violation violation in audit.Violations.Take(MostViolationsPrinted))
        {
            run.Out.WriteFact($"Broken {violation.Kind}", $"{violation.Place}: {Show.Number(violation.Value)} {violation.Unit}, against {Show.Number(violation.Limit)}");
        }

        if (audit.Violations.Count() - MostViolationsPrinted is > 0 and var more)
        {
            run.Out.WriteFact("", $"and {more} more, which --json lists");
        }
    }

    private static void WriteList<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeMembers)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            json.WriteStartObject();
            writeMembers(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WritePair(Utf8JsonWriter json, string placeName, int place, string valueName, double value)
    {
        json.WriteNumber(placeName, place);
        json.WriteNumberOrNull(valueName, value);
    }

    private static void WriteViolation(Utf8JsonWriter json, Violation violation)
    {
        json.WriteString("kind", violation.Kind);
        json.WriteString("place", violation.Place);
        json.WriteNumberOrNull("value", violation.Value);
        json.WriteNumberOrNull("limit", violation.Limit);
        json.WriteString("unit", violation.Unit);
    }

    private double? CostOf(int index) =>
        (Units?.UnitOf[index] is >= 0 and int unit ? Units.Fleet.FuelCost(unit, point.OutputsMw[index]) : network.Generators[index].Cost?.Value(point.OutputsMw[index]))
        + (network.Generators[index].ReactiveCost?.Value(point.OutputsMvar[index]) ?? 0);

    private void WriteWork(Utf8JsonWriter json)
    {
        if (Search is not var (problem, options, result))
        {
            json.WriteNumber("iterations", Iterations);
            return;
        }

        json.WriteString("objective", options.Objective);
        if (problem.PriceFactors is { } prices)
        {
            json.WriteKeyed("priceFactors", Pollutants, pollutant => prices[pollutant]);
        }

        json.WriteString("solver", options.Solver);
        json.WriteNumber("evaluations", result.Flows);
        json.WriteBoolean("cutShort", result.WasCutShort);
    }

    private string Verdict() => (Search is null, audit.IsFeasible) switch
    {
        (true, true) => "within every limit",
        (true, false) => "with limits broken",
        (false, true) => "the best found, with no proof that none is better",
        _ => "no point within every limit was found; this is the nearest",
    };

    private Table Generators()
    {
        Table table = Show.Table(">Generator", ">Bus", ">MW", ">MW limits", ">MVAr", ">MVAr limits");
        foreach (int index in network.Running())
        {
            Generator generator = network.Generators[index];
            table.AddCells($"{index + 1}", $"{network.Buses[generator.Bus].Number}", Show.Fixed(point.OutputsMw[index], 3), $"{generator.LimitsMw}", Show.Fixed(point.OutputsMvar[index], 3), $"{generator.LimitsMvar}");
        }

        return table;
    }

    private Table Buses()
    {
        Table table = Show.Table(">Bus", ">Voltage, pu", ">Angle, degrees", ">Load, MW", ">Load, MVAr");
        foreach ((int index, Bus bus) in network.Buses.Index().Where(entry => entry.Item.IsLive))
        {
            table.AddCells($"{bus.Number}", Show.Fixed(point.VoltagesPu[index], 4), Show.Fixed(point.AnglesDeg[index], 3), Show.Fixed(bus.LoadMw, 3), Show.Fixed(bus.LoadMvar, 3));
        }

        return table;
    }

    private void PrintFacts(TextWriter output)
    {
        point.Taps.ToList().ForEach(tap => output.WriteFact("Tap", $"{Show.Fixed(tap.Ratio, 4)} on {network.NameBranch(tap.Branch)}"));
        point.Shunts.ToList().ForEach(shunt => output.WriteFact("Capacitor", $"{Show.Fixed(shunt.Mvar, 3)} MVAr at bus {network.Buses[shunt.Bus].Number}"));
        output.WriteFact("Load", $"{Show.Number(network.LoadMw)} MW");
        output.WriteFact("Loss", $"{Show.Fixed(audit.LossMw, 6)} MW");
        output.WriteFact("Fuel cost", FuelCost is { } cost ? $"{Show.Number(cost)} per hour" : "not given");
        foreach ((int pollutant, string name) in Pollutants.Index())
        {
            output.WriteFact("Emission", $"{name}: {Show.Number(Units!.Emission(pollutant, point.OutputsMw))} {Units.Fleet.EmissionUnit}".TrimEnd());
        }

        string work = $"{Iterations} Newton steps";
        if (Search is var (_, options, result))
        {
            output.WriteFact("Objective", $"{options.Objective}: {Show.Number(result.Answer.Value)}");
            work = $"{options.Solver}, {result.Flows} power flows{(result.WasCutShort ? ", cut short" : "")}";
        }

        output.WriteFact("Solved", $"{work}, {Show.Number(time.TotalMilliseconds, 3)} ms");
    }
}
