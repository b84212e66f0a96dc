using System.Security.Cryptography;
using Basepoint.Control;
using Basepoint.Devices;
using Basepoint.Modbus;
using Basepoint.Plant.Modbus;
using Basepoint.Runtime;

namespace Basepoint.Plant.Hosting;

/// <summary>What a desktop adds to the clock, link and store.</summary>
internal sealed class DesktopHost(Action<string> log, Action<Controller>? cycleEnded, int leastListenMs = 0) : Host
{
    /// <summary>A process that has just started on a busy machine can miss its first few hundred milliseconds of messages.</summary>
    public const int ColdStartListenMs = 1000;

    public override int LeastListenMs => leastListenMs;

    public bool PlansAsABoard { get; init; }

    public override int SliceInstructions => PlansAsABoard ? 0 : DesktopSliceInstructions;

    public override bool TakesRemoteSetup => true;

    public override int Entropy { get; } = RandomNumberGenerator.GetInt32(int.MaxValue);

    /// <summary>Null for the maps beside nf.config, and real sockets and ports.</summary>
    public IModbusHost? Modbus { get; init; }

    public override IPlantIo WireModbus(PlantConfig config, DispatchCycle cycle, IPlantIo overBroker) =>
        new ModbusPlantIo(config, cycle, overBroker, Modbus ?? new DesktopModbus(config.FileName), this);

    /// <summary>False on a simulated clock, which must not run ahead of a fleet that is loading.</summary>
    public bool LoadsInBackground { get; init; }

    public override bool TryRunInBackground(ThreadStart work)
    {
        if (LoadsInBackground)
        {
            new Thread(work) { IsBackground = true, Priority = ThreadPriority.BelowNormal }.Start();
        }

        return LoadsInBackground;
    }

    public override void Log(string line) => log(line);

    public override void CycleEnded(Controller controller) => cycleEnded?.Invoke(controller);
}
