using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using Basepoint.Plant.Physics;
using Basepoint.Runtime;

namespace Basepoint.Plant.Running;

/// <summary>The plant's end of MQTT, as a site's gateway would be: it publishes the meters and passes setpoints to the units.</summary>
internal sealed class PlantGateway(SimulatedPlant plant, SteppedLink link, string topicRoot, bool followsAdvice)
{
    private readonly ConcurrentQueue<(int Unit, double Mw, long Cycle)> setpoints = new();
    private readonly ConcurrentQueue<(string? Unit, string? Action)> advice = new();
    private readonly string stateTopic = topicRoot + "state";
    private readonly Dictionary<string, int> unitOfTopic = plant.Station.Units.Index().ToDictionary(unit => $"{topicRoot}unit/{unit.Item.Id}/setpoint", unit => unit.Index);

    public static string SetpointFilter(string topicRoot) => topicRoot + "unit/+/setpoint";

    /// <summary>Connects if need be, and publishes every meter that lives.</summary>
    public void PublishMeters()
    {
        if (link.State != LinkState.Open)
        {
            link.Open("simulated-plant", willTopic: "", willText: "", Receive);
            link.TrySubscribe(followsAdvice ? [SetpointFilter(topicRoot), stateTopic] : [SetpointFilter(topicRoot)], atLeastOnce: false);
        }

        foreach ((int index, Generator unit) in plant.Station.Units.Index())
        {
            if (plant.Report(index) is { } telemetry)
            {
                string derating = telemetry.MaxMw < unit.RatedMw ? FormattableString.Invariant($",\"maxMw\":{telemetry.MaxMw}") : "";
                Publish($"unit/{unit.Id}/telemetry", $"{{\"mw\":{telemetry.Mw},\"mode\":\"{telemetry.Mode.ToString().ToLowerInvariant()}\"{derating}}}");
            }
        }

        if (plant.ReadDemandMw() is { } demandMw)
        {
            string solar = plant.SolarMw > 0 ? FormattableString.Invariant($",\"otherMw\":{plant.SolarMw:0.######}") : "";
            Publish("demand", $"{{\"mw\":{demandMw}{solar}}}");
        }
    }

    /// <summary>Hands the setpoints that have arrived to the units.</summary>
    public void PassSetpoints(double cycleS)
    {
        while (setpoints.TryDequeue(out (int Unit, double Mw, long Cycle) setpoint))
        {
            plant.Command(setpoint.Unit, setpoint.Mw, setpoint.Cycle, cycleS);
        }
    }

    /// <summary>Hands the advice that has arrived to the crew.</summary>
    public void PassAdvice()
    {
        while (advice.TryDequeue(out (string? Unit, string? Action) entry))
        {
            int unit = Array.FindIndex(plant.Station.Units, known => known.Id == entry.Unit);
            if (unit >= 0 && entry.Action == "start")
            {
                plant.Crew.Start(unit);
            }
            else if (unit >= 0 && entry.Action == "stop")
            {
                plant.Crew.Stop(unit);
            }
        }
    }

    private void Publish(string topic, FormattableString json)
    {
        byte[] payload = Encoding.UTF8.GetBytes(FormattableString.Invariant(json));
        link.TryPublish(topicRoot + topic, payload, payload.Length, atLeastOnce: false, retain: false);
    }

    private void Receive(string topic, byte[]? payload, int length, bool retained)
    {
        try
        {
            if (unitOfTopic.TryGetValue(topic, out int unit))
            {
                using var message = JsonDocument.Parse(payload.AsMemory(0, length));
                setpoints.Enqueue((unit, message.RootElement.GetProperty("mw").GetDouble(), message.RootElement.GetProperty("cycle").GetInt64()));
            }
            else if (topic == stateTopic && !retained)
            {
                using var state = JsonDocument.Parse(payload.AsMemory(0, length));
                foreach (JsonElement entry in state.RootElement.GetProperty("advice").EnumerateArray())
                {
                    advice.Enqueue((entry.GetProperty("unit").GetString(), entry.GetProperty("action").GetString()));
                }
            }
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            // A unit ignores what it cannot read. The load that it then fails to serve is counted.
        }
    }
}
