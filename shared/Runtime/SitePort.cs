using System;
using Basepoint.Control;
using Basepoint.Control.Resources;
using Basepoint.Devices.Mqtt;
using Basepoint.Formats;
using Basepoint.Horizon.Forecasts;
using Basepoint.Horizon.Live;
using Basepoint.Model;
using Basepoint.Protocol;

namespace Basepoint.Runtime;

/// <summary>Joins a site's horizon to the world: the time, the forecast and plan topics, the operator's resets, and the store. Only a site has one.</summary>
internal sealed class SitePort
{
    private const string Kind = "learned";

    /// <summary>How many values of forecasts a board holds, and a desktop.</summary>
    private const int BoardValues = 600;
    private const int DesktopValues = 200_000;

    private const int WholeMessageInstructions = 50_000;

    public readonly string ForecastTopic;

    private readonly string planTopic;
    private readonly DispatchCycle cycle;
    private readonly SiteDispatch site;
    private readonly SiteHorizon horizon;
    private readonly Records records;
    private readonly Host host;
    private readonly IMessageOutlet outlet;
    private readonly PlanMessage? message;

    /// <summary>The forecasts as the link's thread leaves them. The horizon takes them between cycles.</summary>
    private readonly GivenForecasts received;
    private bool hasNewForecast;
    private bool hasNewTariff;
    private bool hasNotedNoClock;
    private int followedPlan;
    private bool isWriting;
    private bool isWritten;
    private bool owesPlan;
    private long saveAtMs = long.MaxValue;
    private long savedAtMs = long.MinValue / 2;

    public SitePort(PlantConfig config, DispatchCycle cycle, IStore store, Host host, IMessageOutlet outlet)
    {
        this.cycle = cycle;
        this.host = host;
        this.outlet = outlet;
        site = cycle.Outcome.Site!;
        horizon = (SiteHorizon)cycle.Horizon!;
        records = new Records(store, config.Plant);
        ForecastTopic = config.TopicRoot + "forecast";
        planTopic = config.TopicRoot + "plan";
        received = new GivenForecasts(Fleet);
        message = horizon.Plan == null ? null : new PlanMessage(Fleet, horizon.Plan.Outlook.Minutes.Length);
        Load();
    }

    public SiteHorizon Horizon => horizon;

    private Fleet Fleet => cycle.Image.Fleet;

    private SiteMemory Memory => new(Fleet, site, horizon, horizon.Forecaster.Given);

    /// <summary>Takes a forecast, on the link's thread and under the inbox's lock. An empty message only clears a retained one.</summary>
    /// <returns>Why it was refused and counted; null if it was not.</returns>
    public string? Receive(byte[] payload, int length, long unixTimeMs)
    {
        var reader = new ForecastReader(Fleet, host.SliceInstructions == 0 ? BoardValues : DesktopValues);
        string? fault = length == 0 ? null : reader.Read(payload, 0, length, unixTimeMs, received);
        hasNewForecast |= fault == null && length > 0;
        hasNewTariff |= reader.HasNewTariff;
        return fault == null || cycle.Inbox.Refuse() ? null : fault;
    }

    /// <summary>Comes before each cycle's image is taken, under the inbox's lock.</summary>
    public void BeginCycle(long unixTimeMs)
    {
        horizon.Forecaster.Clock.UnixTimeMs = unixTimeMs;
        if (hasNewForecast)
        {
            horizon.Forecaster.Given.CopyFrom(received);
            horizon.NoteNewForecast();
        }

        if (hasNewTariff)
        {
            // A tariff that keeps changing must not wear the flash out.
            saveAtMs = savedAtMs + SiteClock.HourMs < saveAtMs ? savedAtMs + SiteClock.HourMs : saveAtMs;
        }

        hasNewForecast = hasNewTariff = false;
    }

    /// <summary>Publishes a plan that is new, or that the broker may have missed.</summary>
    public void EndCycle()
    {
        if (message != null)
        {
            FollowPlan(message, horizon.Plan!);
        }

        if (site.LacksClock && !hasNotedNoClock)
        {
            host.Note("The time is not known, so no given forecast or tariff is used until it is");
        }

        hasNotedNoClock = site.LacksClock;
    }

    /// <summary>Stores what has been learned, once an hour and between cycles.</summary>
    public void SaveIfDue(long nowMs)
    {
        saveAtMs = saveAtMs == long.MaxValue ? nowMs + SiteClock.HourMs : saveAtMs;
        if (nowMs < saveAtMs)
        {
            return;
        }

        savedAtMs = nowMs;
        saveAtMs = nowMs + SiteClock.HourMs;
        try
        {
            long sequence = SiteMemory.SequenceOf(ReadNewest(out int slot));
            records.Write(records.Name(Kind, 1 - slot), Memory.Write(sequence + 1));
        }
        catch (Exception failure)
        {
            host.Note("What the controller has learned is not kept for a restart: " + failure.Message);
        }
    }

    /// <summary>An accepted command that sets a unit's outOfService or mode clears its lock-out, and one that sets paidPeakMw starts the peak again.</summary>
    public void Obey(Assignments changes)
    {
        for (Assignment? change = changes.First; change != null; change = change.Next)
        {
            int unit = SettingKeys.UnitId(change.Key) is string id ? SettingKeys.IndexOf(Fleet.Ids, id) : -1;
            if (unit >= 0 && SettingKeys.Field(change.Key) is "outOfService" or "mode")
            {
                horizon.Roster.ClearLockOut(unit);
            }
            else if (change.Key == "paidPeakMw")
            {
                horizon.Grid?.Meter.Restart();
            }
        }
    }

    /// <summary>Takes over what an earlier fleet's site had learned and been told, as far as it applies.</summary>
    public void Inherit(SitePort old)
    {
        JsonWriter learned = old.Memory.Write(0);
        Memory.Read(learned.Bytes, learned.Length);
        for (int number = 0; number < received.Count; number++)
        {
            for (int was = 0; was < old.received.Count; was++)
            {
                if (old.received.Has(was) && old.received.Name(was) == received.Name(number))
                {
                    Array.Copy(old.received.Series, 2 * was, received.Series, 2 * number, 2);
                }
            }
        }

        for (int unit = 0; unit < Fleet.UnitCount; unit++)
        {
            int was = SettingKeys.IndexOf(old.Fleet.Ids, Fleet.Ids[unit]);
            if (was >= 0)
            {
                horizon.Roster.Inherit(unit, old.horizon.Roster, was);
            }
        }

        hasNewForecast = true;
        saveAtMs = old.saveAtMs;
        savedAtMs = old.savedAtMs;
    }

    private void FollowPlan(PlanMessage text, RollingPlan plan)
    {
        bool isNew = plan.Number != followedPlan;
        if (isNew)
        {
            followedPlan = plan.Number;
            text.Begin();
            isWriting = true;
            isWritten = false;
        }

        // The cycle that finished the plan has had its slice, and a plan that is already being replaced is not worth publishing.
        isWriting &= !plan.IsPlanning;
        if (isWriting && !(isNew && horizon.Slice < WholeMessageInstructions) && text.Advance(horizon, site.Batteries))
        {
            isWriting = false;
            isWritten = owesPlan = true;
        }

        if (isWritten && owesPlan && outlet.IsUp)
        {
            outlet.Publish(planTopic, text.Json.Bytes, text.Json.Length, atLeastOnce: false, retain: true);
        }

        owesPlan = !outlet.IsUp;
    }

    private void Load()
    {
        try
        {
            if (ReadNewest(out _) is byte[] record)
            {
                Memory.Read(record, record.Length);
                received.CopyFrom(horizon.Forecaster.Given);
            }
        }
        catch (Exception failure)
        {
            host.Note("What the controller had learned cannot be read, so it learns anew: " + failure.Message);
        }
    }

    private byte[]? ReadNewest(out int slot)
    {
        byte[]? first = records.Read(records.Name(Kind, 0), out _);
        byte[]? second = records.Read(records.Name(Kind, 1), out _);
        slot = SiteMemory.SequenceOf(first) > SiteMemory.SequenceOf(second) ? 0 : 1;
        return slot == 0 ? first : second;
    }
}
