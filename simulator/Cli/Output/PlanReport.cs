using Basepoint.Cli.Frame;
using Basepoint.Model;
using Basepoint.Solving;
using Basepoint.Studies.Planning;
using Basepoint.Studies.Plots;
using Spectre.Console;

namespace Basepoint.Cli.Output;

/// <summary>A plan for people: its intervals, what each resource does, and what it all costs.</summary>
internal sealed class PlanReport(PlanTally tally, Timeline timeline, string objective, double solveMs)
{
    private const int MostResources = 40;

    private readonly PlanResult plan = tally.Plan;
    private readonly Fleet fleet = tally.Fleet;
    private readonly PowerUnit power = PowerUnit.Of(tally.Fleet);
    private readonly FuelUse fuel = new(tally.Fleet, tally.PlainFuelCost);
    private readonly int[] misses = [.. tally.Intervals.Where(tally.IsMissed)];

    private string Status => plan.Status.ToString().ToLowerInvariant();

    private double TotalCost => plan.FuelCost + plan.StartCost + plan.RunCost + plan.WearCost + plan.RenewableCost + plan.GridCost;

    private IEnumerable<int> Resources => Enumerable.Range(0, fleet.ResourceCount);

    public void Print(Invocation run)
    {
        run.Out.WriteLine(Show.Text($"{fleet.Name} over {timeline.Extent}, in {power.Name}: {Status}"));
        PrintIntervals(run);
        if (fleet.ResourceCount <= MostResources)
        {
            run.Terminal.Write(ResourceTable());
        }

        PrintCosts(run.Out);
        PrintQuantities(run.Out);
        PrintQuality(run.Out);
        if (plan.Status == DispatchStatus.Unmet && misses.Length > 0)
        {
            run.Out.WriteLine();
            run.Out.WriteLine(Show.Text(ExplainMisses()));
        }
    }

    public Chart Draw()
    {
        string cost = $"{Chart.Number(TotalCost, 6)} {fleet.Currency}".TrimEnd();
        string summary = $"{Status}; objective {objective}; total cost {cost}; {plan.Starts} start{(plan.Starts == 1 ? "" : "s")}";
        return PlanPlot.Draw(tally, timeline, $"{Chart.Plain(fleet.Name, 60)} over {timeline.Extent}", summary);
    }

    private string Energy(double mwh) => $"{Show.Number(power.From(Math.Round(mwh, 7)), 4)} {power.EnergyName}";

    private string Money(double cost) => Show.Fixed(cost, Math.Clamp(Show.DecimalsFor(TotalCost, 5), 2, 6));

    private void PrintIntervals(Invocation run)
    {
        double largestMw = Math.Max(plan.OutputsMw.Max(row => row.Max(Math.Abs)), 1e-3);
        int decimals = Math.Clamp(Show.DecimalsFor(power.From(largestMw), 4), 0, 3 + Show.DecimalsFor(power.From(largestMw), 1));
        string Figure(double mw) => Show.Fixed(power.From(mw), Math.Min(decimals, 6));
        string Miss(double mw) => Math.Abs(mw) > DispatchProblem.ToleranceMw ? Figure(mw) : "";
        string Output(int at, int resource) =>
            resource >= fleet.UnitCount || tally.Runs(at, resource) ? Figure(plan.OutputsMw[at][resource]) : tally.IsOut(at, resource) ? "out" : "-";

        var table = new IntervalTable(timeline, misses.Length > 0 ? misses[0] : null);
        List<string[]> tail = [.. fleet.Batteries.Take(2).Select((battery, index) => table.Column(fleet.Batteries.Length == 1 ? "Charge" : battery.Id + " charge", at => Show.Fixed(100 * plan.SocShare[at][index], 0) + "%"))];
        if (plan.Problem.ImportPricePerMwh is not null)
        {
            tail.Add(table.Column("Price", at => Show.Fixed(tally.ImportPrice(at), 2)));
        }

        if (misses.Length > 0)
        {
            tail.AddRange(table.Column("Short", at => Miss(plan.UnservedMw[at])), table.Column("Reserve short", at => Miss(plan.ReserveShortMw[at])));
        }

        string[][] outputs = [.. Resources.Select(resource => table.Column(fleet.ResourceId(resource), at => Output(at, resource)))];
        table.Print(run, table.Column("Load", at => Figure(plan.Problem.LoadMw[at])), outputs, "resources", tail);
    }

    private Table ResourceTable()
    {
        int decimals = Math.Clamp(Show.DecimalsFor(power.From(Resources.Max(tally.GivenMwh)), 4), 0, 6);
        Table table = Show.Table("Resource", $">Gives {power.EnergyName}", "");
        foreach (int resource in Resources)
        {
            table.AddCells(fleet.ResourceId(resource), Show.Fixed(power.From(tally.GivenMwh(resource)), decimals), Describe(resource));
        }

        return table;
    }

    private string Describe(int resource) => fleet.KindOf(resource) switch
    {
        ResourceKind.Unit when tally.RunHours(resource) == 0 => "never runs",
        ResourceKind.Unit => $"runs {Chart.Number(tally.RunHours(resource), 6)} h, starts {tally.Starts(resource)}{(fuel.Of(resource) is { Length: > 0 } used ? ", burns " + used : "")}",
        ResourceKind.Battery => $"takes {Energy(tally.TakenMwh(resource))}, ends at {Show.Fixed(100 * plan.SocShare[^1][resource - fleet.FirstBattery], 0)}%",
        ResourceKind.Renewable => $"{Energy(tally.Intervals.Sum(at => tally.CurtailedMw(at, resource - fleet.FirstRenewable)) * timeline.Hours)} curtailed",
        _ => $"takes {Energy(tally.TakenMwh(resource))}, highest import {Show.Number(power.From(Math.Max(0, plan.OutputsMw.Max(row => row[resource]))), 4)} {power.Name}",
    };

    private void PrintCosts(TextWriter output)
    {
        (string Label, double Cost)[] parts =
        [
            ("fuel", plan.FuelCost), ($"{plan.Starts} start{(plan.Starts == 1 ? "" : "s")}", plan.StartCost), ("running", plan.RunCost), ("battery wear", plan.WearCost),
            ("renewables", plan.RenewableCost), ("grid energy", plan.GridCost - plan.PeakCost), ("peak charge", plan.PeakCost),
        ];
        string total = Money(TotalCost);
        output.WriteFact("Total cost", $"{total} {fleet.Currency}".TrimEnd());
        foreach ((string label, double cost) in parts.Where(part => Math.Abs(part.Cost) > 1e-7 * Math.Abs(TotalCost)))
        {
            output.WriteFact("  " + label, Money(cost).PadLeft(total.Length));
        }
    }

    private void PrintQuantities(TextWriter output)
    {
        fuel.Print(output);
        foreach ((int pollutant, string name) in fleet.Fuels.Pollutants.Index())
        {
            output.WriteFact(name, $"{Show.Number(tally.Emission(pollutant))} {fleet.EmissionUnit?.Replace("/h", "")}".TrimEnd());
        }

        output.WriteFact("Load", Energy(plan.Problem.LoadMw.Sum() * timeline.Hours) + (fleet.Losses is null ? "" : $", and {Energy(tally.LossMwh)} of losses"));
        if (plan.UnservedMwh > 0)
        {
            output.WriteFact("Unserved", Energy(plan.UnservedMwh));
        }
    }

    private void PrintQuality(TextWriter output)
    {
        if (objective != "fuel")
        {
            output.WriteFact("Objective", $"{Show.Number(plan.ObjectiveValue, 8)} ({objective})");
        }

        if (plan is { LowerBound: { } bound, Gap: { } gap })
        {
            output.WriteFact("Lower bound", (objective == "fuel" ? Money(bound) : Show.Number(bound, 8)) + (gap < 1e-9 ? "" : $", a gap of {Show.Number(100 * gap, 2)}%"));
        }

        output.WriteFact("Time", $"{Show.Number(solveMs / 1000, 3)} s");
    }

    private string ExplainMisses()
    {
        int at = misses[0];
        double shortMw = plan.UnservedMw[at];
        string miss = Math.Abs(shortMw) <= DispatchProblem.ToleranceMw ? $"{power.Text(plan.ReserveShortMw[at])} short of reserve" : $"{power.Text(Math.Abs(shortMw))} {(shortMw > 0 ? "short" : "over")}";
        string where = $"This plan misses {misses.Length} of {timeline.Count} intervals. The first is interval {at + 1} ({timeline.Time(at)}, {power.Text(plan.Problem.LoadMw[at])}), which is {miss}.";
        double mostMw = Resources.Sum(resource => resource < fleet.UnitCount ? fleet.MaxMw[resource] : fleet.ResourceAt(resource).HighestMw);
        string hint = plan.Problem.LoadMw.Average() > 100 * mostMw ? " If the loads are in kW, give --profile-unit kW." : "";
        return plan.IsUnmetProven
            ? $"The profile cannot be met. {where}{hint}"
            : $"No plan was found that meets the profile, but it is not proven that there is none; try a longer --time-limit. {where}{hint}";
    }
}
