using System.Globalization;
using System.Text.Json;
using Basepoint.Model;
using Basepoint.Plant.Physics;
using Basepoint.Plant.Scenarios;

namespace Basepoint.Plant.Running;

/// <summary>Tells the controller what a site knows a day ahead: prices and planned outages. Only a perfect forecast has the load and the weather.</summary>
internal sealed class Forecaster(Fleet fleet, Scenario scenario, Surroundings surroundings, bool isPerfect)
{
    private const double RenewalS = 3600;
    private const double AheadS = 86_400 + RenewalS;
    private const double ShortestIntervalS = 900;

    /// <summary>What a board takes, of all series together.</summary>
    private const int MostValues = 600;

    private readonly Replay? replay = scenario.Replay;
    private readonly Conditions conditions = new(fleet);
    private double dueAtS;

    private double RowS => replay?.IntervalS ?? ShortestIntervalS;

    /// <param name="isAsked">True for a forecast even if the last is recent.</param>
    /// <returns>The payload of the topic forecast; null if none is due, or there is nothing to tell.</returns>
    public byte[]? Due(bool isAsked)
    {
        if (!isAsked && !surroundings.HasNewEvents && surroundings.NowS < dueAtS)
        {
            return null;
        }

        dueAtS = RenewalS * (Math.Floor(surroundings.NowS / RenewalS) + 1);
        (string Name, Func<double, double> At, bool IsLeast)[] series = [.. Series()];
        return series.Length == 0 ? null : Write(series);
    }

    private IEnumerable<(string Name, Func<double, double> At, bool IsLeast)> Series()
    {
        bool HasEvent(EventKind kind) => scenario.Events.Any(planned => planned.Kind == kind);
        if (replay?.ImportPricePerMwh is not null || HasEvent(EventKind.ImportPrice))
        {
            yield return ("importPrice", seconds => At(seconds).ImportPricePerMwh, false);
        }

        if (replay?.ExportPricePerMwh is not null || HasEvent(EventKind.ExportPrice))
        {
            yield return ("exportPrice", seconds => At(seconds).ExportPricePerMwh, false);
        }

        foreach (int unit in Enumerable.Range(0, fleet.UnitCount).Where(unit => replay?.UnitMaxMw?[unit] is not null))
        {
            yield return (fleet.Ids[unit] + ".maxMw", seconds => surroundings.UnitMaxMw(unit, seconds), true);
        }

        foreach (int unit in Enumerable.Range(0, fleet.UnitCount).Where(unit => replay?.CostFactor?[unit] is not null))
        {
            yield return (fleet.Ids[unit] + ".costFactor", seconds => surroundings.CostFactor(unit, seconds), false);
        }

        if (isPerfect)
        {
            yield return ("load", seconds => At(seconds).LoadMw, false);
            foreach ((int index, Renewable renewable) in fleet.Renewables.Index())
            {
                yield return (renewable.Id, seconds => At(seconds).AvailableMw[index], false);
            }
        }
    }

    private Conditions At(double seconds)
    {
        surroundings.Describe(seconds, conditions);
        return conditions;
    }

    private byte[] Write((string Name, Func<double, double> At, bool IsLeast)[] series)
    {
        double leastS = Math.Max(ShortestIntervalS, AheadS / Math.Max(1, (MostValues / series.Length) - 2));
        int rowsPerInterval = (int)Math.Ceiling((leastS / RowS) - 1e-9);
        double intervalS = RowS * rowsPerInterval;
        double startS = intervalS * Math.Floor((surroundings.NowS / intervalS) + 1e-9);
        double endS = Math.Min(surroundings.NowS + AheadS, 3600 * Math.Max(scenario.Hours, replay?.Hours ?? double.MaxValue));
        int count = Math.Max(1, (int)Math.Ceiling(((endS - startS) / intervalS) - 1e-9));
        using var payload = new MemoryStream();
        using (var json = new Utf8JsonWriter(payload))
        {
            json.WriteStartObject();
            json.WriteString("start", scenario.Start.AddSeconds(startS).ToString("s", CultureInfo.InvariantCulture) + "Z");
            json.WriteNumber("intervalMinutes", intervalS / 60);
            foreach ((string name, Func<double, double> at, bool isLeast) in series)
            {
                json.WriteStartArray(name);
                for (int interval = 0; interval < count; interval++)
                {
                    IEnumerable<double> values = Enumerable.Range(interval * rowsPerInterval, rowsPerInterval).Select(row => at(startS + ((row + 0.5) * RowS)));
                    json.WriteNumberValue(Math.Round(isLeast ? values.Min() : values.Average(), 6));
                }

                json.WriteEndArray();
            }

            json.WriteEndObject();
        }

        return payload.ToArray();
    }
}
