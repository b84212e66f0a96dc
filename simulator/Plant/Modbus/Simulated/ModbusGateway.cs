using Basepoint.Modbus;
using Basepoint.Modbus.Wire;
using Basepoint.Model;
using Basepoint.Plant.Physics;
using Basepoint.Plant.Running;
using Basepoint.Runtime;

namespace Basepoint.Plant.Modbus.Simulated;

/// <summary>A simulated plant behind Modbus TCP. Its resources have the unit ids from 1, in the case's order.</summary>
internal sealed class ModbusGateway : IPlantGateway, IModbusHost, IDisposable
{
    public const int LoadMeterId = 247;

    private readonly Lock gate = new();
    private readonly Fleet fleet;
    private readonly SimulatedDevice[] resources;
    private readonly SimulatedDevice loadMeter = new();
    private readonly ModbusServer server;
    private SimulatedPlant plant = null!;
    private long cycle;

    /// <exception cref="InvalidDataException">The fleet has more resources than there are unit ids.</exception>
    public ModbusGateway(Fleet fleet, int? port)
    {
        this.fleet = fleet.ResourceCount < LoadMeterId ? fleet : throw new InvalidDataException($"--modbus takes at most {LoadMeterId - 1} resources, one for each unit id");
        resources = [.. Enumerable.Range(0, fleet.ResourceCount).Select(_ => new SimulatedDevice())];
        server = new ModbusServer(port, Answer);
    }

    public int Port => server.Port;

    public bool AnswersAtOnce => true;

    /// <summary>The options of a simulation that runs through this gateway.</summary>
    public SimulationOptions Wire(SimulationOptions options) => options with
    {
        Settings = [.. options.Settings, .. Enumerable.Range(-1, resources.Length + 1).SelectMany(KeysOf)],
        Modbus = this,
        Gateway = simulated =>
        {
            plant = simulated;
            return this;
        },
    };

    public void PublishMeters()
    {
        lock (gate)
        {
            for (int index = 0; index < fleet.UnitCount; index++)
            {
                Physics.Telemetry? unit = plant.Report(index);
                resources[index].Show(unit?.Mw, unit?.Mode ?? UnitMode.Off, unit?.IsFaulted == true, unit?.MaxMw ?? 0, plant.Station.Units[index].HourMeter);
            }

            for (int index = fleet.UnitCount; index < resources.Length; index++)
            {
                ResourceTelemetry? resource = plant.ReportResource(index);
                resources[index].Show(resource?.Mw, resource?.Mode ?? UnitMode.Off, millionths: resource?.SocShare ?? resource?.AvailableMw ?? 0);
            }

            loadMeter.Show(plant.ReadDemandMw(), UnitMode.Auto, millionths: plant.SolarMw);
        }
    }

    public void PassOrders(double cycleS)
    {
        lock (gate)
        {
            cycle++;
            foreach ((int index, SimulatedDevice device) in resources.Index().Where(entry => entry.Item.SetpointMw is not null))
            {
                plant.Command(index, device.SetpointMw!.Value, cycle, cycleS);
                device.SetpointMw = null;
            }

            foreach ((int unit, SimulatedDevice device) in resources.Take(fleet.UnitCount).Index().Where(entry => entry.Item.RunRequest is not null))
            {
                plant.Crew.Request(unit, device.RunRequest!.Value);
                device.RunRequest = null;
            }
        }
    }

    public byte[]? ReadMap(string name) => BundledMaps.Read(name);

    public string NoSuchMap(string name) => $"there is no bundled map {name}";

    public IByteStream Open(Endpoint endpoint) => new SteppedStream(new SocketStream("127.0.0.1", Port));

    public void Dispose() => server.Dispose();

    private KeyValuePair<string, string>[] KeysOf(int resource)
    {
        string stem = MeterKeys.Stem(fleet, resource);
        ResourceKind use = Wiring.UseOf(fleet, resource);
        return
        [
            new(stem + "modbus", $"tcp://127.0.0.1:{Port}/{(resource < 0 ? LoadMeterId : resource + 1)}"),
            new(stem + "map", "simulated-" + (use == ResourceKind.Grid ? "meter" : Resource.Noun(use))),
        ];
    }

    private byte[] Answer(int unitId, ReadOnlySpan<byte> request)
    {
        lock (gate)
        {
            SimulatedDevice? device = unitId == LoadMeterId ? loadMeter : resources.ElementAtOrDefault(unitId - 1);
            return device?.Answer(request) ?? SimulatedDevice.Refuse(request[0], Refusal.NoAnswerBehindGateway);
        }
    }

    /// <summary>Waits for each reply while the simulated clock stands still, so that a seed repeats whatever else the machine is doing.</summary>
    private sealed class SteppedStream(SocketStream socket) : IByteStream
    {
        private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(30);

        private bool isAwaited;

        public LinkState State
        {
            get
            {
                socket.AwaitOpening();
                return socket.State;
            }
        }

        public string? Failure => socket.Failure;

        public int Read(byte[] buffer, int start, int count)
        {
            if (isAwaited)
            {
                socket.AwaitBytes(LongestWait);
                isAwaited = false;
            }

            return socket.Read(buffer, start, count);
        }

        public bool Write(byte[] frame, int start, int length) => isAwaited = socket.Write(frame, start, length);

        public void Close() => socket.Close();
    }
}
