using System.Text.Json;

namespace Basepoint.Tests.Support;

/// <summary>What makes a fleet of twins hard.</summary>
[Flags]
internal enum TwinTraits
{
    None = 0,
    Valves = 1,
    Zones = 2,
    Losses = 4,
    Reserve = 8,
    Stops = 16,
    TwoFuels = 32,
}

/// <summary>Fleets of many units of a few models, whose costs differ a little. The demand and the reserve are those of a real dispatch.</summary>
internal sealed class TwinFleets(int seed, TwinTraits traits)
{
    private readonly Random random = new(seed);

    public byte[] Case(int unitCount, int modelCount, double jitterShare)
    {
        Model[] models = [.. Enumerable.Range(0, modelCount).Select(_ => NextModel())];
        Model[] units = [.. Enumerable.Range(0, unitCount).Select(unit => models[unit % modelCount])];
        double load = Between(0.15, 0.85);
        double[] mw = [.. units.Select(model => Output(model, load))];
        var root = new Dictionary<string, object>
        {
            ["format"] = 1,
            ["name"] = "twins",
            ["units"] = units.Select((model, unit) => Unit(model, unit, jitterShare)).ToArray(),
            ["demandMw"] = mw.Sum(),
            ["reserveMw"] = !Has(TwinTraits.Reserve) ? 0 : Between(0.9, 1) * units.Select((model, unit) => model.ReserveMw(mw[unit])).Sum(),
        };
        if (Has(TwinTraits.Losses))
        {
            double[][] b = LossMatrix(unitCount);
            root["losses"] = new { b };
            root["demandMw"] = mw.Sum() - b.Select((row, unit) => mw[unit] * row.Zip(mw, (entry, other) => entry * other).Sum()).Sum();
        }

        return JsonSerializer.SerializeToUtf8Bytes(root);
    }

    private bool Has(TwinTraits trait) => traits.HasFlag(trait);

    private double Between(double low, double high) => low + (random.NextDouble() * (high - low));

    private Model NextModel()
    {
        double maxMw = 40 * random.Next(2, 11);
        double minMw = Math.Round(maxMw * Between(0.15, 0.4));
        double At(double from, double to) => Math.Round(minMw + ((maxMw - minMw) * Between(from, to)));
        double[][] zonesMw = Has(TwinTraits.Zones) ? [[At(0.2, 0.35), At(0.4, 0.5)], [At(0.6, 0.7), At(0.75, 0.95)]] : [];
        return new Model(minMw, maxMw, zonesMw, Between(80, 400), Between(7, 12), Between(-0.003, 0.006), Has(TwinTraits.Valves) ? Between(50, 300) : 0, Between(0.035, 0.1));
    }

    private double Output(Model model, double load)
    {
        double mw = model.MinMw + ((model.MaxMw - model.MinMw) * Math.Clamp(load + Between(-0.4, 0.4), 0, 1));
        return Has(TwinTraits.Stops) && random.NextDouble() > load + 0.15 ? 0 : Array.Find(model.ZonesMw, zone => mw > zone[0] && mw < zone[1])?[1] ?? mw;
    }

    private object Unit(Model model, int unit, double jitterShare)
    {
        double Jittered(double value) => value * (1 + (jitterShare * Between(-1, 1)));
        object Fuel(double fromMw, double toMw, double start, double slope) => new
        {
            fromMw,
            toMw,
            cost = new { c0 = Jittered(model.C0) + start, c1 = Jittered(model.C1) + slope, c2 = Jittered(model.C2), valveAmplitude = Jittered(model.Amplitude), valveFrequency = Jittered(model.Frequency) },
        };
        double jointMw = (model.MinMw + model.MaxMw) / 2;
        object[] fuels = Has(TwinTraits.TwoFuels) ? [Fuel(model.MinMw, jointMw, 0, 0), Fuel(jointMw, model.MaxMw, 1.8 * jointMw, -1.5)] : [Fuel(model.MinMw, model.MaxMw, 0, 0)];
        return new { id = $"G{unit + 1}", minMw = model.MinMw, maxMw = model.MaxMw, zonesMw = model.ZonesMw, mayStop = Has(TwinTraits.Stops), fuels };
    }

    /// <summary>A random matrix times its own transpose, which is semidefinite and nearly singular.</summary>
    private double[][] LossMatrix(int count)
    {
        double size = Between(5e-6, 2e-5) * 3 / count;
        double[][] roots = [.. Enumerable.Range(0, count).Select(_ => Enumerable.Range(0, count).Select(_ => Between(-1, 1)).ToArray())];
        return [.. roots.Select(row => roots.Select(column => size * row.Zip(column, (a, b) => a * b).Sum()).ToArray())];
    }

    private sealed record Model(double MinMw, double MaxMw, double[][] ZonesMw, double C0, double C1, double C2, double Amplitude, double Frequency)
    {
        public double ReserveMw(double mw) => mw == 0 ? 0 : ZonesMw.Select(zone => zone[0]).Append(MaxMw).First(edge => edge >= mw) - mw;
    }
}
