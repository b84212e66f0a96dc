using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json;
using System.Text.Unicode;
using Basepoint.Plant.Physics;
using Basepoint.Runtime;

namespace Basepoint.Plant.Running;

/// <summary>The plant's end of MQTT, as a site's gateway would be: it publishes the meters and forecasts, and passes orders to the plant.</summary>
internal sealed class PlantGateway : IPlantGateway
{
    private const string Root = SimulationOptions.TopicRoot;
    private const string StateTopic = Root + "state";

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private readonly SimulatedPlant plant;
    private readonly IMessageLink link;
    private readonly IPlantGateway? field;
    private readonly Forecaster forecaster;
    private readonly bool reportsHours;
    private readonly string[] filters;
    private readonly string[] telemetryTopics;
    private readonly Dictionary<string, (int Resource, bool IsRun)> orderTopics = [];
    private readonly ConcurrentQueue<(int Resource, double Mw, long Cycle)> setpoints = new();
    private readonly ConcurrentQueue<(int Unit, bool Run)> requests = new();
    private readonly ConcurrentQueue<(string? Unit, string? Action)> advice = new();
    private readonly byte[] message = new byte[256];

    public PlantGateway(SimulatedPlant plant, IMessageLink link, SimulationOptions options)
    {
        (this.plant, this.link, field) = (plant, link, options.Gateway?.Invoke(plant));
        forecaster = new Forecaster(plant.Fleet, options.Scenario, plant.Surroundings, options.HasPerfectForecast);
        reportsHours = options.Scenario.IsAutomatic(plant.Fleet);
        filters = [SetpointFilter, Root + "unit/+/run", .. options.FollowsAdvice ? [StateTopic] : Array.Empty<string>()];
        string[] roots = [.. Enumerable.Range(0, plant.Fleet.ResourceCount).Select(index => $"{Root}unit/{plant.Fleet.ResourceId(index)}/")];
        telemetryTopics = [.. roots.Select(root => root + "telemetry")];
        for (int index = 0; index < roots.Length && field is null; index++)
        {
            orderTopics[roots[index] + "setpoint"] = (index, false);
            if (index < plant.Fleet.UnitCount)
            {
                orderTopics[roots[index] + "run"] = (index, true);
            }
        }
    }

    public static string SetpointFilter => Root + "unit/+/setpoint";

    /// <summary>Connects first, if need be.</summary>
    public void PublishMeters()
    {
        bool isNew = link.State != LinkState.Open;
        if (isNew)
        {
            link.Open("simulated-plant", willTopic: "", willText: "", Receive);
            link.TrySubscribe(filters, atLeastOnce: false);
        }

        if (forecaster.Due(isNew) is { } forecast)
        {
            link.TryPublish(Root + "forecast", forecast, forecast.Length, atLeastOnce: false, retain: true);
        }

        if (field is not null)
        {
            field.PublishMeters();
            return;
        }

        for (int index = 0; index < telemetryTopics.Length; index++)
        {
            Publish(telemetryTopics[index], index < plant.Fleet.UnitCount ? WriteUnit(index) : WriteResource(index));
        }

        if (plant.ReadDemandMw() is { } demandMw)
        {
            Publish(Root + "demand", Add(Begin(demandMw), "otherMw", plant.SolarMw > 0 ? Math.Round(plant.SolarMw, 6) : null));
        }
    }

    public void PublishWithoutBroker() => field?.PublishMeters();

    public void PassOrders(double cycleS)
    {
        field?.PassOrders(cycleS);
        while (setpoints.TryDequeue(out (int Resource, double Mw, long Cycle) setpoint))
        {
            plant.Command(setpoint.Resource, setpoint.Mw, setpoint.Cycle, cycleS);
        }

        while (requests.TryDequeue(out (int Unit, bool Run) request))
        {
            plant.Crew.Request(request.Unit, request.Run);
        }

        while (advice.TryDequeue(out (string? Unit, string? Action) entry))
        {
            if (Array.IndexOf(plant.Fleet.Ids, entry.Unit) is var unit and >= 0 && entry.Action is "start" or "stop")
            {
                plant.Crew.Request(unit, entry.Action == "start");
            }
        }
    }

    private static string Name(UnitMode mode) => mode switch
    {
        UnitMode.Auto => "auto",
        UnitMode.Manual => "manual",
        UnitMode.Swing => "swing",
        _ => "off",
    };

    /// <summary>A reader on the value of a member of the payload's object.</summary>
    private static Utf8JsonReader Member(ReadOnlySpan<byte> payload, ReadOnlySpan<byte> name)
    {
        var json = new Utf8JsonReader(payload);
        json.Read();
        while (json.Read() && !json.ValueTextEquals(name))
        {
            json.Skip();
        }

        json.Read();
        return json;
    }

    // These return the length of the message so far, which is 0 for a dead meter.
    private int WriteUnit(int index)
    {
        if (plant.Report(index) is not { } telemetry)
        {
            return 0;
        }

        Generator unit = plant.Station.Units[index];
        int length = Add(Begin(telemetry.Mw), telemetry.IsFaulted ? "fault" : Name(telemetry.Mode));
        length = Add(length, "maxMw", telemetry.MaxMw < unit.RatedMw ? telemetry.MaxMw : null);
        return Add(length, "runHours", reportsHours ? Math.Round(unit.HourMeter, 3) : null);
    }

    private int WriteResource(int index) => plant.ReportResource(index) is { } telemetry
        ? Add(Add(Add(Begin(telemetry.Mw), Name(telemetry.Mode)), "socShare", telemetry.SocShare), "availableMw", telemetry.AvailableMw)
        : 0;

    private int Begin(double mw) => Utf8.TryWrite(message, Invariant, $"{{\"mw\":{mw}", out int written) ? written : 0;

    private int Add(int length, string mode) => Utf8.TryWrite(message.AsSpan(length), $",\"mode\":\"{mode}\"", out int written) ? length + written : length;

    private int Add(int length, string name, double? value) =>
        value is { } number && Utf8.TryWrite(message.AsSpan(length), Invariant, $",\"{name}\":{number}", out int written) ? length + written : length;

    private void Publish(string topic, int length)
    {
        if (length > 0)
        {
            message[length] = (byte)'}';
            link.TryPublish(topic, message, length + 1, atLeastOnce: false, retain: false);
        }
    }

    private void Receive(string topic, byte[]? payload, int length, bool retained)
    {
        try
        {
            ReadOnlySpan<byte> text = payload.AsSpan(0, length);
            bool isOrder = orderTopics.TryGetValue(topic, out (int Resource, bool IsRun) order);
            if (isOrder && order.IsRun)
            {
                requests.Enqueue((order.Resource, Member(text, "run"u8).GetBoolean()));
            }
            else if (isOrder)
            {
                setpoints.Enqueue((order.Resource, Member(text, "mw"u8).GetDouble(), Member(text, "cycle"u8).GetInt64()));
            }
            else if (topic == StateTopic && !retained)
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
