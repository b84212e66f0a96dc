using System.Globalization;
using System.Text;
using Basepoint.Modbus;
using Basepoint.Model;
using Basepoint.Plant.Scenarios;
using Basepoint.Runtime;

namespace Basepoint.Plant.Running;

/// <summary>How a simulation is run.</summary>
internal sealed record SimulationOptions
{
    public const string PlantName = "simulated";
    public const string TopicRoot = $"basepoint/{PlantName}/";

    public Scenario Scenario { get; init; } = new();

    /// <summary>What errors in the scenario's settings are reported against.</summary>
    public string SettingsSource { get; init; } = "settings";

    /// <summary>Keys of nf.config that beat the scenario's.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Settings { get; init; } = [];

    /// <summary>Seeds the meters' noise and the controller's swarms.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>Simulated seconds for each real one, at most; null for as fast as the machine goes.</summary>
    public double? Speed { get; init; }

    /// <summary>True to have the plant start and stop its units as the controller advises.</summary>
    public bool FollowsAdvice { get; init; }

    /// <summary>True to tell the controller the load and the weather a day ahead.</summary>
    public bool HasPerfectForecast { get; init; }

    /// <summary>True to give a backtest's controller only the instructions that a board has.</summary>
    public bool PlansAsABoard { get; init; }

    /// <summary>Makes the way for the meters and setpoints; null for MQTT.</summary>
    public Func<SimulatedPlant, IPlantGateway>? Gateway { get; init; }

    /// <summary>The controller's end of that way, if it is Modbus.</summary>
    public IModbusHost? Modbus { get; init; }

    /// <summary>0 for any free port; null for the usual one if that is free.</summary>
    public int? BrokerPort { get; init; }

    /// <summary>The nf.config of the simulated controller.</summary>
    public PlantConfig ControllerConfig(Fleet fleet)
    {
        var keys = new Dictionary<string, string>(Scenario.Settings);
        foreach ((string key, string value) in Settings)
        {
            keys[key] = value;
        }

        keys.TryAdd("cycleMs", CycleMsFor(fleet).ToString(CultureInfo.InvariantCulture));
        keys.TryAdd("seed", Seed.ToString(CultureInfo.InvariantCulture));
        keys.TryAdd("controlMode", "control");
        if (Scenario.IsAutomatic(fleet) && !FollowsAdvice)
        {
            keys.TryAdd("startStop", "command");
        }

        // The default time-outs suit a cycle of seconds. A long one must not outlast them.
        if (double.TryParse(keys["cycleMs"], CultureInfo.InvariantCulture, out double cycleMs) && cycleMs > 10_000)
        {
            string threeCyclesS = (3 * cycleMs / 1000).ToString(CultureInfo.InvariantCulture);
            keys.TryAdd("staleAfterS", threeCyclesS);
            keys.TryAdd("holdDemandS", threeCyclesS);
            keys.TryAdd("followAfterS", threeCyclesS);
        }

        (keys["plant"], keys["fleet"]) = (PlantName, PlantName);
        return PlantConfig.Read(Encoding.UTF8.GetBytes(string.Concat(keys.Select(key => $"{key.Key} = {key.Value}\n"))), SettingsSource);
    }

    /// <summary>Every unit costs two messages a cycle, so a larger fleet gets fewer cycles and its day takes no longer. A longer cycle than the cap would trail the load too far.</summary>
    private static int CycleMsFor(Fleet fleet) => Math.Min(150_000, 10_000 * (1 + (fleet.UnitCount / 16)));
}
