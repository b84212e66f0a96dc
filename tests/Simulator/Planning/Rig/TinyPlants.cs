namespace Basepoint.Tests.Planning.Rig;

/// <summary>Seeded plants that are small enough for <see cref="EveryPlan"/>, and together have every rule. Their limits are whole numbers, so that ties and exact fits are common.</summary>
internal sealed class TinyPlants(int seed)
{
    private readonly Random random = new(seed);

    public PaperPlant Next()
    {
        int batteries = Pick(0, 1, 1, 1, 1, 2), count = batteries == 2 ? Pick(0, 1, 2) : batteries == 1 ? Pick(0, 1, 2, 2, 2, 3) : Pick(1, 2, 3, 3);
        double minutes = Pick(60, 60, 30);
        List<PaperUnit> units = [];
        while (units.Count < count)
        {
            units.Add((units.Count > 0 && Chance(0.25) ? units[^1] : Unit(minutes)) with { Id = $"G{units.Count}" });
            units[^1] = Begin(units[^1], minutes);
        }

        PaperGrid? grid = count == 0 || Chance(0.35) ? new PaperGrid("Grid", Pick(1, 2, 4), Pick(0, 1, 2), Pick(0, 0, 15, 60), Pick(0, 1)) : null;
        var plant = new PaperPlant([.. units])
        {
            IntervalMinutes = minutes,
            ReserveMw = Pick(0, 0, 0, 1),
            ReserveLoadShare = Pick(0, 0, 0, 0.25),
            ReserveMinutes = Pick(0, 10, 60),
            CoverLargestUnit = count > 1 && Chance(0.2),
            Batteries = [.. Enumerable.Range(0, batteries).Select(Battery)],
            Renewables = [.. Enumerable.Range(0, Pick(0, 1, 1, 1, 2)).Select(index => new PaperRenewable($"R{index}", 3, Pick(0, 0, 0, -8, 12), Chance(0.85), Pick(0, 0, 0.5, 1)))],
            Grid = grid,
        };
        plant = count > 0 && (grid is not null || plant.Renewables.Length > 0) && Chance(0.12) ? plant with { Losses = Losses(count) } : plant;
        return plant with { Rows = Rows(plant), Objective = count > 0 && Chance(0.1) ? plant.Losses is null ? "emission" : "loss" : "fuel" };
    }

    private bool Chance(double share) => random.NextDouble() < share;

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private PaperUnit Unit(double minutes)
    {
        double min = Pick(0, 1, 1, 2), max = Math.Max(1, min + Pick(0, 2, 2, 3, 3));
        bool mayStop = Chance(0.8), ramps = Chance(0.25), cools = Chance(0.25);
        PaperFuel[] fuels = max - min > 1 && Chance(0.3) ? [Fuel(min, min + 1), Fuel(min + 1, max)] : [Fuel(min, max)];
        return new PaperUnit("", min, max, fuels, mayStop)
        {
            RampUpMwPerH = ramps ? Pick(1, 1, 2) * 60 / minutes : null,
            RampDownMwPerH = ramps ? Pick(1, 1, 2) * 60 / minutes : null,
            MaxReserveMw = Chance(0.15) ? Pick(0, 1) : null,
            ZonesMw = max - min == 3 && Chance(0.25) ? [[min + Pick(0, 1), min + Pick(2, 3)]] : null,
            StartCost = Pick(0, 5, 20, 50),
            ColdStartCost = cools ? Pick(10, 70) : null,
            ColdAfterMinutes = cools ? Pick(0, 1, 1.5, 2) * minutes : null,
            MinRunMinutes = Pick(0, 1, 1.5, 2, 3) * minutes,
            MinRestMinutes = Pick(0, 1, 2, 2.5) * minutes,
            RunCostPerHour = Pick(0, 0, 4),
        };
    }

    private PaperUnit Begin(PaperUnit unit, double minutes) =>
        unit with { InitialMw = Pick<double?>(null, unit.MayStop ? 0 : null, unit.MinMw, unit.MaxMw), InitialStateMinutes = Pick<double?>(null, null, 0, 0.5 * minutes, minutes) };

    private PaperFuel Fuel(double from, double to) => new(
        from,
        to,
        new PaperCost(random.Next(0, 20), random.Next(10, 40), Pick(0, 0, 2, -1), Chance(0.15) ? 6 : 0, Pick(1.5, Math.PI)),
        new() { ["NOx"] = new PaperEmission(random.Next(1, 5), random.Next(0, 5), Pick(0, 0.5)) });

    private PaperBattery Battery(int index) => new(
        $"B{index}", 4, Pick(1, 2), Pick(1, 2), Pick(1, 1, 0.5), Pick(1, 1, 0.5), Pick(0, 0.25), Pick(1, 0.75), Pick(0.5, 0.5, 0.5, 0.25, 0, 1),
        Pick<double?>(null, null, 0, 0.75), Pick(0, 0, 3), Chance(0.5));

    /// <summary>Not always positive definite.</summary>
    private PaperLosses Losses(int count) => new(
        [.. Enumerable.Range(0, count).Select(row => Enumerable.Range(0, count).Select(column => row == column ? Pick(0.005, 0.02) : Pick(0, 0.004, -0.004, 0.015)).ToArray())],
        [.. Enumerable.Range(0, count).Select(_ => Pick(0, 0.02))],
        Pick(0, 0.05));

    private PaperRow[] Rows(PaperPlant plant)
    {
        double size = plant.Units.Sum(unit => unit.MaxMw) + (plant.Grid?.MaxImportMw ?? 0), least = plant.Units.Where(unit => !unit.MayStop).Sum(unit => unit.MinMw);
        (bool derates, bool reprices, int secondPeriod) = (Chance(0.3), Chance(0.2), Pick(2, 9));
        return [.. Enumerable.Range(0, Pick(1, 3, 4, 4, 5)).Select(at => new PaperRow(
            Math.Round(least + (random.NextDouble() * (size - least) * (plant.CoverLargestUnit ? 0.6 : 0.95))),
            [.. plant.Renewables.Select(_ => Pick(0.0, 0, 1, 2, 4))],
            Pick(-10, 5, 20, 30, 60),
            Pick(-15, 0, 10, 25),
            [.. plant.Units.Select(unit => derates && Chance(0.25) ? random.Next((int)unit.MaxMw) : unit.MaxMw)],
            [.. plant.Units.Select(_ => reprices ? Pick(0.5, 1, 2) : 1)],
            at < secondPeriod ? 0 : 1))];
    }
}
