using System;
using Basepoint.Model;

namespace Basepoint.Horizon.Forecasts;

/// <summary>The latest given series of each name. A dated one beats one that repeats, for as long as it lasts.</summary>
internal sealed class GivenForecasts(Fleet fleet)
{
    // The series' numbers. The renewables follow these, and then each unit's maximum and cost factor.
    public const int Load = 0;
    public const int ImportPrice = 1;
    public const int ExportPrice = 2;
    public const int FirstRenewable = 3;

    public readonly int FirstUnit = FirstRenewable + fleet.GridIndex - fleet.FirstRenewable;

    /// <summary>At twice a series' number the dated one, and after it the one that repeats.</summary>
    public readonly GivenSeries?[] Series = new GivenSeries?[2 * (FirstRenewable + fleet.GridIndex - fleet.FirstRenewable + (2 * fleet.UnitCount))];

    public int Count => Series.Length / 2;

    public int ValueCount
    {
        get
        {
            int count = 0;
            foreach (GivenSeries? series in Series)
            {
                count += series == null ? 0 : series.Values.Length;
            }

            return count;
        }
    }

    public int MaxMwOf(int unit) => FirstUnit + (2 * unit);

    public int CostFactorOf(int unit) => FirstUnit + (2 * unit) + 1;

    /// <summary>What a message calls a series. It allocates.</summary>
    public string Name(int number) =>
        number < FirstRenewable ? (number == Load ? "load" : number == ImportPrice ? "importPrice" : "exportPrice")
        : number < FirstUnit ? fleet.ResourceId(fleet.FirstRenewable + number - FirstRenewable)
        : fleet.Ids[(number - FirstUnit) / 2] + ((number - FirstUnit) % 2 == 0 ? ".maxMw" : ".costFactor");

    public bool Has(int number) => Series[2 * number] != null || Series[(2 * number) + 1] != null;

    /// <returns><see cref="GivenSeries.None"/> where nothing is given.</returns>
    public float At(int number, long timeMs)
    {
        float value = Series[2 * number] is GivenSeries dated ? dated.At(timeMs) : GivenSeries.None;
        return value == GivenSeries.None && Series[(2 * number) + 1] is GivenSeries tariff ? tariff.At(timeMs) : value;
    }

    /// <summary>The shortest interval in which a series is given.</summary>
    public long StepMs(int number)
    {
        long datedMs = Series[2 * number] is GivenSeries dated ? dated.StepMs : long.MaxValue;
        return Series[(2 * number) + 1] is GivenSeries tariff && tariff.StepMs < datedMs ? tariff.StepMs : datedMs;
    }

    public void CopyFrom(GivenForecasts other) => Array.Copy(other.Series, Series, Series.Length);
}
