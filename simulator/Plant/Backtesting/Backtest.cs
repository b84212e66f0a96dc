using System.Globalization;
using Basepoint.Model;
using Basepoint.Plant.Rules;
using Basepoint.Plant.Running;
using Basepoint.Plant.Scenarios;

namespace Basepoint.Plant.Backtesting;

/// <summary>Runs the controller, and each rule that suits the plant, through the same recorded time.</summary>
internal sealed class Backtest
{
    private const int ShavingLevels = 20;

    private static readonly double[] ChargeToShares = [0.3, 0.5, 0.8];
    private static readonly double[] KeptShares = [0, 0.025, 0.05, 0.1, 0.2, 0.3, 0.5, 0.75, 1];

    private readonly Fleet fleet;
    private readonly Replay? earlier;
    private readonly int cycleMs;
    private readonly double worthPerMwh;

    /// <param name="fleet">The plant.</param>
    /// <param name="whole">The profile.</param>
    /// <param name="fromRow">The first row that counts. Those before it teach the controller, and tune peak shaving.</param>
    /// <param name="cycleMs">How often every strategy decides; no longer than a row.</param>
    public Backtest(Fleet fleet, Replay whole, int fromRow, int cycleMs)
    {
        (this.fleet, this.cycleMs) = (fleet, cycleMs);
        (earlier, Counted) = (fromRow > 0 ? whole.Part(..fromRow) : null, whole.Part(fromRow..));
        worthPerMwh = ScenarioOf(Counted).ReplacementPricePerMwh(fleet);
    }

    public Replay Counted { get; }

    /// <summary>The controller's settings, seed and forecast. Its scenario is replaced.</summary>
    public SimulationOptions Options { get; init; } = new();

    /// <summary>True to keep each resource's output and charge for every row.</summary>
    public bool KeepsOutputs { get; init; }

    public CancellationToken Stopping { get; init; }

    public bool ShavesPeaks => fleet.Grid is { PeakPricePerMw: > 0 };

    /// <param name="log">Takes the controller's log, with the time of each line.</param>
    /// <param name="progress">Is told the share that is done.</param>
    /// <exception cref="OperationCanceledException">It was told to stop.</exception>
    public (Strategy Strategy, SimulatedPlant Plant) RunController(Action<DateTime, string> log, Action<double> progress)
    {
        var store = new MemoryStore();
        (int rowsDone, int rows) = (0, Counted.Count + (earlier?.Count ?? 0));
        void CountRow() => progress((double)++rowsDone / rows);
        if (earlier is not null)
        {
            Play(earlier, cycleMs, Control(earlier, store, log).Step, _ => CountRow());
        }

        // A restart keeps what was learned, and meets a plant that is as its case says.
        ControlledPlant controlled = Control(Counted, store, log);
        if (earlier is not null && fleet.Grid is { PeakPricePerMw: > 0 } grid)
        {
            controlled.Command(string.Create(CultureInfo.InvariantCulture, $$$"""{"id":"from","set":{"paidPeakMw":{{{grid.PaidPeakMw}}}}}"""));
        }

        var strategy = new Strategy(controlled.Plant.Station, controlled.Plant.Crew, rule: null, worthPerMwh);
        Play(Counted, cycleMs, controlled.Step, nowS =>
        {
            strategy.EndRow(nowS, KeepsOutputs);
            CountRow();
        });
        return (strategy, controlled.Plant);
    }

    /// <summary>The rules in the order of the report, each with its best settings.</summary>
    /// <exception cref="OperationCanceledException">It was told to stop.</exception>
    public Strategy[] RunRules()
    {
        // Without a set and a battery, cycle charging has nothing to choose.
        Rule[] charging = [.. ChargeToShares.SelectMany(share => new[] { Rule.CycleCharging(share, holdsSets: true), Rule.CycleCharging(share, holdsSets: false) })];
        charging = fleet.UnitCount > 0 && fleet.Batteries.Length > 0 ? charging : charging[..1];
        Rule[] rules = [Rule.LoadFollowing, .. charging, .. ShavesPeaks ? [TunePeakShaving()] : Array.Empty<Rule>(), Rule.FixedOrder];
        Strategy[] all = InParallel(rules, rule => Run(rule, Counted, cycleMs, keepsRows: true));
        return [.. all.GroupBy(strategy => strategy.Name).Select(variants => variants.MinBy(strategy => strategy.Score)!)];
    }

    private static Scenario ScenarioOf(Replay replay) => new() { Replay = replay, Hours = replay.Hours, IsBacktest = true, MeterNoiseShare = 0, DemandNoiseShare = 0 };

    /// <summary>One core is left to the controller, which takes the longest.</summary>
    private Strategy[] InParallel(Rule[] rules, Func<Rule, Strategy> run) =>
        [.. rules.AsParallel().AsOrdered().WithDegreeOfParallelism(Math.Clamp(Environment.ProcessorCount - 1, 1, 64)).WithCancellation(Stopping).Select(run)];

    private ControlledPlant Control(Replay replay, MemoryStore store, Action<DateTime, string> log)
    {
        ControlledPlant? controlled = null;
        SimulationOptions options = Options with { Scenario = ScenarioOf(replay), Settings = [.. Options.Settings, new("cycleMs", cycleMs.ToString(CultureInfo.InvariantCulture))] };
        return controlled = new ControlledPlant(fleet, options, store, line => log(replay.Start.AddSeconds(controlled?.Plant.NowS ?? 0), line));
    }

    private Strategy Run(Rule rule, Replay replay, long stepMs, bool keepsRows)
    {
        Scenario scenario = ScenarioOf(replay);
        var surroundings = new Surroundings(fleet, scenario);
        var plant = new RuledPlant(fleet, scenario, surroundings, rule);
        var strategy = new Strategy(plant.Powerhouse.Station, plant.Powerhouse.Crew, rule, worthPerMwh);
        void Step(double seconds)
        {
            plant.Steer(seconds);
            surroundings.Advance(seconds);
            plant.Powerhouse.Advance(seconds);
        }

        Play(replay, stepMs, Step, keepsRows ? nowS => strategy.EndRow(nowS, KeepsOutputs) : null);
        return strategy;
    }

    private void Play(Replay replay, long stepMs, Action<double> step, Action<double>? rowEnded)
    {
        long endMs = (long)Math.Round(replay.Count * replay.IntervalS * 1000);
        long nowMs = 0;
        for (int row = 1; row <= replay.Count; row++)
        {
            Stopping.ThrowIfCancellationRequested();
            while (nowMs < (long)Math.Round(row * replay.IntervalS * 1000))
            {
                long ms = Math.Min(stepMs, endMs - nowMs);
                step(ms / 1000.0);
                nowMs += ms;
            }

            rowEnded?.Invoke(nowMs / 1000.0);
        }
    }

    /// <summary>Tries levels and shares on the earlier rows, a row at a step. Without any, the rule has the benefit of hindsight.</summary>
    private Rule TunePeakShaving()
    {
        Replay known = (earlier ?? Counted) with { IsStepped = true };
        double mostMw = Math.Min(fleet.Grid!.MaxImportMw, known.LoadMw.Max());
        Rule[] choices = [.. from level in Enumerable.Range(0, ShavingLevels + 1) from share in KeptShares select Rule.PeakShaving(mostMw * level / ShavingLevels, share)];
        return InParallel(choices, rule => Run(rule, known, (long)Math.Round(1000 * known.IntervalS), keepsRows: false)).MinBy(strategy => strategy.Score)!.Rule!;
    }
}
