using System.Globalization;
using System.Text.Json;
using Basepoint.Cli.Frame;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Studies.Plots;
using Basepoint.Studies.Scheduling;
using Basepoint.Tables.Profiles;
using Spectre.Console;

namespace Basepoint.Cli.Output;

/// <summary>A schedule, as JSON, a table or a picture. Intervals are counted from 1.</summary>
internal sealed class ScheduleReport(Schedule schedule, LoadProfile profile, string objective, double solveMs)
{
    private const int MostRows = 100;
    private const int LongRows = 24;

    private readonly ScheduleProblem problem = schedule.Problem;
    private readonly Fleet fleet = schedule.Problem.Fleet;

    private string Status => schedule.Status.ToString().ToLowerInvariant();

    private string Extent => $"{problem.Count} interval{(problem.Count == 1 ? "" : "s")} of {NumberText.Rounded(profile.IntervalMinutes)} minutes";

    private string TotalCost => $"{Show.Number(schedule.Total(FuelCost), 8)} {fleet.Currency}".TrimEnd();

    public void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteString("status", Status);
        json.WriteString("objective", objective);
        json.WriteNumberOrNull("objectiveValue", schedule.ObjectiveValue);
        json.WriteNumberOrNull("lowerBound", schedule.LowerBound);
        json.WriteNumberOrNull("gap", schedule.Gap);
        json.WriteNumberOrNull("fuelCost", schedule.Total(FuelCost));
        json.WriteKeyed("emissions", fleet.Fuels.Pollutants, pollutant => schedule.Total(outputsMw => Emission(pollutant, outputsMw)));
        json.WriteNumberOrNull("lossMwh", schedule.Total(fleet.LossMw));
        json.WriteNumberOrNull("firstUnmetInterval", schedule.Unmet?.Index + 1);
        json.WriteString("firstUnmetTime", schedule.Unmet is null ? null : profile.Times?[schedule.Unmet.Index]);
        json.WriteString("reason", schedule.Unmet?.Reason);
        json.WriteBoolean("unmetIsProven", schedule.Unmet is { IsProven: true });
        json.WriteNumber("intervalMinutes", profile.IntervalMinutes);
        json.WriteStrings("unitIds", fleet.Ids);
        json.WriteNumbers("demandMw", problem.DemandsMw);
        json.WriteStartArray("outputsMw");
        foreach (Step step in schedule.Steps)
        {
            json.WriteStartArray();
            Array.ForEach(step.OutputsMw, mw => json.WriteNumberValue(mw + 0.0));
            json.WriteEndArray();
        }

        json.WriteEndArray();
        json.WriteNumbers("shortfallMw", Enumerable.Range(0, problem.Count).Select(ShortfallMw));
        json.WriteNumbers("reserveShortfallMw", Enumerable.Range(0, problem.Count).Select(ReserveShortfallMw));
        json.WriteNumber("solveMs", solveMs);
    }

    public void Print(Invocation run)
    {
        run.Out.WriteLine(Show.Text($"{fleet.Name} over {Extent}: {Status}"));
        PrintIntervals(run);
        run.Out.WriteFact("Fuel cost", TotalCost + " in total");
        foreach ((int pollutant, string name) in fleet.Fuels.Pollutants.Index())
        {
            run.Out.WriteFact(name, $"{Show.Number(schedule.Total(outputsMw => Emission(pollutant, outputsMw)))} {fleet.EmissionUnit?.Replace("/h", "")}".TrimEnd());
        }

        run.Out.WriteFact("Demand", $"{Show.Number(problem.DemandsMw.Sum() * problem.Hours)} MWh" + (fleet.Losses is null ? "" : $", and {Show.Number(schedule.Total(fleet.LossMw), 5)} MWh of losses"));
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

    public Chart Draw() => SchedulePlot.Draw(schedule, profile.Times, $"{Chart.Plain(fleet.Name, 60)} over {Extent}", $"{Status} for {objective}; fuel cost {Chart.Number(schedule.Total(FuelCost))} {fleet.Currency} in total".Replace("  ", " "));

    public CsvTable Tabulate()
    {
        string[] pollutants = fleet.Fuels.Pollutants;
        var table = new CsvTable(["interval", "time", "demandMw", .. fleet.Ids.Select(id => "outputMw." + id), "lossMw", "shortfallMw", "reserveShortfallMw", "fuelCost", .. pollutants.Select(name => "emission." + name)]);
        foreach ((int at, Step step) in schedule.Steps.Index())
        {
            double[] outputsMw = step.OutputsMw;
            table.Add(
            [
                at + 1, Time(at), problem.DemandsMw[at], .. outputsMw, fleet.LossMw(outputsMw), ShortfallMw(at), ReserveShortfallMw(at),
                FuelCost(outputsMw) * problem.Hours, .. pollutants.Select((_, pollutant) => Emission(pollutant, outputsMw) * problem.Hours),
            ]);
        }

        return table;
    }

    private double FuelCost(double[] outputsMw) => outputsMw.Select((mw, unit) => fleet.FuelCost(unit, mw)).Sum();

    private double Emission(int pollutant, double[] outputsMw) => outputsMw.Select((mw, unit) => fleet.Emission(unit, pollutant, mw)).Sum();

    private double ShortfallMw(int at) => schedule.Steps[at].MissMw > 0 && problem.ShortfallMw(at, schedule.Steps[at].OutputsMw) is var mw && Step.Miss(mw) > 0 ? mw : 0;

    private double ReserveShortfallMw(int at) => schedule.Steps[at].MissMw > 0 ? Step.Miss(problem.ReserveDeficitMw(at, schedule.Steps[at].OutputsMw)) : 0;

    /// <summary>As the file wrote it, or else the time from the start.</summary>
    private string Time(int at)
    {
        long seconds = (long)Math.Round(at * profile.IntervalMinutes * 60);
        return profile.Times?[at] ?? string.Create(CultureInfo.InvariantCulture, $"{seconds / 3600:00}:{seconds / 60 % 60:00}{(double.IsInteger(profile.IntervalMinutes) ? "" : $":{seconds % 60:00}")}");
    }

    private string Explain(UnmetInterval unmet)
    {
        (int at, double shortMw) = (unmet.Index, ShortfallMw(unmet.Index));
        string place = $"Interval {at + 1} ({Time(at)}, {NumberText.Rounded(problem.DemandsMw[at])} MW)";
        if (problem.StrandedUnit is { } id)
        {
            return $"{place} cannot be met (ramp): {id} cannot reach an allowed output from its initialMw in one interval.";
        }

        string miss = shortMw == 0 ? $"{NumberText.Rounded(ReserveShortfallMw(at))} MW short of reserve" : $"{NumberText.Rounded(Math.Abs(shortMw))} MW {(shortMw > 0 ? "short" : "over")}";
        string hint = problem.DemandsMw.Min() > 100 * fleet.MaxMw.Sum() ? " If the loads are in kW, give --profile-unit kW." : "";
        return unmet.IsProven
            ? $"{place} is the first that cannot be met ({unmet.Reason}): this schedule is {miss}. It is proven that ramping ahead of time cannot meet it.{hint}"
            : $"{place} is the first that was not met ({unmet.Reason}): this schedule is {miss}. No way to meet it was found, but it is not proven that there is none; try another --seed or a longer --time-limit.";
    }

    /// <summary>A long profile shows the rows around its first miss, or its start. Units that do not fit the terminal are left to --csv.</summary>
    private void PrintIntervals(Invocation run)
    {
        int count = problem.Count <= MostRows ? problem.Count : LongRows;
        int first = Math.Clamp((schedule.Unmet?.Index ?? 0) - (count / 2), 0, problem.Count - count);
        int decimals = Math.Clamp(Show.DecimalsFor(fleet.MaxMw.Max(), 4), 1, 6);
        int[] rows = [.. Enumerable.Range(first, count)];
        List<string[]> lead = [["Time", .. rows.Select(Time)], [">Demand", .. rows.Select(at => Show.Fixed(problem.DemandsMw[at], decimals))]];
        List<string[]> tail = [[">Cost", .. rows.Select(at => Show.Number(FuelCost(schedule.Steps[at].OutputsMw) * problem.Hours, 5))]];
        if (schedule.Unmet is not null)
        {
            tail.Add([">Short", .. rows.Select(at => ShortfallMw(at) == 0 ? "" : Show.Fixed(ShortfallMw(at), decimals))]);
        }

        static int Width(string[] column) => column.Max(cell => cell.Length) + 3;
        int room = run.IsTerminal ? run.Terminal.Profile.Width - lead.Concat(tail).Sum(Width) - 1 : 200;
        List<string[]> units = [.. fleet.Ids.Select<string, string[]>((id, unit) => [">" + id, .. rows.Select(at => Show.Fixed(schedule.Steps[at].OutputsMw[unit], decimals))]).TakeWhile(column => (room -= Width(column)) >= 0)];
        List<string[]> columns = [.. lead, .. units, .. tail];
        Table table = Show.Table(columns.Select(column => column[0]));
        for (int row = 1; row <= count; row++)
        {
            table.AddCells(columns.Select(column => column[row]));
        }

        run.Terminal.Write(table);
        if (count < problem.Count || units.Count < fleet.UnitCount)
        {
            run.Out.WriteFact("Shown", $"{count} of {problem.Count} intervals and {units.Count} of {fleet.UnitCount} units; --csv writes all");
        }
    }
}
