using System;
using Basepoint.Control;
using Basepoint.Control.Inputs;
using Basepoint.Devices;
using Basepoint.Devices.Mqtt;
using Basepoint.Horizon;
using Basepoint.Model;
using Basepoint.Protocol;

namespace Basepoint.Runtime;

/// <summary>
/// Everything that is sized for one fleet. A new fleet gets a new one.
/// The router's lock guards its methods.
/// </summary>
internal sealed class LoadedPlant
{
    /// <summary>Without meters, where another controller or an earlier fleet has left the units; null if neither has.</summary>
    private double[]? leftAtMw;

    public LoadedPlant(PlantConfig config, Fleet fleet, ControlSettings settings, IStore store, Host host, IMessageOutlet outlet)
    {
        Fleet = fleet;

        // The largest buffer comes first where it can, before a board's heap is in scraps.
        StateMessage? state = settings.Site == null ? new StateMessage(fleet) : null;
        Cycle = new DispatchCycle(fleet, settings, Horizons.Create) { SliceInstructions = host.SliceInstructions };
        Mqtt = new MqttPlantIo(config.MeterTopicsOf(fleet), config.UsesKw, Cycle.Inbox, Cycle.Image, outlet, MeterKeys.PayloadsOf(config, fleet));
        Io = MeterKeys.FirstModbus(config) == null ? host.WirePlant(Mqtt, Cycle.Inbox) : host.WireModbus(config, Cycle, Mqtt);
        State = state ?? new StateMessage(fleet, Cycle.Outcome.Site);
        Site = settings.Site == null ? null : new SitePort(config, Cycle, store, host, outlet);
    }

    public Fleet Fleet { get; }

    public DispatchCycle Cycle { get; }

    /// <summary>All of the plant's inputs and outputs.</summary>
    public IPlantIo Io { get; }

    /// <summary>The part of them that the broker carries.</summary>
    public MqttPlantIo Mqtt { get; }

    public StateMessage State { get; }

    /// <summary>Null unless the plant is a site.</summary>
    public SitePort? Site { get; }

    /// <summary>Forgets the inputs and the last setpoints, so that the next ones come from fresh meters.</summary>
    public void StartAgain(long nowMs)
    {
        Io.Forget(nowMs);
        Cycle.ForgetSetpoints();
    }

    /// <summary>Takes this cycle's image of the plant.</summary>
    public void Freeze(long nowMs)
    {
        Io.Collect(nowMs);
        if (leftAtMw != null)
        {
            Cycle.Last.TakeOver(leftAtMw);
            leftAtMw = null;
        }

        Cycle.Freeze(nowMs);
    }

    /// <summary>For a standby. Without meters, the other's setpoints are all that says where the units are.</summary>
    public void FollowState(byte[] payload, int length)
    {
        if (!Cycle.Settings.NeedsTelemetry)
        {
            double[] outputsMw = KnownOutputsMw();
            leftAtMw = StateReader.ReadSetpoints(payload, length, Fleet, outputsMw) ? outputsMw : leftAtMw;
        }
    }

    /// <summary>What the next fleet's plant will <see cref="Inherit"/>.</summary>
    public Handover Leave() => new(Fleet, Cycle.Inbox, Cycle.Last, Cycle.Last.HaveMovedUnits || leftAtMw != null ? KnownOutputsMw() : null, Io, Site);

    /// <summary>Takes over the demand, and the readings and setpoints of units that stay, so that slow meters cause neither a wait nor a jump.</summary>
    public void Inherit(Handover old)
    {
        (old.Io as IPolledIo)?.Close();
        Inbox heard = old.Heard;
        LastSetpoints sent = old.Sent;
        if (heard.DemandArrivedMs != Inbox.Never)
        {
            Cycle.Inbox.SetDemand(heard.DemandMw, heard.OtherMw, heard.DemandArrivedMs);
        }

        double[]? outputsMw = Cycle.Settings.NeedsTelemetry ? null : old.LeftAtMw;
        leftAtMw = outputsMw == null ? null : KnownOutputsMw();
        if (old.Site != null)
        {
            Site?.Inherit(old.Site);
        }

        for (int index = Fleet.UnitCount; index < Fleet.ResourceCount; index++)
        {
            int was = old.Fleet.IndexOf(Fleet.ResourceId(index));
            if (was >= 0 && old.Fleet.KindOf(was) == Fleet.KindOf(index))
            {
                Cycle.Inbox.Inherit(index, heard, was);
            }
        }

        bool goesOnWithoutNewcomers = sent.Exist && Site == null && Cycle.Settings.NeedsTelemetry && Cycle.Settings.StaleAfterS > 0 && HasAllUnitsOf(old.Fleet);
        for (int unit = 0; unit < Fleet.UnitCount; unit++)
        {
            int was = SettingKeys.IndexOf(old.Fleet.Ids, Fleet.Ids[unit]);
            if (was < 0)
            {
                if (goesOnWithoutNewcomers)
                {
                    // The old plant counted on nothing from it either, so the others need not wait for its meter.
                    Cycle.Inbox.SetTelemetry(unit, 0, UnitMode.Unstated, Inbox.Never + 1);
                }

                continue;
            }

            Cycle.Inbox.Inherit(unit, heard, was);
            if (outputsMw != null)
            {
                leftAtMw![unit] = outputsMw[was];
            }

            if (sent.WasSent(was) && sent.State[was] != UnitState.NotFollowing)
            {
                Cycle.Last.Resume(unit, sent.OutputMw[was]);
            }
        }
    }

    /// <summary>If one has gone, a new unit may be that one under another name, and still running.</summary>
    private bool HasAllUnitsOf(Fleet former)
    {
        int kept = 0;
        while (kept < former.UnitCount && SettingKeys.IndexOf(Fleet.Ids, former.Ids[kept]) >= 0)
        {
            kept++;
        }

        return kept == former.UnitCount;
    }

    private double[] KnownOutputsMw()
    {
        if (leftAtMw != null)
        {
            return leftAtMw;
        }

        double[] outputsMw = new double[Fleet.UnitCount];
        Array.Copy(Cycle.Last.OutputMw, outputsMw, outputsMw.Length);
        return outputsMw;
    }
}
