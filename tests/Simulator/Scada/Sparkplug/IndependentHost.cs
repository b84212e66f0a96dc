using System.Diagnostics;
using System.Text.Json;
using Basepoint.Tests.Plant.Rig;

namespace Basepoint.Tests.Scada.Sparkplug;

internal sealed record DecodedMetric(string Name, bool IsNamed, long? Alias, string Type, JsonElement Value, long? Timestamp, int? Quality, string? EngUnit, bool? ReadOnly);

internal sealed record Decoded(string Topic, string Type, string? Device, int Qos, bool Retain, int? Seq, long Timestamp, DecodedMetric[] Metrics)
{
    public DecodedMetric this[string name] => Metrics.Single(metric => metric.Name == name);

    /// <summary>The value as text; null if the message lacks the metric.</summary>
    public string? Text(string name) => Array.Find(Metrics, metric => metric.Name == name)?.Value.ToString();
}

/// <summary>SparkplugHost/host.js, which decodes and encodes with the npm packages.</summary>
internal sealed class IndependentHost : IDisposable
{
    private const string Orders = "orders";

    private static readonly string Folder = Path.Combine(Checkout.Root, "tests", "Simulator", "Scada", "SparkplugHost");

    private readonly ChildProcess process;
    private readonly Site site;
    private int charactersRead;

    public IndependentHost(int port, Site site)
    {
        this.site = site;
        process = new ChildProcess(Node(), Path.Combine(Folder, "host.js"), $"mqtt://127.0.0.1:{port}", Site.Root + Orders);
        Assert.True(process.Prints("listening\n"), process.Output);
    }

    /// <summary>All that <see cref="Until"/> has read.</summary>
    public List<Decoded> History { get; } = [];

    /// <summary>Skips the test without Node.js or the packages.</summary>
    public static string Node()
    {
        string node = Outside.Program("node");
        Outside.Require(Directory.Exists(Path.Combine(Folder, "node_modules", "sparkplug-payload")), "npm ci has not been run in tests/Simulator/Scada/SparkplugHost");
        return node;
    }

    public void Write(string topic, params object[] metrics) => site.Publish(Orders, JsonSerializer.Serialize(new { topic, metrics }));

    /// <summary>Reads on until a message fits.</summary>
    public Decoded Until(Func<Decoded, bool> fits)
    {
        for (var waited = Stopwatch.StartNew(); waited.Elapsed < ChildProcess.Patience && !process.HasExited; Thread.Sleep(10))
        {
            foreach (string line in process.Output[charactersRead..].Split('\n')[..^1])
            {
                charactersRead += line.Length + 1;
                if (line.StartsWith('{'))
                {
                    History.Add(JsonSerializer.Deserialize<Decoded>(line, JsonSerializerOptions.Web)!);
                    if (fits(History[^1]))
                    {
                        return History[^1];
                    }
                }
            }
        }

        throw new TimeoutException("The awaited message never came. The host's last lines were:\n" + string.Join('\n', process.Output.Split('\n').TakeLast(8)));
    }

    public Decoded Until(string type, string? device = null) => Until(message => message.Type == type && message.Device == device);

    /// <summary>Asserts the rules that hold for every message, over all that has been read.</summary>
    public void ExpectConformance()
    {
        var born = new Dictionary<string, Decoded>();
        Decoded? previous = null;
        foreach (Decoded message in History)
        {
            Assert.Equal((message.Type == "NDEATH" ? 1 : 0, false), (message.Qos, message.Retain));
            Assert.Equal(message.Type switch { "NBIRTH" => 0, "NDEATH" => null, _ => (previous!.Seq + 1) % 256 }, message.Seq);
            Assert.InRange(DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() - message.Timestamp, -1000, 600_000);
            Assert.All(message.Metrics, metric => Assert.Equal(message.Timestamp, metric.Timestamp));
            ExpectInOrder(message, previous, born);
            previous = message;
        }
    }

    public void Dispose() => process.Dispose();

    private static void ExpectInOrder(Decoded message, Decoded? previous, Dictionary<string, Decoded> born)
    {
        switch (message.Type)
        {
            case "NBIRTH":
                born.Clear();
                born[""] = message;
                Assert.Equal(("Boolean", "False", null), (message["Node Control/Rebirth"].Type, message.Text("Node Control/Rebirth"), message["Node Control/Rebirth"].Alias));
                break;
            case "DBIRTH":
                Assert.EndsWith("BIRTH", previous!.Type, StringComparison.Ordinal);
                born.Add(message.Device!, message);
                Assert.Distinct(born.Values.SelectMany(birth => birth.Metrics).Select(metric => metric.Alias).OfType<long>());
                break;
            case "DDEATH":
                Assert.True(born.Remove(message.Device!));
                break;
            case "NDEATH":
                Assert.Equal(("bdSeq", "Int64", born[""].Text("bdSeq")), (Assert.Single(message.Metrics).Name, message.Metrics[0].Type, message.Text("bdSeq")));
                born.Clear();
                break;
            default:
                Assert.NotEmpty(message.Metrics);
                Assert.All(message.Metrics, metric => Assert.Equal((born[message.Device ?? ""][metric.Name].Type, metric.Alias is null), (metric.Type, metric.IsNamed)));
                break;
        }
    }
}
