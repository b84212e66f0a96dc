namespace Basepoint.Tests.Solving.Exact;

/// <summary>Small awkward fleets. Round figures make ties and shared edges common.</summary>
internal sealed class SmallFleetGenerator(int seed)
{
    private readonly Random random = new(seed);

    public SmallFleet Next(int unitCount, bool unitsMayStop)
    {
        var units = new SmallUnit[unitCount];
        for (int i = 0; i < unitCount; i++)
        {
            SmallUnit unit = i > 0 && Chance(0.3) ? Relative(units[random.Next(i)]) : Unit();
            units[i] = unit with { Id = $"G{i + 1}", MayStop = unitsMayStop && Chance(0.8) };
        }

        string objective = Pick("fuel", "fuel", "fuel", "emission", "combined", "loss");
        var fleet = new SmallFleet(units, objective == "loss" || Chance(0.45) ? Losses(unitCount) : null) { Objective = objective, EmissionPrice = objective == "combined" ? 7.5 : 1 };
        return WithTargets(fleet);
    }

    /// <summary>Demand and reserve are mostly those of a real dispatch, often one on its corners, and now and then out of reach.</summary>
    private SmallFleet WithTargets(SmallFleet fleet)
    {
        int kind = random.Next(10);
        double[] mw = [.. fleet.Units.Select(unit => kind switch
        {
            0 => unit.Corners()[0],
            1 => unit.Corners()[^1],
            < 4 => Pick(unit.Corners()),
            _ => Between(unit.MinMw, unit.MaxMw),
        })];
        double reserveMw = fleet.Units.Select((unit, i) => unit.Reserve(mw[i])).Sum();
        return fleet with
        {
            DemandMw = -fleet.ShortfallMw(mw) + (Chance(0.1) ? Between(-20, 20) : 0),
            ReserveMw = Chance(0.65) ? 0 : reserveMw * Pick(1, Between(0.5, 1), Between(0.5, 1.3)),
        };
    }

    private SmallUnit Unit()
    {
        double minMw = Pick(0, 10, 20, 50);
        double maxMw = minMw + (Chance(0.08) ? 0 : Pick(40, 60, 100, 150));
        double spanMw = maxMw - minMw;
        double[][] zones = spanMw == 0 ? [] : random.Next(7) switch
        {
            0 => [[minMw + (0.25 * spanMw), minMw + (0.5 * spanMw)]],
            1 => [[minMw + (0.25 * spanMw), minMw + (0.5 * spanMw)], [minMw + (Pick(0.5, 0.625) * spanMw), minMw + (Pick(0.75, 1) * spanMw)]],
            2 => [[minMw + Pick(-5, 0, 1), minMw + (Pick(0.125, 0.875) * spanMw)]],
            _ => [],
        };
        double jointMw = minMw + (Pick(0.25, 0.5, 0.75) * spanMw);
        SmallFuel[] fuels = spanMw == 0 ? [Fuel(minMw, maxMw)] : random.Next(8) switch
        {
            0 or 1 => [Fuel(minMw, jointMw), Fuel(jointMw, maxMw)],
            2 => [Fuel(minMw, maxMw), Fuel(Pick(minMw, jointMw), Pick(maxMw, maxMw - 5))],
            _ => [Fuel(minMw, maxMw)],
        };
        return new SmallUnit("", minMw, maxMw, zones, Chance(0.4) ? Pick(0, 10, 25) : null, false, fuels);
    }

    /// <summary>The same unit again, or one that differs only in its costs.</summary>
    private SmallUnit Relative(SmallUnit unit) => Chance(0.5) ? unit : unit with
    {
        Fuels = [.. unit.Fuels.Select(fuel => fuel with
        {
            Cost = fuel.Cost with { C0 = fuel.Cost.C0 + Pick(0, 30), C1 = fuel.Cost.C1 + Pick(-0.3, 0, 0.3), C2 = fuel.Cost.C2 + Pick(-0.002, 0, 0.002) },
        })],
    };

    private SmallFuel Fuel(double fromMw, double toMw)
    {
        bool hasRipple = Chance(0.45);
        var cost = new SmallCost(
            Pick(0, 100, Between(50, 300)),
            Pick(10, Between(7, 13)),
            Pick(0, Between(-0.015, 0), Between(0, 0.01), Between(0, 0.2)),
            Chance(0.2) ? Between(-1e-4, 2e-4) : 0,
            hasRipple ? Pick(Between(1, 30), Between(50, 200)) : 0,
            hasRipple ? Between(0.03, 0.15) : 0,
            fromMw - Pick(0, 0, 7));
        var gas = new SmallEmission(Between(20, 60), Between(-0.6, 0.4), Pick(0, Between(0.001, 0.008)), Pick(0, 0, Between(0, 0.6), -0.05), Between(-0.01, 0.025));
        return new SmallFuel(fromMw, toMw, cost, new() { ["NOx"] = gas });
    }

    /// <summary>Definite, singular, indefinite and unsymmetric matrices, and one that treats all units alike.</summary>
    private SmallLosses Losses(int count)
    {
        int kind = random.Next(4);
        double size = Pick(1e-4, 6e-4) / count;
        double[] vector = [.. Enumerable.Range(0, count).Select(_ => Between(-1, 1))];
        double Entry(int i, int j) => size * kind switch
        {
            0 => i == j ? 1.5 : Between(-0.2, 0.3),
            1 => vector[i] * vector[j],
            2 => i == j ? 0.3 : 1,
            _ => Between(-1, 1),
        };
        double[][] b = [.. Enumerable.Range(0, count).Select(i => Enumerable.Range(0, count).Select(j => Entry(i, j)).ToArray())];
        return new SmallLosses(b, [.. vector.Select(value => kind == 2 ? 0 : 0.01 * value)], Pick(0, 0.5));
    }

    private bool Chance(double share) => random.NextDouble() < share;

    private double Between(double low, double high) => low + (random.NextDouble() * (high - low));

    private double Pick(params double[] choices) => choices[random.Next(choices.Length)];

    private string Pick(params string[] choices) => choices[random.Next(choices.Length)];
}
