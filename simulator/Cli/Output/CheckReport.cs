using System.Text.Json;
using Basepoint.Cli.Frame;
using Basepoint.Cli.Input;
using Basepoint.Model;
using Basepoint.Studies.Checking;
using Basepoint.Studies.Plots;
using Spectre.Console;

namespace Basepoint.Cli.Output;

/// <summary>A judged dispatch, as JSON or as a table.</summary>
internal sealed class CheckReport(SolveRequest request, Judgement judgement, Optimum optimum)
{
    private readonly Fleet fleet = optimum.Result.Fleet;
    private readonly PowerUnit power = PowerUnit.Of(optimum.Result.Fleet);

    private FuelUse Fuel => new(fleet, unit => fleet.BurntCost(unit, judgement.OutputsMw[unit]));

    public void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteBoolean("feasible", judgement.IsFeasible);
        json.WriteStrings("violations", judgement.Violations(PowerUnit.Megawatts));
        json.WriteNumberOrNull("mismatchMw", judgement.MismatchMw);
        json.WriteNumberOrNull("toleranceMw", judgement.ToleranceMw);
        json.WriteNumbers("outputsMw", judgement.OutputsMw);
        json.WriteNumberOrNull("lossMw", judgement.LossMw);
        json.WriteNumberOrNull("fuelCost", judgement.FuelCost);
        json.WriteNumberOrNull("runCost", RunCost.PerHour(fleet, _ => true));
        Fuel.WriteMember(json);
        json.WriteKeyed("emissions", fleet.Fuels.Pollutants, pollutant => judgement.Emissions[pollutant]);
        json.WriteNumberOrNull("objectiveValue", judgement.ObjectiveValue);
        optimum.WriteMembers(json);
        optimum.WriteExcess(json, judgement.ObjectiveValue);
    }

    public void Print(Invocation run)
    {
        TextWriter output = run.Out;
        string verdict = judgement.IsFeasible ? "feasible" : "not feasible";
        output.WriteLine(Show.Text($"{fleet.Name} at {power.Text(request.DemandMw)}: {verdict}, with a tolerance of {Show.Number(power.From(judgement.ToleranceMw), 1)} {power.Name}"));
        run.Terminal.Write(UnitTable());
        foreach (string violation in judgement.Violations(power))
        {
            output.WriteFact("Violation", violation);
        }

        output.WriteFact("Mismatch", $"{power.Text(judgement.MismatchMw)}, with a loss of {power.Text(judgement.LossMw)}");
        output.WriteFact("Fuel cost", Show.Number(judgement.FuelCost, 8));
        Fuel.Print(output, "/h");
        RunCost.Print(output, fleet, _ => true);
        for (int pollutant = 0; pollutant < judgement.Emissions.Length; pollutant++)
        {
            output.WriteFact("Emission " + fleet.Fuels.Pollutants[pollutant], Show.Number(judgement.Emissions[pollutant], 8));
        }

        output.WriteFact("Objective", $"{Show.Number(judgement.ObjectiveValue, 8)} ({request.Options.Objective})");
        output.WriteFact(optimum.Label, optimum.Description);
        PrintDistance(output);
    }

    private void PrintDistance(TextWriter output)
    {
        double share = optimum.ExcessShare(judgement.ObjectiveValue);
        if (double.IsFinite(share))
        {
            string size = $"{Show.Fixed(100 * Math.Abs(share), 4)}%, or {Show.Number(Math.Abs(optimum.ExcessPerDay(judgement.ObjectiveValue)), 4)} ({optimum.DayUnit}) a day";
            output.WriteFact(share < 0 ? "Below it by" : "Above it by", size + (judgement.IsFeasible ? "" : "; not comparable while a constraint is missed"));
        }
    }

    private Table UnitTable()
    {
        Table table = Show.Table("Unit", ">Given " + power.Name, $">{optimum.Label} {power.Name}", ">Difference");
        for (int unit = 0; unit < fleet.UnitCount; unit++)
        {
            (double given, double best) = (power.From(judgement.OutputsMw[unit]), power.From(optimum.Result.OutputMw(unit)));
            table.AddCells(fleet.Ids[unit], Show.Fixed(given, 4), optimum.Value is null ? "" : Show.Fixed(best, 4), optimum.Value is null ? "" : Show.Fixed(given - best, 4));
        }

        return table;
    }
}
