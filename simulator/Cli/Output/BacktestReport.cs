using Basepoint.Cli.Frame;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Plant.Backtesting;
using Basepoint.Solving;
using Basepoint.Studies.Plots;
using Spectre.Console;

namespace Basepoint.Cli.Output;

/// <summary>A backtest for people: a column for each strategy, and what the difference comes to.</summary>
internal sealed class BacktestReport(BacktestResult result)
{
    private readonly Fleet fleet = result.Fleet;
    private readonly Strategy[] all = result.All;
    private readonly PowerUnit power = PowerUnit.Of(result.Fleet);

    private string Currency => fleet.Currency is null ? "" : " " + fleet.Currency;

    private string Setting => $"{result.Timeline.Extent}{(result.Timeline.Times is [var first, ..] ? " from " + first : "")}, "
        + $"a {NumberText.Rounded(result.CycleMs / 1000.0)} s cycle, {(result.IsForecastPerfect ? "a perfect forecast" : "the controller's own forecasts")}";

    private int MoneyDecimals => Math.Min(2, Show.DecimalsFor(all.Max(strategy => Math.Abs(strategy.TotalCost)), 5));

    public void Print(Invocation run)
    {
        run.Out.WriteLine(Show.Text($"{fleet.Name}: {Setting}"));
        run.Terminal.Write(Tabulate());
        run.Out.WriteLine(Show.Text($"Basepoint costs {Difference(result.BestRule.TotalCost)} than {result.BestRule.Name}, the best rule."));
        run.Out.WriteLine(Show.Text(Foresight()));
        foreach (Strategy strategy in all.Where(strategy => strategy.Station.UnservedMwh > 1e-4 * strategy.Station.DemandMwh))
        {
            run.Out.WriteLine($"{strategy.Name} left {Show.Fixed(100 * strategy.Station.UnservedMwh / strategy.Station.DemandMwh, 2)}% of the load unserved, which its cost leaves out.");
        }

        IEnumerable<string> faults = result.Plant.FirstViolations.Select(violation => SimulationReport.Describe(violation, power)).Concat(result.Plant.Crew.FirstBrokenTimers);
        if (result.Plant.ViolationCount + result.Plant.Crew.BrokenTimers is var count and > 0)
        {
            run.Out.WriteFact("Violations", $"{count}");
            faults.ToList().ForEach(fault => run.Out.WriteFact("", fault));
        }
    }

    public Chart Draw()
    {
        double[] Saved(Strategy rule) => [.. rule.Rows.Zip(result.Own.Rows, (theirs, own) => theirs.Cost - own.Cost)];
        string title = $"{fleet.Name}: {Difference(result.BestRule.TotalCost)} than the best rule";
        return SavingPlot.Draw([.. result.Rules.Select(rule => (rule.Name, Saved(rule)))], Array.IndexOf(result.Rules, result.BestRule), fleet.Currency, result.Timeline, title, Setting);
    }

    private string Money(double amount) => Show.Fixed(amount, MoneyDecimals);

    /// <summary>The controller's cost against another.</summary>
    private string Difference(double otherCost)
    {
        double savedCost = otherCost - result.Own.TotalCost;
        return $"{Money(Math.Abs(savedCost))}{Currency}{(otherCost == 0 ? "" : $" ({Show.Fixed(100 * Math.Abs(savedCost / otherCost), 2)}%)")} {(savedCost >= 0 ? "less" : "more")}";
    }

    private string Foresight() => result.ForesightCost is not { } cost ? "No plan was found that meets the whole profile, even with foresight."
        : $"It costs {Difference(cost)} than a plan with perfect foresight, {Money(cost)}{Currency}"
        + (result.Foresight.Status == DispatchStatus.Optimal ? "."
            : result.Foresight.Gap is { } gap ? $", which may itself be {Show.Fixed(100 * gap, 2)}% above the optimum."
            : ", whose search --time-limit cut short.");

    private Table Tabulate()
    {
        Table table = Show.Table(["", .. all.Select(strategy => ">" + strategy.Name)]);
        void Row(string label, Func<Strategy, string> cell) => table.AddCells([label, .. all.Select(cell)]);
        void Part(string label, Func<Strategy, double> cost)
        {
            if (all.Any(strategy => Money(cost(strategy)) != Money(0)))
            {
                Row("  " + label, strategy => Money(cost(strategy)));
            }
        }

        int energyDecimals = Math.Min(6, Show.DecimalsFor(power.From(result.Own.Station.DemandMwh), 6));
        Row(fleet.Currency is null ? "Cost" : "Cost, " + fleet.Currency, strategy => Money(strategy.TotalCost));
        Part("fuel", strategy => strategy.Station.FuelCost);
        Part("starts", strategy => strategy.Station.StartCost);
        Part("running", strategy => strategy.Station.RunCost);
        Part("battery wear", strategy => strategy.Station.WearCost);
        Part("renewables", strategy => strategy.Station.RenewableCost);
        Part("grid energy", strategy => strategy.Station.Grid?.EnergyCost ?? 0);
        Part("grid peak", strategy => strategy.Station.Grid?.PeakCost ?? 0);
        Part("final charge", strategy => strategy.ChargeCost);
        foreach ((int index, (string measure, double quantity)) in result.FuelOf(result.Own).Totals.Index())
        {
            Row("Fuel, " + measure, strategy => Show.Fixed(result.FuelOf(strategy).Totals.ElementAt(index).Quantity, Math.Min(2, Show.DecimalsFor(quantity, 4))));
        }

        if (fleet.UnitCount > 0)
        {
            Row("Starts", strategy => $"{strategy.Crew.Starts}");
        }

        foreach ((int unit, string id) in fleet.Ids.Index())
        {
            Row("Hours of " + id, strategy => Show.Fixed(strategy.Station.Units[unit].RunHours, 1));
        }

        if (fleet.Grid is not null)
        {
            Row("Peak import, " + power.Name, strategy => Show.Number(power.From(strategy.Station.Grid!.PeakMw), 4));
        }

        if (fleet.Renewables.Length > 0)
        {
            Row("Curtailed, " + power.EnergyName, strategy => Show.Fixed(power.From(strategy.Station.CurtailedMwh), energyDecimals));
        }

        Row("Unserved, " + power.EnergyName, strategy => Show.Fixed(power.From(strategy.Station.UnservedMwh), energyDecimals));
        Row("Short of reserve, min", strategy => Show.Fixed(strategy.Station.ShortOfReserveMinutes, 0));
        Row("Tuned to", strategy => strategy.Rule switch
        {
            { ShaveAboveMw: { } levelMw } rule => $"{Show.Number(power.From(levelMw), 3)} {power.Name}, {NumberText.Rounded(100 * rule.KeptShare)}% kept",
            { ChargeToShare: > 0 } rule when fleet.UnitCount > 0 && fleet.Batteries.Length > 0 => $"{NumberText.Rounded(100 * rule.ChargeToShare)}% charge",
            _ => "",
        });
        return table;
    }
}
