using System.Text.Json;
using Basepoint.Formats;
using Basepoint.Model;
using Basepoint.Runtime;

namespace Basepoint.Scada.Sparkplug;

/// <summary>Turns a host's writes into the plant's own demand and command messages, and keeps the last answer.</summary>
internal sealed class WriteDesk(BridgeOptions options, PlantMirror plant, IClock clock, Publish publish, Action<string> log)
{
    private const int AnswerWithinMs = 10_000;

    /// <summary>The commands that await their ack, with the time at which each is given up.</summary>
    private readonly Dictionary<string, long> deadlinesMs = [];

    public bool AcceptsWrites => !options.IsReadOnly;

    /// <summary>Goes up with each answer, so that a host can tell two equal answers apart.</summary>
    public long Answered { get; private set; }

    /// <summary>Why the last write was refused; null if it was taken.</summary>
    public string? Refusal { get; private set; }

    /// <summary>Passes on all the writes of one message, or none. Its settings become one command, which the controller checks whole.</summary>
    /// <param name="writes">As they came.</param>
    /// <param name="metrics">Those of the node or device that the message was sent to.</param>
    public void Take(List<Write> writes, Metric[] metrics)
    {
        var settings = new Dictionary<string, object?>();
        object? demandMw = null;
        foreach (Write write in writes)
        {
            Metric? metric = Array.Find(metrics, known => write.Name is null ? write.Alias is not null && known.Alias == write.Alias : known.Name == write.Name);
            if ((metric is null ? Unknown(write, metrics) : Fault(metric, write)) is { } fault)
            {
                Answer(fault);
                return;
            }

            if (metric!.Setting is { } key)
            {
                // Few hosts can write a null, so empty text restores the default too.
                settings[key] = write.Value is "" ? null : write.Value;
            }
            else
            {
                demandMw = write.Value;
            }
        }

        Send(settings, demandMw);
    }

    /// <param name="refusal">Null for a write that was taken.</param>
    public void Answer(string? refusal)
    {
        Answered++;
        Refusal = refusal;
        if (refusal is not null)
        {
            log("A write failed: " + refusal);
        }
    }

    public void HearAck(byte[] payload)
    {
        if (Document.Parse(payload) is { } ack && ack["id"] is string id && deadlinesMs.Remove(id))
        {
            Answer(ack["ok"] is true ? null : ack["reason"] as string ?? "the controller refused it");
        }
    }

    /// <returns>True if any command was given up.</returns>
    public bool GiveUpLateCommands()
    {
        string[] late = [.. deadlinesMs.Where(command => command.Value < clock.MonotonicMs).Select(command => command.Key)];
        foreach (string id in late)
        {
            deadlinesMs.Remove(id);
            Answer($"the controller did not answer in {AnswerWithinMs / 1000} s; check that the broker lets the bridge write {options.Plant.TopicRoot}command");
        }

        return late.Length > 0;
    }

    private static string Unknown(Write write, Metric[] metrics) =>
        write.Name is { } name ? $"there is no metric {Spelling.Quote(name)}{Spelling.Hint(name, [.. metrics.Select(metric => metric.Name)])}"
        : write.Alias is { } alias ? $"this node or device has no metric with the alias {alias}"
        : "a metric has neither a name nor an alias";

    private static double CapacityMw(Fleet fleet) => Enumerable.Range(0, fleet.ResourceCount).Sum(index =>
        index < fleet.UnitCount ? Math.Max(fleet.MaxMw[index], -fleet.MinMw[index]) : Math.Max(fleet.ResourceAt(index).HighestMw, -fleet.ResourceAt(index).LowestMw));

    private string? Fault(Metric metric, Write write)
    {
        (bool isOfKind, string kind) = metric.Type switch
        {
            DataType.String => (write.Value is string, "text"),
            DataType.Boolean => (write.Value is bool, "true or false"),
            _ => (write.Value is double number && double.IsFinite(number), "a finite number"),
        };
        bool suits = write.IsNull ? metric.Setting is not null : isOfKind;
        return !AcceptsWrites ? "the bridge was started with --read-only"
            : !metric.IsWritable ? $"{metric.Name} is read-only"
            : !suits ? $"{metric.Name} takes {kind}"
            : !plant.IsOnline ? "the controller is offline"
            : metric.Name == MetricTable.Demand ? DemandFault((double)write.Value!)
            : null;
    }

    /// <summary>A demand has no ack, so what the controller would drop in silence is refused here.</summary>
    private string? DemandFault(double demandMw) =>
        plant.Settings["demandFrom"] is "generation" ? "the controller takes its demand from the units' meters (demandFrom = generation)"
        : Math.Abs(demandMw) > 2 * CapacityMw(plant.Fleet!) ? "the demand is over twice the fleet's capacity"
        : null;

    private void Send(Dictionary<string, object?> settings, object? demandMw)
    {
        if (settings.Count > 0)
        {
            string id = "sparkplug-" + Guid.NewGuid().ToString("N");
            deadlinesMs[id] = clock.MonotonicMs + AnswerWithinMs;
            publish(options.Plant.TopicRoot + "command", JsonSerializer.SerializeToUtf8Bytes(new { id, by = "sparkplug", set = settings }), atLeastOnce: true);
        }

        if (demandMw is not null)
        {
            publish(options.DemandTopic, JsonSerializer.SerializeToUtf8Bytes(new { mw = demandMw }), atLeastOnce: false);
        }

        if (settings.Count == 0)
        {
            Answer(refusal: null);
        }
    }
}
