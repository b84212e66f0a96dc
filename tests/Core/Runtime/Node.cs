using System.Text;
using Basepoint.Control;
using Basepoint.Devices;
using Basepoint.Formats;
using Basepoint.Modbus;
using Basepoint.Model;
using Basepoint.Runtime;

namespace Basepoint.Tests.Runtime;

/// <summary>One controller with its link, its store and its log.</summary>
internal sealed class Node : Host
{
    private readonly IModbusHost? modbus;
    private ThreadStart? background;

    public Node(Site site, string config, string fleet, FakeStore store, int entropy)
    {
        modbus = site.Modbus?.Invoke();
        Entropy = entropy;
        Link = new FakeLink(site.Broker);
        Store = store;
        Controller = new Controller(PlantConfig.Read(Encoding.UTF8.GetBytes(config), "nf.config"), Cases.FromJson(fleet), site.Clock, Link, store, this);
    }

    public Controller Controller { get; }

    public FakeLink Link { get; }

    public FakeStore Store { get; }

    public List<string> Lines { get; } = [];

    public Func<CaseCensus, string?> CaseVeto { get; set; } = _ => null;

    /// <summary>True if background work waits for <see cref="FinishBackground"/>.</summary>
    public bool HoldsBackground { get; set; }

    public bool RoomBeside { get; set; } = true;

    public bool HasHeadroom { get; set; } = true;

    public int ListenMs { get; set; }

    public override int LeastListenMs => ListenMs;

    public override int Entropy { get; }

    public override bool TakesRemoteSetup => true;

    public bool LacksSites { get; set; }

    public override bool RunsSites => !LacksSites;

    public override int MaxCommandBytes => 20_000;

    public override long FreeHeapBytes => 61_440;

    public override string RestartReason => "power \"on\"";

    public override IPlantIo WireModbus(PlantConfig config, DispatchCycle cycle, IPlantIo overBroker) =>
        modbus is null ? base.WireModbus(config, cycle, overBroker) : new ModbusPlantIo(config, cycle, overBroker, modbus, this);

    public override void Log(string line) => Lines.Add(line);

    public override string? RefuseCase(CaseCensus census, int textBytes, Fleet inForce) => CaseVeto(census);

    public override bool HasRoomBeside(Fleet fleet) => RoomBeside;

    public override bool HasHeadroomFor(Fleet fleet, Fleet former) => HasHeadroom;

    public override bool TryRunInBackground(ThreadStart work) => HoldsBackground && (background = work) != null;

    public void FinishBackground() => background!();
}
