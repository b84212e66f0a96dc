using Basepoint.Control;
using Basepoint.Control.Inputs;
using Basepoint.Control.Reporting;
using Basepoint.Devices;
using Basepoint.Devices.Mqtt;
using Basepoint.Modbus.Maps;
using Basepoint.Modbus.Polling;
using Basepoint.Runtime;

namespace Basepoint.Modbus;

/// <summary>Meters and setpoints over Modbus, beside those over the broker. Setpoints are published there too.</summary>
internal sealed class ModbusPlantIo : IPolledIo
{
    private readonly DispatchCycle cycle;
    private readonly IPlantIo overBroker;
    private readonly Line[] lines;
    private readonly Round round;
    private readonly WriteLease lease = new();
    private readonly bool hasDemand;
    private readonly bool hasAllResources;

    /// <summary>Null but for a while after the readings were forgotten.</summary>
    private LastReadings? lastReadings;
    private bool isActive;

    /// <exception cref="ConfigException">A key or a map is faulty, or does not suit its resource.</exception>
    public ModbusPlantIo(PlantConfig config, DispatchCycle cycle, IPlantIo overBroker, IModbusHost streams, Host host)
    {
        var wiring = new Wiring(config, cycle.Image.Fleet, streams);
        this.cycle = cycle;
        this.overBroker = overBroker;
        lines = wiring.Lines;
        hasDemand = wiring.HasDemand;
        hasAllResources = wiring.HasAllResources;
        round = new Round(streams, host);
    }

    public bool NeedsBroker => !hasAllResources || !(hasDemand || cycle.Settings.DemandFromGeneration);

    public long WakeMs { get; private set; } = long.MinValue;

    public void Tend(long nowMs, long nextCycleMs, bool isInCommand, long confirmedCycle)
    {
        Round shared = round;
        if (isInCommand != isActive || shared.CycleMs == 0)
        {
            Switch(isInCommand, nowMs);
        }

        if (!isInCommand)
        {
            return;
        }

        ControlSettings settings = cycle.Settings;
        bool mayWrite = settings.IsControl && lease.Holds(confirmedCycle, nowMs, settings.CycleMs);
        bool hasNews = nextCycleMs != shared.NextCycleMs || (mayWrite && !shared.MayWrite), goesOn = shared.Streams.AnswersAtOnce;
        long wakeMs = !mayWrite && lease.IsAwaited ? nowMs + Line.StepMs : long.MaxValue;
        shared.MayWrite = mayWrite;
        shared.NowMs = nowMs;
        shared.NextCycleMs = nextCycleMs;
        shared.CycleMs = settings.CycleMs;
        foreach (Line line in lines)
        {
            if (hasNews)
            {
                line.PlanCycle(shared);
            }

            bool isDue = nowMs >= line.WakeMs;
            while (isDue)
            {
                isDue = line.Tend(shared) && goesOn;
            }

            if (line.WakeMs < wakeMs)
            {
                wakeMs = line.WakeMs;
            }
        }

        WakeMs = wakeMs;
    }

    public void Collect(long nowMs)
    {
        if (lease.BeginCycle(nowMs, round.Host))
        {
            // The units never had the last setpoints, so the next must ramp from the meters.
            cycle.ForgetSetpoints();
        }

        foreach (Line line in lines)
        {
            foreach (Device device in line.Devices)
            {
                if (device.Reader.HasReading)
                {
                    Telemetry.Deliver(device, cycle.Inbox, cycle.Image.Fleet, cycle.Settings.Site is { CommandsStarts: true }, round);
                }
            }
        }

        overBroker.Collect(nowMs);
        if (lastReadings != null && isActive && !lastReadings.GiveBack(cycle.Inbox, nowMs, cycle.Settings.StaleAfterS))
        {
            lastReadings = null;
        }
    }

    public void Send(Outcome outcome, long number, double validForS)
    {
        overBroker.Send(outcome, number, validForS);
        lease.Decided(number, needsLeave: isActive && outcome.IsControl && outcome.HasDispatch);
        round.ValidForS = validForS;
        int unitCount = cycle.Image.UnitCount;
        foreach (Line line in lines)
        {
            foreach (Device device in line.Devices)
            {
                if (device.Writer is not DeviceWriter writer)
                {
                    continue;
                }

                int resource = device.Resource;
                RegisterMap map = device.Reader.Map;
                if ((map.Writes?.Start ?? map.Writes?.Stop) != null && resource < unitCount && map.TellsAutoAndRunning)
                {
                    double[] values = device.Reader.Values;
                    writer.OrderRun(values[Quantity.Auto] != 0 ? outcome.Run(resource) : RunRequest.None, values[Quantity.Running] != 0, map.Writes!);
                }

                bool isSent = outcome.IsSent(resource);
                writer.Order(isSent, isSent ? 1000 * outcome.SentMw(resource) : 0);
            }
        }
    }

    public void Forget(long nowMs)
    {
        if (NeedsBroker)
        {
            overBroker.Forget(nowMs);
        }
        else
        {
            lastReadings ??= new LastReadings(cycle.Inbox.ArrivedMs.Length);
            lastReadings.Keep(cycle.Inbox, nowMs, cycle.Settings.StaleAfterS);
            cycle.Inbox.Clear();
        }

        Close();
    }

    public void Close()
    {
        WakeMs = long.MinValue;
        foreach (Line line in lines)
        {
            line.Close();
            foreach (Device device in line.Devices)
            {
                device.Reader.HasReading = false;
                device.Writer?.Forget();
            }
        }
    }

    /// <summary>Out of command it keeps off the wire altogether: a device may take one client, and a bus has one master.</summary>
    private void Switch(bool isInCommand, long nowMs)
    {
        if (round.CycleMs == 0)
        {
            round.CycleMs = cycle.Settings.CycleMs;
            Warn();
        }

        isActive = isInCommand;
        lastReadings?.Listen(nowMs);
        Close();
    }

    private void Warn()
    {
        foreach (Line line in lines)
        {
            foreach (Device device in line.Devices)
            {
                if (Wiring.Warning(device.Reader.Map, Wiring.UseOf(cycle.Image.Fleet, device.Resource)) is string warning)
                {
                    Trouble.Log(device.Key, warning, round);
                }
            }
        }
    }
}
