using System.Text.Json;
using Basepoint.Cli.Frame;
using Basepoint.Model;
using Basepoint.Studies.Plots;
using Basepoint.Studies.Scheduling;

namespace Basepoint.Cli.Output;

/// <summary>A schedule, as JSON, a table or a picture. Intervals are counted from 1.</summary>
internal sealed class ScheduleReport(Schedule schedule, Timeline timeline, string objective, double solveMs)
{
    private readonly ScheduleProblem problem = schedule.Problem;
    private readonly Fleet fleet = schedule.Problem.Fleet;
    private readonly PowerUnit power = PowerUnit.Of(schedule.Problem.Fleet);

    private string Status => schedule.Status.ToString().ToLowerInvariant();

    private FuelUse Fuel => new(fleet, unit => schedule.Total(outputsMw => fleet.BurntCost(unit, outputsMw[unit])));

    private string TotalCost => $"{Show.Number(schedule.Total(FuelCost), 8)} {fleet.Currency}".TrimEnd();

    public void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteString("status", Status);
        json.WriteString("objective", objective);
        json.WriteNumberOrNull("objectiveValue", schedule.ObjectiveValue);
        json.WriteNumberOrNull("lowerBound", schedule.LowerBound);
        json.WriteNumberOrNull("gap", schedule.Gap);
        json.WriteNumberOrNull("fuelCost", schedule.Total(FuelCost));
        Fuel.WriteMember(json);
        json.WriteKeyed("emissions", fleet.Fuels.Pollutants, pollutant => schedule.Total(outputsMw => Emission(pollutant, outputsMw)));
        json.WriteNumberOrNull("lossMwh", schedule.Total(fleet.LossMw));
        json.WriteNumberOrNull("firstUnmetInterval", schedule.Unmet?.Index + 1);
        json.WriteString("firstUnmetTime", schedule.Unmet is null ? null : timeline.Times?[schedule.Unmet.Index]);
        json.WriteString("reason", schedule.Unmet?.Reason);
        json.WriteBoolean("unmetIsProven", schedule.Unmet is { IsProven: true });
        json.WriteNumber("intervalMinutes", timeline.Minutes);
        json.WriteStrings("unitIds", fleet.Ids);
        json.WriteNumbers("demandMw", problem.DemandsMw);
        json.WriteRows("outputsMw", schedule.Steps.Select(step => step.OutputsMw));
        json.WriteNumbers("shortfallMw", Enumerable.Range(0, problem.Count).Select(ShortfallMw));
        json.WriteNumbers("reserveShortfallMw", Enumerable.Range(0, problem.Count).Select(ReserveShortfallMw));
        json.WriteNumber("solveMs", solveMs);
    }

    public void Print(Invocation run)
    {
        run.Out.WriteLine(Show.Text($"{fleet.Name} over {timeline.Extent}: {Status}"));
        PrintIntervals(run);
        run.Out.WriteFact("Fuel cost", TotalCost + " in total");
        Fuel.Print(run.Out);
        foreach ((int pollutant, string name) in fleet.Fuels.Pollutants.Index())
        {
            run.Out.WriteFact(name, $"{Show.Number(schedule.Total(outputsMw => Emission(pollutant, outputsMw)))} {fleet.EmissionUnit?.Replace("/h", "")}".TrimEnd());
        }

        run.Out.WriteFact("Demand", $"{Show.Number(power.From(problem.DemandsMw.Sum() * problem.Hours))} {power.EnergyName}" + (fleet.Losses is null ? "" : $", and {Show.Number(power.From(schedule.Total(fleet.LossMw)), 5)} {power.EnergyName} of losses"));
        if (objective != "fuel")
        {
            run.Out.WriteFact("Objective", $"{Show.Number(schedule.ObjectiveValue, 8)} ({objective})");
        }

        if (schedule is { LowerBound: { } bound, Gap: { } gap })
        {
            run.Out.WriteFact("Lower bound", Show.Number(bound, 8) + (gap < 1e-9 ? "" : $", a gap of {Show.Number(100 * gap, 2)}%"));
        }

        run.Out.WriteFact("Time", $"{Show.Number(solveMs / 1000, 3)} s");
        if (schedule.Unmet is { } unmet)
        {
            run.Out.WriteLine();
            run.Out.WriteLine(Show.Text(Explain(unmet)));
        }
    }

    public Chart Draw() => SchedulePlot.Draw(schedule, timeline, $"{Chart.Plain(fleet.Name, 60)} over {timeline.Extent}", $"{Status}; objective {objective}; fuel cost {Chart.Number(schedule.Total(FuelCost))} {fleet.Currency} in total".Replace("  ", " "));

    public CsvTable Tabulate()
    {
        string[] pollutants = fleet.Fuels.Pollutants;
        var table = new CsvTable(["interval", "time", "demandMw", .. fleet.Ids.Select(id => "outputMw." + id), "lossMw", "shortfallMw", "reserveShortfallMw", "fuelCost", .. pollutants.Select(name => "emission." + name)]);
        foreach ((int at, Step step) in schedule.Steps.Index())
        {
            double[] outputsMw = step.OutputsMw;
            table.Add(
            [
                at + 1, timeline.Time(at), problem.DemandsMw[at], .. outputsMw, fleet.LossMw(outputsMw), ShortfallMw(at), ReserveShortfallMw(at),
                FuelCost(outputsMw) * problem.Hours, .. pollutants.Select((_, pollutant) => Emission(pollutant, outputsMw) * problem.Hours),
            ]);
        }

        return table;
    }

    private double FuelCost(double[] outputsMw) => outputsMw.Select((mw, unit) => fleet.FuelCost(unit, mw)).Sum();

    private double Emission(int pollutant, double[] outputsMw) => outputsMw.Select((mw, unit) => fleet.Emission(unit, pollutant, mw)).Sum();

    private double ShortfallMw(int at) => schedule.Steps[at].MissMw > 0 && problem.ShortfallMw(at, schedule.Steps[at].OutputsMw) is var mw && Step.Miss(mw) > 0 ? mw : 0;

    private double ReserveShortfallMw(int at) => schedule.Steps[at].MissMw > 0 ? Step.Miss(problem.ReserveDeficitMw(at, schedule.Steps[at].OutputsMw)) : 0;

    private string Explain(UnmetInterval unmet)
    {
        (int at, double shortMw) = (unmet.Index, ShortfallMw(unmet.Index));
        string place = $"Interval {at + 1} ({timeline.Time(at)}, {power.Text(problem.DemandsMw[at])})";
        if (problem.StrandedUnit is { } id)
        {
            return $"{place} cannot be met (ramp): {id} cannot reach an allowed output from its initialMw in one interval.";
        }

        string miss = shortMw == 0 ? $"{power.Text(ReserveShortfallMw(at))} short of reserve" : $"{power.Text(Math.Abs(shortMw))} {(shortMw > 0 ? "short" : "over")}";
        string hint = problem.DemandsMw.Min() > 100 * fleet.MaxMw.Sum() ? " If the loads are in kW, give --profile-unit kW." : "";
        return unmet.IsProven
            ? $"{place} is the first that cannot be met ({unmet.Reason}): this schedule is {miss}. It is proven that ramping ahead of time cannot meet it.{hint}"
            : $"{place} is the first that was not met ({unmet.Reason}): this schedule is {miss}. No way to meet it was found, but it is not proven that there is none; try another --seed or a longer --time-limit.";
    }

    private void PrintIntervals(Invocation run)
    {
        int decimals = Math.Clamp(Show.DecimalsFor(power.From(fleet.MaxMw.Max()), 4), 1, 6);
        string Figure(double mw) => Show.Fixed(power.From(mw), decimals);
        var table = new IntervalTable(timeline, schedule.Unmet?.Index);
        List<string[]> tail = [table.Column("Cost", at => Show.Number(FuelCost(schedule.Steps[at].OutputsMw) * problem.Hours, 5))];
        if (schedule.Unmet is not null)
        {
            tail.Add(table.Column("Short", at => ShortfallMw(at) == 0 ? "" : Figure(ShortfallMw(at))));
        }

        string[][] units = [.. fleet.Ids.Select((id, unit) => table.Column(id, at => Figure(schedule.Steps[at].OutputsMw[unit])))];
        table.Print(run, table.Column("Demand " + power.Name, at => Figure(problem.DemandsMw[at])), units, "units", tail);
    }
}
