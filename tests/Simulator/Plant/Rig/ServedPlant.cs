using System.Text.Json;

namespace Basepoint.Tests.Plant.Rig;

/// <summary>
/// The executable's `serve` on a real Mosquitto, with units that do at once what they are told. The meters answer each state,
/// so a test counts cycles and never the clock.
/// </summary>
internal sealed class ServedPlant : IDisposable
{
    private const int MostCycles = 1000;

    /// <param name="fleetJson">The case.</param>
    /// <param name="moreKeys">Lines of nf.config.</param>
    /// <param name="record">True for --record.</param>
    /// <param name="shell">A script that runs in the plant's folder, and gets the command as its arguments.</param>
    public ServedPlant(string fleetJson, string moreKeys = "", bool record = false, string? shell = null)
    {
        Broker = new Mosquitto(Outside.Program("mosquitto"));
        Site = new Site(Broker.Port);
        ConfigPath = PlantFolder.Write(Broker, fleetJson, moreKeys);
        string[] options = record ? ["--record", RecordPath] : [];
        Serve = shell is null ? PlantFolder.Serve(ConfigPath, options)
            : new ChildProcess("sh", ["-c", "cd \"$0\"; " + shell, Broker.Folder, .. ChildProcess.BasepointCommand, "serve", "--config", ConfigPath, "--json", .. options]);
    }

    public Mosquitto Broker { get; }

    public Site Site { get; }

    public ChildProcess Serve { get; }

    public string ConfigPath { get; }

    public string RecordPath => Path.Combine(Broker.Folder, "record.csv");

    public double DemandMw { get; set; } = 200;

    public Dictionary<string, double> OutputsMw { get; } = new() { ["A"] = 100, ["B"] = 100 };

    /// <summary>What a unit says instead of its output; empty for silence. Such a unit ignores its setpoints.</summary>
    public Dictionary<string, string> Says { get; } = [];

    /// <summary>The setpoints of each cycle that had any, by unit.</summary>
    public List<Dictionary<string, double>> Sent { get; } = [];

    public JsonElement State { get; private set; }

    public string? Text(string field) => State.GetProperty(field).GetString();

    public double Number(string field) => State.GetProperty(field).GetDouble();

    public string? UnitState(string id) => State.GetProperty("units").EnumerateArray().Single(unit => unit.GetProperty("id").GetString() == id).GetProperty("state").GetString();

    public bool HasAlarm(string code) => State.GetProperty("alarms").EnumerateArray().Any(alarm => alarm.GetProperty("code").GetString() == code);

    public void Cycle()
    {
        foreach ((string id, double outputMw) in OutputsMw.Where(unit => Says.GetValueOrDefault(unit.Key) != ""))
        {
            Site.Publish($"unit/{id}/telemetry", Says.GetValueOrDefault(id) ?? $"{{\"mw\":{outputMw}}}");
        }

        Site.Publish("demand", $"{DemandMw}");
        int from = Site.History.Count;
        State = Site.NextState();
        Dictionary<string, double> setpoints = Site.History.Skip(from).Where(heard => heard.IsSetpoint)
            .GroupBy(heard => heard.Topic.Split('/')[1]).ToDictionary(unit => unit.Key, unit => unit.Last().Json.GetProperty("mw").GetDouble());
        Sent.AddRange(setpoints.Count > 0 ? [setpoints] : []);
        foreach ((string id, double setpointMw) in setpoints.Where(unit => !Says.ContainsKey(unit.Key)))
        {
            OutputsMw[id] = setpointMw;
        }
    }

    public void CycleUntil(Func<bool> holds)
    {
        int cycles = 0;
        do
        {
            Assert.True(cycles++ < MostCycles, $"It never came to hold. The state was {State}\n{Serve.Output}");
            Cycle();
        }
        while (!holds());
    }

    /// <summary>Runs until one cycle sends these setpoints, and no others.</summary>
    public void SettleAt(params (string Id, double Mw)[] expected)
    {
        int from = Sent.Count;
        CycleUntil(() => Sent.Count > from && Sent[^1].Count == expected.Length
            && expected.All(unit => Sent[^1].TryGetValue(unit.Id, out double mw) && Math.Abs(mw - unit.Mw) < 1e-3));
    }

    public void Dispose()
    {
        Serve.Dispose();
        Site.Dispose();
        Broker.Dispose();
    }
}
