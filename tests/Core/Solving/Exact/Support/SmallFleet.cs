using System.Text.Json;
using System.Text.Json.Serialization;

namespace Basepoint.Tests.Solving.Exact;

/// <summary>A case and its mathematics, written apart from the core so that it can judge the core.</summary>
internal sealed record SmallFleet(SmallUnit[] Units, SmallLosses? Losses)
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull };

    public int Format { get; } = 1;

    public string Name { get; } = "generated";

    public double DemandMw { get; init; }

    public double ReserveMw { get; init; }

    [JsonIgnore]
    public string Objective { get; init; } = "fuel";

    [JsonIgnore]
    public double EmissionPrice { get; init; } = 1;

    public byte[] ToJson() => JsonSerializer.SerializeToUtf8Bytes(this, Json);

    public double LossMw(double[] mw)
    {
        double loss = Losses?.B00 ?? 0;
        for (int i = 0; Losses is not null && i < mw.Length; i++)
        {
            loss += Losses.B0[i] * mw[i];
            for (int j = 0; j < mw.Length; j++)
            {
                loss += mw[i] * Losses.B[i][j] * mw[j];
            }
        }

        return loss;
    }

    public double ShortfallMw(double[] mw) => DemandMw + LossMw(mw) - mw.Sum();

    public double DeficitMw(double[] mw) => ReserveMw == 0 ? 0 : Math.Max(0, ReserveMw - Units.Select((unit, i) => unit.Reserve(mw[i])).Sum());

    public double Value(double[] mw)
    {
        double value = 0;
        for (int i = 0; i < mw.Length; i++)
        {
            if (!Units[i].IsStopped(mw[i]))
            {
                SmallFuel fuel = Units[i].Burnt(mw[i]);
                value += Objective == "emission" ? 0 : fuel.CostAt(mw[i]);
                value += Objective == "fuel" ? 0 : EmissionPrice * fuel.EmissionAt(mw[i]);
            }
        }

        return Objective == "loss" ? LossMw(mw) : value;
    }
}

internal sealed record SmallLosses(double[][] B, double[] B0, double B00);

internal sealed record SmallCost(double C0, double C1, double C2, double C3, double ValveAmplitude, double ValveFrequency, double ValveOriginMw);

internal sealed record SmallEmission(double C0, double C1, double C2, double ExpAmplitude, double ExpRate);

internal sealed record SmallFuel(double FromMw, double ToMw, SmallCost Cost, Dictionary<string, SmallEmission> Emissions)
{
    public double CostAt(double mw) => Cost.C0 + (Cost.C1 * mw) + (Cost.C2 * mw * mw) + (Cost.C3 * mw * mw * mw)
        + Math.Abs(Cost.ValveAmplitude * Math.Sin(Cost.ValveFrequency * (Cost.ValveOriginMw - mw)));

    public double EmissionAt(double mw)
    {
        SmallEmission gas = Emissions["NOx"];
        return gas.C0 + (gas.C1 * mw) + (gas.C2 * mw * mw) + (gas.ExpAmplitude * Math.Exp(gas.ExpRate * mw));
    }
}

internal sealed record SmallUnit(string Id, double MinMw, double MaxMw, double[][] ZonesMw, double? MaxReserveMw, bool MayStop, SmallFuel[] Fuels)
{
    public bool IsStopped(double mw) => MayStop && mw == 0;

    public bool Allows(double mw) => IsStopped(mw) || (mw >= MinMw && mw <= MaxMw && !Array.Exists(ZonesMw, zone => mw > zone[0] && mw < zone[1]));

    public SmallFuel Burnt(double mw) => Fuels.Length == 1 ? Fuels[0] : Fuels.Where(fuel => mw >= fuel.FromMw - 1e-7 && mw <= fuel.ToMw + 1e-7).MinBy(fuel => fuel.CostAt(mw))!;

    public double Reserve(double mw)
    {
        double ceilingMw = ZonesMw.Where(zone => zone[0] >= mw).Select(zone => zone[0]).Append(MaxMw).Min();
        return IsStopped(mw) ? 0 : Math.Min(ceilingMw - mw, MaxReserveMw ?? double.MaxValue);
    }

    /// <summary>The allowed outputs at which something changes abruptly.</summary>
    public double[] Corners()
    {
        List<double> corners = [0, MinMw, MaxMw, .. ZonesMw.SelectMany(zone => zone)];
        corners.AddRange(corners.Select(mw => mw - (MaxReserveMw ?? 0)).ToArray());
        foreach (SmallFuel fuel in Fuels)
        {
            corners.AddRange([fuel.FromMw, fuel.ToMw, fuel.FromMw + 1e-6, fuel.ToMw - 1e-6]);
            for (int lobe = 0; fuel.Cost.ValveAmplitude != 0 && lobe < 12; lobe++)
            {
                corners.Add(fuel.Cost.ValveOriginMw + (lobe * Math.PI / fuel.Cost.ValveFrequency));
            }
        }

        return [.. corners.Where(Allows).Distinct().Order()];
    }
}
