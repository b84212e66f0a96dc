using System.Text.Json;
using Basepoint.Cli.Frame;
using Basepoint.Cli.Input;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Studies.Plots;
using Spectre.Console;

namespace Basepoint.Cli.Output;

/// <summary>One dispatch, as JSON or as a table.</summary>
/// <param name="problem">The question that the solver answered.</param>
/// <param name="request">What the user asked for.</param>
/// <param name="result">The answer.</param>
/// <param name="solveMs">How long it took.</param>
internal sealed class DispatchReport(DispatchProblem problem, SolveRequest request, DispatchResult result, double solveMs)
{
    private readonly Fleet fleet = problem.Fleet;
    private readonly PowerUnit power = PowerUnit.Of(problem.Fleet);

    public int Exit => result.Status == DispatchStatus.Unmet ? ExitCode.Unmet : ExitCode.Done;

    private string Status => result.Status switch
    {
        DispatchStatus.Optimal => "optimal",
        DispatchStatus.Feasible => "feasible",
        _ => "unmet",
    };

    private string CostUnit => fleet.Currency is null ? "per hour" : fleet.Currency + "/h";

    private FuelUse Fuel => new(fleet, unit => Runs(unit) ? fleet.BurntCost(unit, result.OutputMw(unit)) : 0);

    public void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteString("status", Status);
        json.WriteString("solver", request.Options.Solver);
        json.WriteString("foundBy", result.FoundBy);
        json.WriteString("objective", request.Options.Objective);
        json.WriteNumberOrNull("objectiveValue", result.ObjectiveValue);
        json.WriteNumberOrNull("lowerBound", result.HasBound ? result.LowerBound : null);
        json.WriteNumberOrNull("gap", result.HasBound ? result.Gap : null);
        json.WriteNumberOrNull("demandMw", request.DemandMw);
        json.WriteStrings("unitIds", fleet.Ids);
        json.WriteNumbers("outputsMw", result.OutputsMw);
        json.WriteNumberOrNull("fuelCost", result.FuelCost);
        json.WriteNumberOrNull("runCost", RunCost.PerHour(fleet, Runs));
        Fuel.WriteMember(json);
        json.WriteKeyed("emissions", fleet.Fuels.Pollutants, result.Emission);
        json.WriteNumberOrNull("lossMw", result.LossMw);
        json.WriteNumberOrNull("shortfallMw", result.ShortfallMw);
        json.WriteNumberOrNull("reserveShortfallMw", result.ReserveDeficitMw);
        json.WriteString("reason", result.Reason);
        json.WriteBoolean("unmetIsProven", result.UnmetIsProven);
        json.WriteNumberOrNull("marginalCost", result.HasMarginalCost ? result.MarginalCost : null);
        json.WriteNumberOrNull("boundPrice", result.HasBound ? result.BoundPrice : null);
        json.WriteKeyed("priceFactors", result.HasPriceFactors ? fleet.Fuels.Pollutants : [], result.PriceFactor);
        json.WriteNumber("evaluations", result.Evaluations);
        json.WriteNumber("solveMs", solveMs);
    }

    public void Print(Invocation run)
    {
        run.Out.WriteLine(Show.Text($"{fleet.Name} at {power.Text(request.DemandMw)}: {Status}"));
        run.Terminal.Write(UnitTable());
        PrintTotals(run.Out);
        PrintQuality(run.Out);
    }

    public Chart Draw() => DispatchPlot.Draw(problem, result.OutputsMw, $"{Status}; objective {request.Options.Objective}, solver {request.Options.Solver}; fuel cost {Chart.Number(result.FuelCost)} {CostUnit}");

    public CsvTable Tabulate()
    {
        string[] pollutants = fleet.Fuels.Pollutants;
        var table = new CsvTable(["unit", "outputMw", "minMw", "maxMw", "limit", "fuel", "fuelCost", .. pollutants.Select(name => "emission." + name)]);
        for (int unit = 0; unit < fleet.UnitCount; unit++)
        {
            double mw = result.OutputMw(unit);
            bool stopped = problem.IsStopped(unit, mw);
            table.Add(
            [
                fleet.Ids[unit],
                mw,
                fleet.MinMw[unit],
                fleet.MaxMw[unit],
                stopped ? "stopped" : Limit(unit, mw),
                stopped ? null : fleet.Fuels.Names?[fleet.Fuels.Burnt(unit, mw)],
                stopped ? 0 : fleet.FuelCost(unit, mw),
                .. pollutants.Select((_, pollutant) => stopped ? 0 : fleet.Emission(unit, pollutant, mw)),
            ]);
        }

        return table;
    }

    private bool Runs(int unit) => !problem.IsStopped(unit, result.OutputMw(unit));

    private Table UnitTable()
    {
        int decimals = Math.Clamp(Show.DecimalsFor(power.From(fleet.MaxMw.Max()), 6), 3, 6);
        int costDecimals = Math.Clamp(Show.DecimalsFor(result.FuelCost, 5), 2, 6);
        string?[]? fuelNames = fleet.Fuels.Names;
        Table table = Show.Table(["Unit", ">Output " + power.Name, ">Min", ">Max", ">Fuel cost", "Limit", .. fuelNames is null ? Array.Empty<string>() : ["Fuel"]]);
        for (int unit = 0; unit < fleet.UnitCount; unit++)
        {
            double mw = result.OutputMw(unit);
            bool stopped = problem.IsStopped(unit, mw);
            table.AddCells(
            [
                fleet.Ids[unit],
                Show.Fixed(power.From(mw), decimals),
                power.Figure(fleet.MinMw[unit]),
                power.Figure(fleet.MaxMw[unit]),
                Show.Fixed(stopped ? 0 : fleet.FuelCost(unit, mw), costDecimals),
                stopped ? "stopped" : Limit(unit, mw),
                .. fuelNames is null ? Array.Empty<string>() : [stopped ? "" : fuelNames[fleet.Fuels.Burnt(unit, mw)] ?? ""],
            ]);
        }

        return table;
    }

    private string Limit(int unit, double mw)
    {
        Zones zones = fleet.Zones;
        bool onZoneEdge = Enumerable.Range(zones.Start[unit], zones.Start[unit + 1] - zones.Start[unit]).Any(zone => At(zones.FromMw[zone]) || At(zones.ToMw[zone]));
        return At(fleet.MaxMw[unit]) ? "max" : At(fleet.MinMw[unit]) ? "min" : onZoneEdge ? "zone" : At(problem.LowMw[unit]) || At(problem.HighMw[unit]) ? "ramp" : "";

        bool At(double limitMw) => Math.Abs(mw - limitMw) <= 1e-6;
    }

    private void PrintTotals(TextWriter output)
    {
        output.WriteFact("Fuel cost", $"{Show.Number(result.FuelCost)} {CostUnit}");
        Fuel.Print(output, "/h");
        RunCost.Print(output, fleet, Runs);
        for (int pollutant = 0; pollutant < result.PollutantCount; pollutant++)
        {
            string price = result.HasPriceFactors ? $", priced at {Show.Number(result.PriceFactor(pollutant), 6)}" : "";
            output.WriteFact("Emission " + result.PollutantName(pollutant), $"{Show.Number(result.Emission(pollutant))} {fleet.EmissionUnit ?? "per hour"}{price}");
        }

        if (fleet.Losses is not null)
        {
            output.WriteFact("Loss", $"{Show.Number(power.From(result.LossMw), 5)} {power.Name}");
        }

        if (result.ShortfallMw != 0)
        {
            output.WriteFact(result.ShortfallMw > 0 ? "Shortfall" : "Surplus", power.Text(Math.Abs(result.ShortfallMw)));
        }

        if (result.ReserveDeficitMw > 0)
        {
            output.WriteFact("Reserve short by", power.Text(result.ReserveDeficitMw) + (fleet.CoverLargestUnit ? "" : " of " + power.Text(request.ReserveMw)));
        }

        if (result.Reason is not null)
        {
            output.WriteFact("Reason", $"{result.Reason}: {Explain(result.Reason)}");
            output.WriteFact("Proven", result.UnmetIsProven ? "yes: no dispatch can meet it"
                : "no: the search ended without finding a dispatch, but one may exist. Try --solver auto with a longer --time-limit");
        }
    }

    private void PrintQuality(TextWriter output)
    {
        if (request.Options.Objective != "fuel")
        {
            output.WriteFact("Objective", $"{Show.Number(result.ObjectiveValue)} ({request.Options.Objective})");
        }

        if (result.HasBound)
        {
            output.WriteFact("Lower bound", $"{Show.Number(result.LowerBound)}, a relative gap of {Show.Number(result.Gap, 2)}");
            double marginal = result.MarginalCost / (request.Options.Objective == "loss" ? 1 : power.PerMw);
            output.WriteFact("Marginal cost", result.HasMarginalCost ? $"{Show.Number(marginal, 6)} for one more {power.Name}" : "none: no running unit can take more");
        }

        output.WriteFact("Solver", $"{request.Options.Solver}, found by {result.FoundBy}; evaluations {result.Evaluations}; {Show.Number(solveMs, 3)} ms");
    }

    private string Explain(string reason) => reason switch
    {
        "capacity" when result.LossMw > result.OutputsMw.Sum() / 4 => "the losses take much of the output; is the matrix b in 1/MW, not per unit?",
        "capacity" => "the units cannot produce the demand and its losses",
        "minimum" => "the units' minimums add up to more than the demand",
        "ramp" => $"the units cannot ramp that far from initialMw in {NumberText.Rounded(fleet.IntervalMinutes)} minutes",
        "zone" => "no dispatch was found that meets the demand outside the prohibited zones",
        "reserve" when fleet.IsHybrid && Enumerable.Range(0, fleet.UnitCount).Count(Runs) < fleet.LeastRunningUnits => $"{(fleet.CoverLargestUnit ? "two units" : "a unit")} must run to form the grid",
        "reserve" when fleet.CoverLargestUnit => "the demand is met, but too little headroom is left for the reserve, or to cover the loss of the largest unit",
        _ => "the demand is met, but too little headroom is left",
    };
}
