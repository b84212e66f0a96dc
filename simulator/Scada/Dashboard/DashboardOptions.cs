using System.Net;
using Basepoint.Plant.Hosting;
using Basepoint.Plant.Running;

namespace Basepoint.Scada.Dashboard;

/// <summary>What a dashboard watches, where it listens, and who may command through it.</summary>
/// <param name="Broker">The broker that the plants publish to.</param>
/// <param name="TopicPrefix">Every plant under it is in the overview.</param>
/// <param name="HomePlant">The plant that the page opens on.</param>
internal sealed record DashboardOptions(BrokerAccess Broker, string TopicPrefix, string HomePlant)
{
    public const int UsualPort = 8080;

    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>0 for any free port.</summary>
    public int Port { get; init; }

    /// <summary>Names under which the page is served, besides localhost and addresses.</summary>
    public IReadOnlyList<string> HostNames { get; init; } = [];

    public bool AllowsCommands { get; init; }

    /// <summary>What a command from another machine must carry. Without one, those are refused.</summary>
    public string? Token { get; init; }

    /// <summary>How long a command waits for its acknowledgement.</summary>
    public TimeSpan AckPatience { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>The SQLite file. Null keeps the history in memory.</summary>
    public string? HistoryPath { get; init; }

    /// <summary>Shows the home plant in kW, whatever its fleet says.</summary>
    public bool IsHomeInKw { get; init; }

    /// <summary>Null on a real plant.</summary>
    public SimulationLevers? Levers { get; init; }

    /// <summary>How many of the plant's seconds pass in a real one.</summary>
    public double Speed { get; init; } = 1;

    /// <summary>A dashboard that can disturb this simulation, and command its controller. A null speed is as fast as it goes.</summary>
    public static DashboardOptions For(Simulation simulation, double? speed) =>
        new(BrokerAccess.Plain(EmbeddedBroker.Host, simulation.BrokerPort), SimulationOptions.TopicRoot.Split('/')[0], SimulationOptions.PlantName)
        {
            AllowsCommands = true,
            Levers = new SimulationLevers(simulation.Plant),
            Speed = speed ?? double.MaxValue,
        };
}
