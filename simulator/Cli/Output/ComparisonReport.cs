using System.Text.Json;
using Basepoint.Cli.Frame;
using Basepoint.Cli.Input;
using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Studies.Checking;
using Basepoint.Studies.Comparison;
using Basepoint.Studies.Plots;
using Spectre.Console;

namespace Basepoint.Cli.Output;

/// <summary>The trials of several solvers, as JSON, a table, CSV and pictures.</summary>
/// <param name="own">The user's own trials, if any.</param>
internal sealed class ComparisonReport(SolveRequest request, Contest contest, SolverTrials[] solvers, Judgement[] own, Optimum optimum)
{
    private readonly Fleet fleet = optimum.Result.Fleet;
    private readonly Entrant[] entrants = own.Length == 0 ? [.. solvers]
        : [.. solvers, new Entrant("yours", [.. own.Select(trial => trial.IsFeasible ? trial.ObjectiveValue : double.PositiveInfinity)])];

    private Standings? standings;

    public int Exit => optimum.Value is null && solvers.All(solver => solver.FeasibleCount == 0) ? ExitCode.Unmet : ExitCode.Done;

    private Standings Standings => standings ??= new Standings(entrants, optimum.Value);

    /// <summary>The method that each other is tested against: the user's, or else the first in rank.</summary>
    private Entrant Rival => own.Length > 0 ? entrants[^1] : entrants.MinBy(Standings.Place)!;

    private string Title => $"{fleet.Name} at {PowerUnit.Of(fleet).Text(request.DemandMw)}";

    private string Constraints => request.UsesPenalty ? "penalty" : "repair";

    private string Conditions => $"{solvers[0].Trials.Length} trials of {contest.Evaluations} evaluations, with {Constraints}";

    public void WriteMembers(Utf8JsonWriter json)
    {
        optimum.WriteMembers(json);
        json.WriteString("constraints", Constraints);
        json.WriteNumbers("historyEvaluations", contest.Checkpoints.Select(count => (double)count));
        json.WriteStartArray("solvers");
        Array.ForEach(solvers, solver => WriteSolver(json, solver));
        json.WriteEndArray();
        if (own.Length > 0)
        {
            json.WriteStartObject("against");
            WriteFigures(json, Rival);
            new CheckListReport(request, own, optimum).WriteDispatches(json);
            json.WriteEndObject();
        }
    }

    public void Print(Invocation run)
    {
        run.Out.WriteLine(Show.Text($"{Title}, {request.Options.Objective}: {Conditions}"));
        int decimals = Show.DecimalsFor(optimum.Result.ObjectiveValue, 8);
        Table table = Show.Table("Solver", ">Best", ">Mean", ">Worst", ">Deviation", ">Above %", ">A day", ">ms", ">Rank", ">p");
        foreach (Entrant solver in entrants)
        {
            table.AddCells(
            [
                solver.Solver,
                .. new[] { solver.Best, solver.Mean, solver.Worst, solver.StandardDeviation }.Select(value => Figure(value, decimals)),
                Figure(100 * optimum.ExcessShare(solver.Mean), 4),
                Figure(optimum.ExcessPerDay(solver.Mean), Math.Max(decimals - 2, 0)),
                Figure((solver as SolverTrials)?.MeanMs ?? double.NaN, 1),
                $"{Standings.Place(solver)}",
                PValue(solver) < 0.001 ? "<0.001" : Figure(PValue(solver), 3),
            ]);
        }

        run.Terminal.Write(table);
        run.Out.WriteFact(optimum.Label, optimum.Description);
        run.Out.WriteFact("Above, a day", $"the mean's distance from it, in percent and over 24 hours ({optimum.DayUnit})");
        run.Out.WriteFact("p", $"of a rank-sum test against {Rival.Solver}; below 0.05, the difference is unlikely to be chance");
        foreach (Entrant solver in entrants.Where(solver => solver.FeasibleCount < solver.Values.Length))
        {
            string fault = solver is SolverTrials ? "missed the demand or reserve" : "missed a constraint, which check names";
            run.Out.WriteFact(solver.Solver, $"{solver.Values.Length - solver.FeasibleCount} trials {fault}, and are left out; they rank last");
        }
    }

    public void Export(Exports exports)
    {
        exports.Csv(TabulateSolvers);
        exports.Csv(TabulateTrials, "-trials");
        exports.Csv(TabulateHistory, "-history");
        exports.Plot(() => ConvergencePlot.Draw(Title, "Mean of " + Conditions, request.Options.Objective, [.. solvers.Select(Curve)], optimum.Value));
        string[] pollutants = request.Options.Objective == "combined" ? fleet.Fuels.Pollutants : [];
        foreach ((int pollutant, string name) in pollutants.Index())
        {
            exports.Plot(() => DrawTrials(pollutant, name), pollutant == 0 ? "-trials" : $"-trials-{pollutant + 1}");
        }
    }

    private static string Figure(double value, int decimals) => double.IsFinite(value) ? Show.Fixed(value, decimals) : "-";

    private double PValue(Entrant solver) => ReferenceEquals(solver, Rival) ? double.NaN : Standings.PValue(solver, Rival);

    private void WriteFigures(Utf8JsonWriter json, Entrant solver)
    {
        json.WriteString("solver", solver.Solver);
        json.WriteNumberOrNull("best", solver.Best);
        json.WriteNumberOrNull("mean", solver.Mean);
        json.WriteNumberOrNull("worst", solver.Worst);
        json.WriteNumberOrNull("standardDeviation", solver.StandardDeviation);
        optimum.WriteExcess(json, solver.Mean);
        json.WriteNumber("feasibleTrials", solver.FeasibleCount);
        json.WriteNumber("rank", Standings.Place(solver));
        json.WriteNumberOrNull("rankSumP", PValue(solver));
    }

    private void WriteSolver(Utf8JsonWriter json, SolverTrials solver)
    {
        json.WriteStartObject();
        WriteFigures(json, solver);
        json.WriteNumber("evaluations", solver.Evaluations);
        json.WriteNumber("meanMs", solver.MeanMs);
        json.WriteStartArray("trials");
        Array.ForEach(solver.Trials, trial => WriteTrial(json, trial));
        json.WriteEndArray();
        json.WriteEndObject();
    }

    private void WriteTrial(Utf8JsonWriter json, Trial trial)
    {
        json.WriteStartObject();
        json.WriteNumber("seed", trial.Seed);
        json.WriteBoolean("feasible", trial.IsFeasible);
        json.WriteNumberOrNull("objectiveValue", trial.Result.ObjectiveValue);
        json.WriteNumberOrNull("fuelCost", trial.Result.FuelCost);
        json.WriteKeyed("emissions", fleet.Fuels.Pollutants, trial.Result.Emission);
        json.WriteNumbers("outputsMw", trial.Result.OutputsMw);
        json.WriteNumber("evaluations", trial.Result.Evaluations);
        json.WriteNumbers("history", trial.History);
        json.WriteEndObject();
    }

    private CsvTable TabulateSolvers()
    {
        var table = new CsvTable("solver", "best", "mean", "worst", "standardDeviation", "optimum", "excessShare", "excessPerDay", "feasibleTrials", "evaluations", "meanMs", "rank", "rankSumP");
        foreach (Entrant one in entrants)
        {
            table.Add(
                one.Solver, one.Best, one.Mean, one.Worst, one.StandardDeviation, optimum.Value,
                optimum.ExcessShare(one.Mean), optimum.ExcessPerDay(one.Mean), one.FeasibleCount,
                (one as SolverTrials)?.Evaluations, (one as SolverTrials)?.MeanMs, Standings.Place(one), PValue(one));
        }

        return table;
    }

    private CsvTable TabulateTrials()
    {
        string[] pollutants = fleet.Fuels.Pollutants;
        var table = new CsvTable(["solver", "seed", "feasible", "objectiveValue", "fuelCost", .. pollutants.Select(name => "emission." + name), "evaluations", "ms"]);
        foreach ((string solver, Trial trial) in solvers.SelectMany(solver => solver.Trials.Select(trial => (solver.Solver, trial))))
        {
            DispatchResult result = trial.Result;
            table.Add([solver, trial.Seed, trial.IsFeasible, result.ObjectiveValue, result.FuelCost, .. pollutants.Select((_, at) => result.Emission(at)), result.Evaluations, trial.Ms]);
        }

        return table;
    }

    private CsvTable TabulateHistory()
    {
        var table = new CsvTable(["evaluations", .. solvers.Select(solver => solver.Solver)]);
        double[][] means = [.. solvers.Select(solver => solver.MeanHistory())];
        foreach ((int at, long evaluations) in contest.Checkpoints.Index())
        {
            table.Add([evaluations, .. means.Select(mean => mean[at])]);
        }

        return table;
    }

    private Convergence Curve(SolverTrials solver) => new(solver.Solver, [.. contest.Checkpoints.Zip(solver.MeanHistory(), (count, value) => ((double)count, value))]);

    private Chart DrawTrials(int pollutant, string name)
    {
        (double, double) Place(DispatchResult result) => (result.FuelCost, result.Emission(pollutant));
        TrialCloud[] clouds = [.. solvers.Select(solver => new TrialCloud(solver.Solver, [.. solver.Trials.Where(trial => trial.IsFeasible).Select(trial => Place(trial.Result))]))];
        return TradeOffPlot.Draw(Title, Conditions, fleet, name, clouds, optimum.Value is null ? null : Place(optimum.Result));
    }
}
