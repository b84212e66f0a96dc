using System.Text.Json.Nodes;
using Basepoint.Model;
using Basepoint.Plant.Backtesting;
using Basepoint.Plant.Running;
using Basepoint.Plant.Scenarios;

namespace Basepoint.Tests.Plant;

/// <summary>
/// A made-up island or grid site, with some days of load, weather, prices and planned outages. The load peaks near 1 MW.
/// Many of these plants cannot carry that without their battery, and some not at all.
/// </summary>
internal sealed class GeneratedHybrid
{
    /// <summary>By the hour: a village, a works with one shift, and a mine.</summary>
    private static readonly double[][] DayShapes =
    [
        [.45, .4, .38, .38, .4, .45, .55, .68, .7, .68, .68, .7, .7, .68, .66, .68, .76, .9, 1, .96, .85, .7, .58, .5],
        [.4, .4, .4, .4, .42, .5, .7, .9, 1, 1, .98, .95, .85, .95, 1, .95, .8, .6, .5, .45, .42, .4, .4, .4],
        [.85, .85, .82, .82, .85, .9, .8, .92, 1, 1, .98, .95, .9, .95, 1, 1, .95, .9, .8, .9, .92, .9, .88, .85],
    ];

    private readonly int seed;
    private readonly Random random;
    private readonly int rowsPerHour;
    private readonly int firstHour;
    private readonly int rows;

    public GeneratedHybrid(int seed, int hours)
    {
        (this.seed, random) = (seed, new Random(seed));
        (rowsPerHour, firstHour) = (Any(1, 4), Any(0, 0, random.Next(24)));
        rows = hours * rowsPerHour;
        bool hasGrid = random.Next(5) < 2, coversLargest = !hasGrid && random.Next(4) == 0;
        double importMw = !hasGrid ? 0 : Any(0.6, 0.8, 0.9, 1.5);
        int setCount = hasGrid ? Any(0, 0, 1, 2) : random.Next(coversLargest ? 3 : 2, 9);
        var plant = new JsonObject
        {
            ["format"] = 1,
            ["name"] = $"hybrid {seed}",
            ["intervalMinutes"] = 60 / rowsPerHour,
            ["reserveMw"] = Any(0, 0, 0.05, 0.1),
            ["reserveLoadShare"] = Any(0, 0, 0.1),
            ["coverLargestUnit"] = coversLargest,
            ["units"] = Sets(setCount, hasGrid ? Any(0.3, 0.6) : coversLargest ? Any(1.5, 2) : Any(0.9, 1.2, 1.5, 2)),
            ["batteries"] = setCount > 0 && random.Next(8) == 0 ? [] : new JsonArray(Battery()),
            ["renewables"] = new JsonArray([.. Any<string[]>([], ["Solar"], ["Solar"], ["Wind"], ["Solar", "Wind"]).Select(Renewable)]),
        };
        if (hasGrid)
        {
            plant["grid"] = new JsonObject { ["id"] = "Grid", ["maxImportMw"] = importMw, ["maxExportMw"] = Any(0, 0.5), ["peakPricePerMw"] = Any(0, 0, 1000, 10_000) };
        }

        Fleet = Cases.FromJson(plant.ToJsonString());
        double[]? prices = hasGrid ? Prices() : null;
        Replay = new Replay(60 / rowsPerHour, Load())
        {
            Start = Replay.UsualStart.AddHours(firstHour),
            IsStepped = rowsPerHour > 1 && random.Next(4) == 0,
            AvailableMw = [.. Fleet.Renewables.Select(Weather)],
            ImportPricePerMwh = prices,
            ExportPricePerMwh = prices?.Select(price => price - 40).ToArray(),
            UnitMaxMw = setCount > 0 && random.Next(5) < 2 ? Outage() : null,
        };
    }

    public Fleet Fleet { get; }

    public Replay Replay { get; }

    public Contest Run(bool isBoard)
    {
        var backtest = new Backtest(Fleet, Replay, fromRow: 0, cycleMs: 60_000) { Options = new SimulationOptions { PlansAsABoard = isBoard } };
        (Strategy own, SimulatedPlant plant) = backtest.RunController((_, _) => { }, _ => { });
        Strategy best = backtest.RunRules().MinBy(rule => rule.Score)!;
        return new Contest(seed, plant.Station.DemandMwh, plant.Station.UnservedMwh, best.Station.UnservedMwh, plant.ViolationCount + plant.Crew.BrokenTimers)
        {
            IsIsland = Fleet.Grid is null,
            SavingShare = (best.TotalCost - own.TotalCost) / Math.Abs(best.TotalCost),
        };
    }

    private T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private double Between(double low, double high) => low + ((high - low) * random.NextDouble());

    private double HourOf(int row) => firstHour + ((row + 0.5) / rowsPerHour);

    private JsonArray Sets(int count, double totalMw)
    {
        bool areEqual = random.Next(2) == 0;
        double[] sizes = [.. Enumerable.Range(0, count).Select(_ => areEqual ? 1 : Any(1.0, 2, 3, 4))];
        (int delayS, int runMinutes, int restMinutes, double startCost) = (Any(30, 60, 60, 300, 900), Any(0, 30, 60, 180), Any(0, 15, 30, 120), Any(0, 15, 15, 60));
        (double minShare, double rampShare, double idleCost) = (Any(0.25, 0.3, 0.4), Any(0.2, 1, 1), Any(25, 40, 70));
        return [.. sizes.Select((size, index) =>
        {
            double maxMw = Math.Round(totalMw * size / sizes.Sum(), 3), minMw = Math.Round(minShare * maxMw, 3);
            var cost = new JsonObject { ["c0"] = idleCost * maxMw, ["c1"] = areEqual ? 290 : random.Next(270, 320), ["c2"] = 15 / maxMw };
            return new JsonObject
            {
                ["id"] = $"G{index}",
                ["minMw"] = minMw,
                ["maxMw"] = maxMw,
                ["rampUpMwPerH"] = 60 * rampShare * maxMw,
                ["rampDownMwPerH"] = 60 * rampShare * maxMw,
                ["mayStop"] = true,
                ["startCost"] = startCost * maxMw,
                ["startDelayS"] = delayS,
                ["minRunMinutes"] = runMinutes,
                ["minRestMinutes"] = restMinutes,
                ["fuels"] = new JsonArray(new JsonObject { ["fromMw"] = minMw, ["toMw"] = maxMw, ["cost"] = cost }),
            };
        })];
    }

    private JsonObject Battery()
    {
        double capacityMwh = Any(0.15, 0.5, 1, 2, 4), powerMw = Math.Min(1.2, capacityMwh * Any(0.25, 0.5, 1, 2));
        return new JsonObject
        {
            ["id"] = "Battery",
            ["capacityMwh"] = capacityMwh,
            ["maxChargeMw"] = powerMw,
            ["maxDischargeMw"] = powerMw,
            ["chargeEfficiency"] = 0.95,
            ["dischargeEfficiency"] = 0.95,
            ["minSocShare"] = 0.1,
            ["maxSocShare"] = 0.95,
            ["initialSocShare"] = Any(0.2, 0.5, 0.9),
            ["wearCostPerMwh"] = Any(0, 15, 40),
            ["formsGrid"] = random.Next(2) == 0,
        };
    }

    private JsonObject Renewable(string id) => new() { ["id"] = id, ["maxMw"] = Any(0.3, 0.8, 1.5), ["dropShare"] = Any(0, 0.3, 0.6) };

    /// <summary>A series around 0 that forgets itself over so many hours.</summary>
    private double[] Wander(double deviation, double memoryHours)
    {
        double kept = Math.Exp(-1 / (memoryHours * rowsPerHour)), value = deviation * Between(-1.7, 1.7);
        return [.. Enumerable.Range(0, rows).Select(_ => value = (kept * value) + (Math.Sqrt(1 - (kept * kept)) * deviation * Between(-1.7, 1.7)))];
    }

    private double[] Load()
    {
        (double[] shape, double[] days, double[] hours) = (Any(DayShapes), Wander(0.06, 24), Wander(0.03, 1));
        double Usual(double hour) => double.Lerp(shape[(int)hour % 24], shape[((int)hour + 1) % 24], hour % 1);
        return [.. Enumerable.Range(0, rows).Select(row => Usual(HourOf(row)) * (1 + days[row] + hours[row]))];
    }

    private double[] Weather(Renewable source)
    {
        (double[] days, double[] hours) = (Wander(0.3, 18), Wander(0.1, 1.5));
        double Share(int row) => source.Id == "Wind"
            ? Math.Clamp(0.35 + days[row] + hours[row], 0, 1)
            : Math.Max(0, -Math.Cos(Math.Tau * HourOf(row) / 24)) * Math.Clamp(0.65 + days[row] + hours[row], 0.1, 1);
        return [.. Enumerable.Range(0, rows).Select(row => source.MaxMw * Share(row))];
    }

    private double[] Prices()
    {
        (double swing, double[] days) = (Any(0, 40, 120), Wander(25, 12));
        return [.. Enumerable.Range(0, rows).Select(row => 150 + days[row / rowsPerHour * rowsPerHour] - (swing * Math.Cos(Math.Tau * ((int)HourOf(row) - 2) / 12)))];
    }

    /// <summary>One set is out for some hours.</summary>
    private double[]?[] Outage()
    {
        (int unit, int from, int length) = (random.Next(Fleet.UnitCount), rowsPerHour * random.Next(3, 40), rowsPerHour * Any(2, 4, 10));
        double[] maxMw = [.. Enumerable.Range(0, rows).Select(row => row >= from && row < from + length ? 0 : Fleet.MaxMw[unit])];
        return [.. Enumerable.Range(0, Fleet.UnitCount).Select(index => index == unit ? maxMw : null)];
    }
}

/// <summary>How the controller and the best rule served one plant, and how many limits and timers the controller broke.</summary>
internal sealed record Contest(int Seed, double DemandMwh, double UnservedMwh, double RuleUnservedMwh, int Faults)
{
    public bool IsIsland { get; init; }

    public double SavingShare { get; init; }

    /// <summary>Costs compare only if both served the load.</summary>
    public bool IsServed => Math.Max(UnservedMwh, RuleUnservedMwh) <= 1e-4 * DemandMwh;

    public bool HasFailed => Faults > 0 || UnservedMwh > RuleUnservedMwh + (1e-4 * DemandMwh);
}
